"""A graph problem: its linear program, the dual, and an optimum of each."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from ...generator.constructions.graphs import (
    distances,
    largest_flow,
    largest_matching,
    shortest_path,
    smallest_cover,
)
from ...generator.kinds.network import NetworkInstance
from ...grader.kind import Setting
from ...grader.kinds.network import MARKER, PARTS, titles
from ...grader.typed.graph_answers import path_text
from ...grader.vocabulary import spell
from ...solver.phrases import Name
from ...solver.problem import Problem
from ..blocks import Beside, Block, Content, Heading, Items, Space, System, Together, text
from ..catalogue import Speaker
from ..figures import XY, Figure
from ..kind import Pages
from ..maths import joined, maths, set_of
from ..pictures.graph import Edge, Vertex, graph, two_columns

_WIDTH, _SHARES = 112, (1, 2)
_ROOMY_VARIABLES = 8


def picture(
    task: NetworkInstance,
    labels: Sequence[Content] = (),
    thick: Sequence[object] = (),
    shaded: Collection[int] = (),
    notes: Mapping[int, Content] | None = None,
) -> Figure:
    """`labels` replace the arcs' numbers, and `thick` has a true value for each marked arc."""
    directed = _TYPES[task.outcome].directed
    places = _zigzag(task) if directed else _sides(task)
    nodes = [
        Vertex(name, at, (notes or {}).get(int(name)), int(name) in shaded)
        for name, at in places.items()
    ]
    edges = [
        Edge(str(i), str(j), labels[k] if labels else weight if directed else None)
        for k, (i, j, weight) in enumerate(task.arcs)
    ]
    marked = [replace(e, marked=bool(thick and thick[k])) for k, e in enumerate(edges)]
    return graph(nodes, marked, directed, _WIDTH)


def _zigzag(task: NetworkInstance) -> dict[str, XY]:
    """Along the strip of triangles: each vertex is joined to the two before it."""
    joined_to = {
        v: {i + j - v for i, j, _ in task.arcs if v in (i, j)} for v in range(1, task.vertices + 1)
    }
    order = [1, min(joined_to[1], key=lambda v: (len(joined_to[v]), v))]
    while len(order) < task.vertices:
        order.append(min(joined_to[order[-1]] & joined_to[order[-2]] - set(order)))
    return {str(v): (k / 2, 0.75 * (k % 2)) for k, v in enumerate(order)}


def _sides(task: NetworkInstance) -> dict[str, XY]:
    left, right = (sorted({str(edge[side]) for edge in task.arcs}) for side in (0, 1))
    return two_columns(left, right)


def _statement(task: NetworkInstance, setting: Setting, say: Speaker) -> list[Block]:
    names = tuple(map(Name, task.problem.names))
    parts = (part.name for part in PARTS if setting.asks(part.name))
    asked = [say(f"network.do_{part}_{task.outcome}", names=names) for part in parts]
    return [
        say.paragraph(f"network.graph_{task.outcome}", keep_with_next=True, last=task.vertices),
        picture(task),
        Items(asked, "letter"),
    ]


def _key(task: NetworkInstance, setting: Setting, say: Speaker) -> list[Block]:
    pair = task.programs
    return [
        *_program(task, "primal", pair.primal, pair.dual, say),
        *_program(task, "dual", pair.dual, pair.primal, say),
        Heading(say("network.part_optima"), 2),
        *_TYPES[task.outcome].solved(task, say),
    ]


def _program(
    task: NetworkInstance, part: str, problem: Problem, other: Problem, say: Speaker
) -> list[Block]:
    """Beside each row stands its variable in the other program."""
    pairs = zip(titles(task, other.names), other.names, strict=True)
    notes = [text("(", say(title), ", ", Name(name), ")") for title, name in pairs]
    if problem.n > _ROOMY_VARIABLES:
        notes = [text("(", Name(name), ")") for name in other.names]
    return [
        Heading(say(f"network.part_{part}"), 2),
        say.paragraph(f"network.{part}_{task.outcome}", keep_with_next=True),
        System.of(problem, notes=notes),
    ]


def _path(task: NetworkInstance, say: Speaker) -> list[Block]:
    far, steps = distances(task.arcs), []
    for v in list(far)[1:]:
        sums = [maths("{a} + {b}", a=far[i], b=length) for i, j, length in task.arcs if j == v]
        form = "{y} = min({sums}) = {value}" if len(sums) > 1 else "{y} = {sums} = {value}"
        steps.append(maths(form, y=Name(f"y{v}"), sums=joined(sums, ",,"), value=far[v]))
    notes = {v: maths("{y} = {value}", y=Name(f"y{v}"), value=far[v]) for v in far}
    figure = picture(task, thick=task.programs.x, notes=notes)
    path = path_text(shortest_path(task.arcs))
    return [
        say.paragraph("network.distances", keep_with_next=True),
        Items(steps),
        figure,
        say.paragraph("network.found_path", path=path, value=task.programs.value),
    ]


def _flow(task: NetworkInstance, say: Speaker) -> list[Block]:
    flow = largest_flow(task.arcs, 1, task.vertices)
    steps = [text(path_text(path), ": ", amount) for path, amount in flow.steps]
    labels = [f"{amount}/{arc[2]}" for amount, arc in zip(flow.amounts, task.arcs, strict=True)]
    cut = task.programs.y[-len(task.arcs) :]
    figure = replace(picture(task, labels, cut, flow.reached), caption=say("network.flow_caption"))
    terms = joined((arc[2] for arc, z in zip(task.arcs, cut, strict=True) if z), "+")
    total = maths("{terms} = {value}", terms=terms, value=task.programs.value)
    return [
        Beside(
            [Together([say.paragraph("network.augment_flow"), Items(steps, "number")]), figure],
            _SHARES,
        ),
        say.paragraph("network.found_flow", near=list(flow.reached), sum=total),
    ]


def _matching(task: NetworkInstance, say: Speaker) -> list[Block]:
    matching, cover = largest_matching(task.arcs), smallest_cover(task.arcs)
    steps = Items([path_text(path, "–") for path, _ in matching.steps], "number")
    pairs = zip(task.arcs, matching.amounts, strict=True)
    figure = picture(task, thick=matching.amounts, shaded=cover)
    return [
        Beside([Together([say.paragraph("network.augment_matching"), steps]), figure], _SHARES),
        say.paragraph(
            "network.found_matching",
            matching=[path_text(edge[:2], "–") for edge, chosen in pairs if chosen],
            reached=list(matching.reached),
            cover=set_of(cover),
            value=task.programs.value,
        ),
    ]


def _summary(task: NetworkInstance, setting: Setting, say: Speaker) -> Content:
    answers = [(k, v) for k, v in MARKER.model(task, setting) if isinstance(v, str | tuple)]
    told = [text(spell(key, say.language), " ", value) for key, value in answers]
    return text(maths("z = {z}", z=task.programs.value), *told, between="; ")


@dataclass(frozen=True)
class _Type:
    directed: bool
    solved: Callable[[NetworkInstance, Speaker], list[Block]]


_TYPES = {
    "shortest-path": _Type(True, _path),
    "flow": _Type(True, _flow),
    "matching": _Type(False, _matching),
}

PAGES = Pages[NetworkInstance](
    title="network.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(15),),
)
