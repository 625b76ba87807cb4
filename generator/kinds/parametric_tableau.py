"""Say for which values of a parameter a tableau is feasible, optimal, unbounded or degenerate."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from ...solver.equations import to_equations
from ...solver.problem import Problem
from ...solver.real_sets import RealSet
from ...solver.rows import Row
from ...solver.rules import improving, step_length
from ...solver.tableau import Tableau, tableau_for
from ..constructions.chosen_tableaus import ShapeOptions
from ..constructions.parametric import Parametric, Question
from ..fingerprint import fingerprint
from ..kind import Instance, Recipe, Unsatisfiable
from ..run_options import listed
from ..search.confirm import within
from ..stored import Count, StoredProblem, one_or_more
from ..stream import Stream

Shape = Literal["segment", "ray", "empty"]
SHAPES = get_args(Shape)
QUESTIONS: tuple[Question, ...] = get_args(Question)

_TRIES = 2500
_STEEP_CELLS = 2


class ParametricTableauInstance(Instance):
    """The problems at t = 0 and t = 1, as equations with the basis's unit columns in place."""

    outcome: Shape
    at_zero: StoredProblem
    at_one: StoredProblem
    basis: tuple[int, ...]
    questions: tuple[Question, ...]

    def parametric(self) -> Parametric:
        ends = (tableau_for(to_equations(p), self.basis) for p in (self.at_zero, self.at_one))
        return Parametric(*ends)

    def fingerprint(self) -> str:
        return fingerprint(self.at_zero) + fingerprint(self.at_one)

    def work(self) -> int:
        """One operation to find where a cell changes sign, and one more if it must be divided."""
        tableau = self.parametric()
        ends = [(*t.rows, t.z) for t in (tableau.zero, tableau.one)]
        return sum(1 + (abs(ends[1][i][j] - ends[0][i][j]) != 1) for i, j in tableau.roots)


class ParametricTableauOptions(ShapeOptions):
    outcome: Annotated[Shape | tuple[Shape, ...], one_or_more(SHAPES)] = Field(
        ("segment", "ray"),
        description="The values at which the tableau is optimal: a segment, a ray or empty. "
        "A list is dealt evenly.",
    )
    questions: Annotated[Question | tuple[Question, ...], one_or_more(QUESTIONS)] = Field(
        ("feasible", "optimal", "unbounded", "degenerate"),
        description=f"What is asked: one or more of {', '.join(QUESTIONS)}.",
    )
    cells: Annotated[Count, Field(ge=3)] = Field(
        5, description="How many cells depend on the parameter, not counting the corner."
    )

    @model_validator(mode="after")
    def _cells_fit(self) -> Self:
        if self.cells > (most := self.rows + self.variables + 1):
            raise ValueError(f"cells cannot exceed rows + variables + 1, which is {most}")
        return self


def generate(options: ParametricTableauOptions, stream: Stream) -> ParametricTableauInstance:
    shape, questions = listed(options.outcome)[0], tuple(dict.fromkeys(listed(options.questions)))
    for _ in range(_TRIES):
        basis = tuple(stream.sample(range(options.rows + options.variables), options.rows))
        tableau = _draw(options, basis, stream)
        if _shape(tableau.answer("optimal")) != shape or not _is_telling(tableau, questions):
            continue
        costs = [stream.integer(0, 3) for _ in basis]
        zero, one = (_problem(t, costs, options) for t in (tableau.zero, tableau.one))
        task = ParametricTableauInstance(
            outcome=shape, at_zero=zero, at_one=one, basis=basis, questions=questions
        )
        if any(costs) and _is_small(task, options):
            return task
    raise Unsatisfiable(
        f"found no {options.rows}×{options.variables} tableau that is optimal on a set of the "
        f"shape {shape} and has a telling answer to each of {', '.join(questions)}",
        hint="Ask fewer questions, change cells or the size, or raise max_numerator.",
    )


