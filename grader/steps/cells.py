"""Compares a tableau's cells with what they should be, and tells a slip from its echoes."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain
from operator import attrgetter

from ...solver.big_m import BigM, Value, combine
from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Phrase, phrase
from ...solver.records import record
from ...solver.rows import Row
from ...solver.tableau import Tableau, priced
from ...solver.view import COSTS_COLUMN, COSTS_ROW, SUMS_ROW, Cell, Grid, View
from ..typed.numbers import Typed
from .placing import Placed, reach, whole_grid

Cells = Mapping[Cell, Value]


@record
class Slip:
    """A wrong cell. Only the first of those that one misconception explains is `charged`."""

    cell: Cell
    found: Value
    right: Value
    diagnosis: Phrase | None = None
    charged: bool = True


@record
class Checked:
    """`grid` has the student's numbers, with rounded ones made exact; `typed` keeps them rounded.

    `echoes` are wrong only through an earlier slip. `rounded` lists the rounded cells.
    """

    grid: Grid
    tableau: Tableau
    typed: Tableau
    slips: tuple[Slip, ...]
    echoes: tuple[Cell, ...]
    rounded: tuple[Cell, ...]


@record
class Before:
    """The previous tableau: as the student has it, as it should be, and as she rounded it."""

    own: Tableau
    mended: Tableau
    typed: Tableau
    cells: Cells


def check_cells(
    view: View, placed: Placed, expected: Tableau, before: Before, truth: Tableau | None
) -> Checked:
    grid = placed.grid or whole_grid(view, expected)
    if expected.stage == "one" and (view.z, view.side) not in placed.cells:
        grid = replace(grid, rows=tuple(row for row in grid.rows if row.role != "z"))
    if placed.grid and not placed.misses and truth is expected and not _has_decimals(placed):
        return Checked(grid, expected, expected, (), (), ())
    due = grid.cells
    typed = {cell: value for cell, value in _written(view, placed, expected).items() if cell in due}
    true = due if truth is expected or truth is None else whole_grid(view, truth).cells
    values: dict[Cell, Value] = {}
    unexplained: list[Cell] = []
    for cell, value in typed.items():
        if value.matches(due[cell]):
            values[cell] = due[cell]
        elif cell in true and value.matches(true[cell]):
            values[cell] = true[cell]
        else:
            values[cell] = value.value
            unexplained.append(cell)

    def own(cells: Cells) -> tuple[Grid, Tableau]:
        changed = grid.with_cells(cells)
        return changed, view.tableau(changed)

    def as_typed() -> Tableau:
        return own({cell: value.value for cell, value in typed.items()})[1]

    if unexplained and (before.typed != before.own or _rounded(typed, values)):
        numbers = {cell: value.value for cell, value in typed.items()}
        drifted = replace(before, own=before.typed, mended=before.typed)
        routes = _other_routes(view, placed, drifted, as_typed(), numbers)
        for other in chain([_cells_from(view, before.typed, placed)], routes):
            for cell in [c for c in unexplained if c in other and typed[c].matches(other[c])]:
                values[cell] = due[cell] if _is_near(other[cell], due[cell]) else other[cell]
                unexplained.remove(cell)
    if unexplained:
        for other in _other_routes(view, placed, before, own(values)[1], values):
            for cell in [c for c in unexplained if c in other and typed[c].matches(other[c])]:
                values[cell] = other[cell]
                unexplained.remove(cell)
    if (
        before.own is before.mended
        and truth is expected
        and all(values[c] is due[c] for c in values)
    ):
        mine, tableau = grid, expected
    else:
        mine, tableau = own(values)
    rounded = _rounded(typed, values)
    echoes = (c for c, v in values.items() if v is not true.get(c, v) and v != true[c])
    return Checked(
        mine,
        tableau,
        as_typed() if rounded else tableau,
        tuple(_slips(view, before, expected, due, values, unexplained)),
        tuple(cell for cell in echoes if cell not in unexplained),
        rounded,
    )


def _has_decimals(placed: Placed) -> bool:
    return any(map(attrgetter("decimals"), placed.cells.values()))


def _rounded(typed: Mapping[Cell, Typed], values: Cells) -> tuple[Cell, ...]:
    return tuple(c for c, v in values.items() if typed[c].decimals and v != typed[c].value)


def _is_near(value: Value, exact: Value) -> bool:
    """Whether rounding alone may have carried `value` so far, and not a slip in the pivot row."""
    if isinstance(value, BigM) or isinstance(exact, BigM):
        return False
    return abs(value - exact) <= max(ONE, abs(exact)) / 2


def _written(view: View, placed: Placed, expected: Tableau) -> Mapping[Cell, Typed]:
    """A dictionary that never mentions a nonbasic artificial has dropped it, as one may."""
    gone = {view.names[j] for j in expected.nonbasic if j >= expected.real}
    gone -= {column for (_, column), typed in placed.cells.items() if typed.value}
    return {c: v for c, v in placed.cells.items() if c[1] not in gone} if gone else placed.cells


def _cells_from(view: View, source: Tableau, placed: Placed) -> Cells:
    tableau = reach(source, placed.order, placed.stage)
    return {} if tableau is None else whole_grid(view, tableau).cells


def _other_routes(
    view: View, placed: Placed, before: Before, mine: Tableau, values: Cells
) -> Iterator[Cells]:
    """Other sound ways to the same cells, which give other numbers once there has been a slip."""
    if before.mended != before.own:
        yield _cells_from(view, before.mended, placed)
    if stepped := _by_own_pivot_row(before.own, mine, Row.eliminate):
        pivot_row = {view.names[j] for j in mine.basis if j not in before.own.basis}
        yield {c: v for c, v in whole_grid(view, stepped).cells.items() if c[0] not in pivot_row}
    if mine.stage != "one" or view.equations.has_artificials:
        labels = (view.z, view.w, SUMS_ROW)
        for repriced in _repriced(view, mine):
            yield {c: v for c, v in whole_grid(view, repriced).cells.items() if c[0] in labels}
    if view.notation.cost_rows:
        yield _from_cost_rows(view, mine, values)
        yield {c: v for c, v in before.cells.items() if COSTS_ROW in c or COSTS_COLUMN in c}


def _repriced(view: View, mine: Tableau) -> Iterator[Tableau]:
    """By elimination, and as c_B times the rows. The two differ where a unit column is spoilt."""
    yield priced(view.equations, mine.basis, mine.rows, mine.stage, mine.width)
    pairs = list(zip(mine.basis, mine.rows, strict=True))
    if any(row.nums[k] != row.den * (k == j) for j, row in pairs for k in mine.basis):

        def less_basic_costs(costs: Row) -> Row:
            return Row.of(c - sum(costs[j] * r[k] for j, r in pairs) for k, c in enumerate(costs))

        raw = _unpriced(view, mine)
        yield replace(raw, z=less_basic_costs(raw.z), w=raw.w and less_basic_costs(raw.w))


def _by_own_pivot_row(
    before: Tableau, mine: Tableau, operation: Callable[[Row, Row, int], Row]
) -> Tableau | None:
    """The pivot as done by hand: the new pivot row first, then the others from it."""
    entering = [j for j in mine.basis if j not in before.basis]
    if len(entering) != 1 or before.width != mine.width or len(before.rows) != len(mine.rows):
        return None
    j = entering[0]
    unit = mine.rows[mine.basis.index(j)]
    old = dict(zip(before.basis, before.rows, strict=True))
    rows = tuple(operation(old[k], unit, j) if k in old else unit for k in mine.basis)
    w = operation(before.w, unit, j) if before.w and mine.w else None
    return replace(mine, rows=rows, z=operation(before.z, unit, j), w=w)


def _from_cost_rows(view: View, mine: Tableau, values: Cells) -> Cells:
    """z_j from the student's c_B column, and the differences from her c_j and z_j."""
    found: dict[Cell, Value] = {}
    basic, sign = [view.names[j] for j in mine.basis], 1 if view.notation.row_sign == "z-c" else -1
    for column, cost in zip((*view.names, view.side), (*view.costs(mine.stage), ZERO), strict=True):
        pairs = [(values.get((r, column)), values.get((r, COSTS_COLUMN))) for r in basic]
        terms = [(a, c) for a, c in pairs if isinstance(a, Fraction) and c is not None]
        if len(terms) == len(basic) and column != view.side:
            found[SUMS_ROW, column] = combine(*terms)
        if (SUMS_ROW, column) in values:
            cost = values.get((COSTS_ROW, column), cost)
            difference = combine((sign, values[SUMS_ROW, column]), (-sign, cost))
            found[view.objective_label(mine.stage), column] = difference
    return found


