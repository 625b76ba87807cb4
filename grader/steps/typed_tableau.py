"""Reads typed tableaus and dictionaries into labelled cells, before anything is judged."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...solver.big_m import combine
from ...solver.numbers import ZERO
from ...solver.phrases import Name, phrase
from ...solver.view import COSTS_COLUMN, COSTS_ROW, SUMS_ROW, View
from ..findings import Unreadable
from ..sheet import Entry, Line
from ..table_text import split_row
from ..typed_numbers import Typed, excerpt, label_form, read_number
from ..vocabulary import recognise
from .typed_dictionary import dictionary_row

# Labels of rows that name no variable: the first phase's objective, and any other objective.
FIRST_PHASE, OBJECTIVE = "<w>", "<z>"
_UNIT_COLUMN, _RATIO_COLUMN = "<unit>", "<ratio>"

_NUMERIC = re.compile(r"[\[({*]*[-+]?(?:[\d.,].*|[Mm](?:[-+/].*)?[\])}*]*|\(.*)")
_INDEXED = re.compile(r"(?<![A-Za-z\\])([A-Za-z])_?\{?([0-9]{1,3})\b")


@dataclass(frozen=True)
class TypedRow:
    """`label` is a variable, one of the special labels, or None where none was typed."""

    label: str | None
    cells: Mapping[str, Typed]


@dataclass(frozen=True)
class TypedTableau:
    rows: tuple[TypedRow, ...]
    line: int


def split_tableaus(entries: Sequence[Entry]) -> list[Sequence[Line]]:
    """Each tableau's lines. A second header under one keyword starts another tableau."""
    blocks: list[list[Line]] = []
    for entry in entries:
        blocks.append([])
        for line in entry.lines:
            block = blocks[-1]
            if len(block) > 2 and _is_header(split_row(line.text)) and "=" not in line.text:
                costs = label_form(block[-1].text).startswith("cj") and "-z" not in block[-1].text
                blocks.append([block.pop()] if costs and len(block) > 4 else [])
            blocks[-1].append(line)
    # A header with nothing under it is a blank grid that was never used.
    return [b for b in blocks if any(_has_content(line.text) for line in b)]


def variable_names(lines: Sequence[Line], view: View) -> dict[str, str]:
    """Typed names -> variables. Added variables may have the student's own letters: s1, a1."""
    names = {label_form(name): name for name in view.names}
    typed = {(m[1].lower(), int(m[2])) for line in lines for m in _INDEXED.finditer(line.text)}
    used = {f"{letter}{index}" for letter, index in typed}
    foreign = [pair for pair in sorted(typed) if f"{pair[0]}{pair[1]}" not in names]
    added = [c for c in view.equations.columns if c.role != "decision"]
    unnamed = [column for column in added if label_form(column.name) not in used]
    if len(foreign) == len(unnamed):
        foreign.sort(key=lambda pair: (pair[0] in "aurt", pair[1]))
        names |= {f"{a}{k}": column.name for (a, k), column in zip(foreign, unnamed, strict=True)}
    return names


def read_tableau(lines: Sequence[Line], view: View, names: Mapping[str, str]) -> TypedTableau:
    """Equations are read as a dictionary and anything else as a table, whatever the notation."""
    if all("=" in line.text or not split_row(line.text) for line in lines):
        rows = [_equation(line, view, names) for line in lines if "=" in line.text]
    else:
        rows = _table(lines, view, names)
    labels = [row.label for row in rows if row.label in view.names]
    if twice := next((label for label in labels if labels.count(label) > 1), None):
        raise Unreadable(phrase("sheet.label_twice", name=Name(twice)), lines[0].number)
    return TypedTableau(tuple(rows), lines[0].number)


def _equation(line: Line, view: View, names: Mapping[str, str]) -> TypedRow:
    left, _, right = line.text.partition("=")
    label = _row_label(re.sub(r"(?i)^(max|min)\w*\s+", "", left.strip()), view, names)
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


def _table(lines: Sequence[Line], view: View, names: Mapping[str, str]) -> list[TypedRow]:
    rows = [(line, words) for line in lines if (words := split_row(line.text))]
    header = next((row for row in rows[:2] if _is_header(row[1])), None)
    if header is not None:
        rows.remove(header)
        layouts = [_columns(*header, view, names)]
    elif view.notation.columns == "all":
        layouts = _usual_columns(view)
    else:
        raise Unreadable(phrase("sheet.no_header"), lines[0].number)
    faults = []
    for columns in layouts:
        try:
            return [_row(line, words, columns, view, names) for line, words in rows]
        except Unreadable as fault:
            faults.append(fault)
    raise max(faults, key=lambda fault: fault.line or 0)


