"""Lays a typed linear program over the right one, line by line, in the student's own convention.

She may rename, reorder, negate, scale and split variables, and reorder and scale rows and the
objective. The right program is rewritten into the convention that explains hers best, so that
what is left over is her mistakes, in her own terms.

>>> right = Problem.of("min", [4, 2], [[1, 3], [2, 1]], ">=", [3, 5], [(0, None), (None, 0)])
>>> typed = Problem.of("max", [-4, 2], [[2, -1], [1, -3]], [">=", "<="], [5, 3])
>>> [(pair.due.row, pair.numbers, pair.turned) for pair in match(right, typed).rows]
[(0, 0, True)]
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from ...solver.numbers import ONE, ZERO, Vector
from ...solver.phrases import phrase
from ...solver.problem import FREE, Problem, Relation
from ...solver.simplex import solve
from ..findings import Unreadable
from ..typed.numbers import label_form
from .equivalence import (
    MAX_CONSTRAINTS,
    Constraint,
    breach,
    constraints_of,
    objective_fit,
)
from .own_variables import condensed

Order = tuple[int | None, ...]


@dataclass(frozen=True)
class Pair:
    """A line and the attempt at it, at the attempt's scale. An objective is `<=` for max."""

    due: Constraint
    given: Constraint

    @property
    def numbers(self) -> int:
        """How many of them differ."""
        wrong = sum(p != q for p, q in zip(self.due.a, self.given.a, strict=True))
        return wrong + (self.due.b != self.given.b)

    @property
    def turned(self) -> bool:
        return self.due.relation != self.given.relation

    @property
    def distance(self) -> int:
        # A wrong relation is the likelier slip, so it is the preferred explanation.
        return 2 * self.numbers + self.turned


@dataclass(frozen=True)
class WrongSign:
    """How variable `index` stands to zero; None is free."""

    index: int
    due: Relation | None
    given: Relation | None


@dataclass(frozen=True)
class Match:
    """`right` and `typed` have the same variables, under her names and in her convention.

    `rows` holds only the pairs that differ. `unused` are the positions of variables that she
    lacks, and `strangers` the names of those that she has too many.
    """

    right: Problem
    typed: Problem
    objective: Pair
    rows: tuple[Pair, ...] = ()
    absent: tuple[Constraint, ...] = ()
    extra: tuple[Constraint, ...] = ()
    signs: tuple[WrongSign, ...] = ()
    unused: tuple[int, ...] = ()
    strangers: tuple[str, ...] = ()

    @property
    def numbers(self) -> int:
        """How many numbers are wrong or absent."""
        wrong = sum(pair.numbers for pair in (self.objective, *self.rows))
        return wrong + sum(sum(map(bool, (*row.a, row.b))) for row in self.absent)

    @property
    def distance(self) -> int:
        turned = sum(pair.turned for pair in (self.objective, *self.rows))
        others = (self.extra, self.signs, self.unused, self.strangers)
        return 2 * self.numbers + turned + sum(map(len, others))

    @property
    def is_unrelated(self) -> bool:
        """Whether more than half of the numbers are wrong."""
        right = self.right
        total = sum(bool(v) for line in (right.c, right.b, *right.A) for v in line)
        return 2 * self.numbers > total


def match(right: Problem, typed: Problem) -> Match:
    """Its distance is 0 exactly when the two say the same. Raises Unreadable if `typed` is huge."""
    return forgiven(closest(right, typed))


def closest(right: Problem, typed: Problem) -> Match:
    """Line by line only, which is quick enough to try many candidates for `right`."""
    if typed.m > MAX_CONSTRAINTS:
        raise Unreadable(phrase("equivalence.too_large", limit=MAX_CONSTRAINTS))
    typed = condensed(typed, right.names)
    found = []
    for order in _orders(right, typed):
        best = _best_convention(right, _arranged(typed, order, right))
        unused = tuple(j for j in range(right.n) if _is_unused(best, j))
        strangers = tuple(name for k, name in enumerate(typed.names) if k not in order)
        found.append(replace(best, unused=unused, strangers=strangers))
        if not found[-1].distance:
            break
    return min(found, key=lambda own: own.distance)


def forgiven(found: Match) -> Match:
    """Without the differences in rows that change neither the feasible set nor the objective.

    A wrong sign condition stays a mistake even where the other constraints happen to hide it.
    """
    right, typed = found.right, found.typed
    if not found.distance or found.strangers:
        return found
    if solve(right, keep_tableaus=False).status == "infeasible":
        return found  # An empty set implies everything, so only the lines can be compared.
    due, given = constraints_of(right), constraints_of(typed)
    found = replace(found, extra=tuple(row for row in found.extra if breach(due, row)))
    if not any(breach(due, row) for row in given) and not any(breach(given, row) for row in due):
        found = Match(right, typed, found.objective, signs=found.signs)
        fit = objective_fit(right, typed)
        if fit is not None and fit.agrees:
            return replace(found, objective=Pair(found.objective.given, found.objective.given))
    return found


def _is_unused(found: Match, j: int) -> bool:
    right, typed = found.right, found.typed
    return any((right.c[j], *right.column(j))) and not any((typed.c[j], *typed.column(j)))


def _orders(right: Problem, typed: Problem) -> Iterator[Order]:
    """For each right variable, hers: by name, index or position; and then by the size of costs."""
    order: list[int | None] = [None] * right.n
    for start in (0, 1, None):
        forms = [[label_form(n).rstrip("'")[start:] for n in p.names] for p in (right, typed)]
        for j, form in enumerate(forms[0]):
            alike = (k for k, own in enumerate(forms[1]) if start is None or own == form)
            if order[j] is None:
                order[j] = next((k for k in alike if k not in order), None)
    yield tuple(order)
    if sorted(map(abs, right.c)) == sorted(map(abs, typed.c)):
        due, given = (sorted(range(p.n), key=[*map(abs, p.c)].__getitem__) for p in (right, typed))
        by_cost = tuple(given[due.index(j)] for j in range(right.n))
        if by_cost != tuple(order):
            yield by_cost


