"""Conventions that LP and MPS files share."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction

from ..errors import InputError
from ..numbers import parse_number
from .reading import Draft

INFINITE = 10**20
INFINITY_WORDS = ("inf", "infinity")


def limit_number(text: str) -> Fraction:
    """A bound or a right-hand side, where `inf` may stand for a number of infinite size."""
    if text.lower().lstrip("+-") in INFINITY_WORDS:
        return Fraction(-INFINITE if text[0] == "-" else INFINITE)
    return parse_number(text)


def finite(draft: Draft, value: Fraction | None, side: int) -> Fraction | None:
    """A lower (`side` -1) or an upper limit (1); None where it is infinite, as from 1e20 on."""
    if value is None or abs(value) < INFINITE:
        return value
    if value * side < 0:
        raise InputError("a lower limit is plus infinity, or an upper limit minus infinity")
    if abs(value) > INFINITE:
        draft.note("infinite")
    return None


def set_bound(draft: Draft, name: str, side: int, value: Fraction | None) -> None:
    draft.declare(name)
    (low, high), end = draft.bounds[name], finite(draft, value, side)
    draft.bounds[name] = (end, high) if side < 0 else (low, end)


def add_range(
    draft: Draft, terms: Mapping[str, Fraction], low: Fraction | None, high: Fraction | None
) -> None:
    """`low <= terms <= high` as one row, two rows, or none when both limits are infinite."""
    low, high = finite(draft, low, -1), finite(draft, high, 1)
    if low is not None and low == high:
        draft.add_row(terms, "=", low)
        return
    if low is not None:
        draft.add_row(terms, ">=", low)
    if high is not None:
        draft.add_row(terms, "<=", high)
    if low is None and high is None:
        draft.note("free_row")
    elif low is not None and high is not None:
        draft.note("ranged", first=len(draft.rows) - 1, second=len(draft.rows))


def note_negative_uppers(draft: Draft, with_lower: set[str]) -> None:
    names = [
        name
        for name, (low, high) in draft.bounds.items()
        if name not in with_lower and low == 0 and high is not None and high < 0
    ]
    draft.note_names("negative_upper", names)