def _draw(options: ParametricTableauOptions, basis: tuple[int, ...], stream: Stream) -> Parametric:
    """One column may turn into a ray, and one row into a contradiction; they cross at a t."""
    m, width = options.rows, options.rows + options.variables
    rows = stream.shuffled(range(m))
    columns = stream.shuffled(j for j in range(width) if j not in basis)
    cells = [[int(j == k) for j in range(width + 1)] for k in (*basis, -1)]
    for i in range(m):
        cells[i][-1] = stream.integer(1, 8)
        for j in columns:
            cells[i][j] = stream.integer(-3, 0) if j == columns[0] else stream.integer(-2, 4)
    for j in columns:
        cells[-1][j] = stream.integer(1, 6)
        if "infeasible" in listed(options.questions):
            cells[rows[0]][j] = abs(cells[rows[0]][j])
    edges = [(k, (i, -1)) for k, i in enumerate(rows)] + [
        (k, (-1, j)) for k, j in enumerate(columns)
    ]
    places = [(rows[0], columns[0]), *(p for _, p in sorted(edges, key=lambda e: e[0]))]
    ends = [cells, [list(row) for row in cells]]
    for (i, j), (constant, slope) in zip(places, _lines(options, stream), strict=False):
        ends[0][i][j], ends[1][i][j] = constant, constant + slope
    made = [[Row(tuple(row)) for row in end] for end in ends]
    return Parametric(*(Tableau(basis, tuple(r[:-1]), r[-1], None, "two", width) for r in made))


def _lines(options: ParametricTableauOptions, stream: Stream) -> list[tuple[int, int]]:
    """Constants and slopes, the body's first. No two cells change sign at the same value."""
    count, shape = options.cells, listed(options.outcome)[0]
    middle, side = stream.integer(-2, 3), stream.choice((-1, 1))
    reach = range(1, count + 4) if shape == "ray" else range(-max(5, count), max(5, count) + 1)
    offsets = stream.sample([side * k for k in reach if k], count)
    steep = stream.sample(range(count), _STEEP_CELLS)
    lines = []
    for k, offset in enumerate(offsets):
        # A cell that is positive at the middle keeps the tableau optimal there.
        sign = 1 if offset < 0 else -1
        if k == 0 or shape == "empty":
            sign = stream.choice((-1, 1))
        slope = sign * (2 if k in steep else 1)
        half = k in steep and options.max_denominator > 1 and stream.chance(1, 2)
        lines.append((-slope * (middle + offset) + sign * half, slope))
    return lines


def _shape(values: RealSet) -> Shape | None:
    if not values:
        return "empty"
    shapes: dict[int, Shape] = {1: "ray", 2: "segment"}
    return None if values.is_finite else shapes.get(len(values.ends))


def _is_telling(tableau: Parametric, questions: Sequence[Question]) -> bool:
    """No answer is empty without need or repeats another, and none hangs on how it is worded."""
    optimal, feasible = tableau.answer("optimal"), tableau.answer("feasible")
    answers = [
        tableau.answer(q) for q in questions if optimal or q not in ("optimal", "alternative")
    ]
    if not all(answers) or len(set(answers)) < len(answers) or feasible.is_finite:
        return False
    # A nonbasic column with one entry could pass for basic where rows have no labels.
    if any(sum(map(bool, tableau.zero.column(j))) < 2 for j in tableau.zero.nonbasic):
        return False
    # At a degenerate vertex the point could be optimal although the tableau is not.
    for t in tableau.answer("degenerate").ends:
        at = tableau.at(t)
        if improving(at) and all(step_length(at, j) == 0 for j in improving(at)):
            return False
    return True


def _problem(tableau: Tableau, basic_costs: Sequence[int], options: ShapeOptions) -> Problem:
    sign, columns = 1 if options.sense == "max" else -1, range(tableau.width)
    sums = [
        sum(c * a for c, a in zip(basic_costs, tableau.column(j), strict=True)) for j in columns
    ]
    costs = [sign * (total - tableau.z[j]) for j, total in enumerate(sums)]
    return Problem.of(options.sense, costs, [[*row][:-1] for row in tableau.rows], "=", tableau.b)


def _is_small(task: ParametricTableauInstance, options: ShapeOptions) -> bool:
    zero, sign = task.parametric().zero, task.at_zero.direction
    sums: list[Fraction] = [zero.z[j] + sign * c for j, c in enumerate(task.at_zero.c)]
    return within((*zero.rows, zero.z, Row.of([*task.at_zero.c, *sums])), options.limits)


RECIPE = Recipe(
    "Say for which values of a parameter a tableau is optimal, unbounded or degenerate.",
    ParametricTableauOptions,
    ParametricTableauInstance,
    SHAPES,
    generate,
)
