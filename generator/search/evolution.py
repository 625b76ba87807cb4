"""Local search on a population: keep the best few candidates, and change a few numbers of each."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from ...solver.records import record
from ..stream import Stream
from .batch import NEVER, Flags, Ints
from .draft import Draft, Loop
from .faults import Faults
from .goal import Goal

# A generation costs little more for being larger, and in small problems the first one often hits.
_FOUNDERS = 320
_PARENTS = 8
_HALF = np.uint64(32)

# Entries as a teacher picks them: mostly small, and seldom zero.
_SIZES = np.array([0, 1, 1, 1, 1, 1, 2, 2, 2, 2, 2, 3, 3, 3, 4, 5])
_PLANE_SIZES = np.array([1, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6])
_STEPS = np.array([-1, 1, -1, 1, -1, 1, -1, 1, -2, 2, -2, 2, -3, 3, -4, 4])
# The signs that the two rows of a cycle and its objective have, and the sizes to start from.
_LOOP_SIGNS = np.array([[1, -1, -1, 1], [1, -1, -1, 1], [1, -1, -1, -1]])
_LOOP_SIZES = np.array([[2, 12, 6, 18], [2, 4, 2, 3], [6, 18, 4, 12]])


class Dice:
    """Arrays of draws from raw PCG64 output, which no release of numpy changes."""

    def __init__(self, stream: Stream) -> None:
        self._source = np.random.PCG64(stream.below(1 << 64))

    def below(self, count: int | Ints, *shape: int) -> Ints:
        words = self._source.random_raw(shape)
        words >>= _HALF
        draws: Ints = words.view(np.int64)
        draws *= count
        draws >>= 32
        return draws


@record
class Pace:
    """`size` candidates a generation. `reach` widens the range of the problem's own numbers."""

    size: int
    patience: int
    reach: int


def evolve(draft: Draft, goal: Goal, pace: Pace, dice: Dice) -> Iterator[list[Ints]]:
    """Each generation's faultless candidates, until `patience` generations bring no progress."""
    floor, ceiling, free = _ranges(draft, goal, pace.reach)
    genes = _founders(draft, goal, dice, _FOUNDERS)
    parents, marks = genes[..., :0], np.zeros(0, np.int64)
    record, waited = None, 0
    while waited < pace.patience:
        genes = np.minimum(np.maximum(genes, floor), ceiling)
        faults = Faults(draft, goal, draft.completed(genes))
        yield [genes[..., k] for k in faults.hits()]
        scores = faults.scores(_PARENTS, marks[-1] if len(marks) else NEVER)
        # Children come first and so win ties, which lets the search drift across plateaus.
        pool, marks = np.concatenate((genes, parents), 2), np.concatenate((scores, marks))
        best = marks.argsort(kind="stable")[:_PARENTS]
        parents, marks = pool.take(best, 2), marks[best]
        record, waited = (
            (marks[0], 0) if record is None or marks[0] < record else (record, waited + 1)
        )
        genes = _children(parents, free, dice, pace.size)


@lru_cache(maxsize=256)
def _ranges(draft: Draft, goal: Goal, reach: int) -> tuple[Ints, Ints, Ints]:
    """Each gene's least and greatest value, and the places of those that have a choice."""
    request, numerator = draft.request, goal.limits[1]
    shape = request.rows + 1, request.variables + 1
    low, high = np.full(shape, -6 * reach), np.full(shape, 7 * reach)
    low[-1], high[-1] = -9 * reach, 9 * reach
    low[:, -1], high[:, -1] = 1, 30 * reach * reach
    if request.outcome == "degenerate" and goal.desperate:
        low[[i for i, r in enumerate(draft.relations) if r == "<="], -1] = 0
    if draft.loop:
        rows = list(draft.loop.rows)
        if request.rule == "steepest-edge":
            # Large entries in the other rows make the wrong edges long.
            low[:, :-1], high[:, :-1] = -40, 40
        low[rows], high[rows] = -12 * draft.loop.scale, 12 * draft.loop.scale
        low[-1], high[-1] = -30, 30
        if request.form != "standard":
            low[:-1, :-1], high[:-1, :-1] = -30, 30
        if draft.loop.base is not None:
            low[rows], high[rows] = -30 * draft.loop.scale, 30 * draft.loop.scale
        low[rows, -1] = high[rows, -1] = 0
    for row in (each.row for each in draft.dependences):
        low[row] = high[row] = 0
    if draft.point:
        low[:, -1] = high[:, -1] = 0
    low[-1, -1] = high[-1, -1] = 0
    low, high = np.maximum(low, -numerator), np.minimum(high, numerator)
    return low[..., None], high[..., None], np.flatnonzero(low < high)


