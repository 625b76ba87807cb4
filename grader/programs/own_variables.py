"""Takes out of a typed program the variables that the student has added or named herself."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from ...solver.numbers import Vector
from ...solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, Relation
from .equivalence import constraints_of


def condensed(problem: Problem, wanted: Sequence[str]) -> Problem:
    """With split variables joined and slacks taken out, while it has more than those `wanted`."""
    while problem.n > len(wanted):
        smaller = _joined(problem) or _without_slack(problem, wanted)
        if smaller is None:
            break
        problem = smaller
    return problem


def in_variables(problem: Problem, names: tuple[str, ...]) -> Problem | None:
    """The same program in `names`, if hers are these or stand for them and equations fix the rest.

    So a flow's value, a slack or what the second supplier sends may have its own variable.
    """
    hers = _renamed(problem.names, names)
    if not set(names) <= set(hers):
        return None
    problem = replace(problem, names=hers)
    for name in (name for name in hers if name not in names):
        if (smaller := _eliminated(problem, problem.names.index(name))) is None:
            return None
        problem = smaller
    return with_columns(problem, [problem.names.index(name) for name in names])


def merged(problem: Problem, stray: str, name: str) -> Problem:
    """With `name` wherever she wrote `stray`."""
    j, k = problem.names.index(name), problem.names.index(stray)

    def added(a: Vector) -> Vector:
        return (*a[:j], a[j] + a[k], *a[j + 1 :])

    bounds = list(problem.bounds)
    bounds[j] = bounds[k] if bounds[j] == FREE else bounds[j]
    A = tuple(map(added, problem.A))
    return _without(replace(problem, c=added(problem.c), A=A, bounds=tuple(bounds)), k)


def with_columns(problem: Problem, order: Sequence[int]) -> Problem:
    """With only these variables, in this order."""
    return replace(
        problem,
        c=tuple(problem.c[j] for j in order),
        A=tuple(tuple(row[j] for j in order) for row in problem.A),
        bounds=tuple(problem.bounds[j] for j in order),
        names=tuple(problem.names[j] for j in order),
    )


def _joined(problem: Problem) -> Problem | None:
    """Two variables of one sign with opposite columns are the halves of a free one."""
    columns = [(cost, *problem.column(j)) for j, cost in enumerate(problem.c)]
    for j, k in combinations(range(problem.n), 2):
        signed = problem.bounds[j] == problem.bounds[k] in (NONNEGATIVE, NONPOSITIVE)
        if signed and any(columns[j]) and columns[j] == tuple(-v for v in columns[k]):
            stem = problem.names[j].rstrip("'")
            names, bounds = list(problem.names), list(problem.bounds)
            names[j] = names[j] if stem in (*names[:k], *names[k + 1 :]) else stem
            bounds[j] = FREE
            return _without(replace(problem, names=tuple(names), bounds=tuple(bounds)), k)
    return None


def _without_slack(problem: Problem, wanted: Sequence[str]) -> Problem | None:
    for j in reversed(range(problem.n)):
        held = [i for i, a in enumerate(problem.column(j)) if a]
        if problem.names[j] in wanted or problem.c[j] or problem.bounds[j] != NONNEGATIVE:
            continue
        if len(held) == 1 and problem.relations[held[0]] == "=":
            relations: list[Relation] = list(problem.relations)
            relations[held[0]] = "<=" if problem.A[held[0]][j] > 0 else ">="
            return _without(replace(problem, relations=tuple(relations)), j)
    return None


def _renamed(hers: tuple[str, ...], names: tuple[str, ...]) -> tuple[str, ...]:
    """`f12` stands for `x12`, and `x` and `y` for `x1` and `x2`."""
    if hers == ("x", "y") and len(names) == 2:
        return names
    free = {name[1:]: name for name in names if name not in hers}
    return tuple(name if name in names else free.pop(name[1:], name) for name in hers)


def _eliminated(problem: Problem, j: int) -> Problem | None:
    """With variable `j` expressed from an equation, and its bounds as rows."""
    rows = [row for row in constraints_of(problem) if row.row is not None or row.a[j]]
    source = next((row for row in rows if row.relation == "=" and row.a[j]), None)
    # An arc's name that stands only once is a slip of the pen, which a person should look at.
    once = sum(map(bool, (problem.c[j], *problem.column(j)))) == 1
    if source is None or (once and re.fullmatch("x[0-9]{2}", problem.names[j])):
        return None
    unit, rest = source.scaled(1 / source.a[j]), [row for row in rows if row is not source]

    def reduced(a: Vector) -> Vector:
        return tuple(p - a[j] * q for p, q in zip(a, unit.a, strict=True))

    substituted = replace(
        problem,
        c=reduced(problem.c),
        constant=problem.constant + problem.c[j] * unit.b,
        A=tuple(reduced(row.a) for row in rest),
        relations=tuple(row.relation for row in rest),
        b=tuple(row.b - row.a[j] * unit.b for row in rest),
    )
    return _without(substituted, j)


def _without(problem: Problem, j: int) -> Problem:
    return with_columns(problem, [k for k in range(problem.n) if k != j])
