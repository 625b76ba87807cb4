"""Works out which basis and phase a typed tableau stands for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Name, phrase
from ...solver.records import record
from ...solver.tableau import Stage, Tableau
from ...solver.view import COSTS_ROW, SUMS_ROW, Cell, Grid, View
from ..findings import Unreadable
from ..typed.numbers import Typed
from .labels import FIRST_PHASE, OBJECTIVE
from .typed_tableau import TypedRow, TypedTableau


@record
class Placed:
    """`order` is the basis as written. `expected` follows from the tableau before, if it can.

    `mislabelled` is set where the numbers show another basis than the labels.
    """

    order: tuple[int, ...]
    stage: Stage
    cells: Mapping[Cell, Typed]
    expected: Tableau | None
    grid: Grid | None
    misses: int
    mislabelled: bool = False


def pivot_to(tableau: Tableau, basis: Sequence[int]) -> Tableau | None:
    """Bring all of `basis` into the basis. None where its columns are dependent."""
    for j in basis:
        if j not in tableau.basis:
            rows = (i for i, k in enumerate(tableau.basis) if k not in basis)
            i = next((i for i in rows if j < tableau.width and tableau.rows[i].nums[j]), None)
            if i is None:
                return None
            tableau = tableau.pivot(i, j)
    return tableau


def reach(source: Tableau, basis: Sequence[int], stage: Stage) -> Tableau | None:
    """The tableau of `basis` in `stage`, without the rows that it leaves out."""
    tableau = pivot_to(source, basis)
    if tableau is None:
        return None
    if len(basis) < len(tableau.basis):
        tableau = tableau.with_rows([i for i, j in enumerate(tableau.basis) if j in basis])
    return tableau.second_phase() if stage != tableau.stage else tableau


def whole_grid(view: View, tableau: Tableau) -> Grid:
    """With the basic columns too, since a student may write them in any notation."""
    return view.grid(tableau, range(tableau.width))


def place(
    typed: TypedTableau, view: View, sources: Sequence[Tableau], order: tuple[int, ...]
) -> Placed:
    """The best fit from the first of `sources` that allows one; the first is the student's own."""
    fits: list[Placed] = []
    faults: list[Unreadable] = []
    for stage in _stages(typed, view, sources[0]):
        try:
            fits.append(_fit_stage(typed, view, sources, order, stage))
        except Unreadable as fault:
            faults.append(fault)
        if fits and not fits[-1].misses:
            break
    if len(fits) == 2 and fits[0].stage == "two" and fits[1].misses:
        # With no artificial in sight and none left to remove, only zeros can be the first phase.
        fits = fits if sources[0].artificial_rows else fits[:1]
    if not fits:
        raise faults[0]
    # A second phase with an artificial in the basis is the less likely reading.
    real = sources[0].real
    return min(
        fits, key=lambda f: f.misses + 3 * (f.stage == "two" and max(f.order, default=0) >= real)
    )


def _stages(typed: TypedTableau, view: View, before: Tableau) -> tuple[Stage, ...]:
    if before.stage != "one" or any(row.label == FIRST_PHASE for row in typed.rows):
        return (before.stage,)
    artificial = view.names[before.real :]
    shown = any(row.cells[n].value for row in typed.rows for n in artificial if n in row.cells)
    return (
        ("one", "two")
        if shown or any(r.label in artificial for r in typed.rows)
        else ("two", "one")
    )


