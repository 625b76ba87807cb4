"""Fill the gaps in two tableaus of one problem, or build the tableau of a given basis."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from statistics import median_low
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from ...solver.tableau import first_tableau
from ..constructions.chosen_tableaus import BasisInstance, ShapeOptions, frames
from ..constructions.tableau_identities import (
    OBJECTIVE,
    SIDE,
    Identity,
    Spot,
    derivation,
    identities,
    numbers_of,
)
from ..kind import Recipe, Unsatisfiable
from ..run_options import listed
from ..search.fairness import BAND_PERCENT
from ..stored import ANY_CASE, Count, one_or_more
from ..stream import Stream

FillOutcome = Literal["optimal", "improvable"]
OUTCOMES = get_args(FillOutcome)
MAX_GAPS = 10

_USUAL_GAPS = 6
_FRAMES, _EDGES_A_FRAME, _CANDIDATES, _PILOTS = 4000, 4, 300, 15
_LEAST_MARGIN = 2


class FillTableauInstance(BasisInstance):
    """Without `gaps` the whole tableau is asked for, and `gives_inverse` puts B⁻¹ on the paper."""

    outcome: FillOutcome
    gaps: tuple[Spot, ...] = ()
    gives_inverse: bool = True

    def numbers(self) -> dict[Spot, Fraction]:
        return numbers_of(first_tableau(self.equations()), self.tableau())

    def laws(self) -> tuple[Identity, ...]:
        return identities(self.basis, self.problem.n)

    def steps(self) -> list[tuple[Spot, Identity]]:
        """How the key finds each cell that takes a calculation."""
        if self.gaps:
            steps = derivation(self.gaps, self.laws(), self.numbers())
            if steps is None:
                raise ArithmeticError("the gaps are not uniquely determined")
            return steps
        asked = [law for law in self.laws() if law.target.column not in self.basis]
        return [(it.target, it) for law in ("inverse", "costs") for it in asked if it.law == law]

    def work(self) -> int:
        numbers = self.numbers()
        return sum(identity.effort(spot, numbers) for spot, identity in self.steps())


class FillTableauOptions(ShapeOptions):
    outcome: Annotated[FillOutcome | tuple[FillOutcome, ...], one_or_more(OUTCOMES)] = Field(
        OUTCOMES, description="The tableau is optimal or improvable. A list is dealt evenly."
    )
    mode: Annotated[Literal["gaps", "basis"], ANY_CASE] = Field(
        "gaps",
        description="gaps (fill in two tableaus) or basis (build the tableau of a basis).",
    )
    gaps: Annotated[Count, Field(le=MAX_GAPS)] | None = Field(
        None, description=f"The number of gaps; {_USUAL_GAPS} by default."
    )
    data_gaps: Annotated[int, Field(ge=0, strict=True)] | None = Field(
        None, description="How many of the gaps are in the first tableau; a third by default."
    )
    inverse: bool = Field(True, description="In the mode basis, whether the paper gives B^-1.")
    pivots: Count = Field(2, description="How many slack variables have left the basis.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.mode == "basis" and (self.gaps or self.data_gaps):
            raise ValueError("gaps and data_gaps cannot be set in the mode basis")
        if self.mode == "gaps" and not self.inverse:
            raise ValueError("inverse can be set only in the mode basis")
        if (self.data_gaps or 0) > (self.gaps or _USUAL_GAPS):
            raise ValueError("data_gaps cannot exceed gaps")
        if self.pivots > min(self.rows, self.variables):
            raise ValueError("pivots cannot exceed rows or variables")
        return self


def generate(options: FillTableauOptions, stream: Stream) -> FillTableauInstance:
    target = _usual_work(options.model_copy(update={"outcome": "optimal"}))
    margin = max(target * BAND_PERCENT // 100, _LEAST_MARGIN)
    for task, work in _candidates(options, stream):
        if abs(work - target) <= margin:
            return task
    raise _not_found(options)


@lru_cache(maxsize=64)
def _usual_work(options: FillTableauOptions) -> int:
    """From pilots with a fixed seed, so that it is the same for every student."""
    works = [work for _, work in islice(_candidates(options, Stream("pilot")), _PILOTS)]
    if not works:
        raise _not_found(options)
    return median_low(works)


def _candidates(
    options: FillTableauOptions, stream: Stream
) -> Iterator[tuple[FillTableauInstance, int]]:
    for task in islice(_whole_tableaus(options, stream), _CANDIDATES):
        if options.mode == "basis":
            yield task, task.work()
            continue
        numbers = task.numbers()
        gaps = _gaps(options, task, numbers, stream)
        steps = derivation(gaps, task.laws(), numbers) if gaps else None
        efforts = [identity.effort(spot, numbers) for spot, identity in steps or ()]
        if efforts and all(efforts):
            yield task.model_copy(update={"gaps": gaps}), sum(efforts)


def _whole_tableaus(options: FillTableauOptions, stream: Stream) -> Iterator[FillTableauInstance]:
    outcome, most = listed(options.outcome)[0], options.max_numerator
    for frame in frames(options, options.pivots, stream, _FRAMES):
        for _ in range(_EDGES_A_FRAME):
            values = [stream.integer(1, min(8, most)) for _ in range(options.rows)]
            prices = [stream.integer(1, min(4, most)) for _ in range(options.variables)]
            if outcome == "improvable":
                prices[stream.below(len(prices))] *= -1
            problem = frame.problem(frame.tableau(values, prices), options)
            if problem and min(*problem.b, *(problem.direction * c for c in problem.c)) > 0:
                yield FillTableauInstance(
                    outcome=outcome,
                    problem=problem,
                    basis=frame.basis,
                    gives_inverse=options.inverse,
                )
                break


def _gaps(
    options: FillTableauOptions,
    task: FillTableauInstance,
    numbers: dict[Spot, Fraction],
    stream: Stream,
) -> tuple[Spot, ...]:
    """In reading order. A zero or a unit column would need no calculation, so neither is taken."""
    count = options.gaps or _USUAL_GAPS
    early = count // 3 if options.data_gaps is None else options.data_gaps
    spots = [spot for spot, value in numbers.items() if value]
    data = [s for s in spots if not s.later and s.column < options.variables]
    later = stream.shuffled(s for s in spots if s.later and s.column not in task.basis)
    # The objective row and the right-hand side each have a law of their own to be tested on.
    edges = [
        next(s for s in later if s.row == OBJECTIVE),
        next(s for s in later if s.column == SIDE),
    ]
    chosen = {*stream.sample(data, early), *[*dict.fromkeys([*edges, *later])][: count - early]}
    return tuple(spot for spot in spots if spot in chosen) if len(chosen) == count else ()


def _not_found(options: FillTableauOptions) -> Unsatisfiable:
    gaps = " whose gaps are uniquely determined" if options.mode == "gaps" else ""
    return Unsatisfiable(
        f"found no {options.rows}×{options.variables} tableau within the limits{gaps}",
        hint="Lower gaps or pivots, or raise rows, variables, max_denominator or max_numerator.",
    )


RECIPE = Recipe(
    "Fill the gaps in a tableau, or build the tableau of a basis from its inverse.",
    FillTableauOptions,
    FillTableauInstance,
    OUTCOMES,
    generate,
)
