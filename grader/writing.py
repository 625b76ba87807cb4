"""Writes answers in the sheet format: the inverse of the readers."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..solver.big_m import Value
from ..solver.problem import Problem
from ..solver.readers.writers import write_text
from ..solver.view import Grid
from .fields import Field
from .kind import Filled, Filling
from .vocabulary import spell


def write_answer(fields: Sequence[Field], filled: Filled, language: str = "en") -> str:
    by_key = {field.key: field for field in fields}
    lines: list[str] = []
    after_block = False
    for key, value in filled:
        field, body = by_key[key], write_value(by_key[key], value, language)
        if lines and (field.is_block or (after_block and field.repeat == 1)):
            lines.append("")
        lines.append(spell(key, language) + (":\n" if field.is_block else ": ") + body)
        after_block = field.is_block or field.repeat > 1
    return "\n".join(lines) + "\n"


def write_value(field: Field, value: Filling, language: str) -> str:
    if isinstance(value, Grid):
        return write_grid(value)
    if isinstance(value, Problem):
        return write_text(value).rstrip("\n")
    if isinstance(value, str) and field.widget == "choice":
        return spell(value, language)
    if isinstance(value, str | list):
        text = value if isinstance(value, str) else "\n".join(value)
        return re.sub(r"\{([a-z][a-z-]+)\}", lambda m: spell(m[1], language), text)
    if not isinstance(value, tuple):
        return str(value)
    rows = [[str(cell) for cell in row] for row in value if isinstance(row, tuple)]
    return _aligned(rows, labelled=False) if rows else "; ".join(map(str, value))


def write_grid(grid: Grid) -> str:
    """A None cell is left empty."""
    if grid.notation.is_dictionary:
        return "\n".join(_equation(row.label, row.cells, grid) for row in grid.rows)
    table = [["", *grid.columns]]
    for row in grid.rows:
        table.append([grid.printed_label(row), *("" if c is None else str(c) for c in row.cells)])
    bar = grid.columns.index(grid.side) + (1 if grid.notation.b_side == "right" else 2)
    return _aligned([[*row[:bar], "|", *row[bar:]] for row in table], labelled=True)


def _equation(label: str, cells: Sequence[Value | None], grid: Grid) -> str:
    text = ""
    for column, value in zip(grid.columns, cells, strict=True):
        if column == grid.side:
            text = str(value) + text
        elif value and "M" in str(value):
            text += f" + ({value}) {column}"
        elif value:
            sign, size = ("-", str(value)[1:]) if str(value)[0] == "-" else ("+", str(value))
            text += f" {sign} {column}" if size == "1" else f" {sign} {size} {column}"
    return f"{label} = {text}"


def _aligned(rows: list[list[str]], labelled: bool) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [cell.rjust(width) for cell, width in zip(row, widths, strict=True)]
        if labelled:
            cells[0] = row[0].ljust(widths[0])
        lines.append("  ".join(cells).replace("  |  ", " | ").rstrip())
    return "\n".join(lines)
