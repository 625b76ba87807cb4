"""A problem as equations in nonnegative variables, with a first basis and the way back."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import count
from operator import add
from typing import Literal, NamedTuple

from .numbers import ZERO, Vector, dot, negative
from .problem import Problem, default_names
from .records import record
from .rows import Row

Start = Literal["two-phase", "two-phase-all", "auxiliary", "big-m"]
# `slack` keeps negative right-hand sides, for the dual method. `two-phase-plain` gives every
# ">=" and "=" row an artificial, as many students do even where a unit column would serve.
Opening = Start | Literal["slack", "two-phase-plain", "big-m-plain"]


@record
class Naming:
    """Letters for added variables. `x` numbers them on from the problem's; others go by row."""

    slack: str = "x"
    artificial: str = "x"


DEFAULT_NAMING = Naming()


@record
class Column:
    """`source` is the variable that a decision column adds `sign` times itself to; else a row."""

    name: str
    role: Literal["decision", "slack", "artificial"]
    source: int
    sign: int = 1


@record
class Origin:
    """An equation is `sign` times row `index`, or times the upper bound of variable `index`."""

    index: int
    sign: int = 1
    is_bound: bool = False


@record
class Equations:
    """Columns are decisions, slacks in the order of their rows, then artificials.

    Each row ends with its right-hand side. `costs` (one for each column) and `constant` are in the
    problem's own sense.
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
        return tuple([column.name for column in self.columns])

    @cached_property
    def real(self) -> int:
        """How many columns are not artificial."""
        return sum([column.role != "artificial" for column in self.columns])

    @property
    def has_artificials(self) -> bool:
        return self.real < len(self.columns)

    def column(self, j: int) -> Vector:
        return tuple([row[j] for row in self.rows])

    def direction(self, values: Sequence[Fraction]) -> Vector:
        """A change of the columns as a change of the problem's variables."""
        x = [ZERO] * self.problem.n
        for column, value in zip(self.columns, values, strict=False):
            if column.role == "decision":
                x[column.source] = _added(x[column.source], column.sign, value)
        return tuple(x)

    def point(self, values: Sequence[Fraction]) -> Vector:
        """Values of the columns as a point of the problem."""
        x = self.direction(values)
        return tuple(map(add, self.shifts, x)) if _is_shifted(self.shifts) else x

    def multipliers(self, values: Sequence[Fraction]) -> Vector:
        """Multipliers of the equations as multipliers of the problem's rows."""
        y = [ZERO] * self.problem.m
        for origin, value in zip(self.origins, values, strict=True):
            if not origin.is_bound:
                y[origin.index] = _added(y[origin.index], origin.sign, value)
        return tuple(y)


class _Line(NamedTuple):
    """An equation in the making. `slack` is its slack's coefficient, or 0 where it has none."""

    row: Row
    slack: int
    origin: Origin

    def negated(self) -> _Line:
        origin = _origin(self.origin.index, -self.origin.sign, self.origin.is_bound)
        return _Line(self.row.with_signs(-1, -1), -self.slack, origin)


# The columns that stand for one variable, each as a mark on its name and a sign.
_Parts = tuple[tuple[str, int], ...]
_ITSELF: _Parts = (("", 1),)
_SLACK = {"<=": 1, ">=": -1, "=": 0}
_origin = lru_cache(maxsize=1024)(Origin)


def to_equations(
    problem: Problem, start: Opening = "two-phase", naming: Naming = DEFAULT_NAMING
) -> Equations:
    parts, shifts = _substitution(problem)
    decisions = _decision_columns(problem.names, parts)
    lines = _lines(problem, decisions, shifts)
    plain = start.endswith("-plain")
    if start in ("slack", "auxiliary"):
        lines = _with_own_basis(lines)
    else:
        for i, line in enumerate(lines):
            # A ">= 0" row is negated as well: its slack then serves as a basic variable.
            side = line.row.nums[-1]
            if side < 0 or (side == 0 and line.slack < 0 and not plain):
                lines[i] = line.negated()
    slack_rows = tuple([i for i, line in enumerate(lines) if line.slack])
    basis = {i: j for j, i in enumerate(slack_rows, len(decisions)) if lines[i].slack > 0}
    for i, line in enumerate(lines):
        if not (plain or line.slack) and (j := _unit_column(lines, i, 1)) is not None:
            basis[i] = j
    needy = tuple([i for i in range(len(lines)) if start == "two-phase-all" or i not in basis])
    basis.update(zip(needy, count(len(decisions) + len(slack_rows))))
    auxiliary = start == "auxiliary" and any(line.row.nums[-1] < 0 for line in lines)
    columns = _columns(problem.names, parts, naming, slack_rows, needy, auxiliary)
    added = columns[len(decisions) :]
    costs = _by_column(problem.c, decisions) + [ZERO] * len(added)
    return Equations(
        problem,
        start,
        columns,
        tuple([_completed(line, i, added) for i, line in enumerate(lines)]),
        tuple([line.origin for line in lines]),
        tuple(costs),
        problem.value(shifts) if _is_shifted(shifts) else problem.constant,
        shifts,
        tuple([basis[i] for i in range(len(lines))]),
    )


