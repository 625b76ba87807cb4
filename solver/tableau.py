"""The state of the simplex method, in one convention. Notations map it to what a course shows."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from .equations import Equations
from .errors import InputError
from .linear_algebra import reduce_rows
from .numbers import ONE, ZERO, Vector, fraction
from .records import record
from .rows import Row, pivot_rows

Stage = Literal["one", "big-m", "two"]


@record
class Tableau:
    """Every row ends with its right-hand side.

    `z` holds z_j - c_j of the maximised objective and then its value, so a negative entry improves.
    `w` is the same for the first phase, which maximises minus the sum of the artificials. Stage
    `one` prices by `w`, `two` by `z`, and `big-m` by z + M w. Artificials start at column `real`.
    """

    basis: tuple[int, ...]
    rows: tuple[Row, ...]
    z: Row
    w: Row | None
    stage: Stage
    real: int

    @property
    def width(self) -> int:
        return len(self.z.nums) - 1

    @property
    def b(self) -> Vector:
        return tuple([row[-1] for row in self.rows])

    @property
    def nonbasic(self) -> tuple[int, ...]:
        return tuple([j for j in range(self.width) if j not in self.basis])

    @property
    def is_feasible(self) -> bool:
        return all(row.nums[-1] >= 0 for row in self.rows)

    @property
    def is_degenerate(self) -> bool:
        return any(row.nums[-1] == 0 for row in self.rows)

    @property
    def artificial_rows(self) -> tuple[int, ...]:
        return tuple([i for i, j in enumerate(self.basis) if j >= self.real])

    @property
    def objective(self) -> Row:
        """The row that prices: `w` in the first phase and `z` otherwise."""
        return self.w if self.stage == "one" and self.w is not None else self.z

    def column(self, j: int) -> Vector:
        return tuple([row[j] for row in self.rows])

    def price(self, j: int) -> tuple[Fraction, Fraction]:
        """Column j's entry in the objective row as (coefficient of M, the rest)."""
        if self.stage == "big-m" and self.w is not None:
            return self.w[j], self.z[j]
        return ZERO, self.objective[j]

    def values(self) -> Vector:
        """The basic solution, one value for each column."""
        x = [ZERO] * self.width
        for j, row in zip(self.basis, self.rows, strict=True):
            x[j] = row[-1]
        return tuple(x)

    def edge(self, j: int) -> Vector:
        """How every column changes when nonbasic column `j` grows by one."""
        d = [ZERO] * self.width
        for k, row in zip(self.basis, self.rows, strict=True):
            d[k] = fraction(-row.nums[j], row.den)
        d[j] = ONE
        return tuple(d)

    def pivot(self, i: int, j: int) -> Tableau:
        """Column `j` enters and takes row `i`."""
        rows = pivot_rows(self.rows, i, j)
        w = None if self.w is None else self.w.eliminate(rows[i], j)
        basis = (*self.basis[:i], j, *self.basis[i + 1 :])
        return Tableau(basis, rows, self.z.eliminate(rows[i], j), w, self.stage, self.real)

    def with_rows(self, order: Sequence[int]) -> Tableau:
        """Only the given rows, in the given order."""
        basis, rows = [self.basis[i] for i in order], [self.rows[i] for i in order]
        return Tableau(tuple(basis), tuple(rows), self.z, self.w, self.stage, self.real)

    def second_phase(self) -> Tableau:
        """Without `w`, and without the artificial columns unless one of them is still basic."""
        width = self.width if self.artificial_rows else self.real
        rows = tuple(row.cut(width) for row in self.rows)
        return Tableau(self.basis, rows, self.z.cut(width), None, "two", self.real)


def first_tableau(equations: Equations) -> Tableau:
    stage: Stage = "two"
    if equations.has_artificials:
        stage = "big-m" if equations.start.startswith("big-m") else "one"
    return priced(equations, equations.basis, equations.rows, stage, len(equations.columns))


def priced(
    equations: Equations, basis: Sequence[int], rows: Sequence[Row], stage: Stage, width: int
) -> Tableau:
    """A tableau over the given rows, with its objective rows worked out from the costs."""
    sign = equations.problem.direction
    z = Row.of([*equations.costs[:width], equations.constant]).with_signs(-sign, sign)
    w = None if stage == "two" else Row((*(int(j >= equations.real) for j in range(width)), 0))
    z, w = _priced_out(z, basis, rows), None if w is None else _priced_out(w, basis, rows)
    return Tableau(tuple(basis), tuple(rows), z, w, stage, equations.real)


def tableau_for(equations: Equations, basis: Sequence[int]) -> Tableau:
    """The second-phase tableau of any basis, feasible or not, with rows in the basis's order."""
    listed = ", ".join(equations.names[j] for j in basis)
    if any(j >= equations.real for j in basis):
        hint = "Name only the problem's own variables and the slacks."
        raise InputError(f"{listed} is not a basis: it holds an artificial variable", hint=hint)
    if len(set(basis)) < len(basis):
        raise InputError(f"{listed} is not a basis: it repeats a variable", hint="Name each once.")
    rows, placed = reduce_rows([row.cut(equations.real) for row in equations.rows], basis)
    if len(placed) < len(basis):
        raise InputError(f"{listed} is not a basis: its columns are linearly dependent")
    if any(any(row.nums) for i, row in enumerate(rows) if i not in placed.values()):
        hint = f"There are {len(rows)} equations, and each needs a basic variable."
        raise InputError(f"{listed} is not a basis: it has too few variables", hint=hint)
    return priced(equations, basis, [rows[placed[j]] for j in basis], "two", equations.real)


def _priced_out(objective: Row, basis: Sequence[int], rows: Sequence[Row]) -> Row:
    for j, row in zip(basis, rows, strict=True):
        objective = objective.eliminate(row, j)
    return objective
