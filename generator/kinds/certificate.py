"""Prove a bound, infeasibility or unboundedness, or which primal and dual case holds."""

from __future__ import annotations

from fractions import Fraction
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, StrictBool, model_validator

from ...solver.analyses.duality import Case
from ...solver.linear_algebra import transpose
from ...solver.problem import Sense
from ..constructions.planted_proofs import plant_case
from ..fair_draws import fair_draw, product_effort
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe
from ..run_options import listed
from ..stored import ANY_CASE, Count, Exact, StoredProblem, StoredVector, one_or_more
from ..stream import Stream

Claim = Literal["bound", "infeasible", "unbounded"]
Outcome = Literal[Claim, Case]
Question = Literal["claim", "cases"]

CLAIMS: tuple[Outcome, ...] = get_args(Claim)
CASES: tuple[Outcome, ...] = get_args(Case)
_CASE_OF: dict[str, Case] = {
    "bound": "both-optimal",
    "infeasible": "dual-unbounded",
    "unbounded": "primal-unbounded",
    **{case: case for case in get_args(Case)},
}
_MAX_SIZE = 5
_DECOY_DRAWS = 400


class CertificateInstance(Instance):
    """The vectors are one proof of many, as in `planted_proofs.Proofs`.

    Every claim has a `bound`, so that the paper is the same; it is true only for that outcome.
    """

    problem: StoredProblem
    x: StoredVector | None = None
    y: StoredVector | None = None
    ray: StoredVector | None = None
    farkas: StoredVector | None = None
    bound: Exact | None = None
    reveal: bool = False

    @property
    def asks_cases(self) -> bool:
        return self.outcome in CASES

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        """Multiplying out the proofs for the problem and for its dual."""
        problem = self.problem
        rows, columns = (*problem.A, problem.c), (*transpose(problem.A), problem.b)
        points = sum(product_effort(rows, v) for v in (self.x, self.ray) if v)
        return points + sum(product_effort(columns, v) for v in (self.y, self.farkas) if v)


class CertificateOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(CLAIMS + CASES)] | None = Field(
        None,
        description="The claims bound, infeasible and unbounded (by default all three are dealt), "
        "or the cases both-optimal, primal-unbounded, dual-unbounded and both-infeasible.",
    )
    question: Annotated[Question, ANY_CASE] | None = Field(
        None,
        description="claim (prove one of three claims) or cases (classify the problem and its "
        "dual; all four cases are dealt). By default it follows from the outcome.",
    )
    reveal: StrictBool = Field(
        False, description="Whether the paper says what is to be proved, and asks only for a proof."
    )
    rows: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] | None = Field(
        None, description="The number of constraints; 3 by default, and 2 for equations."
    )
    variables: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] | None = Field(
        None, description="The number of variables; 3 by default, and 4 for equations."
    )
    sense: Annotated[Sense, ANY_CASE] = Field("max", description="max or min.")
    form: Annotated[Literal["mixed", "equality"], ANY_CASE] = Field(
        "mixed", description="mixed (rows with <= and >=) or equality."
    )

    @model_validator(mode="after")
    def _one_question(self) -> Self:
        if not set(listed(self.outcome)) <= set(self.family):
            raise ValueError(
                f"one task asks one question: outcome takes either {', '.join(CLAIMS)} "
                f"(question claim) or {', '.join(CASES)} (question cases)"
            )
        return self

    @property
    def family(self) -> tuple[Outcome, ...]:
        """The outcomes that share this task's wording."""
        if self.question is None:
            return CASES if set(listed(self.outcome)) & set(CASES) else CLAIMS
        return CASES if self.question == "cases" else CLAIMS

    def deal(self) -> tuple[Self, ...]:
        outcomes = listed(self.outcome) or self.family
        return tuple(self.model_copy(update={"outcome": outcome}) for outcome in outcomes)


def generate(options: CertificateOptions, stream: Stream) -> CertificateInstance:
    hint = "Raise variables, or lower rows."
    found = fair_draw(_draw, options, stream, options.family, hint)
    if found.asks_cases or found.bound is not None:
        return found
    return found.model_copy(update={"bound": _decoy(options, stream)})


def _decoy(options: CertificateOptions, stream: Stream) -> Fraction:
    """The bound of some other problem, so that its size says nothing."""
    other = options.model_copy(update={"outcome": "bound"})
    drawn = filter(None, (_draw(other, stream) for _ in range(_DECOY_DRAWS)))
    return next((task.bound for task in drawn if task.bound is not None), Fraction(10))


def _draw(options: CertificateOptions, stream: Stream) -> CertificateInstance | None:
    outcome, equations = (listed(options.outcome) or options.family)[0], options.form == "equality"
    m, n = options.rows or (2 if equations else 3), options.variables or (4 if equations else 3)
    found = plant_case(stream, _CASE_OF[outcome], m, n, options.sense, equations)
    if found is None:
        return None
    bound = None
    if outcome == "bound" and found.x:
        bound = found.problem.value(found.x) + found.problem.direction * stream.integer(0, 2)
    return CertificateInstance(
        outcome=outcome,
        problem=found.problem,
        x=found.x,
        y=found.y,
        ray=found.ray,
        farkas=found.farkas,
        bound=bound,
        reveal=options.reveal,
    )


RECIPE = Recipe(
    "Prove a bound, infeasibility, unboundedness, or one of the four primal and dual cases.",
    CertificateOptions,
    CertificateInstance,
    CLAIMS + CASES,
    generate,
)
