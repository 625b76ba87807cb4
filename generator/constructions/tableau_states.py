"""What a second-phase tableau shows, the step that bears it out, and the traps that it sets."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from ...solver.dual_rules import dual_ratio_test, infeasible_rows, leaving_choices
from ...solver.rules import (
    Policy,
    entering_choices,
    improving,
    is_unbounded_column,
    ratio_test,
    step_length,
)
from ...solver.tableau import Tableau

State = Literal["optimal", "alternative", "unbounded", "improvable", "infeasible", "dual-step"]
Trap = Literal[
    "false-alternative",
    "harmless-column",
    "optimal-ray",
    "zero-in-unbounded-column",
    "hidden-ray",
    "tie",
    "zero-ratio",
    "negative-entry",
]
# The entering column and the leaving row, either of which may be absent.
Move = tuple[int | None, int | None]

DUAL_STATES: tuple[State, ...] = ("infeasible", "dual-step")


def level_columns(tableau: Tableau) -> list[int]:
    """The nonbasic columns with a zero in the objective row."""
    return [j for j in tableau.nonbasic if not tableau.z.nums[j]]


def ray_columns(tableau: Tableau) -> list[int]:
    return [j for j in improving(tableau) if is_unbounded_column(tableau, j)]


def state_of(tableau: Tableau) -> State:
    """For a tableau with at most one level column: two blocked ones might still move together."""
    if not tableau.is_feasible:
        return "infeasible" if infeasible_rows(tableau) else "dual-step"
    if improving(tableau):
        return "unbounded" if ray_columns(tableau) else "improvable"
    moves = any(step_length(tableau, j) != 0 for j in level_columns(tableau))
    return "alternative" if moves else "optimal"


def moves_for(state: State, tableau: Tableau, policy: Policy) -> list[Move]:
    """Every right next step for one who takes the tableau to be in `state`, the key's first."""
    match state:
        case "optimal":
            return [(None, None)]
        case "alternative":
            tests = ((j, ratio_test(tableau, j, policy)) for j in level_columns(tableau))
            return [(j, i) for j, t in tests for i in (*t.allowed, *t.tied) or (None,)]
        case "unbounded":
            return [(j, None) for j in ray_columns(tableau)]
        case "improvable":
            columns = entering_choices(tableau, policy)
            return [(j, i) for j in columns for i in ratio_test(tableau, j, policy).allowed]
        case "infeasible":
            return [(None, i) for i in infeasible_rows(tableau)]
        case "dual-step":
            rows = leaving_choices(tableau, policy)
            return [(j, i) for i in rows for j in dual_ratio_test(tableau, i, policy).allowed]


@dataclass(frozen=True)
class Pitfall:
    """`is_set` looks at a tableau in one of the `states`, and at the column that the rule picks."""

    states: tuple[State, ...]
    is_set: Callable[[Tableau, int], bool]


def _has_harmless_column(tableau: Tableau, _: int) -> bool:
    return any(tableau.z.nums[j] > 0 and is_unbounded_column(tableau, j) for j in tableau.nonbasic)


def _has_tie(tableau: Tableau, j: int) -> bool:
    return len(ratio_test(tableau, j, Policy("any")).tied) > 1


def _has_tempting_negative(tableau: Tableau, j: int) -> bool:
    length = step_length(tableau, j) or 0
    return any(row.nums[j] < 0 and row[-1] / -row[j] < length for row in tableau.rows)


PITFALLS: dict[Trap, Pitfall] = {
    "false-alternative": Pitfall(("optimal",), lambda t, _: bool(level_columns(t))),
    "harmless-column": Pitfall(("optimal", "improvable"), _has_harmless_column),
    "optimal-ray": Pitfall(("alternative",), is_unbounded_column),
    "zero-in-unbounded-column": Pitfall(
        ("unbounded",), lambda t, _: all(0 in t.column(j) for j in ray_columns(t))
    ),
    "hidden-ray": Pitfall(("unbounded",), lambda t, j: not is_unbounded_column(t, j)),
    "tie": Pitfall(("improvable",), _has_tie),
    "zero-ratio": Pitfall(("improvable",), lambda t, j: step_length(t, j) == 0),
    "negative-entry": Pitfall(("improvable",), _has_tempting_negative),
}


def traps_in(tableau: Tableau, policy: Policy) -> list[Trap]:
    state = state_of(tableau)
    j = (*entering_choices(tableau, policy), *level_columns(tableau), *tableau.nonbasic)[0]
    return [trap for trap, p in PITFALLS.items() if state in p.states and p.is_set(tableau, j)]
