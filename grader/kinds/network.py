"""A graph problem: its linear program, the dual, and an optimum of each."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from ...generator.constructions.graphs import largest_flow, shortest_path, smallest_cover
from ...generator.kinds.network import NetworkInstance
from ...solver.certificates import point_violation
from ...solver.numbers import ONE, ZERO, dot
from ...solver.phrases import Phrase, phrase
from ...solver.problem import Problem
from ...solver.simplex import solve
from ..fields import Field, Widget, lettered
from ..findings import Part
from ..kind import Filled, Filling, Marker, Setting, Specimen, amended
from ..outline import Outline
from ..programs.equivalence import constraints_of
from ..programs.formulation import (
    mistakes_in,
    miswritten,
    model_in,
    rewritten,
    solves,
)
from ..programs.graph_duals import dual_labels, dual_mistakes, is_dual_of
from ..programs.mistakes import Mistake, charge_all, loss_of
from ..scorecard import Scorecard
from ..sheet import Entry
from ..typed import graph_answers as answers
from ..typed.graph_answers import Point, without_measure
from ..typed.numbers import Typed
from ..typed.programs import program_in
from ..typed.values import number_in

PARTS = (
    Part("primal", Fraction(3), phrase("network.part_primal")),
    Part("dual", Fraction(3), phrase("network.part_dual")),
    Part("optima", Fraction(4), phrase("network.part_optima")),
)
_OPTIMUM, _VALUE = Fraction(3, 8), Fraction(1, 4)
# A program that loses more than this is another problem, and its dual earns nothing.
_MOST_LOST = Fraction(1, 2)


@dataclass(frozen=True)
class _Optimum:
    """How one of the two optima is asked for, read and written."""

    key: str
    widget: Widget
    read: Callable[[str, NetworkInstance], Point | Phrase]
    write: Callable[[NetworkInstance], Filling]


def _listed(vertices: tuple[int, ...]) -> str:
    return ", ".join(map(str, vertices))


def _path(task: NetworkInstance) -> str:
    return answers.path_text(shortest_path(task.arcs), "-")


def _cut(task: NetworkInstance) -> str:
    return _listed(largest_flow(task.arcs, 1, task.vertices).reached)


def _matching(task: NetworkInstance) -> str:
    pairs = zip(task.arcs, task.programs.x, strict=True)
    return ", ".join(f"{i}-{j}" for (i, j, _), chosen in pairs if chosen)


_OPTIMA: Mapping[str, tuple[_Optimum, _Optimum]] = {
    "shortest-path": (
        _Optimum("path", "text", answers.path_in, _path),
        _Optimum("potentials", "vector", answers.potentials_in, lambda task: task.programs.y),
    ),
    "flow": (
        _Optimum("flow", "vector", answers.flow_in, lambda task: task.programs.x),
        _Optimum("cut", "text", answers.cut_in, _cut),
    ),
    "matching": (
        _Optimum("matching", "text", answers.matching_in, _matching),
        _Optimum("cover", "text", answers.cover_in, lambda t: _listed(smallest_cover(t.arcs))),
    ),
}


def titles(task: NetworkInstance, names: tuple[str, ...]) -> list[Phrase]:
    """What the rows that belong to these variables of the other program stand for."""
    line = "network.at_edge" if task.outcome == "matching" else "network.at_arc"
    return [
        phrase(line, i=int(name[1]), j=int(name[2]))
        if name[2:]
        else phrase("network.at_vertex", vertex=int(name[1]))
        for name in names
    ]


def _fields(task: NetworkInstance, setting: Setting) -> list[Field]:
    primal, dual = task.programs.primal, task.programs.dual
    optima = [
        Field(
            own.key,
            own.widget,
            phrase(f"network.ask_{own.key}"),
            "optima",
            _OPTIMUM,
            problem.names if own.widget == "vector" else (),
            aliases=(letter,),
        )
        for own, problem, letter in zip(_OPTIMA[task.outcome], (primal, dual), "xy", strict=True)
    ]
    ask_primal, ask_dual = phrase("network.part_primal"), phrase("network.part_dual")
    return [
        Field("primal", "system", ask_primal, "primal", ONE, primal.names, aliases=("own-model",)),
        Field("dual", "system", ask_dual, "dual", ONE, dual_labels(task)),
        *optima,
        Field("value", "number", phrase("result.ask_value"), "optima", _VALUE),
    ]


def _model(task: NetworkInstance, setting: Setting) -> Filled:
    pair = task.programs
    optima = [(own.key, own.write(task)) for own in _OPTIMA[task.outcome]]
    return [("primal", pair.primal), ("dual", pair.dual), *optima, ("value", pair.value)]


def _mark(task: NetworkInstance, setting: Setting, card: Scorecard) -> None:
    pair = task.programs
    primal = card.read("primal", model_in)
    mistakes = mistakes_in(pair.primal, primal, titles(task, pair.dual.names)) if primal else []
    charge_all(card, "primal", mistakes, "setup")
    dual = _mark_dual(task, card, primal if loss_of(mistakes) <= _MOST_LOST else None, mistakes)
    first, second = _OPTIMA[task.outcome]
    x = card.read(first.key, lambda entry, _: first.read(without_measure(entry.text), task))
    y = card.read(second.key, lambda entry, _: second.read(without_measure(entry.text), task))
    if x is not None and (fault := _fault(task, card, first.key, pair.primal, pair.dual, x)):
        card.charge(first.key, "conclusion", fault)
    if isinstance(y, tuple) and second.widget == "vector":
        y = _as_potentials(task, y, dual)
    if y is not None and (fault := _fault(task, card, second.key, pair.dual, pair.primal, y)):
        card.charge(second.key, "certificate", fault)
    _mark_value(task, card, x if isinstance(x, tuple) else ())


def _mark_dual(
    task: NetworkInstance, card: Scorecard, primal: Problem | None, earlier: list[Mistake]
) -> Problem | None:
    """Gives her dual if it is right."""

    def judged(entry: Entry, field: Field) -> tuple[Problem, list[Mistake]]:
        typed = program_in(entry, field)
        found = dual_mistakes(task, typed)
        if found and primal and is_dual_of(task, primal, typed):
            follows = Mistake(phrase("network.dual_follows"), loss_of(found), follows=True)
            found = [follows] if earlier else []
        return typed, found

    typed, mistakes = card.read("dual", judged) or (None, [])
    charge_all(card, "dual", mistakes, "setup")
    return None if mistakes else typed


def _as_potentials(task: NetworkInstance, y: Point, own: Problem | None) -> Point:
    """The key's potentials where hers are as good: negated, without a 0, or for her own dual."""
    dual, zero = task.programs.dual, (Typed(ZERO),)
    for whole in [zero + y, y + zero] if len(y) == dual.n - 1 else [y]:
        negated = tuple(replace(v, value=-v.number) for v in whole)
        if solves(dual, negated) or (own and own.names == dual.names and solves(own, whole)):
            return tuple(map(Typed, task.programs.y))
        if solves(dual, whole):
            return whole
    return y


