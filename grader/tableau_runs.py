"""The answer "a run of tableaus and its conclusion": its fields, model and specimens."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from ..solver.phrases import phrase
from ..solver.trace import Step, Trace
from ..solver.view import GridRow, View, view_of
from .conclusion import conclusion_fields, conclusion_model, mark_conclusion
from .fields import Field
from .kind import Filled, Filling, Setting, Specimen, amended
from .read_off import read_off
from .scorecard import Scorecard


def run_fields(key: Trace, setting: Setting, grids: int) -> list[Field]:
    view, word = view_of(key, setting.notation), setting.notation.layout
    first = view.grid(key.steps[0].tableau)
    empty = (None,) * len(first.columns)
    blank = replace(first, rows=tuple([GridRow(row.label, row.role, empty) for row in first.rows]))
    steps = Field(
        word,
        "tableau",
        phrase(f"result.ask_{word}"),
        "steps",
        labels=view.names,
        aliases=("tableau", "dictionary"),
        repeat=max(grids, 2),
        blank=blank,
    )
    pivot = Field("pivot", "text", phrase("result.ask_pivot"), "steps", labels=view.names)
    return [steps, replace(pivot, repeat=steps.repeat), *conclusion_fields(key, setting)]


def run_model(key: Trace, setting: Setting) -> Filled:
    return [*_tableaus(view_of(key, setting.notation), key.steps), *conclusion_model(key)]


def mark_run(key: Trace, setting: Setting, card: Scorecard, any_start: bool = False) -> None:
    """`pivot` lines only help a reader: the pivot follows from the tableaus themselves."""
    from .steps.follow import follow_tableaus

    work = None
    if setting.asks("steps"):
        entries = card.answer.all(setting.notation.layout)
        work = follow_tableaus(entries, key, setting.notation, card.rounding, any_start)
    mark_conclusion(card, key, work)


def run_specimens(key: Trace, setting: Setting) -> Iterator[Specimen]:
    from .planting import planted_choices, planted_slips

    view, model = view_of(key, setting.notation), run_model(key, setting)
    proof = key.certificate
    yield Specimen("no pivot lines", [entry for entry in model if entry[0] != "pivot"])
    if key.status != "optimal":
        name, vector = ("y", proof.y) if key.status == "infeasible" else ("ray", proof.ray)
        yield Specimen(
            "certificate doubled", amended(model, {name: tuple(2 * v for v in vector or ())})
        )
        yield Specimen(
            "certificate negated",
            amended(model, {name: tuple(-v for v in vector or ())}),
            "certificate",
        )
    elif key.objective is not None:
        yield Specimen(
            "value off by one", amended(model, {"value": key.objective + 1}), "conclusion"
        )
    other = "infeasible" if key.status == "optimal" else "optimal"
    yield Specimen("wrong verdict", amended(model, {"result": other}), "conclusion")
    if len(key.pivots) > 1:
        unfinished = [*_tableaus(view, key.steps[:1]), *conclusion_model(key)]
        yield Specimen("first tableau only", unfinished, "stopped-early", 1)
    numbers = {1, min(2, len(key.steps)), len(key.steps)}
    slips = (islice(planted_slips(key, view, number), 1) for number in sorted(numbers))
    choices = {planted.code: planted for planted in planted_choices(key, view)}
    for planted in chain(*slips, choices.values()):
        filled = worked_answer(view, planted.steps)
        place = planted.tableau, planted.row, planted.column
        yield Specimen(f"{planted.code} in tableau {planted.tableau}", filled, planted.code, *place)


def worked_answer(view: View, steps: Sequence[Step]) -> Filled:
    """The steps, with the conclusion that their last tableau gives."""
    last = steps[-1]
    own = read_off(view.equations, last.tableau)
    ways_by_verdict: dict[str, dict[str, Sequence[Filling]]] = {
        "optimal": {"value": [v[0] for v in own.value], "x": own.x, "y": own.y},
        "infeasible": {"y": own.farkas},
        "unbounded": {"x": own.x, "ray": own.ray},
    }
    found = [(key, ways[0]) for key, ways in ways_by_verdict[last.action].items() if ways]
    return [*_tableaus(view, steps), ("result", last.action), *found]


def _tableaus(view: View, steps: Sequence[Step]) -> Filled:
    filled: list[tuple[str, Filling]] = []
    for step, grid in zip(steps, view.grids(step.tableau for step in steps), strict=True):
        filled.append((view.notation.layout, grid))
        if step.pivot is not None:
            row, column = step.pivot
            filled.append(("pivot", f"{view.names[column]} {view.names[step.tableau.basis[row]]}"))
    return filled
