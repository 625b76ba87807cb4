"""Runs a batch of candidates as far as each can go, and notes what happened on the way."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...solver.rules import Rule
from .batch import DROPPED, Batch, Flags, Ints, first_in
from .draft import Draft
from .request import CYCLE_LENGTH, Span

_BIG_M = 1 << 16
_TABLE_CELLS = 1 << 17


@dataclass
class Trial:
    """Where each candidate stopped, and counts over its tableaus.

    `prices` and `column` (the entering one) belong to the last tableau. `blocked` is how far the
    next pivot was from being allowed, and `excess` how far cells went beyond the limits. `rays`
    counts tableaus that showed unboundedness too early, and `strays` departures from the cycle.
    `stalls` are pivots with a ratio of zero, and `detours` those that some textbooks would skip.
    """

    last: Batch
    first_phase: Flags
    prices: Ints
    column: Ints
    pivots: Ints
    blocked: Ints
    excess: Ints
    degenerate: Ints
    stalls: Ints
    detours: Ints
    drive_outs: Ints
    rays: Ints
    strays: Ints
    effort: Ints


def run(draft: Draft, genes: Ints, most: int, limits: Span, with_effort: bool) -> Trial:
    """At most `most` pivots. A candidate stops before one that would break the limits.

    It stops too where the pivots left could no longer remove its artificials: a pivot that is
    wasted must not look like progress.
    """
    request, loop = draft.request, draft.loop
    batch = draft.first_tableaus(genes)
    count, m, each = len(batch.det), batch.m, batch.each
    big_m, auxiliary = request.start == "big-m" and batch.has_w, request.start == "auxiliary"
    counts = np.zeros((10, count), np.int64)
    trial = Trial(batch, np.full(count, batch.has_w and not big_m), batch.z, batch.b, *counts)
    going, driving = np.ones(count, np.bool_), np.zeros(count, np.bool_)
    opening = int(auxiliary and batch.has_w)
    staying = _artificials_staying(draft) if batch.has_w else None
    for step in range(most + 1):
        if step or loop or batch.has_w:
            trial.excess += going * _excess(batch, limits, scaled=loop is not None)
        trial.degenerate += going & ((batch.b == 0) & (batch.basis != DROPPED)).any(0)
        rule = "bland" if loop and step >= CYCLE_LENGTH + opening else request.rule
        if step < opening:
            i, j = batch.b.argmin(0), np.full(count, request.variables)
            column = batch.column(j)
        else:
            if batch.has_w and not big_m:
                driving, stuck_row, stuck_column = _between_phases(trial, going)
            trial.prices = prices = _prices(trial, big_m, rule)
            j = batch.entering(prices, rule)
            trial.column = column = batch.column(j)
            if step == most:
                break
            i = batch.leaving(column, rule, auxiliary and batch.has_w)
            if loop and rule != "bland":
                i, j = _along(loop.place(step - opening), rule, trial, (i, j), going)
                column = batch.column(j)
                going = going & (column[i, each] > 0)
            else:
                going = going & (prices[j, each] < 0) & (column[i, each] > 0)
            if request.outcome == "unbounded" or (loop and m == 2):
                shown = ((prices < 0) & (batch.body.max(0) <= 0)).any(0)
                trial.rays += going & shown & ~trial.first_phase
            if batch.has_w and driving.any():
                i, j = np.where(driving, stuck_row, i), np.where(driving, stuck_column, j)
                column, going = batch.column(j), going | driving
        if not loop:
            # Every denominator divides the determinant, and so do those of the certificate.
            over = going * np.maximum(np.abs(column[i, each]) - limits[0], 0)
            if staying is not None and most - step <= m:
                left = (batch.basis >= batch.real).sum(0) - (batch.basis[i, each] >= batch.real)
                over += 4 * (going & (left - staying > most - step - 1))
            trial.blocked += over
            going = going & (over == 0)
        if not going.any():
            break
        row = batch.row(i)
        if with_effort:
            trial.effort += going * batch.effort(i, j, column, row, trial.first_phase)
        if batch.has_w and step >= opening and not loop:
            trial.detours += going & _is_detour(trial, i, j)
        trial.stalls += going & (row[-1] == 0)
        trial.pivots += going
        trial.drive_outs += going & driving
        batch.pivot(i, j, column, row, going)
    return trial


def _is_detour(trial: Trial, i: Ints, j: Ints) -> Flags:
    """An artificial comes back, or a first phase that has reached zero goes on to no purpose."""
    batch = trial.last
    over = trial.first_phase & (batch.cells[-1, -1] == 0)
    detour: Flags = batch.nonbasic[j, batch.each] >= batch.real
    detour |= over & (batch.basis[i, batch.each] < batch.real)
    return detour


def _artificials_staying(draft: Draft) -> int | None:
    """How many may still be basic after the last pivot; None for any number."""
    request = draft.request
    if request.outcome == "infeasible":
        return None
    return len(draft.dependences) + (
        request.trap == "artificial-stays" and request.start == "big-m"
    )


def _between_phases(trial: Trial, going: Flags) -> tuple[Flags, Ints, Ints]:
    """End the first phase where it is over. Where an artificial must leave first, its pivot."""
    batch = trial.last
    over = going & trial.first_phase & (batch.cells[-1, -1] == 0) & (batch.w.min(0) >= 0)
    driving, i, j = np.zeros_like(over), batch.each, batch.each
    stuck = (batch.basis >= batch.real) & over
    if stuck.any():
        usable = (batch.body != 0) & (batch.nonbasic < batch.real) & stuck[:, None]
        rows = usable.any(1)
        driving, i = rows.any(0), rows.argmax(0)
        j = first_in(batch.nonbasic, usable[i, :, batch.each].T)
    ending = over & ~driving
    if ending.any():
        batch.end_first_phase(ending)
        trial.first_phase = trial.first_phase & ~ending
    return driving, i, j


def _prices(trial: Trial, big_m: bool, rule: Rule) -> Ints:
    batch = trial.last
    if not batch.has_w:
        return batch.z
    if not big_m:
        return np.where(trial.first_phase, batch.w, batch.z)
    prices, urgent = batch.w * _BIG_M + batch.z, batch.w.min(0) < 0
    if rule in ("largest-increase", "steepest-edge"):
        prices = np.where(urgent, batch.w, np.where(batch.w > 0, 1, batch.z))
    waiting = urgent & (batch.cells[-1, -1] != 0) & (batch.body.max(0) <= 0)
    return np.where(waiting, 0, prices)


def _along(
    place: tuple[int, int], rule: Rule, trial: Trial, choice: tuple[Ints, Ints], going: Flags
) -> tuple[Ints, Ints]:
    """The cycle's own pivot, noting how far the rule's choice is from it."""
    (row, column), (i, j), batch = place, choice, trial.last
    merits = batch.merits(trial.prices, rule)
    gap = np.abs(merits[column] - np.minimum(merits[j, batch.each], -1))
    distance = np.minimum(gap * 8 // (np.abs(merits).max(0) + 1), 8)
    if rule == "steepest-edge":
        distance = np.minimum(gap * 12 // (np.abs(merits[j, batch.each]) + 1), 16)
    wrong = (j != column) | (trial.prices[column] >= 0)
    trial.strays += going * np.where(wrong, 4 + distance, 4 * (i != row))
    return np.full_like(i, row), np.full_like(j, column)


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
