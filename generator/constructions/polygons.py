"""Regions of the first quadrant with whole vertices, cut out line by line in integer arithmetic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import gcd

from ...solver.problem import Problem
from ..stream import Stream

# (a, b, c) is the half-plane a x1 + b x2 <= c, and (p, q, d) the point (p/d, q/d) with d > 0.
Cut = tuple[int, int, int]
Corner = tuple[int, int, int]

AXES: tuple[Cut, ...] = ((-1, 0, 0), (0, -1, 0))
ORIGIN: Corner = (0, 0, 1)
REACH = 10

_NORMALS = [(a, b) for a in range(-4, 5) for b in range(-4, 5) if gcd(a, b) == 1]
_ATTEMPTS = 40


def crossings(cuts: Sequence[Cut]) -> Iterator[Corner]:
    """One for each pair of lines that meet, the axes included."""
    for (a, b, c), (p, q, r) in combinations((*AXES, *cuts), 2):
        if det := a * q - b * p:
            x, y = c * q - b * r, a * r - c * p
            common = gcd(x, y, det) * (1 if det > 0 else -1)
            yield x // common, y // common, det // common


def excess(cut: Cut, corner: Corner) -> int:
    """Positive outside the half-plane, and zero on its line."""
    return cut[0] * corner[0] + cut[1] * corner[1] - cut[2] * corner[2]


def corners(cuts: Sequence[Cut]) -> list[Corner]:
    """The vertices. The quadrant holds no line, so there are none only if the region is empty."""
    inside = (p for p in crossings(cuts) if p[0] >= 0 and p[1] >= 0)
    return sorted({p for p in inside if all(excess(cut, p) <= 0 for cut in cuts)})


def directions(cuts: Sequence[Cut]) -> list[tuple[int, int]]:
    """The extreme directions of a region that is not empty."""
    along = {(abs(b) // gcd(a, b), abs(a) // gcd(a, b)) for a, b, _ in (*AXES, *cuts) if a * b <= 0}
    return sorted((x, y) for x, y in along if all(a * x + b * y <= 0 for a, b, _ in cuts))


def is_edge(cut: Cut, points: Sequence[Corner], rays: Sequence[tuple[int, int]]) -> bool:
    """Whether the region has more than one point on the line."""
    touching = sum(not excess(cut, p) for p in points)
    return touching > 1 or (touching == 1 and any(cut[0] * x + cut[1] * y == 0 for x, y in rays))


def draw_region(rows: int, stream: Stream, degenerate: bool = False) -> list[Cut] | None:
    """Cuts that each give an edge, with whole vertices within REACH; None after a dead end.

    If `degenerate`, a third line passes through exactly one vertex, and may only touch the region.
    """
    cuts: list[Cut] = []
    for k in range(1, rows + 1):
        starts = _boundary(cuts)
        for _ in range(_ATTEMPTS):
            (x, y), (a, b) = stream.choice(starts), stream.choice(_NORMALS)
            longer = [*cuts, (a, b, a * x + b * y)]
            if _is_neat(longer, degenerate and k == rows):
                cuts = longer
                break
        else:
            return None
    return stream.shuffled(cuts)


def draw_line(stream: Stream) -> Cut:
    """A slanting line through a grid point."""
    a, b = stream.choice([normal for normal in _NORMALS if all(normal)])
    return a, b, a * stream.integer(1, REACH - 1) + b * stream.integer(1, REACH - 1)


def is_drawable(cut: Cut) -> bool:
    """Whether the line passes through two grid points, and through the inside of the grid."""
    a, b, c = cut
    if not a * b:
        return 0 < c * (a + b) < REACH
    return (
        sum((c - a * x) % b == 0 and 0 <= (c - a * x) // b <= REACH for x in range(REACH + 1)) > 1
    )


def plane_problem(cuts: Sequence[Cut], sense: str = "max", c: Sequence[int] = (0, 0)) -> Problem:
    """Each row is turned so that its right-hand side is not negative."""
    turns = [-1 if side < 0 or (not side and a < 0) else 1 for a, _, side in cuts]
    rows = [[turn * v for v in cut] for turn, cut in zip(turns, cuts, strict=True)]
    relations = ["<=" if turn > 0 else ">=" for turn in turns]
    return Problem.of(sense, c, [row[:2] for row in rows], relations, [row[2] for row in rows])


def best_corners(points: Sequence[Corner], gain: Sequence[int]) -> list[Corner]:
    values = [Fraction(gain[0] * x + gain[1] * y, d) for x, y, d in points]
    return [p for p, value in zip(points, values, strict=True) if value == max(values)]


def _boundary(cuts: Sequence[Cut]) -> list[tuple[int, int]]:
    span = range(REACH + 1)
    return [
        (x, y)
        for x in span
        for y in span
        if max([-x, -y, *(a * x + b * y - c for a, b, c in cuts)]) == 0
    ]


def _is_neat(cuts: Sequence[Cut], degenerate: bool) -> bool:
    if sum(not a * b for a, b, _ in cuts) > 1 or not is_drawable(cuts[-1]):
        return False
    points = corners(cuts)
    if cuts[-1] in cuts[:-1] or any(d > 1 or max(x, y) > REACH for x, y, d in points):
        return False
    lines = (*AXES, *cuts)
    crowded = sum(sum(not excess(line, p) for line in lines) > 2 for p in points)
    rays = directions(cuts)
    idle = [cut for cut in cuts if not is_edge(cut, points, rays)]
    if crowded != degenerate or len(idle) > degenerate or len(points) + len(rays) < 3:
        return False
    return all(any(not excess(cut, p) for p in points) for cut in idle)
