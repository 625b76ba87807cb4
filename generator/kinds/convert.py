"""Bring a problem to a given form."""

from __future__ import annotations

from dataclasses import replace
from itertools import cycle, islice
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...solver.analyses.forms import FORMS, Form
from ...solver.analyses.polyhedra import polyhedron
from ...solver.linear_algebra import rank
from ...solver.numbers import ONE, ZERO, dot
from ...solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, Relation, Sense
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..stored import ANY_CASE, Count, StoredProblem, one_or_more
from ..stream import Stream

Goal = Literal["max", "min", "either"]
Inequality = Literal["<=", ">="]

_DRAWS = 3_000
_ENTRIES = (-4, -3, -2, -2, -1, -1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5)


class ConvertInstance(Instance):
    """`form`, `sense`, `relation` and `nonnegative_sides` describe the form to reach."""

    problem: StoredProblem
    form: Form
    sense: Goal = "max"
    relation: Inequality = "<="
    nonnegative_sides: bool = False

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    @property
    def steps(self) -> int:
        """How many rows and variables must change."""
        problem = self.problem
        if self.form == "inequality":
            kept = (FREE, NONPOSITIVE if self.relation == "<=" else NONNEGATIVE)
        else:
            kept = (NONNEGATIVE, NONNEGATIVE)
        relation = "=" if self.form == "equation" else self.relation
        rows = zip(problem.relations, problem.b, strict=True)
        changed = sum(own != relation or (self.nonnegative_sides and b < 0) for own, b in rows)
        return changed + sum(bound not in kept for bound in problem.bounds)

    def work(self) -> int:
        """The coefficients that change their sign or are copied with it changed."""
        problem = self.problem
        columns = sum(bound != NONNEGATIVE for bound in problem.bounds) * (
            self.form != "inequality"
        )
        rows = sum(own != self.relation for own in problem.relations) * (self.form != "equation")
        return columns * (problem.m + 1) + rows * (problem.n + 1) + problem.n


class ConvertOptions(Options):
    outcome: Annotated[Form | tuple[Form, ...], one_or_more(FORMS)] = Field(
        "equation",
        description="The form to reach: equation (Ax = b, x >= 0), nonnegative (Ax <= b, x >= 0) "
        "or inequality (Ax <= b, x free). A list is dealt evenly over the class.",
    )
    sense: Annotated[Goal, ANY_CASE] = Field(
        "max", description="The form's sense: max, min or either. The problem has the other one."
    )
    relation: Inequality = Field("<=", description='The form\'s inequalities: "<=" or ">=".')
    nonnegative_sides: bool = Field(False, description="Whether the equation form needs b >= 0.")
    variables: Annotated[Count, Field(ge=2, le=6)] = Field(
        3, description="The number of variables, from 2 to 6."
    )
    free: Annotated[int, Field(ge=0, strict=True)] = Field(
        1, description="How many of them are free."
    )
    nonpositive: Annotated[int, Field(ge=0, strict=True)] = Field(
        1, description="How many of them are nonpositive."
    )
    rows: Annotated[Count, Field(le=5)] | None = Field(
        None,
        description="The number of constraints, from 1 to 5; by default one for each relation.",
    )
    relations: Annotated[tuple[Relation, ...], Field(min_length=1, max_length=5)] = Field(
        ("<=", ">=", "="),
        description='The types of the rows, such as ["<=", ">=", "="], taken in turn. '
        "Their order is then shuffled.",
    )

    @property
    def row_types(self) -> list[Relation]:
        return list(islice(cycle(self.relations), self.rows or len(self.relations)))

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.free + self.nonpositive > self.variables:
            raise ValueError("free and nonpositive add up to more than variables; raise variables")
        if self.row_types.count("=") >= self.variables:
            raise ValueError("so many equations leave at most one point; raise variables")
        if self.nonnegative_sides and self.outcome not in ("equation", ("equation",)):
            raise ValueError('nonnegative_sides needs outcome = "equation"')
        return self


