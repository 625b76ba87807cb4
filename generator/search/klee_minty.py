"""Squashed cubes on which Dantzig's rule visits every vertex."""

from __future__ import annotations

from collections.abc import Iterator

from ...solver.problem import Problem
from ..stream import Stream
from .request import Request


def cubes(request: Request, stream: Stream, count: int) -> Iterator[Problem]:
    """Rows 2·Σ_{j<i} (c_j / c_i) x_j + x_i <= b_i, for falling costs c, with shuffled variables.

    The slack of row i then prices at c_i, as x_i does, so the rule finishes the smaller cube
    before it moves on. Each b_i is beyond what the earlier variables can use up.
    """
    n = request.variables
    for attempt in range(count):
        # Later attempts keep closer to the smallest cube, for the sake of tight limits.
        spread = stream.integer(1, 9) if attempt % 2 else 9 - 8 * attempt // count
        costs = [stream.integer(1, 2 if n > 2 else 3)]
        while len(costs) < n:
            costs.insert(0, costs[0] * (3 if n < 4 and stream.below(18) < spread else 2))
        rows = [
            [2 * costs[j] // costs[i] if j < i else int(i == j) for j in range(n)] for i in range(n)
        ]
        if attempt % 4 < 3:
            # The pure cube has too few shapes for a class. Most small changes keep its path.
            rows[-1][stream.below(n - 1)] += stream.integer(-1, spread // 2)
            costs[0] += stream.below(3)
        sides: list[int] = []
        for i, row in enumerate(rows):
            used = row[i - 1] * sides[-1] if sides else 0
            sides.append(used + stream.integer(1, spread * (i + 1) if i or n < 4 else 2))
        order = stream.shuffled(range(n))
        sign = 1 if request.sense == "max" else -1
        c, body = [sign * costs[j] for j in order], [[row[j] for j in order] for row in rows]
        yield Problem.of(request.sense, c, body, "<=", sides)
