"""Maps a tableau to what a notation shows, and back. Key, sheet and grader all go through it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache
from operator import itemgetter
from typing import Literal

from .big_m import Value, combine, negated, split_m, with_m
from .equations import Equations
from .notation import Notation
from .numbers import ONE, ZERO, over
from .records import record
from .revised import stage_costs
from .rows import Row
from .tableau import Stage, Tableau, priced
from .trace import Trace

Role = Literal["basic", "z", "w", "costs", "sums"]
Cell = tuple[str, str]
_Pick = Callable[[tuple[int, ...]], tuple[int, ...]]

COSTS_ROW, SUMS_ROW, COSTS_COLUMN = "cj", "zj", "cB"


@record
class GridRow:
    """`label` names the row even where the notation prints none. A None cell stays empty."""

    label: str
    role: Role
    cells: tuple[Value | None, ...]


@record
class Grid:
    """A tableau or dictionary as displayed. `side` labels the column of right-hand sides."""

    notation: Notation
    stage: Stage
    columns: tuple[str, ...]
    side: str
    rows: tuple[GridRow, ...]

    @cached_property
    def cells(self) -> Mapping[Cell, Value]:
        """Every filled cell by (row label, column label)."""
        return {
            (row.label, column): value
            for row in self.rows
            for column, value in zip(self.columns, row.cells, strict=True)
            if value is not None
        }

    def with_cells(self, changes: Mapping[Cell, Value | None]) -> Grid:
        rows = []
        for row in self.rows:
            pairs = zip(self.columns, row.cells, strict=True)
            cells = tuple([changes.get((row.label, column), old) for column, old in pairs])
            rows.append(GridRow(row.label, row.role, cells))
        return Grid(self.notation, self.stage, self.columns, self.side, tuple(rows))

    def printed_label(self, row: GridRow) -> str:
        """What stands to the left of a row."""
        style = self.notation.basis_labels
        if style == "none" and row.role not in ("costs", "sums"):
            return ""
        if style == "indices" and row.role == "basic" and row.label[0] == "x":
            return row.label[1:] if row.label[1:].isdigit() else row.label
        if self.notation.cost_rows and row.role in ("z", "w") and COSTS_COLUMN in self.columns:
            main = row.role == ("w" if self.stage == "one" else "z")
            return (
                row.label if not main else "cj-zj" if self.notation.row_sign == "c-z" else "zj-cj"
            )
        return row.label


@record
class View:
    """One problem's equations seen through one notation."""

    equations: Equations
    notation: Notation

    @property
    def names(self) -> tuple[str, ...]:
        return self.equations.names

    @property
    def z(self) -> str:
        """The objective's name, giving way to a variable that has it."""
        return self._own_names[0]

    @property
    def w(self) -> str:
        """The name of the first phase's objective."""
        return self._own_names[1]

    @property
    def side(self) -> str:
        return self._own_names[2]

    @cached_property
    def _own_names(self) -> tuple[str, str, str]:
        return _own_names(self.names, self.notation.objective_name)

    def direction(self, stage: Stage = "two") -> int:
        """1 where the objective on display is maximised and -1 where it is minimised."""
        form = self.notation.form
        if form == "min" or (stage == "one" and self.notation.first_phase == "min"):
            return -1
        return 1 if form == "max" else self.equations.problem.direction

    def entry_sign(self, stage: Stage = "two") -> int:
        """1 where a negative objective entry improves and -1 where a positive one does."""
        return self.direction(stage) * (1 if self.notation.row_sign == "z-c" else -1)

    def corner_sign(self, stage: Stage = "two") -> int:
        """The corner on display is this times the maximised objective's value."""
        return self.direction(stage) * (1 if self.notation.corner == "z" else -1)

    @property
    def body_sign(self) -> int:
        """A dictionary moves the nonbasic terms to the other side."""
        return -1 if self.notation.is_dictionary else 1

    def objective_label(self, stage: Stage) -> str:
        return self.w if stage == "one" else self.z

    def objective_entry(self, tableau: Tableau, j: int) -> Value:
        """What column `j` shows in the row that prices."""
        m, rest = tableau.price(j)
        entry = rest if m is ZERO else with_m(rest, m)
        return entry if self.entry_sign(tableau.stage) > 0 else negated(entry)

    def costs(self, stage: Stage) -> tuple[Value, ...]:
        """The coefficients of the objective on display."""
        own = -1 if stage == "one" else self.equations.problem.direction
        sign = own * self.direction(stage)
        costs = stage_costs(self.equations, stage)
        return costs if sign > 0 else tuple(map(negated, costs))

    def grid(self, tableau: Tableau, order: Sequence[int] | None = None) -> Grid:
        """`order` lists the variable columns to show, where the notation's own will not do."""
        notation, stage = self.notation, tableau.stage
        if order is None:
            order = range(tableau.width) if notation.columns == "all" else tableau.nonbasic
        names, side, sign = self.names, self.side, self.body_sign
        order = order if type(order) is range else tuple(order)
        shown, pick, columns = _layout(order, notation.b_side, names, side)
        basis, own = tableau.basis, enumerate(tableau.rows)
        body = [GridRow(names[basis[i]], "basic", _signed(row, pick, sign, 1)) for i, row in own]
        if notation.sort_rows:
            body = [body[i] for i in sorted(range(len(basis)), key=basis.__getitem__)]
        objectives = [self._objective_row(tableau, stage, pick)]
        if stage == "one" and notation.both_objectives:
            objectives.append(self._objective_row(tableau, "two", pick))
        head: list[GridRow] = []
        # The dual method's first phase prices by costs that no column has.
        if notation.cost_rows and (stage != "one" or self.equations.has_artificials):
            head, body, objectives = self._with_costs(stage, shown, body, objectives)
            columns = (COSTS_COLUMN, *columns)
        if notation.objective_row == "top":
            rows = [*head, *objectives, *body]
        else:
            rows = [*head, *body, *(objectives if head else reversed(objectives))]
        if notation.z_column:
            unit = ONE if notation.row_sign == "z-c" else -ONE
            labels = [row.label for row in objectives if row.role != "sums"]
            columns = (*labels, *columns)
            rows = [_with_unit_columns(row, labels, unit) for row in rows]
        return Grid(notation, stage, columns, side, tuple(rows))

    def grids(self, tableaus: Iterable[Tableau]) -> list[Grid]:
        """A run of tableaus. In a condensed one the two variables of a pivot swap places."""
        if self.notation.columns == "all" or self.notation.is_dictionary:
            return [self.grid(tableau) for tableau in tableaus]
        grids: list[Grid] = []
        order: list[int] = []
        for tableau in tableaus:
            nonbasic = tableau.nonbasic
            new = [j for j in nonbasic if j not in order]
            order = [j if j in nonbasic else new.pop(0) if new else -1 for j in order]
            order = [j for j in order if j >= 0] + new
            grids.append(self.grid(tableau, order))
        return grids

    def tableau(self, grid: Grid) -> Tableau:
        """The inverse of `grid`. It takes the cells as they stand, right or wrong."""
        cells, stage, real = grid.cells, grid.stage, self.equations.real
        basis = [self.names.index(row.label) for row in grid.rows if row.role == "basic"]
        short = stage == "two" and all(j < real for j in basis)
        names = self.names[:real] if short else self.names

        def read(label: str, sign: int, corner_sign: int, part: int = 0) -> Row:
            corner = cells.get((label, self.side), cells.get((SUMS_ROW, self.side), ZERO))
            own = Fraction(sign)
            values = [cells.get((label, name), own if name == label else ZERO) for name in names]
            row = Row.of([split_m(value)[part] for value in (*values, corner)])
            return row.with_signs(sign, corner_sign)

        rows = tuple(read(self.names[j], self.body_sign, 1) for j in basis)
        signs = self.entry_sign(), self.corner_sign()
        if stage == "one" and not any(row.role == "z" for row in grid.rows):
            z = priced(self.equations, basis, rows, stage, len(names)).z
        else:
            z = read(self.z, *signs)
        w = None
        if stage == "big-m":
            w = read(self.z, *signs, part=1)
        elif stage == "one":
            w = read(self.w, self.entry_sign(stage), self.corner_sign(stage))
        return Tableau(tuple(basis), rows, z, w, stage, real)

    def _objective_row(self, tableau: Tableau, stage: Stage, pick: _Pick) -> GridRow:
        signs = self.entry_sign(stage), self.corner_sign(stage)
        if stage == "one":
            return GridRow(self.w, "w", _signed(tableau.objective, pick, *signs))
        cells = _signed(tableau.z, pick, *signs)
        if stage == "big-m" and tableau.w is not None:
            parts = zip(cells, _signed(tableau.w, pick, *signs), strict=True)
            return GridRow(self.z, "z", tuple(with_m(*pair) for pair in parts))
        return GridRow(self.z, "z", cells)

    def _with_costs(
        self, stage: Stage, shown: Sequence[int], body: list[GridRow], objectives: list[GridRow]
    ) -> tuple[list[GridRow], list[GridRow], list[GridRow]]:
        """Add the c_j header, the c_B column and the z_j row, which takes over the corner."""
        costs, main = self.costs(stage), objectives[0]
        sign = 1 if self.notation.row_sign == "z-c" else -1
        pairs = [(j, cell) for j, cell in zip(shown, main.cells, strict=True) if cell is not None]
        sums = [cell if j < 0 else combine((sign, cell), (1, costs[j])) for j, cell in pairs]
        return (
            [GridRow(COSTS_ROW, "costs", (None, *(None if j < 0 else costs[j] for j in shown)))],
            [GridRow(r.label, r.role, (costs[self.names.index(r.label)], *r.cells)) for r in body],
            [
                GridRow(SUMS_ROW, "sums", (None, *sums)),
                replace(main, cells=(None, *(None if j < 0 else cell for j, cell in pairs))),
                *(replace(row, cells=(None, *row.cells)) for row in objectives[1:]),
            ],
        )