def generate(options: ConvertOptions, stream: Stream) -> ConvertInstance:
    form = options.outcome if isinstance(options.outcome, str) else options.outcome[0]
    for attempt in range(_DRAWS):
        problem = _draw(options, stream)
        choosy = attempt < _DRAWS // 5  # An extreme size may have no room for the finer wishes.
        if problem is None or (choosy and not _columns_differ(problem)):
            continue
        # The other forms ask for every sign anyway.
        if _all_matters(problem, signs=choosy and form == "inequality"):
            target = options.model_dump(include={"sense", "relation", "nonnegative_sides"})
            return ConvertInstance(outcome=form, form=form, problem=problem, **target)
    raise Unsatisfiable(
        "found no problem in which every row and every sign condition matters",
        hint="Raise variables, or list fewer relations.",
    )


def _draw(options: ConvertOptions, stream: Stream) -> Problem | None:
    """Around a point that satisfies every inequality strictly."""
    n = options.variables
    special = [FREE] * options.free + [NONPOSITIVE] * options.nonpositive
    bounds = stream.shuffled(special + [NONNEGATIVE] * (n - len(special)))
    signs = {NONNEGATIVE: (1, 2, 3), NONPOSITIVE: (-1, -2), FREE: (-1, 0, 1)}
    inner = [stream.choice(signs[bound]) for bound in bounds]
    relations = stream.shuffled(options.row_types)
    c, *A = ([stream.choice(_ENTRIES) for _ in range(n)] for _ in range(len(relations) + 1))
    room = {"<=": 1, ">=": -1, "=": 0}
    b = [
        sum(map(int.__mul__, row, inner)) + room[relation] * stream.integer(1, 6)
        for row, relation in zip(A, relations, strict=True)
    ]
    negative = sum(side < 0 for side in b)
    if not all(b) or max(map(abs, b)) > 20 or negative != (options.nonnegative_sides or len(b) > 1):
        return None
    senses: dict[Goal, tuple[Sense, ...]] = {
        "max": ("min",),
        "min": ("max",),
        "either": ("max", "min"),
    }
    return Problem.of(stream.choice(senses[options.sense]), c, A, relations, b, bounds)


def _columns_differ(problem: Problem) -> bool:
    """The quotients a_ij / b_i tell a column and its sign, under any name and in any row order."""
    marks = {
        frozenset(sign * a / b for a, b in zip(problem.column(j), problem.b, strict=True))
        for j in range(problem.n)
        for sign in (1, -1)
    }
    return len(marks) == 2 * problem.n


def _all_matters(problem: Problem, signs: bool) -> bool:
    """Each row is a facet and each free variable takes both signs, so no slip can be harmless.

    With `signs`, the rows imply no sign condition either.
    """
    shape = polyhedron(problem)
    lines = [*shape.lines, *(tuple(-v for v in line) for line in shape.lines)]
    cone = [(*p, ONE) for p in shape.points] + [(*d, ZERO) for d in (*shape.rays, *lines)]
    for j in (j for j, bound in enumerate(problem.bounds) if bound == FREE):
        if not min(v[j] for v in cone) < 0 < max(v[j] for v in cone):
            return False
    if rank(cone) != problem.n + 1 - problem.relations.count("="):
        return False
    for i in (i for i, relation in enumerate(problem.relations) if relation != "="):
        if not any(dot(problem.A[i], p) == problem.b[i] for p in shape.points):
            return False
        blank = replace(problem, A=(*problem.A[:i], (ZERO,) * problem.n, *problem.A[i + 1 :]))
        if polyhedron(replace(blank, b=(*problem.b[:i], ZERO, *problem.b[i + 1 :]))) == shape:
            return False
    signed = (j for j, bound in enumerate(problem.bounds) if signs and bound != FREE)
    freed = ((*problem.bounds[:j], FREE, *problem.bounds[j + 1 :]) for j in signed)
    return all(polyhedron(replace(problem, bounds=bounds)) != shape for bounds in freed)


RECIPE = Recipe(
    "Bring a problem to equation, nonnegative or inequality form.",
    ConvertOptions,
    ConvertInstance,
    FORMS,
    generate,
)
