"""Solve a problem by the revised simplex method, from the slack basis."""

from __future__ import annotations

from typing import Annotated, Literal, get_args

from pydantic import Field

from ...solver.effort import effort
from ...solver.simplex import solve
from ..fingerprint import fingerprint
from ..kind import Instance, Recipe
from ..run_options import SolvingOptions, listed
from ..search.request import plain_pivots
from ..stored import PivotCount, RuleChoice, StoredProblem, one_or_more
from ..stream import Stream

RevisedOutcome = Literal["optimal", "alternative", "degenerate", "unbounded"]
OUTCOMES = get_args(RevisedOutcome)
Outcomes = Annotated[RevisedOutcome | tuple[RevisedOutcome, ...], one_or_more(OUTCOMES)]


class RevisedSimplexInstance(Instance):
    """`grids` is how many blank iterations the paper prints."""

    problem: StoredProblem
    rule: RuleChoice = "dantzig"
    grids: int = 4

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        return effort(solve(self.problem, self.rule))


class RevisedSimplexOptions(SolvingOptions):
    outcome: Outcomes = Field(
        ("optimal", "unbounded"),
        description="optimal, alternative, degenerate or unbounded. A list is dealt evenly.",
    )
    pivots: PivotCount | None = Field(
        2, description='The number of pivots, or a range such as "2-3".'
    )
    rule: RuleChoice = Field(
        "dantzig", description="The pivot rule. Under any, every improving pivot is right."
    )
    disguise: Outcomes | None = Field(
        None,
        description="Outcomes whose papers this task's should look like; by default its own list.",
    )
    grids: Annotated[int, Field(ge=0, le=40)] | None = Field(
        None, description="The number of blank iterations on the paper; by default set by size."
    )


def generate(options: RevisedSimplexOptions, stream: Stream) -> RevisedSimplexInstance:
    from ..search.fairness import levelled
    from ..search.find import find_problem

    request = options.request(listed(options.outcome)[0], options.rule, listed(options.disguise))
    grids = plain_pivots(options.rows, options.variables, "standard", "two-phase") + 1
    return RevisedSimplexInstance(
        outcome=request.outcome,
        problem=find_problem(levelled(request), stream),
        rule=options.rule,
        grids=grids if options.grids is None else options.grids,
    )


RECIPE = Recipe(
    "Solve a linear program by the revised simplex method.",
    RevisedSimplexOptions,
    RevisedSimplexInstance,
    OUTCOMES,
    generate,
)
