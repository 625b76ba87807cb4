"""Whether two linear programs in the same variables say the same and, if not, where they differ.

>>> right = Problem.of("max", [3, 2], [[1, 1], [1, 3]], "<=", [4, 6])
>>> typed = Problem.of("min", [-3, -2], [[-2, -6], [1, 1]], [">=", "<="], [-12, 5])
>>> objective_fit(right, typed)
Fit(factor=Fraction(-1, 1), offset=Fraction(0, 1), agrees=True)
>>> [(fault.due.row, fault.given.row, fault.admitted) for fault in set_faults(right, typed)]
[(0, 1, True)]
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from ...solver.certificates import HOLDS
from ...solver.linear_algebra import null_space, unit_vector
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import Phrase, Sign, linear, phrase
from ...solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, Relation, Sense
from ...solver.simplex import solve
from ..findings import Unreadable

MAX_CONSTRAINTS = 60

MIRRORED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}


@dataclass(frozen=True)
class Constraint:
    """`a·x relation b`. `row` is its index in its problem, or None for a variable's bound."""

    a: Vector
    relation: Relation
    b: Fraction
    row: int | None = field(default=None, compare=False)

    def holds(self, x: Vector) -> bool:
        return bool(HOLDS[self.relation](dot(self.a, x), self.b))

    def scaled(self, factor: Fraction) -> Constraint:
        relation = self.relation if factor > 0 else MIRRORED[self.relation]
        return Constraint(tuple(factor * v for v in self.a), relation, factor * self.b, self.row)

    @cached_property
    def normalised(self) -> Constraint:
        """With 1 as its first nonzero coefficient: equal for all multiples of one constraint."""
        return self.scaled(1 / next(filter(None, (*self.a, self.b)), ONE))

    @property
    def is_sign(self) -> bool:
        """Whether it only gives one variable a sign."""
        return not self.b and self.relation != "=" and sum(map(bool, self.a)) == 1

    def worded(self, names: Sequence[str]) -> Phrase:
        left, sign = linear(self.a, names), Sign(self.relation)
        return phrase("equivalence.constraint", left=left, sign=sign, side=self.b)


@dataclass(frozen=True)
class Fault:
    """One mistake: `due` is absent, or `given` is false, or `given` stands in the place of `due`.

    `point` shows it. If `admitted`, the typed program allows the point and `due` forbids it;
    otherwise the point is feasible and `given` cuts it off. It is None only where a constraint is
    absent and another mistake hides every point that would show it.
    """

    due: Constraint | None
    given: Constraint | None
    point: Vector | None
    admitted: bool


@dataclass(frozen=True)
class Fit:
    """On the feasible set, the typed objective is `factor` times the right one plus `offset`.

    It `agrees` when it also ranks the points alike: max f and min −2f + 1 do.
    """

    factor: Fraction
    offset: Fraction
    agrees: bool


def same_set(right: Problem, typed: Problem) -> bool:
    return not set_faults(right, typed)


def constraints_of(problem: Problem) -> list[Constraint]:
    """The rows, then the bounds."""
    rows = zip(problem.A, problem.relations, problem.b, strict=True)
    found = [Constraint(a, relation, b, i) for i, (a, relation, b) in enumerate(rows)]
    for j, (low, high) in enumerate(problem.bounds):
        unit = unit_vector(problem.n, j)
        found += [Constraint(unit, ">=", low)] if low is not None else []
        found += [Constraint(unit, "<=", high)] if high is not None else []
    return found


def set_faults(right: Problem, typed: Problem) -> tuple[Fault, ...]:
    """Empty exactly when the feasible sets are equal. Raises Unreadable if `typed` is huge."""
    return constraint_faults(constraints_of(right), constraints_of(typed))


def constraint_faults(
    right: Sequence[Constraint], typed: Sequence[Constraint]
) -> tuple[Fault, ...]:
    """Only true constraints count towards the right ones, so a false one hides no omission."""
    typed = list({c.normalised: c for c in reversed(typed)}.values())[::-1]
    if len(typed) > MAX_CONSTRAINTS:
        raise Unreadable(phrase("equivalence.too_large", limit=MAX_CONSTRAINTS))
    false = {c: point for c in typed if (point := breach(right, c)) is not None}
    true = [c for c in typed if c not in false]
    absent = [c for c in right if breach(true, c) is not None]
    for c in absent[::-1]:
        others = [other for other in absent if other is not c]
        if others and breach([*true, *others], c) is None:
            absent = others
    known = {c.normalised for c in right}
    pairs = _paired(absent, [c for c in typed if c.normalised not in known], list(false))
    faults = []
    for due in absent:
        given, point = pairs.get(due), breach(typed, due)
        if point is None and given in false:
            faults.append(Fault(due, given, false[given], False))
        else:
            faults.append(Fault(due, given, point, True))
    faults += [Fault(None, c, x, False) for c, x in false.items() if c not in pairs.values()]
    return tuple(faults)


