"""List the basic solutions, vertices and extreme directions of a set, and write a point by them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import comb
from typing import Annotated, Literal, get_args

from pydantic import Field

from ...solver.analyses.polyhedra import Polyhedron, decompose, polyhedron
from ...solver.numbers import Vector, vector
from ...solver.problem import Problem
from ..constructions.polygons import (
    REACH,
    Cut,
    corners,
    crossings,
    directions,
    draw_region,
    excess,
    plane_problem,
)
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..stored import Count, StoredProblem, StoredVector, one_or_more
from ..stream import Stream

Outcome = Literal["bounded", "unbounded", "bounded-degenerate", "unbounded-degenerate"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)

_DRAWS = 20_000
_MAX_NUMERATOR = 40
_MAX_WEIGHT_DENOMINATOR = 8


class VerticesInstance(Instance):
    """The problem's objective is zero and is not printed."""

    problem: StoredProblem
    point: StoredVector

    def fingerprint(self) -> str:
        return f"{fingerprint(self.problem)} {sorted(map(str, self.point))}"

    def work(self) -> int:
        """Two coordinates and the other slacks for each pair of lines."""
        return comb(self.problem.m + 2, 2) * self.problem.m


class VerticesOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] = Field(
        OUTCOMES,
        description="bounded, unbounded, bounded-degenerate or unbounded-degenerate. A list is "
        "dealt evenly over the class; by default all four.",
    )
    rows: Annotated[Count, Field(ge=2, le=3)] = Field(
        3,
        description="The number of constraints beside x >= 0: 2 (6 choices of a basis) or 3 (10).",
    )
    variables: Literal[2] = Field(2, description="The number of variables: always 2.")


def generate(options: VerticesOptions, stream: Stream) -> VerticesInstance:
    outcome = options.outcome if isinstance(options.outcome, str) else options.outcome[0]
    degenerate = outcome.endswith("degenerate")
    for _ in range(_DRAWS):
        cuts = draw_region(options.rows, stream, degenerate)
        if cuts is None or len(directions(cuts)) != 2 * outcome.startswith("unbounded"):
            continue
        if _has_small_crossings(cuts, degenerate):
            problem = plane_problem(cuts)
            if point := _inner_point(problem, cuts, stream):
                return VerticesInstance(outcome=outcome, problem=problem, point=point)
    raise Unsatisfiable(f"found no set that is {outcome}", hint="Change rows.")


def _has_small_crossings(cuts: Sequence[Cut], degenerate: bool) -> bool:
    """Three lines meet only in the degenerate vertex, and at most one pair of lines is parallel."""
    found = list(crossings(cuts))
    if len(found) < comb(len(cuts) + 2, 2) - 1 or len(found) - len(set(found)) != 2 * degenerate:
        return False
    sizes = (abs(v) for p in found for v in (*p[:2], *(excess(cut, p) for cut in cuts)))
    return max(d for _, _, d in found) <= 5 and max(sizes) <= _MAX_NUMERATOR


def _inner_point(problem: Problem, cuts: Sequence[Cut], stream: Stream) -> Vector | None:
    """A grid point that takes three terms with simple weights, one a direction if there are any."""
    span, shape = range(1, REACH), polyhedron(problem)
    inner = [(x, y) for x in span for y in span if all(excess(c, (x, y, 1)) < 0 for c in cuts)]
    members = [*corners(cuts), *((x, y, 0) for x, y in directions(cuts))]
    lines = [
        (b * r - c * q, c * p - a * r, b * p - a * q)
        for (a, b, c), (p, q, r) in combinations(members, 2)
    ]
    inner = [(x, y) for x, y in inner if all(excess(line, (x, y, 1)) for line in lines)]
    for point in map(vector, stream.sample(inner, 4)):
        found = decompose(problem, point, shape)
        weights = (*found.points, *found.rays) if found else ()
        if not weights or max(w.denominator for w in weights) > _MAX_WEIGHT_DENOMINATOR:
            continue
        if shape.is_bounded or not decompose(problem, point, Polyhedron(shape.points)):
            return point
    return None


RECIPE = Recipe(
    "List basic solutions, vertices and extreme directions, and write a point by them.",
    VerticesOptions,
    VerticesInstance,
    OUTCOMES,
    generate,
)
