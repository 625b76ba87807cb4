"""Finds the start and the sign convention that a sheet really uses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from ...solver.big_m import combine
from ...solver.equations import Opening, to_equations
from ...solver.notation import Notation
from ...solver.tableau import Stage, first_tableau
from ...solver.view import View
from ..findings import Unreadable
from ..sheet import Line
from .placing import place
from .typed_tableau import read_tableau, variable_names
from .walk import Record

_OPENINGS: tuple[Opening, ...] = (
    "two-phase",
    "two-phase-plain",
    "two-phase-all",
    "big-m",
    "big-m-plain",
    "auxiliary",
)


@dataclass(frozen=True)
class Turned(View):
    """A view in which the objectives of some stages are negated: max -z in place of min z."""

    turned: tuple[Stage, ...] = ()

    def direction(self, stage: Stage = "two") -> int:
        flip = ("one" if stage == "one" else "two") in self.turned
        return super().direction(stage) * (-1 if flip else 1)


def start_used(lines: Sequence[Line], view: View) -> View:
    """The view whose first tableau is most like the typed one; the given view on a tie."""
    if _distance(lines, view) == (0, 0):
        return view
    problem, naming = view.equations.problem, view.notation.naming
    others = [View(to_equations(problem, start, naming), view.notation) for start in _OPENINGS]
    return min([view, *others], key=lambda candidate: _distance(lines, candidate))


def suggests_other_signs(records: Sequence[Record], view: View) -> bool:
    slips = [
        s for r in records if r.checked for s in r.checked.slips if s.cell[0] not in view.names
    ]
    return len(slips) > 2 or any(slip.found == combine((-1, slip.right)) for slip in slips)


def other_signs(view: View) -> Iterator[tuple[View, bool]]:
    """Each other convention, and whether it is as good as the one asked for.

    Those are: the first phase in either sense, and a minimum sought as the maximum of -z where the
    notation names no form.
    """
    notation = view.notation
    first: list[tuple[Stage, ...]] = [(), ("one",)] if view.equations.has_artificials else [()]
    may_turn = notation.form == "given" and view.equations.problem.sense == "min"
    for one in first:
        if one:
            yield Turned(view.equations, notation, one), True
        yield Turned(view.equations, notation, (*one, "two")), may_turn
    for other, one in product(_resigned(notation), first):
        yield Turned(view.equations, other, one), False


def _resigned(notation: Notation) -> list[Notation]:
    row = replace(notation, row_sign="c-z" if notation.row_sign == "z-c" else "z-c")
    corner = replace(notation, corner="-z" if notation.corner == "z" else "z")
    return [row, corner, replace(row, corner=corner.corner)]


def _distance(lines: Sequence[Line], view: View) -> tuple[int, int]:
    """Variables out of place, then wrong cells outside the objective rows."""
    first = first_tableau(view.equations)
    try:
        typed = read_tableau(lines, view, variable_names(lines, view))
        placed = place(typed, view, [first], first.basis)
    except Unreadable:
        return len(view.names) + 100, 0
    due = placed.grid.cells if placed.grid else {}
    body = [(cell, value) for cell, value in placed.cells.items() if cell[0] in view.names]
    wrong = sum(cell in due and not value.matches(due[cell]) for cell, value in body)
    with_m = any("M" in line.text.upper() for line in lines)
    other_stage = placed.stage != first.stage or (first.stage == "big-m" and not with_m)
    return len(set(placed.order) ^ set(first.basis)) + other_stage, wrong
