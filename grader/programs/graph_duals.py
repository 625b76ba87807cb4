"""Marks the dual of a graph's program, in any of the forms that textbooks give it.

Potentials matter only up to a constant, so one may be fixed or left out. A flow's dual may also
have potentials for its two ends, which differ by 1.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from ...generator.kinds.network import NetworkInstance
from ...solver.analyses.duality import dual_of
from ...solver.numbers import ONE, ZERO, Vector
from ...solver.phrases import Phrase, phrase
from ...solver.problem import FREE, NONNEGATIVE, Problem
from .matching import closest, forgiven, match
from .mistakes import CONDITION, Mistake, Topic, mistakes_in
from .own_variables import with_columns


def dual_labels(task: NetworkInstance) -> tuple[str, ...]:
    """A variable for every vertex, and then those of the capacities."""
    names = (*(f"y{v}" for v in range(1, task.vertices + 1)), *task.programs.dual.names)
    return tuple(dict.fromkeys(names))


def dual_mistakes(task: NetworkInstance, typed: Problem) -> list[Mistake]:
    """Empty when `typed` is the dual of the right program, or of one that says the same."""
    if FREE in task.programs.dual.bounds:
        typed = _fixed(typed, _pinned(typed))
    typed = _without_idle(typed)
    tried = []
    for form, slips in _forms(task, typed):
        tried.append((closest(form, typed), slips))
        if not tried[-1][0].distance:
            break
    found, slips = min(tried, key=lambda pair: pair[0].distance + len(pair[1]))
    found = forgiven(found)
    if found.is_unrelated:
        return [Mistake(phrase("network.not_dual"), ONE, phrase(f"network.dual_{task.outcome}"))]

    def explain(topic: Topic, index: int | None) -> Phrase | None:
        return phrase(f"network.dual_{task.outcome}") if topic in ("absent", "variable") else None

    return [*slips, *mistakes_in(found, explain)]


def is_dual_of(task: NetworkInstance, own: Problem, typed: Problem) -> bool:
    """Whether `typed` is the dual of her own program, with or without its rows of no vertex."""
    primal, right = dual_of(own).primal, task.programs
    free = {n: _support(row) for n, row in zip(right.dual.names, right.primal.A, strict=True)}
    names: dict[int, str] = {}
    likeness = sorted(
        (len(_support(row) ^ support), i, name)
        for i, row in enumerate(primal.A)
        for name, support in free.items()
    )
    for differences, i, name in likeness:
        if differences < 2 and i not in names and name not in names.values():
            names[i] = name
    whole = dual_of(primal, [names.get(i, f"w{i + 100}") for i in range(primal.m)]).problem
    named = _fixed(whole, {name: ZERO for name in whole.names if name not in names.values()})
    typed = _without_idle(typed)
    return any(form.n and not match(form, typed).distance for form in dict.fromkeys((named, whole)))


def _forms(task: NetworkInstance, typed: Problem) -> Iterator[tuple[Problem, list[Mistake]]]:
    """Each form that has her potentials, and what it costs."""
    dual, labels = task.programs.dual, dual_labels(task)
    potentials = labels[: task.vertices]
    absent = [name for name in potentials if name not in typed.names]
    if absent or FREE not in dual.bounds:
        yield dual, []
    if FREE not in dual.bounds:
        return
    ends = [potentials[0], potentials[-1]]
    whole = [dual] if dual.names == labels else [_with_ends(task, sign) for sign in ("=", ">=")]
    if not absent:
        # With y >= 0 it is the dual of the same program with its equations as inequalities.
        yield from ((form, []) for free in whole for form in (free, _signed(free)))
        return
    anchored = [_fixed(form, {absent[0]: ZERO}) for form in whole]
    if absent == ends and dual.names != labels:
        levels = ((ONE, ZERO), (ZERO, -ONE))
        anchored = [_fixed(whole[0], dict(zip(ends, pair, strict=True))) for pair in levels]
    yield from ((form, []) for form in anchored)
    signed = Mistake(phrase("network.potentials_free"), CONDITION)
    yield from ((_signed(form), [signed]) for form in anchored)


def _with_ends(task: NetworkInstance, relation: str) -> Problem:
    count, arcs = task.vertices, task.arcs
    rows = [
        [*((v == arc[1]) - (v == arc[0]) for v in range(1, count + 1))]
        + [int(other == arc) for other in arcs]
        for arc in arcs
    ]
    return Problem.of(
        "min",
        [0] * count + [arc[2] for arc in arcs],
        [*rows, [1, *[0] * (count - 2), -1, *[0] * len(arcs)]],
        [">="] * len(arcs) + [relation],
        [0] * len(arcs) + [1],
        [FREE] * count + [NONNEGATIVE] * len(arcs),
        names=dual_labels(task),
    )


def _signed(problem: Problem) -> Problem:
    return replace(problem, bounds=(NONNEGATIVE,) * problem.n)


def _support(row: Vector) -> set[int]:
    return {j for j, v in enumerate(row) if v}


def _pinned(problem: Problem) -> dict[str, Fraction]:
    """The potentials that an equation such as `y1 = 0` fixes."""
    return {
        problem.names[j]: side / row[j]
        for row, relation, side in zip(problem.A, problem.relations, problem.b, strict=True)
        for j in _support(row)
        if relation == "=" and len(_support(row)) == 1 and problem.names[j][0] != "z"
    }


def _without_idle(problem: Problem) -> Problem:
    idle = (n for j, n in enumerate(problem.names) if not any((problem.c[j], *problem.column(j))))
    return _fixed(problem, dict.fromkeys(idle, ZERO))


def _fixed(problem: Problem, values: Mapping[str, Fraction]) -> Problem:
    """With these values put in, and without the rows that then read 0 = 0."""
    kept = [j for j, name in enumerate(problem.names) if name not in values]
    if not kept:
        return problem
    rows = [
        (
            tuple(row[j] for j in kept),
            relation,
            side - sum(a * values.get(n, ZERO) for a, n in zip(row, problem.names, strict=True)),
        )
        for row, relation, side in zip(problem.A, problem.relations, problem.b, strict=True)
    ]
    rows = [row for row in rows if any(row[0]) or row[2]]
    return replace(
        with_columns(problem, kept),
        A=tuple(row[0] for row in rows),
        relations=tuple(row[1] for row in rows),
        b=tuple(row[2] for row in rows),
    )
