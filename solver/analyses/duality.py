"""The dual of any problem, and which of the four primal and dual cases holds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Literal, cast

from ..certificates import Certificate, column_relation, multiplier_relation
from ..numbers import ZERO, Vector, dot
from ..problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, Relation, default_names
from ..records import record
from ..simplex import solve
from .forms import with_bound_rows

Case = Literal["both-optimal", "primal-unbounded", "dual-unbounded", "both-infeasible"]

_BOUNDS = {">=": NONNEGATIVE, "<=": NONPOSITIVE, None: FREE}


@record
class Dual:
    """`problem` has a variable for each row of `primal`, and a row for each of its variables.

    `primal` is the given problem, with every bound other than a sign as a further row; `bounded`
    has the variable of each such row. A problem without any row gets the row 0 <= 0.
    """

    primal: Problem
    problem: Problem
    bounded: tuple[int, ...]

    def complete(self, y: Vector) -> Vector:
        """Shadow prices of the given rows, followed by the best ones for the rows of bounds."""
        primal, extra = self.primal, [ZERO] * (self.primal.m - len(y))
        for k, j in enumerate(self.bounded if extra else ()):
            rest = primal.c[j] - dot(y, primal.column(j)[: len(y)])
            if (primal.direction * rest > 0) == (primal.relations[len(y) + k] == "<="):
                extra[k] = rest
        return (*y, *extra)


@record
class Cases:
    """Each certificate speaks of its own problem: `pair.primal` or `pair.problem`."""

    case: Case
    pair: Dual
    primal: Certificate
    dual: Certificate


def dual_of(problem: Problem, names: Sequence[str] | None = None) -> Dual:
    """The dual variables y1, y2, ... have the signs of shadow prices.

    >>> dual = dual_of(Problem.of("max", [3, 1], [[1, 1], [1, 2]], ["<=", ">="], [4, 2])).problem
    >>> dual.sense, dual.relations, dual.bounds[1]
    ('min', ('>=', '>='), (None, Fraction(0, 1)))
    """
    primal, bounded = with_bound_rows(problem, keep_signs=True)
    if not primal.m:
        primal = replace(primal, A=((ZERO,) * primal.n,), relations=("<=",), b=(ZERO,))
    direction = primal.direction
    dual = Problem(
        "min" if primal.sense == "max" else "max",
        primal.b,
        tuple(primal.column(j) for j in range(primal.n)),
        tuple(cast(Relation, column_relation(primal, j, direction)) for j in range(primal.n)),
        primal.c,
        tuple(_BOUNDS[multiplier_relation(primal, i, direction)] for i in range(primal.m)),
        primal.constant,
        tuple(names) if names else _names(primal),
    )
    return Dual(primal, dual, bounded)


def primal_dual_case(problem: Problem) -> Cases:
    pair = dual_of(problem)
    primal = solve(pair.primal, keep_tableaus=False).certificate
    if primal.status == "optimal":
        return Cases("both-optimal", pair, primal, Certificate("optimal", primal.y, primal.x))
    dual = solve(pair.problem, keep_tableaus=False).certificate
    if primal.status == "unbounded":
        return Cases("primal-unbounded", pair, primal, dual)
    return Cases(
        "dual-unbounded" if dual.status == "unbounded" else "both-infeasible", pair, primal, dual
    )


def _names(primal: Problem) -> tuple[str, ...]:
    """y, unless the problem uses that letter itself; so the dual of a dual speaks of x again."""
    taken = {name.rstrip("0123456789") for name in primal.names}
    letter = next((letter for letter in "yxuv" if letter not in taken), None)
    letter = letter or next(stem for k in count(2) if (stem := "y" * k) not in taken)
    return default_names(primal.m, letter)
