"""Marks a typed range of one cost or right-hand side."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from ...solver.analyses.ranging import Range
from ...solver.phrases import Name, Phrase, phrase
from ...solver.real_sets import RealSet, between
from ..scorecard import Scorecard
from ..typed.sets import set_in, set_phrase
from .rounded_answers import note_rounding

_HALF, _QUARTER = Fraction(1, 2), Fraction(1, 4)


def change_range(own: Range) -> RealSet:
    """How far the number may move, rather than where it may lie."""
    return between(*(None if end is None else end - own.current for end in (own.low, own.high)))


def mark_range(card: Scorecard, key: str, name: str, own: Range) -> RealSet | None:
    """Gives her range of the number `name` where it is wrong but has one end right."""
    typed, right = card.read(key, set_in), between(own.low, own.high)
    if typed is None:
        return None
    if typed.matches(right):
        if not typed.matches(right, rounding=False):
            note_rounding(card, key)
        return None
    found, share = typed.nearest(right), card.fields[key].share
    reason = phrase("sensitivity.range", name=Name(name), right=set_phrase(right, name))
    if _closed(found) == right:
        _charge_habit(card, key, reason, share * _QUARTER, phrase("sensitivity.open_ends"))
    elif _closed(typed.nearest(change_range(own))) == change_range(own):
        # One who writes Δ knows what she has found, and has only not answered the question.
        loss = _HALF if typed.name in (None, name) else _QUARTER
        named = phrase("sensitivity.change_range", name=Name(name), value=own.current)
        _charge_habit(card, key, reason, share * loss, named)
    elif typed.matches(between(*(None if end is None else -end for end in (own.high, own.low)))):
        negated = phrase("sensitivity.negated_range", name=Name(name))
        _charge_habit(card, key, reason, share * _HALF, negated)
    elif typed.matches(between(*(_mirrored(end, own) for end in (own.high, own.low)))):
        _charge_habit(card, key, reason, share * _HALF, phrase("sensitivity.mirrored_range"))
    elif end := _right_end(found, own):
        card.charge(
            key, "conclusion", reason, share * _HALF, diagnosis=phrase(f"sensitivity.{end}")
        )
        return found
    else:
        outside = phrase("sensitivity.not_around", name=Name(name), value=own.current)
        card.charge(key, "conclusion", reason, diagnosis=None if own.current in found else outside)
    return None


def _mirrored(end: Fraction | None, own: Range) -> Fraction | None:
    return None if end is None else 2 * own.current - end


def _closed(members: RealSet) -> RealSet:
    return RealSet.of(*(replace(i, low_closed=True, high_closed=True) for i in members.intervals))


def _right_end(found: RealSet, own: Range) -> str | None:
    """An infinite end is too easy a guess to count."""
    if len(found.intervals) != 1:
        return None
    [typed] = found.intervals
    if own.low is not None and typed.low == own.low:
        return "low_right"
    return "high_right" if own.high is not None and typed.high == own.high else None


def _charge_habit(card: Scorecard, key: str, reason: Phrase, loss: Fraction, why: Phrase) -> None:
    paid = any(f.diagnosis is not None and f.diagnosis.key == why.key for f in card.findings)
    card.charge(key, "follow-through" if paid else "conclusion", reason, loss, diagnosis=why)
