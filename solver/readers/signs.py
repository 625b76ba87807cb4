"""What a text says of each variable's sign and bounds, and what is assumed where it is silent."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ..errors import InputError
from ..numbers import ONE, ZERO
from ..problem import FREE, Bound
from .reading import Draft

# A real variable may still be given a sign elsewhere; a free one may not.
_BOUNDS: dict[str, Bound] = {
    "free": FREE,
    "real": FREE,
    "nonnegative": (ZERO, None),
    "nonpositive": (None, ZERO),
    "natural": (ZERO, None),
    "binary": (ZERO, ONE),
}


@dataclass
class Signs:
    """`below_zero` holds the variables to which a row gives a negative lower limit."""

    draft: Draft
    stated: dict[str, Bound] = field(default_factory=dict)
    signed: set[str] = field(default_factory=set)
    below_zero: set[str] = field(default_factory=set)

    def restrict(self, name: str, condition: Bound | str) -> None:
        """`condition` is a bound, or the name of a domain such as `binary`."""
        if condition in ("integer", "natural", "binary"):
            self.draft.integers[name] = None
        bound = _BOUNDS.get(condition) if isinstance(condition, str) else condition
        if bound is None:
            return
        low, high = self.stated.get(name, FREE)
        if condition == "free" and low == 0:
            raise InputError(f"{name} is said to be both nonnegative and free")
        # A positive upper bound alone says nothing about the sign.
        if bound[0] is not None or bound[1] is None or bound[1] <= 0:
            self.signed.add(name)
        self.stated[name] = _tighter(low, bound[0], 1), _tighter(high, bound[1], -1)

    def settle(self, order: Sequence[str], assume_nonnegative: bool) -> None:
        self.draft.bounds.update({name: self.stated.get(name, FREE) for name in order})
        if not assume_nonnegative:
            return
        silent = [name for name in order if name not in self.signed]
        assumed = [name for name in silent if name not in self.below_zero]
        for name in assumed:
            self.draft.bounds[name] = (ZERO, self.draft.bounds[name][1])
        self.draft.note_names("nonnegative", assumed)
        self.draft.note_names("below_zero", [name for name in silent if name in self.below_zero])


def _tighter(old: Fraction | None, new: Fraction | None, direction: int) -> Fraction | None:
    return new if old is None or (new is not None and direction * (new - old) > 0) else old
