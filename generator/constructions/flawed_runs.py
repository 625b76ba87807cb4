"""Runs of the simplex method with one mistake, after which every step is beyond reproach."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Literal

from ...solver.rows import Row
from ...solver.rules import entering_choices, improving, ratio_test
from ...solver.simplex import walk
from ...solver.tableau import Tableau
from ...solver.trace import Step, Trace
from ..stored import Exact
from .tableau_states import level_columns, ray_columns

Mistake = Literal[
    "setup",
    "arithmetic",
    "entering-not-improving",
    "entering-rule",
    "pivot-not-positive",
    "leaving-ratio",
    "leaving-rule",
    "stopped-early",
    "conclusion",
]
SLIPS: tuple[Mistake, ...] = ("setup", "arithmetic")
ENTERING: tuple[Mistake, ...] = ("entering-not-improving", "entering-rule")
LEAVING: tuple[Mistake, ...] = ("pivot-not-positive", "leaving-ratio", "leaving-rule")
CHOICES = (*ENTERING, *LEAVING)

_LONGEST_RUN = 20


@dataclass(frozen=True)
class Flaw:
    """A cell of tableau `step`, counted from 0; -1 is the objective row or the right-hand side.

    It is the wrong pivot, the pivot that was left undone, or the cell that was written or read as
    `value`. Signs are those of `Tableau`.
    """

    step: int
    row: int
    column: int
    value: Exact | None = None


def flawed_run(key: Trace, mistake: Mistake, flaw: Flaw) -> tuple[Step, ...]:
    """The key up to the flaw, and the rule's own steps from there."""
    before, step = key.steps[: flaw.step], key.steps[flaw.step]
    if mistake in CHOICES:
        before += (replace(step, row=flaw.row, column=flaw.column, test=None),)
        tableau = step.tableau.pivot(flaw.row, flaw.column)
    elif mistake in SLIPS:
        tableau = _with_slip(step.tableau, flaw)
    else:
        return (*before, Step(step.tableau, "optimal", step.policy))
    return (*before, *islice(walk(key.equations, tableau, step.policy), _LONGEST_RUN))


def possible_flaws(key: Trace, mistake: Mistake, k: int) -> Iterator[Flaw]:
    """The flaws in tableau `k` that are this mistake and no other."""
    step = key.steps[k]
    if mistake in SLIPS:
        yield from _slips(key, k) if (k == 0) == (mistake == "setup") else ()
    elif mistake == "conclusion":
        yield from _misreadings(key, k) if step.action == "optimal" else ()
    elif step.pivot is not None:
        yield from (Flaw(k, i, j) for i, j in _pivots(step, mistake, *step.pivot))


def is_beyond_doubt(run: tuple[Step, ...], mistake: Mistake) -> bool:
    """Whether a careful reader could object to nothing but the flaw.

    A wrong row leaves a negative value behind, which must never meet a ratio test: the method
    does not say what to do there. After a wrong ratio it may last to the end, as it usually does.
    """
    last = run[-1]
    if last.action != "optimal" or not (last.tableau.is_feasible or mistake == "leaving-ratio"):
        return False
    if len({frozenset(step.tableau.basis) for step in run}) < len(run):
        return False
    for step in run:
        tableau = step.tableau
        if level_columns(tableau) or ray_columns(tableau):
            return False
        if tableau.is_degenerate and mistake != "leaving-rule":
            return False
        if step.test and any(ratio is not None and ratio < 0 for ratio in step.test.ratios):
            return False
    return True


def _pivots(step: Step, mistake: Mistake, row: int, column: int) -> list[tuple[int, int]]:
    tableau = step.tableau
    if mistake == "stopped-early":
        return [(row, column)]
    if mistake in ENTERING:
        gains, allowed = improving(tableau), entering_choices(tableau, step.policy)
        others = [j for j in tableau.nonbasic if j not in allowed]
        others = [j for j in others if tableau.z[j] != tableau.z[column]]
        others = [j for j in others if (j in gains) == (mistake == "entering-rule")]
        return [(i, j) for j in others for i in ratio_test(tableau, j, step.policy).allowed[:1]]
    test = ratio_test(tableau, column, step.policy)
    wrong = [i for i, entry in enumerate(tableau.column(column)) if entry and i not in test.allowed]
    return [
        (i, column)
        for i in wrong
        if mistake == LEAVING[(test.ratios[i] is not None) + (i in test.tied)]
    ]


def _slips(key: Trace, k: int) -> Iterator[Flaw]:
    """Only where the slip is the same whichever way the later cells are worked out.

    By hand a slip in the pivot row spreads at once, and one in a row with a cost spreads to z_j
    where that is priced anew. Pricing would also heal a slip in the objective row, so those come
    only in the last tableau.
    """
    tableau, earlier = key.steps[k].tableau, key.steps[k - 1] if k else None
    rows = [i for i, j in enumerate(tableau.basis) if j >= key.problem.n]
    rows = [i for i in rows if earlier is None or i != earlier.row]
    for i in (*rows, *([-1] if k and key.steps[k].pivot is None else [])):
        for j in (*tableau.nonbasic, -1):
            right = _lines(tableau)[i][j]
            if right and (earlier is None or right != _lines(earlier.tableau)[i][j]):
                unit = Fraction(1, right.denominator)
                wrong = (-right, right + unit, right - unit)
                yield from (Flaw(k, i, j, value) for value in wrong if value)


def _misreadings(key: Trace, k: int) -> Iterator[Flaw]:
    """A variable is given the value of another row."""
    tableau = key.steps[k].tableau
    for i, j in enumerate(tableau.basis):
        if j < key.problem.n:
            yield from (Flaw(k, i, -1, value) for value in tableau.b if value != tableau.b[i])


def _lines(tableau: Tableau) -> list[Row]:
    return [*tableau.rows, tableau.z]


def _with_slip(tableau: Tableau, flaw: Flaw) -> Tableau:
    assert flaw.value is not None
    lines = _lines(tableau)
    cells = list(lines[flaw.row])
    cells[flaw.column] = flaw.value
    lines[flaw.row] = Row.of(cells)
    return replace(tableau, rows=tuple(lines[:-1]), z=lines[-1])
