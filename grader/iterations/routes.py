"""The numbers of an iteration: the true ones, and those that follow from a student's own."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property

from ...solver.linear_algebra import inverse, multiply, transpose, unit_vector
from ...solver.numbers import ZERO, Matrix, Vector, dot
from ...solver.rows import Row
from ...solver.tableau import Tableau
from ...solver.view import View

ITEMS = ("inverse", "xB", "multipliers", "pricing", "column")


@dataclass(frozen=True)
class Iteration:
    """`values` has a vector for each of ITEMS so far; the inverse is listed row after row."""

    basis: tuple[int, ...]
    entering: int | None = None
    values: dict[str, Vector] = field(default_factory=dict)

    @property
    def inverse(self) -> Matrix:
        flat, m = self.values["inverse"], len(self.basis)
        return tuple(flat[i * m : (i + 1) * m] for i in range(m))


@dataclass(frozen=True)
class Routes:
    """Costs, multipliers and pricing have the signs that the view's notation gives them."""

    view: View

    @cached_property
    def costs(self) -> Vector:
        sign = self.view.direction() * self.view.equations.problem.direction
        return tuple(sign * cost for cost in self.view.equations.costs)

    @cached_property
    def column(self) -> Callable[[int], Vector]:
        return cache(self.view.equations.column)

    def truth(self, basis: tuple[int, ...], entering: int | None = None) -> Iteration | None:
        """None where the columns are dependent."""
        inverted = inverse(transpose([self.column(j) for j in basis]))
        if inverted is None:
            return None
        now = Iteration(basis, entering, {"inverse": flattened(inverted)})
        for item in items_of(now)[1:]:
            now.values[item] = next(self.ways(item, now, None))
        return now

    def ways(self, item: str, now: Iteration, before: Iteration | None) -> Iterator[Vector]:
        """Each sound way to an item from the earlier ones. They differ only after a slip."""
        column, basic_costs = self.column, [self.costs[j] for j in now.basis]
        if item == "xB":
            yield multiply(now.inverse, column(-1))
        if item in ("inverse", "xB"):
            yield from _updates(item, now, before)
        elif item == "multipliers":
            yield multiply(transpose(now.inverse), basic_costs)
        elif item == "pricing":
            sign = 1 if self.view.notation.row_sign == "z-c" else -1
            for y in (now.values["multipliers"], multiply(transpose(now.inverse), basic_costs)):
                full = tuple(sign * (dot(y, column(j)) - c) for j, c in enumerate(self.costs))
                yield tuple(ZERO if j in now.basis else d for j, d in enumerate(full))
                yield full
        elif now.entering is not None:
            yield multiply(now.inverse, column(now.entering))

    def tableau(self, now: Iteration) -> Tableau:
        """The tableau that her numbers stand for, on which choices and conclusions are judged."""
        view, width, values = self.view, len(self.costs), now.values
        columns = [multiply(now.inverse, self.column(j)) for j in range(width)]
        if now.entering is not None:
            columns[now.entering] = values["column"]
        for i, j in enumerate(now.basis):
            columns[j] = unit_vector(len(now.basis), i)
        prices = [ZERO if j in now.basis else d for j, d in enumerate(values["pricing"])]
        value = view.direction() * dot((self.costs[j] for j in now.basis), values["xB"])
        z = Row.of([*(view.entry_sign() * price for price in prices), value])
        rows = tuple(map(Row.of, transpose([*columns, values["xB"]])))
        return Tableau(now.basis, rows, z, None, "two", width)


def items_of(now: Iteration) -> tuple[str, ...]:
    return ITEMS if now.entering is not None else ITEMS[:-1]


def flattened(matrix: Sequence[Sequence[Fraction]]) -> Vector:
    return tuple(entry for row in matrix for entry in row)


def _updates(item: str, now: Iteration, before: Iteration | None) -> Iterator[Vector]:
    """The pivot carried out on the previous inverse or values, with the previous column."""
    if before is None or before.entering is None:
        return
    if set(now.basis) - set(before.basis) != {before.entering}:
        return
    size = len(now.basis) if item == "inverse" else 1
    old = {j: before.values[item][i * size : (i + 1) * size] for i, j in enumerate(before.basis)}
    factors = dict(zip(before.basis, before.values["column"], strict=True))
    (leaving,) = set(before.basis) - set(now.basis)
    pivot_rows = [tuple(v / factors[leaving] for v in old[leaving])] if factors[leaving] else []
    if item in now.values:  # By hand the new pivot row comes first, and the others follow from it.
        at = now.basis.index(before.entering)
        pivot_rows.append(now.values[item][at * size : (at + 1) * size])
    for unit in pivot_rows if factors[leaving] else ():
        yield flattened(
            [
                [v - factors[j] * u for v, u in zip(old[j], unit, strict=True)]
                if j in old
                else pivot_rows[0]
                for j in now.basis
            ]
        )
