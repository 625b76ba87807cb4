"""What is asked of a problem, and what is assumed where nothing is asked."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Literal

from ...solver.equations import Start
from ...solver.problem import Sense
from ...solver.records import record
from ...solver.rules import Rule

Outcome = Literal["optimal", "alternative", "degenerate", "infeasible", "unbounded", "cycling"]
Form = Literal["standard", "mixed", "equality"]
Trap = Literal[
    "tie",
    "zero-in-unbounded-column",
    "artificial-stays",
    "redundant-row",
    "both-infeasible",
    "klee-minty",
]
Span = tuple[int, int]

CYCLE_LENGTH = 6


@record
class Request:
    """A problem in nonnegative variables, as `solve(problem, rule, start)` will work through it.

    Whatever is set is met exactly, or the request is refused. `pivots` (least, most) counts all
    phases, and the limits hold for every cell of every tableau. Where these are None the search
    aims at `usual_pivots` and `usual_limits`, and goes beyond them only if it must.

    `disguise` lists outcomes that the signs should not rule out: a wish, which gives way before the
    search fails. `wide` starts from larger numbers and doubles the usual limits.

    The last three fields are for `fairness.levelled` to fill in: `aim` stands in for
    `usual_pivots`, `effort` is a band for `solver.effort.effort`, and the search begins at `stage`.
    """

    rows: int = 3
    variables: int = 3
    outcome: Outcome = "optimal"
    form: Form = "standard"
    pivots: Span | None = None
    rule: Rule = "dantzig"
    start: Start = "two-phase"
    sense: Sense = "max"
    max_denominator: int | None = None
    max_numerator: int | None = None
    trap: Trap | None = None
    disguise: tuple[Outcome, ...] = ()
    wide: bool = False
    aim: int | None = None
    effort: Span | None = None
    stage: int = 0

    @cached_property
    def outcomes(self) -> tuple[Outcome, ...]:
        """Its own outcome and those that it should look like, in a fixed order."""
        return tuple(sorted({self.outcome, *self.disguise}))

    @property
    def rank(self) -> int:
        """The number of independent rows. Equations that leave too little room must be fewer."""
        m, n = self.rows, self.variables
        most = m - (self.trap == "redundant-row")
        if self.form != "equality" or self.outcome == "cycling":
            return most
        if self.outcome == "infeasible":
            return min(most, n - 1) if self.trap == "both-infeasible" else most
        return min(most, n - (self.outcome in ("alternative", "unbounded")))

    @property
    def most_units(self) -> int:
        """How many equations may have a unit column, which spares them an artificial."""
        if self.form != "equality" or self.start not in ("two-phase", "big-m"):
            return 0
        if self.trap or self.rank < self.rows:
            return 0
        if self.outcome == "cycling":
            return self.rows if self.variables >= self.rows + 4 else 0
        return min(self.rows, self.variables - 2)


def plain_pivots(rows: int, variables: int, form: Form, start: Start) -> int:
    """How many pivots a problem of this shape takes by default, if it does not cycle."""
    short = min(rows, variables)
    if form == "equality" and start == "auxiliary":
        return short + 2
    if form == "equality":
        return short + (rows < variables and rows < 4)
    if start == "two-phase-all":
        return rows + (rows < 4)
    return min(short, 3) + (start == "auxiliary" and form == "mixed")


def usual_pivots(request: Request) -> int:
    if request.aim is not None:
        return request.aim
    if request.trap == "klee-minty":
        return (1 << request.variables) - 1
    if request.outcome == "cycling":
        return CYCLE_LENGTH + _after_cycle(request)
    if request.form == "equality" and request.start != "auxiliary":
        # On a segment of optima, or in a single point, the second phase has nothing to do.
        rank = max(replace(request, outcome=outcome).rank for outcome in request.outcomes)
        room = request.variables - rank - ("alternative" in request.outcomes)
        return min(rank, request.variables) + (room > 0 and rank < 4)
    return plain_pivots(request.rows, request.variables, request.form, request.start)


def _after_cycle(request: Request) -> int:
    if (request.form == "equality" and not request.most_units) or request.start == "two-phase-all":
        return min(request.rows, request.variables) + (request.rows > 4)
    if request.form == "mixed" and request.start == "auxiliary":
        return 5
    return 2 if request.rows == 2 else 3 if request.rule == "steepest-edge" else 4


def usual_limits(request: Request) -> Span:
    """The largest denominator and numerator, where the request names none."""
    if request.trap == "klee-minty":
        return 6, max(99, 2 * 5**request.variables)
    if request.outcome == "cycling":
        return 12, 250
    length = request.pivots[0] if request.pivots else usual_pivots(request)
    return (6, 60) if length <= 3 else (8, 99) if length <= 5 else (12, 150)
