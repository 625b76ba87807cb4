"""The identities that tie a tableau to the first one, and what they say of unknown cells."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from ...solver.numbers import ZERO
from ...solver.tableau import Tableau

OBJECTIVE = SIDE = -1
Law = Literal["inverse", "basis", "costs", "prices"]


class Spot(NamedTuple):
    """A cell of the first tableau or of the `later` one. See OBJECTIVE and SIDE."""

    later: bool
    row: int
    column: int

    @property
    def is_cost(self) -> bool:
        return not self.later and self.row == OBJECTIVE


Numbers = Mapping[Spot, Fraction]


@dataclass(frozen=True)
class Identity:
    """`target` is the sum of the `products`, less the `cost` if there is one.

    With a tableau's column written ā_j and its objective entry z_j - c_j, the laws are

        inverse: ā_j = B⁻¹A_j      costs:  z_j - c_j = c_Bᵀā_j - c_j
        basis:   A_j = B ā_j       prices: z_j - c_j = yᵀA_j - c_j

    where B⁻¹ and y stand in the slack columns. No cell occurs twice in a product, so an identity is
    linear in each cell.
    """

    law: Law
    target: Spot
    products: tuple[tuple[Spot, Spot], ...]
    cost: Spot | None = None

    @cached_property
    def spots(self) -> frozenset[Spot]:
        factors = (spot for pair in self.products for spot in pair)
        return frozenset((self.target, *factors, *filter(None, [self.cost])))

    def solved_for(self, spot: Spot, numbers: Numbers) -> Fraction | None:
        """The one value of the cell that fits the others; None where its coefficient is zero."""
        at_zero, at_one = (self._excess({**numbers, spot: Fraction(v)}) for v in (0, 1))
        return None if at_zero == at_one else at_zero / (at_zero - at_one)

    def effort(self, spot: Spot, numbers: Numbers) -> int:
        """The operations to solve for the cell that involve no 0 and no factor ±1."""
        pairs = [(numbers[a], numbers[b]) for a, b in self.products if numbers[a] and numbers[b]]
        terms = len(pairs) + bool(self.cost and numbers[self.cost])
        moved = spot != self.target and bool(numbers[self.target])
        return sum(abs(a) != 1 != abs(b) for a, b in pairs) + max(terms - 1 + moved, 0)

    def _excess(self, numbers: Numbers) -> Fraction:
        total = sum((numbers[a] * numbers[b] for a, b in self.products), ZERO)
        return total - (numbers[self.cost] if self.cost else 0) - numbers[self.target]


def numbers_of(first: Tableau, later: Tableau) -> dict[Spot, Fraction]:
    """Every cell, for the maximised objective. The first objective row holds the costs c_j."""
    numbers = {}
    for is_later, tableau in ((False, first), (True, later)):
        for i, row in (*enumerate(tableau.rows), (OBJECTIVE, tableau.z)):
            for j in (*range(tableau.width), SIDE):
                spot = Spot(is_later, i, j)
                numbers[spot] = -row[j] if spot.is_cost else row[j]
    return numbers


@lru_cache(maxsize=256)
def identities(basis: tuple[int, ...], variables: int) -> tuple[Identity, ...]:
    rows, found = range(len(basis)), []
    for j in (*range(variables + len(basis)), SIDE):
        old, new = ([Spot(later, i, j) for i in rows] for later in (False, True))
        price, cost = Spot(True, OBJECTIVE, j), None if j == SIDE else Spot(False, OBJECTIVE, j)
        for i in (*rows, OBJECTIVE):
            if j < variables:
                by_slacks = tuple((Spot(True, i, variables + k), old[k]) for k in rows)
                found.append(
                    Identity("prices", price, by_slacks, cost)
                    if i == OBJECTIVE
                    else Identity("inverse", new[i], by_slacks)
                )
            if j not in basis:
                by_basis = tuple((Spot(False, i, basis[k]), new[k]) for k in rows)
                found.append(
                    Identity("costs", price, by_basis, cost)
                    if i == OBJECTIVE
                    else Identity("basis", old[i], by_basis)
                )
    return tuple(found)


def derivation(
    gaps: Collection[Spot], laws: Sequence[Identity], numbers: Numbers
) -> list[tuple[Spot, Identity]] | None:
    """The gaps in an order in which each is the only unknown of an identity, the easiest first.

    The identities then form a triangular linear system with a nonzero diagonal, which proves that
    the gaps have one solution. None where there is no such order.
    """
    left, steps = set(gaps), []
    while left:
        ready = sorted(_ready(left, laws), key=lambda step: step[1].effort(step[0], numbers))
        step = next((s for s in ready if s[1].solved_for(s[0], numbers) == numbers[s[0]]), None)
        if step is None:
            return None
        steps.append(step)
        left.remove(step[0])
    return steps


def _ready(unknown: set[Spot], laws: Sequence[Identity]) -> Iterator[tuple[Spot, Identity]]:
    for identity in laws:
        if len(inside := unknown & identity.spots) == 1:
            yield inside.pop(), identity
