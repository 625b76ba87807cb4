"""How much arithmetic a solution asks of a hand, so that variants can be kept alike."""

from __future__ import annotations

from .tableau import Tableau
from .trace import Trace


def pivot_effort(tableau: Tableau, i: int, j: int) -> int:
    """Divisions, multiplications and subtractions in a pivot that involve no 0 and no factor ±1."""
    unit = tableau.rows[i].with_unit(j)
    places = [k for k, n in enumerate(unit.nums) if n and k != j]
    count = len(places) if abs(tableau.rows[i][j]) != 1 else 0
    for row in (*tableau.rows[:i], *tableau.rows[i + 1 :], tableau.objective):
        if row.nums[j]:
            count += sum(row.nums[k] != 0 for k in places)
            if abs(row.nums[j]) != row.den:
                count += sum(abs(unit.nums[k]) != unit.den for k in places)
    return count


def effort(trace: Trace) -> int:
    return sum(pivot_effort(step.tableau, *step.pivot) for step in trace.steps if step.pivot)
