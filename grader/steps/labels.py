"""Reads the labels of a typed tableau: its variables' names, its header and its rows' labels."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...solver.equations import Equations
from ...solver.phrases import Name, phrase
from ...solver.view import COSTS_COLUMN, COSTS_ROW, SUMS_ROW, View
from ..findings import Unreadable
from ..sheet import Line
from ..typed.numbers import excerpt, label_form
from ..typed.table_rows import split_row
from ..vocabulary import recognise

# Labels of rows that name no variable: the first phase's objective, and any other objective.
FIRST_PHASE, OBJECTIVE = "<w>", "<z>"
UNIT_COLUMN, RATIO_COLUMN = "<unit>", "<ratio>"

NUMERIC = re.compile(r"[\[({*]*[-+]?(?:[\d.,].*|[Mm](?:[-+/].*)?[\])}*]*|\(.*)")
INDEXED = re.compile(r"(?<![A-Za-z\\])([A-Za-z])_?\{?([0-9]{1,3})\b")
_NUMBERED_OBJECTIVE = re.compile(r"[zf][012]|x0")
_BASIS = ("B", "xB")
# How courses mark the two halves of a free variable.
_HALVES = {"+": ("'", "′", "p"), "-": ("''", '"', "″", "′′", "m", "n")}


@dataclass(frozen=True)
class Renumbered(Equations):
    """Equations whose added variables go by the student's numbers.

    `numbering` lists the names by index, and `places` tells where each row stands in the task.
    """

    numbering: tuple[str, ...] = ()
    places: tuple[int, ...] = ()


def by_index(view: View) -> tuple[str, ...]:
    """The names from the lowest index up. She may have put an artificial before a slack."""
    return view.equations.numbering if isinstance(view.equations, Renumbered) else view.names


def variable_names(lines: Sequence[Line], view: View) -> dict[str, str]:
    """Typed names -> variables. Added variables may have the student's own letters: s1, a1."""
    names = _other_spellings(view) | {label_form(name): name for name in view.names}
    found = INDEXED.findall("\n".join([line.text for line in lines]))
    typed = {(letter.lower(), int(index)) for letter, index in found}
    used = {f"{letter}{index}" for letter, index in typed}
    known = {*names, *map(label_form, view.equations.problem.names)}
    foreign = [pair for pair in sorted(typed) if f"{pair[0]}{pair[1]}" not in known]
    added = by_index(view)[sum(c.role == "decision" for c in view.equations.columns) :]
    unnamed = [name for name in added if label_form(name) not in used]
    if len(foreign) > len(unnamed):
        foreign = [(a, k) for a, k in foreign if not _NUMBERED_OBJECTIVE.fullmatch(f"{a}{k}")]
    if unnamed and not foreign:
        # `s t u`, or a lone artificial `a`: letters without an index go by their order.
        header = next((words for line in lines[:2] if is_header(words := split_row(line.text))), [])
        taken = {*known, "b", "z", "w", "f", "θ", view.z.lower(), view.w.lower(), view.side}
        letters = [w for w in header[1:] if len(w) == 1 and w.isalpha() and w.lower() not in taken]
        if len(letters) == len(unnamed):
            names |= dict(zip(map(str.lower, letters), unnamed, strict=True))
    elif len(foreign) == len(unnamed):
        foreign.sort(key=lambda pair: (pair[0] in "aurt", pair[1]))
        names |= {f"{a}{k}": name for (a, k), name in zip(foreign, unnamed, strict=True)}
    return names


def _other_spellings(view: View) -> dict[str, str]:
    """For the variables that stand in for a free or a shifted one."""
    problem, spellings = view.equations.problem, {}
    for column in view.equations.columns:
        if column.role == "decision" and column.name != problem.names[column.source]:
            stem = problem.names[column.source]
            for mark in _HALVES.get(column.name[-1], ("", "′")):
                spellings[label_form(stem + mark)] = column.name
    return spellings


def row_label(word: str, view: View, names: Mapping[str, str]) -> str | None:
    if word in view.names:
        return word
    form = label_form(word)
    if form not in names and f"x{form}" not in names:
        form = form[1:] if word.startswith("-") else form.strip("<->←→*")
    if name := names.get(form) or (names.get(f"x{form}") if form[:1].isdigit() else None):
        return name
    if form in (COSTS_ROW, SUMS_ROW) and view.notation.cost_rows:
        return form
    if form == view.w.lower() or (form != view.z.lower() and recognise(form, ["first-phase-row"])):
        return FIRST_PHASE
    if _NUMBERED_OBJECTIVE.fullmatch(form):
        return OBJECTIVE
    return None if INDEXED.fullmatch(form) or (form.isdigit() and form != "0") else OBJECTIVE


def header_columns(line: Line, words: list[str], view: View, names: Mapping[str, str]) -> list[str]:
    columns: list[str] = []
    variables = view.names
    for k, word in enumerate(words):
        if word in variables:
            columns.append(word)
            continue
        form = label_form(word)
        first = all(column == COSTS_COLUMN for column in columns)
        later = (_is_side(words[i], view, names) for i in range(k + 1, len(words)))
        if form in names or (form.isdigit() and f"x{form}" in names):
            columns.append(names.get(form) or names[f"x{form}"])
        elif form == COSTS_COLUMN.lower():
            columns.append(COSTS_COLUMN)
        elif form.lstrip("-") in (view.z.lower(), view.w.lower(), "z", "w", "f", "f(x)"):
            columns.append(UNIT_COLUMN)
        elif _is_side(word, view, names) and not (first and (word in _BASIS or any(later))):
            columns.append(view.side)
        elif view.side in columns and k == len(words) - 1 and not INDEXED.fullmatch(form):
            columns.append(RATIO_COLUMN)
        elif not first and k == len(words) - 1 and (form == "x0" or not INDEXED.fullmatch(form)):
            columns.append(view.side)
        elif not first or INDEXED.fullmatch(form):  # Else it is the title of the labels.
            raise not_variable(word, line, view)
    if view.side not in columns:
        columns.insert(len(columns) if view.notation.b_side == "right" else 0, view.side)
    for column in columns if len(set(columns)) < len(columns) else ():
        if column != UNIT_COLUMN and columns.count(column) > 1:
            raise Unreadable(phrase("sheet.label_twice", name=Name(column)), line.number)
    return columns


def usual_columns(view: View) -> list[list[str]]:
    """What a tableau without a header may hold: with the artificial columns, or without."""
    notation = view.notation
    lead = [UNIT_COLUMN] * notation.z_column + [COSTS_COLUMN] * notation.cost_rows
    layouts = []
    every, real = by_index(view), view.names[: view.equations.real]
    for names in (every, [name for name in every if name in real]):
        right = notation.b_side == "right"
        layouts.append([*lead, *names, view.side] if right else [*lead, view.side, *names])
    return layouts


def _is_side(word: str, view: View, names: Mapping[str, str]) -> bool:
    form = label_form(word)
    return form not in names and (form == view.side or recognise(form, ["side"]) is not None)


def is_header(words: list[str]) -> bool:
    """No numbers, or the indices 1, 2, ... followed by a word."""
    if words and NUMERIC.fullmatch(words[-1]):
        return False
    numeric = [word for word in words if NUMERIC.fullmatch(word)]
    counting = numeric == [str(k + 1) for k in range(len(numeric))]
    return counting and (len(words) > 1 or words == ["b"])


def not_variable(word: str, line: Line, view: View) -> Unreadable:
    known = [Name(name) for name in view.names]
    return Unreadable(phrase("sheet.not_variable", text=excerpt(word), names=known), line.number)
