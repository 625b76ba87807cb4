"""Counts over the tableaus of some candidates' runs, taken for all steps at once."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from .batch import DROPPED, Batch, Flags, Ints
from .draft import Draft
from .request import Span
from .trial import Trial

_TABLE_CELLS = 1 << 17


class Paths:
    """The runs of the `chosen` candidates of a trial. Each count has one entry for each of them."""

    def __init__(self, draft: Draft, trial: Trial, chosen: Ints) -> None:
        places = trial.places.take(chosen, 1)
        self._draft = draft
        self._pivoted = places[:-1] != places[1:]
        self._reached = trial.reached.among(places.ravel())
        left = places[:-1].ravel()
        self._left, self._i, self._j = trial.ready.among(left), trial.i[left], trial.j[left]

    def excess(self, limits: Span) -> Ints:
        """How far cells went beyond the limits."""
        batch, scaled = self._reached, self._draft.loop is not None
        return self._over_tableaus(_excess(batch, limits, scaled), scaled or batch.has_w)

    def degenerate(self) -> Ints:
        """The tableaus with a basic variable at zero."""
        batch = self._reached
        return self._over_tableaus(((batch.b == 0) & (batch.basis != DROPPED)).any(0), True)

    def stalls(self) -> Ints:
        """The pivots with a ratio of zero."""
        return self._over_pivots(self._left.b[self._i, self._left.each] == 0)

    def detours(self) -> Ints | int:
        """An artificial comes back, or a first phase that has reached zero goes on in vain."""
        batch = self._left
        if not batch.has_w or self._draft.loop:
            return 0
        over = batch.first_phase & (batch.cells[-1, -1] == 0)
        detour = batch.nonbasic[self._j, batch.each] >= batch.real
        detour |= over & (batch.basis[self._i, batch.each] < batch.real)
        if self._draft.request.start == "auxiliary":
            detour[: self._pivoted.shape[1]] = False  # x0 has to enter.
        return self._over_pivots(detour)

    def effort(self) -> Ints:
        return self._over_pivots(self._left.effort(self._i, self._j))

    def _over_pivots(self, values: Ints | Flags) -> Ints:
        total: Ints = (values.reshape(self._pivoted.shape) * self._pivoted).sum(0)
        return total

    def _over_tableaus(self, values: Ints | Flags, with_first: bool) -> Ints:
        count = self._pivoted.shape[1]
        later = self._over_pivots(values[count:])
        return later + values[:count] if with_first else later


def _excess(batch: Batch, limits: Span, scaled: bool) -> Ints:
    sizes, (denominator, numerator) = np.abs(batch.cells), limits
    width = 2 * denominator * numerator + 2
    if scaled or denominator * width > _TABLE_CELLS:
        cost = _cost(sizes, batch.det, limits)
    else:
        cost = _cost_table(limits, width).take(np.minimum(sizes, width - 1) + batch.det * width)
    total: Ints = cost.sum((0, 1))
    return total


def _cost(sizes: Ints, det: Ints, limits: Span) -> Ints:
    """Zero for a fraction within the limits, and up to six beyond them."""
    common = np.gcd(sizes, det)
    below, above = (det // common - 1) // limits[0], (sizes // common - 1) // limits[1]
    cost: Ints = np.minimum(below, 3) + np.clip(above, 0, 3)
    return cost


@lru_cache(maxsize=16)
def _cost_table(limits: Span, width: int) -> Ints:
    dets = np.maximum(np.arange(limits[0] + 1), 1)
    table = _cost(np.arange(width)[None, :], dets[:, None], limits)
    table[:, -1] = 3
    return table.ravel()
