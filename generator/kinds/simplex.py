"""Solve a linear program by the simplex method."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import Field

from ...solver.effort import effort
from ...solver.simplex import solve
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..stored import ANY_CASE, RuleChoice, StartChoice, StoredProblem
from ..stream import Stream

Outcome = Literal["optimal", "alternative", "degenerate", "infeasible", "unbounded", "cycling"]
OUTCOMES = ("optimal", "alternative", "degenerate", "infeasible", "unbounded", "cycling")


class SimplexInstance(Instance):
    """`grids` is how many blank grids the paper prints. It says nothing of the outcome."""

    problem: StoredProblem
    rule: RuleChoice = "dantzig"
    start: StartChoice = "two-phase"
    grids: int = 4

    def work(self) -> int:
        return effort(solve(self.problem, self.rule, self.start))


class SimplexOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], ANY_CASE] = "optimal"
    rows: int | None = Field(None, description="The number of constraints.")
    variables: int | None = None
    form: Literal["standard", "mixed", "equality"] | None = None
    pivots: int | tuple[int, int] | None = None
    rule: RuleChoice = "dantzig"
    start: StartChoice = "two-phase"
    max_denominator: int | None = None
    max_numerator: int | None = None


def generate(options: SimplexOptions, stream: Stream) -> SimplexInstance:
    raise Unsatisfiable("there is no search for this request")


RECIPE = Recipe(
    "Solve a linear program by the simplex method.",
    SimplexOptions,
    SimplexInstance,
    OUTCOMES,
    generate,
)
