"""The simplex method on many integer tableaus at once, to tell quickly which deserve a look.

Tableaus are condensed and fraction-free: a cell is `cells / det`, and a pivot divides exactly
(Bareiss). The last axis of every array runs over the candidates. Lexicographic ties and merits
under big M are only estimated, so nothing found here counts until the solver has confirmed it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...solver.rules import Rule

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

NEVER = 1 << 60
DROPPED = -1
_LABELS = 64
_FINE = 1 << 20

# glibc returns a generation's arrays to the system and then takes a page fault for each page of
# the next. Once it has seen a block this large freed, it keeps that much in hand.
np.empty(1 << 22, np.uint8)


@dataclass
class Batch:
    """`cells` has the constraint rows, then z, then w if there are artificials; b is last.

    `basis` and `nonbasic` number the variables as the solver does; artificials start at `real`.
    A row or a column that the second phase has dropped is zero and numbered `DROPPED`.
    `first_phase` tells where w is the objective.
    """

    cells: Ints
    det: Ints
    basis: Ints
    nonbasic: Ints
    first_phase: Flags
    real: int

    def __post_init__(self) -> None:
        self.m = len(self.basis)
        self.each = np.arange(len(self.det))
        self.has_w = len(self.cells) > self.m + 1

    @staticmethod
    def joined(batches: Sequence[Batch]) -> Batch:
        return Batch(
            np.concatenate([batch.cells for batch in batches], 2),
            np.concatenate([batch.det for batch in batches]),
            np.concatenate([batch.basis for batch in batches], 1),
            np.concatenate([batch.nonbasic for batch in batches], 1),
            np.concatenate([batch.first_phase for batch in batches]),
            batches[0].real,
        )

    def among(self, chosen: Ints) -> Batch:
        """A copy of the tableaus at these places."""
        return Batch(
            self.cells.take(chosen, 2),
            self.det[chosen],
            self.basis.take(chosen, 1),
            self.nonbasic.take(chosen, 1),
            self.first_phase[chosen],
            self.real,
        )

    @property
    def body(self) -> Ints:
        return self.cells[: self.m, :-1]

    @property
    def b(self) -> Ints:
        return self.cells[: self.m, -1]

    @property
    def z(self) -> Ints:
        return self.cells[self.m, :-1]

    @property
    def w(self) -> Ints:
        return self.cells[-1, :-1]

    @property
    def is_real(self) -> Flags:
        """Which nonbasic columns are neither artificial nor dropped."""
        real: Flags = (self.nonbasic != DROPPED) & (self.nonbasic < self.real)
        return real

    def column(self, j: Ints) -> Ints:
        return self.cells.reshape(len(self.cells), -1).take(j * len(j) + self.each, 1)

    def row(self, i: Ints) -> Ints:
        return self.cells[i, :, self.each].T

    def merits(self, prices: Ints, rule: Rule) -> Ints:
        """Least for the best column, among those with a negative price."""
        if rule == "steepest-edge":
            lengths: Ints = (self.body * self.body).sum(0) + self.det * self.det
            return prices * np.abs(prices) * 4096 // lengths
        if rule == "largest-increase":
            steps = _ratios(self.b[:, None], self.body).min(0)
            return np.where(steps < NEVER, prices * steps // 1024, -_FINE * _FINE)
        return prices

    def entering(self, prices: Ints, rule: Rule) -> Ints:
        order = self.nonbasic
        if rule != "bland":
            order = self.merits(prices, rule) * _LABELS + order
        return first_in(order, prices < 0)

    def leaving(self, column: Ints, rule: Rule, artificial_first: bool = False) -> Ints:
        """The rule's row for a column that has a positive entry."""
        ratios = _ratios(self.b, column[: self.m])
        order = _LABELS - self.basis if rule == "lexicographic" else self.basis + 1
        if rule == "dantzig-row":
            order = np.arange(1, self.m + 1)[:, None]
        if artificial_first:
            order = np.where(self.basis >= self.real, 0, order)
        return first_in(order, ratios == ratios.min(0))

    def pivot(self, i: Ints, j: Ints) -> None:
        """Exchange row `i` and column `j`."""
        each, det, cells = self.each, self.det, self.cells
        column, row = self.column(j), self.row(i)
        element = column[i, each]
        cells *= element
        cells -= column[:, None] * row
        if np.count_nonzero(det - 1):  # Dividing is the slowest step, and a first pivot needs none.
            cells //= det
        row[j, each] = det
        cells[:, j, each] = -column
        cells[i, :, each] = row.T
        if np.count_nonzero(element < 0):
            cells *= np.sign(element)
        self.det = np.abs(element)
        rows, columns = (i, each), (j, each)
        self.basis[rows], self.nonbasic[columns] = self.nonbasic[columns], self.basis[rows]

    def after_first_phase(self, ending: Flags) -> Batch:
        """Without w, the artificial columns, and the rows in which an artificial is still basic."""
        columns, rows = (self.nonbasic >= self.real) & ending, (self.basis >= self.real) & ending
        cells = self.cells.copy()
        cells[:, :-1] *= ~columns
        cells[-1] *= ~ending
        basis, nonbasic = (
            np.where(rows, DROPPED, self.basis),
            np.where(columns, DROPPED, self.nonbasic),
        )
        return Batch(cells, self.det, basis, nonbasic, self.first_phase & ~ending, self.real)

    def effort(self, i: Ints, j: Ints) -> Ints:
        """What `solver.effort.pivot_effort` counts."""
        each, det = self.each, self.det
        column, row = np.abs(self.column(j)), np.abs(self.row(i))
        element = column[i, each]
        places, others = row != 0, column != 0
        others[i, each] = False
        if self.has_w:
            others[-1] &= self.first_phase
            others[-2] &= ~self.first_phase
        divides = element != det
        count: Ints = places.sum(0) * divides
        factors = (places & (row != element)).sum(0) + divides
        places[j, each] = False
        count += ((self.cells != 0) & others[:, None] & places).sum((0, 1))
        count += (others & (column != det)).sum(0) * factors
        return count


def first_in(order: Ints, allowed: Flags) -> Ints:
    """For each candidate, the allowed place that comes first in the order."""
    places: Ints = np.where(allowed, order, NEVER).argmin(0)
    return places


def _ratios(b: Ints, entries: Ints) -> Ints:
    """Integers in the order of the ratios, and equal where those tie."""
    return np.where(entries > 0, b * _FINE // np.maximum(entries, 1), NEVER)