def breach(system: Sequence[Constraint], constraint: Constraint) -> Vector | None:
    """A point that satisfies the system but not the constraint; None if the system implies it."""
    if constraint.normalised in {c.normalised for c in system}:
        return None
    senses: dict[Relation, tuple[Sense, ...]] = {
        "<=": ("max",),
        ">=": ("min",),
        "=": ("max", "min"),
    }
    for sense in senses[constraint.relation]:
        point = _far_point(system, sense, constraint.a, constraint.b)
        if point is None or not constraint.holds(point):
            return point
    return None


def is_solvable(system: Sequence[Constraint], unknowns: int) -> bool:
    return _far_point(system, "max", (ZERO,) * unknowns, ZERO) is not None


def objective_fit(right: Problem, typed: Problem) -> Fit | None:
    """None where the typed objective is no multiple of the right one on `right`'s feasible set."""
    turn = right.direction * typed.direction
    factor = next((t / r for t, r in zip(typed.c, right.c, strict=True) if r), Fraction(turn))
    if factor and typed.c == tuple(factor * r for r in right.c):
        return Fit(factor, typed.constant - factor * right.constant, factor * turn > 0)
    values = [(right.value(x), typed.value(x)) for x in _spanning_points(right)]
    r0, t0 = values[0] if values else (ZERO, ZERO)
    factor = next(((t - t0) / (r - r0) for r, t in values if r != r0), Fraction(turn))
    if not factor or any(t - t0 != factor * (r - r0) for r, t in values):
        return None
    return Fit(factor, t0 - factor * r0, factor * turn > 0)


def fault_evidence(fault: Fault, names: Sequence[str]) -> Phrase | None:
    """A sentence with the point that shows the fault."""
    constraint = fault.due if fault.admitted else fault.given
    if fault.point is None or constraint is None:
        return None
    key = "equivalence.admits" if fault.admitted else "equivalence.cuts_off"
    return phrase(key, point=fault.point, constraint=constraint.worded(names))


def _paired(
    absent: Sequence[Constraint], strange: Sequence[Constraint], false: Sequence[Constraint]
) -> dict[Constraint, Constraint]:
    """Each absent constraint with the typed one that looks most like an attempt at it."""
    ranked = sorted(
        (_distance(due, given), given not in false, i, k)
        for i, due in enumerate(absent)
        for k, given in enumerate(strange)
    )
    pairs: dict[Constraint, Constraint] = {}
    for distance, is_true, i, k in ranked:
        due, given = absent[i], strange[k]
        far = distance > 1 and (due.is_sign or given.is_sign or (is_true and distance > 2))
        if due.is_sign and given.is_sign:
            far = due.normalised.a != given.normalised.a
        if not far and due not in pairs and given not in pairs.values():
            pairs[due] = given
    return pairs


def _distance(due: Constraint, given: Constraint) -> int:
    """How many of its numbers, and its relation, differ at the most fitting scale."""
    wanted = (*due.a, due.b)
    factors = {ONE, -ONE} | {
        p / q for p, q in zip(wanted, (*given.a, given.b), strict=True) if p * q
    }
    return min(
        sum(p != q for p, q in zip(wanted, (*own.a, own.b), strict=True))
        + (own.relation != due.relation)
        for own in map(given.scaled, factors)
    )


def _far_point(
    system: Sequence[Constraint], sense: Sense, c: Vector, level: Fraction
) -> Vector | None:
    """An optimum of c·x or, where there is no bound, a point beyond `level`; None if empty."""
    bounds, rows = [FREE] * len(c), []
    for row in system:
        # As a bound, a sign condition spares the method a row and two columns.
        j = next(j for j, v in enumerate(row.a) if v) if row.is_sign else None
        if j is not None and bounds[j] == FREE:
            bounds[j] = NONNEGATIVE if (row.a[j] > 0) == (row.relation == ">=") else NONPOSITIVE
        else:
            rows.append(row)
    problem = replace(
        Problem.of(sense, c, [], "<=", [], bounds),
        A=tuple(row.a for row in rows),
        relations=tuple(row.relation for row in rows),
        b=tuple(row.b for row in rows),
    )
    proof = solve(problem, start="big-m", keep_tableaus=False).certificate
    if proof.x is None or proof.ray is None:
        return proof.x
    length = max(0, (level - dot(c, proof.x)) // dot(c, proof.ray) + 1)
    return tuple(v + length * d for v, d in zip(proof.x, proof.ray, strict=True))


def _spanning_points(problem: Problem) -> list[Vector]:
    """Feasible points with the same affine hull as the whole feasible set."""
    system = constraints_of(problem)
    first = _far_point(system, "max", (ZERO,) * problem.n, ZERO)
    if first is None:
        return []
    points: list[Vector] = [first]
    settled: list[Vector] = []
    while across := null_space(settled, problem.n):
        normal, level = across[0], dot(across[0], first)
        ends = _far_point(system, "max", normal, level), _far_point(system, "min", normal, level)
        other = next((x for x in ends if x is not None and dot(normal, x) != level), None)
        points += [] if other is None else [other]
        step = normal if other is None else (p - q for p, q in zip(other, first, strict=True))
        settled.append(tuple(step))
    return points
