"""Ties a converted problem to the original one: which variable is which, and whether they agree."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ...solver.analyses.polyhedra import polyhedron
from ...solver.numbers import ONE, ZERO, Matrix, Vector, dot
from ...solver.phrases import Phrase, phrase
from ...solver.problem import NONNEGATIVE, NONPOSITIVE, Problem, Relation
from ...solver.readers.expressions import Expression
from ..typed.conversion import Substitution
from .equivalence import Constraint, breach, constraints_of, is_solvable


@dataclass(frozen=True)
class Link:
    """Original variable j is `rows[j] · y + shifts[j]`, in the converted problem's variables y."""

    rows: Matrix
    shifts: Vector

    @staticmethod
    def of(substitution: Substitution, original: Problem, typed: Problem) -> Link:
        parts = [substitution.get(name, Expression({})) for name in original.names]
        return Link(tuple(p.vector(typed.names) for p in parts), tuple(p.constant for p in parts))

    def back(self, y: Vector) -> Vector:
        return tuple(dot(row, y) + s for row, s in zip(self.rows, self.shifts, strict=True))

    def pulled(self, constraint: Constraint) -> Constraint:
        """A constraint of the original problem in the new variables."""
        a = tuple(dot(constraint.a, column) for column in zip(*self.rows, strict=True))
        return replace(constraint, a=a, b=constraint.b - dot(constraint.a, self.shifts))


def difference(original: Problem, typed: Problem, link: Link) -> Phrase | None:
    """None exactly when the link maps the new feasible set onto the original one."""
    system = constraints_of(typed)
    for due in constraints_of(original):
        if (y := breach(system, link.pulled(due))) is not None:
            broken = due.worded(original.names)
            return phrase("equivalence.admits", point=link.back(y), constraint=broken)
    shape = polyhedron(original)
    for x in shape.points:
        if not _reaches(system, link, [v - s for v, s in zip(x, link.shifts, strict=True)]):
            return phrase("convert.loses_point", point=x)
    cone = [replace(constraint, b=ZERO) for constraint in system]
    for d in (*shape.rays, *shape.lines, *(tuple(-v for v in line) for line in shape.lines)):
        if not _reaches(cone, link, d):
            return phrase("convert.loses_direction", point=d)
    return None


def inferred(original: Problem, typed: Problem) -> Substitution:
    """The substitution that the converted problem's own columns show.

    The quotients a_ij / b_i of a column survive scaling, reordering and splitting of rows.
    """
    found: dict[str, dict[str, Fraction]] = {}
    for k, name in enumerate(typed.names):
        if _is_slack(typed, k) and name not in original.names:
            continue
        own = _quotients(typed.column(k), typed.b)
        hits, _, sign, source = max(
            (
                len(own & _quotients((sign * a for a in original.column(j)), original.b)),
                name.rstrip("+-'") == source,
                sign,
                source,
            )
            for j, source in enumerate(original.names)
            for sign in (ONE, -ONE)
        )
        if 2 * hits > len(own):
            found.setdefault(source, {})[name] = sign
        elif name in original.names:
            found.setdefault(name, {})[name] = ONE
    return {source: Expression(terms) for source, terms in found.items()}


def without_slacks(typed: Problem, link: Link) -> list[Constraint]:
    """The rows, each as the inequality that its slack stands for."""
    rows = constraints_of(typed)[: typed.m]
    for k, bound in enumerate(typed.bounds):
        places = [i for i, row in enumerate(rows) if row.a[k]]
        if len(places) != 1 or any(row[k] for row in link.rows):
            continue
        row = rows[places[0]]
        if bound in (NONNEGATIVE, NONPOSITIVE):
            relation: Relation = "<=" if (row.a[k] > 0) == (bound == NONNEGATIVE) else ">="
            if row.relation in ("=", relation):
                a = (*row.a[:k], ZERO, *row.a[k + 1 :])
                rows[places[0]] = replace(row, a=a, relation=relation)
    return rows


def _is_slack(typed: Problem, k: int) -> bool:
    return not typed.c[k] and sum(map(bool, typed.column(k))) < 2


def _quotients(column: Iterable[Fraction], sides: Vector) -> set[Fraction]:
    return {a / b for a, b in zip(column, sides, strict=True) if a and b}


def _reaches(system: Sequence[Constraint], link: Link, target: Sequence[Fraction]) -> bool:
    fixed = [Constraint(row, "=", v) for row, v in zip(link.rows, target, strict=True)]
    return is_solvable([*system, *fixed], len(link.rows[0]))
