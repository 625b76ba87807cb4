"""Find, name and mend the one mistake in a worked solution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import Annotated, Self, get_args

from pydantic import Field, model_validator

from ...solver.effort import pivot_effort
from ...solver.rows import Row
from ...solver.simplex import solve
from ...solver.trace import Step, Trace
from ..constructions.flawed_runs import (
    CHOICES,
    Flaw,
    Mistake,
    flawed_run,
    is_beyond_doubt,
    possible_flaws,
)
from ..fingerprint import fingerprint
from ..kind import Instance, Recipe, Unsatisfiable
from ..run_options import RunOptions, listed
from ..search.confirm import within
from ..search.request import Request, plain_pivots, usual_limits
from ..stored import Count, RuleChoice, StoredProblem, one_or_more
from ..stream import Stream

MISTAKES: tuple[Mistake, ...] = get_args(Mistake)
_USUAL: tuple[Mistake, ...] = ("arithmetic", *CHOICES[:4])
_AGAINST_A_RULE = ("entering-rule", "leaving-rule")
_HARMFUL = ("entering-not-improving", "pivot-not-positive")
_PROBLEMS, _PROBLEMS_FOR_A_PLACE = 1500, 150


class FindErrorInstance(Instance):
    outcome: Mistake
    problem: StoredProblem
    rule: RuleChoice = "dantzig"
    flaw: Flaw

    def fingerprint(self) -> str:
        return fingerprint(self.problem)

    def work(self) -> int:
        """What it takes to check every pivot on show."""
        return _effort(flawed_run(solve(self.problem, self.rule), self.outcome, self.flaw))


class FindErrorOptions(RunOptions):
    outcome: Annotated[Mistake | tuple[Mistake, ...], one_or_more(MISTAKES)] | None = Field(
        None,
        description=f"The type of mistake: {', '.join(MISTAKES)}. A list is dealt evenly; by "
        f"default {', '.join(_USUAL)}.",
    )
    pivots: Count | None = Field(
        None, description="The number of pivots on show; by default set by size."
    )
    rule: RuleChoice = Field("dantzig", description="The rule that the solution claims to follow.")

    @model_validator(mode="after")
    def _has_a_rule_to_break(self) -> Self:
        for mistake in listed(self.outcome):
            if self.rule == "any" and mistake in _AGAINST_A_RULE:
                raise ValueError(f"under the rule any, {mistake} is no mistake")
        return self

    @property
    def mistakes(self) -> tuple[Mistake, ...]:
        usual = (m for m in _USUAL if self.rule != "any" or m not in _AGAINST_A_RULE)
        return listed(self.outcome) or tuple(usual)

    def deal(self) -> tuple[Self, ...]:
        return tuple(self.model_copy(update={"outcome": mistake}) for mistake in self.mistakes)


def generate(options: FindErrorOptions, stream: Stream) -> FindErrorInstance:
    from ..search.fairness import levelled

    mistake = options.mistakes[0]
    shown = options.pivots or plain_pivots(options.rows, options.variables, "standard", "two-phase")
    if not _places(mistake, shown):
        cause = f"after {mistake} the solution needs another pivot to end"
        raise Unsatisfiable(cause, hint="Raise pivots to 2, or choose another outcome.")
    request = levelled(replace(options.request("optimal", options.rule), pivots=(shown, shown)))
    usual = usual_limits(request)
    limits = options.max_denominator or usual[0], options.max_numerator or usual[1]
    for key, k in _openings(request, mistake, shown, stream):
        for flaw in stream.shuffled(list(possible_flaws(key, mistake, k))):
            run = flawed_run(key, mistake, flaw)
            if len(run) != shown + 1 or not is_beyond_doubt(run, mistake):
                continue
            low, high = request.effort or (0, _effort(run))
            if low <= _effort(run) <= high and within(_rows(key, run), limits):
                return FindErrorInstance(
                    outcome=mistake, problem=key.problem, rule=options.rule, flaw=flaw
                )
    raise Unsatisfiable(
        f"found no {options.rows}×{options.variables} solution with pivots = {shown} whose only "
        f"mistake is {mistake} (rule {options.rule})",
        hint="Change pivots or the size, raise the limits on the numbers, or drop this type.",
    )


def _places(mistake: Mistake, shown: int) -> range:
    """The tableaus that can hold the mistake. A pivot that loses value needs one to win it back."""
    if mistake in ("stopped-early", "conclusion"):
        return range(shown, shown + 1)
    if mistake in CHOICES:
        return range(shown - (mistake in _HARMFUL))
    return range(1) if mistake == "setup" else range(1, shown + 1)


def _openings(
    request: Request, mistake: Mistake, shown: int, stream: Stream
) -> Iterator[tuple[Trace, int]]:
    """Right solutions to spoil, each with a place in it.

    Some places are easier to fill than others, and would be a safe guess if left to chance. So one
    is drawn first, and the others are tried only once it has been given up.
    """
    from ..search.find import candidates

    if mistake == "leaving-rule":
        request = replace(request, outcome="degenerate", trap="tie", effort=None)
    places = stream.shuffled(_places(mistake, shown))
    # Before the last pivot there is hardly ever a second column that would end the work too.
    first = next((k for k in places if mistake != "entering-rule" or k < shown - 1), 0)
    length = max(shown - _detour(mistake, first, shown), 1)
    likely = replace(request, pivots=(length, length), effort=None) if length != shown else request
    keys = candidates(likely, stream, stage=int(length > shown))
    yield from ((key, first) for key in islice(keys, _PROBLEMS_FOR_A_PLACE))
    likely = replace(request, pivots=(max(length - 1, 1), length), effort=None)
    for stage in (0, 1):
        for key in islice(candidates(likely, stream, stage), _PROBLEMS):
            yield from ((key, k) for k in places if k < len(key.steps))


def _detour(mistake: Mistake, place: int, shown: int) -> int:
    """The pivots that the mistake most often adds. A step past the least ratio saves one."""
    if mistake == "stopped-early" or (mistake == "leaving-ratio" and place < shown - 1):
        return -1
    return int(mistake in _HARMFUL or (mistake == "entering-rule" and not place))


def _effort(run: Sequence[Step]) -> int:
    return sum(pivot_effort(step.tableau, *step.pivot) for step in run if step.pivot)


def _rows(key: Trace, run: Sequence[Step]) -> Iterator[Row]:
    """Every row that some notation prints, z_j included."""
    costs = [key.problem.direction * cost for cost in key.equations.costs]
    for tableau in (step.tableau for step in run):
        yield from (*tableau.rows, tableau.z)
        yield Row.of(price + cost for price, cost in zip(tableau.z, costs, strict=False))


RECIPE = Recipe(
    "Find, name and correct the one mistake in a worked simplex solution.",
    FindErrorOptions,
    FindErrorInstance,
    MISTAKES,
    generate,
)
