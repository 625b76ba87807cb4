"""Write a graph problem's linear program and its dual, and give both optima."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from ...solver.problem import Problem
from ..constructions.graph_programs import Programs, flow_programs, matching_programs, path_programs
from ..constructions.graphs import (
    Arc,
    largest_flow,
    largest_matching,
    shortest_path,
    smallest_cover,
)
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..stored import Count, one_or_more
from ..stream import Stream

Outcome = Literal["shortest-path", "flow", "matching"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
Arcs = tuple[Arc, ...]

_DRAWS = 20_000


class NetworkInstance(Instance):
    """The edges of a bipartite graph lead from left to right, and have the weight 1."""

    arcs: Arcs

    @property
    def vertices(self) -> int:
        return max(j for _, j, _ in self.arcs)

    @property
    def programs(self) -> Programs:
        return _programs(self.outcome, self.arcs)

    @property
    def problem(self) -> Problem:
        return self.programs.primal

    def work(self) -> int:
        """A term for each end of an arc in both programs, and the steps of the search."""
        return 4 * len(self.arcs) + _TYPES[self.outcome].search(self.arcs)


class NetworkOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] = Field(
        OUTCOMES,
        description="shortest-path (with potentials), flow (with a cut) or matching (with a "
        "cover). A list is dealt evenly over the class; by default all three.",
    )
    vertices: Count | None = Field(
        None,
        description="The number of vertices: 4 to 7 for a path or a flow (5 by default), and 6 to "
        "9 for a matching (8 by default).",
    )

    @model_validator(mode="after")
    def _drawable(self) -> Self:
        for outcome in (self.outcome,) if isinstance(self.outcome, str) else self.outcome:
            sizes = _TYPES[outcome].sizes
            if self.vertices is not None and self.vertices not in sizes:
                raise Unsatisfiable(
                    f"{outcome} needs from {sizes[0]} to {sizes[-1]} vertices",
                    hint="Change vertices, or choose another outcome.",
                )
        return self


@dataclass(frozen=True)
class _Type:
    """`draw` gives None for a graph that is no good exercise. `search` counts the key's steps."""

    sizes: range
    usual: int
    draw: Callable[[int, Stream], Arcs | None]
    programs: Callable[[Arcs], Programs]
    search: Callable[[Arcs], int]


def _strip(count: int, stream: Stream) -> Arcs:
    """A strip of triangles, which can be drawn without a crossing.

    An inner rung may lead backwards, but two such neighbours would close a cycle. The inner
    vertices are numbered at random, so that students' programs differ in more than their numbers.
    """
    pairs = [(v, v + 2) for v in range(1, count - 1)]
    for v in range(1, count):
        backwards = 1 < v < count - 1 and (v, v - 1) not in pairs and stream.chance(2, 5)
        pairs.append((v + 1, v) if backwards else (v, v + 1))
    names = [0, 1, *stream.shuffled(range(2, count)), count]
    return tuple(sorted((names[i], names[j], stream.integer(1, 9)) for i, j in pairs))


def _path_graph(count: int, stream: Stream) -> Arcs | None:
    """No path with the fewest arcs is a shortest one."""
    arcs = _strip(count, stream)
    return arcs if len(shortest_path(arcs)) - 1 > count // 2 else None


def _flow_graph(count: int, stream: Stream) -> Arcs | None:
    """It takes three augmenting paths, and neither end's own arcs make a least cut."""
    arcs = _strip(count, stream)
    steps = largest_flow(arcs, 1, count).steps
    ends = sum(c for i, _, c in arcs if i == 1), sum(c for _, j, c in arcs if j == count)
    return arcs if len(steps) == 3 and sum(amount for _, amount in steps) < min(ends) else None


def _bipartite_graph(count: int, stream: Stream) -> Arcs | None:
    """No vertex is alone, and one on the smaller side stays unmatched: no side is a least cover."""
    left = count // 2
    every = [(i, j, 1) for i in range(1, left + 1) for j in range(left + 1, count + 1)]
    edges = tuple(sorted(stream.sample(every, count - 1)))
    whole = len({v for edge in edges for v in edge[:2]}) == count
    return edges if whole and len(smallest_cover(edges)) == left - 1 else None


def _flow_steps(arcs: Arcs) -> int:
    steps = largest_flow(arcs, 1, max(j for _, j, _ in arcs)).steps
    return sum(len(path) - 1 for path, _ in steps)


def _matching_steps(edges: Arcs) -> int:
    matching = largest_matching(edges)
    return sum(len(path) - 1 for path, _ in matching.steps) + len(matching.reached)


_TYPES: Mapping[str, _Type] = {
    "shortest-path": _Type(range(4, 8), 5, _path_graph, path_programs, len),
    "flow": _Type(range(4, 8), 5, _flow_graph, flow_programs, _flow_steps),
    "matching": _Type(range(6, 10), 8, _bipartite_graph, matching_programs, _matching_steps),
}


@lru_cache(maxsize=64)
def _programs(outcome: str, arcs: Arcs) -> Programs:
    return _TYPES[outcome].programs(arcs)


def generate(options: NetworkOptions, stream: Stream) -> NetworkInstance:
    outcome = options.outcome if isinstance(options.outcome, str) else options.outcome[0]
    own = _TYPES[outcome]
    for _ in range(_DRAWS):
        if arcs := own.draw(options.vertices or own.usual, stream):
            return NetworkInstance(outcome=outcome, arcs=arcs)
    raise Unsatisfiable(f"found no graph for {outcome}", hint="Change the number of vertices.")


RECIPE = Recipe(
    "Write a graph problem's linear program and its dual, and give both optima.",
    NetworkOptions,
    NetworkInstance,
    OUTCOMES,
    generate,
)
