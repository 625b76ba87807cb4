"""Reads an entry as the value that its field's widget holds. Each reader raises Unreadable."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...solver.errors import InputError
from ...solver.phrases import Name, phrase
from ...solver.problem import Problem
from ...solver.readers.textbook import parse_textbook
from ..fields import Field
from ..findings import Unreadable
from ..sheet import Entry, Line
from ..vocabulary import recognise
from .numbers import Typed, excerpt, label_form, read_number, read_vector, without_remarks
from .table_rows import split_row

_LONGEST_CHOICE = 4


def number_in(entry: Entry, field: Field) -> Typed:
    """`28`, and also `z = 28`."""
    return read_number(without_remarks(entry.text).rpartition("=")[2].rstrip(". "))


def vector_in(entry: Entry, field: Field) -> tuple[Typed, ...]:
    return read_vector(entry.text, field.labels, field.spare)


def choice_in(entry: Entry, field: Field) -> str:
    """One of the field's words: alone, before its reason, or in a sentence without a negation."""
    if choice := recognise(entry.text.strip("!\"'"), field.labels):
        return choice
    text = entry.text[:200]
    head, *tail = re.split(r"[,;:(]|\s-\s", text, maxsplit=1)
    reason = re.findall(r"\w+", "".join(tail))
    # A reason may deny things. A word or two more, or an "or", takes the answer back.
    is_reason = len(reason) > 2 and not recognise(reason[0], ["or"])
    if is_reason and (choice := recognise(head, field.labels)):
        return choice
    named, rest = _choices_among(re.findall(r"\w+", text), field.labels)
    if len(named) == 1 and not any(recognise(word, ["negation"]) for word in rest):
        return named.pop()
    if (choice := recognise(head, field.labels)) and reason:
        named, rest = _choices_among(reason, field.labels)
        if named <= {choice} and not any(recognise(word, ["negation", "or"]) for word in rest):
            return choice
    raise Unreadable(phrase("sheet.not_choice", text=excerpt(entry.text)))


def _choices_among(words: list[str], labels: Sequence[str]) -> tuple[set[str], list[str]]:
    """The labels that runs of words spell, the longest first, and the other words.

    A lone "no" inside a sentence is a negation, and not the answer no.
    """
    named, rest = set(), []
    while words:
        sizes = range(min(_LONGEST_CHOICE, len(words)), 0, -1)
        runs = ((k, recognise("".join(words[:k]), labels)) for k in sizes)
        size, label = next((run for run in runs if run[1]), (1, None))
        if label and (size > 1 or not recognise(words[0], ["negation"])):
            named.add(label)
        else:
            rest.append(words[0])
        words = words[size:]
    return named, rest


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
