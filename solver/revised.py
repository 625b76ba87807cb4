"""The quantities that the revised simplex method works with at a basis."""

from __future__ import annotations

from collections.abc import Sequence

from .big_m import Value, combine, with_m
from .equations import Equations
from .linear_algebra import independent_rows, inverse, multiply, transpose
from .numbers import ONE, ZERO, Matrix, Vector
from .records import record
from .tableau import Stage


@record
class Revised:
    """`rows` are the equations in use (all but redundant ones) and `costs` those of the stage.

    Costs are in the problem's own sense; a first phase minimises the sum of the artificials.
    """

    equations: Equations
    basis: tuple[int, ...]
    rows: tuple[int, ...]
    inverse: Matrix
    costs: tuple[Value, ...]

    @property
    def multipliers(self) -> tuple[Value, ...]:
        """yᵀ = c_Bᵀ B⁻¹."""
        costs = [self.costs[j] for j in self.basis]
        return tuple(
            combine(*zip(column, costs, strict=True)) for column in transpose(self.inverse)
        )

    def original(self, j: int) -> Vector:
        """Column `j` of the equations; -1 is the right-hand side."""
        return tuple(self.equations.rows[i][j] for i in self.rows)

    def column(self, j: int) -> Vector:
        """B⁻¹ times column `j`; for -1, the values of the basic variables."""
        return multiply(self.inverse, self.original(j))


def stage_costs(equations: Equations, stage: Stage) -> tuple[Value, ...]:
    """What each column costs in a stage."""
    artificial = [ONE if j >= equations.real else ZERO for j in range(len(equations.columns))]
    if stage == "one":
        return tuple(artificial)
    if stage == "two":
        return equations.costs
    sign = -equations.problem.direction
    return tuple(with_m(c, sign * a) for c, a in zip(equations.costs, artificial, strict=True))


def revised_at(equations: Equations, basis: Sequence[int], stage: Stage = "two") -> Revised:
    matrix = [[row[j] for j in basis] for row in equations.rows]
    rows = independent_rows(matrix)
    inverted = inverse([matrix[i] for i in rows]) if len(rows) == len(basis) else None
    if inverted is None:
        raise ArithmeticError("the columns of a basis are dependent")
    return Revised(equations, tuple(basis), rows, inverted, stage_costs(equations, stage))
