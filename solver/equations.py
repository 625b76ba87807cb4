"""A problem as equations in nonnegative variables, with a first basis and the way back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

from .numbers import ONE, ZERO, Vector, dot
from .problem import Problem, default_names
from .rows import Row

Start = Literal["two-phase", "two-phase-all", "auxiliary", "big-m"]
# `slack` keeps negative right-hand sides, for the dual method. `two-phase-plain` gives every
# ">=" and "=" row an artificial, as many students do even where a unit column would serve.
Opening = Start | Literal["slack", "two-phase-plain", "big-m-plain"]


@dataclass(frozen=True)
class Naming:
    """Letters for added variables. `x` numbers them on from the problem's; others go by row."""

    slack: str = "x"
    artificial: str = "x"


DEFAULT_NAMING = Naming()


@dataclass(frozen=True)
class Column:
    """`source` is the variable that a decision column adds `sign` times itself to; else a row."""

    name: str
    role: Literal["decision", "slack", "artificial"]
    source: int
    sign: int = 1


@dataclass(frozen=True)
class Origin:
    """An equation is `sign` times row `index`, or times the upper bound of variable `index`."""

    index: int
    sign: int = 1
    is_bound: bool = False


@dataclass(frozen=True)
class Equations:
    """Columns are decisions, slacks, then artificials. Each row ends with its right-hand side.

    `costs` (one for each column) and `constant` are in the problem's own sense.
    """

    problem: Problem
    start: Opening
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    origins: tuple[Origin, ...]
    costs: Vector
    constant: Fraction
    shifts: Vector
    basis: tuple[int, ...]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(column.name for column in self.columns)

    @cached_property
    def real(self) -> int:
        """How many columns are not artificial."""
        return sum(column.role != "artificial" for column in self.columns)

    @property
    def has_artificials(self) -> bool:
        return self.real < len(self.columns)

    def column(self, j: int) -> Vector:
        return tuple(row[j] for row in self.rows)

    def direction(self, values: Sequence[Fraction]) -> Vector:
        """A change of the columns as a change of the problem's variables."""
        x = [ZERO] * self.problem.n
        for column, value in zip(self.columns, values, strict=False):
            if column.role == "decision" and value:
                x[column.source] += column.sign * value
        return tuple(x)

    def point(self, values: Sequence[Fraction]) -> Vector:
        """Values of the columns as a point of the problem."""
        return tuple(a + b for a, b in zip(self.shifts, self.direction(values), strict=True))

    def multipliers(self, values: Sequence[Fraction]) -> Vector:
        """Multipliers of the equations as multipliers of the problem's rows."""
        y = [ZERO] * self.problem.m
        for origin, value in zip(self.origins, values, strict=True):
            if not origin.is_bound:
                y[origin.index] += origin.sign * value
        return tuple(y)


@dataclass(frozen=True)
class _Line:
    """An equation in the making. `slack` is its slack's coefficient, or 0 where it has none."""

    a: Vector
    b: Fraction
    slack: int
    origin: Origin

    def negated(self) -> _Line:
        origin = Origin(self.origin.index, -self.origin.sign, self.origin.is_bound)
        return _Line(tuple(-v for v in self.a), -self.b, -self.slack, origin)


