"""Give shadow prices and ranges from an optimal tableau, and re-optimise after a change."""

from __future__ import annotations

from fractions import Fraction
from math import ceil, floor
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from ...solver.analyses.changes import with_column, with_cost, with_row, with_side
from ...solver.analyses.optimal_basis import fresh_name
from ...solver.analyses.ranging import Range, ranging
from ...solver.analyses.reoptimising import Reoptimisation, reoptimise
from ...solver.effort import effort
from ...solver.equations import DEFAULT_NAMING, Naming, to_equations
from ...solver.numbers import Vector, dot, vector
from ...solver.problem import Problem, Relation, Sense
from ...solver.simplex import solve
from ...solver.tableau import Tableau
from ...solver.trace import Trace
from ..constructions.complementary import Planted, plant
from ..fair_draws import fair_draw
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe
from ..run_options import listed
from ..stored import ANY_CASE, Count, Exact, StoredProblem, StoredVector, one_or_more
from ..stream import Stream

Outcome = Literal["stays", "changes"]
Change = Literal["side", "cost", "row", "column"]

OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
_ENTRIES = (0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4)
_MAX_SIZE = 5
_CHANGE_DRAWS = 4
_REACH = 5


class SensitivityInstance(Instance):
    """`x` is the optimum. `costs` and `sides` are the positions whose ranges are asked for.

    A changed side or cost is the first of these, and becomes `number`. A new row has the
    coefficients `line` and the side `number`; a new column has the entries `line` and that cost.
    """

    problem: StoredProblem
    x: StoredVector
    costs: tuple[int, ...]
    sides: tuple[int, ...]
    change: Change
    number: Exact
    line: StoredVector = ()

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        """A quotient and a sum for each condition of a range, the update, and any pivots."""
        before = optimal_trace(self.problem, self.x)
        found = ranging(before)
        ranges = [*(found.costs[j] for j in self.costs), *(found.sides[i] for i in self.sides)]
        limits = 2 * sum(len(own.conditions) for own in ranges)
        return limits + 2 * (self.problem.m + 1) + effort(self.reoptimised(before).trace)

    def changed(self, naming: Naming = DEFAULT_NAMING) -> Problem:
        problem = self.problem
        if self.change == "side":
            return with_side(problem, self.sides[0], self.number)
        if self.change == "cost":
            return with_cost(problem, self.costs[0], self.number)
        if self.change == "row":
            return with_row(problem, self.line, problem.relations[0], self.number)
        equations = to_equations(problem, naming=naming)
        name = fresh_name(equations.names[: equations.real])
        return with_column(problem, self.number, self.line, name)

    def reoptimised(self, before: Trace, naming: Naming = DEFAULT_NAMING) -> Reoptimisation:
        return reoptimise(before, self.changed(naming))


class SensitivityOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] = Field(
        "changes",
        description="Whether the optimal basis stays or changes. A list is dealt evenly over the "
        "class, but a basis that stays needs no pivot.",
    )
    change: Annotated[Change, ANY_CASE] = Field(
        "side",
        description="What changes: a side (right-hand), a cost, a new row or a new column.",
    )
    rows: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        3, description="The number of constraints."
    )
    variables: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        3, description="The number of variables, without the slacks."
    )
    sense: Annotated[Sense, ANY_CASE] = Field(
        "max", description="max (with <= rows) or min (with >= rows)."
    )
    ranges: Count = Field(1, description="How many costs, and how many sides, get a range.")
    pivots: Annotated[Count, Field(le=2)] = Field(
        1, description="The number of pivots after a change of the basis: 1 or 2."
    )
    max_denominator: Count = Field(6, description="The largest denominator in a tableau or range.")
    max_numerator: Count = Field(99, description="The largest numerator in a tableau or range.")

    @model_validator(mode="after")
    def _enough_to_range(self) -> Self:
        if self.ranges > (most := min(self.rows, self.variables)):
            raise ValueError(f"ranges can be at most {most}; raise rows and variables for more")
        return self


def optimal_trace(problem: Problem, x: Vector, naming: Naming = DEFAULT_NAMING) -> Trace:
    """The optimal tableau alone. The optimum is not degenerate, so its basis follows from it."""
    equations = to_equations(problem, naming=naming)
    loose = [dot(row, x) != side for row, side in zip(problem.A, problem.b, strict=True)]
    basis = [
        column.name
        for column in equations.columns[: equations.real]
        if (x if column.role == "decision" else loose)[column.source]
    ]
    return solve(problem, basis=basis, naming=naming)


