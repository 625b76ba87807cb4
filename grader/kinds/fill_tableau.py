"""Fill in a tableau: its lettered gaps, or all of it for a given basis."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ...generator.constructions.tableau_identities import SIDE, Spot
from ...generator.kinds.fill_tableau import FillTableauInstance
from ...solver.numbers import ONE
from ...solver.phrases import Name, Phrase, phrase
from ...solver.rules import improving
from ...solver.view import View
from ..answers.built_tableau import mark_built
from ..answers.filled_cells import Cells
from ..answers.given_tableau import basis_view, holds_in
from ..fields import Field
from ..findings import Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..scorecard import Scorecard
from ..sheet import Answer, Entry
from ..typed.unanswered import read_needed
from ..typed.values import number_in

_CELLS = Part("cells", Fraction(7), phrase("fill_tableau.part_cells"))
_VERDICT = Part("verdict", ONE, phrase("fill_tableau.part_verdict"))
# None of them is a usual name of an objective, a slack variable or a price.
_LETTERS = "ghkpqrtuvm"
_LAYOUTS = ("tableau", "dictionary")


def cells_of(task: FillTableauInstance, setting: Setting) -> Cells:
    return Cells(task, basis_view(task, setting))


def letters_of(task: FillTableauInstance) -> dict[Spot, str]:
    return dict(zip(task.gaps, _LETTERS, strict=False))


def verdict_reason(task: FillTableauInstance, view: View) -> Phrase:
    tableau = task.tableau()
    for j in improving(tableau):
        entry = view.objective_entry(tableau, j)
        return phrase("fill_tableau.improvable", name=Name(view.names[j]), value=entry)
    sign = phrase("rules.negative" if view.entry_sign() > 0 else "rules.positive")
    return phrase("solution.optimal", improving=sign)


def _fields(task: FillTableauInstance, setting: Setting) -> list[Field]:
    view = basis_view(task, setting)
    if task.gaps:
        share = ONE / len(task.gaps)
        return [
            Field(c, "number", phrase("fill_tableau.ask_gap", name=Name(c)), "cells", share)
            for c in letters_of(task).values()
        ]
    grid = view.grid(task.tableau())
    blank = grid.with_cells(dict.fromkeys(grid.cells))
    key = view.notation.layout
    prompt = phrase(f"result.ask_{key}")
    question = phrase("fill_tableau.ask_optimal")
    return [
        Field(key, "tableau", prompt, "cells", labels=view.names, aliases=_LAYOUTS, blank=blank),
        Field("optimal", "choice", question, "verdict", ONE, ("yes", "no"), aliases=("result",)),
    ]


def _model(task: FillTableauInstance, setting: Setting) -> Filled:
    cells = cells_of(task, setting)
    if task.gaps:
        return [(c, cells.shown(spot)) for spot, c in letters_of(task).items()]
    verdict = "yes" if task.outcome == "optimal" else "no"
    return [(setting.notation.layout, cells.view.grid(task.tableau())), ("optimal", verdict)]


def _mark(task: FillTableauInstance, setting: Setting, card: Scorecard) -> None:
    cells = cells_of(task, setting)
    if task.gaps:
        _mark_gaps(cells, card)
        return
    prices = mark_built(cells, card)
    claim = card.read("optimal", holds_in)
    if claim in (None, task.outcome == "optimal"):
        return
    if prices and claim == (min(prices.values()) >= 0):
        card.charge("optimal", "follow-through", phrase("fill_tableau.verdict_follows"))
    else:
        card.charge("optimal", "conclusion", verdict_reason(task, cells.view))


def _mark_gaps(cells: Cells, card: Scorecard) -> None:
    letters = letters_of(cells.task)
    card.answer = _one_gap_an_entry(card.answer, list(letters.values()))
    read = {spot: read_needed(card, letters[spot], number_in) for spot, _ in cells.task.steps()}
    typed = {spot: value for spot, value in read.items() if value is not None}
    wrong = cells.sort(typed, read.keys() - typed.keys())
    for spot, letter in letters.items():
        if spot not in (*wrong.slips, *wrong.echoes):
            continue
        right = cells.shown(spot)
        values = {"name": Name(letter), "found": typed[spot].value, "right": right}
        if spot in wrong.echoes:
            card.charge(letter, "follow-through", phrase("fill_tableau.gap_follows", **values))
            continue
        diagnosis = phrase("diagnosis.sign_flipped") if typed[spot].matches(-right) else None
        if spot in wrong.flipped:
            diagnosis = phrase("fill_tableau.other_signs")
        reason = phrase("fill_tableau.wrong_gap", **values)
        card.charge(letter, "arithmetic", reason, diagnosis=diagnosis, column=letter, right=right)
    if wrong.rounded and not card.rounding:
        letter, right = letters[wrong.rounded[0]], cells.shown(wrong.rounded[0])
        reason = phrase("steps.rounded", right=right)
        card.charge(letter, "arithmetic", reason, card.fields[letter].share / 2)


def _one_gap_an_entry(answer: Answer, letters: Sequence[str]) -> Answer:
    """`p = 1, q = 2` on one line gives two gaps."""
    further = re.compile(rf"[,;\s]+([{''.join(letters)}])\s*[=:]", re.IGNORECASE)
    entries = []
    for entry in answer.entries:
        pieces = [entry.key, *further.split(entry.text)]
        for key, text in zip(pieces[::2], pieces[1::2], strict=True):
            if text := text.strip(" ,;"):
                entries.append(Entry(key.lower(), (replace(entry.lines[0], text=text),)))
    return replace(answer, entries=tuple(entries))


def _specimens(task: FillTableauInstance, setting: Setting) -> Iterator[Specimen]:
    cells, model = cells_of(task, setting), _model(task, setting)
    yield Specimen("in the opposite order", model[::-1])
    for spot, letter in letters_of(task).items():
        slipped = amended(model, {letter: cells.shown(spot) + 1})
        yield Specimen(f"slip in {letter}", slipped, "arithmetic", column=letter)
    if not task.gaps:
        grid, spot = cells.view.grid(task.tableau()), Spot(True, 0, SIDE)
        grid = grid.with_cells({cells.place(spot): cells.shown(spot) + 1})
        slipped = amended(model, {setting.notation.layout: grid})
        yield Specimen("slip in a value", slipped, "arithmetic", 1, *cells.place(spot))
        other = "no" if task.outcome == "optimal" else "yes"
        yield Specimen("wrong verdict", amended(model, {"optimal": other}), "conclusion")


def _unique(task: FillTableauInstance) -> Sequence[str]:
    return tuple(letters_of(task).values()) or (*_LAYOUTS, "optimal")


MARKER = Marker[FillTableauInstance](
    part_names=(_CELLS.name, _VERDICT.name),
    parts=lambda task: (_CELLS,) if task.gaps else (_CELLS, _VERDICT),
    fields=_fields,
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=_unique,
    outline=Outline(
        _LAYOUTS, tuple(Choice(key, ("yes", "no"), holds_in) for key in ("optimal", "result"))
    ),
)
