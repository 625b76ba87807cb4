"""Builds a problem around a point and a dual point that are complementary."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from ...solver.linear_algebra import rank
from ...solver.numbers import Vector, vector
from ...solver.problem import Problem, Relation, Sense
from ..stream import Stream

# The one condition that the pair breaks: a row or a sign, of the problem or of its dual.
Flaw = Literal["row", "sign", "dual-row", "dual-sign"]

_ROOM = {"<=": 1, ">=": -1, "=": 0}
_LARGEST = 40


@dataclass(frozen=True)
class Planted:
    """Without a flaw, `x` and `y` are the only optima, and neither is degenerate."""

    problem: Problem
    x: Vector
    y: Vector


def usual_active(rows: int, variables: int) -> int:
    """How many rows are tight and how many variables positive: two, or all but one."""
    short = min(rows, variables)
    return min(short, max(2, short - 1))


def plant(
    stream: Stream,
    sense: Sense,
    relations: Sequence[Relation],
    variables: int,
    entries: Sequence[int],
    flaw: Flaw | None = None,
) -> Planted | None:
    """In nonnegative variables, with a matrix of `entries`. None where the numbers are unfit."""
    m, n, direction = len(relations), variables, 1 if sense == "max" else -1
    active = usual_active(m, n)
    rows = sorted(stream.shuffled(range(m)), key=lambda i: relations[i] != "=")
    columns = stream.shuffled(range(n))
    A = [[stream.choice(entries) for _ in range(n)] for _ in range(m)]
    x, surplus, y, slack = [0] * n, [0] * n, [0] * m, [0] * m
    for place, j in enumerate(columns):
        (x if place < active else surplus)[j] = stream.integer(1, 5)
    for place, i in enumerate(rows):
        if place < active:
            sign = direction * _ROOM[relations[i]] or stream.choice((1, -1))
            y[i] = sign * stream.integer(1, 4)
        else:
            slack[i] = _ROOM[relations[i]] * stream.integer(1, 6)
    if flaw is not None:
        values = {"row": slack, "sign": x, "dual-row": surplus, "dual-sign": y}[flaw]
        places = [k for k, v in enumerate(values) if v and (values is not y or relations[k] != "=")]
        values[stream.choice(places)] *= -1
    b = [sum(a * v for a, v in zip(A[i], x, strict=True)) + slack[i] for i in range(m)]
    c = [sum(A[i][j] * y[i] for i in range(m)) - direction * surplus[j] for j in range(n)]
    if not all(0 < v <= _LARGEST for v in (*b, *map(abs, c))) or has_dull_lines(A):
        return None
    if rank([vector(A[i][j] for j in columns[:active]) for i in rows[:active]]) < active:
        return None
    return Planted(Problem.of(sense, c, A, relations, b), vector(x), vector(y))


def has_dull_lines(matrix: Sequence[Sequence[int]]) -> bool:
    """Whether a row or a column has under two nonzero entries, or is a multiple of another."""
    for lines in (matrix, list(zip(*matrix, strict=True))):
        if any(sum(map(bool, line)) < 2 for line in lines):
            return True
        for p, q in combinations(lines, 2):
            if all(p[j] * q[k] == p[k] * q[j] for j, k in combinations(range(len(p)), 2)):
                return True
    return False
