"""Marks cells that a student has worked out from the identities of a tableau, in any order."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from ...generator.constructions.tableau_identities import OBJECTIVE, SIDE, Numbers, Spot
from ...generator.kinds.fill_tableau import FillTableauInstance
from ...solver.view import SUMS_ROW, Cell, View
from ..typed.numbers import Typed


@dataclass(frozen=True)
class Sorted:
    """Wrong cells: `slips` are mistakes of their own, and `echoes` follow from those.

    `flipped` are slips that stand for a whole group of cells with the wrong sign. `rounded` cells
    are right but for their rounding.
    """

    slips: tuple[Spot, ...]
    echoes: tuple[Spot, ...]
    flipped: tuple[Spot, ...]
    rounded: tuple[Spot, ...]


@dataclass(frozen=True)
class Cells:
    """A task's two tableaus as a notation shows them."""

    task: FillTableauInstance
    view: View

    @cached_property
    def numbers(self) -> Numbers:
        return self.task.numbers()

    def place(self, spot: Spot) -> Cell:
        view, basis = self.view, self.task.basis if spot.later else self.view.equations.basis
        column = view.side if spot.column == SIDE else view.names[spot.column]
        if spot.row != OBJECTIVE:
            return view.names[basis[spot.row]], column
        return SUMS_ROW if spot.column == SIDE and view.notation.cost_rows else view.z, column

    def sign(self, spot: Spot) -> int:
        """The cell on display is this times its number."""
        if spot.row != OBJECTIVE:
            return 1 if spot.column == SIDE else self.view.body_sign
        if spot.column == SIDE:
            return self.view.corner_sign()
        return self.view.entry_sign() * (-1 if spot.is_cost else 1)

    def shown(self, spot: Spot) -> Fraction:
        return self.sign(spot) * self.numbers[spot]

    def sort(self, typed: Mapping[Spot, Typed], absent: Collection[Spot] = ()) -> Sorted:
        """`typed` is as displayed, with the cells that others are likely to rest on first."""
        hers = {s: Typed(self.sign(s) * t.number, t.decimals) for s, t in typed.items()}
        inexact = [s for s, t in hers.items() if t.number != self.numbers[s]]
        left = [s for s in inexact if not hers[s].matches(self.numbers[s])]
        as_typed = {**self.numbers, **{s: t.number for s, t in hers.items()}}
        # What was rightly worked out from rounded numbers is right.
        left = [s for s in left if not self._follows(s, hers[s], as_typed, {*left, *absent})]
        rounded = tuple(s for s in inexact if s not in left)
        groups = self._flipped_groups(hers)
        slips, echoes = [g[0] for g in groups], [s for g in groups for s in g[1:]]
        left = [s for s in left if s not in (*slips, *echoes)]
        exact = {**self.numbers, **{s: hers[s].simplest() for s in (*slips, *echoes, *left)}}
        while left:
            unsure = {*left, *absent}
            ways = ((s, own) for s in left for own in (exact, as_typed))
            echo = next((s for s, own in ways if self._follows(s, hers[s], own, unsure)), None)
            (slips if echo is None else echoes).append(echo or left[0])
            left.remove(echo or left[0])
        return Sorted(tuple(slips), tuple(echoes), tuple(g[0] for g in groups), rounded)

    def _follows(self, spot: Spot, typed: Typed, own: Numbers, unsure: set[Spot]) -> bool:
        laws = (law for law in self.task.laws() if law.spots & unsure == {spot})
        values = (law.solved_for(spot, own) for law in laws)
        return any(value is not None and typed.matches(value) for value in values)

    def _flipped_groups(self, hers: Mapping[Spot, Typed]) -> list[list[Spot]]:
        """The objective entries, or the body, where every one has the other convention's sign."""
        spots = [s for s in hers if s.column not in (SIDE, *self.task.basis) and self.numbers[s]]
        groups = [
            [s for s in spots if s.later and s.row == OBJECTIVE],
            [s for s in spots if s.row != OBJECTIVE and self.view.notation.is_dictionary],
        ]
        return [g for g in groups if g[1:] and all(hers[s].matches(-self.numbers[s]) for s in g)]
