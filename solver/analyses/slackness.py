"""Complementary slackness: test a point, and find the solution of the other problem."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..certificates import point_violation
from ..linear_algebra import rank, solve_linear
from ..numbers import ZERO, Vector, dot
from ..phrases import Phrase
from ..problem import Problem
from ..simplex import solve
from .duality import Dual, dual_of

Outcome = Literal["optimal", "not-optimal", "infeasible"]


@dataclass(frozen=True)
class Slackness:
    """What the conditions say about the point `x` of `pair.primal`.

    `loose` rows have y = 0, and the `tight` rows of the dual hold with equality. These equations
    have no solution, one, or (at a degenerate point) many; `y` is the one, or a dual feasible one
    among the many. `violation` is why x is infeasible, or else why the one y is. Where x is
    feasible but not optimal, `direction` leads to better points.
    """

    pair: Dual
    x: Vector
    outcome: Outcome
    loose: tuple[int, ...] = ()
    tight: tuple[int, ...] = ()
    solutions: Literal["none", "one", "many"] = "none"
    y: Vector | None = None
    violation: Phrase | None = None
    direction: Vector | None = None


def check_point(problem: Problem, x: Vector, names: Sequence[str] | None = None) -> Slackness:
    """`names` are those of the dual variables.

    >>> from ..numbers import vector
    >>> problem = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])
    >>> [str(v) for v in check_point(problem, vector([6, 2])).y]
    ['0', '1', '1']
    """
    pair = dual_of(problem, names)
    primal, dual = pair.primal, pair.problem
    if fault := point_violation(problem, x):
        return Slackness(pair, x, "infeasible", violation=fault)
    loose = tuple(i for i, row in enumerate(primal.A) if dot(row, x) != primal.b[i])
    tight = tuple(j for j, value in enumerate(x) if value or dual.relations[j] == "=")
    unknown = [i for i in range(primal.m) if i not in loose]
    matrix = [[dual.A[j][i] for i in unknown] for j in tight]
    found = solve_linear(matrix, [dual.b[j] for j in tight], len(unknown))
    proof = solve(restricted_dual(dual, loose, tight), keep_tableaus=False).certificate
    result = Slackness(pair, x, "optimal", loose, tight, "none", proof.x)
    if proof.status == "infeasible":
        # Farkas' multipliers of the dual's rows are a feasible direction that improves x.
        direction = tuple(-primal.direction * v for v in proof.y or ())
        result = replace(result, outcome="not-optimal", direction=direction)
    if found is None:
        return result
    if rank(matrix) < len(unknown):
        return replace(result, solutions="many")
    values = dict(zip(unknown, found, strict=True))
    y = tuple(values.get(i, ZERO) for i in range(primal.m))
    return replace(result, solutions="one", y=y, violation=point_violation(dual, y))


def check_dual_point(problem: Problem, y: Vector) -> Slackness:
    """With the roles exchanged: the result's `x` is this y, and its `y` the primal point."""
    pair = dual_of(problem)
    return check_point(pair.problem, pair.complete(y) if len(y) == problem.m else y, problem.names)


def restricted_dual(dual: Problem, loose: Sequence[int], tight: Sequence[int]) -> Problem:
    """The dual's constraints together with the conditions, and no objective."""
    return replace(
        dual,
        c=(ZERO,) * dual.n,
        relations=tuple("=" if j in tight else own for j, own in enumerate(dual.relations)),
        bounds=tuple((ZERO, ZERO) if i in loose else own for i, own in enumerate(dual.bounds)),
    )
