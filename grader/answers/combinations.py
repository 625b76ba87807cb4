"""Marks a point written as a convex combination of vertices plus extreme directions."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from ...solver.analyses.polyhedra import Polyhedron, whole
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import Phrase, phrase
from ..scorecard import Scorecard
from ..typed.points import Named, combination_in
from .point_lists import charge_rounding, multiples_near, settled

Term = tuple[Fraction, Vector]

_ROUNDED_DENOMINATOR = 60
_MOST_IN_DOUBT = 8


def mark_combination(
    card: Scorecard, key: str, point: Vector, shape: Polyhedron, own: Polyhedron, named: Named
) -> None:
    """`own` holds the student's own vertices and directions, where she may build on them."""
    typed = card.read(key, lambda entry, field: combination_in(entry, field, named))
    if typed is None:
        return
    terms: list[Term] = []
    for weight, member in typed:
        near = multiples_near(tuple(entry.number for entry in member.entries), shape.rays)
        terms += [(weight, v) for v in settled(card, key, [member], (*shape.points, *near))]
    terms = [term for term in terms if term[0]]
    fault = _fault(terms, point, shape)
    if fault is None:
        return
    if _is_rounded(terms, point, shape):
        charge_rounding(card, key)
    elif own.points and _fault(terms, point, own) is None:
        card.charge(key, "follow-through", phrase("points.follows", fault=fault))
    else:
        origin, rest = (ZERO,) * len(point), ONE - _vertex_weights(terms, shape)[0]
        forgot = origin in shape.points and not _fault([*terms, (rest, origin)], point, shape)
        diagnosis = phrase("vertices.origin", weight=rest) if forgot else None
        card.charge(key, "conclusion", fault, ONE / (1 + forgot), diagnosis=diagnosis)


def _fault(terms: Sequence[Term], point: Vector, shape: Polyhedron) -> Phrase | None:
    for weight, v in terms:
        if v not in shape.points and whole(v) not in shape.rays:
            return phrase("vertices.stranger", point=v)
        if weight < 0:
            return phrase("vertices.negative", point=v, weight=weight)
    weights = [weight for weight, _ in terms]
    total = tuple(dot(weights, [v[j] for _, v in terms]) for j in range(len(point)))
    if total != point:
        return phrase("vertices.other_sum", found=total, point=point)
    sums = _vertex_weights(terms, shape)
    return None if ONE in sums else phrase("vertices.not_convex", total=sums[0])


def _vertex_weights(terms: Sequence[Term], shape: Polyhedron) -> list[Fraction]:
    """Every total that they can have: (2, 0) may be a vertex, or twice the direction (1, 0)."""
    weights = [(w, whole(v) in shape.rays) for w, v in terms if v in shape.points]
    doubtful = [(w, ZERO) for w, either in weights if either][:_MOST_IN_DOUBT]
    certain = sum((w for w, either in weights if not either), ZERO)
    return [sum(choice, certain) for choice in product(*doubtful)]


def _is_rounded(terms: Sequence[Term], point: Vector, shape: Polyhedron) -> bool:
    """Whether decimal weights are the roundings of fractions that make it right."""
    for denominator in range(3, _ROUNDED_DENOMINATOR + 1):
        exact = [(Fraction(round(w * denominator), denominator), v) for w, v in terms]
        close = all(_rounds_to(e, w) for (e, _), (w, _) in zip(exact, terms, strict=True))
        if close and _fault(exact, point, shape) is None:
            return True
    return False


def _rounds_to(exact: Fraction, typed: Fraction) -> bool:
    places = next((k for k in range(2, 10) if 10**k % typed.denominator == 0), None)
    return exact == typed or (places is not None and 2 * abs(exact - typed) * 10**places <= 1)
