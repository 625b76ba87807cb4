"""One step of the primal or the dual method: what to do at a tableau, and where that leads."""

from __future__ import annotations

from dataclasses import replace

from .dual_rules import dual_ratio_test, leaving_choices
from .numbers import ZERO
from .rows import Row
from .rules import Policy, entering_choices, ratio_test
from .tableau import Tableau
from .trace import Step


def primal_step(tableau: Tableau, policy: Policy) -> Step:
    if needs_auxiliary_pivot(tableau, policy):
        row = min(range(len(tableau.rows)), key=lambda i: (tableau.rows[i][-1], tableau.basis[i]))
        return Step(tableau, "auxiliary", policy, row, policy.first_out)
    penalty = tableau.w is not None and tableau.w.nums[-1] != 0
    for column in entering_choices(tableau, policy)[:1]:
        if tableau.stage == "one" and not penalty and column >= tableau.real:
            break  # The phase has reached zero. An artificial let back in could undo a drive-out.
        test = ratio_test(tableau, column, policy)
        if test.allowed:
            return Step(tableau, "pivot", policy, test.allowed[0], column, test)
        if not penalty:
            return Step(tableau, "unbounded", policy, column=column, test=test)
    if penalty:
        return Step(tableau, "infeasible", policy)
    if tableau.stage != "one":
        return Step(tableau, "optimal", policy)
    for i in tableau.artificial_rows:
        for j in range(tableau.real):
            if tableau.rows[i].nums[j] and j not in tableau.basis:
                return Step(tableau, "drive-out", policy, i, j)
    return Step(tableau, "feasible", policy, redundant=tableau.artificial_rows)


def dual_step(tableau: Tableau, policy: Policy) -> Step:
    for row in leaving_choices(tableau, policy)[:1]:
        test = dual_ratio_test(tableau, row, policy)
        if test.allowed:
            return Step(tableau, "dual-pivot", policy, row, test.allowed[0], test)
        return Step(tableau, "infeasible", policy, row, test=test)
    return Step(tableau, "feasible" if tableau.stage == "one" else "optimal", policy)


def needs_auxiliary_pivot(tableau: Tableau, policy: Policy) -> bool:
    """Whether x0 has yet to enter: it still relaxes every row, and some row needs that."""
    if policy.first_out is None or tableau.stage != "one" or tableau.is_feasible:
        return False
    return all(row.nums[policy.first_out] < 0 for row in tableau.rows)


def with_dual_start(tableau: Tableau) -> Tableau:
    """A tableau that the dual method can start from.

    Where the objective row is not dual feasible, a first phase prices by a copy of it with the
    improving entries set to zero. Any costs serve to find a feasible basis.
    """
    if min(tableau.z.nums[:-1]) >= 0:
        return tableau
    relaxed = Row.of([*(max(value, ZERO) for value in list(tableau.z)[:-1]), ZERO])
    return replace(tableau, w=relaxed, stage="one")


def follow(step: Step) -> tuple[Tableau, Policy] | None:
    """The next tableau and the policy there; None after the last step."""
    tableau, policy = step.tableau, step.policy
    if pivot := step.pivot:
        tableau = tableau.pivot(*pivot)
        return tableau, policy.starting_at(tableau) if step.action == "auxiliary" else policy
    if step.action != "feasible":
        return None
    kept = [i for i in range(len(tableau.rows)) if i not in step.redundant]
    tableau = tableau.with_rows(kept).second_phase()
    return tableau, policy.starting_at(tableau)
