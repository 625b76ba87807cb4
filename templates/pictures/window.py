"""The part of the plane that a picture shows, and the exact geometry inside it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from ...solver.errors import InputError
from ...solver.numbers import ONE
from ...solver.problem import Problem
from ...solver.records import record
from ...solver.rows import Row

Point = tuple[Fraction, Fraction]
# The point (x / w, y / w) as (x, y, w), in lowest terms with w > 0. Fractions are far slower.
_Whole = tuple[int, int, int]

_MOST_CELLS = 16
_LEAST_CELLS = 5
_SIDES = {"<=": (1,), ">=": (-1,), "=": (1, -1)}


@record
class Window:
    left: Fraction | int
    right: Fraction | int
    bottom: Fraction | int
    top: Fraction | int

    def corners(self) -> list[Point]:
        left, right, bottom, top = map(Fraction, (self.left, self.right, self.bottom, self.top))
        return [(left, bottom), (right, bottom), (right, top), (left, top)]


@record
class HalfPlane:
    """`a x + b y relation c`. It is `implied` when it only says that a variable has a sign."""

    a: Fraction
    b: Fraction
    relation: str
    c: Fraction
    implied: bool = False

    @property
    def sides(self) -> tuple[int, ...]:
        """The signs s for which `s (a x + b y - c) <= 0` must hold."""
        return _SIDES[self.relation]

    @cached_property
    def limits(self) -> list[tuple[int, int, int]]:
        """For each side, whole numbers (a, b, c) such that `a x + b y <= c`."""
        a, b, c = Row.of((self.a, self.b, self.c)).nums
        return [(side * a, side * b, side * c) for side in self.sides]


def half_planes(problem: Problem) -> list[HalfPlane]:
    if problem.n != 2:
        raise InputError(f"a picture needs two variables, and this problem has {problem.n}")
    rows = zip(problem.A, problem.relations, problem.b, strict=True)
    planes = [HalfPlane(a, b, relation, c) for (a, b), relation, c in rows]
    for j, bound in enumerate(problem.bounds):
        planes += [
            HalfPlane(Fraction(1 - j), Fraction(j), relation, end, implied=not end)
            for end, relation in zip(bound, (">=", "<="), strict=True)
            if end is not None
        ]
    return planes


def vertices(planes: Sequence[HalfPlane]) -> list[Point]:
    limits = [limit for plane in planes for limit in plane.limits]
    lines = [plane.limits[0] for plane in planes]
    crossings = {
        _lowest(c * q - r * b, a * r - p * c, det)
        for (a, b, c), (p, q, r) in combinations(lines, 2)
        if (det := a * q - p * b)
    }
    return sorted(_point(crossing) for crossing in crossings if _holds(limits, crossing))


def clipped(polygon: list[Point], planes: Iterable[HalfPlane]) -> list[Point]:
    """The part of a convex polygon where every half-plane holds; perhaps a segment or a point."""
    corners = [_whole(point) for point in polygon]
    for a, b, c in (limit for plane in planes for limit in plane.limits):
        kept = []
        heights = [a * x + b * y - c * w for x, y, w in corners]
        for k, (q, at_q) in enumerate(zip(corners, heights, strict=True)):
            p, at_p = corners[k - 1], heights[k - 1]
            if at_p * at_q < 0:
                kept.append(_lowest(*[at_p * v - at_q * u for u, v in zip(p, q, strict=True)]))
            if at_q <= 0:
                kept.append(q)
        corners = list(dict.fromkeys(kept))
    return [_point(corner) for corner in corners]


def step_for(span: Fraction | int, most: int = _MOST_CELLS) -> Fraction:
    """The least of 1, 2, 5, 10, ... that cuts the span into at most so many cells."""
    length, unit = span.as_integer_ratio()
    power = parts = 1
    while 0 < length * parts < 2 * unit:
        parts *= 10
    while True:
        for factor in (1, 2, 5):
            if length * parts <= most * factor * power * unit:
                return Fraction(factor * power, parts)
        power *= 10


def fitting(problem: Problem, also: Iterable[Point] = ()) -> Window:
    """A window with the origin, every vertex, a stretch of every line, and a margin."""
    planes = half_planes(problem)
    return holding(problem, [*landmarks(planes), *vertices(planes), *also])


def landmarks(planes: Sequence[HalfPlane]) -> list[Point]:
    """Where each line meets an axis: near the origin, and if possible with the variables' signs."""
    signs = [limit for plane in planes if plane.implied for limit in plane.limits]
    points = []
    for a, b, c in (plane.limits[0] for plane in planes if not plane.implied):
        ends = [_lowest(*end) for end in ((c, 0, a), (0, c, b)) if end[2]]
        if abs(b) > abs(a):
            ends.reverse()
        points += ([end for end in ends if _holds(signs, end)] or ends)[:1]
    return [_point(point) for point in points]


def holding(problem: Problem, points: Sequence[Point]) -> Window:
    """A window with the origin, the points and a margin."""
    ranges = []
    for j in (0, 1):
        row = Row.of([0, *(p[j] for p in points)])
        ranges.append((Fraction(min(row.nums), row.den), Fraction(max(row.nums), row.den)))
    spans = [high - low for low, high in ranges]
    longest = max(spans)
    edges: list[Fraction] = []
    for (low, high), own, (lower, upper) in zip(ranges, spans, problem.bounds, strict=True):
        # Axes of like length share a scale, so that right angles look right.
        span = longest if not own or longest <= own * 3 else own
        step = step_for(span * Fraction(5, 4) or _LEAST_CELLS)
        cells = span / step
        margin = max(ONE, cells / 6)
        first = math.floor(low / step - (1 if lower == 0 else margin))
        last = math.ceil(high / step + (1 if upper == 0 else margin))
        lack = max(0, max(_LEAST_CELLS, math.ceil(cells * 2 / 3)) + 1 - (last - first))
        first, last = (first - lack, last) if upper == 0 else (first, last + lack)
        edges += [step * first, step * last]
    return Window(*edges)


def _holds(limits: Sequence[tuple[int, int, int]], point: _Whole) -> bool:
    x, y, w = point
    return all(a * x + b * y <= c * w for a, b, c in limits)


def _lowest(x: int, y: int, w: int) -> _Whole:
    common = math.gcd(x, y, w) if w > 0 else -math.gcd(x, y, w)
    return x // common, y // common, w // common


def _whole(point: Point) -> _Whole:
    (x, u), (y, v) = point[0].as_integer_ratio(), point[1].as_integer_ratio()
    return _lowest(x * v, y * u, u * v)


def _point(whole: _Whole) -> Point:
    x, y, w = whole
    return Fraction(x, w), Fraction(y, w)
