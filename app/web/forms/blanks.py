"""Entries made from fields: blank ones for the page, and ones filled with a given answer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from ....grader.fields import Field
from ....grader.kind import Filled, Filling
from ....grader.writing import write_value
from ....solver.view import COSTS_COLUMN, Grid, GridRow
from .entries import Entry, Row


def blank_entry(field: Field) -> Entry:
    if field.blank is not None:
        return grid_entry(field.key, field.blank, given=True)
    labels = {"vector": ("",), "grid": field.rows}.get(field.widget, ()) if field.labels else ()
    rows = [Row(label=label, cells=[""] * len(field.labels)) for label in labels]
    return Entry(
        key=field.key, widget=field.widget, columns=[*field.labels] * bool(rows), rows=rows
    )


def grid_entry(key: str, grid: Grid, given: bool = False) -> Entry:
    """With `given`, the numbers in the grid are the task's and cannot be changed."""
    rows = [
        Row(
            label=row.label if row.role == "basic" else grid.printed_label(row) or row.label,
            role=row.role,
            cells=[
                str(value) if value is not None else None if _is_void(grid, row, column) else ""
                for column, value in zip(grid.columns, row.cells, strict=True)
            ],
            given=[k for k, value in enumerate(row.cells) if given and value is not None],
        )
        for row in grid.rows
    ]
    labels = "equations" if grid.notation.is_dictionary else grid.notation.basis_labels
    columns = list(grid.columns)
    return Entry(
        key=key, widget="tableau", columns=columns, rows=rows, side=grid.side, labels=labels
    )


def emptied(grid: Grid) -> Grid:
    return grid.with_cells(dict.fromkeys(grid.cells))


def filled_entries(fields: Sequence[Field], filled: Filled, language: str) -> list[Entry]:
    """The form as it stands when that answer has been typed into it."""
    by_key = {field.key: field for field in fields}
    met: Counter[str] = Counter()
    entries = []
    for key, value in filled:
        entry = _filled(by_key[key], value, language)
        entries.append(entry.model_copy(update={"round": met[key]}))
        met[key] += 1
    return entries


def _filled(field: Field, value: Filling, language: str) -> Entry:
    if isinstance(value, Grid):
        return grid_entry(field.key, value)
    blank = blank_entry(field)
    if isinstance(value, tuple) and blank.rows:
        matrix: list[tuple[object, ...]] = [row for row in value if isinstance(row, tuple)] or [
            value
        ]
        pairs = zip(blank.rows, matrix, strict=False)
        rows = [Row(label=row.label, cells=[str(cell) for cell in cells]) for row, cells in pairs]
        return blank.model_copy(update={"rows": rows})
    text = value if field.widget == "choice" else write_value(field, value, language)
    return Entry(key=field.key, widget=field.widget, text=str(text))


def _has_costs(grid: Grid) -> bool:
    return COSTS_COLUMN in grid.columns


def _is_void(grid: Grid, row: GridRow, column: str) -> bool:
    """The places that a tableau with rows of costs leaves empty."""
    if row.role == "basic" or not _has_costs(grid):
        return False
    objectives = [other.label for other in grid.rows if other.role in ("z", "w")]
    if row.role in ("costs", "sums") and column in objectives:
        return True
    pricing = row.role == ("w" if grid.stage == "one" else "z")
    return column == COSTS_COLUMN or (column == grid.side and (row.role == "costs" or pricing))
