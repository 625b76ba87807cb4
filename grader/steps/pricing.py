"""Turns the records of a walk into findings. Points are for progress; a slip is charged once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice

from ...solver.dual_rules import infeasible_rows
from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Name, phrase
from ...solver.rules import Policy, Verdict, verdict_shown
from ...solver.simplex import walk as run_method
from ...solver.stepping import needs_auxiliary_pivot, primal_step
from ...solver.tableau import Tableau
from ...solver.trace import Method, Trace
from ...solver.view import View
from ..findings import Code, Finding
from .cells import Checked
from .choices import unseen_ray
from .first_phase import Shortcut, shortcut_in
from .walk import LONGEST_RUN, Record

PART = "steps"
# The first tableau counts as half a pivot.
SETUP = Fraction(1, 2)
_SHORTCUTS = ("steps.no_first_phase", "steps.left_first_phase")


@dataclass(frozen=True)
class Tariff:
    """Shares of the steps' points: `step` is one pivot's, and the others follow from it."""

    pivots: int

    @property
    def step(self) -> Fraction:
        return _shares(self.pivots)[0]

    @property
    def slip(self) -> Fraction:
        return _shares(self.pivots)[1]

    @property
    def choice(self) -> Fraction:
        return _shares(self.pivots)[2]


@lru_cache(maxsize=LONGEST_RUN)
def _shares(pivots: int) -> tuple[Fraction, Fraction, Fraction]:
    """Of a step, a slip and a choice."""
    step = 1 / (pivots + SETUP)
    return step, min(Fraction(1, 8), step / 2), min(Fraction(1, 4), step)


def verdict_of(tableau: Tableau, policy: Policy, method: Method) -> Verdict | None:
    """What the student may conclude from a tableau, taking its numbers as they stand."""
    if method == "dual":
        return (
            "infeasible" if infeasible_rows(tableau) else "optimal" if tableau.is_feasible else None
        )
    if verdict := verdict_shown(tableau):
        return verdict
    return "infeasible" if primal_step(tableau, policy).action == "infeasible" else None


def price(
    records: Sequence[Record], view: View, key: Trace, rounding: bool
) -> tuple[list[Finding], Fraction]:
    """The findings, and how much a conclusion earns that merely follows from the last tableau."""
    tariff = Tariff(len(key.pivots))
    findings: list[Finding] = []
    done = skipped = gap = 0
    is_set_up = False
    lost_at: int | None = None
    for record in records:
        own = list(_record_findings(record, view, tariff, gap, rounding))
        if record.checked is None:
            gap += 1
        else:
            skipped += gap + max(record.pivots - 1 - gap, 0)
            gap = 0
            if lost_at is not None and _is_back_on_track(record):
                findings[lost_at] = replace(findings[lost_at], loss=tariff.step, forfeit=True)
                lost_at = None
            if lost_at is None and _is_invented(record, view):
                own = [replace(f, loss=ZERO) if f.right is not None else f for f in own]
                lost_at = len(findings) + next(k for k, f in enumerate(own) if f.right is not None)
            elif lost_at is None:
                done += bool(record.pivots and record.is_new and not record.is_first)
                is_set_up = True
        findings += own
    findings = list(_repeats_free(findings))
    last = next((record for record in reversed(records) if record.checked), None)
    if last is None or lost_at is not None:
        # Nothing usable is left at the end, so only the work before that point earns anything.
        at, earned = lost_at or 0, (SETUP + done) * tariff.step if is_set_up else ZERO
        findings[at] = replace(
            findings[at], loss=ONE - min(earned, ONE - tariff.slip), forfeit=True
        )
        return findings, ZERO
    if shortcut := shortcut_in(records, key):
        return _after_shortcut(findings, shortcut, last, view, key, gap)
    return _ending(findings, last, view, key, done + skipped, gap)


def _after_shortcut(
    findings: list[Finding], cut: Shortcut, last: Record, view: View, key: Trace, unread: int
) -> tuple[list[Finding], Fraction]:
    """The first phase earns what was done of it, and the rest no more than the key's second.

    A pivot from an infeasible point shows the technique but not the method, so it earns half.
    """
    tariff, second = Tariff(len(key.pivots)), len(key.pivots) - cut.needed
    counted, sound = min(cut.after + unread, second), min(cut.sound, second)
    earned = min(cut.before, cut.needed) + Fraction(counted + sound, 2)
    undone = ONE - (SETUP + earned) * tariff.step
    at = next(k for k, f in enumerate(findings) if f.reason.key in _SHORTCUTS)
    findings[at] = replace(findings[at], loss=max(undone, tariff.choice))
    # A surplus taken for a basic variable turns its row round. That is how the phase was skipped.
    for k, finding in enumerate(findings):
        if finding.code == "setup" and finding.diagnosis == phrase("diagnosis.row_sign_flipped"):
            findings[k] = replace(finding, loss=ZERO)
    # What she left undone of the second phase is part of that loss, so stopping costs no more.
    ending, credit = _ending([], last, view, key, cut.before + cut.after, unread)
    findings += [replace(finding, loss=ZERO, forfeit=False) for finding in ending]
    return findings, min(credit, (ONE - undone) / 2)


def _ending(
    findings: list[Finding], last: Record, view: View, key: Trace, done: int, unread: int
) -> tuple[list[Finding], Fraction]:
    state, tariff = last.state, Tariff(len(key.pivots))
    own, truth = state.own, state.truth
    both_rows = last.checked is not None and any(r.role == "z" for r in last.checked.grid.rows)
    at_zero = not own.artificial_rows and not own.objective[-1]
    # Before x0 has entered, the first phase stands at zero too, but has not begun.
    if (
        own.stage == "one"
        and both_rows
        and at_zero
        and not needs_auxiliary_pivot(own, state.policy)
    ):
        own, truth = own.second_phase(), truth and truth.second_phase()
    sound = truth is not None and (truth.is_feasible or key.method == "dual")
    really = truth is not None and sound and verdict_of(truth, state.policy, key.method)
    shown = verdict_of(own, state.policy, key.method)
    if not really and not shown:
        steps = islice(run_method(view.equations, own, state.policy, key.method), LONGEST_RUN)
        left = Fraction(sum(step.pivot is not None for step in steps)) or SETUP
        whole = SETUP + max(Fraction(tariff.pivots), done + left)
        if left > unread:
            reason = phrase(f"steps.stopped_{'dual' if key.method == 'dual' else own.stage}")
            loss = (left - unread) / whole if done else ONE - (SETUP + unread) * tariff.step
            stop = Finding("stopped-early", reason, PART, max(loss, tariff.slip), forfeit=True)
            findings.append(replace(stop, tableau=last.number, diagnosis=unseen_ray(view, own)))
        return findings, done / (done + left) / Fraction(2)
    blamed = next((k for k, finding in enumerate(findings) if finding.loss), None)
    spared = tariff.pivots - done
    if (
        blamed is not None
        and spared > 0
        and (key.cycle or not really or shown not in (None, really))
    ):
        # The mistake made the task shorter. Half of the work that it spared is not earned, and
        # all of it where no pivot was left to do. Only a lone slip then keeps anything.
        finding = findings[blamed]
        if done:
            loss, credit = finding.loss + spared * tariff.step / 2, ONE
        elif len(findings) == 1 and finding.right is not None:
            loss, credit = ONE - SETUP * tariff.step / 2, Fraction(1, 2)
        else:
            loss, credit = ONE, ZERO
        findings[blamed] = replace(finding, loss=loss, forfeit=True)
        return findings, credit
    return findings, ONE


def _record_findings(
    record: Record, view: View, tariff: Tariff, unread: int, rounding: bool
) -> Iterator[Finding]:
    def at(
        code: Code, key: str, loss: Fraction, forfeit: bool = False, **values: object
    ) -> Finding:
        reason = phrase(f"steps.{key}", **values)
        return Finding(code, reason, PART, loss, forfeit=forfeit, tableau=record.number)

    if record.unreadable:
        fault, share = record.unreadable, tariff.step * (SETUP if record.number == 1 else 1)
        yield Finding(
            "unreadable", fault.reason, PART, share, tableau=record.number, line=fault.line
        )
        return
    if record.is_first and record.pivots:
        yield at("setup", "other_start", (record.pivots - SETUP) * tariff.step, True)
    elif record.pivots > 1 + unread:
        count = record.pivots - 1 - unread
        yield at("missing", "skipped", count * tariff.step, True, count=count)
    elif record.pivot and not unread:
        row, column = record.pivot
        for choice in record.faults:
            finding = Finding(
                choice.code, choice.reason, PART, tariff.choice, tableau=record.number
            )
            yield replace(finding, diagnosis=choice.diagnosis, row=row, column=column)
    if record.checked is None:
        if unread or not record.faults or record.is_first:
            yield at(
                "setup" if record.is_first else "pivot-not-positive", "no_basis", tariff.choice
            )
        return
    if record.mislabelled:
        basis = [Name(view.names[j]) for j in record.state.order]
        yield at(
            "setup" if record.is_first else "arithmetic", "labels", tariff.slip / 2, basis=basis
        )
    if record.left_first_phase_early:
        key = "no_first_phase" if record.is_first else "left_first_phase"
        yield at("stopped-early", key, tariff.choice, True)
    if not (record.checked.slips or record.checked.rounded or record.checked.echoes):
        return
    code: Code = "setup" if record.is_first else "arithmetic"
    # Each number misread makes it more of another problem, so those have no common limit.
    room = ONE if record.is_first else max(tariff.step, 2 * tariff.slip)
    for slip in record.checked.slips:
        loss = min(tariff.slip, room) if slip.charged else ZERO
        room -= loss
        row, column = slip.cell
        cell = {"row": Name(row), "column": Name(column), "found": slip.found, "right": slip.right}
        finding = at(code, "setup_cell" if record.is_first else "cell", loss, False, **cell)
        yield replace(finding, row=row, column=column, right=slip.right, diagnosis=slip.diagnosis)
    if record.checked.rounded and not rounding:
        row, column = record.checked.rounded[0]
        right = record.checked.grid.cells[row, column]
        yield replace(at(code, "rounded", tariff.slip, right=right), row=row, column=column)
    if record.checked.echoes:
        yield at("follow-through", "echo", tariff.step, count=len(record.checked.echoes))


def _repeats_free(findings: Sequence[Finding]) -> Iterator[Finding]:
    """One misconception met again is named again, but paid for only once."""
    paid: set[str] = set()
    for finding in findings:
        habit = None
        by_rule = finding.code in ("entering-rule", "leaving-rule")
        if by_rule or finding.reason.key in ("steps.rounded", "steps.labels"):
            habit = finding.reason.key
        elif finding.diagnosis and finding.diagnosis.key != "diagnosis.sign_flipped":
            habit = finding.diagnosis.key
        yield replace(finding, loss=ZERO) if habit in paid and not finding.forfeit else finding
        if habit and finding.loss:
            paid.add(habit)


def _size(checked: Checked) -> int:
    """The cells that take any calculation."""
    tableau = checked.tableau
    return (len(tableau.rows) + 1) * (len(tableau.nonbasic) + 1)


def _is_back_on_track(record: Record) -> bool:
    """Whether it is nearly the true tableau of its basis, whatever came before."""
    checked = record.checked
    if checked is None or record.state.truth is None:
        return False
    return len(checked.echoes) + len(checked.slips) <= _size(checked) // 4


def _is_invented(record: Record, view: View) -> bool:
    """Too many cells are wrong for it to be the tableau that it claims to be."""
    if record.checked is None:
        return False
    slips = record.checked.slips
    if not record.is_first or record.pivots:
        return sum(slip.charged for slip in slips) > max(2, _size(record.checked) // 2)
    # Only the problem's own numbers tell it from another: all problems have the same slacks.
    n = sum(column.role == "decision" for column in view.equations.columns)
    given = len(view.equations.rows) * (n + 1) + n * (record.state.own.stage != "one")
    return sum(slip.charged for slip in slips) > max(2, given // 3)
