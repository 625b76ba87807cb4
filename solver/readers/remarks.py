"""Words after a constraint that are no part of it: `<= 10 kg`, `>= 8 (protein)`."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..errors import InputError
from . import keywords as words
from .keywords import folded
from .reading import Draft, excerpt
from .statements import Outline

_UNIT = re.compile(r"= ?-?[0-9][0-9.,/ ]{0,40}( [^\W\d_]+(?:(?:\.? |/)[^\W\d_]+){0,5})[,;]?$")
_LABEL = re.compile(r"(?<=[0-9,;.RZN])(?: | ?\.{3,9} ?)[(\[]([\w ,./]{1,80})[)\]][,;]?$")
_LETTERS = ("g", "h", "l", "m", "t")


def drop_labels(outline: Outline, known: Sequence[str]) -> None:
    """A bracket that ends a row names it, unless it holds a factor or a further condition."""
    rows = [(row, _LABEL.search(row.text)) for row in outline.conditions]
    names = _names(outline, [row.text[: end.start()] if end else row.text for row, end in rows])
    names.update(name.lower() for name in known)
    for row, label in rows:
        if label is None or words.INDEX_RANGE.search(folded(label[0])):
            continue
        head, found = row.text[: label.start()].rstrip(". "), words.words_in(label[1])
        domain = words.DOMAIN_LAST.search(folded(label[1]))
        subjects = words.words_in(label[1][: domain.start()]) if domain else []
        if domain and names.issuperset(subjects):
            row.text = f"{head}, {label[1]}"
        elif re.fullmatch(r"[0-9]+/[0-9]+", label[1]):
            continue
        elif len(found) != 1 or found[0] not in names:
            row.text = head
        elif label[1].isalnum():
            # `oats <= 2 (oats)` names the row and `x <= 2 (y)` multiplies; the rest is in doubt.
            is_word = len(found[0]) > 2 and label[1].isalpha()
            if is_word != (found[0] in words.words_in(head)):
                cause = f"{excerpt(label[0])} may be a label or a factor"
                raise InputError(cause, line=row.line, hint="Drop the brackets, or put # first.")
            row.text = head if is_word else row.text


def drop_units(outline: Outline, draft: Draft) -> None:
    """Words that end a row after its number, and stand nowhere else, cannot be its variables."""
    rows = [(row, _UNIT.search(row.text)) for row in outline.conditions]
    if not any(unit for _, unit in rows):
        return
    names = _names(outline, [row.text[: end.start(1)] if end else row.text for row, end in rows])
    for row, unit in rows:
        tail = folded(unit[1]) if unit else ""
        if unit is None or words.DOMAIN_LAST.search(tail) or words.INDEX_RANGE.search(tail):
            continue
        found = words.words_in(unit[1])
        if names.isdisjoint(found) and (len(unit[1]) > 2 or found[0] in _LETTERS):
            if words.MAGNITUDE.search(tail):
                cause = f"{excerpt(unit[1])} may change the size of the number before it"
                raise InputError(cause, line=row.line, hint="Write the number out, with no unit.")
            draft.note("unit", line=row.line, text=unit[1].strip())
            row.text = row.text[: unit.start(1)]


def _names(outline: Outline, rows: list[str]) -> set[str]:
    return set(words.words_in(" ".join([outline.objective.text, *rows])))
