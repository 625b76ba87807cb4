"""A tableau whose cells are affine in a parameter, and the values at which it has a property."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from ...solver.dual_rules import infeasible_rows
from ...solver.real_sets import RealSet, where
from ...solver.rows import Row
from ...solver.rules import improving
from ...solver.tableau import Tableau
from .tableau_states import level_columns, ray_columns

Question = Literal["feasible", "optimal", "alternative", "unbounded", "degenerate", "infeasible"]

# What each question asks besides a feasible basis. A level column means more optima only away from
# a degenerate vertex, which the generator sees to.
_TESTS: dict[Question, Callable[[Tableau], object]] = {
    "feasible": lambda t: t.is_feasible,
    "optimal": lambda t: not improving(t),
    "alternative": lambda t: level_columns(t) and not improving(t),
    "unbounded": ray_columns,
    "degenerate": lambda t: t.is_degenerate,
    "infeasible": infeasible_rows,
}


def needs_feasibility(question: Question) -> bool:
    return question not in ("feasible", "infeasible")


@dataclass(frozen=True)
class Parametric:
    """The tableaus at t = 0 and t = 1. The corner takes no part in any question."""

    zero: Tableau
    one: Tableau
    _met: dict[Fraction, Tableau] = field(default_factory=dict, init=False, compare=False)

    def at(self, t: Fraction) -> Tableau:
        if t not in self._met:
            rows = [_between(start, end, t) for start, end in self._rows]
            self._met[t] = replace(self.zero, rows=tuple(rows[:-1]), z=rows[-1])
        return self._met[t]

    @cached_property
    def roots(self) -> dict[tuple[int, int], Fraction]:
        """Where each cell that depends on t changes sign, by row and column; -1 is the last."""
        m, width = len(self.zero.rows), self.zero.width
        return {
            (i, j): start[j] / (start[j] - end[j])
            for i, (start, end) in zip((*range(m), -1), self._rows, strict=True)
            for j in (*range(width), -1)
            if start[j] != end[j] and (i, j) != (-1, -1)
        }

    def condition(self, question: Question) -> RealSet:
        """Where the question's own test is passed, whether the basis is feasible or not."""
        return where(lambda t: bool(_TESTS[question](self.at(t))), self.roots.values())

    def answer(self, question: Question) -> RealSet:
        own = self.condition(question)
        return own & self.condition("feasible") if needs_feasibility(question) else own

    @property
    def _rows(self) -> list[tuple[Row, Row]]:
        return [*zip(self.zero.rows, self.one.rows, strict=True), (self.zero.z, self.one.z)]


def _between(start: Row, end: Row, t: Fraction) -> Row:
    if start == end:
        return start
    return Row.of(a if a == b else a + t * (b - a) for a, b in zip(start, end, strict=True))
