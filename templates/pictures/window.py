"""The part of the plane that a picture shows, and the exact geometry inside it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from ...solver.errors import InputError
from ...solver.problem import Problem

Point = tuple[Fraction, Fraction]

_MOST_CELLS = 16
_LEAST_CELLS = 5


@dataclass(frozen=True)
class Window:
    left: Fraction | int
    right: Fraction | int
    bottom: Fraction | int
    top: Fraction | int

    def corners(self) -> list[Point]:
        left, right, bottom, top = map(Fraction, (self.left, self.right, self.bottom, self.top))
        return [(left, bottom), (right, bottom), (right, top), (left, top)]


@dataclass(frozen=True)
class HalfPlane:
    """`a x + b y relation c`. It is `implied` when it only says that a variable has a sign."""

    a: Fraction
    b: Fraction
    relation: str
    c: Fraction
    implied: bool = False

    def excess(self, point: Point) -> Fraction:
        return self.a * point[0] + self.b * point[1] - self.c

    @property
    def sides(self) -> tuple[int, ...]:
        """The signs s for which `s * excess <= 0` must hold."""
        return {"<=": (1,), ">=": (-1,), "=": (1, -1)}[self.relation]

    def holds(self, point: Point) -> bool:
        excess = self.excess(point)
        return all(side * excess <= 0 for side in self.sides)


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


def crossings(planes: Sequence[HalfPlane]) -> list[Point]:
    found = [
        ((p.c * q.b - q.c * p.b) / det, (p.a * q.c - q.a * p.c) / det)
        for p, q in combinations(planes, 2)
        if (det := p.a * q.b - q.a * p.b)
    ]
    return list(dict.fromkeys(found))


def vertices(planes: Sequence[HalfPlane]) -> list[Point]:
    return sorted(p for p in crossings(planes) if all(plane.holds(p) for plane in planes))


def clipped(polygon: list[Point], planes: Iterable[HalfPlane]) -> list[Point]:
    """The part of a convex polygon where every half-plane holds; perhaps a segment or a point."""
    for plane in planes:
        for side in plane.sides:
            kept = []
            heights = [side * plane.excess(point) for point in polygon]
            for k, (q, at_q) in enumerate(zip(polygon, heights, strict=True)):
                p, at_p = polygon[k - 1], heights[k - 1]
                if at_p * at_q < 0:
                    t = at_p / (at_p - at_q)
                    kept.append((p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])))
                if at_q <= 0:
                    kept.append(q)
            polygon = list(dict.fromkeys(kept))
    return polygon


def step_for(span: Fraction | int, most: int = _MOST_CELLS) -> Fraction:
    """The least of 1, 2, 5, 10, ... that cuts the span into at most so many cells."""
    power = Fraction(1)
    while span < power * 2 and span > 0:
        power /= 10
    while True:
        for factor in (1, 2, 5):
            if span <= most * factor * power:
                return factor * power
        power *= 10


def fitting(problem: Problem, also: Iterable[Point] = ()) -> Window:
    """A window with the origin, every vertex, a stretch of every line, and a margin."""
    planes = half_planes(problem)
    zero = Fraction(0)
    points = [(zero, zero), *vertices(planes), *also]
    signs = [plane for plane in planes if plane.implied]
    for plane in planes:
        if plane.a or plane.b:
            ends = [(plane.c / plane.a, zero)] if plane.a else []
            ends += [(zero, plane.c / plane.b)] if plane.b else []
            allowed = [end for end in ends if all(sign.holds(end) for sign in signs)] or ends
            points.append(min(allowed, key=lambda end: abs(end[0]) + abs(end[1])))
    spans = [max(p[j] for p in points) - min(p[j] for p in points) for j in (0, 1)]
    edges: list[Fraction] = []
    for j in (0, 1):
        low, high = min(p[j] for p in points), max(p[j] for p in points)
        # Axes of like length share a scale, so that right angles look right.
        span = max(spans) if max(spans) <= 3 * spans[j] or not spans[j] else spans[j]
        step = step_for(span * Fraction(5, 4) or _LEAST_CELLS)
        margin = max(step, span / 6)
        lower, upper = problem.bounds[j]
        first = math.floor((low - (step if lower == 0 else margin)) / step)
        last = math.ceil((high + (step if upper == 0 else margin)) / step)
        lack = max(0, max(_LEAST_CELLS, math.ceil(span / step * 2 / 3)) + 1 - (last - first))
        first, last = (first - lack, last) if upper == 0 else (first, last + lack)
        edges += [first * step, last * step]
    return Window(*edges)
