"""Describe all optimal solutions of a problem."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from itertools import islice
from math import gcd
from typing import Annotated, Literal, get_args

from pydantic import Field

from ...solver.effort import effort
from ...solver.problem import Problem
from ...solver.simplex import solve
from ...solver.trace import Trace
from ..fingerprint import fingerprint
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..search.fairness import BAND_PERCENT
from ..stored import Count, StoredProblem, one_or_more
from ..stream import Stream

Outcome = Literal["point", "segment", "ray"]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)

_DRAWS = 100_000
_MOST_SOLVED = 1_500


class OptimalSetInstance(Instance):
    """No tableau is degenerate, and at most one nonbasic variable ends with a zero reduced cost."""

    problem: StoredProblem
    show_tableau: bool = False

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        return effort(solve(self.problem))


class OptimalSetOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] = Field(
        OUTCOMES,
        description="point, segment or ray. A list is dealt evenly over the class; by default all.",
    )
    rows: Annotated[Count, Field(ge=2, le=4)] = Field(
        3, description="The number of constraints, from 2 to 4."
    )
    variables: Annotated[Count, Field(ge=2, le=4)] = Field(
        3, description="The number of variables, from 2 to 4. With 2 the key has a picture."
    )
    pivots: Annotated[Count, Field(ge=2, le=3)] = Field(
        2, description="The pivots to the first optimum under Dantzig's rule: 2 or 3."
    )
    max_denominator: Count = Field(6, description="The largest denominator in any tableau.")
    max_numerator: Count = Field(60, description="The largest numerator in any tableau.")
    show_tableau: bool = Field(False, description="Whether the paper prints the optimal tableau.")


def generate(options: OptimalSetOptions, stream: Stream) -> OptimalSetInstance:
    outcome = options.outcome if isinstance(options.outcome, str) else options.outcome[0]
    usual = _usual_effort(options.model_copy(update={"outcome": OUTCOMES}))
    for trace in _solved(outcome, options, stream) if usual else ():
        if abs(effort(trace) - usual) <= max(2, BAND_PERCENT * usual // 100):
            shown = options.show_tableau
            return OptimalSetInstance(outcome=outcome, problem=trace.problem, show_tableau=shown)
    raise Unsatisfiable(
        f"found no problem whose optima form a {outcome}",
        hint="Raise max_denominator or max_numerator, or lower pivots.",
    )


@cache
def _usual_effort(options: OptimalSetOptions) -> int:
    """The mean over pilot problems of every outcome, from a fixed seed; 0 if there are none."""
    pilots = [t for o in OUTCOMES for t in islice(_solved(o, options, Stream("pilot", o)), 2)]
    return sum(map(effort, pilots)) // max(1, len(pilots))


def _solved(outcome: Outcome, options: OptimalSetOptions, stream: Stream) -> Iterator[Trace]:
    drawn = (_planted(outcome, options, stream) for _ in range(_DRAWS))
    for trace in map(solve, islice(filter(None, drawn), _MOST_SOLVED)):
        if len(trace.pivots) == options.pivots and _is_hand_sized(trace, options):
            yield trace


def _planted(outcome: Outcome, options: OptimalSetOptions, stream: Stream) -> Problem | None:
    """Built from its optimum, where x1 and x2 are basic and the first two rows are tight.

    A ray needs a negative entry in every row and in c, so every outcome gets them; except
    in the smallest size, where they leave no segment two pivots away.
    """
    m, n = options.rows, options.variables
    A = [_row(n, stream), _row(n, stream)]
    mixed = m + n > 4 or outcome == "ray" or stream.chance(1, 2)
    A = A if mixed else [[abs(v) for v in a] for a in A]
    det = A[0][0] * A[1][1] - A[0][1] * A[1][0]
    if not 0 < abs(det) <= options.max_denominator:
        return None
    x = [stream.integer(1, 7), stream.integer(1, 7)]
    # The reduced costs of the two slacks, which are the shadow prices, and of x3, x4, ...
    prices = [stream.integer(1, 3) for _ in range(n)]
    idle = stream.below(n)
    prices[idle] *= outcome == "point"
    c = [prices[0] * A[0][j] + prices[1] * A[1][j] - (j > 1) * prices[j] for j in range(n)]
    b = [a[0] * x[0] + a[1] * x[1] for a in A]
    if min(b) <= 0 or not all(c) or (mixed and min(c) > 0) or max(c) < 0 or max(map(abs, c)) > 9:
        return None
    p, q = (int(idle == 0), int(idle == 1)) if idle < 2 else (A[0][idle], A[1][idle])
    edge = [(q * A[0][1] - p * A[1][1]) * det, (p * A[1][0] - q * A[0][0]) * det]
    edge += [det * det * (j == idle) for j in range(2, n)]
    if outcome == "ray" and min(edge) < 0:
        return None
    for _ in range(m - 2):
        A.append(_row(n, stream))
        b.append(max(0, A[-1][0] * x[0] + A[-1][1] * x[1]) + stream.integer(1, 8))
    if len({tuple(v // gcd(*a) for v in a) for a in A}) < m:
        return None
    endless = min(edge) >= 0 and all(sum(map(int.__mul__, a, edge)) <= 0 for a in A[2:])
    if outcome != "point" and endless != (outcome == "ray"):
        return None
    rows, columns = stream.shuffled(range(m)), stream.shuffled(range(n))
    matrix = [[A[i][j] for j in columns] for i in rows]
    return Problem.of("max", [c[j] for j in columns], matrix, "<=", [b[i] for i in rows])


def _row(n: int, stream: Stream) -> list[int]:
    sizes = (1, 1, 2, 2, 3, 4) if n > 2 else (1, 1, 2, 3, 4, 5)
    negative = stream.below(n)
    return [stream.choice(sizes) * (-1 if j == negative else 1) for j in range(n)]


def _is_hand_sized(trace: Trace, options: OptimalSetOptions) -> bool:
    tableaus = [step.tableau for step in trace.steps]
    cells = [v for tableau in tableaus for row in (*tableau.rows, tableau.z) for v in row]
    last = trace.final
    for j in (j for j in last.nonbasic if not last.z.nums[j]):
        steps = [b / a for a, b in zip(last.column(j), last.b, strict=True) if a > 0]
        cells += [
            v + min(steps, default=0) * d for v, d in zip(last.values(), last.edge(j), strict=True)
        ]
    return not any(tableau.is_degenerate for tableau in tableaus) and all(
        v.denominator <= options.max_denominator and abs(v.numerator) <= options.max_numerator
        for v in cells
    )


RECIPE = Recipe(
    "Describe all optimal solutions: a point, a segment or a ray.",
    OptimalSetOptions,
    OptimalSetInstance,
    OUTCOMES,
    generate,
)
