"""Marks the tableau that a student has built for a given basis."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from ...generator.constructions.tableau_identities import OBJECTIVE, SIDE, Spot
from ...solver.numbers import ONE
from ...solver.phrases import Name, Phrase, phrase
from ...solver.view import COSTS_COLUMN, COSTS_ROW, SUMS_ROW, Cell
from ..scorecard import Scorecard
from ..sheet import Entry
from ..steps import labels
from ..steps.placing import Placed, place, whole_grid
from ..steps.typed_tableau import TypedRow, read_tableau
from ..typed.numbers import Typed
from .filled_cells import Cells, Sorted

# The table reader knows only numbers, so a cell left as `?` passes through it as this one.
_UNFILLED = 10**30
_QUESTION_MARK = re.compile(r"(?<![\w?])\?(?![\w?!])")


def mark_built(cells: Cells, card: Scorecard) -> dict[Spot, Fraction] | None:
    """Her objective entries, signed as in `Tableau`; None where the tableau is not her own work."""
    view, tableau = cells.view, cells.task.tableau()
    key = view.notation.layout
    placed = card.read(key, lambda entry, _: _placed(entry, cells))
    if placed is None:
        return None
    if set(placed.order) != set(tableau.basis):
        found, right = ([Name(view.names[j]) for j in b] for b in (placed.order, tableau.basis))
        card.charge(key, "setup", phrase("fill_tableau.other_basis", found=found, right=right))
        return None
    written = {
        cell: value for cell, value in placed.cells.items() if abs(value.number) != _UNFILLED
    }
    if view.notation.cost_rows and (view.z, view.side) in written:
        written.setdefault((SUMS_ROW, view.side), written[view.z, view.side])
    grid, computed = view.grid(tableau), _computed(cells)
    card.grids[1] = grid.with_cells(
        {c: written[c].value if c in written else None for c in grid.cells}
    )
    typed = _by_spot(cells, written)
    # The first objective row fits the multipliers 0, but to copy it is no work.
    own = [spot for spot in typed if spot.later and spot.row == OBJECTIVE]
    unpriced = own and all(typed[s].number == cells.shown(s._replace(later=False)) for s in own)
    typed = {spot: value for spot, value in typed.items() if not (unpriced and spot in own)}
    absent = [spot for spot in computed if spot not in typed]
    share, wrong = ONE / len(computed), cells.sort(typed, absent)
    if absent:
        reason = phrase(f"fill_tableau.{'unpriced' if unpriced else 'unfilled'}", count=len(absent))
        card.charge(key, "missing", reason, share * len(absent))
    # With most of it wrong, a cell that happens to fit the others shows no method.
    invented = 2 * len(wrong.slips) > len(computed)
    if invented:
        wrong = replace(wrong, slips=(*wrong.slips, *wrong.echoes), echoes=())
    _charge(cells, card, typed, wrong, share)
    if not wrong.slips:
        _charge_sums(cells, card, written, share)
    prices = {s: t for s, t in typed.items() if s.later and s.row == OBJECTIVE and s.column != SIDE}
    if invented or any(spot.row == OBJECTIVE != spot.column for spot in absent):
        return None
    return {spot: cells.sign(spot) * entry.number for spot, entry in prices.items()}


def _placed(entry: Entry, cells: Cells) -> Placed:
    view, tableau = cells.view, cells.task.tableau()
    lines = [replace(ln, text=_QUESTION_MARK.sub(str(_UNFILLED), ln.text)) for ln in entry.lines]
    typed = read_tableau(lines, view, labels.variable_names(lines, view))
    if [row.label in (None, *view.names) for row in typed.rows] == [True] * len(tableau.basis):
        # The body earns its share without an objective row.
        typed = replace(typed, rows=(*typed.rows, TypedRow(labels.OBJECTIVE, {})))
    return place(typed, view, [tableau], tableau.basis)


def _computed(cells: Cells) -> list[Spot]:
    """The cells that earn the points: not the unit columns, nor an inverse that the paper gives."""
    task = cells.task
    spots = [spot for spot, _ in task.steps()]
    if not task.gives_inverse:
        slacks = [j for j in task.tableau().nonbasic if j >= task.problem.n]
        spots += [Spot(True, i, j) for j in slacks for i in range(task.problem.m)]
    return spots


def _by_spot(cells: Cells, written: Mapping[Cell, Typed]) -> dict[Spot, Typed]:
    """Miscopied costs first, then B⁻¹, the rest of the body and the objective row."""
    view, n, typed = cells.view, cells.task.problem.n, {}
    for j, name in enumerate(view.names):
        spot = Spot(False, OBJECTIVE, j)
        for cost in filter(None, map(written.get, [(COSTS_ROW, name), (name, COSTS_COLUMN)])):
            if view.direction() * cost.number != cells.numbers[spot]:
                typed[spot] = Typed(cells.sign(spot) * view.direction() * cost.number)
    later = [spot for spot in cells.numbers if spot.later and cells.place(spot) in written]
    later.sort(key=lambda spot: (spot.row == OBJECTIVE, spot.column < n))
    return typed | {spot: written[cells.place(spot)] for spot in later}


def _charge(
    cells: Cells, card: Scorecard, typed: Mapping[Spot, Typed], wrong: Sorted, share: Fraction
) -> None:
    key = cells.view.notation.layout
    for spot in wrong.slips:
        (row, column), found, right = cells.place(spot), typed[spot].number, cells.shown(spot)
        if spot.is_cost:
            turn = cells.sign(spot) * cells.view.direction()
            row, found, right = COSTS_ROW, turn * found, turn * right
        diagnosis = _diagnosis(cells, spot, typed, wrong)
        _charge_cell(cells, card, (row, column), found, right, share, diagnosis)
    if wrong.echoes:
        reason = phrase("steps.echo", count=len(wrong.echoes))
        card.charge(key, "follow-through", reason, share * len(wrong.echoes), tableau=1)
    if wrong.rounded and not card.rounding:
        reason = phrase("steps.rounded", right=cells.shown(wrong.rounded[0]))
        card.charge(key, "arithmetic", reason, share, tableau=1)


def _charge_sums(
    cells: Cells, card: Scorecard, written: Mapping[Cell, Typed], share: Fraction
) -> None:
    """A wrong z_j counts by itself only where it has spoilt nothing."""
    for cell, right in whole_grid(cells.view, cells.task.tableau()).cells.items():
        is_sum = cell[0] == SUMS_ROW and cell[1] in cells.view.names
        if is_sum and cell in written and not written[cell].matches(right):
            assert isinstance(right, Fraction)
            _charge_cell(cells, card, cell, written[cell].number, right, share / 2, None)


def _charge_cell(
    cells: Cells,
    card: Scorecard,
    cell: Cell,
    found: Fraction,
    right: Fraction,
    loss: Fraction,
    why: Phrase | None,
) -> None:
    row, column = cell
    reason = phrase("steps.cell", row=Name(row), column=Name(column), found=found, right=right)
    at = {"tableau": 1, "row": row, "column": column, "right": right}
    card.charge(cells.view.notation.layout, "arithmetic", reason, loss, diagnosis=why, **at)


def _diagnosis(
    cells: Cells, spot: Spot, typed: Mapping[Spot, Typed], wrong: Sorted
) -> Phrase | None:
    if spot in wrong.flipped:
        return phrase("fill_tableau.other_signs")
    column = [s for s in typed if s.later and s.column == spot.column and s.row != OBJECTIVE]
    copied = (typed[s].number == cells.shown(s._replace(later=False)) for s in column)
    if spot in column and all(copied):
        return phrase("fill_tableau.not_multiplied")
    return phrase("diagnosis.sign_flipped") if typed[spot].matches(-cells.shown(spot)) else None
