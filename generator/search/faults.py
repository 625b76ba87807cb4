"""How far each candidate is from what is wanted: zero for a hit, and graded to guide the search."""

from __future__ import annotations

import numpy as np

from .batch import DROPPED, NEVER, Flags, Ints
from .draft import Draft
from .goal import Goal
from .looks import blemishes
from .request import Request
from .trial import Trial, run

# A missing pivot outweighs any small fault, so that the search first gets far and then tidies up.
_PIVOT = 16
_FAULT = 4
# Sizes count by their place on these scales.
_OVERSHOOTS = np.array([0, 1, 3, 6, 10, 16, 25, 40, 60, 90, 130, 200, 300, 500])
_DISTANCES = np.array([0, 0, 2, 6, 15, 40])


def faults(draft: Draft, goal: Goal, genes: Ints) -> Ints:
    trial = run(draft, genes, goal.pivots[1], goal.limits, goal.effort is not None)
    missing = np.maximum(goal.pivots[0] - trial.pivots, 0)
    ending = _ending(draft, goal, trial)
    # Whoever stopped early must not gain by having reached the right verdict there.
    total = np.where(missing > 0, _PIVOT * (missing + 1), np.minimum(ending, _PIVOT + 8))
    total += _OVERSHOOTS.searchsorted(trial.blocked) + trial.excess + trial.strays
    total += _FAULT * (trial.rays + _degeneracy(draft, goal, trial) + blemishes(draft, goal, genes))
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
    if request.outcome == "infeasible":
        return _to_infeasible(request, trial)
    # Two rows of a cycle leave little to bound the objective, or to keep equations solvable.
    roomy = request.form != "equality" or request.rows < min(request.variables, 4 + goal.fussy)
    if request.outcome == "cycling" and (last.m == 2 or not roomy):
        return _to_any_verdict(trial)
    total: Ints = 8 * (_stuck(trial) | trial.first_phase)
    if request.trap == "artificial-stays":
        stays = (last.basis >= last.real).any(0) if request.start == "big-m" else trial.drive_outs
        total += _FAULT * (stays == 0)
    if request.outcome == "unbounded":
        total += _to_unbounded(request, trial)
    elif request.outcome == "cycling":
        total += _unfinished(trial) + goal.fussy * _FAULT * (last.cells[last.m, -1] == 0)
    elif request.outcome == "alternative":
        total += (trial.prices < 0).sum(0) + _second_optimum(trial, goal.limits[0])
    else:
        total += _to_unique_optimum(draft, goal, trial)
    return total


def _stuck(trial: Trial) -> Flags:
    """Whether an artificial is still positive."""
    stuck: Flags = trial.last.cells[-1, -1] != 0 if trial.last.has_w else trial.first_phase
    return stuck


def _unfinished(trial: Trial) -> Ints:
    improving = (trial.prices < 0).sum(0)
    total: Ints = np.where(improving > 0, _FAULT + improving, 0)
    return total


def _to_infeasible(request: Request, trial: Trial) -> Ints:
    last, total = trial.last, _unfinished(trial)
    if request.trap == "both-infeasible" and request.start == "big-m":
        # The ray still improves the rest of the objective when its M part has come to a stop.
        total *= (last.w.min(0) < 0) | (trial.column[: last.m].max(0) > 0)
    total[~_stuck(trial)] = _PIVOT
    return total


def _to_unbounded(request: Request, trial: Trial) -> Ints:
    column = trial.column[: trial.last.m]
    total: Ints = np.where(trial.prices.min(0) < 0, 3 * (column > 0).sum(0), 8)
    if request.trap == "zero-in-unbounded-column":
        total += 2 * ~((column == 0) & (trial.last.basis != DROPPED)).any(0)
    return total


def _to_any_verdict(trial: Trial) -> Ints:
    stuck, total = _stuck(trial), _unfinished(trial)
    total[~stuck & (trial.column[: trial.last.m].max(0) <= 0)] = 0
    total[~stuck & trial.first_phase] += _FAULT
    return total


def _to_unique_optimum(draft: Draft, goal: Goal, trial: Trial) -> Ints:
    request, last = draft.request, trial.last
    total: Ints = _unfinished(trial) + 2 * (last.is_real & (trial.prices == 0)).any(0)
    if request.outcome == "degenerate":
        if not draft.dependences and not goal.desperate:
            nearest = np.where(last.basis == DROPPED, _PIVOT, -(-last.b // last.det)).min(0)
            total += np.clip(nearest, 0, 3) + (nearest > 0)
    elif goal.fussy and 2 <= goal.pivots[0] <= min(last.m, request.variables):
        # Optima on an axis are dull, and so few that students would share them.
        total += 2 * (((last.basis != DROPPED) & (last.basis < request.variables)).sum(0) < 2)
    return total


def _second_optimum(trial: Trial, denominator: int) -> Ints:
    """One column prices at zero, and a real step along it leads to another small tableau."""
    last = trial.last
    sizes = np.where(last.is_real, np.abs(trial.prices), NEVER)
    column = last.column(sizes.argmin(0))
    i = last.leaving(column, "dantzig")
    element = column[i, last.each]
    bad = (element <= 0) | (last.b[i, last.each] == 0)
    total: Ints = 3 * bad + np.clip((element - 1) // denominator, 0, 3) + ((sizes == 0).sum(0) > 1)
    total += _DISTANCES.searchsorted(sizes.min(0))
    return total


def _degeneracy(draft: Draft, goal: Goal, trial: Trial) -> Ints:
    """Ties are wanted, forced by the shape of the problem, or else kept out of it."""
    request = draft.request
    if request.outcome == "degenerate" and goal.instructive and _can_stall(draft, goal):
        return 1 - np.minimum(trial.stalls, 1)
    if not draft.loop and (request.trap == "tie" or request.outcome == "degenerate"):
        return 1 - np.minimum(trial.degenerate, 1)
    forced = draft.dependences or (request.start == "auxiliary" and request.form == "equality")
    if forced or request.outcome == "cycling" or request.trap == "artificial-stays":
        return np.zeros_like(trial.degenerate)
    return trial.degenerate


def _can_stall(draft: Draft, goal: Goal) -> bool:
    """It takes a pivot with a tie and one after it. x0 spends a pivot on entering."""
    request = draft.request
    opening = request.start == "auxiliary" and request.form != "standard"
    return goal.pivots[0] >= 2 + opening and not draft.dependences and request.trap in (None, "tie")