def _substitution(problem: Problem) -> tuple[tuple[_Parts, ...], Vector]:
    """Each variable is its shift plus its parts, which are nonnegative."""
    parts: list[_Parts] = []
    shifts: list[Fraction] = []
    for low, high in problem.bounds:
        shifts.append(low if low is not None else high if high is not None else ZERO)
        if low is None:
            parts.append((("+", 1), ("-", -1)) if high is None else (("'", -1),))
        else:
            parts.append((("'", 1),) if low else _ITSELF)
    return tuple(parts), tuple(shifts)


def _is_shifted(shifts: Vector) -> bool:
    return shifts.count(ZERO) < len(shifts)  # It knows that very object without comparing.


def _by_column(values: Vector, decisions: Sequence[Column]) -> list[Fraction]:
    return [values[c.source] if c.sign > 0 else negative(values[c.source]) for c in decisions]


def _lines(problem: Problem, decisions: Sequence[Column], shifts: Vector) -> list[_Line]:
    sides = problem.b
    if _is_shifted(shifts):
        sides = tuple([b - dot(row, shifts) for row, b in zip(problem.A, sides, strict=True)])
    lines = [
        _Line(
            Row.of([*_by_column(row, decisions), sides[i]]),
            _SLACK[problem.relations[i]],
            _origin(i),
        )
        for i, row in enumerate(problem.A)
    ]
    for j, (low, high) in enumerate(problem.bounds):
        if low is not None and high is not None:
            unit = [int(column.source == j) for column in decisions]
            lines.append(_Line(Row.of([*unit, high - low]), 1, _origin(j, 1, True)))
    return lines


def _completed(line: _Line, i: int, added: Sequence[Column]) -> Row:
    """Equation `i` with its entries in the added columns. The auxiliary has -1 in every row."""
    nums, den = line.row.nums, line.row.den
    entries = [
        (line.slack * den if c.role == "slack" else den) if c.source == i else -den * (c.source < 0)
        for c in added
    ]
    return Row((*nums[:-1], *entries, nums[-1]), den)


def _with_own_basis(lines: list[_Line]) -> list[_Line]:
    """Give each row a basic variable without artificials. An equality may become two rows."""
    result: list[_Line] = []
    for i, line in enumerate(lines):
        if line.slack > 0 or _unit_column(lines, i, 1) is not None:
            result.append(line)
        elif line.slack < 0 or _unit_column(lines, i, -1) is not None:
            result.append(line.negated())
        else:
            result += [_Line(half.row, 1, half.origin) for half in (line, line.negated())]
    return result


def _unit_column(lines: list[_Line], i: int, entry: int) -> int | None:
    """The first column that holds `entry` in equality row `i` and zero elsewhere."""
    if lines[i].slack:
        return None
    row = lines[i].row
    for j, value in enumerate(row.nums[:-1]):
        if value == entry * row.den and sum([line.row.nums[j] != 0 for line in lines]) == 1:
            return j
    return None


@lru_cache(maxsize=64)
def _decision_columns(names: tuple[str, ...], parts: tuple[_Parts, ...]) -> tuple[Column, ...]:
    taken = set(names)
    return tuple(
        Column(_unused(name + mark, taken) if mark else name, "decision", j, sign)
        for j, name in enumerate(names)
        for mark, sign in parts[j]
    )


@lru_cache(maxsize=256)
def _columns(
    names: tuple[str, ...],
    parts: tuple[_Parts, ...],
    naming: Naming,
    slack_rows: tuple[int, ...],
    artificial_rows: tuple[int, ...],
    auxiliary: bool,
) -> tuple[Column, ...]:
    """They depend on a problem's shape alone, which a class shares."""
    columns = list(_decision_columns(names, parts))
    taken = {*names, *(column.name for column in columns)}
    numbers = count(len(names) + 1) if names == default_names(len(names)) else None

    def name(letter: str, otherwise: str, row: int) -> str:
        if letter == "x" and numbers:
            return _unused(f"x{next(numbers)}", taken)
        return _unused(f"{otherwise if letter == 'x' else letter}{row + 1}", taken)

    columns += [Column(name(naming.slack, "s", i), "slack", i) for i in slack_rows]
    columns += [Column(name(naming.artificial, "a", i), "artificial", i) for i in artificial_rows]
    if auxiliary:
        columns.append(Column(_unused("x0", taken), "artificial", -1))
    return tuple(columns)


def _unused(name: str, taken: set[str]) -> str:
    """The name with as many primes as set it apart. It is then taken too."""
    while name in taken:
        name += "'"
    taken.add(name)
    return name


def _added(total: Fraction, sign: int, value: Fraction) -> Fraction:
    """`total + sign * value`. Most totals are zero, and adding Fractions is slow."""
    if sign < 0:
        value = negative(value)
    return value if total is ZERO else total + value
