"""Finds the start and the sign convention that a sheet really uses."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from ...solver.big_m import BigM, combine
from ...solver.equations import Opening, to_equations
from ...solver.notation import Notation
from ...solver.problem import Problem, Relation
from ...solver.tableau import Stage, first_tableau
from ...solver.view import View
from ..findings import Unreadable
from ..sheet import Line
from .labels import variable_names
from .numbering import renumbered
from .placing import Placed, place
from .scaling import rescaled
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
_EXACT, _ONE_SLIP, _UNREADABLE = (0, 0), (1, 0), (sys.maxsize, 0)


@dataclass(frozen=True)
class Turned(View):
    """A view in which the objectives of some stages are negated: max -z in place of min z."""

    turned: tuple[Stage, ...] = ()

    def direction(self, stage: Stage = "two") -> int:
        flip = ("one" if stage == "one" else "two") in self.turned
        return super().direction(stage) * (-1 if flip else 1)


def start_used(lines: Sequence[Line], view: View) -> View:
    """The view whose first tableau is most like the typed one; the given view on a tie.

    It has her numbering of the added variables or her multiples of the rows, and its problem has
    other relations than the task's where that explains the tableau outright.
    """
    distance = _distance(lines, view)
    if distance <= _ONE_SLIP:
        return view
    problem, notation = view.equations.problem, view.notation

    def opened(problem: Problem, start: Opening) -> View:
        return View(to_equations(problem, start, notation.naming), notation)

    is_dual = view.equations.start == "slack"
    starts = [view, *(opened(problem, start) for start in _OPENINGS if not is_dual)]
    best = view
    for other in starts[1:]:
        if (own := _distance(lines, other)) < distance:
            best, distance = other, own
    if distance <= _ONE_SLIP:
        return best
    variants = (vary(lines, start) for vary in (renumbered, rescaled) for start in starts)
    for other in filter(None, variants):
        if (own := _distance(lines, other)) < distance:
            best, distance = other, own
    if is_dual:
        return best
    misread = (opened(other, view.equations.start) for other in _other_relations(problem))
    exact = [best] * (distance == _EXACT) + [v for v in misread if _distance(lines, v) == _EXACT]
    # A slack that took an artificial's number, or the reverse, shows only in the objective row.
    return min(exact, key=lambda other: _placed(lines, other).misses, default=best)


def opens_first_phase(lines: Sequence[Line], view: View) -> bool:
    """Whether it is the first tableau of a first phase, under any start."""
    used = start_used(lines, view)
    return used.equations.has_artificials and _distance(lines, used) <= _ONE_SLIP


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


def _placed(lines: Sequence[Line], view: View) -> Placed:
    first = first_tableau(view.equations)
    return place(read_tableau(lines, view, variable_names(lines, view)), view, [first], first.basis)


def _distance(lines: Sequence[Line], view: View) -> tuple[int, int]:
    """Wrong cells outside the objective rows (another basis counts as two), and basis changes."""
    first = first_tableau(view.equations)
    try:
        placed = _placed(lines, view)
    except Unreadable:
        return _UNREADABLE
    due = placed.grid.cells if placed.grid else {}
    body = [(cell, value) for cell, value in placed.cells.items() if cell[0] in view.names]
    wrong = sum(cell in due and not value.matches(due[cell]) for cell, value in body)
    wrong = wrong if due else len(body)
    with_m = any(isinstance(typed.value, BigM) for typed in placed.cells.values())
    other_stage = placed.stage != first.stage or (first.stage == "big-m") != with_m
    changes = len(set(placed.order) ^ set(first.basis)) + other_stage
    return wrong + 2 * bool(changes), changes
