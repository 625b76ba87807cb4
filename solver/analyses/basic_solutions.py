"""Every choice of basic variables in the equation form, and what it gives."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from math import comb

from ..equations import DEFAULT_NAMING, Naming
from ..linear_algebra import reduce_rows
from ..numbers import ZERO, Vector
from ..problem import Problem
from ..rows import Row
from .forms import Conversion, convert
from .polyhedra import TooLarge

MAX_CHOICES = 2_000


@dataclass(frozen=True)
class BasicSolution:
    """`values` has one entry for each variable of the equation form, `x` for each original one."""

    basis: tuple[int, ...]
    values: Vector
    x: Vector

    @property
    def is_feasible(self) -> bool:
        return min(self.values) >= 0

    @property
    def is_degenerate(self) -> bool:
        return any(not self.values[j] for j in self.basis)


@dataclass(frozen=True)
class BasicSolutions:
    """`singular` are the choices with dependent columns. Contradictory equations have no basis."""

    form: Conversion
    rank: int
    solutions: tuple[BasicSolution, ...]
    singular: tuple[tuple[int, ...], ...]


def basic_solutions(problem: Problem, naming: Naming = DEFAULT_NAMING) -> BasicSolutions:
    form = convert(problem, "equation", problem.sense, naming=naming)
    width = form.problem.n
    given = [Row.of([*a, b]) for a, b in zip(form.problem.A, form.problem.b, strict=True)]
    rows, placed = reduce_rows(given, range(width))
    if any(row.nums[-1] for i, row in enumerate(rows) if i not in placed.values()):
        return BasicSolutions(form, len(placed), (), ())
    if comb(width, len(placed)) > MAX_CHOICES:
        cause = f"there are more than the limit of {MAX_CHOICES:,} choices of basic variables"
        raise TooLarge(cause)
    solutions, singular = [], []
    for basis in combinations(range(width), len(placed)):
        rows, at = reduce_rows(rows, basis)
        if len(at) < len(basis):
            singular.append(basis)
            continue
        values = tuple(rows[at[j]][-1] if j in at else ZERO for j in range(width))
        solutions.append(BasicSolution(basis, values, form.back(values)))
    return BasicSolutions(form, len(placed), tuple(solutions), tuple(singular))
