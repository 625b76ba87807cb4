"""Solve a problem in two variables by drawing it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Annotated, Literal, get_args

from pydantic import Field

from ...solver.problem import Sense
from ..constructions.polygons import (
    ORIGIN,
    Cut,
    best_corners,
    corners,
    directions,
    draw_line,
    draw_region,
    excess,
    is_drawable,
    plane_problem,
)
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..stored import ANY_CASE, Count, StoredProblem, one_or_more
from ..stream import Stream

Outcome = Literal["unique", "edge", "ray", "unbounded", "empty"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)

_DRAWS = 5_000
_GAINS = [(p, q) for p in range(-6, 7) for q in range(-6, 7) if p * q]


class GraphicalInstance(Instance):
    problem: StoredProblem

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        """Two points for each line, and two for the level line."""
        return 2 * (self.problem.m + 1)


class GraphicalOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] = Field(
        OUTCOMES,
        description="unique, edge (a segment of optima), ray (a ray of optima), unbounded or "
        "empty. A list is dealt evenly over the class; by default all five.",
    )
    rows: Annotated[Count, Field(ge=2, le=4)] = Field(
        3, description="The number of constraints beside x >= 0, from 2 to 4."
    )
    variables: Literal[2] = Field(2, description="The number of variables: always 2.")
    sense: Annotated[Sense, ANY_CASE] | None = Field(
        None, description="max or min; by default either."
    )


def generate(options: GraphicalOptions, stream: Stream) -> GraphicalInstance:
    outcome = options.outcome if isinstance(options.outcome, str) else options.outcome[0]
    sense = options.sense or ("max" if stream.chance(1, 2) else "min")
    for _ in range(_DRAWS):
        cuts = (_empty if outcome == "empty" else _region)(options.rows, stream)
        if cuts is None:
            continue
        costs = _GAINS if outcome == "empty" else _gains(cuts, outcome)
        costs = costs if sense == "max" else [(-p, -q) for p, q in costs]
        # A teacher turns the sense before she writes two negative costs.
        if costs := [c for c in costs if max(c) > 0]:
            problem = plane_problem(cuts, sense, stream.choice(costs))
            return GraphicalInstance(outcome=outcome, problem=problem)
    raise Unsatisfiable(f"found no problem with the outcome {outcome}", hint="Lower rows.")


def _region(rows: int, stream: Stream) -> list[Cut] | None:
    """Every variant has the same number of vertices to work out; the origin takes no work."""
    cuts = draw_region(rows, stream)
    if cuts is None or len({*corners(cuts)} - {ORIGIN}) != rows + 1:
        return None
    # A sliver is no fair thing to draw.
    spans = (max(values) - min(values) for values in list(zip(*corners(cuts), strict=True))[:2])
    return cuts if directions(cuts) or min(spans) >= 3 else None


def _empty(rows: int, stream: Stream) -> list[Cut] | None:
    """Two of the half-planes miss each other in the quadrant, by a gap that a drawing shows."""
    cuts, last = draw_region(rows - 1, stream), draw_line(stream)
    if cuts is None:
        return None
    for line in (last, *(draw_line(stream) for _ in range(10))):
        a, b, c = line
        widened = (a, b, c + max(abs(a), abs(b)))
        if not is_drawable(line) or all(corners([cut, widened]) for cut in cuts):
            continue
        every = [*cuts, line]
        pairs = [(p, q) for p, q in combinations(every, 2) if not corners([p, q])]
        if len(pairs) == 1 and pairs[0][0][0] * b != pairs[0][0][1] * a:
            return stream.shuffled(every)
    return None


def _gains(cuts: Sequence[Cut], outcome: Outcome) -> list[tuple[int, int]]:
    """The objectives whose maximum over the region has this outcome."""
    points, rays = corners(cuts), directions(cuts)

    def outcome_of(gain: tuple[int, int]) -> Outcome | None:
        slope = max((gain[0] * x + gain[1] * y for x, y in rays), default=-1)
        if slope >= 0:
            return "unbounded" if slope else "ray"
        if outcome in ("unbounded", "ray"):
            return None
        best = best_corners(points, gain)
        if len(best) > 1:
            # An edge across one cell of the grid would be too short to see.
            return "edge" if max(abs(p - q) for p, q in zip(*best, strict=True)) > 1 else None
        return "unique" if sum(not excess(cut, best[0]) for cut in cuts) == 2 else None

    return [gain for gain in _GAINS if outcome_of(gain) == outcome]


RECIPE = Recipe(
    "Solve a problem in two variables graphically.",
    GraphicalOptions,
    GraphicalInstance,
    OUTCOMES,
    generate,
)