def view_of(trace: Trace, notation: Notation) -> View:
    """The view for a trace. Rows keep their places where the rule breaks ties by place."""
    if trace.rule == "dantzig-row":
        notation = replace(notation, sort_rows=False)
    return View(trace.equations, notation)


@lru_cache(maxsize=256)
def _own_names(variables: tuple[str, ...], objective_name: str) -> tuple[str, str, str]:
    taken = {name.lower() for name in variables}

    def unused(*wishes: str) -> str:
        return next((name for name in wishes if name.lower() not in taken), wishes[-1] + "'")

    z = unused(objective_name, "z", "f", "F", "obj")
    w = unused(*(name for name in ("w", "u", "g", "aux") if name != z))
    return z, w, unused(*(name for name in ("b", "rhs") if name != z))


def _signed(row: Row, pick: _Pick, sign: int, corner_sign: int) -> tuple[Fraction, ...]:
    if sign < 0 or corner_sign < 0:
        row = row.with_signs(sign, corner_sign)
    return tuple(map(over(row.den).__getitem__, pick(row.nums)))


@lru_cache(maxsize=1024)
def _layout(
    order: Sequence[int], b_side: str, names: tuple[str, ...], side: str
) -> tuple[tuple[int, ...], _Pick, tuple[str, ...]]:
    """The places of a row that are shown, what picks them out of it, and their labels."""
    shown = (*order, -1) if b_side == "right" else (-1, *order)
    pick = itemgetter(*shown) if order else itemgetter(slice(-1, None))
    return shown, pick, tuple([side if j < 0 else names[j] for j in shown])


def _with_unit_columns(row: GridRow, labels: list[str], unit: Fraction) -> GridRow:
    empty = None if row.role in ("costs", "sums") else ZERO
    units = [unit if row.label == z else empty for z in labels]
    return GridRow(row.label, row.role, (*units, *row.cells))
