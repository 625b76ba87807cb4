"""Tells when two problems are one problem in disguise."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import gcd

from ..solver.problem import Problem
from ..solver.rows import Row


@lru_cache(maxsize=8)
def fingerprint(problem: Problem) -> str:
    """Equal for problems that differ by the order or the scale of rows, variables or objective.

    Negating a row or the objective, with its relation or sense, is scaling too. Names and the
    objective's constant do not count. Different problems may, rarely, be called equal.

    >>> first = Problem.of("max", [4, 2], [[1, 3], [2, -1]], "<=", [9, 10])
    >>> second = Problem.of("min", [-1, -2], [[1, -2], [6, 2]], [">=", "<="], [-10, 18])
    >>> fingerprint(first) == fingerprint(second)
    True
    """
    lines = [("objective", _whole([*problem.c, 0], problem.direction))]
    for row, relation, side in zip(problem.A, problem.relations, problem.b, strict=True):
        sign = -1 if relation == ">=" else 1
        lines.append(("=" if relation == "=" else "<=", _whole([*row, side], sign)))
    for j, ends in enumerate(problem.bounds):
        for sign, end in zip((-1, 1), ends, strict=True):
            if end:
                lines.append(("<=", _whole([*(int(k == j) for k in range(problem.n)), end], sign)))
    turns = [-1 if high == 0 and low != 0 else 1 for low, high in problem.bounds] + [1]
    roles = [*(f"x{ends.count(0)}" for ends in problem.bounds), "b"]
    kinds = [kind for kind, _ in lines]
    matrix = [[v * turn for v, turn in zip(line, turns, strict=True)] for _, line in lines]
    # An equation and a free variable can be negated at will, so their own signs say nothing.
    signs = [
        [
            abs(_sign(v)) if kind == "=" or role == "x0" else _sign(v)
            for v, role in zip(line, roles, strict=True)
        ]
        for kind, line in zip(kinds, matrix, strict=True)
    ]
    rows = [
        repr((kind, sorted(zip(roles, s, strict=True))))
        for kind, s in zip(kinds, signs, strict=True)
    ]
    columns = [
        repr((role, sorted(zip(kinds, s, strict=True))))
        for role, s in zip(roles, zip(*signs, strict=True), strict=True)
    ]
    parts = sorted(rows), sorted(columns), _cross_ratios(matrix, _ranks(rows), _ranks(columns))
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _cross_ratios(
    matrix: list[list[int]], rows: list[int], columns: list[int]
) -> list[tuple[int, ...]]:
    """For every 2×2 submatrix ad / bc, which no scaling changes, with the sorts of its lines."""
    found = []
    for (i, upper), (k, lower) in combinations(enumerate(matrix), 2):
        for j, h in combinations(range(len(columns)), 2):
            p, q = upper[j] * lower[h], upper[h] * lower[j]
            if p and q:
                common = gcd(p, q) * _sign(p)
                p, q = p // common, q // common
                # Swapping the rows or the columns inverts the ratio.
                turn = _sign(rows[k] - rows[i]) * _sign(columns[h] - columns[j])
                if turn < 0 or (turn == 0 and p > abs(q)):
                    p, q = abs(q), p * _sign(q)
                found.append((*sorted((rows[i], rows[k])), *sorted((columns[j], columns[h])), p, q))
    return sorted(found)


def _whole(values: Sequence[Fraction | int], sign: int) -> list[int]:
    return [sign * value for value in Row.of(values).nums]


def _ranks(labels: list[str]) -> list[int]:
    order = sorted(labels)
    return [order.index(label) for label in labels]


def _sign(value: int) -> int:
    return (value > 0) - (value < 0)
