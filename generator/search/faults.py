"""How far each candidate is from what is wanted: zero for a hit, and graded to guide the search."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .batch import DROPPED, NEVER, Flags, Ints
from .draft import Draft
from .request import Span
from .trial import Trial, run

# A missing pivot outweighs any small fault, so that the search first gets far and then tidies up.
_PIVOT = 16
_FAULT = 4
# Sizes count by their place on these scales.
_OVERSHOOTS = np.array([0, 1, 3, 6, 10, 16, 25, 40, 60, 90, 130, 200, 300, 500])
_DISTANCES = np.array([0, 0, 2, 6, 15, 40])


@dataclass(frozen=True)
class Goal:
    """A request with its defaults filled in. Each `stage` of the search drops some wishes."""

    pivots: Span
    limits: Span
    effort: Span | None
    stage: int

    @property
    def fussy(self) -> bool:
        """Whether signs, common factors and the optimum should be as a teacher would pick them."""
        return self.stage == 0

    @property
    def instructive(self) -> bool:
        """Whether the path should make no detour, and a degenerate one should stall."""
        return self.stage <= 1

    @property
    def desperate(self) -> bool:
        """Whether degeneracy may come from a zero in b, and be gone before the end."""
        return self.stage >= 3


def faults(draft: Draft, goal: Goal, genes: Ints) -> Ints:
    trial = run(draft, genes, goal.pivots[1], goal.limits, goal.effort is not None)
    missing = np.maximum(goal.pivots[0] - trial.pivots, 0)
    ending = _ending(draft, goal, trial)
    # Whoever stopped early must not gain by having reached the right verdict there.
    total = np.where(missing > 0, _PIVOT * (missing + 1), np.minimum(ending, _PIVOT + 8))
    total += _OVERSHOOTS.searchsorted(trial.blocked) + trial.excess + trial.strays
    total += _FAULT * (trial.rays + _degeneracy(draft, goal, trial) + _looks(draft, goal, genes))
    if goal.instructive:
        total += _FAULT * trial.detours
    if goal.effort is not None:
        low, high = goal.effort
        outside = np.maximum(np.maximum(low - trial.effort, trial.effort - high), 0)
        total += (missing == 0) * np.minimum(-(-outside * 16 // high), 6)
    return total


def _ending(draft: Draft, goal: Goal, trial: Trial) -> Ints:
    """The distance of the last tableau from showing the outcome."""
    request, last = draft.request, trial.last
    improving = (trial.prices < 0).sum(0)
    unfinished = np.where(improving > 0, _FAULT + improving, 0)
    stuck = last.cells[-1, -1] != 0 if last.has_w else trial.first_phase
    if request.outcome == "infeasible":
        if request.trap == "both-infeasible" and request.start == "big-m":
            # The ray still improves the rest of the objective when its M part has come to a stop.
            unfinished *= (last.w.min(0) < 0) | (trial.column[: last.m].max(0) > 0)
        return np.where(stuck, unfinished, _PIVOT)
    total: Ints = 8 * (stuck | trial.first_phase)
    column = trial.column[: last.m]
    if request.trap == "artificial-stays":
        stays = (last.basis >= last.real).any(0) if request.start == "big-m" else trial.drive_outs
        total += _FAULT * (stays == 0)
    if request.outcome == "unbounded":
        total += np.where(improving > 0, 3 * (column > 0).sum(0), 8)
        if request.trap == "zero-in-unbounded-column":
            total += 2 * ~((column == 0) & (last.basis != DROPPED)).any(0)
        return total
    if request.outcome == "cycling":
        # Two rows of the cycle leave little to bound the objective, or to keep equations solvable.
        roomy = request.rows < min(request.variables, 4 + goal.fussy)
        if last.m > 2 and (request.form != "equality" or roomy):
            return total + unfinished + goal.fussy * _FAULT * (last.cells[last.m, -1] == 0)
        ended = (improving == 0) | (~stuck & (column.max(0) <= 0))
        return np.where(ended & (stuck | ~trial.first_phase), 0, _FAULT + improving)
    real = (last.nonbasic != DROPPED) & (last.nonbasic < last.real)
    if request.outcome == "alternative":
        return total + improving + _second_optimum(trial, real, goal.limits[0])
    total += unfinished
    if request.outcome == "optimal" and goal.fussy and 2 <= goal.pivots[0] <= last.m:
        # Optima on an axis are dull, and so few that students would share them.
        chosen = ((last.basis != DROPPED) & (last.basis < request.variables)).sum(0)
        total += 2 * (chosen < 2) * (goal.pivots[0] <= request.variables)
    if request.outcome == "degenerate" and not draft.dependences and not goal.desperate:
        nearest = np.where(last.basis == DROPPED, _PIVOT, -(-last.b // last.det)).min(0)
        total += np.clip(nearest, 0, 3) + (nearest > 0)
    return total + 2 * (real & (trial.prices == 0)).any(0)


def _second_optimum(trial: Trial, real: Flags, denominator: int) -> Ints:
    """One column prices at zero, and a real step along it leads to another small tableau."""
    last = trial.last
    sizes = np.where(real, np.abs(trial.prices), NEVER)
    column = last.column(sizes.argmin(0))
    i = last.leaving(column, "dantzig")
    element = column[i, last.each]
    bad = (element <= 0) | (last.b[i, last.each] == 0)
    total: Ints = 3 * bad + np.clip((element - 1) // denominator, 0, 3) + ((sizes == 0).sum(0) > 1)
    return total + _DISTANCES.searchsorted(sizes.min(0))


def _degeneracy(draft: Draft, goal: Goal, trial: Trial) -> Ints:
    """Ties are wanted, forced by the shape of the problem, or else kept out of it."""
    request = draft.request
    if request.outcome == "degenerate" and goal.instructive and _can_stall(draft, goal):
        return (trial.stalls == 0).astype(np.int64)
    if not draft.loop and (request.trap == "tie" or request.outcome == "degenerate"):
        return (trial.degenerate == 0).astype(np.int64)
    forced = draft.dependences or (request.start == "auxiliary" and request.form == "equality")
    if forced or request.outcome in ("degenerate", "cycling") or request.trap == "artificial-stays":
        return np.zeros_like(trial.degenerate)
    return trial.degenerate


def _can_stall(draft: Draft, goal: Goal) -> bool:
    """It takes a pivot with a tie and one after it. x0 spends a pivot on entering."""
    request = draft.request
    opening = request.start == "auxiliary" and request.form != "standard"
    return goal.pivots[0] >= 2 + opening and not draft.dependences and request.trap in (None, "tie")


def _looks(draft: Draft, goal: Goal, genes: Ints) -> Ints:
    """The number of things that a teacher would not write, or that give the outcome away."""
    request = draft.request
    m, n = request.rows, request.variables
    lines, body, costs = genes[:, :-1], genes[:-1, :-1], genes[-1, :-1]
    filled = lines != 0
    total: Ints = np.maximum((m + 1) * n - filled.sum((0, 1)) - (m * n + 2) // 6, 0)
    total += (filled.sum(1) < 2).sum(0) + (filled[:-1].sum(0) < min(m, 2)).sum(0)
    total += (body.max(1) <= 0).sum(0)
    # Cauchy-Schwarz is tight exactly for parallel rows. In the plane an edge of optima needs one.
    compared = body if request.outcome == "alternative" and (n == 2 or m == 1) else lines
    gram = (compared[:, None] * compared).sum(2)
    lengths = gram.diagonal().T
    total += ((gram * gram == lengths[:, None] * lengths).sum((0, 1)) - len(compared)) // 2
    signs = np.array([-1 if r == ">=" else 1 for r in draft.relations])[:, None, None]
    equations = [i for i, r in enumerate(draft.relations) if r == "="]
    upper = body * signs if request.form == "mixed" else body
    unchecked = body.max(0) <= 0
    if request.form == "mixed":
        unchecked |= (upper.max(0) <= 0) & ~body[equations].any(0)
    total += (unchecked & (costs > 0)).sum(0)
    if draft.dependences or draft.point:
        total += (genes[:-1, -1] == 0).sum(0)
    if goal.fussy:
        whole = [i for i in range(m) if not draft.loop or i not in draft.loop.rows]
        total += (np.gcd.reduce(genes[whole], 1) > 1).sum(0)
    if draft.ray:
        ray = np.array(draft.ray)[:, None]
        slopes = (upper * ray).sum(1)
        slopes[equations] = np.abs(slopes[equations])
        total += np.clip(slopes, 0, 3).sum(0) + ((costs * ray).sum(0) <= 0)
    elif goal.fussy and not draft.loop:
        # Within a disguise the number of minus signs must not depend on the outcome.
        leeway = 0 if len(request.outcomes) > 1 else 1 + m * n // 12
        total += np.maximum(np.abs((body < 0).sum((0, 1)) - draft.negatives[0]) - leeway, 0)
        total += np.maximum(np.abs((costs < 0).sum(0) - draft.negatives[1]) - min(leeway, 1), 0)
        if "unbounded" in request.outcomes:
            # A row without a negative entry would show that the problem is bounded.
            total += (upper.min(1) >= 0).sum(0)
    return total