def to_equations(
    problem: Problem, start: Opening = "two-phase", naming: Naming = DEFAULT_NAMING
) -> Equations:
    columns, shifts = _decision_columns(problem)
    lines = _lines(problem, columns, shifts)
    plain = start.endswith("-plain")
    if start in ("slack", "auxiliary"):
        lines = _with_own_basis(lines)
    else:
        # A ">= 0" row is negated as well: its slack then serves as a basic variable.
        flip = (ln.b < 0 or (ln.b == 0 and ln.slack < 0 and not plain) for ln in lines)
        lines = [ln.negated() if f else ln for ln, f in zip(lines, flip, strict=True)]
    basis = {i: j for i in range(len(lines)) if (j := _unit_column(lines, i, 1)) is not None}
    if plain:
        basis.clear()
    entries = [list(line.a) for line in lines]

    def add(role: Literal["slack", "artificial"], letter: str, i: int, value: int) -> None:
        columns.append(Column(_name(problem, columns, role, letter, i), role, i))
        for k, row in enumerate(entries):
            row.append(Fraction(value) if k == i else ZERO)
        if value > 0:
            basis[i] = len(columns) - 1

    for i, line in enumerate(lines):
        if line.slack:
            add("slack", naming.slack, i, line.slack)
    for i in range(len(lines)):
        if start == "two-phase-all" or i not in basis:
            add("artificial", naming.artificial, i, 1)
    if start == "auxiliary" and any(line.b < 0 for line in lines):
        columns.append(Column(_unused("x0", columns, problem), "artificial", -1))
        entries = [[*row, -ONE] for row in entries]
    return Equations(
        problem,
        start,
        tuple(columns),
        tuple(Row.of([*row, line.b]) for row, line in zip(entries, lines, strict=True)),
        tuple(line.origin for line in lines),
        tuple(c.sign * problem.c[c.source] if c.role == "decision" else ZERO for c in columns),
        problem.value(shifts),
        shifts,
        tuple(basis[i] for i in range(len(lines))),
    )


def _decision_columns(problem: Problem) -> tuple[list[Column], Vector]:
    columns: list[Column] = []
    shifts: list[Fraction] = []
    for j, (name, (low, high)) in enumerate(zip(problem.names, problem.bounds, strict=True)):
        shifts.append(low if low is not None else high if high is not None else ZERO)
        if low == 0:
            columns.append(Column(name, "decision", j))
            continue
        marks = {"+": 1, "-": -1} if low is high is None else {"'": -1 if low is None else 1}
        for mark, sign in marks.items():
            columns.append(Column(_unused(name + mark, columns, problem), "decision", j, sign))
    return columns, tuple(shifts)


def _lines(problem: Problem, columns: list[Column], shifts: Vector) -> list[_Line]:
    slack = {"<=": 1, ">=": -1, "=": 0}
    lines = [
        _Line(
            tuple(row[c.source] if c.sign > 0 else -row[c.source] for c in columns),
            problem.b[i] - dot(row, shifts),
            slack[problem.relations[i]],
            Origin(i),
        )
        for i, row in enumerate(problem.A)
    ]
    for j, (low, high) in enumerate(problem.bounds):
        if low is not None and high is not None:
            unit = tuple(ONE if column.source == j else ZERO for column in columns)
            lines.append(_Line(unit, high - low, 1, Origin(j, is_bound=True)))
    return lines


def _with_own_basis(lines: list[_Line]) -> list[_Line]:
    """Give each row a basic variable without artificials. An equality may become two rows."""
    result: list[_Line] = []
    for i, line in enumerate(lines):
        if line.slack > 0 or _unit_column(lines, i, 1) is not None:
            result.append(line)
        elif line.slack < 0 or _unit_column(lines, i, -1) is not None:
            result.append(line.negated())
        else:
            result += [_Line(half.a, half.b, 1, half.origin) for half in (line, line.negated())]
    return result


def _unit_column(lines: list[_Line], i: int, entry: int) -> int | None:
    """The first column that holds `entry` in equality row `i` and zero elsewhere."""
    if lines[i].slack:
        return None
    for j, value in enumerate(lines[i].a):
        if value == entry and not any(line.a[j] for k, line in enumerate(lines) if k != i):
            return j
    return None


def _name(problem: Problem, columns: list[Column], role: str, letter: str, row: int) -> str:
    if letter == "x" and problem.names == default_names(problem.n):
        added = sum(c.role != "decision" and c.name[0] == "x" for c in columns)
        return f"x{problem.n + added + 1}"
    if letter == "x":
        letter = "s" if role == "slack" else "a"
    return _unused(f"{letter}{row + 1}", columns, problem)


def _unused(name: str, columns: list[Column], problem: Problem) -> str:
    while name in problem.names or any(column.name == name for column in columns):
        name += "'"
    return name
