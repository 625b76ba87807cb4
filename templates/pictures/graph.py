"""A small graph, drawn from given positions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...solver.phrases import Name, Phrase
from ..blocks import Content, text
from ..figures import NORMAL, XY, Circle, Figure, Label, Line, Shape
from .labels import Canvas, Place, around, beside, box_of, size_of

_MARKED = 0.8
_LARGEST_UNIT = 30.0
_TALLEST = 75.0
_PIECES = 16


@dataclass(frozen=True)
class Vertex:
    """`at` is in any units, with y upwards. `note` stands beside it; a `marked` one is shaded."""

    name: str
    at: XY
    note: Content | None = None
    marked: bool = False


@dataclass(frozen=True)
class Edge:
    """Between two vertices' names. A `marked` edge is thick."""

    start: str
    end: str
    label: Content | None = None
    marked: bool = False


def two_columns(left: Sequence[str], right: Sequence[str]) -> dict[str, XY]:
    """Positions for the two sides of a bipartite graph."""
    return {
        name: (x, ((len(side) - 1) / 2 - k) * 0.45)
        for x, side in ((0.0, left), (1.5, right))
        for k, name in enumerate(side)
    }


def graph(
    nodes: Sequence[Vertex], edges: Sequence[Edge], directed: bool = True, width: float = 90
) -> Figure:
    """At most `width` millimetres wide. Edges bend to pass a vertex or an opposite edge."""
    radius = max(3.0, *(size_of(Name(node.name))[0] / 2 + 0.6 for node in nodes))
    notes = [size_of(node.note)[0] for node in nodes if node.note is not None]
    side, above = radius + max([1, *notes]) + 1.5, radius + 6
    xs, ys = ([node.at[axis] for node in nodes] for axis in (0, 1))
    spread = max(xs) - min(xs), max(ys) - min(ys)
    unit = min(_LARGEST_UNIT, (width - 2 * side) / (spread[0] or 1), _TALLEST / (spread[1] or 1))
    at = {
        node.name: (side + (x - min(xs)) * unit, above + (y - min(ys)) * unit)
        for node, x, y in zip(nodes, xs, ys, strict=True)
    }
    size = spread[0] * unit + 2 * side, spread[1] * unit + 2 * above
    canvas = Canvas((0, 0, *size), [box_of(p, (1.8 * radius, 1.8 * radius)) for p in at.values()])

    pairs = {(edge.start, edge.end) for edge in edges}
    routes = [_route(edge, at, radius, (edge.end, edge.start) in pairs, size) for edge in edges]
    shapes: list[Shape] = []
    for edge, route in zip(edges, routes, strict=True):
        shapes.append(Line(route, _MARKED if edge.marked else NORMAL, arrow=directed))
        canvas.avoid(route)
    for node in nodes:
        grey, outline = (0.8, 0.6) if node.marked else (1, NORMAL)
        shapes += [
            Circle(at[node.name], radius, grey, outline),
            Label(at[node.name], Name(node.name)),
        ]
    for edge, route in zip(edges, routes, strict=True):
        if edge.label is not None:
            others = [p for other in routes if other is not route for p, _ in _stations(other)]
            room = size_of(edge.label)
            shapes.append(canvas.place(edge.label, room, sorted(_along(route, room, others))))
    for node in nodes:
        if node.note is not None:
            x, y = at[node.name]
            away = math.atan2(y - size[1] / 2, x - size[0] / 2)
            room = size_of(node.note)
            shapes.append(canvas.place(node.note, room, around((x, y), room, radius + 0.5, away)))

    listed = [
        text(Name(edge.start), "→" if directed else "–", Name(edge.end))
        + ("" if edge.label is None else text(" (", edge.label, ")"))
        for edge in edges
    ]
    return Figure(*size, shapes, Phrase("core.alt_graph", {"edges": listed}))


def _route(edge: Edge, at: dict[str, XY], radius: float, opposed: bool, size: XY) -> list[XY]:
    """From rim to rim, on the flattest parabola that keeps clear of the other vertices."""
    (x, y), (u, v) = start, end = at[edge.start], at[edge.end]
    length = math.dist(start, end) or 1
    others = [p for p in at.values() if p not in (start, end)]

    def curve(bulge: float, pieces: int) -> list[XY]:
        lifts = (
            (k / pieces, 4 * bulge / length * k / pieces * (1 - k / pieces))
            for k in range(pieces + 1)
        )
        return [(x + t * (u - x) + h * (y - v), y + t * (v - y) + h * (u - x)) for t, h in lifts]

    def clear(bulge: float) -> bool:
        return all(
            0 < p[1] < size[1] and 0 < p[0] < size[0]
            and all(math.dist(p, other) > radius + 1 for other in others)
            for p in curve(bulge, 2 * _PIECES)
        )  # fmt: skip

    bulges = (2.5, 6.0, 8.0) if opposed else (0.0, 3.0, -3.0, 6.0, -6.0, 8.0, -8.0)
    bulge = next(filter(clear, bulges), bulges[0])
    fine = [p for p in curve(bulge, 256) if min(math.dist(p, start), math.dist(p, end)) >= radius]
    if len(fine) < 2:
        return [start, end]
    # The last piece stays long enough to carry the arrowhead.
    body = [p for p in fine[::_PIECES] if math.dist(p, fine[-1]) > 3] if bulge else []
    return [*(body or fine[:1]), fine[-1]]


def _stations(route: Sequence[XY]) -> list[tuple[XY, XY]]:
    """Points along a route, each with the unit normal there."""
    found = []
    cuts = max(1, _PIECES // (len(route) - 1))
    for (x, y), (u, v) in pairwise(route):
        length = math.hypot(u - x, v - y) or 1
        normal = (y - v) / length, (u - x) / length
        shares = ((k + 0.5) / cuts for k in range(cuts))
        found += [((x + t * (u - x), y + t * (v - y)), normal) for t in shares]
    return found


def _along(route: Sequence[XY], size: XY, others: Sequence[XY]) -> Iterator[Place]:
    """Places beside an edge: best near its middle, and far from edges it could be taken for."""
    stations = _stations(route)
    for k, (foot, (x, y)) in enumerate(stations):
        for side in (1, -1):
            centre = beside(foot, (side * x, side * y), size, 0.6)
            nearest = min((math.dist(centre, p) for p in others), default=math.inf)
            doubt = 2 * max(0, math.dist(centre, foot) + 2.5 - nearest)
            yield 6 * abs((k + 0.5) / len(stations) - 0.5) + 0.3 * (side * y < 0) + doubt, centre