def _founders(draft: Draft, goal: Goal, dice: Dice, size: int) -> Ints:
    """Random rows, with right-hand sides that a small whole point nearly satisfies."""
    m, n = draft.request.rows, draft.request.variables
    # In the plane a zero makes a mere bound, and a class needs more shapes than small numbers give.
    sizes, spread = (_PLANE_SIZES, 2) if n == 2 else (_SIZES, 1)
    genes = sizes.take(dice.below(len(sizes), m + 1, n + 1, size))
    genes[-1] += dice.below(4 * spread, n + 1, size)
    if draft.request.wide:
        genes += dice.below(np.maximum(2 * genes, 1), m + 1, n + 1, size)
    keys = dice.below(1 << 20, m + 1, n, size)
    if "unbounded" in draft.request.outcomes:
        keys[:-1] *= keys[:-1] > keys[:-1].min(1, keepdims=True)
    genes[:-1, :-1] *= _signs(keys[:-1].reshape(m * n, size), draft.negatives[0]).reshape(m, n, -1)
    genes[-1, :-1] *= _signs(keys[-1], draft.negatives[1])
    point, gaps = dice.below(3 * spread, n, size) + (n <= m), dice.below(5 * spread, m, size)
    if draft.request.outcome == "degenerate":
        # A vertex is degenerate when it lies on more rows than it has positive coordinates.
        support = max(min(n, m - 1, goal.pivots[0] - 1), 1)
        used = _least(dice.below(1 << 20, n, size), support)
        point = np.where(used, np.maximum(point, 1), 0)
        genes[-1, :-1] += used
        gaps = np.where(_least(dice.below(1 << 20, m, size), support + 1), 0, gaps + 1)
    room = np.array([{"<=": 1, ">=": -1, "=": 0}[r] for r in draft.relations])[:, None]
    if draft.request.outcome == "infeasible":
        # The point uses up the "<=" rows and still falls short of the others.
        room, gaps = (room <= 0).astype(np.int64), gaps + 1
    sides = (genes[:-1, :-1] * point).sum(1) + room * gaps
    genes[:-1, -1] = np.where(sides > 0, sides, 1 + dice.below(9, m, size))
    if draft.loop:
        _plant(draft, draft.loop, genes, dice)
    return genes


def _plant(draft: Draft, loop: Loop, genes: Ints, dice: Dice) -> None:
    """Give the cycle's signs to its rows, and to the objective of the phase that it runs in."""
    request, rows, columns = draft.request, list(loop.rows), list(loop.columns)
    sizes = dice.below(_LOOP_SIZES[..., None], 3, 4, genes.shape[2])
    block = _LOOP_SIGNS[..., None] * (1 + sizes)
    genes[rows] *= loop.scale
    if request.rule == "steepest-edge":
        others = [i for i in range(request.rows) if i not in rows]
        genes[others, :-1] *= 1 + dice.below(8, len(others), request.variables, genes.shape[2])
    if loop.base is not None:
        genes[loop.base, columns] = block[2]
        genes[np.ix_(rows, columns)] = loop.scale * block[2] - block[:2]
        return
    genes[np.ix_(rows, columns)] = block[:2]
    every = request.start == "two-phase-all"
    helped = [i for i, r in enumerate(draft.relations) if r != "<=" or every]
    summed = [i for i in helped if i not in rows]
    if not summed:
        genes[-1, columns] = block[2]
        return
    # The first phase maximises the sum of the rows that have an artificial.
    rest = genes[summed[1:]].sum(0) + genes[[i for i in rows if i in helped]].sum(0) // loop.scale
    genes[summed[0], columns] = block[2] - rest[columns]


def _signs(keys: Ints, negatives: int) -> Ints:
    """Minus for the least keys of each candidate."""
    return 1 - 2 * _least(keys, min(negatives, len(keys) - 1))


def _least(keys: Ints, count: int) -> Flags:
    if count >= len(keys):
        return np.ones_like(keys, np.bool_)
    if not count:
        return np.zeros_like(keys, np.bool_)
    chosen: Flags = keys < np.sort(keys, 0)[count]
    return chosen


def _children(parents: Ints, free: Ints, dice: Dice, size: int) -> Ints:
    each = np.arange(size)
    after: Ints = parents.take(each % parents.shape[2], 2)
    genes = after.reshape(-1, size)
    places, draws = free[dice.below(len(free), 3, size)], dice.below(256, 3, size)
    steps, manner = _STEPS[draws & 15], draws >> 4
    # Every child changes one number, two in three a second, and one in three a third.
    for k in range(3):
        last = size * (3 - k) // 3
        place, step, how = (places[k, :last], each[:last]), steps[k, :last], manner[k, :last]
        old = genes[place]
        genes[place] = np.where(how < 3, step, old + step * (1 + (how < 5) * np.abs(old) // 6))
    return after
