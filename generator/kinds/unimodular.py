"""Decide total unimodularity, and compare an integer program with its relaxation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice, product
from math import ceil, comb, floor
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from ...solver.effort import effort
from ...solver.linear_algebra import transpose
from ...solver.numbers import Matrix, Vector, vector
from ...solver.problem import Problem
from ...solver.simplex import solve
from ...solver.trace import Trace
from ..constructions.unimodularity import Minor, first_class
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..stored import Count, StoredProblem, StoredVector, one_or_more
from ..stream import Stream

Outcome = Literal["unimodular", "gap", "no-gap"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)

_DRAWS, _BASES, _PROBLEMS = 3000, 10, 3
_SIGNS = (*[(1, 1)] * 6, (1, -1), (-1, 1))
_USUAL, _EFFORT = (4, 5), range(19, 35)
_HALF = Fraction(1, 2)


class UnimodularInstance(Instance):
    """`problem` is the relaxation, and `whole` an optimum among its integer points."""

    problem: StoredProblem
    whole: StoredVector

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        """The pivots' arithmetic, and a look at each column."""
        return effort(solve(self.problem)) + self.problem.n


class UnimodularOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] = Field(
        OUTCOMES,
        description="unimodular (and so without a gap), gap, or no-gap (although the matrix is "
        "not totally unimodular). A list is dealt evenly over the class; by default all three.",
    )
    rows: Annotated[Count, Field(ge=3, le=6)] | None = Field(
        None, description="The number of constraints, from 3 to 6; 4 by default."
    )
    variables: Annotated[Count, Field(ge=3, le=8)] | None = Field(
        None,
        description="The number of variables, from rows to rows + 2 (but 3 for 3 rows); "
        "by default one more than rows.",
    )

    @property
    def size(self) -> tuple[int, int]:
        fitting = (m for m in (4, 5, 6, 3) if (self.variables or m) in _widths(m))
        rows = self.rows or next(fitting)
        return rows, self.variables or min(rows + 1, _widths(rows)[-1])

    @model_validator(mode="after")
    def _columns_can_differ(self) -> Self:
        rows, variables = self.size
        if variables not in _widths(rows):
            counts = ", ".join(map(str, _widths(rows)))
            cause = f"with {rows} rows the number of variables must be one of {counts}"
            raise Unsatisfiable(cause, hint="Change rows or variables.")
        return self


def _widths(rows: int) -> range:
    """A cycle needs as many columns as rows, and no two columns may join the same rows."""
    return range(rows, min(rows + 2, comb(rows, 2)) + 1)


def generate(options: UnimodularOptions, stream: Stream) -> UnimodularInstance:
    outcome = options.outcome if isinstance(options.outcome, str) else options.outcome[0]
    rows, variables = options.size
    gap = outcome == "gap"
    # A fractional vertex needs a cycle of at least three columns.
    pivots = max(rows - 1, 3 * gap)
    for _ in range(_DRAWS):
        matrix = _matrix(rows, variables, stream)
        if matrix is None or (first_class(matrix) is not None) != (outcome == "unimodular"):
            continue
        for problem in islice(_problems(matrix, pivots, gap, stream), _PROBLEMS):
            trace = solve(problem)
            if _is_good_exercise(trace, pivots) and (whole := _integer_optimum(trace, gap)):
                return UnimodularInstance(outcome=outcome, problem=problem, whole=whole)
    raise Unsatisfiable(f"found no problem with the outcome {outcome}", hint="Choose fewer rows.")


def _matrix(rows: int, variables: int, stream: Stream) -> Matrix | None:
    """Each column joins two rows of its own."""
    pairs = stream.sample(combinations(range(rows), 2), variables)
    signs = [stream.choice(_SIGNS) for _ in pairs]
    columns = [dict(zip(pair, own, strict=True)) for pair, own in zip(pairs, signs, strict=True)]
    matrix = tuple(vector(column.get(i, 0) for column in columns) for i in range(rows))
    return matrix if all(max(row) == 1 for row in matrix) else None


def _problems(matrix: Matrix, size: int, gap: bool, stream: Stream) -> Iterator[Problem]:
    """Problems made round an optimum with `size` positive variables: halves if there is a `gap`."""
    m, n = len(matrix), len(matrix[0])
    for _ in range(_BASES):
        rows = stream.sample(range(m), size)
        # Prices that are halves add up to a whole cost only in twos.
        fitting = [j for j in range(n) if sum(matrix[i][j] != 0 for i in rows) > gap]
        basis = Minor(tuple(rows), tuple(stream.sample(fitting, size)))
        if len(fitting) < size or abs(basis.value(matrix)) <= gap:
            continue
        # Both solutions are doubled here. What is not tight has some room.
        x = [(2 * stream.integer(1, 6) - gap) * (j in basis.columns) for j in range(n)]
        y = [(2 * stream.integer(1, 6) - gap) * (i in basis.rows) for i in range(m)]
        b = [_dot(row, x) // 2 + (not y[i]) * stream.integer(1, 4) for i, row in enumerate(matrix)]
        c = [
            _dot(column, y) // 2 - (not x[j]) * stream.integer(1 - gap, 3)
            for j, column in enumerate(transpose(matrix))
        ]
        if min(*b, *c) > 0:
            yield Problem.of("max", c, matrix, "<=", b)


def _is_good_exercise(trace: Trace, pivots: int) -> bool:
    """No pivot is degenerate. Halves cost more, so the usual size keeps to a band of effort."""
    if trace.status != "optimal" or len(trace.pivots) != pivots:
        return False
    fair = (trace.problem.m, trace.problem.n) != _USUAL or effort(trace) in _EFFORT
    return fair and not any(step.tableau.is_degenerate for step in trace.steps)


def _integer_optimum(trace: Trace, gap: bool) -> Vector | None:
    """A point that reaches the relaxation's value rounded down, which proves it optimal."""
    problem, x, best = trace.problem, trace.x, trace.objective
    assert x is not None and best is not None
    if not gap:
        return x if all(v.denominator == 1 for v in x) else None
    if best.denominator == 1:
        return None
    near = (range(max(0, floor(v - _HALF)), ceil(v + _HALF) + 1) for v in x)
    for point in product(*near):
        rows = zip(problem.A, problem.b, strict=True)
        if _dot(problem.c, point) == floor(best) and all(_dot(a, point) <= b for a, b in rows):
            return tuple(map(Fraction, point))
    return None


def _dot(row: Vector, point: Sequence[int]) -> int:
    return sum(a.numerator * v for a, v in zip(row, point, strict=True))


RECIPE = Recipe(
    "Decide total unimodularity, and compare an integer program with its relaxation.",
    UnimodularOptions,
    UnimodularInstance,
    OUTCOMES,
    generate,
)
