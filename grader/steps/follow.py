"""Marks a run of tableaus against a key, for any kind whose answer is one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ...solver.notation import Notation
from ...solver.numbers import ONE, ZERO
from ...solver.phrases import phrase
from ...solver.simplex import solve_from
from ...solver.tableau import first_tableau
from ...solver.trace import Trace
from ...solver.view import Grid, View
from ..findings import Finding
from ..sheet import Entry
from .blocks import split_tableaus
from .conventions import other_signs, start_used, suggests_other_signs
from .pricing import PART, Tariff, price
from .walk import Record, State, walk

_SIGNS = {"<=": "≤", ">=": "≥", "=": "="}


@dataclass(frozen=True)
class Work:
    """What the tableaus came to.

    `view` is the convention in which they are written, and `state` where they end (None if none
    could be read). `credit` is the share that an answer earns by following from the last one.
    """

    view: View
    findings: tuple[Finding, ...]
    state: State | None = None
    credit: Fraction = ZERO
    grids: dict[int, Grid] = field(default_factory=dict)


def follow_tableaus(
    entries: Sequence[Entry],
    key: Trace,
    notation: Notation,
    rounding: bool = True,
    any_start: bool = False,
) -> Work:
    """Findings belong to the part `steps`. With `any_start`, every start method is as good."""
    view = View(key.equations, replace(notation, both_objectives=True, sort_rows=False))
    blocks = split_tableaus(entries)
    if not blocks:
        return Work(view, (Finding("missing", phrase("steps.none"), PART, ONE),))
    remarks, issued = [], key

    def run(view: View) -> list[Record]:
        first = key.steps[0]
        return walk(blocks, view, first.tableau, first.policy, key.method)

    records = run(view)
    if key.method != "dual" and not _starts_well(records[0]):
        asked, view = key.equations.start, start_used(blocks[0], view)
        if view.equations is not key.equations:
            key = solve_from(view.equations, first_tableau(view.equations), key.rule)
            records = run(view)
            if not any_start and view.equations.start not in (asked, f"{asked}-plain"):
                remarks.append(phrase("steps.other_method", start=phrase(f"rules.start_{asked}")))
    if suggests_other_signs(records, view):
        tried = [(view, True, records), *((v, fine, run(v)) for v, fine in other_signs(view))]
        asked_view = view
        view, fine, records = min(tried, key=lambda t: _faults(t[2]) + (not t[1]))
        if not fine:
            same = view.entry_sign() == asked_view.entry_sign()
            remarks.append(phrase("steps.other_corner" if same else "steps.other_signs"))
    findings, credit = price(records, view, key, rounding)
    slip = Tariff(len(key.pivots)).slip
    findings[:0] = [Finding("setup", remark, PART, slip, tableau=1) for remark in remarks]
    if key.problem is not issued.problem:
        findings.insert(0, _misread(issued, key))
        credit *= bool(key.pivots or not issued.pivots)
    read = [record for record in records if record.checked]
    grids = {r.number: _as_written(r, r.checked.grid) for r in read if r.checked}
    return Work(view, tuple(findings), read[-1].state if read else None, credit, grids)


def _misread(issued: Trace, solved: Trace) -> Finding:
    """She changed a relation. As with a slip, half of the pivots that it spared are not earned."""
    pairs = enumerate(zip(issued.problem.relations, solved.problem.relations, strict=True), 1)
    row, (right, found) = next((i, pair) for i, pair in pairs if pair[0] != pair[1])
    reason = phrase("steps.relation", row=row, found=_SIGNS[found], right=_SIGNS[right])
    tariff, spared = Tariff(len(issued.pivots)), max(len(issued.pivots) - len(solved.pivots), 0)
    loss = tariff.choice + spared * tariff.step / 2 if solved.pivots or not spared else ONE
    return Finding("setup", reason, PART, loss, forfeit=spared > 0, tableau=1)


def _starts_well(record: Record) -> bool:
    return record.checked is not None and not record.checked.slips and not record.pivots


def _faults(records: Sequence[Record]) -> Fraction:
    """How badly a convention fits. Cells that one misconception explains count for little."""
    slips = [slip for record in records if record.checked for slip in record.checked.slips]
    others = sum(
        len(r.faults) + r.excused + r.left_first_phase_early + 5 * (not r.checked) for r in records
    )
    return others + sum((ONE if slip.charged else Fraction(1, 4) for slip in slips), ZERO)


def _as_written(record: Record, grid: Grid) -> Grid:
    """The grid with its rows in her order, and basic columns only where the notation has them."""
    tableau = record.state.own
    basic = [row for row in grid.rows if row.role == "basic"]
    ordered = iter([basic[tableau.basis.index(j)] for j in record.state.order])
    rows = [next(ordered) if row.role == "basic" else row for row in grid.rows]
    hidden = {row.label for row in basic} if grid.notation.columns == "nonbasic" else set()
    hidden -= {slip.cell[1] for slip in record.checked.slips} if record.checked else set()
    kept = [k for k, column in enumerate(grid.columns) if column not in hidden]
    rows = (
        [replace(row, cells=tuple(row.cells[k] for k in kept)) for row in rows] if hidden else rows
    )
    return replace(grid, columns=tuple(grid.columns[k] for k in kept), rows=tuple(rows))
