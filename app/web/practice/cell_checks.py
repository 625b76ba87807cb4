"""Checks the tableau that a student has typed, and says how each wrong cell is worked out."""

from __future__ import annotations

from ....grader.steps.cells import Before, check_cells
from ....grader.steps.placing import Placed, whole_grid
from ....grader.typed.numbers import Typed, read_number
from ....solver.big_m import BigM, combine
from ....solver.phrases import Name, Phrase, phrase
from ....solver.view import COSTS_COLUMN, COSTS_ROW, SUMS_ROW, Cell
from ....templates.blocks import Content, text
from ....templates.catalogue import Speaker
from ....templates.maths import maths
from ..forms.entries import Entry, Place
from ..forms.remarks import Remark, cells_reason, remark
from ..forms.sheet_text import is_number
from ..refusal import refuse
from .run import Run

_MOST_TOLD = 4


def cell_remarks(run: Run, entry: Entry, say: Speaker) -> list[Remark]:
    """Empty when the tableau is right. In a dictionary an empty coefficient is zero."""
    grid = run.grids[-1]
    if [len(row.cells) for row in entry.rows] != [len(row.cells) for row in grid.rows]:
        raise refuse(400, "malformed")
    blank = "0" if grid.notation.is_dictionary else ""
    typed: dict[Cell, Typed] = {}
    places: dict[Cell, Place] = {}
    unread: list[Place] = []
    for i, row in enumerate(grid.rows):
        for j, column in enumerate(grid.columns):
            if row.cells[j] is None:
                continue
            if is_number(cell := (entry.rows[i].cells[j] or "").strip() or blank):
                typed[row.label, column], places[row.label, column] = (
                    read_number(cell, True),
                    (i, j),
                )
            else:
                unread.append((i, j))
    wrong = [cell for cell, value in typed.items() if not value.matches(grid.cells[cell])]
    # The other rows are worked out from the new pivot row, so its mistakes come first.
    wrong.sort(key=lambda cell: cell[0] != _pivot(run)[1])
    diagnoses = _diagnoses(run, typed) if wrong and not unread else {}
    remarks = [
        remark(_told(run, cell, diagnoses.get(cell), say), say, 0, [places[cell]])
        for cell in wrong[:_MOST_TOLD]
    ]
    if rest := [places[cell] for cell in wrong[_MOST_TOLD:]]:
        remarks.append(remark(say("web_coach.more_wrong", count=len(rest)), say, 0, rest))
    if unread:
        remarks.append(remark(say(cells_reason(entry, unread)), say, 0, unread))
    return remarks


def _diagnoses(run: Run, typed: dict[Cell, Typed]) -> dict[Cell, Phrase]:
    expected, earlier = run.due.tableau, run.steps[-2:][0].tableau
    placed = Placed(expected.basis, expected.stage, typed, expected, None, 0)
    checked = check_cells(
        run.view, placed, expected, Before(earlier, earlier, earlier, {}), expected
    )
    return {slip.cell: slip.diagnosis for slip in checked.slips if slip.diagnosis and slip.charged}


def _told(run: Run, cell: Cell, diagnosis: Phrase | None, say: Speaker) -> Content:
    grid = run.grids[-1]
    row = next(row for row in grid.rows if row.label == cell[0])
    label = row.label if row.role == "basic" else grid.printed_label(row) or row.label
    place = say("web_coach.at_cell", row=Name(label), column=Name(cell[1]))
    return text(place, *map(say, filter(None, (diagnosis, working(run, cell)))), between=" ")


def _pivot(run: Run) -> Cell:
    """The variables that have just left and entered; empty where the last move was no pivot."""
    move = run.move_at(run.steps[-2]) if len(run.steps) > 1 else ()
    return (move[0], move[1]) if len(move) == 2 else ("", "")


def working(run: Run, cell: Cell) -> Phrase:
    (row, column), (leaving, entering) = cell, _pivot(run)
    if COSTS_ROW in cell or COSTS_COLUMN in cell:
        return phrase("web_coach.cell_cost")
    if row == SUMS_ROW:
        return phrase("web_coach.cell_sum")
    if not entering:
        is_body = row in run.view.names
        stage = "copied" if len(run.steps) > 1 else "setup"
        return phrase(f"web_coach.cell_{stage if is_body else 'objective'}")
    old, new = (whole_grid(run.view, step.tableau).cells for step in run.steps[-2:])
    if row == entering:
        divisor = combine((run.view.body_sign, old[leaving, entering]))
        formula = maths("{a} : {p}", a=old[leaving, column], p=divisor)
        return phrase("web_coach.cell_divide", formula=formula)
    # Whether the multiple is added or subtracted depends on the notation's signs.
    unit = new.get((entering, column))
    if unit is not None and not isinstance(unit, BigM) and (row, entering) in old:
        values = {"a": old[cell], "f": old[row, entering], "r": unit}
        for sign, mark in ((-1, "-"), (1, "+"))[:: run.view.body_sign]:
            if combine((1, values["a"]), (sign * unit, values["f"])) == new[cell]:
                formula = maths(f"{{a}} {mark} {{f}} * {{r}}", **values)
                return phrase("web_coach.cell_combine", formula=formula)
    return phrase("web_coach.cell_objective")
