"""Finds the constraints, or the objective, that a student divided or multiplied through."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ...solver.big_m import split_m
from ...solver.equations import Equations, to_equations
from ...solver.numbers import ONE, Vector
from ...solver.problem import Problem
from ...solver.tableau import first_tableau
from ...solver.view import COSTS_ROW, View
from ..findings import Unreadable
from ..sheet import Line
from .labels import variable_names
from .placing import place, whole_grid
from .typed_tableau import read_tableau
from .walk import Record


def rescaled(lines: Sequence[Line], view: View) -> View | None:
    """The view of the same problem with her multiples of its rows. None where she has none."""
    equations, first = view.equations, first_tableau(view.equations)
    try:
        typed = read_tableau(lines, view, variable_names(lines, view))
        cells = place(typed, view, [first], first.basis).cells
    except Unreadable:
        return None
    problem, due = equations.problem, whole_grid(view, first).cells
    given = [view.side, *(c.name for c in equations.columns if c.role == "decision")]
    factors = [ONE] * problem.m
    for origin, j in zip(equations.origins, first.basis, strict=True):
        own = [(view.names[j], name) for name in given if (view.names[j], name) in cells]
        pairs = [(cells[cell].number, due[cell]) for cell in own]
        ratios = [found / right for found, right in pairs if isinstance(right, Fraction) and right]
        # One number alone shows no multiple: it may as well be miscopied.
        if not origin.is_bound and len(ratios) > 1 and len(set(ratios)) == 1 and ratios[0] > 0:
            factors[origin.index] = ratios[0]
    if set(factors) <= {ONE}:
        return None
    A = tuple(tuple(k * v for v in row) for k, row in zip(factors, problem.A, strict=True))
    b = tuple(k * v for k, v in zip(factors, problem.b, strict=True))
    scaled = to_equations(replace(problem, A=A, b=b), equations.start, view.notation.naming)
    return View(scaled, view.notation)


def with_scaled_objective(records: Sequence[Record], view: View) -> View | None:
    """The view with her multiple of the objective, which shows in her first row of it."""
    read = (record.checked for record in records if record.checked)
    checked = next((own for own in read if any(r.role == "z" for r in own.grid.rows)), None)
    if checked is None or len(checked.slips) < 2:
        return None
    due = {slip.cell: slip.right for slip in checked.slips}
    # Under a row of costs, her objective row follows from those and has no slip of its own.
    label = COSTS_ROW if any(row == COSTS_ROW for row, _ in due) else view.z
    shown = {
        column: abs(split_m(found)[0] / right)
        for (row, column), found in checked.grid.cells.items()
        if row == label and (right := split_m(due.get((row, column), found))[0])
    }
    ratios = [shown[name] for name in view.names if name in shown]
    if len(ratios) == 1 and view.side in shown:  # A lone entry needs the value to bear it out.
        ratios.append(shown[view.side])
    if len(ratios) < 2 or len(set(ratios)) > 1 or ratios[0] in (0, 1):
        return None
    return replace(view, equations=_times(view.equations, ratios[0]))


def _times(equations: Equations, k: Fraction) -> Equations:
    given = equations.problem
    problem = replace(given, c=tuple(k * v for v in given.c), constant=k * given.constant)
    costs = tuple(k * v for v in equations.costs)
    return replace(equations, problem=problem, costs=costs, constant=k * equations.constant)


def row_factors(given: Problem, scaled: Problem) -> Vector:
    rows = zip(given.A, given.b, scaled.A, scaled.b, strict=True)
    return tuple(factor((*a, b), (*own_a, own_b)) for a, b, own_a, own_b in rows)


def factor(given: Vector, multiple: Vector) -> Fraction:
    return next((own / v for v, own in zip(given, multiple, strict=True) if v), ONE)
