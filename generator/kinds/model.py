"""Turn a story into a linear program, and solve it."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import lcm
from typing import Annotated, Literal, get_args

from pydantic import Field

from ...solver.numbers import Vector
from ...solver.problem import Problem
from ..constructions.polygons import Corner, Cut, best_corners, corners, directions, excess, is_edge
from ..constructions.stories import STORIES, Draft
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..stored import StoredProblem, one_or_more
from ..stream import Stream

Outcome = Literal["production", "diet", "blending", "transport", "staffing", "investment"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)

_DRAWS = 100_000
# Operations to find a vertex, by the number of slanting lines through it.
_SOLVING = (0, 2, 6, 6)


class ModelInstance(Instance):
    """`story` names one of `STORIES`, and `figures` are the numbers in its text."""

    story: str
    figures: dict[str, int]
    problem: StoredProblem

    def fingerprint(self) -> str:
        """Other figures are another task to model, even where they scale to the same program."""
        return repr((self.outcome, sorted(self.figures.items())))

    def work(self) -> int:
        """For each vertex, solving for it where slanting lines meet there, and its value."""
        cuts = self._cuts()
        return sum(
            _SOLVING[sum(bool(cut[0] * cut[1]) and not excess(cut, p) for cut in cuts)]
            + max(0, 2 * (bool(p[0]) + bool(p[1])) - 1)
            for p in corners(cuts)
        )

    def vertices(self) -> list[Vector]:
        return [(Fraction(x, d), Fraction(y, d)) for x, y, d in corners(self._cuts())]

    def is_bounded(self) -> bool:
        return not directions(self._cuts())

    def _cuts(self) -> list[Cut]:
        rows = zip(self.problem.A, self.problem.relations, self.problem.b, strict=True)
        return [_cut(int(p), int(q), relation, int(b)) for (p, q), relation, b in rows]


class ModelOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] = Field(
        OUTCOMES,
        description="The story: production, diet, blending, transport, staffing or investment. "
        "A list is dealt evenly over the class; by default all six.",
    )


def generate(options: ModelOptions, stream: Stream) -> ModelInstance:
    outcome = options.outcome if isinstance(options.outcome, str) else options.outcome[0]
    name = stream.choice([name for name, story in STORIES.items() if story.topic == outcome])
    for _ in range(_DRAWS):
        draft = STORIES[name].draw(stream)
        if _is_good_exercise(draft):
            A, relations = [row[:2] for row in draft.rows], [row[2] for row in draft.rows]
            b = [row[3] for row in draft.rows]
            problem = Problem.of(draft.sense, draft.c, A, relations, b, constant=draft.constant)
            return ModelInstance(
                outcome=outcome, story=name, figures=draft.figures, problem=problem
            )
    raise Unsatisfiable(f"found no figures for the story {name}", hint="Choose another outcome.")


def _is_good_exercise(draft: Draft) -> bool:
    """Every constraint matters, the vertices are simple, and the one optimum is in whole units."""
    cuts = [_cut(*row) for row in draft.rows]
    if any(not (p * q or side) for p, q, side in cuts):
        return False
    points = corners(cuts)
    if not points or not all(draft.c) or draft.c[0] == draft.c[1]:
        return False
    rays = directions(cuts)
    if lcm(*(d for _, _, d in points)) > 2 or not all(is_edge(c, points, rays) for c in cuts):
        return False
    if any(p * b == q * a and p * a + q * b > 0 for (p, q, _), (a, b, _) in combinations(cuts, 2)):
        return False
    best = best_corners(points, [v if draft.sense == "max" else -v for v in draft.c])
    x, y, d = best[0]
    if not _is_easy_to_see(points, draft.c, best[0]):
        return False
    return len(best) == d == 1 and x * y > 0 and sum(not excess(c, best[0]) for c in cuts) == 2


def _is_easy_to_see(points: Sequence[Corner], c: tuple[int, int], best: Corner) -> bool:
    """A sketch tells the vertices apart, and no other one comes within 3 % of the optimum."""
    doubled = [(2 * x // d, 2 * y // d) for x, y, d in points]
    reach = max(map(max, doubled))
    if any(12 * max(abs(x - u), abs(y - v)) < reach for (x, y), (u, v) in combinations(doubled, 2)):
        return False
    values = [c[0] * x + c[1] * y for x, y in doubled]
    optimum = values.pop(points.index(best))
    return all(100 * abs(value - optimum) >= 3 * abs(optimum) for value in values)


def _cut(p: int, q: int, relation: str, side: int) -> Cut:
    return (p, q, side) if relation == "<=" else (-p, -q, -side)


RECIPE = Recipe(
    "Turn a story into a linear program, and solve it.",
    ModelOptions,
    ModelInstance,
    OUTCOMES,
    generate,
)
