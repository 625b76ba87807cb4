"""Solving a changed problem from the old optimal basis."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..equations import Equations
from ..errors import InputError
from ..problem import Problem
from ..simplex import solve, solve_from
from ..tableau import Tableau, tableau_for
from ..trace import Trace
from .optimal_basis import completed, matching_columns, matching_equations, optimal_basis

# What the old basis still is: optimal, only feasible, only dual feasible, or neither.
# `restart` means that there is no old basis to go on from.
State = Literal["optimal", "feasible", "dual-feasible", "neither", "restart"]


@dataclass(frozen=True)
class Reoptimisation:
    """`trace` starts from the old basis, less the `dropped` variables and with the `added` ones."""

    before: Trace
    state: State
    trace: Trace
    added: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()


def reoptimise(before: Trace, changed: Problem, keep_tableaus: bool = True) -> Reoptimisation:
    """`changed` comes from `changes.py`: new rows and variables follow the old ones."""
    if before.status == "optimal":
        old, last = optimal_basis(before)
        equations = matching_equations(old, changed)
        kept = matching_columns(old, last.basis, equations)
        known = set(matching_columns(old, range(old.real), equations))
        slacks = [
            j for j, c in enumerate(equations.columns) if c.role == "slack" and j not in known
        ]
        if tableau := _starting_tableau(equations, kept + slacks):
            state = _state(tableau)
            primal = state in ("optimal", "feasible")
            method: Literal["primal", "dual"] = "primal" if primal else "dual"
            trace = solve_from(equations, tableau, before.rule, method, (), keep_tableaus)
            added = tuple(equations.names[j] for j in tableau.basis if j not in kept)
            dropped = tuple(equations.names[j] for j in kept if j not in tableau.basis)
            return Reoptimisation(before, state, trace, added, dropped)
    return Reoptimisation(
        before, "restart", solve(changed, before.rule, keep_tableaus=keep_tableaus)
    )


def _state(tableau: Tableau) -> State:
    priced_out = min(tableau.z.nums[:-1]) >= 0
    if tableau.is_feasible:
        return "optimal" if priced_out else "feasible"
    return "dual-feasible" if priced_out else "neither"


def _starting_tableau(equations: Equations, kept: list[int]) -> Tableau | None:
    """None when the change has made dependent equations contradict each other."""
    try:
        tableau = tableau_for(equations, completed(equations, kept))
    except InputError:
        return None
    if not tableau.basis or tableau.basis[-1] in kept or _state(tableau) != "neither":
        return tableau
    # A new equation has no slack. One of the columns that can serve keeps the prices optimal.
    last = len(tableau.basis) - 1
    others = (tableau.pivot(last, j) for j in tableau.nonbasic if tableau.rows[last].nums[j])
    return next((other for other in others if _state(other) != "neither"), tableau)
