"""Reads typed tableaus and dictionaries into labelled cells, before anything is judged."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, repeat

from ...solver.big_m import combine
from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Name, phrase
from ...solver.records import record
from ...solver.view import COSTS_COLUMN, COSTS_ROW, SUMS_ROW, View
from ..findings import Unreadable
from ..sheet import Line
from ..typed.numbers import Typed, excerpt, label_form, read_number, with_places
from ..typed.table_rows import split_row
from .labels import (
    NUMERIC,
    RATIO_COLUMN,
    UNIT_COLUMN,
    header_columns,
    is_header,
    not_variable,
    row_label,
    usual_columns,
)
from .typed_dictionary import dictionary_row

_DIFFERENCE = re.compile(r"[cz]j?-[cz]j?|(?:δ|∆|d|delta)j?")
_SENSE = re.compile(r"(?i)^(?:max|min)\w*\s+(?=-?[^\W\d])")

Words = list[str]


@record
class TypedRow:
    """`label` is a variable, one of the special labels, or None where none was typed."""

    label: str | None
    cells: Mapping[str, Typed]


@record
class TypedTableau:
    rows: tuple[TypedRow, ...]
    line: int


def read_tableau(lines: Sequence[Line], view: View, names: Mapping[str, str]) -> TypedTableau:
    """Equations are read as a dictionary and anything else as a table, whatever the notation."""
    if all("=" in line.text or not split_row(line.text) for line in lines):
        rows = [_equation(line, view, names) for line in lines if "=" in line.text]
    else:
        rows = _table(lines, view, names)
        if view.notation.is_dictionary and _has_unit_columns(rows, view):
            rows = [_moved_across(row, view) for row in rows]
    if places := min([v.decimals for r in rows for v in r.cells.values() if v.decimals], default=0):
        rows = [
            TypedRow(row.label, {k: with_places(v, places) for k, v in row.cells.items()})
            for row in rows
        ]
    labels = [row.label for row in rows if row.label in view.names]
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise Unreadable(phrase("sheet.label_twice", name=Name(twice)), lines[0].number)
    return TypedTableau(tuple(rows), lines[0].number)


def _equation(line: Line, view: View, names: Mapping[str, str]) -> TypedRow:
    left, _, right = line.text.partition("=")
    label = row_label(_SENSE.sub("", left.strip()), view, names)
    terms = dictionary_row(right, names) if label else None
    if terms is None:
        raise Unreadable(phrase("sheet.not_equation", text=excerpt(line.text)), line.number)
    cells = dict.fromkeys((*view.names, view.side), Typed(ZERO))
    cells |= {name or view.side: value for name, value in terms.items()}
    if label in view.names and label not in terms:
        del cells[label]
    if not view.notation.is_dictionary:
        # The same numbers as the notation's tableau would show them.
        signs = dict.fromkeys(
            cells, -1 if label in view.names or view.notation.row_sign == "z-c" else 1
        )
        signs[view.side] = 1 if label in view.names or view.notation.corner == "z" else -1
        cells = {k: Typed(combine((signs[k], v.value)), v.decimals) for k, v in cells.items()}
    return TypedRow(label, cells)


def _has_unit_columns(rows: Sequence[TypedRow], view: View) -> bool:
    """That tells a true tableau from a dictionary's coefficients in a grid."""
    own = [row.cells.get(row.label) for row in rows if row.label and row.label in view.names]
    return bool(own) and all(cell is not None and cell.value == ONE for cell in own)


def _moved_across(row: TypedRow, view: View) -> TypedRow:
    """A tableau's row as a dictionary shows it."""
    cells = {k: Typed(combine((-1, v.value)), v.decimals) for k, v in row.cells.items()}
    return TypedRow(row.label, cells | {k: v for k, v in row.cells.items() if k == view.side})


