"""Writes answers in the sheet format: the inverse of the readers."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..solver.big_m import Value
from ..solver.problem import Problem
from ..solver.view import Grid
from .fields import Field
from .kind import Filled, Filling
from .vocabulary import spell

_WORD = re.compile(r"\{([a-z][a-z-]+)\}")
# A problem's words as the papers print them. `solver.readers.keywords` must know each.
_SUBJECT_TO = {"cs": "za podmínek", "pl": "przy warunkach"}
_VARIABLES = {"cs": "proměnné", "pl": "zmienne"}
_BOUNDS = {"cs": "meze", "pl": "granice"}
_ONE_FREE = {"cs": "volná", "pl": "dowolnego znaku"}
_MANY_FREE = {"cs": "volné", "pl": "dowolnego znaku"}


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
        return _problem(value, language)
    if isinstance(value, str) and field.widget == "choice":
        return spell(value, language)
    if isinstance(value, str | list):
        text = value if isinstance(value, str) else "\n".join(value)
        return _WORD.sub(lambda match: spell(match[1], language), text)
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
        table.append([grid.printed_label(row), *["" if c is None else str(c) for c in row.cells]])
    bar = grid.columns.index(grid.side) + (1 if grid.notation.b_side == "right" else 2)
    return _aligned([[*row[:bar], "|", *row[bar:]] for row in table], labelled=True)


def _problem(problem: Problem, language: str) -> str:
    from ..solver.readers.writers import write_text  # It brings the readers, which load slowly.

    lines = write_text(problem).splitlines()
    for k, line in enumerate(lines):
        if line == "subject to":
            lines[k] = _SUBJECT_TO.get(language, line)
        elif line == "bounds":
            lines[k] = _BOUNDS.get(language, line)
        elif line.startswith("variables: "):
            lines[k] = _VARIABLES.get(language, "variables") + line.removeprefix("variables")
        elif line.startswith(" ") and line.endswith(" free"):
            words = _MANY_FREE if "," in line else _ONE_FREE
            lines[k] = line.removesuffix("free") + words.get(language, "free")
    return "\n".join(lines)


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
    layout = "  ".join([f"%{'-' * (labelled and not k)}{width}s" for k, width in enumerate(widths)])
    return "\n".join([(layout % tuple(row)).replace("  |  ", " | ").rstrip() for row in rows])
