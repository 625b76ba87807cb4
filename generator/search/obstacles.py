"""Requests that can be refused without a search, each with its reason and what to relax."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb

from ...solver.rules import FINITE_RULES
from ..kind import Unsatisfiable
from .request import CYCLE_LENGTH, Outcome, Request, Trap

MAX_ROWS, MAX_VARIABLES, MAX_PIVOTS = 8, 10, 63

# The outcomes that each trap can have, its usual one first.
TRAP_OUTCOMES: dict[Trap, tuple[Outcome, ...]] = {
    "tie": ("degenerate", "alternative", "infeasible", "unbounded", "cycling"),
    "zero-in-unbounded-column": ("unbounded",),
    "artificial-stays": ("degenerate", "alternative", "unbounded"),
    "redundant-row": ("degenerate", "alternative", "unbounded"),
    "both-infeasible": ("infeasible",),
    "klee-minty": ("optimal",),
}

Reasons = Iterator[tuple[str, str]]


def refuse_impossible(request: Request) -> None:
    for check in (_size, _cycling, _trap, _form, _length):
        for cause, hint in check(request):
            raise Unsatisfiable(cause, hint=hint)


def _size(r: Request) -> Reasons:
    if not (1 <= r.rows <= MAX_ROWS and 2 <= r.variables <= MAX_VARIABLES):
        yield (
            f"problems of {r.rows}×{r.variables} are not generated",
            f"Set rows from 1 to {MAX_ROWS} and variables from 2 to {MAX_VARIABLES}.",
        )
    for name, limit in (("max_denominator", r.max_denominator), ("max_numerator", r.max_numerator)):
        if limit is not None and limit < 1:
            yield f"no number meets {name} = {limit}", f"Raise {name} to 1 or more."
    if r.rows == 1 and (r.outcome in ("degenerate", "infeasible") or r.form == "mixed"):
        yield "one row is too few for this outcome and form", "Raise rows to 2."


def _cycling(r: Request) -> Reasons:
    if r.outcome != "cycling":
        return
    rules = "Set rule to dantzig or dantzig-row, or choose another outcome."
    if r.rule in FINITE_RULES:
        yield f"the simplex method never cycles under the rule {r.rule}", rules
    if r.rule == "any":
        yield "under the rule any the student picks the pivots, so no cycle is forced", rules
    if (r.form, r.start) in (("standard", "two-phase-all"), ("equality", "auxiliary")):
        yield (
            f"in {r.form} form the start {r.start} does not begin at the basis of a short cycle",
            "Set start to two-phase, or form to mixed.",
        )
    if r.rule == "steepest-edge" and r.form != "standard" and not r.most_units:
        yield (
            "under steepest-edge, cycles with hand-sized numbers are found only in standard form",
            "Set form to standard, or rule to dantzig.",
        )
    least = 2 if r.form == "standard" or r.most_units else 3
    if r.rows < least or r.variables < 4:
        yield (
            f"{r.rows}×{r.variables} is too small for a hand-sized cycle in {r.form} form",
            f"Raise rows to {least} or more and variables to 4 or more.",
        )
    if r.pivots and r.pivots[1] <= CYCLE_LENGTH:
        yield (
            f"the shortest cycle has {CYCLE_LENGTH} pivots, and those after it count too",
            "Raise pivots to 10, or leave it out.",
        )


def _trap(r: Request) -> Reasons:
    if r.trap is None:
        return
    if r.outcome not in TRAP_OUTCOMES[r.trap]:
        yield (
            f"the trap {r.trap} does not go with the outcome {r.outcome}",
            f"Leave outcome out, or choose from: {', '.join(TRAP_OUTCOMES[r.trap])}.",
        )
    if r.trap == "artificial-stays" and r.start == "auxiliary":
        yield "x0 leaves first on a tie, so it never stays basic", "Set start to two-phase."
    if r.trap == "artificial-stays" and r.form == "standard":
        yield "the standard form needs no artificial variable", "Set form to mixed or equality."
    if r.trap == "redundant-row":
        if r.start not in ("two-phase", "two-phase-all"):
            yield f"the start {r.start} never drops a row", "Set start to two-phase."
        if r.form == "standard" or r.rows < 3 + (r.form == "mixed"):
            yield (
                "a redundant row that repeats no other takes three equations",
                "Set form to equality and rows to 3 or more, or form to mixed and rows to 4.",
            )
    if r.trap == "both-infeasible" and r.variables < 3:
        yield "in two variables such a pair shows at a glance", "Raise variables to 3."
    if r.trap == "klee-minty":
        if r.form != "standard" or r.start == "two-phase-all" or r.rows != r.variables:
            yield (
                "a Klee–Minty cube is square, in standard form, and starts from its slacks",
                "Set rows equal to variables, and leave form and start out.",
            )
        if r.rule in ("bland", "largest-increase", "steepest-edge"):
            yield f"the rule {r.rule} cuts across a Klee–Minty cube", "Set rule to dantzig."
        length = (1 << r.variables) - 1
        if length > MAX_PIVOTS:
            yield f"this cube takes {length} pivots", "Lower rows and variables to 6 or fewer."
        if r.pivots and not r.pivots[0] <= length <= r.pivots[1]:
            yield f"this cube takes exactly {length} pivots", "Leave pivots out."


def _form(r: Request) -> Reasons:
    if r.outcome == "infeasible" and r.form == "standard":
        yield (
            "a problem in standard form is never infeasible: x = 0 satisfies it",
            "Set form to mixed or equality, or leave it out.",
        )
    if r.form != "equality":
        return
    if r.outcome == "optimal" and r.rows > r.variables:
        yield (
            f"{r.rows} equations in {r.variables} variables are degenerate or infeasible",
            f"Raise variables to {r.rows + 1}, lower rows, or set outcome to degenerate.",
        )
    if r.outcome == "optimal" and r.start == "auxiliary":
        yield (
            "the auxiliary start splits each equation in two, which makes it degenerate",
            "Set start to two-phase, form to mixed, or outcome to degenerate.",
        )
    if r.rank < min(2, r.rows):
        yield (
            f"equations in two variables have the outcome {r.outcome} only if they are parallel",
            "Raise variables to 3, or set form to mixed.",
        )


def _length(r: Request) -> Reasons:
    if r.pivots is None:
        return
    low, high = r.pivots
    if not 0 <= low <= high:
        yield f"there is no count of pivots from {low} to {high}", "Put the lower of pivots first."
    if low > most_pivots(r):
        yield (
            f"a problem of {r.rows}×{r.variables} has too few vertices for {low} pivots"
            if most_pivots(r) < MAX_PIVOTS
            else f"{low} pivots are beyond the limit of {MAX_PIVOTS}",
            "Lower pivots, or raise rows and variables.",
        )
    if high < least_pivots(r):
        yield (
            f"the outcome {r.outcome} takes at least {least_pivots(r)} "
            f"pivot{'s' * (least_pivots(r) > 1)} in this size and form",
            f"Raise pivots to {least_pivots(r)}, or leave it out.",
        )


def least_pivots(r: Request) -> int:
    """With none, the first tableau would show the outcome. Each artificial needs one to leave."""
    if r.outcome == "cycling":
        return CYCLE_LENGTH + 1
    if r.outcome == "infeasible" or (r.start == "big-m" and r.outcome != "optimal"):
        return 1
    if r.start == "two-phase-all" or (r.form == "equality" and r.start != "auxiliary"):
        # Unit columns bring many zeros, so they serve only a request that needs them.
        return max(r.rank - r.most_units, 1) if r.pivots and r.pivots[1] < r.rank else r.rank
    return 1


def most_pivots(r: Request) -> int:
    """No basis comes twice in a phase, and a polygon's path passes each side at most once."""
    if r.outcome == "cycling":
        return MAX_PIVOTS
    if r.form == "standard" and r.start != "two-phase-all":
        bound = r.rows + 1 if r.variables == 2 else comb(r.rows + r.variables, r.rows) - 1
    else:
        bound = comb(r.variables + 2 * r.rows, r.rows)
    return min(bound, MAX_PIVOTS)
