"""Pictures of a problem in two variables."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from ...solver.phrases import Name, Phrase, Sign, linear
from ...solver.problem import Problem
from ..blocks import Content, text
from ..figures import (
    THICK,
    XY,
    Circle,
    Figure,
    Label,
    Line,
    Polygon,
    Shape,
    arrow,
    point,
)
from ..maths import maths
from .frame import Frame, Pair, axes, grid
from .labels import Canvas, around, beside, box_of, size_of
from .window import HalfPlane, Point, Window, clipped, fitting, half_planes, vertices

__all__ = ["Window", "empty_grid", "region"]

_LEGEND_ROW = 4.6


@dataclass(frozen=True)
class _Named:
    """A line, its label, and the number that may stand in for the label."""

    label: Content
    number: str | None
    chord: tuple[XY, XY]
    outward: XY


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
    rays = [*([ray] if ray else []), *(directions or {}).values()]
    named: dict[Point, Content] = {p: p for p in (*best, *(_exact(start) for start, _ in rays))}
    named |= {_exact(p): Name(name) for name, p in (names or {}).items()}
    frame = Frame.of(window or fitting(problem, [*named, *visited]), size, square=window is None)
    canvas = frame.canvas()
    inside = [frame.at(p) for p in clipped(frame.window.corners(), planes)]
    corners = vertices(planes)

    shapes: list[Shape] = [Polygon(inside)] if len(inside) > 2 else []
    shapes.append(grid(frame))
    if len(inside) == 2:
        shapes.append(Line(inside, 1.8, grey=0.7))
    shapes += axes(frame, canvas, problem)
    lines: list[_Named] = []
    for number, plane in enumerate((p for p in planes if not p.implied), 1):
        if chord := frame.chord(plane):
            outward = _scaled(frame.normal(plane), plane.sides[0])
            shapes += [Line(chord), *(_ticks(chord, outward) if plane.relation != "=" else ())]
            left = linear((plane.a, plane.b), problem.names)
            label = maths("{a} {s} {b}", a=left, s=Sign(plane.relation), b=plane.c)
            lines.append(_Named(label, f"({number})", chord, outward))
    if level is not None:
        contour = HalfPlane(problem.c[0], problem.c[1], "=", level - problem.constant)
        if chord := frame.chord(contour):
            better = _scaled(frame.normal(contour), problem.direction)
            foot = max(
                (_between(*chord, t) for t in (0.15, 0.85)), key=lambda p: _room(p, better, canvas)
            )
            shapes += [Line(chord, 0.35, "dashed"), arrow(foot, _moved(foot, better, 5))]
            value = maths("c^T x = {v}", v=contour.c)
            if objective is not None:
                value = maths("{z} = {v}", z=Name(objective), v=level)
            lines.append(_Named(value, None, chord, better))
    shapes += _marks(frame, [*corners, *named], best, rays, visited)

    for shape in shapes:
        if isinstance(shape, Line):
            canvas.segments += pairwise(shape.points)
            if shape.arrow:
                canvas.boxes.append(box_of(shape.points[-1], (2, 2)))
        elif isinstance(shape, Circle):
            canvas.boxes.append(box_of(shape.centre, (2 * shape.radius, 2 * shape.radius)))
    for p, label in named.items():
        shapes.append(canvas.place(label, around(frame.at(p), size_of(label), 1.6)))
    for name, (start, direction) in (directions or {}).items():
        foot = _between(frame.at(start), _exit(frame, start, direction), 0.6)
        shapes.append(canvas.place(Name(name), around(foot, size_of(Name(name)), 0.9)))
    labels = [] if numbered else _line_labels(canvas, lines, numbered=False)
    if numbered or any(label.backed for label in labels):
        labels = _line_labels(canvas, lines, numbered=True) + _legend(canvas, lines)
    shapes += labels

    alt = "alt_region" if corners else "alt_no_vertex" if inside else "alt_empty"
    return Figure(*canvas.bounds[2:], shapes, Phrase(f"core.{alt}", {"vertices": corners}))


def _line_labels(canvas: Canvas, lines: Sequence[_Named], numbered: bool) -> list[Label]:
    trial = replace(canvas, boxes=list(canvas.boxes))
    labels = []
    for line in lines:
        content = line.number if numbered and line.number else line.label
        others = [other.chord for other in lines if other.chord != line.chord]
        places = _along(line.chord, line.outward, size_of(content), others)
        labels.append(trial.place(content, places))
    return labels


def _legend(canvas: Canvas, lines: Sequence[_Named]) -> list[Label]:
    """The numbered inequalities, in columns above the picture. The canvas grows to hold them."""
    entries = [text(line.number, " ", line.label) for line in lines if line.number]
    _, _, width, height = canvas.bounds
    pitch = max((size_of(entry)[0] for entry in entries), default=0) + 3
    columns = max(1, min(len(entries), int(width / pitch)))
    top = height + _LEGEND_ROW * math.ceil(len(entries) / columns)
    width = max(width, pitch)
    left = (width - columns * pitch) / 2 + 1.5
    canvas.bounds = 0, 0, width, top
    labels = []
    for k, entry in enumerate(entries):
        row, column = divmod(k, columns)
        x = left + column * pitch + size_of(entry)[0] / 2
        labels.append(Label((x, top - (row + 0.5) * _LEGEND_ROW), entry))
    return labels


def _ticks(chord: tuple[XY, XY], outward: XY) -> Iterator[Line]:
    length = math.dist(*chord)
    for distance in (1.2, 2.4, 3.6):
        for t in (distance / length, 1 - distance / length) if length > 8 else ():
            foot = _between(*chord, t)
            yield Line((foot, _moved(foot, outward, -1.4)), 0.2)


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
            yield arrow(p, _between(p, q, 1 - 1.1 / length), THICK)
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


def _along(
    chord: tuple[XY, XY], outward: XY, size: XY, others: Sequence[tuple[XY, XY]]
) -> Iterator[tuple[float, XY]]:
    """Places beside a line: best on its outer side, and far from lines it could be taken for."""
    for k in range(1, 24):
        foot = _between(*chord, k / 24)
        for side, extra in ((1, 0), (-1, 2)):
            centre = beside(foot, _scaled(outward, side), size, 0.5)
            own = math.dist(centre, foot)
            nearest = min((_distance(centre, *other) for other in others), default=math.inf)
            yield extra + abs(abs(k - 12) - 7) / 6 + 1.5 * max(0, own + 3 - nearest), centre
        yield 3, foot


def _distance(p: XY, start: XY, end: XY) -> float:
    dx, dy = end[0] - start[0], end[1] - start[1]
    t = ((p[0] - start[0]) * dx + (p[1] - start[1]) * dy) / (dx * dx + dy * dy or 1)
    return math.dist(p, _between(start, end, min(1, max(0, t))))


def _room(foot: XY, direction: XY, canvas: Canvas) -> float:
    x, y = _moved(foot, direction, 5)
    return min(x, y, canvas.bounds[2] - x, canvas.bounds[3] - y)


def _exact(pair: Pair) -> Point:
    return Fraction(pair[0]), Fraction(pair[1])


def _scaled(v: XY, factor: float) -> XY:
    return v[0] * factor, v[1] * factor


def _moved(p: XY, direction: XY, distance: float) -> XY:
    return p[0] + direction[0] * distance, p[1] + direction[1] * distance


def _between(p: XY, q: XY, t: float) -> XY:
    return _moved(p, (q[0] - p[0], q[1] - p[1]), t)
