"""What a student would read off her last tableau, whether its numbers are right or not."""

from __future__ import annotations

from fractions import Fraction

from ..solver.dual_rules import infeasible_rows
from ..solver.equations import Equations
from ..solver.linear_algebra import solve_linear, unit_vector
from ..solver.numbers import ZERO, Vector
from ..solver.records import record
from ..solver.rules import improving, is_unbounded_column
from ..solver.tableau import Tableau


@record
class ReadOff:
    """Each field lists the answers that follow; there are several where there are several ways."""

    x: tuple[Vector, ...] = ()
    value: tuple[Vector, ...] = ()
    y: tuple[Vector, ...] = ()
    farkas: tuple[Vector, ...] = ()
    ray: tuple[Vector, ...] = ()

    def __add__(self, other: ReadOff) -> ReadOff:
        return ReadOff(*(ways + getattr(other, name) for name, ways in vars(self).items()))


def read_off(equations: Equations, tableau: Tableau) -> ReadOff:
    problem, sign = equations.problem, equations.problem.direction
    x = equations.point(tableau.values())
    gains = [sign * cost for cost in equations.costs]
    y = [tuple(sign * v for v in y) for y in _multipliers(equations, tableau, [*tableau.z], gains)]
    farkas = []
    if tableau.w is not None:
        penalties = [-Fraction(j >= tableau.real) for j in range(len(gains))]
        farkas = _multipliers(equations, tableau, [*tableau.w], penalties)
    for i in infeasible_rows(tableau):
        farkas += _multipliers(equations, tableau, [*tableau.rows[i]], [ZERO] * len(gains))
    columns = [j for j in improving(tableau) if is_unbounded_column(tableau, j)]
    return ReadOff(
        (x,),
        ((sign * tableau.z[-1],), (problem.value(x),)),
        tuple(y),
        tuple(farkas),
        tuple(equations.direction(tableau.edge(j)) for j in columns),
    )


def _multipliers(
    equations: Equations, tableau: Tableau, row: list[Fraction], costs: list[Fraction]
) -> list[Vector]:
    """The `y` behind a row of yᵀA_j - c_j: from the unit columns, and from the basis.

    Where an equation's unit column has been dropped, the basic columns supply what is missing.
    """
    m = len(equations.rows)
    units = {c.source: j for j, c in enumerate(equations.columns) if c.role == "slack"}
    units = {i: j for i, j in enumerate(equations.basis) if j < tableau.width} | units
    fixed = [
        (unit_vector(m, i), (row[j] + costs[j]) * equations.rows[i][j]) for i, j in units.items()
    ]
    basic = [(equations.column(j), row[j] + costs[j]) for j in tableau.basis]
    for condition in basic if len(fixed) < m else ():
        if _solve([*fixed, condition], m) is not None:
            fixed.append(condition)
    return [equations.multipliers(y) for y in (_solve(fixed, m), _solve(basic, m)) if y is not None]


def _solve(conditions: list[tuple[Vector, Fraction]], unknowns: int) -> Vector | None:
    return solve_linear([a for a, _ in conditions], [b for _, b in conditions], unknowns)
