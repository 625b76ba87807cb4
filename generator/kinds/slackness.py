"""Test a point by complementary slackness, or get one optimal solution from the other."""

from __future__ import annotations

from itertools import cycle, islice
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from ...solver.problem import Relation, Sense
from ..constructions.complementary import Flaw, plant, usual_active
from ..fair_draws import fair_draw, product_effort
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe
from ..run_options import listed
from ..stored import ANY_CASE, Count, StoredProblem, StoredVector, one_or_more
from ..stream import Stream

Outcome = Literal["optimal", "feasible", "infeasible"]
Given = Literal["primal", "dual"]
Question = Literal["test", "complete"]

OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
_ENTRIES = (-2, -1, -1, 0, 1, 1, 1, 2, 2, 3, 3, 4)
_MAX_SIZE = 6


class SlacknessInstance(Instance):
    """`x` and `y` are complementary. The paper prints the `given` one; `outcome` speaks of it."""

    problem: StoredProblem
    x: StoredVector
    y: StoredVector
    given: Given = "primal"
    question: Question = "test"

    def fingerprint(self) -> str:
        point = self.x if self.given == "primal" else self.y
        return f"{fingerprint(self.problem)} {' '.join(map(str, sorted(point)))}"

    def work(self) -> int:
        """Both points go into their constraints, and a square system is solved."""
        A, size = self.problem.A, sum(map(bool, self.x))
        return product_effort(A, self.x) + product_effort(zip(*A, strict=True), self.y) + size**3


class SlacknessOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] | None = Field(
        None,
        description="What the given point is: optimal, feasible (but not optimal) or infeasible. "
        "A list is dealt evenly over the class; by default all three are.",
    )
    question: Annotated[Question, ANY_CASE] = Field(
        "test",
        description="test (is the point optimal?) or complete (it is optimal: solve the other "
        "problem).",
    )
    given: Annotated[Given, ANY_CASE] = Field(
        "primal", description="Whose point the paper gives: primal or dual."
    )
    rows: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        3, description="The number of constraints."
    )
    variables: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        4, description="The number of variables."
    )
    sense: Annotated[Sense, ANY_CASE] = Field("max", description="max or min.")
    form: Annotated[Literal["standard", "mixed"], ANY_CASE] = Field(
        "standard", description="standard (<= for max, >= for min) or mixed (<=, >= and =)."
    )

    @model_validator(mode="after")
    def _told_only_the_truth(self) -> Self:
        if self.question == "complete" and set(listed(self.outcome)) - {"optimal"}:
            raise ValueError('question = "complete" gives an optimal point, so leave outcome out')
        return self

    def deal(self) -> tuple[Self, ...]:
        outcomes = listed(self.outcome) or (OUTCOMES if self.question == "test" else OUTCOMES[:1])
        return tuple(self.model_copy(update={"outcome": outcome}) for outcome in outcomes)


def generate(options: SlacknessOptions, stream: Stream) -> SlacknessInstance:
    return fair_draw(_draw, options, stream, OUTCOMES, "Lower rows or variables.")


def _draw(options: SlacknessOptions, stream: Stream) -> SlacknessInstance | None:
    outcome = (listed(options.outcome) or OUTCOMES)[0]
    usual: tuple[Relation, ...] = ("<=", ">=") if options.sense == "max" else (">=", "<=")
    pool: tuple[Relation, ...] = (*usual, "=") if options.form == "mixed" else usual[:1]
    relations = stream.shuffled(islice(cycle(pool), options.rows))
    flaw = _flaw(options, outcome, stream)
    found = plant(stream, options.sense, relations, options.variables, _ENTRIES, flaw)
    if found is None or (options.form == "standard" and sum(v < 0 for v in found.problem.c) > 1):
        return None
    return SlacknessInstance(
        outcome=outcome,
        problem=found.problem,
        x=found.x,
        y=found.y,
        given=options.given,
        question=options.question,
    )


def _flaw(options: SlacknessOptions, outcome: Outcome, stream: Stream) -> Flaw | None:
    """A wrong sign in the given point is seen at a glance, so it is the last resort."""
    active = usual_active(options.rows, options.variables)
    primal: list[Flaw] = ["row", "sign"] if active < options.rows else ["sign"]
    dual: list[Flaw] = ["dual-row", "dual-sign"] if active < options.variables else ["dual-sign"]
    own, other = (primal, dual) if options.given == "primal" else (dual, primal)
    if outcome == "optimal":
        return None
    return own[0] if outcome == "infeasible" else stream.choice(other)


RECIPE = Recipe(
    "Test a point by complementary slackness, or get one solution from the other.",
    SlacknessOptions,
    SlacknessInstance,
    OUTCOMES,
    generate,
)