def _arranged(typed: Problem, order: Order, right: Problem) -> Problem:
    def picked(row: Vector) -> Vector:
        return tuple(ZERO if k is None else row[k] for k in order)

    return replace(
        typed,
        c=picked(typed.c),
        A=tuple(map(picked, typed.A)),
        bounds=tuple(FREE if k is None else typed.bounds[k] for k in order),
        names=tuple(right.names[j] if k is None else typed.names[k] for j, k in enumerate(order)),
    )


def _best_convention(right: Problem, typed: Problem) -> Match:
    """Starts from the likely conventions, and negates one variable at a time while that helps."""
    lines, tried = _lines(typed), {}
    for factors in _conventions(right, typed):
        tried[factors] = _compared(_substituted(right, factors, typed.names), typed, lines)
        if not tried[factors].distance:
            return tried[factors]
    while True:
        best = min(tried, key=lambda factors: tried[factors].distance)
        near = [(*best[:j], -best[j], *best[j + 1 :]) for j in range(right.n)]
        fresh = [factors for factors in near if factors not in tried]
        if not fresh or not tried[best].distance:
            return tried[best]
        for factors in fresh:
            tried[factors] = _compared(_substituted(right, factors, typed.names), typed, lines)


def _conventions(right: Problem, typed: Problem) -> list[Vector]:
    """As it stands; then as her sign conditions and her costs suggest."""
    turn = right.direction * typed.direction
    signs = list(zip(_lines(right)[1], _lines(typed)[1], strict=True))
    found = [(ONE,) * right.n]
    for unknown in (ONE, -ONE):
        by_sign = [(ONE if p == q else -ONE) if p and q else unknown for p, q in signs]
        by_cost = [
            turn * q / p if p * q else factor
            for p, q, factor in zip(right.c, typed.c, by_sign, strict=True)
        ]
        found += [tuple(by_sign), tuple(f / abs(f) for f in by_cost), tuple(by_cost)]
    return list(dict.fromkeys(found))


def _substituted(problem: Problem, factors: Vector, names: tuple[str, ...]) -> Problem:
    """With each variable replaced by its factor times a new one."""

    def scaled(row: Vector) -> Vector:
        return tuple(a if f == 1 else a * f for a, f in zip(row, factors, strict=True))

    bounds = []
    for ends, factor in zip(problem.bounds, factors, strict=True):
        low, high = (None if end is None else end / factor for end in ends)
        bounds.append((low, high) if factor > 0 else (high, low))
    A = tuple(map(scaled, problem.A))
    return replace(problem, c=scaled(problem.c), A=A, bounds=tuple(bounds), names=names)


Lines = tuple[dict[Constraint, Constraint], list[Relation | None]]


def _lines(problem: Problem) -> Lines:
    """The rows by their normal forms, and the signs. Opposite inequalities make one equation."""
    rows: dict[tuple[Vector, Fraction], Constraint] = {}
    signs: list[Relation | None] = [None] * problem.n
    for row in constraints_of(problem):
        form = row.normalised
        if row.is_sign:
            j = form.a.index(ONE)
            signs[j] = form.relation if signs[j] in (None, form.relation) else "="
        elif any((*row.a, row.b)):
            first = rows.setdefault((form.a, form.b), row)
            if first is not row and first.normalised.relation != form.relation:
                rows[form.a, form.b] = replace(first, relation="=")
    return {row.normalised: row for row in rows.values()}, signs


def _compared(right: Problem, typed: Problem, lines: Lines) -> Match:
    (due, due_signs), (given, given_signs) = _lines(right), lines
    absent = [row for form, row in due.items() if form not in given]
    extra = [row for form, row in given.items() if form not in due]
    attempts = [(_pair(p, q), i, k) for i, p in enumerate(absent) for k, q in enumerate(extra)]
    pairs: dict[int, Pair] = {}
    taken: set[int] = set()
    for pair, i, k in sorted(attempts, key=lambda attempt: attempt[0].distance):
        if i not in pairs and k not in taken:
            pairs[i] = pair
            taken.add(k)
    signs = enumerate(zip(due_signs, given_signs, strict=True))
    goals = (Constraint(p.c, "<=" if p.sense == "max" else ">=", ZERO) for p in (right, typed))
    return Match(
        right,
        typed,
        _pair(*goals),
        tuple(pairs[i] for i in sorted(pairs)),
        tuple(row for i, row in enumerate(absent) if i not in pairs),
        tuple(row for k, row in enumerate(extra) if k not in taken),
        tuple(WrongSign(j, p, q) for j, (p, q) in signs if p != q),
    )


def _pair(due: Constraint, given: Constraint) -> Pair:
    scale = _scale(*(tuple(map(abs, (*row.a, row.b))) for row in (due, given)))
    return min((Pair(due.scaled(f), given) for f in (scale, -scale)), key=lambda p: p.distance)


@lru_cache(maxsize=4096)
def _scale(due: Sequence[Fraction], given: Sequence[Fraction]) -> Fraction:
    """The ratio that most of the numbers have. One number alone is a slip, not a scale."""
    ratios = Counter(q / p for p, q in zip(due, given, strict=True) if p and q)
    ratio = max(ratios, key=lambda r: (ratios[r], r == 1), default=ONE)
    return ratio if ratios[ratio] > 1 else ONE
