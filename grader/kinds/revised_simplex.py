"""Solve a problem by the revised method: the iterations, the result and its certificate."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import cast

from ...generator.kinds.revised_simplex import RevisedSimplexInstance
from ...solver.notation import Notation
from ...solver.numbers import Vector
from ...solver.phrases import phrase
from ...solver.problem import default_names
from ...solver.simplex import solve
from ...solver.trace import Step, Trace
from ...solver.view import View
from ..conclusion import PARTS, VERDICT, conclusion_fields, conclusion_model, mark_conclusion
from ..fields import Field, Widget
from ..iterations.marking import follow_iterations
from ..iterations.routes import ITEMS, Routes
from ..iterations.typed_iterations import split_iterations
from ..kind import Filled, Filling, Marker, Setting, Specimen, amended
from ..outline import Outline
from ..planting import planted_choices
from ..scorecard import Scorecard


@lru_cache(maxsize=64)
def key_of(task: RevisedSimplexInstance, setting: Setting) -> Trace:
    return solve(task.problem, task.rule, method="revised", naming=setting.notation.naming)


def view_for(task: RevisedSimplexInstance, setting: Setting) -> View:
    """With no tableau on show, a notation gives only its names and the signs of its costs."""
    own = setting.notation
    notation = Notation(form=own.form, row_sign=own.row_sign, objective_name=own.objective_name)
    return View(key_of(task, setting).equations, notation)


def _fields(task: RevisedSimplexInstance, setting: Setting) -> list[Field]:
    view, m = view_for(task, setting), task.problem.m
    rows = tuple(str(i + 1) for i in range(m))
    shapes: dict[str, tuple[Widget, tuple[str, ...]]] = {
        "basis": ("text", view.names),
        "inverse": ("grid", view.names[-m:]),
        "xB": ("vector", rows),
        "multipliers": ("vector", default_names(m, "y")),
        "pricing": ("vector", view.names),
        "column": ("vector", rows),
        "pivot": ("text", view.names),
    }
    iteration = [
        Field(
            key,
            widget,
            phrase(f"revised_simplex.ask_{key}"),
            "steps",
            labels=labels,
            rows=rows if widget == "grid" else (),
            aliases=("entering", "leaving") if key == "pivot" else (),
            repeat=max(task.grids, 2),
        )
        for key, (widget, labels) in shapes.items()
    ]
    return [*iteration, *conclusion_fields(key_of(task, setting), setting)]


def _iterations(view: View, steps: Sequence[Step]) -> list[tuple[str, Filling]]:
    filled: list[tuple[str, Filling]] = []
    for step in steps:
        basis = step.tableau.basis
        numbers = Routes(view).truth(basis, step.column)
        assert numbers is not None
        filled += [("basis", " ".join(view.names[j] for j in basis)), ("inverse", numbers.inverse)]
        filled += [(item, numbers.values[item]) for item in ITEMS[1:] if item in numbers.values]
        if step.column is not None:
            moved = (step.column, *([] if step.row is None else [basis[step.row]]))
            filled.append(("pivot", " ".join(view.names[j] for j in moved)))
    return filled


def _model(task: RevisedSimplexInstance, setting: Setting) -> Filled:
    key = key_of(task, setting)
    return [*_iterations(view_for(task, setting), key.steps), *conclusion_model(key)]


def _mark(task: RevisedSimplexInstance, setting: Setting, card: Scorecard) -> None:
    key, work = key_of(task, setting), None
    iterations, card.answer = split_iterations(card.answer)
    if setting.asks("steps"):
        routes = Routes(view_for(task, setting))
        work = follow_iterations(iterations, card.fields, key, routes, card.rounding)
    mark_conclusion(card, key, work)


def _specimens(task: RevisedSimplexInstance, setting: Setting) -> Iterator[Specimen]:
    key, view, model = key_of(task, setting), view_for(task, setting), list(_model(task, setting))
    ending = conclusion_model(key)
    yield Specimen("no pivot lines", [entry for entry in model if entry[0] != "pivot"])
    yield Specimen("no basis lines", [entry for entry in model if entry[0] != "basis"])
    ascending = [_sorted(step) for step in key.steps]
    yield Specimen("bases in ascending order", [*_iterations(view, ascending), *ending])
    other = "unbounded" if key.status == "optimal" else "optimal"
    yield Specimen("wrong verdict", amended(model, {"result": other}), "conclusion")
    if len(key.pivots) > 1:
        unfinished = [*_iterations(view, key.steps[:1]), *ending]
        yield Specimen("first iteration only", unfinished, "stopped-early", 1)
    for item in ("xB", "multipliers"):
        at = max(k for k, (name, _) in enumerate(model) if name == item)
        first, *rest = cast(Vector, model[at][1])
        slipped = [*model[:at], (item, (abs(first) + 1, *rest)), *model[at + 1 :]]
        yield Specimen(f"slip in {item}", slipped, "arithmetic", len(key.steps), column=item)
    for planted in {planted.code: planted for planted in planted_choices(key, view)}.values():
        filled = [*_iterations(view, planted.steps), *ending]
        yield Specimen(planted.code, filled, planted.code, planted.tableau - 1)


def _sorted(step: Step) -> Step:
    basis = step.tableau.basis
    order = sorted(range(len(basis)), key=basis.__getitem__)
    row = None if step.row is None else order.index(step.row)
    return replace(step, tableau=step.tableau.with_rows(order), row=row)


MARKER = Marker[RevisedSimplexInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=_fields,
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda _: ("result", "value"),
    outline=Outline(
        (
            "basis",
            "inverse",
            "xB",
            "multipliers",
            "pricing",
            "column",
            "pivot",
            "value",
            "x",
            "y",
            "ray",
        ),
        (VERDICT,),
    ),
)
