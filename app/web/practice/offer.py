"""The kinds that can be practised, and what can be chosen for each."""

from __future__ import annotations

from dataclasses import dataclass
from typing import get_args

from pydantic import ValidationError

from ....generator.kind import recipe
from ....generator.registry import KINDS
from ....solver.equations import Start
from ....solver.rules import Rule
from ....templates.kind import pages

# Options that several kinds have under one name, with the values that the page offers.
CHOICES: dict[str, tuple[str, ...]] = {
    "variables": ("2", "3", "4"),
    "rule": get_args(Rule),
    "start": get_args(Start),
}


@dataclass(frozen=True)
class Offer:
    """`title` is a message's key. `choices` has the values of `CHOICES` that the kind takes."""

    kind: str
    title: str
    outcomes: tuple[str, ...]
    choices: dict[str, tuple[str, ...]]
    takes_problem: bool


def offers() -> tuple[Offer, ...]:
    """A kind that needs the instructor's own text has nothing to generate."""
    return tuple(_offer(kind) for kind in KINDS if _accepts(kind, {}))


def option_value(typed: str) -> str | int:
    return int(typed) if typed.isdecimal() else typed


def _offer(kind: str) -> Offer:
    own = recipe(kind)
    outcomes = tuple(outcome for outcome in own.outcomes if _accepts(kind, {"outcome": outcome}))
    choices = {
        name: tuple(value for value in values if _accepts(kind, {name: option_value(value)}))
        for name, values in CHOICES.items()
    }
    takes_problem = "problem" in own.options.model_fields
    return Offer(kind, pages(kind).title, outcomes, choices, takes_problem)


def _accepts(kind: str, options: dict[str, object]) -> bool:
    try:
        return not recipe(kind).options.model_validate(options).shared
    except ValidationError:
        return False
