"""Marks a run of tableaus against a key, for any kind whose answer is one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from ...solver.notation import Notation
from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Name, phrase
from ...solver.simplex import solve_from
from ...solver.tableau import first_tableau
from ...solver.trace import Trace
from ...solver.view import Grid, View
from ..findings import Finding
from ..sheet import Entry, Line
from ..typed.numbers import label_form
from .blocks import split_tableaus
from .conventions import opens_first_phase, other_signs, start_used, suggests_other_signs
from .first_phase import first_phase_pivots
from .labels import INDEXED, Renumbered, variable_names
from .pricing import PART, Tariff, price
from .scaling import with_scaled_objective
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
    remarks, issued, drafts = [], key, 0

    def run(view: View, key: Trace) -> list[Record]:
        first = key.steps[0]
        records = walk(blocks, view, first.tableau, first.policy, key.method)
        return [replace(r, number=r.number + drafts) for r in records] if drafts else records

    records = run(view, key)
    # She may write the problem down as it stands, and only then set up the first phase.
    if key.equations.has_artificials and _is_draft(blocks, records[0], view):
        blocks, drafts = blocks[1:], 1
        records = run(view, key)
    if not _starts_well(records[0]):
        asked, view = key.equations.start, start_used(blocks[0], view)
        if view.equations is not key.equations:
            key = _key_in(view, key)
            records = run(view, key)
            # Slacks with negative values look like the start with x0, but are no start at all.
            if (
                records[0].left_first_phase_early
                and key.problem.relations == issued.problem.relations
            ):
                key = issued
            elif not any_start and view.equations.start not in (asked, f"{asked}-plain"):
                remarks.append(phrase("steps.other_method", start=phrase(f"rules.start_{asked}")))
    if scaled := with_scaled_objective(records, view):
        own_key = _key_in(scaled, key)
        if _faults(own := run(scaled, own_key)) <= _faults(records):
            view, key, records = scaled, own_key, own
    if suggests_other_signs(records, view):
        tried = [(view, True, records), *((v, fine, run(v, key)) for v, fine in other_signs(view))]
        asked_view = view
        view, fine, records = min(tried, key=lambda t: _faults(t[2]) + (not t[1]))
        if not fine:
            same = view.entry_sign() == asked_view.entry_sign()
            remarks.append(phrase("steps.other_corner" if same else "steps.other_signs"))
    findings, credit = price(records, view, key, rounding)
    slip = Tariff(len(key.pivots)).slip
    findings[:0] = [Finding("setup", remark, PART, slip, tableau=1) for remark in remarks]
    if isinstance(view.equations, Renumbered) and not _has_own_letters(blocks[0], view):
        findings.insert(0, _renumbering(view.equations, slip / 2))
    if key.problem.relations != issued.problem.relations:
        findings.insert(0, _misread(issued, key))
        credit *= bool(key.pivots or not issued.pivots)
        credit /= 2 if _dodged(issued, key) else 1
    read = [record for record in records if record.checked]
    grids = {r.number: _as_written(r, r.checked.grid) for r in read if r.checked}
    return Work(view, tuple(findings), read[-1].state if read else None, credit, grids)


def _key_in(view: View, key: Trace) -> Trace:
    return solve_from(view.equations, first_tableau(view.equations), key.rule, key.method)


def _misread(issued: Trace, solved: Trace) -> Finding:
    """She changed a relation. As with a slip, half of the pivots that it spared are not earned."""
    pairs = enumerate(zip(issued.problem.relations, solved.problem.relations, strict=True), 1)
    row, (right, found) = next((i, pair) for i, pair in pairs if pair[0] != pair[1])
    reason = phrase("steps.relation", row=row, found=_SIGNS[found], right=_SIGNS[right])
    tariff, dodged = Tariff(len(issued.pivots)), _dodged(issued, solved)
    # A longer second phase does not make up for a first one that is not there.
    spared = max(len(issued.pivots) - len(solved.pivots), dodged)
    loss = tariff.choice + spared * tariff.step / 2 if solved.pivots or not spared else ONE
    loss = max(loss, dodged * tariff.step)
    diagnosis = phrase("diagnosis.first_phase_dodged") if dodged else None
    return Finding("setup", reason, PART, loss, forfeit=spared > 0, diagnosis=diagnosis, tableau=1)


def _dodged(issued: Trace, solved: Trace) -> int:
    """The pivots of the task's first phase, where her own problem needs none."""
    return 0 if solved.equations.has_artificials else first_phase_pivots(issued)


def _renumbering(equations: Renumbered, loss: Fraction) -> Finding:
    """It names the first variable that has another's number."""
    added = [c for c in equations.columns if c.role != "decision" and c.source >= 0]
    added.sort(key=lambda c: (c.role == "artificial", equations.places[c.source]))
    due = [name for name in equations.numbering if name in {c.name for c in added}]
    column, right = next((c, name) for c, name in zip(added, due, strict=True) if c.name != name)
    names = {"found": Name(column.name), "right": Name(right)}
    row = equations.places[column.source] + 1
    reason = phrase(f"steps.numbering_{column.role}", row=row, **names)
    return Finding("setup", reason, PART, loss, tableau=1)


def _has_own_letters(lines: Sequence[Line], view: View) -> bool:
    """Names such as s1, e1, a1 each have their own count, and no order to depart from."""
    spelt = {label_form(m[0]) for line in lines for m in INDEXED.finditer(line.text)}
    own = {form[0] for form, name in variable_names(lines, view).items() if form in spelt - {name}}
    return len(own) > 1


def _is_draft(blocks: Sequence[Sequence[Line]], first: Record, view: View) -> bool:
    is_near = first.checked and not first.pivots and len(first.checked.slips) <= 2
    if len(blocks) < 2 or (is_near and not first.left_first_phase_early):
        return False
    return opens_first_phase(blocks[1], view) and not opens_first_phase(blocks[0], view)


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
    if record.state.order == tableau.basis and grid.notation.columns != "nonbasic":
        return grid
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
