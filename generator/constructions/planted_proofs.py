"""Builds a problem around the small vectors that prove which primal and dual case it is in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...solver.analyses.duality import Case
from ...solver.numbers import Vector, vector
from ...solver.problem import Problem, Sense
from ..stream import Stream
from .complementary import has_dull_lines

_ENTRIES = (-3, -2, -2, -1, -1, 0, 1, 1, 2, 2, 3, 4)
_LARGEST_ENTRY, _LARGEST_SIDE = 6, 15
_SIDE_DRAWS = 12

Whole = list[int]


@dataclass(frozen=True)
class Proofs:
    """Each of the two problems has either a feasible point or a proof that it has none.

    The primal has the point `x` or Farkas' multipliers `farkas`. The dual has the point `y`, or the
    primal has the improving `ray`. Where both points exist they are optimal.
    """

    problem: Problem
    x: Vector | None
    y: Vector | None
    ray: Vector | None
    farkas: Vector | None


def plant_case(
    stream: Stream, case: Case, m: int, n: int, sense: Sense, equations: bool
) -> Proofs | None:
    """Works on max cᵀx, Ax ≤ b (or = b), x ≥ 0. None where the numbers turn out unfit.

    In every case the origin is infeasible, and no single row or column decides the matter.
    """
    A = [[stream.choice(_ENTRIES) for _ in range(n)] for _ in range(m)]
    x, y = _sparse(stream, n), _sparse(stream, m, signed=equations)
    feasible = case in ("both-optimal", "primal-unbounded")
    bounded = case in ("both-optimal", "dual-unbounded")
    # Ad = 0 with only two entries would make two columns multiples of each other.
    ray = None if bounded else _sparse(stream, n, unit=True, least=3 if equations else 2)
    farkas = None if feasible else _sparse(stream, m, unit=True, signed=equations)
    _fit_matrix(stream, A, ray, farkas, equations)
    cramped = ray and ((farkas and min(m, n) == 2) or (equations and n == 2))
    dull = not all(map(all, A)) if cramped else has_dull_lines(A)
    if dull or max(abs(a) for row in A for a in row) > _LARGEST_ENTRY:
        return None
    for _ in range(_SIDE_DRAWS):
        b, c = [stream.integer(-9, 9) for _ in A], [stream.integer(-3, 6) for _ in x]
        if feasible:
            tight = [equations or (bounded and bool(v)) for v in y]
            b = [_dot(row, x) + _room(stream, t) for row, t in zip(A, tight, strict=True)]
        if bounded:
            columns = zip(zip(*A, strict=True), x, strict=True)
            c = [_dot(a, y) - _room(stream, feasible and bool(v)) for a, v in columns]
        proves = (not farkas or -6 <= _dot(farkas, b) < 0) and (not ray or 0 < _dot(ray, c) <= 9)
        if proves and _hides_the_case(A, b, c, equations):
            points = x if feasible else None, y if bounded else None
            return _as_printed(A, b, c, sense, equations, *points, ray, farkas)
    return None


def _sparse(
    stream: Stream, size: int, unit: bool = False, signed: bool = False, least: int = 2
) -> Whole:
    """Small entries, all but one nonzero unless that is under `least`; with `unit`, one is 1."""
    values = [stream.integer(1, 3) for _ in range(min(size, max(least, size - 1)))]
    values = [v * stream.choice((1, -1)) if signed else v for v in values]
    values[0] = 1 if unit else values[0]
    return stream.shuffled(values + [0] * (size - len(values)))


def _fit_matrix(
    stream: Stream, A: list[Whole], ray: Whole | None, farkas: Whole | None, equations: bool
) -> None:
    """Sets one row so that rᵀA ≥ 0, and one column so that Ad ≤ 0.

    With both, rᵀAd = 0, so each holds with equality wherever the other vector is not zero.
    """
    if farkas:
        row = A[farkas.index(1)]
        for j in range(len(row)):
            wanted = 0 if ray and ray[j] else stream.integer(0, 2)
            row[j] += wanted - _dot(farkas, [other[j] for other in A])
    if ray:
        for i, row in enumerate(A):
            wanted = 0 if equations or (farkas and farkas[i]) else -stream.integer(0, 2)
            row[ray.index(1)] += wanted - _dot(row, ray)


def _hides_the_case(A: list[Whole], b: Whole, c: Whole, equations: bool) -> bool:
    if not all(0 < abs(v) <= _LARGEST_SIDE for v in (*b, *c)) or max(c) < 0:
        return False
    if equations:
        return all(min(row) < 0 < max(row) for row in A)
    columns = zip(zip(*A, strict=True), c, strict=True)
    return (
        sum(v < 0 for v in b) == len(b) // 2
        and all(min(row) < 0 for row in A)
        and all(max(column) > 0 for column, cost in columns if cost > 0)
    )


def _as_printed(
    A: list[Whole],
    b: Whole,
    c: Whole,
    sense: Sense,
    equations: bool,
    x: Whole | None,
    y: Whole | None,
    ray: Whole | None,
    farkas: Whole | None,
) -> Proofs:
    """Rows are turned so that their sides are positive, and a minimum has the negated costs."""
    turns, direction = [1 if side > 0 else -1 for side in b], 1 if sense == "max" else -1
    problem = Problem.of(
        sense,
        [direction * cost for cost in c],
        [[turn * a for a in row] for turn, row in zip(turns, A, strict=True)],
        ["=" if equations else "<=" if turn > 0 else ">=" for turn in turns],
        map(abs, b),
    )

    def turned(values: Whole | None, sign: int) -> Vector | None:
        return vector(sign * t * v for t, v in zip(turns, values, strict=True)) if values else None

    point, way = (vector(values) if values else None for values in (x, ray))
    return Proofs(problem, point, turned(y, direction), way, turned(farkas, 1))


def _room(stream: Stream, tight: bool) -> int:
    return 0 if tight else stream.integer(1, 3)


def _dot(left: Sequence[int], right: Sequence[int]) -> int:
    return sum(a * b for a, b in zip(left, right, strict=True))
