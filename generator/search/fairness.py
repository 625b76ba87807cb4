"""Settles a task's pivot count and band of effort from its request alone, for every student."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import islice

from ...solver.effort import effort
from ..stream import Stream
from .find import candidates
from .goal import LAST_STAGE
from .obstacles import least_pivots, refuse_impossible
from .request import Request, usual_pivots

BAND_PERCENT = 15
_LEAST_MARGIN = 2
_PILOTS = 6


@lru_cache(maxsize=256)
def levelled(request: Request) -> Request:
    """The request with the `aim` and the `effort` that all outcomes of its disguise can share.

    They come from a few pilot problems with a fixed seed. A range of pivots gets no band, and a
    cycle is too long to be compared with the other outcomes.
    """
    refuse_impossible(request)
    if request.trap == "klee-minty" or (request.pivots and request.pivots[0] < request.pivots[1]):
        return request
    cycling = request.outcome == "cycling"
    outcomes = tuple(o for o in request.outcomes if (o == "cycling") == cycling)
    settled = _settled(replace(request, outcome=outcomes[0], disguise=outcomes, wide=False))
    own = settled[outcomes.index(request.outcome)]
    return replace(own, disguise=request.disguise, wide=request.wide)


@lru_cache(maxsize=256)
def _settled(request: Request) -> list[Request]:
    """One request for each outcome. Each skips the stages in which its pilots found nothing."""
    requests = [replace(request, outcome=outcome) for outcome in request.outcomes]
    for each in requests:
        refuse_impossible(each)
    least = max(map(least_pivots, requests))
    usual = max(usual_pivots(request), least)
    # The search for a cycle is slow, and a refusal should not wait for three of them.
    fixed = request.pivots or request.outcome == "cycling"
    aims = [usual] if fixed else [k for k in (usual, usual - 1, usual + 1) if k >= least]
    for stages in ((0, 1), (2,)):
        for aim in aims:
            if settled := _piloted([replace(each, aim=aim) for each in requests], stages):
                return settled
    return (
        [replace(each, stage=LAST_STAGE) for each in requests] if len(requests) == 1 else requests
    )


def _piloted(requests: list[Request], stages: tuple[int, ...]) -> list[Request]:
    """The requests with their common band, or none if one of them is out of reach."""
    efforts: list[int] = []
    reached: list[Request] = []
    for request in requests:
        for stage in stages:
            pilots = candidates(request, Stream("pilot", stage), stage, one_a_draft=True)
            if found := [effort(t) for t in islice(pilots, -(-_PILOTS // len(requests)))]:
                efforts.append(sum(found) // len(found))
                reached.append(replace(request, stage=stage))
                break
        else:
            return []
    target = sum(efforts) // len(efforts)
    margin = max(target * BAND_PERCENT // 100, _LEAST_MARGIN)
    return [replace(each, effort=(target - margin, target + margin)) for each in reached]
