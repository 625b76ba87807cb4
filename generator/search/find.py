"""Finds a problem for a request, giving up wishes and defaults one by one before it refuses."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from ...solver.problem import Problem
from ...solver.trace import Trace
from ..kind import Unsatisfiable
from ..stream import Stream
from .confirm import confirmed
from .draft import draw_draft
from .evolution import Dice, Pace, evolve
from .goal import LAST_STAGE, goal_at, limits_at
from .klee_minty import cubes
from .obstacles import refuse_impossible
from .request import Request, usual_pivots

Accept = Callable[[Trace], bool]

# Each stage's share of the work, in cells of the tableaus that it may pivot.
_STAGE_CELLS = (12_000_000, 10_000_000, 14_000_000, 14_000_000)
_SECOND_CHANCES = 4
_USUAL_DEPTH = 8
_SETUP_CELLS = 4_000
_SOLVE_CELLS = 1_500
_TRIES_A_DRAFT = 4
_CUBES = 60


def find_problem(request: Request, stream: Stream, accept: Accept | None = None) -> Problem:
    """A problem that meets the request, and whose solution passes `accept` if that is given.

    >>> find_problem(Request(2, 3, "unbounded", pivots=(2, 2)), Stream("example")).relations
    ('<=', '<=')
    """
    return find_trace(request, stream, accept).problem


def find_trace(request: Request, stream: Stream, accept: Accept | None = None) -> Trace:
    """The same search, returning the solution too. Raises Unsatisfiable after bounded steps."""
    refuse_impossible(request)
    # A band of effort comes from problems that were found, so a refusal would be mere bad luck.
    extra = _SECOND_CHANCES if request.effort else 0
    for stage in (*range(request.stage, LAST_STAGE + 1), *[LAST_STAGE] * extra):
        for trace in candidates(request, stream, stage):
            if accept is None or accept(trace):
                return trace
    raise _not_found(request)


def candidates(
    request: Request, stream: Stream, stage: int, one_a_draft: bool = False
) -> Iterator[Trace]:
    """Confirmed solutions, until the stage's steps are used up. Stage 0 keeps every wish."""
    if request.trap == "klee-minty":
        length = (1 << request.variables) - 1
        for cube in cubes(request, stream, _CUBES):
            if trace := confirmed(cube, request, (length, length), limits_at(request, stage)):
                yield trace
        return
    dice, left = Dice(stream), _STAGE_CELLS[stage]
    cells = (request.rows + 1) * (request.variables + 1)
    while left > 0:
        goal, pace = goal_at(request, stream, stage), _pace(request, stage)
        draft = draw_draft(request, stream, goal.pivots[0], any_relations=not goal.instructive)
        tries = _TRIES_A_DRAFT + cells // 4
        tableaus = min(goal.pivots[1] + 2, _USUAL_DEPTH)
        for hits in evolve(draft, goal, pace, dice):
            left -= tableaus * (pace.size * cells + _SETUP_CELLS)
            # Later hits of one generation are near relatives of the first.
            for genes in hits[:2]:
                left, tries = left - tableaus * _SOLVE_CELLS, tries - 1
                if trace := confirmed(draft.problem(genes), request, goal.pivots, goal.limits):
                    yield trace
                    if one_a_draft:
                        tries = 0
                        break
            if left <= 0 or tries <= 0:
                break


def _pace(request: Request, stage: int) -> Pace:
    cells = request.rows * request.variables
    if request.outcome == "cycling":
        return Pace(192, 12 + cells // 2, 1)
    return Pace(256, 4 + cells // 2 + 4 * stage, max(stage, 1 + request.wide))


def _not_found(request: Request) -> Unsatisfiable:
    terms, remedies = [f"the outcome {request.outcome}"], []
    if request.trap:
        terms.append(f"the trap {request.trap}")
    if request.pivots:
        low, high = request.pivots
        terms.append(f"pivots = {low}" if low == high else f"pivots from {low} to {high}")
        usual = usual_pivots(replace(request, aim=None))
        remedies.append(f"{'raise' if high < usual else 'lower'} pivots or leave it out")
    limits = {"max_denominator": request.max_denominator, "max_numerator": request.max_numerator}
    for name, limit in limits.items():
        if limit is not None:
            terms.append(f"{name} = {limit}")
            remedies.append(f"raise {name}")
    remedies.append("change rows, variables or form")
    return Unsatisfiable(
        f"found no {request.rows}×{request.variables} problem in {request.form} form with "
        f"{', '.join(terms)} (rule {request.rule}, start {request.start})",
        hint=f"Relax the request: {'; or '.join(remedies)}.",
    )
