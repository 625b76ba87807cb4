"""Reads the certificate of a verdict off the final basis."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .certificates import Certificate
from .equations import Equations
from .linear_algebra import solve_linear, unit_vector
from .numbers import ZERO, Vector, fraction
from .rows import Row
from .tableau import Tableau


def basis_multipliers(
    equations: Equations, basis: Sequence[int], costs: Sequence[Fraction]
) -> Vector:
    """A `y` over the equations with yᵀB = costs. A redundant equation may get any value."""
    y = solve_linear([equations.column(j) for j in basis], costs, len(equations.rows))
    if y is None:
        raise ArithmeticError("the columns of a basis are dependent")
    return y


def optimum_proof(equations: Equations, tableau: Tableau) -> Certificate:
    y = None
    if not tableau.artificial_rows:
        y = _under_slacks(equations, tableau.z, equations.problem.direction)
    if y is None:
        y = basis_multipliers(equations, tableau.basis, _basic_costs(equations, tableau))
    return Certificate("optimal", equations.point(tableau.values()), equations.multipliers(y))


def ray_proof(equations: Equations, tableau: Tableau, column: int) -> Certificate:
    x = equations.point(tableau.values())
    return Certificate("unbounded", x, ray=equations.direction(tableau.edge(column)))


def farkas_proof(equations: Equations, tableau: Tableau, row: int | None = None) -> Certificate:
    """From the end of a first phase, or from the `row` at which the dual method stopped."""
    if row is None:
        costs = tuple([fraction(-(j >= tableau.real), 1) for j in tableau.basis])
        y = None if tableau.w is None else _under_slacks(equations, tableau.w, 1)
    else:
        costs = unit_vector(len(tableau.basis), row)
        y = _under_slacks(equations, tableau.rows[row], 1)
    if y is None:
        y = basis_multipliers(equations, tableau.basis, costs)
    return Certificate("infeasible", y=equations.multipliers(y))


def _basic_costs(equations: Equations, tableau: Tableau) -> list[Fraction]:
    costs = [equations.costs[j] for j in tableau.basis]
    if tableau.w is not None and tableau.artificial_rows:
        # Artificials that stay basic at zero cost M. Any M that prices every column out will do.
        w, z = tableau.w, tableau.z
        m = max([ZERO, *(-z[j] / w[j] for j in range(tableau.real) if w.nums[j] > 0)])
        for i in tableau.artificial_rows:
            costs[i] = -equations.problem.direction * m
    return costs


def _under_slacks(equations: Equations, row: Row, sign: int) -> Vector | None:
    """The `y` of a row that is `sign` times yᵀA less costs; None unless each equation has a slack.

    A slack costs nothing and its column is a unit vector or its negative, so `y` stands under it.
    """
    y = [
        fraction(sign * row.nums[j] * (1 if equations.rows[c.source].nums[j] > 0 else -1), row.den)
        for j, c in enumerate(equations.columns)
        if c.role == "slack"
    ]
    return tuple(y) if len(y) == len(equations.rows) else None
