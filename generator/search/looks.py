"""Whether candidates look like a teacher's problems, judged without a pivot."""

from __future__ import annotations

import numpy as np

from .batch import Ints
from .draft import Draft
from .goal import Goal


def blemishes(draft: Draft, goal: Goal, genes: Ints) -> Ints:
    """The number of things that a teacher would not write, or that give the outcome away."""
    upper = genes[:-1, :-1]
    if draft.request.form == "mixed":
        upper = upper * np.array([-1 if r == ">=" else 1 for r in draft.relations])[:, None, None]
    total = _sparseness(draft, goal, genes) + _giveaways(draft, goal, genes, upper)
    if goal.fussy:
        total += _common_factors(draft, genes)
    if draft.ray:
        total += _distance_from_ray(draft, genes, upper)
    elif goal.fussy and not draft.loop:
        total += _telling_signs(draft, genes, upper)
    return total


def _sparseness(draft: Draft, goal: Goal, genes: Ints) -> Ints:
    m, n = draft.request.rows, draft.request.variables
    filled = genes[:, :-1] != 0
    zeros, fewest = (m * n // 4, 1) if goal.desperate else ((m * n + 2) // 6, 2)
    total: Ints = np.maximum((m + 1) * n - filled.sum((0, 1)) - zeros, 0)
    total += (filled.sum(1) < fewest).sum(0) + (filled[:-1].sum(0) < min(m, fewest)).sum(0)
    if draft.dependences or draft.point:
        total += (genes[:-1, -1] == 0).sum(0)
    return total


def _giveaways(draft: Draft, goal: Goal, genes: Ints, upper: Ints) -> Ints:
    """Parallel lines, rows that their signs settle, and gainful variables that no row holds back.

    `upper` is A with its ">=" rows negated.
    """
    request = draft.request
    m, n, level = request.rows, request.variables, request.outcome == "alternative"
    lines, body, costs = genes[:, :-1], genes[:-1, :-1], genes[-1, :-1]
    # In the plane an edge of optima needs an objective that is parallel to a row.
    total = _parallel(body if level and (n == 2 or m == 1) else lines)
    if level and m > 1 and n > 2 and not goal.desperate:
        total += _parallel(lines.swapaxes(0, 1))
    unchecked = body.max(0) <= 0
    if request.form == "mixed":
        unchecked |= (upper.max(0) <= 0) & ~body[_equations(draft)].any(0)
    total += (body.max(1) <= 0).sum(0) + (unchecked & (costs > 0)).sum(0)
    return total


def _common_factors(draft: Draft, genes: Ints) -> Ints:
    """Rows that could be divided through, and columns such as 6, 6, 6."""
    body = genes[:-1, :-1]
    whole = [i for i in range(len(body)) if not draft.loop or i not in draft.loop.rows]
    total: Ints = (np.gcd.reduce(genes[whole], 1) > 1).sum(0)
    if len(body) > 1:
        total += ((body == body[0]).all(0) & (np.abs(body[0]) > 1)).sum(0)
    return total


def _distance_from_ray(draft: Draft, genes: Ints, upper: Ints) -> Ints:
    ray, equations = np.array(draft.ray)[:, None], _equations(draft)
    slopes = (upper * ray).sum(1)
    slopes[equations] = np.abs(slopes[equations])
    total: Ints = np.clip(slopes, 0, 3).sum(0) + ((genes[-1, :-1] * ray).sum(0) <= 0)
    return total


def _telling_signs(draft: Draft, genes: Ints, upper: Ints) -> Ints:
    """Within a disguise the number of minus signs must not depend on the outcome."""
    request, minus = draft.request, genes[:, :-1] < 0
    leeway = 0 if len(request.outcomes) > 1 else 1 + request.rows * request.variables // 12
    total: Ints = np.maximum(np.abs(minus[:-1].sum((0, 1)) - draft.negatives[0]) - leeway, 0)
    total += np.maximum(np.abs(minus[-1].sum(0) - draft.negatives[1]) - min(leeway, 1), 0)
    if "unbounded" in request.outcomes:
        # A row without a negative entry would show that the problem is bounded.
        total += (upper.min(1) >= 0).sum(0)
    return total


def _equations(draft: Draft) -> list[int]:
    return [i for i, relation in enumerate(draft.relations) if relation == "="]


def _parallel(lines: Ints) -> Ints:
    """The number of parallel pairs: those for which Cauchy-Schwarz is tight."""
    gram = (lines[:, None] * lines).sum(2)
    lengths = gram.diagonal().T
    pairs: Ints = ((gram * gram == lengths[:, None] * lengths).sum((0, 1)) - len(lines)) // 2
    return pairs
