"""Solve a problem by the dual simplex method, from a slack basis that is dual feasible."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from typing import Annotated, Literal, get_args

from pydantic import Field

from ...solver.dual_rules import infeasible_rows
from ...solver.effort import effort
from ...solver.problem import Problem, Sense
from ...solver.simplex import solve
from ...solver.trace import Trace
from ..fingerprint import fingerprint
from ..kind import Instance, Recipe, Unsatisfiable
from ..run_options import SolvingOptions, listed
from ..search.obstacles import MAX_ROWS
from ..search.request import Outcome, usual_limits
from ..stored import ANY_CASE, Count, StoredProblem, one_or_more
from ..stream import Stream
from .simplex import usual_grids

DualOutcome = Literal["optimal", "infeasible"]
DualRule = Annotated[Literal["dantzig", "dantzig-row", "bland", "any"], ANY_CASE]
Outcomes = Annotated[DualOutcome | tuple[DualOutcome, ...], one_or_more(get_args(DualOutcome))]

# The dual method on a problem is the primal method on its dual.
_MIRRORED: dict[DualOutcome, Outcome] = {"optimal": "optimal", "infeasible": "unbounded"}
_FUSSY_TRIES = 40


class DualSimplexInstance(Instance):
    """`grids` is how many blank grids the paper prints."""

    problem: StoredProblem
    rule: DualRule = "dantzig"
    grids: int = 5

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        return effort(solve(self.problem, self.rule, method="dual"))


class DualSimplexOptions(SolvingOptions):
    outcome: Outcomes = Field(
        ("optimal", "infeasible"),
        description="optimal or infeasible. A list is dealt evenly over the class.",
    )
    variables: Annotated[Count, Field(ge=2, le=MAX_ROWS)] = Field(
        3, description="The number of variables, without the slacks."
    )
    sense: Annotated[Sense, ANY_CASE] = Field("min", description="min or max.")
    rule: DualRule = Field(
        "dantzig",
        description="Which negative variable leaves: dantzig or dantzig-row (the most negative), "
        "bland (the lowest index) or any.",
    )
    disguise: Outcomes | None = Field(
        None,
        description="Outcomes whose papers this task's should look like; by default its own list.",
    )
    grids: Annotated[int, Field(ge=0, le=40)] | None = Field(
        None, description="The number of blank grids on the paper; by default set by size."
    )


def generate(options: DualSimplexOptions, stream: Stream) -> DualSimplexInstance:
    from ..search.confirm import within
    from ..search.fairness import levelled
    from ..search.find import find_problem

    outcome, tries = listed(options.outcome)[0], count()
    disguise = tuple(_MIRRORED[other] for other in listed(options.disguise))
    request = options.request(_MIRRORED[outcome], "dantzig", disguise)
    request = replace(request, rows=options.variables, variables=options.rows, sense="max")
    usual = usual_limits(request)
    limits = options.max_denominator or usual[0], options.max_numerator or usual[1]

    def accept(primal: Trace) -> bool:
        """Ties and Bland's indices do not carry over to the dual, so its own run is checked."""
        run = solve(_mirror(primal.problem, options.sense), options.rule, method="dual")
        tableaus = [step.tableau for step in run.steps]
        if len(run.pivots) != len(primal.pivots) or run.cycle:
            return False
        if not within((row for t in tableaus for row in (*t.rows, t.z)), limits):
            return False
        low, high = request.effort or (0, effort(run))
        fair = low <= effort(run) <= high and not any(map(infeasible_rows, tableaus[:-1]))
        return fair or next(tries) > _FUSSY_TRIES

    try:
        request = levelled(request)
        problem = _mirror(find_problem(request, stream, accept), options.sense)
    except Unsatisfiable:
        raise Unsatisfiable(
            f"found no {options.rows}×{options.variables} problem with the outcome {outcome} that "
            "the dual method solves in that many pivots and within the limits on the numbers",
            hint="Leave pivots out, raise max_denominator or max_numerator, or change the size.",
        ) from None
    grids = usual_grids(options.rows, options.variables, "standard", "two-phase")
    return DualSimplexInstance(
        outcome=outcome,
        problem=problem,
        rule=options.rule,
        grids=grids if options.grids is None else options.grids,
    )


def _mirror(primal: Problem, sense: Sense) -> Problem:
    """The dual of max cᵀx, Ax ≤ b, with each row turned so that its right side is not negative."""
    turns = [-1 if cost < 0 else 1 for cost in primal.c]
    return Problem.of(
        sense,
        [side if sense == "min" else -side for side in primal.b],
        [[turn * a for a in primal.column(j)] for j, turn in enumerate(turns)],
        [">=" if turn > 0 else "<=" for turn in turns],
        map(abs, primal.c),
    )


RECIPE = Recipe(
    "Solve a linear program by the dual simplex method.",
    DualSimplexOptions,
    DualSimplexInstance,
    get_args(DualOutcome),
    generate,
)