def generate(options: SensitivityOptions, stream: Stream) -> SensitivityInstance:
    hint = "Raise max_denominator or max_numerator, lower pivots, or change the size."
    return fair_draw(_draw, options, stream, listed(options.outcome)[:1], hint)


def _draw(options: SensitivityOptions, stream: Stream) -> SensitivityInstance | None:
    relation: Relation = "<=" if options.sense == "max" else ">="
    pair = plant(stream, options.sense, [relation] * options.rows, options.variables, _ENTRIES)
    if pair is None or min(pair.problem.c) < 0:
        return None
    before = optimal_trace(pair.problem, pair.x)
    if not _is_small(_numbers(before.final), options):
        return None
    found = ranging(before)
    costs, sides = (_asked(own, options, stream) for own in (found.costs, found.sides))
    if not costs or not sides:
        return None
    outcome = listed(options.outcome)[0]
    moved = found.costs[costs[0]] if options.change == "cost" else found.sides[sides[0]]
    for _ in range(_CHANGE_DRAWS):
        number, line = _proposal(options, pair, moved, stream)
        task = SensitivityInstance(
            outcome=outcome,
            problem=pair.problem,
            x=pair.x,
            costs=costs,
            sides=sides,
            change=options.change,
            number=number,
            line=line,
        )
        if number > 0 and _fits(task, task.reoptimised(before).trace, options):
            return task
    return None


def _asked(
    ranges: tuple[Range, ...], options: SensitivityOptions, stream: Stream
) -> tuple[int, ...]:
    """First a range with two ends, and then one with a single end, in turns while they last."""
    order = stream.shuffled(range(len(ranges)))
    order = [k for k in order if _is_small(_ends(ranges[k]), options)]
    closed = [k for k in order if len(_ends(ranges[k])) == 2]
    half = [k for k in order if k not in closed]
    turns = sorted(order, key=lambda k: (closed.index(k), 0) if k in closed else (half.index(k), 1))
    return tuple(turns[: options.ranges]) if closed and len(turns) >= options.ranges else ()


def _proposal(
    options: SensitivityOptions, pair: Planted, moved: Range, stream: Stream
) -> tuple[Fraction, Vector]:
    """A change that is likely to have the outcome asked for."""
    stays = listed(options.outcome)[0] == "stays"
    if options.change in ("row", "column"):
        point = pair.x if options.change == "row" else pair.y
        line = vector(stream.integer(1, 3) for _ in point)
        sign = pair.problem.direction * (1 if stays == (options.change == "row") else -1)
        return dot(line, point) + sign * stream.integer(1, _REACH), line
    low, high = _ends(moved)
    reach = _REACH * options.pivots
    near = map(Fraction, range(floor(low) - reach, ceil(high) + reach + 1))
    fitting = [v for v in near if (v in moved) == stays and v not in (low, moved.current, high)]
    return stream.choice(fitting or [Fraction(0)]), ()


def _fits(task: SensitivityInstance, after: Trace, options: SensitivityOptions) -> bool:
    """The new optimum must be the only one, and have only one basis."""
    pivots = 0 if task.outcome == "stays" else options.pivots
    last = after.final
    return (
        after.status == "optimal"
        and len(after.pivots) == pivots
        and not last.is_degenerate
        and all(last.z[j] for j in last.nonbasic)
        and all(_is_small(_numbers(step.tableau), options) for step in after.steps)
    )


def _ends(own: Range) -> list[Fraction]:
    return [end for end in (own.low, own.high) if end is not None]


def _numbers(tableau: Tableau) -> list[Fraction]:
    return [value for row in (*tableau.rows, tableau.z) for value in row]


def _is_small(numbers: list[Fraction], options: SensitivityOptions) -> bool:
    top, bottom = options.max_numerator, options.max_denominator
    return all(abs(v.numerator) <= top and v.denominator <= bottom for v in numbers)


RECIPE = Recipe(
    "Give shadow prices and ranges, and re-optimise after a change.",
    SensitivityOptions,
    SensitivityInstance,
    OUTCOMES,
    generate,
)
