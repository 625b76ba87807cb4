"""How far one cost or one right-hand side can move while the optimal basis stays optimal."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from ..equations import Equations
from ..linear_algebra import reduce_rows
from ..numbers import ZERO, dot
from ..problem import FREE
from ..proofs import optimum_proof
from ..rows import Row
from ..tableau import Tableau
from ..trace import Trace
from .optimal_basis import optimal_basis


@dataclass(frozen=True)
class Condition:
    """`value + slope * δ >= 0`, where δ is the change.

    `value` is that of basic variable `name`, or the loss per unit of nonbasic variable `name`.
    """

    name: str
    value: Fraction
    slope: Fraction

    @property
    def limit(self) -> Fraction:
        return -self.value / self.slope


@dataclass(frozen=True)
class Range:
    """The closed interval from `low` to `high` (None is infinite) round the `current` value.

    Within it the optimal value changes by `rate` per unit. `dependent` marks a right-hand side
    that cannot move at all, because other equations determine its row.
    """

    current: Fraction
    low: Fraction | None
    high: Fraction | None
    rate: Fraction
    conditions: tuple[Condition, ...]
    dependent: bool = False

    def __contains__(self, value: Fraction) -> bool:
        return (self.low is None or self.low <= value) and (self.high is None or value <= self.high)


@dataclass(frozen=True)
class Ranging:
    """At a `degenerate` vertex the point may stay optimal beyond the ranges of this one basis."""

    equations: Equations
    tableau: Tableau
    costs: tuple[Range, ...]
    sides: tuple[Range, ...]
    degenerate: bool


def ranging(trace: Trace) -> Ranging:
    equations, tableau = optimal_basis(trace)
    problem, proof = equations.problem, optimum_proof(equations, tableau)
    costs = (
        _range(problem.c[j], value, _cost_conditions(equations, tableau, j))
        for j, value in enumerate(proof.x or ())
    )
    sides = tuple(_side_ranges(equations, tableau, proof.y or ()))
    return Ranging(equations, tableau, tuple(costs), sides, tableau.is_degenerate)


def _cost_conditions(equations: Equations, tableau: Tableau, j: int) -> Iterable[Condition]:
    share = [
        Fraction(column.sign) if (column.role, column.source) == ("decision", j) else ZERO
        for column in equations.columns
    ]
    basic = [share[k] for k in tableau.basis]
    for k in tableau.nonbasic:
        slope = (dot(basic, tableau.column(k)) if any(basic) else ZERO) - share[k]
        yield Condition(equations.names[k], tableau.z[k], equations.problem.direction * slope)


def _side_ranges(equations: Equations, tableau: Tableau, y: Iterable[Fraction]) -> Iterable[Range]:
    """Eliminating in (B | I) gives how each right-hand side moves the basic variables."""
    problem, size = equations.problem, len(tableau.basis)
    augmented = [
        Row.of(
            [row[j] for j in tableau.basis]
            + [Fraction(o.sign if o.index == i and not o.is_bound else 0) for i in range(problem.m)]
        )
        for row, o in zip(equations.rows, equations.origins, strict=True)
    ]
    rows, placed = reduce_rows(augmented, range(size))
    redundant = [row for i, row in enumerate(rows) if i not in placed.values()]
    # A free variable may change its sign: its other half then takes over, and nothing else moves.
    signed = [
        (k, equations.names[j], tableau.rows[k][-1])
        for k, j in enumerate(tableau.basis)
        if (c := equations.columns[j]).role != "decision" or problem.bounds[c.source] != FREE
    ]
    for i, (side, price) in enumerate(zip(problem.b, y, strict=True)):
        if any(row.nums[size + i] for row in redundant):
            yield Range(side, side, side, price, (), dependent=True)
        else:
            moved = (Condition(name, value, rows[placed[k]][size + i]) for k, name, value in signed)
            yield _range(side, price, moved)


def _range(current: Fraction, rate: Fraction, conditions: Iterable[Condition]) -> Range:
    binding = tuple(condition for condition in conditions if condition.slope)
    low = max((current + c.limit for c in binding if c.slope > 0), default=None)
    high = min((current + c.limit for c in binding if c.slope < 0), default=None)
    return Range(current, low, high, rate, binding)
