"""Lines that do not apply, or lists that are empty: left blank, struck out, or "none" in words."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from ...solver.numbers import ZERO
from ...solver.phrases import phrase
from ..fields import Field
from ..scorecard import Scorecard
from ..sheet import Entry
from ..vocabulary import recognise

T = TypeVar("T")

_NOTHING = re.compile(
    r"[-/x?∅]|--+|\{ ?\}|\\emptyset|n/?a|[+-]? ?(?:∞|\\?inf(?:ty|inity)?)", re.IGNORECASE
)
# A number or a named point, but not the set P. What follows a comma or a bracket is a reason.
_CONTENT = re.compile(r"[0-9]|\b[A-OQ-Z]\b")
_LIST = re.compile(r"[:\n]|[0-9] ?[;,] ?-?[0-9]")


def is_none(text: str) -> bool:
    """`-`, `none`, and also `there are none, as P is bounded`."""
    clause = re.split("[,;(]", text)[0].strip(" .")
    if _LIST.search(text) or _CONTENT.search(clause):
        return False
    words = (clause, *re.findall(r"\w+", clause))
    return bool(_NOTHING.fullmatch(clause)) or any(
        recognise(word, ("no-value", "negation", "absence")) for word in words
    )


def says_none(card: Scorecard, key: str) -> bool:
    return all(is_none(entry.text) for entry in card.answer.all(key))


def read_needed(
    card: Scorecard, key: str, reader: Callable[[Entry, Field], T], loss: Fraction | None = None
) -> T | None:
    """As `card.read`, with "none" taken for no answer."""
    if not says_none(card, key):
        return card.read(key, reader, loss)
    card.charge(key, "missing", phrase("sheet.missing", what=card.fields[key].prompt), loss)
    return None


def read_unneeded(card: Scorecard, key: str, reader: Callable[[Entry, Field], T]) -> T | None:
    """A student learns early what is unreadable, so that must not depend on the outcome."""
    return None if says_none(card, key) else card.read(key, reader, ZERO)
