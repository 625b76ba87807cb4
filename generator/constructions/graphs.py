"""Shortest paths, flows and matchings in small graphs, with the steps that a key shows.

Vertices are numbered from 1. A directed graph has no cycle, and leads from vertex 1 to the last.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import pairwise

# Its tail, its head, and its length or capacity.
Arc = tuple[int, int, int]
Path = tuple[int, ...]


@dataclass(frozen=True)
class Flow:
    """`steps` are the augmenting paths with their amounts; `reached` is a least cut's near side."""

    amounts: tuple[int, ...]
    steps: tuple[tuple[Path, int], ...]
    reached: tuple[int, ...]


def distances(arcs: Sequence[Arc]) -> dict[int, int]:
    """From vertex 1, in an order in which every arc leads forwards."""
    tails = {j: [i for i, head, _ in arcs if head == j] for _, j, _ in arcs}
    found: dict[int, int] = {}
    for v in TopologicalSorter(tails).static_order():
        found[v] = min((found[i] + length for i, j, length in arcs if j == v), default=0)
    return found


def shortest_path(arcs: Sequence[Arc]) -> Path:
    """Of the shortest paths to the last vertex, one with the fewest arcs."""
    far = distances(arcs)
    tight = [(i, j) for i, j, length in arcs if far[i] + length == far[j]]
    return paths_from(1, tight)[max(far)]


def paths_from(start: int, steps: Iterable[tuple[int, int]]) -> dict[int, Path]:
    """A path with the fewest steps to each vertex that can be reached."""
    ordered, waiting = sorted(steps), deque([start])
    found: dict[int, Path] = {start: (start,)}
    while waiting:
        v = waiting.popleft()
        for i, j in ordered:
            if i == v and j not in found:
                found[j] = (*found[v], j)
                waiting.append(j)
    return found


def largest_flow(arcs: Sequence[Arc], source: int, sink: int) -> Flow:
    """By shortest augmenting paths. No two arcs may join the same vertices."""
    room = {(i, j): capacity for i, j, capacity in arcs} | {(j, i): 0 for i, j, _ in arcs}
    steps = []
    while sink in (paths := paths_from(source, _open(room))):
        amount = min(room[step] for step in pairwise(paths[sink]))
        for i, j in pairwise(paths[sink]):
            room[i, j] -= amount
            room[j, i] += amount
        steps.append((paths[sink], amount))
    return Flow(tuple(room[j, i] for i, j, _ in arcs), tuple(steps), tuple(sorted(paths)))


def largest_matching(edges: Sequence[Arc]) -> Flow:
    """Edges lead from left to right. `reached` is where alternating paths from the left end."""
    left, right = (sorted({edge[side] for edge in edges}) for side in (0, 1))
    sink = right[-1] + 1
    flow = largest_flow(
        [*edges, *((0, v, 1) for v in left), *((v, sink, 1) for v in right)], 0, sink
    )
    steps = tuple((path[1:-1], 1) for path, _ in flow.steps)
    return Flow(flow.amounts[: len(edges)], steps, flow.reached[1:])


def smallest_cover(edges: Sequence[Arc]) -> tuple[int, ...]:
    """König's: the left vertices that are not reached, and the right ones that are."""
    reached = set(largest_matching(edges).reached)
    return tuple(
        sorted(({i for i, _, _ in edges} - reached) | ({j for _, j, _ in edges} & reached))
    )


def _open(room: Mapping[tuple[int, int], int]) -> list[tuple[int, int]]:
    return [step for step, left in room.items() if left]
