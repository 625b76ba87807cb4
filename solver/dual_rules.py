"""The choices of the dual simplex method: first the row, then the column."""

from __future__ import annotations

from fractions import Fraction

from .rules import Policy, RatioTest, least
from .tableau import Tableau


def leaving_choices(tableau: Tableau, policy: Policy) -> list[int]:
    """Rows that the rule accepts, its own choice first. Empty when the tableau is feasible.

    Bland's rule takes the lowest variable. All others take the most negative right-hand side,
    with ties to the lowest variable, or to the topmost row under `dantzig-row`.
    """
    rows = [i for i, row in enumerate(tableau.rows) if row.nums[-1] < 0]
    if policy.rule != "dantzig-row":
        rows.sort(key=tableau.basis.__getitem__)
    if policy.rule != "bland":
        rows.sort(key=lambda i: tableau.rows[i][-1])
    return rows if policy.rule == "any" else rows[:1]


def dual_ratio_test(tableau: Tableau, i: int, policy: Policy) -> RatioTest:
    """Objective entries over the negative entries of row `i`. Ties go to the lowest index."""
    row, objective = tableau.rows[i], tableau.objective
    ratios: tuple[Fraction | None, ...] = tuple(
        objective[j] / -row[j] if row.nums[j] < 0 and j not in tableau.basis else None
        for j in range(tableau.real)
    )
    tied = least(ratios)
    return RatioTest(ratios, tied, tied if policy.rule == "any" else tied[:1])


def infeasible_rows(tableau: Tableau) -> list[int]:
    """Rows that equate a sum of nonnegative terms with a negative number."""
    rows = (row.nums for row in tableau.rows)
    return [i for i, row in enumerate(rows) if row[-1] < 0 and min(row[: tableau.real]) >= 0]
