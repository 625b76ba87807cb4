"""The feasible set by its vertices, extreme directions and lines, and a point written by them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd

from ..certificates import point_violation
from ..errors import InputError
from ..linear_algebra import reduce_rows
from ..numbers import ONE, ZERO, Matrix, Vector
from ..problem import FREE, NONNEGATIVE, Problem
from ..records import record
from ..rows import Row
from ..simplex import solve
from .forms import with_bound_rows

MAX_VARIABLES = 200
MAX_GENERATORS = 1_000

Integers = tuple[int, ...]


class TooLarge(InputError):
    """A list that grows exponentially with the problem has passed its limit."""


@record
class Polyhedron:
    """conv(points) + cone(rays) + span(lines), with nothing to spare; empty without points.

    Without lines, `points` are the vertices and `rays` the extreme directions. With lines there
    is no vertex, and `points` has one point of each minimal face. Directions are in whole numbers.
    """

    points: Matrix
    rays: Matrix = ()
    lines: Matrix = ()

    @property
    def vertices(self) -> Matrix:
        return () if self.lines else self.points

    @property
    def is_bounded(self) -> bool:
        return not self.rays and not self.lines


@record
class Decomposition:
    """One weight for each point, ray and line of a polyhedron. At most n + 1 are not zero."""

    points: Vector
    rays: Vector
    lines: Vector


def polyhedron(problem: Problem) -> Polyhedron:
    """By the double description method, on the cone of all (x, t) with t >= 0 and Ax <= tb.

    >>> found = polyhedron(Problem.of("max", [0, 0], [[1, -1]], "<=", [2]))
    >>> [[[int(v) for v in x] for x in part] for part in (found.vertices, found.rays)]
    [[[0, 0], [2, 0]], [[0, 1], [1, 1]]]
    """
    if problem.n > MAX_VARIABLES:
        raise TooLarge(f"vertices are listed for at most {MAX_VARIABLES} variables")
    rows, _ = with_bound_rows(problem, keep_signs=False)
    equations, inequalities = [], [(*[0] * problem.n, 1)]
    for i in (*range(problem.m, rows.m), *range(problem.m)):
        sign = 1 if rows.relations[i] == ">=" else -1
        normal = tuple(sign * v for v in Row.of([*rows.A[i], -rows.b[i]]).nums)
        if rows.relations[i] == "=":
            equations += [normal, tuple(-v for v in normal)]
        else:
            inequalities.append(normal)
    rays, lines = _cone(equations + inequalities, problem.n + 1)
    # Sliding along the lines until their leading coordinates vanish makes the answer unique.
    reduced, placed = reduce_rows([Row(line) for line in lines], range(problem.n))
    generators = [Row(ray) for ray in rays]
    for j, i in placed.items():
        generators = [row.eliminate(reduced[i], j) for row in generators]
    points = sorted(tuple(row.with_unit(problem.n))[:-1] for row in generators if row.nums[-1])
    if not points:
        return Polyhedron(())
    directions = sorted(whole(tuple(row)[:-1]) for row in generators if not row.nums[-1])
    spanning = (whole(tuple(reduced[i])[:-1]) for i in placed.values())
    return Polyhedron(tuple(points), tuple(directions), tuple(spanning))


def decompose(problem: Problem, x: Vector, shape: Polyhedron | None = None) -> Decomposition | None:
    """`x` as a convex combination of points plus directions; None when it is not feasible."""
    if point_violation(problem, x):
        return None
    shape = shape or polyhedron(problem)
    columns = [(*p, ONE) for p in shape.points] + [(*d, ZERO) for d in shape.rays + shape.lines]
    first, second = len(shape.points), len(shape.points) + len(shape.rays)
    bounds = [NONNEGATIVE] * second + [FREE] * len(shape.lines)
    rows = zip(*columns, strict=True)
    system = Problem.of("max", [0] * len(columns), rows, "=", (*x, ONE), bounds)
    weights = solve(system, start="big-m", keep_tableaus=False).x
    if weights is None:
        return None
    return Decomposition(weights[:first], weights[first:second], weights[second:])


def whole(direction: Iterable[Fraction]) -> Vector:
    """The shortest positive multiple in whole numbers: the way to compare two directions."""
    return tuple(map(Fraction, _primitive(Row.of(direction).nums)))


def _cone(normals: Sequence[Integers], size: int) -> tuple[list[Integers], list[Integers]]:
    """Extreme rays and lines of {v : normal·v >= 0}. Each ray has the bits of its tight rows."""
    lines = [tuple(int(i == j) for j in range(size)) for i in range(size)]
    rays: list[tuple[Integers, int]] = []
    for k, normal in enumerate(normals):
        bit = 1 << k
        crossing = next((line for line in lines if _dot(normal, line)), None)
        if crossing is not None:
            lines.remove(crossing)
            ahead = crossing if _dot(normal, crossing) > 0 else tuple(-v for v in crossing)
            lines = [_on_plane(normal, ahead, line) for line in lines]
            rays = [(_on_plane(normal, ahead, ray), tight | bit) for ray, tight in rays]
            rays.append((ahead, bit - 1))
            continue
        sides = [(ray, tight, _dot(normal, ray)) for ray, tight in rays]
        masks = [tight for _, tight in rays]
        rays = [(ray, tight if side else tight | bit) for ray, tight, side in sides if side >= 0]
        outside = [(ray, tight) for ray, tight, side in sides if side < 0]
        for inner, first in ((ray, tight) for ray, tight, side in sides if side > 0):
            for outer, second in outside:
                if _adjacent(first & second, masks, size - len(lines) - 2):
                    rays.append((_on_plane(normal, inner, outer), first & second | bit))
            if len(rays) > MAX_GENERATORS:
                cause = f"listing needs more than the limit of {MAX_GENERATORS:,} vertices and rays"
                raise TooLarge(
                    cause, hint="Their number grows exponentially; try a smaller problem."
                )
    return [ray for ray, _ in rays], lines


def _adjacent(common: int, masks: Sequence[int], needed: int) -> bool:
    """Two rays span a face when no third one is tight wherever both are."""
    if common.bit_count() < needed:
        return False
    holders = (mask for mask in masks if mask & common == common)
    return all(count < 2 for count, _ in enumerate(holders))


def _on_plane(normal: Integers, inner: Integers, other: Integers) -> Integers:
    """A positive multiple of `other`, moved along `inner` into the plane."""
    a, b = _dot(normal, inner), _dot(normal, other)
    return _primitive([a * v - b * u for u, v in zip(inner, other, strict=True)]) if b else other


def _primitive(values: Sequence[int]) -> Integers:
    common = gcd(*values) or 1
    return tuple(v // common for v in values)


def _dot(left: Integers, right: Integers) -> int:
    return sum(a * b for a, b in zip(left, right, strict=True) if a)
