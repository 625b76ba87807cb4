"""Words after a constraint that are no part of it: `<= 10 kg`, `>= 8 protein`."""

from __future__ import annotations

import re

from ..errors import InputError
from . import keywords as words
from .keywords import folded
from .reading import Draft, excerpt
from .statements import Outline

_UNIT = re.compile(r"= ?-?[0-9][0-9.,/ ]{0,40}( [^\W\d_]+(?:(?:\.? |/)[^\W\d_]+){0,5})[,;]?$")
_LETTERS = ("g", "h", "l", "m", "t")


def drop_units(outline: Outline, draft: Draft) -> None:
    """Words that end a row after its number, and stand nowhere else, cannot be its variables."""
    rows = [(row, _UNIT.search(row.text)) for row in outline.conditions]
    if not any(unit for _, unit in rows):
        return
    texts = [row.text[: unit.start(1)] if unit else row.text for row, unit in rows]
    names = set(words.words_in(" ".join([outline.objective.text, *texts])))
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