def _slips(
    view: View, before: Before, expected: Tableau, due: Cells, values: Cells, wrong: Sequence[Cell]
) -> Iterator[Slip]:
    told: set[str] = set()
    for label in dict.fromkeys(row for row, _ in wrong):
        cells = [cell for cell in wrong if cell[0] == label]
        row = {cell: value for cell, value in values.items() if cell[0] == label}
        shared = _row_diagnosis(view, before.own, expected, due, row, cells)
        for cell in cells:
            found, right = values[cell], due[cell]
            if shared is None:
                yield Slip(cell, found, right, _cell_diagnosis(found, right))
            else:
                yield Slip(cell, found, right, shared, shared.key not in told)
                told.add(shared.key)


def _row_diagnosis(
    view: View, before: Tableau, expected: Tableau, due: Cells, row: Cells, wrong: Sequence[Cell]
) -> Phrase | None:
    label = wrong[0][0]
    objective = label not in view.names
    entering = [view.names[j] for j in expected.basis if j not in before.basis]

    def is_row_of(tableau: Tableau | None, name: str = label, but: Sequence[str] = ()) -> bool:
        cells = whole_grid(view, tableau).cells if tableau else {}
        pairs = [(v, cells.get((name, c))) for (_, c), v in row.items() if c not in but]
        return bool(cells) and all(v == other for v, other in pairs if other is not None)

    if len(entering) == 1 and before.stage == expected.stage:
        leaving = next(view.names[j] for j in before.basis if j not in expected.basis)
        if label == entering[0]:
            if len(wrong) > 1 and is_row_of(before, leaving, (*entering, COSTS_COLUMN)):
                return phrase("diagnosis.pivot_row_not_divided")
        elif len(wrong) > 1 and is_row_of(before, but=entering):
            return phrase(f"diagnosis.{'objective_' if objective else ''}row_not_updated")
        elif len(wrong) > 1 and is_row_of(_by_own_pivot_row(before, expected, _add), but=entering):
            return phrase("diagnosis.added_not_subtracted")
    elif objective and is_row_of(_unpriced(view, expected)):
        return phrase("diagnosis.not_priced_out")
    if len(wrong) > 1 and all(row[cell] == combine((-1, due[cell])) for cell in wrong):
        own = (label, label)
        if all(cell in wrong for cell in row if due[cell] and cell != own and cell[1] != view.side):
            return phrase("diagnosis.row_sign_flipped")
    return None


def _cell_diagnosis(found: Value, right: Value) -> Phrase | None:
    if found == combine((-1, right)):
        return phrase("diagnosis.sign_flipped")
    if isinstance(found, BigM) or isinstance(right, BigM) or found.denominator == 1:
        return None
    if (
        10**12 % found.denominator == 0
        and right.denominator > 2
        and abs(found - right) < Fraction(1, 15)
    ):
        return phrase("diagnosis.rounding")
    return None


def _add(row: Row, unit: Row, j: int) -> Row:
    return row.eliminate(Row(tuple(-n for n in unit.nums), unit.den), j)


def _unpriced(view: View, tableau: Tableau) -> Tableau:
    """With the costs themselves in the objective rows."""
    raw = priced(view.equations, (), (), tableau.stage, tableau.width)
    return replace(tableau, z=raw.z, w=raw.w)