def _row(
    line: Line, words: list[str], columns: list[str], view: View, names: Mapping[str, str]
) -> TypedRow:
    if columns[0] == COSTS_COLUMN and len(words) > 1 and label_form(words[1]) in names:
        words = [words[1], words[0], *words[2:]]  # c_B may stand before the basic variable.
    wanted = [column for column in columns if column != _RATIO_COLUMN]
    label = None
    if not _NUMERIC.fullmatch(words[0]) or (len(words) == len(wanted) + 1 and words[0].isdigit()):
        label, words = _row_label(words[0], view, names), words[1:]
        if label is None:
            raise _not_variable(line.text.strip("| ").split()[0], line, view)
    if label not in view.names and (label or len(words) < len(wanted)):
        # The rows of costs have no c_B, and only the row of z_j needs a corner.
        no_corner = label == COSTS_ROW or (view.notation.cost_rows and label != SUMS_ROW)
        for empty in (COSTS_COLUMN, *([view.side, _UNIT_COLUMN] if no_corner else [])):
            if len(words) < len(wanted):
                wanted = [column for column in wanted if column != empty]
        if label == SUMS_ROW and len(words) < len(wanted):
            wanted = [column for column in wanted if column != _UNIT_COLUMN]
    if _RATIO_COLUMN in columns and len(words) == len(wanted) + 1:
        words = words[:-1]
    if len(words) != len(wanted):
        reason = phrase("sheet.cell_count", found=len(words), wanted=len(wanted))
        raise Unreadable(reason, line.number)
    big_m = view.equations.start.startswith("big-m")
    try:
        cells = {c: read_number(word, big_m) for c, word in zip(wanted, words, strict=True)}
    except Unreadable as fault:
        raise Unreadable(fault.reason, line.number) from None
    cells.pop(_UNIT_COLUMN, None)
    return TypedRow(label, cells)


def _row_label(word: str, view: View, names: Mapping[str, str]) -> str | None:
    form = label_form(word).strip("<->←→*") if not word.startswith("-") else label_form(word)[1:]
    if word in view.names:
        return word
    if name := names.get(form) or (names.get(f"x{form}") if form.isdigit() else None):
        return name
    if form in (COSTS_ROW, SUMS_ROW) and view.notation.cost_rows:
        return form
    if form == view.w.lower() or (form != view.z.lower() and recognise(form, ["first-phase-row"])):
        return FIRST_PHASE
    return None if _INDEXED.fullmatch(form) or (form.isdigit() and form != "0") else OBJECTIVE


def _columns(line: Line, words: list[str], view: View, names: Mapping[str, str]) -> list[str]:
    columns: list[str] = []
    for k, word in enumerate(words):
        form = label_form(word)
        first = all(column == COSTS_COLUMN for column in columns)
        rest_has_side = any(_is_side(other, view, names) for other in words[k + 1 :])
        if word in view.names:
            columns.append(word)
        elif form in names or (form.isdigit() and f"x{form}" in names):
            columns.append(names.get(form) or names[f"x{form}"])
        elif form == COSTS_COLUMN.lower():
            columns.append(COSTS_COLUMN)
        elif form.lstrip("-") in (view.z.lower(), view.w.lower(), "z", "w", "f", "f(x)"):
            columns.append(_UNIT_COLUMN)
        elif _is_side(word, view, names) and not (first and (rest_has_side or word in ("B", "xB"))):
            columns.append(view.side)
        elif view.side in columns and k == len(words) - 1 and not _INDEXED.fullmatch(form):
            columns.append(_RATIO_COLUMN)
        elif not first or _INDEXED.fullmatch(form):  # Else it is the title of the labels.
            raise _not_variable(word, line, view)
    if view.side not in columns:
        columns.insert(len(columns) if view.notation.b_side == "right" else 0, view.side)
    for column in columns:
        if column != _UNIT_COLUMN and columns.count(column) > 1:
            raise Unreadable(phrase("sheet.label_twice", name=Name(column)), line.number)
    return columns


def _usual_columns(view: View) -> list[list[str]]:
    """What a tableau without a header may hold: with the artificial columns, or without."""
    notation = view.notation
    lead = [_UNIT_COLUMN] * notation.z_column + [COSTS_COLUMN] * notation.cost_rows
    layouts = []
    for names in (view.names, view.names[: view.equations.real]):
        right = notation.b_side == "right"
        layouts.append([*lead, *names, view.side] if right else [*lead, view.side, *names])
    return layouts


def _is_side(word: str, view: View, names: Mapping[str, str]) -> bool:
    form = label_form(word)
    return form not in names and (form == view.side or recognise(form, ["side"]) is not None)


def _is_header(words: list[str]) -> bool:
    """No numbers, or the indices 1, 2, ... followed by a word."""
    numeric = [word for word in words if _NUMERIC.fullmatch(word)]
    counting = numeric == [str(k + 1) for k in range(len(numeric))] and words[-1:] != numeric[-1:]
    return counting and (len(words) > 1 or words == ["b"])


def _has_content(text: str) -> bool:
    words = split_row(text)
    return (
        bool(text.partition("=")[2].strip())
        or (len(words) > 1 and not _is_header(words))
        or (len(words) > 1 and not any(_INDEXED.fullmatch(word) or word == "b" for word in words))
    )


def _not_variable(word: str, line: Line, view: View) -> Unreadable:
    known = [Name(name) for name in view.names]
    return Unreadable(phrase("sheet.not_variable", text=excerpt(word), names=known), line.number)
