"""Solutions with one mistake planted in them, worked on faithfully from there."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from ..solver.rows import Row
from ..solver.rules import improving, ratio_test
from ..solver.simplex import walk
from ..solver.tableau import Tableau
from ..solver.trace import Step, Trace
from ..solver.view import View
from .findings import Code
from .steps.choices import judge_dual, judge_primal

_LONGEST_RUN = 25


@dataclass(frozen=True)
class Planted:
    """`tableau` counts from 1. For a wrong choice, `row` and `column` are the pivot's variables."""

    code: Code
    tableau: int
    row: str
    column: str
    steps: tuple[Step, ...]


def planted_slips(key: Trace, view: View, number: int) -> Iterator[Planted]:
    """Tableau `number` with one cell off by one, for each cell that takes any calculation."""
    step = key.steps[number - 1]
    tableau = step.tableau
    labels = [*(view.names[j] for j in tableau.basis), view.objective_label(tableau.stage)]
    for j in (-1, *(j for j in tableau.nonbasic if j < tableau.real)):
        for i, label in enumerate(labels):
            rows = [*tableau.rows, tableau.objective]
            rows[i] = Row.of(v + (k == j % len(rows[i])) for k, v in enumerate(rows[i]))
            wrong = replace(tableau, rows=tuple(rows[:-1]))
            wrong = (
                replace(wrong, w=rows[-1]) if tableau.stage == "one" else replace(wrong, z=rows[-1])
            )
            if tableau.stage == "one":  # She has only what the notation shows to go on from.
                shown = View(view.equations, replace(view.notation, sort_rows=False))
                wrong = shown.tableau(shown.grid(wrong))
            if steps := _carried_on(key, number - 1, wrong, step):
                code: Code = "setup" if number == 1 else "arithmetic"
                yield Planted(code, number, label, view.side if j < 0 else view.names[j], steps)


def planted_choices(key: Trace, view: View) -> Iterator[Planted]:
    """Every pivot that is wrong in just one way, at each step where the rule chose."""
    judge = judge_dual if key.method == "dual" else judge_primal
    for k, step in enumerate(key.steps):
        tableau = step.tableau
        if step.action not in ("pivot", "dual-pivot"):
            continue
        for j in (j for j in tableau.nonbasic if j < tableau.real):
            usual = key.method == "dual" or j in improving(tableau)
            rows = (
                range(len(tableau.rows)) if usual else ratio_test(tableau, j, step.policy).allowed
            )
            for i in (i for i in rows if tableau.rows[i].nums[j]):
                faults = judge(view, tableau, step.policy, i, j)
                steps = len(faults) == 1 and _carried_on(key, k + 1, tableau.pivot(i, j), step)
                if steps:
                    taken = (*steps[:k], replace(step, row=i, column=j), *steps[k + 1 :])
                    names = view.names[tableau.basis[i]], view.names[j]
                    yield Planted(faults[0].code, k + 2, *names, taken)


def _carried_on(key: Trace, kept: int, tableau: Tableau, step: Step) -> tuple[Step, ...] | None:
    """None where the work would not end, or would come back to a basis, as no student's does."""
    if key.method == "dual" and min(tableau.z.nums[:-1]) < 0:
        return None
    rest = tuple(islice(walk(key.equations, tableau, step.policy, key.method), _LONGEST_RUN))
    steps = (*key.steps[:kept], *rest)
    met = [(frozenset(s.tableau.basis), s.tableau.stage, s.policy.after_cycle) for s in steps]
    return steps if len(rest) < _LONGEST_RUN and len(set(met)) == len(met) else None
