"""The exact solver's word on a candidate. Only what passes here leaves the search."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from math import gcd

from ...solver.equations import Start
from ...solver.problem import Problem
from ...solver.rows import Row
from ...solver.rules import Rule, ratio_test
from ...solver.simplex import solve
from ...solver.tableau import Tableau
from ...solver.trace import Trace
from .request import Request, Span


@lru_cache(maxsize=8)
def solution(problem: Problem, rule: Rule, start: Start) -> Trace:
    """Remembered, since whoever gets a problem from the search next asks for its work."""
    return solve(problem, rule, start)


def confirmed(problem: Problem, request: Request, pivots: Span, limits: Span) -> Trace | None:
    """The problem's solution, if it has the outcome, the trap, the length and small numbers."""
    trace = solution(problem, request.rule, request.start)
    if not pivots[0] <= len(trace.pivots) <= pivots[1] or not _has_outcome(trace, request):
        return None
    tableaus = [step.tableau for step in trace.steps]
    if request.outcome == "alternative":
        tableaus += _neighbours(trace)
    return trace if _has_trap(trace, request) and within(_shown(trace, tableaus), limits) else None


def within(rows: Iterable[Row], limits: Span) -> bool:
    """Whether every entry, in lowest terms, keeps to (denominator, numerator)."""
    denominator, numerator = limits
    for row in rows:
        if row.den > denominator or max(map(abs, row.nums)) > numerator:
            for value in row.nums:
                common = gcd(value, row.den)
                if row.den > denominator * common or abs(value) > numerator * common:
                    return False
    return True


def _shown(trace: Trace, tableaus: list[Tableau]) -> Iterator[Row]:
    """Every row that some notation prints, z_j = (z_j - c_j) + c_j included."""
    equations = trace.equations
    costs = Row.of(equations.costs)
    sign, scale = trace.problem.direction, costs.den
    for tableau in tableaus:
        z, w = tableau.z, tableau.w
        yield from (*tableau.rows, z)
        pairs = zip(z.nums[:-1], costs.nums, strict=False)
        yield Row(tuple([v * scale + sign * c * z.den for v, c in pairs]), z.den * scale)
        if w is not None:
            yield w
            yield Row(tuple([v - w.den for v in w.nums[equations.real : -1]]), w.den)


def _has_outcome(trace: Trace, request: Request) -> bool:
    outcome = request.outcome
    if outcome == "cycling":
        return _repeats_in_place(trace)
    if trace.cycle is not None:
        return False
    if outcome in ("infeasible", "unbounded"):
        return trace.status == outcome
    if trace.status != "optimal":
        return False
    if outcome == "alternative":
        return any(other.values() != trace.final.values() for other in _neighbours(trace))
    degenerate = any(step.tableau.is_degenerate for step in trace.steps)
    return not _level_columns(trace.final) and degenerate == (outcome == "degenerate")


def _repeats_in_place(trace: Trace) -> bool:
    """A basis that comes back in another row order is no cycle for a rule that looks at rows."""
    for k, step in enumerate(trace.steps):
        if step.repeats and trace.cycle is not None:
            return trace.steps[k - trace.cycle.length].tableau == step.tableau
    return False


def _level_columns(tableau: Tableau) -> list[int]:
    return [j for j in tableau.nonbasic if j < tableau.real and not any(tableau.price(j))]


def _neighbours(trace: Trace) -> list[Tableau]:
    """The optimal tableaus one pivot away from the last."""
    final, policy = trace.final, trace.steps[-1].policy
    tests = ((j, ratio_test(final, j, policy)) for j in _level_columns(final))
    return [final.pivot(test.allowed[0], j) for j, test in tests if test.allowed]


def _has_trap(trace: Trace, request: Request) -> bool:
    steps, problem = trace.steps, trace.problem
    match request.trap:
        case "tie":
            return any(step.test is not None and len(step.test.tied) > 1 for step in steps)
        case "zero-in-unbounded-column":
            return steps[-1].column is not None and 0 in trace.final.column(steps[-1].column)
        case "artificial-stays":
            return bool(trace.final.artificial_rows) or any(s.action == "drive-out" for s in steps)
        case "redundant-row":
            return any(step.redundant for step in steps)
        case "both-infeasible":
            # The dual is infeasible exactly when some direction improves without end.
            cone = replace(problem, b=tuple(0 * value for value in problem.b))
            return solve(cone, "bland", keep_tableaus=False).status == "unbounded"
        case _:
            return True
