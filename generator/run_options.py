"""The options of kinds that are built on a run of the simplex method from the slack basis."""

from __future__ import annotations

from typing import Annotated, Self, TypeVar

from pydantic import Field

from ..solver.problem import Sense
from ..solver.rules import Rule
from .kind import Options
from .search.obstacles import MAX_ROWS, MAX_VARIABLES
from .search.request import Outcome, Request
from .stored import ANY_CASE, Count, PivotCount, span

T = TypeVar("T", bound=str)


class RunOptions(Options):
    rows: Annotated[Count, Field(ge=2, le=MAX_ROWS)] = Field(
        3, description="The number of constraints."
    )
    variables: Annotated[Count, Field(ge=2, le=MAX_VARIABLES)] = Field(
        3, description="The number of variables, without the slacks."
    )
    sense: Annotated[Sense, ANY_CASE] = Field("max", description="max or min.")
    pivots: PivotCount | None = Field(
        None, description='The number of pivots, or a range such as "2-4"; by default set by size.'
    )
    max_denominator: Count | None = Field(
        None, description="The largest denominator in any tableau; 6 by default, more in long keys."
    )
    max_numerator: Count | None = Field(
        None, description="The largest numerator in any tableau; 60 by default, more in long keys."
    )

    def request(self, outcome: Outcome, rule: Rule, disguise: tuple[Outcome, ...] = ()) -> Request:
        return Request(
            self.rows,
            self.variables,
            outcome,
            pivots=None if self.pivots is None else span(self.pivots),
            rule=rule,
            sense=self.sense,
            max_denominator=self.max_denominator,
            max_numerator=self.max_numerator,
            disguise=disguise,
        )


class SolvingOptions(RunOptions):
    """For kinds in which the student makes the run. Each narrows the two lists of outcomes."""

    outcome: str | tuple[str, ...]
    disguise: str | tuple[str, ...] | None

    def deal(self) -> tuple[Self, ...]:
        everyone = tuple(sorted({*listed(self.outcome), *listed(self.disguise)}))
        return tuple(
            self.model_copy(update={"outcome": outcome, "disguise": everyone})
            for outcome in listed(self.outcome)
        )


def listed(choice: T | tuple[T, ...] | None) -> tuple[T, ...]:
    """The value of an option that takes one choice or a list."""
    return () if choice is None else choice if isinstance(choice, tuple) else (choice,)
