"""What one attempt aims at: a request with its defaults filled in, and the wishes still kept."""

from __future__ import annotations

from ...solver.records import record
from ..stream import Stream
from .obstacles import least_pivots, most_pivots
from .request import Request, Span, usual_limits, usual_pivots

LAST_STAGE = 3
_LARGEST = 10**6


@record
class Goal:
    """Each `stage` of the search drops some wishes."""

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
        """Whether a row may be a mere bound, and degeneracy come from b or end early."""
        return self.stage == LAST_STAGE


def goal_at(request: Request, stream: Stream, stage: int) -> Goal:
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
    return Goal((low, high), limits_at(request, stage), effort, stage)


def limits_at(request: Request, stage: int) -> Span:
    """A generous limit is no reason for large numbers, so the usual ones are tried first."""
    given = request.max_denominator, request.max_numerator
    factor = (1, 1, 2, 4)[stage]
    usuals = [limit * (1 + request.wide) for limit in usual_limits(request)]
    limits = [
        usual * factor if own is None else min(own, usual if stage == 0 else _LARGEST)
        for own, usual in zip(given, usuals, strict=True)
    ]
    return limits[0], limits[1]
