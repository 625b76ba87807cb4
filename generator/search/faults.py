"""How far each candidate is from what is wanted: zero for a hit, and graded to guide the search."""

from __future__ import annotations

from functools import partial

import numpy as np

from ...solver.records import record
from .batch import DROPPED, NEVER, Batch, Flags, Ints
from .draft import Draft
from .goal import Goal
from .looks import blemishes
from .paths import Paths
from .request import Request
from .trial import Trial, prices_of, run

# A missing pivot outweighs any small fault, so that the search first gets far and then tidies up.
_PIVOT = 16
_FAULT = 4
# Sizes count by their place on these scales.
_OVERSHOOTS = np.array([0, 1, 3, 6, 10, 16, 25, 40, 60, 90, 130, 200, 300, 500])
_DISTANCES = np.array([0, 0, 2, 6, 15, 40])


@record
class _Stop:
    """The last tableaus with their prices and entering columns, and the drive-outs before them."""

    last: Batch
    prices: Ints
    column: Ints
    drive_outs: Ints


class Faults:
    """One generation's faults, worked out only as far as the search needs them.

    A candidate's length and ending alone give a lower bound, which rules most of them out.
    """

    def __init__(self, draft: Draft, goal: Goal, genes: Ints) -> None:
        trial = run(draft, genes, goal.pivots[1], goal.limits)
        missing = np.maximum(goal.pivots[0] - trial.pivots, 0)
        ending = _ending(draft, goal, _stop(draft, trial))
        # Whoever stopped early must not gain by having reached the right verdict there.
        total = np.where(missing > 0, _PIVOT * (missing + 1), np.minimum(ending, _PIVOT + 8))
        total += _OVERSHOOTS.searchsorted(trial.blocked) + trial.strays + _FAULT * trial.rays
        self._total, self._is_bound = total, np.ones(len(total), np.bool_)
        self._small_faults = partial(_small_faults, draft, goal, trial, genes)

    def hits(self) -> Ints:
        """The places of the faultless candidates."""
        self._settle(self._total == 0)
        return np.flatnonzero(self._total == 0)

    def scores(self, keep: int, worst: int) -> Ints:
        """Exact for the `keep` best, up to `worst`. The others may get less, but stay behind."""
        while True:
            level = min(worst, np.sort(self._total + _PIVOT * self._is_bound)[keep - 1])
            if not self._settle(self._total <= level):
                return self._total

    def _settle(self, wanted: Flags) -> bool:
        """Replace these bounds by the full scores. False if there was none to replace."""
        chosen = (wanted & self._is_bound).nonzero()[0]
        if len(chosen):
            self._total[chosen] += self._small_faults(chosen)
            self._is_bound[chosen] = False
        return len(chosen) > 0