def _fit_stage(
    typed: TypedTableau,
    view: View,
    sources: Sequence[Tableau],
    order: tuple[int, ...],
    stage: Stage,
) -> Placed:
    before = sources[0]
    body, others = split_rows(typed, view, stage, len(order))
    fewest = len(order) - len(before.artificial_rows)
    if not fewest <= len(body) <= len(order):
        reason = phrase("sheet.row_count", found=len(body) + 1, wanted=len(order) + 1)
        raise Unreadable(reason, typed.line)

    def fit(basis: tuple[int, ...]) -> Placed:
        rows = [*zip((view.names[j] for j in basis), body, strict=True), *others.items()]
        cells = {(label, c): value for label, row in rows for c, value in row.cells.items()}
        expected = next((t for s in sources if (t := reach(s, basis, stage))), None)
        if expected is None:
            return Placed(basis, stage, cells, None, None, len(cells))
        grid = whole_grid(view, expected)
        due = grid.cells
        # Equal numbers are mostly one object, which spares the slow comparison of fractions.
        unlike = [c for c, typed in cells.items() if due.get(c) is not typed.value and c in due]
        misses = sum(not cells[cell].matches(due[cell]) for cell in unlike)
        return Placed(basis, stage, cells, expected, grid, misses)

    labels = [view.names.index(row.label) for row in body if row.label in view.names]
    labelled = len(labels) == len(body)
    first_guess = tuple(labels) if labelled else _unit_basis(body, view, order)
    best = fit(first_guess) if first_guess is not None else None
    if not labelled and (best is None or best.misses):
        guesses = [fit(basis) for basis in _neighbours(before, order, len(body))]
        best = min(filter(None, (best, *guesses)), key=lambda g: g.misses, default=None)
    elif labelled and best is not None and best.expected is not None and best.misses > 2:
        units = _unit_basis(body, view, best.order)
        if units is not None and units != best.order and (other := fit(units)).misses < 2:
            best = replace(other, mislabelled=True)
    if best is None:
        raise Unreadable(phrase("sheet.row_count", found=len(body), wanted=len(order)), typed.line)
    for j in range(before.real):
        if j not in best.order and any(view.names[j] not in row.cells for row in body):
            raise Unreadable(phrase("sheet.no_column", name=Name(view.names[j])), typed.line)
    return best


def split_rows(
    typed: TypedTableau, view: View, stage: Stage, height: int
) -> tuple[list[TypedRow], dict[str, TypedRow]]:
    """The rows of the basic variables, and the others under the view's labels."""
    others = {row.label: row for row in typed.rows if row.label in (COSTS_ROW, SUMS_ROW)}
    rows = [row for row in typed.rows if row.label not in others]
    top = view.notation.objective_row == "top"
    if any(row.label in view.names for row in rows):
        objectives = [row for row in rows if row.label not in view.names]
    elif not (objectives := [row for row in rows if row.label in (FIRST_PHASE, OBJECTIVE)]):
        count = 2 if stage == "one" and len(rows) > height + 1 else 1
        objectives = rows[:count] if top else rows[-count:]
    taken = set(map(id, objectives))
    body = [row for row in rows if id(row) not in taken]
    if not objectives:
        raise Unreadable(phrase("sheet.no_objective_row"), typed.line)
    if len(objectives) > (2 if stage == "one" else 1):
        raise Unreadable(phrase("sheet.objective_rows"), typed.line)
    if not top and SUMS_ROW not in others:
        objectives.reverse()
    objectives.sort(key=lambda row: row.label != FIRST_PHASE)
    labels = (view.objective_label(stage), view.z)
    return body, {str(k): row for k, row in others.items()} | dict(
        zip(labels, objectives, strict=False)
    )


def _unit_basis(body: list[TypedRow], view: View, order: tuple[int, ...]) -> tuple[int, ...] | None:
    """The basis that the unit columns show, keeping to the old one where a row has several."""
    units: list[list[int]] = [[] for _ in body]
    for j, name in enumerate(view.names):
        values = [row.cells[name].value if name in row.cells else None for row in body]
        if values.count(ONE) == 1 and values.count(ZERO) == len(body) - 1:
            units[values.index(ONE)].append(j)
    if not all(units):
        return None
    return tuple(min(columns, key=lambda j: j not in order) for columns in units)


def _neighbours(before: Tableau, order: tuple[int, ...], height: int) -> Iterator[tuple[int, ...]]:
    """The written order itself and every one a pivot away, less artificials where rows are gone."""
    swaps = (
        tuple(j if k == leaving else k for k in order)
        for leaving, row in zip(before.basis, before.rows, strict=True)
        for j in before.nonbasic
        if row.nums[j]
    )
    for basis in (order, *swaps):
        kept = basis if height == len(basis) else tuple(j for j in basis if j < before.real)
        if len(kept) == height:
            yield kept
