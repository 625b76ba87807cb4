"""Pictures of a problem in two variables."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from ...solver.phrases import Name, Phrase, Sign, linear
from ...solver.problem import Problem
from ..blocks import Content
from ..figures import (
    THICK,
    XY,
    Circle,
    Figure,
    Line,
    Polygon,
    Shape,
    arrow,
    point,
)
from ..maths import maths
from .frame import Frame, Pair, axes, grid
from .labels import Canvas
from .lettering import NamedLine, lettering
from .millimetres import between, distance, moved, scaled
from .window import (
    HalfPlane,
    Point,
    Window,
    clipped,
    fitting,
    half_planes,
    holding,
    landmarks,
    vertices,
)

__all__ = ["Window", "empty_grid", "region"]


def empty_grid(problem: Problem, window: Window | None = None, size: float = 100) -> Figure:
    """Squared paper with axes, at most `size` millimetres wide and high.

    By default it is a square that holds every vertex. Pass one `window` for a whole class where
    even the extent of the grid must say nothing of the answer.
    """
    frame = Frame.of(window or fitting(problem), size, square=window is None)
    canvas = frame.canvas()
    shapes = [grid(frame), *axes(frame, canvas, problem)]
    x, y = map(Name, problem.names)
    return Figure(*canvas.bounds[2:], shapes, Phrase("core.alt_grid", {"x": x, "y": y}))


def region(
    problem: Problem,
    optimum: Sequence[Pair] = (),
    ray: tuple[Pair, Pair] | None = None,
    level: Fraction | int | None = None,
    path: Sequence[Pair] = (),
    window: Window | None = None,
    size: float = 85,
    objective: str | None = None,
    names: Mapping[str, Pair] | None = None,
    directions: Mapping[str, tuple[Pair, Pair]] | None = None,
    numbered: bool = False,
) -> Figure:
    """The feasible region in grey, and each constraint's line with ticks on its feasible side.

    If `numbered`, or where the inequalities do not fit beside their lines, the lines are numbered
    and a legend makes the figure taller.

    `optimum` is a list of one point, or of the two ends of an edge. `ray` is a point and a
    direction, of optima or of improvement. `level` is the objective value whose line is dashed,
    with an arrow towards better values; it is labelled cᵀx, or by the name `objective`.
    `path` has the points that the simplex method visits. `names` label points, and
    `directions` label arrows from a point to the edge of the picture.
    """
    planes = half_planes(problem)
    best, visited = [_exact(p) for p in optimum], [_exact(p) for p in path]
    rays = [(p, d) for p, d in (*([ray] if ray else []), *(directions or {}).values()) if any(d)]
    named: dict[Point, Content] = {p: p for p in (*best, *(_exact(start) for start, _ in rays))}
    named |= {_exact(p): Name(name) for name, p in (names or {}).items()}
    corners = vertices(planes)
    seen = [*landmarks(planes), *corners, *named, *visited]
    frame = Frame.of(window or _window(problem, seen, rays), size, window is None)
    canvas, shown = frame.canvas(), clipped(frame.corners, planes)
    inside = [frame.at(p) for p in shown]

    shapes: list[Shape] = [Polygon(inside)] if len(inside) > 2 else []
    shapes.append(grid(frame))
    if len(inside) == 2:
        shapes.append(Line(inside, 1.8, grey=0.7))
    shapes += axes(frame, canvas, problem)
    lines = _draw_constraints(frame, planes, problem.names, shapes)
    if level is not None:
        levels = _levels(problem, level, shown, is_hidden=bool(best) and len(best) + len(rays) > 1)
        lines += _draw_levels(frame, problem, levels, objective, shapes)
    shapes += _marks(frame, [*corners, *named], best, rays, visited)

    points = [(frame.at(p), label) for p, label in named.items()]
    for name, (start, direction) in (directions or {}).items():
        points.append((between(frame.at(start), _exit(frame, start, direction), 0.6), Name(name)))
    shapes += lettering(canvas, shapes, points, lines, numbered)
    alt = "alt_region" if corners else "alt_no_vertex" if inside else "alt_empty"
    return Figure(*canvas.bounds[2:], shapes, Phrase(f"core.{alt}", {"vertices": corners}))


def _window(problem: Problem, points: Sequence[Point], rays: Sequence[tuple[Pair, Pair]]) -> Window:
    """With a stretch of each ray that is long enough to be seen as one."""
    first = holding(problem, points)
    spans = Fraction(first.right - first.left), Fraction(first.top - first.bottom)
    ends = []
    for start, d in ((_exact(p), _exact(d)) for p, d in rays):
        reach = min(span / abs(step) for span, step in zip(spans, d, strict=True) if step) / 6
        ends.append((start[0] + reach * d[0], start[1] + reach * d[1]))
    return holding(problem, [*points, *ends]) if ends else first


def _draw_constraints(
    frame: Frame, planes: Sequence[HalfPlane], names: Sequence[str], shapes: list[Shape]
) -> list[NamedLine]:
    lines = []
    for number, plane in enumerate((p for p in planes if not p.implied), 1):
        if chord := frame.chord(plane):
            outward = scaled(frame.normal(plane), plane.sides[0])
            shapes += [Line(chord), *(_ticks(chord, outward) if plane.relation != "=" else ())]
            left = linear((plane.a, plane.b), names)
            label = maths("{a} {s} {b}", a=left, s=Sign(plane.relation), b=plane.c)
            lines.append(NamedLine(label, f"({number})", chord, outward))
    return lines


def _draw_levels(
    frame: Frame,
    problem: Problem,
    levels: Sequence[Fraction | int],
    objective: str | None,
    shapes: list[Shape],
) -> list[NamedLine]:
    """The last one gets the arrow and the label."""
    contours = [HalfPlane(problem.c[0], problem.c[1], "=", v - problem.constant) for v in levels]
    chords = [frame.chord(contour) for contour in contours]
    shapes += (Line(chord, 0.35, "dashed") for chord in chords if chord)
    if (chord := chords[-1]) is None:
        return []
    better = scaled(frame.normal(contours[-1]), problem.direction)
    shapes.append(_pointer(chord, better, frame.canvas(), shapes))
    label = maths("c^T x = {v}", v=contours[-1].c)
    if objective is not None:
        label = maths("{z} = {v}", z=Name(objective), v=levels[-1])
    return [NamedLine(label, None, chord, better)]


def _levels(
    problem: Problem, level: Fraction | int, shown: Sequence[Point], is_hidden: bool
) -> list[Fraction | int]:
    """A level line along an optimal edge cannot be seen, so one through the region joins it."""
    if not is_hidden or not shown:
        return [level]
    middle = sum(map(problem.value, shown), Fraction()) / len(shown)
    if middle == level:
        return [level]
    simple = (Fraction(round(middle * k), k) for k in (1, 2, 4, 10, 100))
    return [level, next((v for v in simple if 2 * abs(v - middle) <= abs(level - middle)), middle)]


def _pointer(chord: tuple[XY, XY], better: XY, canvas: Canvas, shapes: Sequence[Shape]) -> Line:
    """The arrow towards better values, where it is furthest from other lines."""
    lines = (s for s in shapes if isinstance(s, Line) and s.points != chord)
    segments = [segment for line in lines for segment in pairwise(line.points)]

    most, foot = -math.inf, chord[0]
    for at in (between(*chord, k / 10) for k in (3, 7, 4, 6, 5, 2, 8, 1, 9)):
        stem = at, moved(at, better, 2.5), moved(at, better, 5)
        clearance = min(_room(at, better, canvas) - 6, 5)
        for start, end in segments:
            if clearance <= most:
                break
            # Only what comes near the middle of the stem can come near its ends.
            if distance(stem[1], start, end) < clearance + 3:
                clearance = min(clearance, *[distance(p, start, end) for p in stem])
        if clearance > most:
            most, foot = clearance, at
    return arrow(foot, moved(foot, better, 5))


def _ticks(chord: tuple[XY, XY], outward: XY) -> Iterator[Line]:
    length = math.dist(*chord)
    for gap in (1.2, 2.4, 3.6):
        for t in (gap / length, 1 - gap / length) if length > 8 else ():
            foot = between(*chord, t)
            yield Line((foot, moved(foot, outward, -1.4)), 0.2)


def _marks(
    frame: Frame,
    corners: Sequence[Point],
    best: Sequence[Point],
    rays: Sequence[tuple[Pair, Pair]],
    visited: Sequence[Point],
) -> Iterator[Shape]:
    if len(best) > 1:
        yield Line([frame.at(p) for p in best], 1.0)
    for p, q in pairwise(map(frame.at, visited)):
        if (length := math.dist(p, q)) > 2:
            yield arrow(p, between(p, q, 1 - 1.1 / length), THICK)
    yield from (arrow(frame.at(p), _exit(frame, p, d), 0.9) for p, d in rays if any(d))
    yield from (point(frame.at(p), 0.5) for p in dict.fromkeys([*corners, *visited]))
    for centre in map(frame.at, best):
        yield from (Circle(centre, 1.3), point(centre, 0.6))


def _exit(frame: Frame, start: Pair, direction: Pair) -> XY:
    """Where a ray leaves the window."""
    w = frame.window
    spans = zip(_exact(start), direction, (w.left, w.bottom), (w.right, w.top), strict=True)
    reach = min(((high if d > 0 else low) - s) / d for s, d, low, high in spans if d)
    return frame.at([s + reach * d for s, d in zip(start, direction, strict=True)])


def _room(foot: XY, direction: XY, canvas: Canvas) -> float:
    x, y = moved(foot, direction, 5)
    return min(x, y, canvas.bounds[2] - x, canvas.bounds[3] - y)


def _exact(pair: Pair) -> Point:
    return Fraction(pair[0]), Fraction(pair[1])
