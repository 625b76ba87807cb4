"""Draws instances until one is new, so that no two students get the same task."""

from __future__ import annotations

from typing import Protocol, Self, runtime_checkable

from .kind import InstanceT, OptionsT, Recipe, Unsatisfiable
from .stream import Stream

DRAWS = 60
_DRAWS_BEFORE_WIDENING = 8


@runtime_checkable
class Widening(Protocol):
    """Options that have larger numbers in reserve, for a class that uses up the small ones."""

    def widened(self) -> Self: ...


def generate_distinct(
    recipe: Recipe[OptionsT, InstanceT], options: OptionsT, stream: Stream, taken: set[str]
) -> InstanceT:
    """An instance whose fingerprint is not in `taken`, to which it is then added.

    `options` is one of `deal()`. Shared options give everybody the same instance on purpose.
    """
    if options.shared:
        return recipe.generate(options, stream)
    for draw in range(DRAWS):
        if draw == _DRAWS_BEFORE_WIDENING and isinstance(options, Widening):
            options = options.widened()
        instance = recipe.generate(options, stream)
        mark = instance.fingerprint()
        if mark not in taken:
            taken.add(mark)
            return instance
    raise Unsatisfiable(
        f"these settings allow too few different problems: after {len(taken)}, "
        f"{DRAWS} draws in a row only repeated them",
        hint="Raise the size or the limits on the numbers, or ask for fewer variants.",
    )
