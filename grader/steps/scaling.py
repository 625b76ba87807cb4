"""Finds constraints that a student divided or multiplied through before she added the slacks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ...solver.equations import to_equations
from ...solver.numbers import ONE, Vector
from ...solver.problem import Problem
from ...solver.tableau import first_tableau
from ...solver.view import View
from ..findings import Unreadable
from ..sheet import Line
from .labels import variable_names
from .placing import place, whole_grid
from .typed_tableau import read_tableau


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


def row_factors(given: Problem, scaled: Problem) -> Vector:
    rows = zip(given.A, given.b, scaled.A, scaled.b, strict=True)
    pairs = (zip((*a, b), (*own_a, own_b), strict=True) for a, b, own_a, own_b in rows)
    return tuple(next((own / v for v, own in row if v), ONE) for row in pairs)
