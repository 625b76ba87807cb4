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
from .faults import Goal
from .klee_minty import cubes
from .obstacles import least_pivots, most_pivots, refuse_impossible
from .request import Request, Span, usual_limits, usual_pivots

Accept = Callable[[Trace], bool]

# Each stage's share of the work, in cells of the tableaus that it may pivot.
_STAGE_CELLS = (12_000_000, 10_000_000, 14_000_000, 14_000_000)
LAST_STAGE = len(_STAGE_CELLS) - 1
_SECOND_CHANCES = 4
_USUAL_DEPTH = 8
_SETUP_CELLS = 4_000
_SOLVE_CELLS = 1_500
_TRIES_A_DRAFT = 4
_CUBES = 60
_LARGEST = 10**6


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
            if trace := confirmed(cube, request, (length, length), _limits(request, stage)):
                yield trace
        return
    dice, left = Dice(stream), _STAGE_CELLS[stage]
    cells = (request.rows + 1) * (request.variables + 1)
    while left > 0:
        goal, pace = _goal(request, stream, stage), _pace(request, stage)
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


def _goal(request: Request, stream: Stream, stage: int) -> Goal:
    least, most = least_pivots(request), most_pivots(request)
    if request.pivots is not None:
        low = max(request.pivots[0], least)
        high = min(request.pivots[1], most, low + 2 * (request.rows + request.variables))
        if stage == 0:
            low = high = stream.integer(low, min(high, low + 3))
    else:
        low = high = max(usual_pivots(request), least)
        if stage == LAST_STAGE:
            low, high = least, high + 3
    effort = request.effort if stage <= min(request.stage + 1, 2) else None
    return Goal((low, high), _limits(request, stage), effort, stage)


def _limits(request: Request, stage: int) -> Span:
    """A generous limit is no reason for large numbers, so the usual ones are tried first."""
    given = request.max_denominator, request.max_numerator
    factor = (1, 1, 2, 4)[stage]
    limits = [
        usual * factor if own is None else min(own, usual if stage == 0 else _LARGEST)
        for own, usual in zip(given, usual_limits(request), strict=True)
    ]
    return limits[0], limits[1]


def _pace(request: Request, stage: int) -> Pace:
    cells = request.rows * request.variables
    if request.outcome == "cycling":
        return Pace(192, 12 + cells // 2, 1)
    return Pace(256, 4 + cells // 2 + 4 * stage, (1, 1, 2, 3)[stage])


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