def _small_faults(draft: Draft, goal: Goal, trial: Trial, genes: Ints, chosen: Ints) -> Ints:
    """Never negative."""
    paths = Paths(draft, trial, chosen)
    flaws = _degeneracy(draft, goal, paths) + blemishes(draft, goal, genes.take(chosen, 2))
    if goal.instructive:
        flaws += paths.detours()
    total = paths.excess(goal.limits) + _FAULT * flaws
    if goal.effort is not None:
        (low, high), effort = goal.effort, paths.effort()
        outside = np.maximum(np.maximum(low - effort, effort - high), 0)
        total += (trial.pivots[chosen] >= goal.pivots[0]) * np.minimum(-(-outside * 16 // high), 6)
    return total


def _stop(draft: Draft, trial: Trial) -> _Stop:
    rule = "bland" if draft.loop else draft.request.rule
    last = trial.ready.among(trial.places[-1])
    prices = prices_of(last, draft.request.start, rule)
    return _Stop(last, prices, last.column(last.entering(prices, rule)), trial.drive_outs)


def _ending(draft: Draft, goal: Goal, stop: _Stop) -> Ints:
    """The distance of the last tableau from showing the outcome."""
    request, last = draft.request, stop.last
    if request.outcome == "infeasible":
        return _to_infeasible(request, stop)
    # Two rows of a cycle leave little to bound the objective, or to keep equations solvable.
    roomy = request.form != "equality" or request.rows < min(request.variables, 4 + goal.fussy)
    if request.outcome == "cycling" and (last.m == 2 or not roomy):
        return _to_any_verdict(stop)
    total: Ints = 8 * (_stuck(stop) | stop.last.first_phase)
    if request.trap == "artificial-stays":
        stays = (last.basis >= last.real).any(0) if request.start == "big-m" else stop.drive_outs
        total += _FAULT * (stays == 0)
    if request.outcome == "unbounded":
        total += _to_unbounded(request, stop)
    elif request.outcome == "cycling":
        total += _unfinished(stop) + goal.fussy * _FAULT * (last.cells[last.m, -1] == 0)
    elif request.outcome == "alternative":
        total += (stop.prices < 0).sum(0) + _second_optimum(stop, goal.limits[0])
    else:
        total += _to_unique_optimum(draft, goal, stop)
    return total


def _stuck(stop: _Stop) -> Flags:
    """Whether an artificial is still positive."""
    stuck: Flags = stop.last.cells[-1, -1] != 0 if stop.last.has_w else stop.last.first_phase
    return stuck


def _unfinished(stop: _Stop) -> Ints:
    improving = (stop.prices < 0).sum(0)
    total: Ints = np.where(improving > 0, _FAULT + improving, 0)
    return total


def _to_infeasible(request: Request, stop: _Stop) -> Ints:
    last, total = stop.last, _unfinished(stop)
    if request.trap == "both-infeasible" and request.start == "big-m":
        # The ray still improves the rest of the objective when its M part has come to a stop.
        total *= (last.w.min(0) < 0) | (stop.column[: last.m].max(0) > 0)
    total[~_stuck(stop)] = _PIVOT
    return total


def _to_unbounded(request: Request, stop: _Stop) -> Ints:
    column = stop.column[: stop.last.m]
    total: Ints = np.where(stop.prices.min(0) < 0, 3 * (column > 0).sum(0), 8)
    if request.trap == "zero-in-unbounded-column":
        total += 2 * ~((column == 0) & (stop.last.basis != DROPPED)).any(0)
    return total


def _to_any_verdict(stop: _Stop) -> Ints:
    stuck, total = _stuck(stop), _unfinished(stop)
    total[~stuck & (stop.column[: stop.last.m].max(0) <= 0)] = 0
    total[~stuck & stop.last.first_phase] += _FAULT
    return total


def _to_unique_optimum(draft: Draft, goal: Goal, stop: _Stop) -> Ints:
    request, last = draft.request, stop.last
    total: Ints = _unfinished(stop) + 2 * (last.is_real & (stop.prices == 0)).any(0)
    if request.outcome == "degenerate":
        if not draft.dependences and not goal.desperate:
            nearest = np.where(last.basis == DROPPED, _PIVOT, -(-last.b // last.det)).min(0)
            total += np.clip(nearest, 0, 3) + (nearest > 0)
    elif goal.fussy and 2 <= goal.pivots[0] <= min(last.m, request.variables):
        # Optima on an axis are dull, and so few that students would share them.
        total += 2 * (((last.basis != DROPPED) & (last.basis < request.variables)).sum(0) < 2)
    return total


def _second_optimum(stop: _Stop, denominator: int) -> Ints:
    """One column prices at zero, and a real step along it leads to another small tableau."""
    last = stop.last
    sizes = np.where(last.is_real, np.abs(stop.prices), NEVER)
    column = last.column(sizes.argmin(0))
    i = last.leaving(column, "dantzig")
    element = column[i, last.each]
    bad = (element <= 0) | (last.b[i, last.each] == 0)
    total: Ints = 3 * bad + np.clip((element - 1) // denominator, 0, 3) + ((sizes == 0).sum(0) > 1)
    total += _DISTANCES.searchsorted(sizes.min(0))
    return total


def _degeneracy(draft: Draft, goal: Goal, paths: Paths) -> Ints | int:
    """Ties are wanted, forced by the shape of the problem, or else kept out of it."""
    request = draft.request
    if request.outcome == "degenerate" and goal.instructive and _can_stall(draft, goal):
        return 1 - np.minimum(paths.stalls(), 1)
    if not draft.loop and (request.trap == "tie" or request.outcome == "degenerate"):
        return 1 - np.minimum(paths.degenerate(), 1)
    forced = draft.dependences or (request.start == "auxiliary" and request.form == "equality")
    if forced or request.outcome == "cycling" or request.trap == "artificial-stays":
        return 0
    return paths.degenerate()


def _can_stall(draft: Draft, goal: Goal) -> bool:
    """It takes a pivot with a tie and one after it. x0 spends a pivot on entering."""
    request = draft.request
    opening = request.start == "auxiliary" and request.form != "standard"
    return goal.pivots[0] >= 2 + opening and not draft.dependences and request.trap in (None, "tie")