def _table(lines: Sequence[Line], view: View, names: Mapping[str, str]) -> list[TypedRow]:
    rows = [(line, words) for line in lines if (words := split_row(_SENSE.sub("", line.text)))]
    header = next((row for row in rows[:2] if is_header(row[1])), None)
    if header is not None:
        rows.remove(header)
        layouts = [header_columns(*header, view, names)]
    elif view.notation.columns == "all":
        layouts = usual_columns(view)
    else:
        raise Unreadable(phrase("sheet.no_header"), lines[0].number)
    if COSTS_COLUMN in layouts[0] and not view.notation.cost_rows:
        view = replace(view, notation=replace(view.notation, cost_rows=True))
    if view.notation.cost_rows:
        rows = _with_cost_labels(rows, sum(column in view.names for column in layouts[0]))
        layouts += [[COSTS_COLUMN, *layouts[0]]] * (COSTS_COLUMN not in layouts[0])
    faults = []
    for columns in layouts:
        try:
            return [_row(line, words, columns, view, names) for line, words in rows]
        except Unreadable as fault:
            faults.append(fault)
    raise max(faults, key=lambda fault: fault.line or 0)


def _with_cost_labels(rows: list[tuple[Line, Words]], width: int) -> list[tuple[Line, Words]]:
    """The costs are also known by standing first, and z_j by standing above the differences."""
    labelled = [list(words) for _, words in rows]
    if labelled and label_form(labelled[0][0]) == "c":
        labelled[0][0] = COSTS_ROW
    elif labelled and len(labelled[0]) == width and all(map(NUMERIC.fullmatch, labelled[0])):
        labelled[0].insert(0, COSTS_ROW)
    for upper, lower in pairwise(labelled):
        is_sum = label_form(upper[0]) in ("z", "w", "wj", "f", "fj")
        if is_sum and _DIFFERENCE.fullmatch(label_form(lower[0])):
            upper[0] = SUMS_ROW
    return [(line, words) for (line, _), words in zip(rows, labelled, strict=True)]


def _row(
    line: Line, words: Words, columns: list[str], view: View, names: Mapping[str, str]
) -> TypedRow:
    if columns[0] == COSTS_COLUMN and len(words) > 1 and label_form(words[1]) in names:
        words = [words[1], words[0], *words[2:]]  # c_B may stand before the basic variable.
    wanted = [c for c in columns if c != RATIO_COLUMN] if RATIO_COLUMN in columns else columns
    label, index = None, words[0].strip("()+-") if words[0][0] != "-" else ""
    if not NUMERIC.fullmatch(words[0]) or (len(words) == len(wanted) + 1 and index.isdigit()):
        label = row_label(words[0], view, names)
        if label is None:
            raise not_variable(line.text.strip("| ").split()[0], line, view)
        words = words[2:] if words[1:2] == ["="] else words[1:]
    if label not in view.names and (label or len(words) < len(wanted)):
        wanted = _filled_columns(label, len(words), wanted, view)
    if len(words) > len(wanted) and _is_margin(line, words[len(wanted) :], label, columns, view):
        words = words[: len(wanted)]
    if len(words) != len(wanted):
        reason = phrase("sheet.cell_count", found=len(words), wanted=len(wanted))
        raise Unreadable(reason, line.number)
    big_m = view.equations.start.startswith("big-m")
    try:
        cells = dict(zip(wanted, map(read_number, words, repeat(big_m)), strict=True))
    except Unreadable as fault:
        raise Unreadable(fault.reason, line.number) from None
    cells.pop(UNIT_COLUMN, None)
    return TypedRow(label, cells)


def _filled_columns(label: str | None, count: int, columns: list[str], view: View) -> list[str]:
    """The rows of costs have no c_B, and only the row of z_j needs a corner."""
    no_corner = label == COSTS_ROW or (view.notation.cost_rows and label != SUMS_ROW)
    empty = [COSTS_COLUMN, view.side, UNIT_COLUMN] if no_corner else [COSTS_COLUMN]
    for gone in empty + [UNIT_COLUMN] * (label == SUMS_ROW):
        if count < len(columns):
            columns = [column for column in columns if column != gone]
    return columns


def _is_margin(line: Line, extra: Words, label: str | None, columns: list[str], view: View) -> bool:
    """Whether the words after a row's last cell are a ratio or a remark, and no cell too many."""
    if RATIO_COLUMN in columns and (label or len(extra) == 1):
        return True
    if columns[-1] == view.side and line.text.count("|") in (1, 2):
        return len(split_row(line.text.rpartition("|")[2])) == len(extra) + 1 and bool(label)
    return not NUMERIC.fullmatch(extra[0].lstrip("("))
