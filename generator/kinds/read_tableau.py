"""Say what a tableau shows, read off its solution and name the next step."""

from __future__ import annotations

from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from ...solver.dual_rules import dual_ratio_test
from ...solver.problem import Problem
from ...solver.rules import Policy, ratio_test
from ...solver.simplex import solve
from ...solver.tableau import Tableau, first_tableau
from ..constructions.chosen_tableaus import BasisInstance, ShapeOptions, frames
from ..constructions.tableau_states import (
    DUAL_STATES,
    PITFALLS,
    State,
    Trap,
    moves_for,
    state_of,
    traps_in,
)
from ..kind import Recipe, Unsatisfiable
from ..run_options import listed
from ..stored import RuleChoice, one_or_more
from ..stream import Stream

STATES: tuple[State, ...] = get_args(State)
PRIMAL_STATES = tuple(state for state in STATES if state not in DUAL_STATES)
TrapChoice = Trap | Literal["any"]

_FRAMES, _EDGES_A_FRAME = 4000, 6


class ReadTableauInstance(BasisInstance):
    """`offers_dual` tells whether the answers on offer include those for an infeasible basis."""

    outcome: State
    rule: RuleChoice = "dantzig"
    offers_dual: bool = False

    def policy(self) -> Policy:
        return Policy(self.rule).starting_at(first_tableau(self.equations()))

    def work(self) -> int:
        """The quotients of the one ratio test."""
        tableau, policy = self.tableau(), self.policy()
        j, i = moves_for(self.outcome, tableau, policy)[0]
        if i is None or j is None:
            return 0
        dual = self.outcome in DUAL_STATES
        test = dual_ratio_test(tableau, i, policy) if dual else ratio_test(tableau, j, policy)
        return sum(ratio is not None for ratio in test.ratios)


class ReadTableauOptions(ShapeOptions):
    outcome: Annotated[State | tuple[State, ...], one_or_more(STATES)] | None = Field(
        None,
        description="The state shown: optimal, alternative, unbounded, improvable, infeasible or "
        "dual-step. A list is dealt evenly; by default the first four, or those of the traps.",
    )
    trap: Annotated[TrapChoice | tuple[TrapChoice, ...], one_or_more([*PITFALLS, "any"])] | None = (
        Field(
            None,
            description=f"{', '.join(PITFALLS)} or any, or a list. Each tableau sets one of those "
            "that fit its state; by default none.",
        )
    )
    rule: RuleChoice = Field(
        "dantzig", description="The pivot rule. Under any, every improving pivot is right."
    )
    offer_dual: bool = Field(
        False,
        description="Offer the answers infeasible and dual-step even if no student gets them.",
    )

    @model_validator(mode="after")
    def _every_trap_has_its_state(self) -> Self:
        for trap, pitfall in PITFALLS.items():
            if trap in listed(self.trap) and not set(pitfall.states) & set(self.states):
                raise ValueError(f"the trap {trap} needs the outcome {' or '.join(pitfall.states)}")
        return self

    @property
    def traps(self) -> list[Trap]:
        return [trap for trap in PITFALLS if {trap, "any"} & set(listed(self.trap))]

    @property
    def states(self) -> tuple[State, ...]:
        trapped = {state for trap in self.traps for state in PITFALLS[trap].states}
        return listed(self.outcome) or tuple(s for s in STATES if s in (trapped or PRIMAL_STATES))

    def deal(self) -> tuple[Self, ...]:
        dual = self.offer_dual or any(state in DUAL_STATES for state in self.states)
        return tuple(
            self.model_copy(update={"outcome": s, "offer_dual": dual}) for s in self.states
        )


def generate(options: ReadTableauOptions, stream: Stream) -> ReadTableauInstance:
    state, m, n = options.states[0], options.rows, options.variables
    fitting = [trap for trap in options.traps if state in PITFALLS[trap].states]
    attempts: list[Trap | None] = [*stream.shuffled(fitting)] or [None]
    for trap in attempts:
        # Settled before the search, which would otherwise favour the answer "not degenerate".
        degenerate = trap in ("false-alternative", "zero-ratio") or (
            m > 2 and trap != "tie" and stream.chance(2, 5)
        )
        slacks = sorted(range(n, n + m), reverse=options.rule == "lexicographic-right")
        policy = Policy(options.rule, tuple(slacks))
        for frame in frames(options, 2, stream, _FRAMES // len(attempts)):
            for _ in range(_EDGES_A_FRAME):
                values = _values(options, state, degenerate, stream)
                tableau = frame.tableau(values, _prices(options, state, trap, stream))
                if state_of(tableau) != state or traps_in(tableau, policy) != [*listed(trap)]:
                    continue
                problem = frame.problem(tableau, options)
                if problem is not None and _has_one_answer(problem, tableau, state):
                    return ReadTableauInstance(
                        outcome=state,
                        problem=problem,
                        basis=frame.basis,
                        rule=options.rule,
                        offers_dual=options.offer_dual,
                    )
    trapped = f" and the trap {' or '.join(fitting)}" if fitting else ""
    raise Unsatisfiable(
        f"found no {m}×{n} tableau with the outcome {state}{trapped} (rule {options.rule})",
        hint="Raise max_denominator, max_numerator or rows, or change the trap or the rule.",
    )


def _values(options: ShapeOptions, state: State, degenerate: bool, stream: Stream) -> list[int]:
    values = [stream.integer(1, min(9, options.max_numerator)) for _ in range(options.rows)]
    negative = min(2, options.rows - 1) if state in DUAL_STATES else 0
    values[:negative] = [-value for value in values[:negative]]
    if degenerate:
        values[-1] = 0
    return stream.shuffled(values)


def _prices(options: ShapeOptions, state: State, trap: Trap | None, stream: Stream) -> list[int]:
    prices = stream.sample(range(1, 7), options.variables)
    if state == "alternative" or trap == "false-alternative":
        prices[0] = 0
    elif state in ("unbounded", "improvable"):
        # Two improving columns give the rule something to decide.
        count = min(2, options.variables - (trap == "harmless-column"))
        prices[:count] = [-price for price in prices[:count]]
    return stream.shuffled(prices)


def _has_one_answer(problem: Problem, tableau: Tableau, state: State) -> bool:
    """The solver's certified verdict bears the state out, and makes no other answer true."""
    solved = solve(problem, "bland", keep_tableaus=False)
    if solved.objective is None:
        return solved.status == state
    is_best = problem.direction * solved.objective == tableau.z[-1]
    return state in (("optimal", "alternative") if is_best else ("improvable", "dual-step"))


RECIPE = Recipe(
    "Say what a tableau shows, read off its solution and name the next pivot.",
    ReadTableauOptions,
    ReadTableauInstance,
    STATES,
    generate,
)
