"""Reads the certificate of a verdict off the final basis."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from .certificates import Certificate
from .equations import Equations
from .linear_algebra import solve_linear, unit_vector
from .numbers import ZERO, Vector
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
    costs = [equations.costs[j] for j in tableau.basis]
    if tableau.w is not None and tableau.artificial_rows:
        # Artificials that stay basic at zero cost M. Any M that prices every column out will do.
        w, z = tableau.w, tableau.z
        m = max([ZERO, *(-z[j] / w[j] for j in range(tableau.real) if w.nums[j] > 0)])
        for i in tableau.artificial_rows:
            costs[i] = -equations.problem.direction * m
    y = equations.multipliers(basis_multipliers(equations, tableau.basis, costs))
    return Certificate("optimal", equations.point(tableau.values()), y)


def ray_proof(equations: Equations, tableau: Tableau, column: int) -> Certificate:
    x = equations.point(tableau.values())
    return Certificate("unbounded", x, ray=equations.direction(tableau.edge(column)))


def farkas_proof(equations: Equations, tableau: Tableau, row: int | None = None) -> Certificate:
    """From the end of a first phase, or from the `row` at which the dual method stopped."""
    if row is None:
        costs = tuple(-Fraction(j >= tableau.real) for j in tableau.basis)
    else:
        costs = unit_vector(len(tableau.basis), row)
    y = basis_multipliers(equations, tableau.basis, costs)
    return Certificate("infeasible", y=equations.multipliers(y))
