"""Settles a task's pivot count and band of effort from its request alone, for every student."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from ...solver.effort import effort
from ...solver.trace import Trace
from ..stream import Stream
from .find import candidates
from .obstacles import least_pivots, refuse_impossible
from .request import Request, usual_pivots

BAND_PERCENT = 15
_LEAST_MARGIN = 2
_PILOTS = 4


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
    settled = _settled(replace(request, outcome=outcomes[0], disguise=outcomes))
    return replace(request, aim=settled.aim, effort=settled.effort)


@lru_cache(maxsize=256)
def _settled(request: Request) -> Request:
    requests = [replace(request, outcome=outcome) for outcome in request.outcomes]
    for each in requests:
        refuse_impossible(each)
    least = max(map(least_pivots, requests))
    usual = max(usual_pivots(request), least)
    aims = [usual] if request.pivots else [k for k in (usual, usual - 1, usual + 1) if k >= least]
    for aim in aims:
        if efforts := _pilot_efforts([replace(each, aim=aim) for each in requests]):
            target = sum(efforts) // len(efforts)
            margin = max(target * BAND_PERCENT // 100, _LEAST_MARGIN)
            return replace(request, aim=aim, effort=(target - margin, target + margin))
    return request


def _pilot_efforts(requests: list[Request]) -> list[int]:
    """The same number for each request, or none at all if one of them is out of easy reach."""
    efforts: list[int] = []
    for request in requests * -(-_PILOTS // len(requests)):
        trace = _pilot(request, Stream("pilot", len(efforts)))
        if trace is None:
            return efforts if len(efforts) >= len(requests) else []
        efforts.append(effort(trace))
    return efforts


def _pilot(request: Request, stream: Stream) -> Trace | None:
    return next((trace for stage in (0, 1) for trace in candidates(request, stream, stage)), None)
