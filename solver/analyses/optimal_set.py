"""Whether the optimum is unique, and the set of all optima."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from ..certificates import Certificate
from ..errors import InputError
from ..linear_algebra import null_space
from ..numbers import ONE, ZERO, Vector, dot
from ..problem import Problem
from ..records import record
from ..simplex import solve
from ..trace import Trace
from .forms import with_bound_rows
from .optimal_basis import optimal_basis
from .polyhedra import Polyhedron, TooLarge, polyhedron


@record
class OptimalSet:
    """`face` is the problem with the equalities that hold at every optimum; it has only optima.

    `zero_costs` are the nonbasic variables with a zero reduced cost. At a degenerate vertex they
    prove nothing, so `other`, a second optimum, is what decides. `shape` is None only where the
    set has too many vertices to list.
    """

    x: Vector
    value: Fraction
    face: Problem
    zero_costs: tuple[str, ...]
    other: Vector | None
    shape: Polyhedron | None

    @property
    def is_unique(self) -> bool:
        return self.other is None


def optimal_set(trace: Trace) -> OptimalSet:
    equations, tableau = optimal_basis(trace)
    problem, x = trace.problem, trace.x or ()
    owners = [(column.role, column.source) for column in equations.columns]
    basic = {owners[j] for j in tableau.basis}
    # The other half of a basic free variable always has a zero reduced cost, and moves nothing.
    zero_costs = tuple(
        equations.names[j]
        for j in tableau.nonbasic
        if not tableau.z.nums[j] and owners[j] not in basic
    )
    face = optimal_face(problem, trace.certificate)
    other = another_point(face, x) if zero_costs else None
    try:
        shape = Polyhedron((x,)) if other is None else polyhedron(face)
    except TooLarge:
        shape = None
    return OptimalSet(x, problem.value(x), face, zero_costs, other, shape)


def optimal_face(problem: Problem, proof: Certificate) -> Problem:
    """By complementary slackness, any one optimal y tells which constraints all optima meet."""
    if proof.status != "optimal" or proof.x is None or proof.y is None:
        raise InputError(f"the problem is {proof.status}, so it has no optimum")
    x, y = proof.x, proof.y
    return replace(
        problem,
        relations=tuple("=" if y[i] else own for i, own in enumerate(problem.relations)),
        bounds=tuple(
            own if dot(y, problem.column(j)) == problem.c[j] else (x[j], x[j])
            for j, own in enumerate(problem.bounds)
        ),
    )


def another_point(problem: Problem, x: Vector) -> Vector | None:
    """A feasible point other than the feasible point `x`, if there is one."""
    rows, _ = with_bound_rows(problem, keep_signs=False)
    tight = [i for i, row in enumerate(rows.A) if dot(row, x) == rows.b[i]]
    for d in null_space([rows.A[i] for i in tight], problem.n)[:1]:
        return _step(rows, x, d)
    # x is a vertex, so every other point has slack in one of the rows that are tight at x.
    signs = {"<=": -ONE, ">=": ONE, "=": ZERO}
    weights = [signs[rows.relations[i]] for i in tight]
    slack = tuple(dot(weights, [rows.A[i][j] for i in tight]) for j in range(problem.n))
    proof = solve(replace(problem, sense="max", c=slack), keep_tableaus=False).certificate
    if proof.ray is not None and proof.x == x:
        return _step(rows, x, proof.ray)
    return None if proof.x == x else proof.x


def _step(rows: Problem, x: Vector, d: Vector) -> Vector:
    """From `x` along `d` up to the first row in the way, or one unit if there is none."""
    moves = ((b - dot(a, x), dot(a, d)) for a, b in zip(rows.A, rows.b, strict=True))
    length = min((gap / rate for gap, rate in moves if gap * rate > 0), default=ONE)
    return tuple(a + length * b for a, b in zip(x, d, strict=True))
