"""Splits an answer into iterations, and reads their entries."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ...solver.numbers import ZERO
from ...solver.phrases import phrase
from ..fields import Field
from ..findings import Unreadable
from ..sheet import Answer, Entry, Line
from ..typed.numbers import Typed, label_form, read_vector
from ..typed.unanswered import is_none
from ..typed.values import matrix_in, names_in
from ..vocabulary import recognise
from .routes import ITEMS

_KEYS = ("basis", *ITEMS, "pivot")
_NAMED = re.compile(r"([^\W\d]+'?)_?\{?(\d{1,3})\}?\s*[:=]")
_LEFT_EMPTY = re.compile(r"(?:^|(?<=[;\s]))[?x*](?=$|[;\s])|(?:^|(?<=;))\s*-\s*(?=$|;)")
_FACTOR = re.compile(r"\(?1/([1-9]\d{0,3})\)? ?(?:[*·×x]|(?=[\[(\n]))")

Cells = tuple[Typed | None, ...]


def split_iterations(answer: Answer) -> tuple[list[dict[str, Entry]], Answer]:
    """The iterations, and the rest of the answer. Amid them, `y` and `d` are their own."""
    iterations: list[dict[str, Entry]] = []
    rest = []
    for k, entry in enumerate(answer.entries):
        key = entry.key
        if any(later.key in _KEYS for later in answer.entries[k + 1 : k + 2]):
            key = {"y": "multipliers", "ray": "column"}.get(key, key)
        if key not in _KEYS:
            rest.append(entry)
            continue
        if is_none(entry.text):
            continue
        last = iterations[-1] if iterations else None
        if last and key in last and key == answer.entries[k - 1].key == "pivot":
            entry = replace(entry, lines=last.pop(key).lines + entry.lines)  # `entering`, `leaving`
        priced = last is not None and any(done in last for done in ("pricing", "column", "pivot"))
        if last is None or key in last or (priced and key in ("basis", "inverse")):
            iterations.append({})
        iterations[-1][key] = entry
    return iterations, replace(answer, entries=tuple(rest))


def basis_in(entry: Entry, field: Field, size: int) -> tuple[int, ...]:
    line = replace(entry.lines[0], text=re.sub(r"\bA_?(?=\d)", "", entry.text.rpartition("=")[2]))
    names = names_in(replace(entry, lines=(line,)), field)
    if not len(names) == len(set(names)) == size:
        raise Unreadable(phrase("revised_simplex.basis_size", size=size))
    return tuple(map(field.labels.index, names))


def numbers_in(entry: Entry, field: Field, rows: Sequence[str] = ()) -> Cells:
    """The inverse row after row, or a vector. Entries named after the `rows` may have any order."""
    if field.widget == "grid":
        return _inverse_in(entry, field)
    size, marks = len(field.labels), [label_form(a + k) for a, k in _NAMED.findall(entry.text)]
    if entry.text == "0":
        return (Typed(ZERO),) * size
    text = entry.text.rpartition("=")[2] if entry.text.count("=") == 1 else entry.text
    typed = _of_length(read_vector(_NAMED.sub("", text), field.labels), size)
    forms = [label_form(name) for name in rows]
    if marks and sorted(marks) == sorted(forms):
        return tuple(typed[marks.index(form)] for form in forms)
    return typed


def _inverse_in(entry: Entry, field: Field) -> Cells:
    """On one line or on several, perhaps after a common factor such as `1/4 *`."""
    size = len(field.rows) ** 2
    if recognise(entry.text.rstrip("0123456789"), ["identity"]):
        return tuple(Typed(Fraction(i == j)) for i in field.rows for j in field.rows)
    if factor := _FACTOR.match(entry.text):
        rest = (Line(entry.line, text) for text in entry.text[factor.end() :].strip().split("\n"))
        cells = _inverse_in(replace(entry, lines=tuple(rest)), field)
        return tuple(cell and Typed(cell.number / int(factor[1])) for cell in cells)
    if len(entry.lines) > 1 and "[[" not in entry.text:
        return tuple(cell for row in matrix_in(entry, field) for cell in row)
    text = re.sub(r"[\[\]()|;]+,?", " ", entry.text)
    return _of_length(read_vector(text, [str(k) for k in range(size)]), size)


def pricing_in(entry: Entry, field: Field, orders: Sequence[Sequence[int]]) -> list[Cells]:
    """One reading for each of the `orders` in which she may have listed the nonbasic columns."""
    names = field.labels
    forms = [label_form(name) for name in names]
    if marks := _NAMED.findall(entry.text):
        places = [forms.index(a + k) if a + k in forms else int(k) - 1 for a, k in marks]
        fits = len(set(places)) == len(places) and set(places) <= set(range(len(names)))
        orders = [places] if fits else orders
    text = _LEFT_EMPTY.sub("0", _NAMED.sub("", entry.text))
    count = len(orders[0])
    try:
        typed = read_vector(text, names)
    except Unreadable:
        typed = ()
    if len(typed) == len(names) and not marks:
        return [typed]
    typed = read_vector(text, names[:count])
    if len(typed) != count:
        raise Unreadable(phrase("sheet.cell_count", found=len(typed), wanted=len(names)))
    placed = [dict(zip(order, typed, strict=True)) for order in orders]
    return [tuple(map(cells.get, range(len(names)))) for cells in placed]


def _of_length(typed: tuple[Typed, ...], size: int) -> Cells:
    if len(typed) != size:
        raise Unreadable(phrase("sheet.cell_count", found=len(typed), wanted=size))
    return typed
