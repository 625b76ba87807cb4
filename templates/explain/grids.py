"""A displayed tableau or dictionary as a block."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import repeat
from operator import attrgetter
from typing import NamedTuple

from ...solver.big_m import Value
from ...solver.notation import Notation
from ...solver.numbers import ZERO
from ...solver.phrases import Linear, Name, name_of
from ...solver.view import COSTS_COLUMN, Grid, GridRow, Role
from ...solver.view import Cell as Place
from ..blocks import Cell, Content, Dictionary, Table

_LABEL, _ROLE = attrgetter("label"), attrgetter("role")


def grid_block(
    grid: Grid,
    caption: Content | None = None,
    wrong: Mapping[Place, Value | None] | None = None,
    pivot: Place | None = None,
    side: Mapping[str, Content] | None = None,
    shaded: tuple[str | None, str | None] = (None, None),
    contents: Mapping[Place, Content | Cell] | None = None,
) -> Table | Dictionary:
    """Places are (row label, column label). `wrong` gives the right values, `side` remarks by row.

    A tableau also takes a row and a column to shade, and `contents` to show in place of numbers.
    """
    wrong, side = wrong or {}, side or {}
    labels = list(map(_LABEL, grid.rows))
    if grid.notation.is_dictionary:
        return Dictionary(
            [(row.label, _right_side(grid, row)) for row in grid.rows],
            _row_rules([row.role for row in grid.rows]),
            (labels.index(pivot[0]), pivot[1]) if pivot else None,
            [side.get(label) for label in labels] if side else (),
            caption,
            [column for column in grid.columns if column != grid.side],
            [
                (labels.index(row), None if column == grid.side else column, right)
                for (row, column), right in wrong.items()
                if row in labels and right is not None
            ],
        )

    def cell(row: str, column: str, value: Value | None) -> Content | Cell | None:
        if contents and (row, column) in contents:
            return contents[row, column]
        if (row, column) in wrong:
            return Cell(value, "wrong", wrong[row, column])
        return Cell(value, "shaded") if row == shaded[0] or column == shaded[1] else value

    roles = tuple(map(_ROLE, grid.rows))
    objectives = tuple([row.label for row in grid.rows if row.role in ("z", "w")])
    frame = _frame(grid.notation, grid.columns, grid.side, roles, objectives)
    table: list[list[Content | Cell | None]] = [list(frame.header)]
    marked = contents or wrong or shaded != (None, None)
    for row in grid.rows:
        cells = map(cell, repeat(row.label), grid.columns, row.cells) if marked else row.cells
        if not frame.lead:
            table.append([*cells])
        elif row.role in frame.unnamed or not (printed := grid.printed_label(row)):
            table.append([None, *cells])
        else:
            table.append([name_of(printed), *cells])
    if frame.top:  # The costs stand above the names that they belong to.
        table[:2] = table[1], table[0]
    return Table(
        table,
        1 + frame.top,
        frame.lead,
        list(frame.row_rules),
        list(frame.column_rules),
        (labels.index(pivot[0]) + 1, grid.columns.index(pivot[1]) + frame.lead) if pivot else None,
        [None, *map(side.get, labels)] if side else (),
        caption,
    )


class _Frame(NamedTuple):
    """What tableaus of one shape share. `lead` counts columns of labels, `top` rows of costs."""

    header: tuple[Name | None, ...]
    lead: int
    top: int
    row_rules: list[int]
    column_rules: list[int]
    unnamed: tuple[Role, ...]


@lru_cache(maxsize=256)
def _frame(
    notation: Notation,
    columns: tuple[str, ...],
    side: str,
    roles: tuple[Role, ...],
    objectives: tuple[str, ...],
) -> _Frame:
    lead = int(notation.basis_labels != "none" or notation.cost_rows)
    top = int(roles[0] == "costs")
    bar = lead + columns.index(side) + (notation.b_side == "left")
    extra = sum(column == COSTS_COLUMN or column in objectives for column in columns)
    # Where rows go by index, the objective row goes without a name unless there are two.
    lone = notation.basis_labels == "indices" and len(roles) - roles.count("basic") == 1
    return _Frame(
        (*[None] * lead, *map(name_of, columns)),
        lead,
        top,
        sorted({1 + top, *(k + 1 for k in _row_rules(roles))}),
        sorted({lead, lead + extra, bar} - {0}),
        ("z", "w") if lone else (),
    )


def _row_rules(roles: Sequence[Role]) -> list[int]:
    """Where the basic rows begin and end, short of the table's own edges."""
    return [k for k in range(1, len(roles)) if (roles[k] == "basic") != (roles[k - 1] == "basic")]


def _right_side(grid: Grid, row: GridRow) -> Linear:
    values = {c: value or ZERO for c, value in zip(grid.columns, row.cells, strict=True)}
    constant = values.pop(grid.side)
    return Linear(tuple(zip(values.values(), values, strict=True)), constant, True)
