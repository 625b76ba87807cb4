"""Finds the start and the sign convention that a sheet really uses."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from ...solver.big_m import combine
from ...solver.equations import Opening, to_equations
from ...solver.notation import Notation
from ...solver.problem import Problem, Relation
from ...solver.tableau import Stage, first_tableau
from ...solver.view import View
from ..findings import Unreadable
from ..sheet import Line
from .labels import variable_names
from .placing import place
from .typed_tableau import read_tableau
from .walk import Record

_OPENINGS: tuple[Opening, ...] = (
    "two-phase",
    "two-phase-plain",
    "two-phase-all",
    "big-m",
    "big-m-plain",
    "auxiliary",
)
_RELATIONS: tuple[Relation, ...] = ("<=", ">=", "=")
_MOST_ROWS = 10
_ONE_SLIP, _UNREADABLE = (1, 0), (sys.maxsize, 0)


@dataclass(frozen=True)
class Turned(View):
    """A view in which the objectives of some stages are negated: max -z in place of min z."""

    turned: tuple[Stage, ...] = ()

    def direction(self, stage: Stage = "two") -> int:
        flip = ("one" if stage == "one" else "two") in self.turned
        return super().direction(stage) * (-1 if flip else 1)


def start_used(lines: Sequence[Line], view: View) -> View:
    """The view whose first tableau is most like the typed one; the given view on a tie.

    Its problem has other relations than the task's where that explains the tableau outright.
    """
    distance = _distance(lines, view)
    if distance <= _ONE_SLIP:
        return view
    problem, notation = view.equations.problem, view.notation

    def opened(problem: Problem, start: Opening) -> View:
        return View(to_equations(problem, start, notation.naming), notation)

    best = view
    for other in (opened(problem, start) for start in _OPENINGS):
        if (own := _distance(lines, other)) < distance:
            best, distance = other, own
    if distance <= _ONE_SLIP:
        return best
    misread = (opened(other, view.equations.start) for other in _other_relations(problem))
    return next((other for other in misread if _distance(lines, other) == (0, 0)), best)


def _other_relations(problem: Problem) -> Iterator[Problem]:
    """With one relation changed, and with a slack added to every row whatever it says."""
    given = problem.relations
    if problem.m > _MOST_ROWS:
        return
    for i, relation in product(range(problem.m), _RELATIONS):
        if relation != given[i]:
            yield replace(problem, relations=(*given[:i], relation, *given[i + 1 :]))
    yield replace(problem, relations=(_RELATIONS[0],) * problem.m)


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
    """Wrong cells outside the objective rows (another basis counts as two), and basis changes."""
    first = first_tableau(view.equations)
    try:
        typed = read_tableau(lines, view, variable_names(lines, view))
        placed = place(typed, view, [first], first.basis)
    except Unreadable:
        return _UNREADABLE
    due = placed.grid.cells if placed.grid else {}
    body = [(cell, value) for cell, value in placed.cells.items() if cell[0] in view.names]
    wrong = sum(cell in due and not value.matches(due[cell]) for cell, value in body)
    wrong = wrong if due else len(body)
    with_m = any("M" in line.text.upper() for line in lines)
    other_stage = placed.stage != first.stage or (first.stage == "big-m" and not with_m)
    changes = len(set(placed.order) ^ set(first.basis)) + other_stage
    return wrong + 2 * bool(changes), changes
