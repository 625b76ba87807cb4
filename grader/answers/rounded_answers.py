"""Checks numbers that may be rightly rounded decimals, where many answers can be right."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from ...solver.numbers import ZERO, Vector
from ...solver.phrases import Phrase, phrase
from ..scorecard import Scorecard
from ..typed.numbers import Typed, matches_all, readings


def fault_in(
    card: Scorecard,
    key: str,
    typed: Sequence[Typed],
    check: Callable[[Vector], Phrase | None],
    likely: Iterable[Vector] = (),
    share: Fraction | None = None,
) -> Phrase | None:
    """What `check` finds in the vector as typed, unless it passes a vector that rounds to it."""
    exact, *others = readings(typed, likely)
    fault = check(exact)
    if fault is not None and any(check(other) is None for other in others):
        note_rounding(card, key, share)
        return None
    return fault


def is_right(card: Scorecard, key: str, typed: Sequence[Typed], right: Vector) -> bool:
    if not matches_all(typed, right):
        return False
    if not matches_all(typed, right, rounding=False):
        note_rounding(card, key)
    return True


def note_rounding(card: Scorecard, key: str, share: Fraction | None = None) -> None:
    """Where fractions were asked for, rounding costs half of a field, once in a task."""
    if not card.rounding:
        paid = any(finding.reason.key == "result.rounded" for finding in card.findings)
        loss = ZERO if paid else (share or card.fields[key].share) / 2
        card.charge(key, "conclusion", phrase("result.rounded"), loss)
