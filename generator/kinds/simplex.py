"""Solve a linear program by the simplex method."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import Annotated, Self, get_args

from pydantic import Field, PrivateAttr, model_validator

from ...solver.effort import effort
from ...solver.equations import Start, to_equations
from ...solver.numbers import ZERO
from ...solver.problem import Problem, Sense
from ...solver.trace import Trace
from ..fingerprint import fingerprint
from ..kind import Instance, Recipe, Unsatisfiable
from ..own_problem import OwnProblemOptions
from ..search.confirm import solution
from ..search.obstacles import MAX_ROWS, MAX_VARIABLES, TRAP_OUTCOMES
from ..search.request import Form, Outcome, Request, Trap, plain_pivots, usual_pivots
from ..stored import (
    ANY_CASE,
    Count,
    PivotCount,
    RuleChoice,
    StartChoice,
    StoredProblem,
    one_or_more,
    span,
)
from ..stream import Stream

MAX_GRIDS = 40
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
_SEARCH_OPTIONS = (
    *("rows", "variables", "form", "sense", "pivots"),
    *("max_denominator", "max_numerator", "trap", "disguise"),
)


class SimplexInstance(Instance):
    """`grids` is how many blank grids the paper prints. It says nothing of the outcome."""

    problem: StoredProblem
    rule: RuleChoice = "dantzig"
    start: StartChoice = "two-phase"
    grids: int = 4

    def fingerprint(self) -> str:
        if self.outcome != "infeasible":
            return fingerprint(self.problem)
        # The first phase never looks at the objective, so another one makes no other task.
        return fingerprint(replace(self.problem, c=(ZERO,) * self.problem.n))

    def work(self) -> int:
        return effort(solution(self.problem, self.rule, self.start))


class SimplexOptions(OwnProblemOptions):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] | None = Field(
        None,
        description="optimal (the default), alternative, degenerate, infeasible, unbounded or "
        "cycling. A list is dealt evenly over the class.",
    )
    rows: Annotated[Count, Field(le=MAX_ROWS)] | None = Field(
        None, description="The number of constraints; 3 by default."
    )
    variables: Annotated[Count, Field(ge=2, le=MAX_VARIABLES)] | None = Field(
        None, description="The number of variables; 3 by default, or 4 where 3 are too few."
    )
    form: Annotated[Form, ANY_CASE] | None = Field(
        None,
        description="standard (max, all <=, b >= 0; the default where the outcome allows it), "
        "mixed (needs a first phase) or equality.",
    )
    sense: Annotated[Sense, ANY_CASE] | None = Field(None, description="max (the default) or min.")
    pivots: PivotCount | None = Field(
        None,
        description='The number of pivots over all phases, or a range such as [2, 4] or "2-4". '
        "By default one number for the whole class, chosen by the size.",
    )
    rule: RuleChoice = Field(
        "dantzig", description="The pivot rule. Under any, every improving pivot is right."
    )
    start: StartChoice = Field("two-phase", description="How the first feasible basis is found.")
    max_denominator: Count | None = Field(
        None, description="The largest denominator in any tableau; 6 by default, more in long keys."
    )
    max_numerator: Count | None = Field(
        None, description="The largest numerator in any tableau; 60 by default, more in long keys."
    )
    trap: Annotated[Trap, ANY_CASE] | None = Field(
        None,
        description="tie, zero-in-unbounded-column, artificial-stays, redundant-row, "
        "both-infeasible or klee-minty. It sets the default outcome and form.",
    )
    disguise: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] | None = Field(
        None,
        description="Outcomes whose papers this task's should look like; by default its own list.",
    )
    grids: Annotated[int, Field(ge=0, le=MAX_GRIDS)] | None = Field(
        None, description="The number of blank grids on the paper; by default enough for any key."
    )
    _wide: bool = PrivateAttr(False)

    @model_validator(mode="after")
    def _nothing_to_search_for(self) -> Self:
        given = [name for name in _SEARCH_OPTIONS if getattr(self, name) is not None]
        if self.problem is not None and given:
            raise ValueError(f"{', '.join(given)} cannot be set for your own problem")
        return self

    def deal(self) -> tuple[Self, ...]:
        if self.shared:
            return (self,)
        request = self.request()
        alike = {name: getattr(request, name) for name in ("rows", "variables", "form", "disguise")}
        return tuple(self.model_copy(update={**alike, "outcome": o}) for o in self._outcomes())

    def widened(self) -> Self:
        wider = self.model_copy()
        wider._wide = True
        return wider

    def request(self) -> Request:
        """The search for the first outcome, in a size and a form that suit all of them."""
        outcomes = self._outcomes()
        everyone = tuple(sorted({*outcomes, *_listed(self.disguise)}))
        form = self.form or _usual_form(everyone, self.trap)
        rows, variables = self.rows, self.variables
        if self.trap == "klee-minty":
            rows, variables = rows or variables, variables or rows
        if rows is None:
            rows = 4 if self.trap == "redundant-row" and form == "mixed" else 3
            if form == "equality" and variables and self.trap is None and "cycling" not in everyone:
                rows = min(rows, variables - 1)
        if variables is None:
            variables = max(rows + 1 if form == "equality" else 3, 4 * ("cycling" in everyone))
        return Request(
            rows,
            variables,
            outcomes[0],
            form,
            None if self.pivots is None else span(self.pivots),
            self.rule,
            self.start,
            self.sense or "max",
            self.max_denominator,
            self.max_numerator,
            self.trap,
            everyone,
            self._wide,
        )

    def _outcomes(self) -> tuple[Outcome, ...]:
        return _listed(self.outcome) or (
            TRAP_OUTCOMES[self.trap][:1] if self.trap else OUTCOMES[:1]
        )


def _listed(outcome: Outcome | tuple[Outcome, ...] | None) -> tuple[Outcome, ...]:
    return (outcome,) if isinstance(outcome, str) else outcome or ()


def _usual_form(outcomes: tuple[Outcome, ...], trap: Trap | None) -> Form:
    if trap == "redundant-row":
        return "equality"
    return "mixed" if "infeasible" in outcomes or trap == "artificial-stays" else "standard"


def usual_grids(rows: int, variables: int, form: Form, start: Start, longest: int = 0) -> int:
    """Room for a key of the usual length, a grid to spare, and one more for a change of phase.

    If the `longest` key has more pivots, grids come in fours, which hides their exact number.
    """
    phases = form != "standard" or start == "two-phase-all"
    usual, needed = plain_pivots(rows, variables, form, start) + 2 + phases, longest + 1 + phases
    return usual if needed <= usual else min(-(-needed // 4) * 4, MAX_GRIDS)


@lru_cache(maxsize=256)
def _longest(request: Request) -> int:
    """The most pivots among the outcomes that the task deals or looks like."""
    if request.pivots:
        return request.pivots[1]
    return max(usual_pivots(replace(request, outcome=outcome)) for outcome in request.outcomes)


def generate(options: SimplexOptions, stream: Stream) -> SimplexInstance:
    if (own := options.own_problem()) is not None:
        return _own_instance(own, options)
    from ..search.fairness import levelled
    from ..search.find import find_problem

    request = options.request()
    grids = usual_grids(
        request.rows, request.variables, request.form, request.start, _longest(request)
    )
    return SimplexInstance(
        outcome=request.outcome,
        problem=find_problem(levelled(request), stream),
        rule=options.rule,
        start=options.start,
        grids=grids if options.grids is None else options.grids,
    )


def _own_instance(problem: Problem, options: SimplexOptions) -> SimplexInstance:
    trace = solution(problem, options.rule, options.start)
    fitting = outcomes_of(trace)
    wanted = _listed(options.outcome) or fitting
    if not (agreed := [outcome for outcome in fitting if outcome in wanted]):
        raise Unsatisfiable(
            f"your own problem has the outcome {fitting[0]}, not {' or '.join(wanted)}",
            hint="Check the problem file, or leave outcome out.",
        )
    equations = to_equations(problem, options.start)
    form: Form = "mixed" if equations.has_artificials else "standard"
    if set(problem.relations) == {"="} and equations.has_artificials:
        form = "equality"
    grids = usual_grids(len(equations.rows), problem.n, form, options.start, len(trace.pivots))
    return SimplexInstance(
        outcome=agreed[0],
        problem=problem,
        rule=options.rule,
        start=options.start,
        grids=grids if options.grids is None else options.grids,
    )


def outcomes_of(trace: Trace) -> tuple[Outcome, ...]:
    """The outcomes that describe a solved problem, the most telling first."""
    from ...solver.analyses.optimal_set import another_point, optimal_face

    found: list[Outcome] = ["cycling"] if trace.cycle else []
    if trace.status == "optimal" and trace.x is not None:
        if another_point(optimal_face(trace.problem, trace.certificate), trace.x) is not None:
            found.append("alternative")
        if any(step.tableau.is_degenerate for step in trace.steps):
            found.append("degenerate")
    return (*found, trace.status)


RECIPE = Recipe(
    "Solve a linear program by the simplex method.",
    SimplexOptions,
    SimplexInstance,
    OUTCOMES,
    generate,
)