def _fault(
    task: NetworkInstance,
    card: Scorecard,
    key: str,
    problem: Problem,
    other: Problem,
    point: Point | Phrase,
) -> Phrase | None:
    """Why the answer under `key` is no optimum of `problem`, whose dual is `other`."""
    if isinstance(point, Phrase):
        return point
    if solves(problem, point, card.rounding):
        return None
    x, what = tuple(v.number for v in point), phrase(f"network.your_{key}")
    if len(x) == problem.n:
        for row, title in zip(constraints_of(problem), titles(task, other.names), strict=False):
            if not row.holds(x):
                values = {"constraint": row.worded(problem.names), "left": dot(row.a, x)}
                return phrase("network.breaks", what=what, title=title, **values)
    return point_violation(problem, x) or phrase(
        "network.not_optimal", what=what, value=problem.value(x), best=solve(problem).objective
    )


def _mark_value(task: NetworkInstance, card: Scorecard, x: Point) -> None:
    value, pair = card.read("value", number_in), task.programs
    if value is None or value.matches(pair.value):
        return
    own = pair.primal.value(tuple(v.number for v in x)) if len(x) == pair.primal.n else ZERO
    if own and value.matches(own):
        card.charge("value", "follow-through", phrase("result.follows_value"))
    else:
        reason = phrase("result.value", found=value.value, right=pair.value)
        card.charge("value", "conclusion", reason)


def _specimens(task: NetworkInstance, setting: Setting) -> Iterator[Specimen]:
    pair, model = task.programs, _model(task, setting)
    first, second = (own.key for own in _OPTIMA[task.outcome])
    other: dict[str, Filling | None] = {"primal": rewritten(pair.primal), first: pair.x}
    yield Specimen("rewritten", amended(model, other | {"dual": rewritten(pair.dual)}))
    for key, problem in (("primal", pair.primal), ("dual", pair.dual)):
        for name, wrong in miswritten(problem):
            yield Specimen(f"{key}: {name}", amended(model, {key: wrong}), "setup")
    yield Specimen("nothing chosen", amended(model, {first: (ZERO,) * len(pair.x)}), "conclusion")
    yield Specimen("no proof", amended(model, {second: (ZERO,) * len(pair.y)}), "certificate")


MARKER = Marker[NetworkInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda _: ("value",),
    outline=Outline(
        ("primal", "dual", "path", "potentials", "flow", "cut", "matching", "cover", "value")
    ),
)
