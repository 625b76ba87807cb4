"""Marks a list of points or directions against the true one, and says why an entry is false."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ...solver.analyses.polyhedra import whole
from ...solver.certificates import point_violation, ray_violation
from ...solver.numbers import ZERO, Vector, dot
from ...solver.phrases import Phrase, phrase
from ...solver.problem import Problem
from ..programs.equivalence import constraints_of
from ..scorecard import Scorecard
from ..typed.numbers import matches_all
from ..typed.points import Named, TypedPoint, names_given, points_in

Fault = Callable[[Vector], Phrase]


@dataclass(frozen=True)
class Slip:
    """A `false` entry, an `absent` one, or the first in the place of the second."""

    false: Vector | None
    absent: Vector | None


def names_under(card: Scorecard, key: str, letter: str = "") -> dict[str, str]:
    """The names that the student gave to the points under a keyword."""
    entries = card.answer.all(key)
    return names_given(entries[0], card.fields[key], letter) if entries else {}


def read_points(
    card: Scorecard,
    key: str,
    likely: Sequence[Vector],
    named: Named | None = None,
    directions: bool = False,
) -> list[Vector] | None:
    typed = card.read(key, lambda entry, field: points_in(entry, field, named))
    return None if typed is None else settled(card, key, typed, likely, directions)


def settled(
    card: Scorecard,
    key: str,
    typed: Iterable[TypedPoint],
    likely: Sequence[Vector],
    directions: bool = False,
) -> list[Vector]:
    """The distinct exact vectors meant. Directions come in whole numbers."""
    found = []
    for point in typed:
        exact = tuple(entry.number for entry in point.entries)
        options = multiples_near(exact, likely) if directions else likely
        meant = next((v for v in options if matches_all(point.entries, v)), exact)
        if meant != exact and exact not in options:
            charge_rounding(card, key)
        found.append(whole(meant) if directions else meant)
    return list(dict.fromkeys(found))


def multiples_near(typed: Vector, directions: Iterable[Vector]) -> list[Vector]:
    """Each direction at the positive scales at which it has an entry in common with `typed`."""
    scaled = ((t / v, d) for d in directions for t, v in zip(typed, d, strict=True) if t * v > 0)
    return [tuple(factor * v for v in d) for factor, d in scaled]


def charge_rounding(card: Scorecard, key: str) -> None:
    """Once on a sheet, and only where the task asks for fractions."""
    if not card.rounding and all(f.reason.key != "result.rounded" for f in card.findings):
        card.charge(key, "conclusion", phrase("result.rounded"), Fraction(1, 4))


def slips(false: Sequence[Vector], absent: Sequence[Vector]) -> list[Slip]:
    """A miscalculated entry is one mistake, so false and absent ones pair off, nearest first."""
    pairs: dict[Vector, Vector] = {}
    for _, given, due in sorted((_distance(p, q), p, q) for p in false for q in absent):
        if given not in pairs and due not in pairs.values():
            pairs[given] = due
    lone = [Slip(None, due) for due in absent if due not in pairs.values()]
    return [*(Slip(given, pairs.get(given)) for given in false), *lone]


def slip_reason(slip: Slip, fault: Fault, lacks: str) -> Phrase:
    """`lacks` is the message for an absent entry."""
    if slip.false is None:
        return phrase(lacks, point=slip.absent)
    if slip.absent is None:
        return fault(slip.false)
    return phrase("points.both", first=fault(slip.false), second=phrase(lacks, point=slip.absent))


def mark_list(
    card: Scorecard,
    key: str,
    given: Sequence[Vector],
    right: Sequence[Vector],
    fault: Fault,
    lacks: str,
    follows: Callable[[Slip], bool] = lambda _: False,
) -> None:
    """Each slip costs one true entry's share, so a list of everything earns nothing."""
    left = card.fields[key].share
    loss = left / max(1, len(right))
    for slip in slips([p for p in given if p not in right], [p for p in right if p not in given]):
        reason = slip_reason(slip, fault, lacks)
        if follows(slip):
            card.charge(key, "follow-through", phrase("points.follows", fault=reason), loss)
        else:
            swapped = slip.false and slip.absent and slip.false[::-1] == slip.absent
            diagnosis = phrase("points.swapped") if swapped else None
            card.charge(key, "conclusion", reason, min(loss, left), diagnosis=diagnosis)
            left -= min(loss, left)


def is_mostly_right(given: Collection[Vector] | None, right: Sequence[Vector]) -> bool:
    """Whether a list is work that later answers may follow from, and not a guess."""
    hits = sum(point in right for point in given or ())
    return hits > 0 and 2 * hits >= max(len(right), len(given or ()))


def tight_count(problem: Problem, x: Vector) -> int:
    return sum(dot(c.a, x) == c.b for c in constraints_of(problem))


def vertex_fault(problem: Problem, x: Vector) -> Phrase:
    if broken := point_violation(problem, x):
        return phrase("points.outside", point=x, why=broken)
    return phrase("points.on_edge" if tight_count(problem, x) else "points.inside", point=x)


def leaving_fault(problem: Problem, d: Vector) -> Phrase | None:
    """Why the feasible set does not go on for ever in the direction `d`."""
    if not any(d):
        return phrase("points.zero")
    broken = ray_violation(problem, d)
    if broken is None or broken.key == "certificate.ray_gain":
        return None
    return phrase("points.leaves", point=d, why=broken)


def _distance(p: Vector, q: Vector) -> Fraction:
    return ZERO if p[::-1] == q else sum((abs(a - b) for a, b in zip(p, q, strict=True)), ZERO)
