"""Write the dual of a linear program."""

from __future__ import annotations

from dataclasses import replace
from itertools import cycle, islice
from typing import Annotated, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from ...solver.analyses.duality import dual_of
from ...solver.errors import InputError
from ...solver.linear_algebra import transpose
from ...solver.numbers import dot, plain, vector
from ...solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, Relation, Sense
from ...solver.simplex import solve
from ..constructions.complementary import has_dull_lines
from ..fingerprint import fingerprint
from ..kind import Instance, Recipe, Unsatisfiable
from ..own_problem import OwnProblemOptions
from ..run_options import listed
from ..stored import ANY_CASE, Count, StoredProblem, one_or_more
from ..stream import Stream

Form = Literal["mixed", "standard", "equality"]
VariableSign = Literal["nonnegative", "free", "nonpositive"]

_BOUNDS = {"nonnegative": NONNEGATIVE, "free": FREE, "nonpositive": NONPOSITIVE}
_ENTRIES = (-4, -3, -2, -1, 1, 2, 3, 4, 5, 6)
_LARGEST_COST = 15
_MAX_SIZE = 8
_MAX_OWN_SIZE = 20
_DRAWS = 2000
_FUSSY_TRIES = 40


def _plain_relations(value: object) -> object:
    """`≤` is `<=`."""
    if isinstance(value, list | tuple):
        return tuple(map(_plain_relations, value))
    return plain(value) if isinstance(value, str) else value


class DualInstance(Instance):
    """`outcome` is the form of the problem."""

    problem: StoredProblem

    def fingerprint(self) -> str:
        return fingerprint(self.problem)


class DualOptions(OwnProblemOptions):
    rows: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        3, description="The number of constraints."
    )
    variables: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        3, description="The number of variables."
    )
    sense: Annotated[Sense, ANY_CASE] = Field("max", description="max or min.")
    form: Annotated[Form, ANY_CASE] = Field(
        "mixed",
        description="mixed (every relation and every sign), standard (<= for max, >= for min, "
        "x >= 0) or equality (Ax = b, x >= 0).",
    )
    relations: (
        Annotated[
            Relation | tuple[Relation, ...],
            one_or_more(get_args(Relation)),
            BeforeValidator(_plain_relations),
        ]
        | None
    ) = Field(
        None, description="A list of <=, >= and =, dealt over the rows in place of the form's."
    )
    signs: (
        Annotated[VariableSign | tuple[VariableSign, ...], one_or_more(get_args(VariableSign))]
        | None
    ) = Field(
        None,
        description="A list of nonnegative, nonpositive and free, dealt over the variables in "
        "place of the form's.",
    )

    @model_validator(mode="after")
    def _lists_fit(self) -> Self:
        for name, size in (("relations", "rows"), ("signs", "variables")):
            if (count := len(listed(getattr(self, name)))) > getattr(self, size):
                raise ValueError(f"{name} has {count} entries, so set {size} to {count} or more")
        fields = type(self).model_fields.items()
        given = [k for k, own in fields if k != "problem" and getattr(self, k) != own.default]
        if self.shared and given:
            raise ValueError(f"{', '.join(given)} cannot be set for your own problem")
        return self


def generate(options: DualOptions, stream: Stream) -> DualInstance:
    if (own := options.own_problem()) is not None:
        return _own_instance(own)
    drawn = filter(None, (_draw(options, stream) for _ in range(_DRAWS)))
    problem = None
    # Some shapes leave the dual too few dimensions for every row to count.
    for problem in islice(drawn, _FUSSY_TRIES):
        if every_row_counts(dual_of(problem).problem):
            break
    if problem is None:
        raise Unsatisfiable("found no problem of this shape", hint="Lower rows or variables.")
    return DualInstance(outcome=options.form, problem=problem)


def every_row_counts(problem: Problem) -> bool:
    """Whether no inequality follows from the other constraints, which would hide a slip in it."""
    for i, relation in enumerate(problem.relations):
        if relation == "=":
            continue
        rest = replace(
            problem,
            sense="max" if relation == "<=" else "min",
            c=problem.A[i],
            A=problem.A[:i] + problem.A[i + 1 :],
            relations=problem.relations[:i] + problem.relations[i + 1 :],
            b=problem.b[:i] + problem.b[i + 1 :],
        )
        best = solve(rest, keep_tableaus=False).objective
        if best is not None and rest.direction * (best - problem.b[i]) <= 0:
            return False
    return True


def _own_instance(problem: Problem) -> DualInstance:
    """Bounds other than signs are printed as rows, so that each has its dual variable."""
    primal = dual_of(problem).primal
    if max(primal.m, primal.n) > _MAX_OWN_SIZE:
        limit = f"the limit is {_MAX_OWN_SIZE} constraints and {_MAX_OWN_SIZE} variables"
        raise InputError(f"your own problem is too large for this kind: {limit}")
    return DualInstance(outcome="own", problem=primal)


def _draw(options: DualOptions, stream: Stream) -> Problem | None:
    """The costs are set around a point inside the dual, which is therefore feasible."""
    m, n = options.rows, options.variables
    relations, signs = _mix(options)
    A = [[stream.choice(_ENTRIES) for _ in range(n)] for _ in range(m)]
    if min(m, n) > 2:
        A[stream.below(m)][stream.below(n)] = 0
    shape = Problem.of(
        options.sense,
        [0] * n,
        A,
        stream.shuffled(islice(cycle(relations), m)),
        # Sides of different sizes tell the dual variables apart under any numbering.
        [size * stream.choice((1, 1, 1, -1)) for size in stream.sample(range(2, 13), m)],
        [_BOUNDS[sign] for sign in stream.shuffled(islice(cycle(signs), n))],
    )
    dual = dual_of(shape).problem
    inside = {NONNEGATIVE: (1, 2), NONPOSITIVE: (-1, -2), FREE: (-1, 0, 1)}
    y = vector(stream.choice(inside[bound]) for bound in dual.bounds)
    room = {"<=": 1, ">=": -1, "=": 0}
    rows = zip(dual.A, dual.relations, strict=True)
    c = tuple(dot(row, y) + room[relation] * stream.integer(1, 3) for row, relation in rows)
    if not all(0 < abs(v) <= _LARGEST_COST for v in c) or has_dull_lines(A):
        return None
    return None if transpose(shape.A) == shape.A or c == shape.b else replace(shape, c=c)


def _mix(options: DualOptions) -> tuple[tuple[Relation, ...], tuple[VariableSign, ...]]:
    usual: tuple[Relation, ...] = ("<=", ">=") if options.sense == "max" else (">=", "<=")
    relations: dict[Form, tuple[Relation, ...]] = {
        "mixed": (*usual, "="),
        "standard": usual[:1],
        "equality": ("=",),
    }
    signs: tuple[VariableSign, ...] = get_args(VariableSign)[: 3 if options.form == "mixed" else 1]
    return listed(options.relations) or relations[options.form], listed(options.signs) or signs


RECIPE = Recipe("Write the dual of a linear program.", DualOptions, DualInstance, (), generate)
