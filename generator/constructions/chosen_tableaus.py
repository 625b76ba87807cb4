"""Problems made to have a tableau with chosen values and prices.

The matrix and the basis come first. Whole values x_B then give whole right-hand sides b = B x_B,
and whole prices give whole costs, so both edges of the tableau can be set at will.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from ...solver.equations import DEFAULT_NAMING, Equations, Naming, to_equations
from ...solver.linear_algebra import reduce_rows
from ...solver.problem import Problem, Sense
from ...solver.rows import Row
from ...solver.tableau import Tableau, tableau_for
from ..fingerprint import fingerprint
from ..kind import Instance, Options
from ..search.confirm import within
from ..stored import ANY_CASE, Count, StoredProblem
from ..stream import Stream

_ENTRIES = (-2, -1, -1, 0, 1, 1, 1, 2, 2, 2, 3, 3, 4)


class ShapeOptions(Options):
    rows: Annotated[Count, Field(ge=2, le=6)] = Field(3, description="The number of constraints.")
    variables: Annotated[Count, Field(ge=2, le=6)] = Field(
        3, description="The number of nonbasic variables: all but one for each row."
    )
    sense: Annotated[Sense, ANY_CASE] = Field("max", description="max or min.")
    max_denominator: Count = Field(6, description="The largest denominator in a tableau.")
    max_numerator: Count = Field(60, description="The largest numerator in a tableau.")

    @property
    def limits(self) -> tuple[int, int]:
        return self.max_denominator, self.max_numerator


class BasisInstance(Instance):
    """A problem with only ≤ rows, and the columns of a basis in the order of its rows."""

    problem: StoredProblem
    basis: tuple[int, ...]

    def equations(self, naming: Naming = DEFAULT_NAMING) -> Equations:
        return to_equations(self.problem, "slack", naming)

    def tableau(self) -> Tableau:
        return tableau_for(self.equations(), self.basis)

    def fingerprint(self) -> str:
        return fingerprint(self.problem)


@dataclass(frozen=True)
class Frame:
    """The matrix [A I], and the same at a basis. Neither has a right-hand side yet."""

    matrix: tuple[tuple[int, ...], ...]
    basis: tuple[int, ...]
    body: tuple[Row, ...]

    def tableau(self, values: Sequence[int], prices: Sequence[int]) -> Tableau:
        """`prices` go to the nonbasic columns in turn; a negative one improves."""
        rows = tuple(
            Row((*row.nums, value * row.den), row.den)
            for row, value in zip(self.body, values, strict=True)
        )
        rest, width = iter(prices), len(self.body[0])
        z = [0 if j in self.basis else next(rest) for j in range(width)]
        value = sum(y * b for y, b in zip(z[-len(rows) :], self._sides(values), strict=True))
        return Tableau(self.basis, rows, Row((*z, value)), None, "two", width)

    def problem(self, tableau: Tableau, shape: ShapeOptions) -> Problem | None:
        """The problem that has this tableau; None if some notation would show a large number."""
        n, z = shape.variables, tableau.z.nums
        sums = [
            sum(y * row[j] for y, row in zip(z[n:-1], self.matrix, strict=True)) for j in range(n)
        ]
        costs = [total - price for total, price in zip(sums, z, strict=False)]
        sides = self._sides([int(value) for value in tableau.b])
        shown = (*tableau.rows, tableau.z, Row((*sums, *costs, *sides)))
        if not all(costs) or not z[-1] or not within(shown, shape.limits):
            return None
        problem = Problem.of("max", costs, [row[:n] for row in self.matrix], "<=", sides)
        if shape.sense == "max":
            return problem
        return replace(problem, sense="min", c=tuple(-cost for cost in problem.c))

    def _sides(self, values: Sequence[int]) -> list[int]:
        pairs = list(zip(self.basis, values, strict=True))
        return [sum(row[j] * value for j, value in pairs) for row in self.matrix]


def frames(shape: ShapeOptions, entered: int, stream: Stream, tries: int) -> Iterator[Frame]:
    """Frames in which `entered` decision variables have taken the places of slacks."""
    m, n = shape.rows, shape.variables
    entries = [a for a in _ENTRIES if abs(a) <= shape.max_numerator]
    for _ in range(tries):
        matrix = tuple(
            (*(stream.choice(entries) for _ in range(n)), *(int(k == i) for k in range(m)))
            for i in range(m)
        )
        places = zip(stream.sample(range(m), entered), stream.shuffled(range(n)), strict=False)
        swaps = dict(places)
        basis = tuple(swaps.get(i, n + i) for i in range(m))
        rows, placed = reduce_rows([Row(row) for row in matrix], basis)
        if len(placed) < m or not within(rows, shape.limits):
            continue
        body = tuple(rows[placed[j]] for j in basis)
        # A nonbasic column with one entry could pass for basic where rows have no labels.
        columns = ([row.nums[j] for row in body] for j in range(m + n) if j not in basis)
        lines = (*columns, *(row[:n] for row in matrix))
        if all(sum(map(bool, line)) > 1 for line in lines):
            yield Frame(matrix, basis, body)
