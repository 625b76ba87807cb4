"""Runs a batch of candidates as far as each can go, and notes what happened on the way."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...solver.equations import Start
from ...solver.rules import Rule
from .batch import Batch, Flags, Ints, first_in
from .draft import Draft
from .request import CYCLE_LENGTH, Span

_BIG_M = 1 << 16


@dataclass
class Trial:
    """Every tableau that the candidates reached, and how their runs went.

    `places[step, candidate]` is a place in `reached`; it stays the same once the candidate has
    stopped. `ready` has the same tableaus after any change of phase, and the pivot that follows
    is in row `i` and column `j`. `blocked` is how far the next pivot was from being allowed.
    `rays` counts tableaus that showed unboundedness too early, and `strays` departures from the
    cycle.
    """

    reached: Batch
    ready: Batch
    i: Ints
    j: Ints
    places: Ints
    pivots: Ints
    blocked: Ints
    drive_outs: Ints
    rays: Ints
    strays: Ints


def run(draft: Draft, genes: Ints, most: int, limits: Span) -> Trial:
    """At most `most` pivots. A candidate stops before one that would break the limits.

    It stops too where the pivots left could no longer remove its artificials: a pivot that is
    wasted must not look like progress.
    """
    request, loop = draft.request, draft.loop
    batch = draft.first_tableaus(genes)
    who, m, has_w = batch.each, batch.m, batch.has_w
    phases, opening = has_w and request.start != "big-m", has_w and request.start == "auxiliary"
    staying = _artificials_staying(draft) if has_w else None
    pivots, blocked, drive_outs, rays, strays = np.zeros((5, len(who)), np.int64)
    places = np.empty((most + 1, len(who)), np.int64)
    reached, ready, rows, columns, count = [], [], [], [], 0
    for step in range(most + 1):
        each, forced = batch.each, None
        pivots[who], places[step] = step, places[step - 1]
        places[step][who] = each + count
        count += len(who)
        reached.append(batch)
        if phases and step >= opening:
            batch, forced = _between_phases(batch)
        ready.append(batch)
        if step == most:
            rows.append(np.zeros_like(who))
            columns.append(rows[-1])
            break
        if step < opening:
            i, j = batch.b.argmin(0), np.full(len(who), request.variables)
            going, element = np.ones(len(who), np.bool_), batch.cells[i, j, each]
        else:
            rule = "bland" if loop and step >= CYCLE_LENGTH + opening else request.rule
            prices = prices_of(batch, request.start, rule)
            j = batch.entering(prices, rule)
            column = batch.column(j)
            i = batch.leaving(column, rule, opening)
            if loop and rule != "bland":
                place = loop.place(step - opening)
                strays[who] += _straying(batch, prices, rule, (i, j), place)
                i, j, element = (
                    np.full_like(i, place[0]),
                    np.full_like(j, place[1]),
                    batch.cells[place],
                )
                going = element > 0
            else:
                element = column[i, each]
                going = (prices.min(0) < 0) & (element > 0)
            if request.outcome == "unbounded" or (loop and m == 2):
                shown = ((prices < 0) & (batch.body.max(0) <= 0)).any(0)
                rays[who] += going & shown & ~batch.first_phase
            if forced:
                driving, stuck_row, stuck_column = forced
                i, j = np.where(driving, stuck_row, i), np.where(driving, stuck_column, j)
                going, element = going | driving, batch.cells[i, j, each]
        rows.append(i)
        columns.append(j)
        if not loop:
            # Every denominator divides the determinant, and so do those of the certificate.
            over = np.maximum(np.abs(element) - limits[0], 0)
            if staying is not None and most - step <= m:
                artificial = batch.basis >= batch.real
                over += 4 * (artificial.sum(0) - artificial[i, each] > staying + most - step - 1)
            blocked[who] = over * going
            going &= over == 0
        if forced:
            drive_outs[who] += going & forced[0]
        moved = going.nonzero()[0]
        if not len(moved):
            break
        batch, who = batch.among(moved), who[moved]
        batch.pivot(i[moved], j[moved])
    every = Batch.joined(reached)
    return Trial(
        every,
        Batch.joined(ready) if phases else every,
        np.concatenate(rows),
        np.concatenate(columns),
        places[: len(reached)],
        pivots,
        blocked,
        drive_outs,
        rays,
        strays,
    )


def _artificials_staying(draft: Draft) -> int | None:
    """How many may still be basic after the last pivot; None for any number."""
    request = draft.request
    if request.outcome == "infeasible":
        return None
    return len(draft.dependences) + (
        request.trap == "artificial-stays" and request.start == "big-m"
    )


def _between_phases(batch: Batch) -> tuple[Batch, tuple[Flags, Ints, Ints] | None]:
    """End the first phase where it is over. Where an artificial must leave first, its pivot."""
    over = batch.first_phase & (batch.cells[-1, -1] == 0)
    if not np.count_nonzero(over):
        return batch, None
    over &= batch.w.min(0) >= 0
    stuck, forced = (batch.basis >= batch.real) & over, None
    if np.count_nonzero(stuck):
        usable = (batch.body != 0) & (batch.nonbasic < batch.real) & stuck[:, None]
        rows = usable.any(1)
        driving, i = rows.any(0), rows.argmax(0)
        forced = driving, i, first_in(batch.nonbasic, usable[i, :, batch.each].T)
        over &= ~driving
    return batch.after_first_phase(over), forced


def prices_of(batch: Batch, start: Start, rule: Rule) -> Ints:
    """Negative in the columns that may enter."""
    if not batch.has_w:
        return batch.z
    if start != "big-m":
        return np.where(batch.first_phase, batch.w, batch.z)
    prices, urgent = batch.w * _BIG_M + batch.z, batch.w.min(0) < 0
    if rule in ("largest-increase", "steepest-edge"):
        prices = np.where(urgent, batch.w, np.where(batch.w > 0, 1, batch.z))
    waiting = urgent & (batch.cells[-1, -1] != 0) & (batch.body.max(0) <= 0)
    return np.where(waiting, 0, prices)


def _straying(
    batch: Batch, prices: Ints, rule: Rule, choice: tuple[Ints, Ints], place: tuple[int, int]
) -> Ints:
    """How far the rule's choice is from the cycle's own pivot."""
    (row, column), (i, j) = place, choice
    merits = batch.merits(prices, rule)
    gap = np.abs(merits[column] - np.minimum(merits[j, batch.each], -1))
    distance = np.minimum(gap * 8 // (np.abs(merits).max(0) + 1), 8)
    if rule == "steepest-edge":
        distance = np.minimum(gap * 12 // (np.abs(merits[j, batch.each]) + 1), 16)
    wrong = (j != column) | (prices[column] >= 0)
    total: Ints = np.where(wrong, 4 + distance, 4 * (i != row))
    return total
