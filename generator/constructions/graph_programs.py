"""The programs of a graph: `x12` belongs to an arc, `y1` to a vertex, `z12` to a capacity."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ...solver.analyses.duality import dual_of
from ...solver.certificates import Certificate, violation
from ...solver.numbers import Vector
from ...solver.problem import Problem
from .graphs import Arc, distances, largest_flow, largest_matching, shortest_path, smallest_cover


@dataclass(frozen=True)
class Programs:
    """A program and its dual, with optima that the certificate checker has passed."""

    primal: Problem
    dual: Problem
    x: Vector
    y: Vector

    @property
    def value(self) -> Fraction:
        return self.primal.value(self.x)


def arc_names(arcs: Sequence[Arc], letter: str = "x") -> list[str]:
    return [f"{letter}{i}{j}" for i, j, _ in arcs]


def path_programs(arcs: Sequence[Arc]) -> Programs:
    """One unit flows from the first vertex to the last, at the least cost."""
    far, used = distances(arcs), list(pairwise(shortest_path(arcs)))
    vertices = sorted(far)
    b = [-1, *[0] * (len(vertices) - 2), 1]
    rows = [_inflow(arcs, v) for v in vertices]
    primal = Problem.of("min", [arc[2] for arc in arcs], rows, "=", b, names=arc_names(arcs))
    x, y = [arc[:2] in used for arc in arcs], [far[v] for v in vertices]
    return _checked(primal, [f"y{v}" for v in vertices], x, y)


def flow_programs(arcs: Sequence[Arc]) -> Programs:
    last = max(j for _, j, _ in arcs)
    inner, flow = range(2, last), largest_flow(arcs, 1, last)
    primal = Problem.of(
        "max",
        [int(i == 1) for i, _, _ in arcs],
        [*(_inflow(arcs, v) for v in inner), *([int(a == own) for a in arcs] for own in arcs)],
        ["="] * len(inner) + ["<="] * len(arcs),
        [0] * len(inner) + [arc[2] for arc in arcs],
        names=arc_names(arcs),
    )
    near = flow.reached
    y = [*(v in near for v in inner), *(i in near and j not in near for i, j, _ in arcs)]
    return _checked(primal, [*(f"y{v}" for v in inner), *arc_names(arcs, "z")], flow.amounts, y)


def matching_programs(edges: Sequence[Arc]) -> Programs:
    vertices, cover = range(1, max(j for _, j, _ in edges) + 1), smallest_cover(edges)
    rows = [[int(v in edge[:2]) for edge in edges] for v in vertices]
    primal = Problem.of(
        "max", [1] * len(edges), rows, "<=", [1] * len(rows), names=arc_names(edges)
    )
    x, y = largest_matching(edges).amounts, [v in cover for v in vertices]
    return _checked(primal, [f"y{v}" for v in vertices], x, y)


def _inflow(arcs: Sequence[Arc], v: int) -> list[int]:
    return [(j == v) - (i == v) for i, j, _ in arcs]


def _checked(primal: Problem, names: Sequence[str], x: Sequence[int], y: Sequence[int]) -> Programs:
    point, prices = (tuple(Fraction(int(v)) for v in vector) for vector in (x, y))
    if fault := violation(primal, Certificate("optimal", point, prices)):
        raise ArithmeticError(f"a key's certificate is invalid: {fault}")
    return Programs(primal, dual_of(primal, names).problem, point, prices)
