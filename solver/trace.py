"""The record of a solution: every state, what was done there and why."""

from __future__ import annotations

from fractions import Fraction
from typing import Any, Literal

from .certificates import Certificate
from .equations import Equations
from .numbers import Vector
from .problem import Problem
from .records import record
from .rules import Policy, RatioTest, Rule, Verdict
from .tableau import Tableau

Method = Literal["primal", "dual", "revised"]
Action = Literal[
    "pivot",  # by the rule
    "dual-pivot",  # by the rule, in the dual method
    "auxiliary",  # x0 enters at the most negative right-hand side
    "drive-out",  # an artificial that is basic at zero leaves
    "feasible",  # the first phase is over
    "optimal",
    "infeasible",
    "unbounded",
]


@record
class Step:
    """A tableau and what follows from it.

    `row` and `column` place the pivot. On the last step `column` alone is the unbounded column,
    and `row` alone the row that stops the dual method. `chosen` marks the user's own pivot,
    `repeats` a basis met before, and `redundant` the rows dropped with the first phase.
    """

    tableau: Tableau
    action: Action
    policy: Policy
    row: int | None = None
    column: int | None = None
    test: RatioTest | None = None
    chosen: bool = False
    repeats: bool = False
    redundant: tuple[int, ...] = ()

    @property
    def pivot(self) -> tuple[int, int] | None:
        return None if self.row is None or self.column is None else (self.row, self.column)


@record
class Cycle:
    """The basis after `start` pivots comes back `length` pivots later."""

    start: int
    length: int


@record
class Trace:
    """A solved problem. `steps` holds only the last one when tableaus were not kept."""

    equations: Equations
    method: Method
    rule: Rule
    steps: tuple[Step, ...]
    pivots: tuple[tuple[str, str], ...]
    cycle: Cycle | None
    certificate: Certificate

    @property
    def problem(self) -> Problem:
        return self.equations.problem

    @property
    def final(self) -> Tableau:
        return self.steps[-1].tableau

    @property
    def status(self) -> Verdict:
        return self.certificate.status

    @property
    def x(self) -> Vector | None:
        """The optimum, or the point that the ray starts from."""
        return self.certificate.x

    @property
    def objective(self) -> Fraction | None:
        return self.problem.value(self.x) if self.x and self.status == "optimal" else None

    def to_json(self) -> dict[str, Any]:
        cycle = self.cycle and {"start": self.cycle.start, "length": self.cycle.length}
        return {
            "status": self.status,
            "objective": None if self.objective is None else str(self.objective),
            "x": self.certificate.to_json().get("x"),
            "pivots": [list(pivot) for pivot in self.pivots],
            "cycle": cycle,
            "certificate": self.certificate.to_json(),
        }
