"""Reads an entry as the value that its field's widget holds. Each reader raises Unreadable."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...solver.errors import InputError
from ...solver.phrases import Name, phrase
from ...solver.problem import Problem
from ..fields import Field
from ..findings import Unreadable
from ..sheet import Entry, Line
from .choices import read_choice
from .clauses import OBJECTIVE, clauses, without_reason
from .numbers import Typed, excerpt, label_form, read_number, read_vector, without_remarks
from .table_rows import split_row

_ASIDE = re.compile(r"(?<=\d) +\([^()]*[^\W\d_][^()]*\)\.?$")


def number_in(entry: Entry, field: Field) -> Typed:
    """`28`, and also `z = 4*6 + 2*2 = 28`, `1/3 ≈ 0.33` or `28 at x = (6, 2)`."""
    text = without_reason(without_remarks(entry.text))
    text = re.sub(r"(?<=\d) ?(?:≠|!=).*", "", text)
    if not re.search(r"\b(?:or|nebo|lub|albo)\b", text):
        text = _ASIDE.sub("", text)
    said = [text[start:end] for start, end in clauses(text)]
    if len(said) > 1 and "=" in text:
        # Other numbers may stand beside the one that was asked for.
        own = [c for c in said if OBJECTIVE.fullmatch(c.partition("=")[0].strip())]
        own = own or [c for c in said if "=" not in c]
        if len(own) != 1:
            raise Unreadable(phrase("sheet.not_number", text=excerpt(text)))
        text = own[0]
    exact, _, rounded = text.rpartition("=")[2].partition("≈")
    return read_number(
        (exact if re.match(r"\s*[-+]? ?\.?\d", exact) else rounded or exact).rstrip(". ")
    )


def vector_in(entry: Entry, field: Field) -> tuple[Typed, ...]:
    return read_vector(entry.text, field.labels, field.spare)


def choice_in(entry: Entry, field: Field) -> str:
    if choice := read_choice(entry.text, field.labels):
        return choice
    raise Unreadable(phrase("sheet.not_choice", text=excerpt(entry.text)))


def names_in(entry: Entry, field: Field) -> tuple[str, ...]:
    """Variables from the field's labels, in the order typed. `3` stands for `x3`."""
    words = re.split(r"->|[\s;,:/→(){}\[\]]+", re.sub(r"_\{(\w+)\}", r"\1", entry.text))
    return tuple(variable(word, field.labels) for word in words if word)


def variable(word: str, names: Sequence[str]) -> str:
    forms = {label_form(name): name for name in names}
    form = label_form(word)
    if name := (word if word in names else forms.get(form) or forms.get(f"x{form}")):
        return name
    known = [Name(name) for name in names]
    raise Unreadable(phrase("sheet.not_variable", text=excerpt(word), names=known))


def matrix_in(entry: Entry, field: Field) -> tuple[tuple[Typed, ...], ...]:
    """Rows of numbers. A header and row labels may be there or not."""
    rows = [_matrix_row(line, field) for line in entry.lines]
    matrix = tuple(row for row in rows if row)
    if len(matrix) != len(field.rows):
        raise Unreadable(phrase("sheet.row_count", found=len(matrix), wanted=len(field.rows)))
    return matrix


def system_in(entry: Entry, field: Field) -> Problem:
    """A linear program. A variable without a sign condition is free."""
    from ...solver.readers.textbook import parse_textbook

    first = entry.line
    lines = {line.number: line.text for line in entry.lines}
    text = "\n".join(lines.get(number, "") for number in range(first, max(lines) + 1))
    try:
        return parse_textbook(text, names=field.labels or None, assume_nonnegative=False).problem
    except InputError as error:
        number = first + (error.line or 1) - 1
        key = "sheet.not_system_line" if error.line else "sheet.not_system"
        known = [Name(name) for name in field.labels] or "…"
        reason = phrase(key, text=excerpt(lines.get(number, "")), names=known)
        raise Unreadable(reason, number) from None


def _matrix_row(line: Line, field: Field) -> tuple[Typed, ...]:
    words = split_row(line.text.strip("()[] "))
    if [label_form(word) for word in words[-len(field.labels) :]] == [
        label_form(label) for label in field.labels
    ] and not all(label.isdigit() for label in field.labels):
        return ()
    if len(words) == len(field.labels) + 1:
        words = words[1:]
    if words and len(words) != len(field.labels):
        reason = phrase("sheet.cell_count", found=len(words), wanted=len(field.labels))
        raise Unreadable(reason, line.number)
    return tuple(map(read_number, words))
