"""The pivot between two displayed tableaus, and the arithmetic that gives one new cell."""

from __future__ import annotations

from ...solver.big_m import BigM, Value, combine
from ...solver.numbers import ONE, ZERO
from ...solver.view import Cell, Grid
from ..maths import Maths, maths


def pivot_between(before: Grid, after: Grid) -> Cell | None:
    """(leaving, entering), where the bases differ in one variable and `before` shows that cell."""
    old, new = ({row.label for row in g.rows if row.role == "basic"} for g in (before, after))
    if len(old - new) != 1 or len(new - old) != 1:
        return None
    pivot = min(old - new), min(new - old)
    return pivot if before.cells.get(pivot) else None


def cell_working(before: Grid, after: Grid, cell: Cell, right: Value) -> Maths | None:
    """How `right` comes from the numbers of `before`. None unless that arithmetic gives it."""
    pivot = pivot_between(before, after)
    if pivot is None or before.stage != after.stage:
        return None
    (leaving, entering), (row, column), old = pivot, cell, before.cells
    # A dictionary's terms stand across the equals sign from where a tableau has them.
    sign = -1 if before.notation.is_dictionary else 1
    divisor, top = old[pivot], ONE if column == leaving else old.get((leaving, column), ZERO)
    if isinstance(divisor, BigM) or isinstance(top, BigM):
        return None
    if column != leaving:
        divisor *= sign
    unit = top / divisor
    if row == entering:
        return maths("{a} : {p} = {r}", a=top, p=divisor, r=right) if unit == right else None
    start, factor = old.get(cell, ZERO), old.get((row, entering))
    if factor is None:
        return None
    # Some notations give the corner the opposite sign to the rest of its row.
    for turn in (-sign, sign) if column == before.side else (-sign,):
        if combine((1, start), (turn * unit, factor)) == right:
            form = "{a} - {f} * {u} = {r}" if turn < 0 else "{a} + {f} * {u} = {r}"
            return maths(form, a=start, f=factor, u=unit, r=right)
    return None
