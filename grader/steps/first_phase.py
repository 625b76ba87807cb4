"""Measures the work of a student who skipped the first phase, or left it too soon."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...solver.tableau import Tableau
from ...solver.trace import Trace
from .walk import Record


@dataclass(frozen=True)
class Shortcut:
    """The key's first phase has `needed` pivots, and she made `before` of them.

    Of the pivots `after` that, `sound` ones started from a feasible point.
    """

    needed: int
    before: int
    after: int
    sound: int


def first_phase_pivots(key: Trace) -> int:
    """With big M, those made while an artificial is positive."""
    pivoted = (step.tableau for step in key.steps if step.pivot is not None)
    return sum(tableau.stage == "one" or not _is_feasible(tableau) for tableau in pivoted)


def shortcut_in(records: Sequence[Record], key: Trace) -> Shortcut | None:
    read = [record for record in records if record.checked]
    at = next((k for k, record in enumerate(read) if record.left_first_phase_early), None)
    if at is None:
        return None
    before = sum(record.pivots for record in read[: at + 1] if record.is_new)
    later = [(old, new) for old, new in pairwise(read[at:]) if new.is_new]
    repairs = sum(_repairs(old.state.own, new.state.own) for old, new in later)
    after = sum(new.pivots for _, new in later) - repairs
    sound = sum(new.pivots for old, new in later if _is_feasible(old.state.own))
    return Shortcut(first_phase_pivots(key), before + repairs, after, min(sound, after))


def _repairs(old: Tableau, new: Tableau) -> bool:
    """A pivot that makes a negative variable positive does a first phase's work by other means."""
    values = new.values()
    rows = zip(old.basis, old.rows, strict=True)
    left = [row[-1] for j, row in rows if j not in new.basis]
    entered = [values[j] for j in new.basis if j not in old.basis]
    return len(left) == len(entered) == 1 and left[0] < 0 < entered[0]


def _is_feasible(tableau: Tableau) -> bool:
    """For the problem itself, in which every artificial is zero."""
    return tableau.is_feasible and not any(tableau.b[i] for i in tableau.artificial_rows)
