"""A displayed tableau or dictionary as a block."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import repeat

from ...solver.big_m import Value
from ...solver.numbers import ZERO
from ...solver.phrases import Linear, name_of
from ...solver.view import COSTS_COLUMN, Grid, GridRow
from ...solver.view import Cell as Place
from ..blocks import Cell, Content, Dictionary, Table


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
    labels = [row.label for row in grid.rows]
    if grid.notation.is_dictionary:
        return Dictionary(
            [(row.label, _right_side(grid, row)) for row in grid.rows],
            _row_rules(grid.rows),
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

    notation, columns = grid.notation, grid.columns
    lead = int(notation.basis_labels != "none" or notation.cost_rows)
    header: list[Content | Cell | None] = [*[None] * lead, *map(name_of, columns)]
    table = [header]
    marked = contents or wrong or shaded != (None, None)
    for row in grid.rows:
        cells = map(cell, repeat(row.label), columns, row.cells) if marked else row.cells
        table.append([_label(grid, row), *cells] if lead else [*cells])
    top = int(grid.rows[0].role == "costs")
    if top:  # The costs stand above the names that they belong to.
        table[:2] = table[1], table[0]
    bar = lead + columns.index(grid.side) + (notation.b_side == "left")
    extras = {COSTS_COLUMN, *[row.label for row in grid.rows if row.role in ("z", "w")]}
    extra = sum(map(extras.__contains__, columns))
    return Table(
        table,
        header_rows=1 + top,
        header_columns=lead,
        row_rules=sorted({1 + top, *[k + 1 for k in _row_rules(grid.rows)]}),
        column_rules=sorted({lead, lead + extra, bar} - {0}),
        pivot=(labels.index(pivot[0]) + 1, columns.index(pivot[1]) + lead) if pivot else None,
        side=[None, *map(side.get, labels)] if side else (),
        caption=caption,
    )


def _label(grid: Grid, row: GridRow) -> Content | None:
    """Where rows go by index, the objective row goes without a name unless there are two."""
    unnamed = grid.notation.basis_labels == "indices" and row.role in ("z", "w")
    if unnamed and sum([other.role != "basic" for other in grid.rows]) == 1:
        return None
    printed = grid.printed_label(row)
    return name_of(printed) if printed else None


def _row_rules(rows: tuple[GridRow, ...]) -> list[int]:
    """Where the basic rows begin and end, short of the table's own edges."""
    return [
        k for k in range(1, len(rows)) if (rows[k].role == "basic") != (rows[k - 1].role == "basic")
    ]


def _right_side(grid: Grid, row: GridRow) -> Linear:
    values = {c: value or ZERO for c, value in zip(grid.columns, row.cells, strict=True)}
    constant = values.pop(grid.side)
    return Linear(tuple(zip(values.values(), values, strict=True)), constant, True)
