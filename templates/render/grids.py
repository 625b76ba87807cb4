"""Tables, systems and dictionaries as one kind of grid, which is all that a format must set."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, repeat
from operator import attrgetter, is_not
from typing import NamedTuple

from ...solver.big_m import BigM, Value, combine
from ...solver.numbers import ZERO, fraction
from ...solver.phrases import Linear, Sign, name_of
from ...solver.records import record
from ..blocks import Cell, Content, Dictionary, System, Table, text
from ..maths import NEGATIVE, Atom, Maths, as_maths, term

Entry = Content | Cell | None
_Place = tuple[int, int]

_SIGNS = {False: Maths((Atom("symbol", "+"),)), True: Maths((Atom("symbol", "−"),))}
_EQUALS = Sign("=")
_PADDING = 0.55
_CONDITIONS_A_LINE = 4
_NO_CELLS: frozenset[_Place] = frozenset()
_sign = lru_cache(maxsize=16)(Sign)


class Shape(NamedTuple):
    """All of a grid but what it says. A class's many tableaus have few shapes."""

    height: int
    align: str
    pads: tuple[tuple[float, float], ...]
    ruled: int
    row_rules: frozenset[int]
    column_rules: frozenset[int]
    shaded: frozenset[_Place]
    header_rows: int
    header_columns: int
    writable: bool
    equations: bool
    has_footers: bool


@record
class Grid:
    """Rows of equal length. `pads` is the room left and right of each column, in ems.

    Rules span the first `ruled` columns; any other is the side column. `footers` are lines below
    the rows that begin in column `footer_column`.
    """

    rows: Sequence[Sequence[Entry]]
    align: str
    pads: tuple[tuple[float, float], ...]
    ruled: int
    row_rules: frozenset[int] = frozenset()
    column_rules: frozenset[int] = frozenset()
    shaded: frozenset[tuple[int, int]] = frozenset()
    header_rows: int = 0
    header_columns: int = 0
    writable: bool = False
    equations: bool = False
    footers: Sequence[Content] = ()
    footer_column: int = 0
    caption: Content | None = None

    @property
    def shape(self) -> Shape:
        return Shape._make((len(self.rows), *_layout(self), bool(self.footers)))

    def cell_width(self, line: float) -> float:
        """The least width of a writable cell, in millimetres, on a line that long."""
        return min(14, max(9, round((line - 2) / max(1, len(self.align)) - 0.15, 1)))


_layout = attrgetter(*Shape._fields[1:-1])


class _Column(NamedTuple):
    entries: list[Entry]
    align: str
    gap: float = 0.35

    @property
    def kept(self) -> bool:
        return any(map(is_not, self.entries, repeat(None)))


def grid_of(block: Table | System | Dictionary) -> Grid:
    if isinstance(block, Table):
        return _table(block)
    return _system(block) if isinstance(block, System) else _dictionary(block)


def _table(table: Table) -> Grid:
    rows: list[list[Entry]] = list(map(list, table.rows)) or [[]]
    lengths = set(map(len, rows))
    width = max(lengths) or 1
    if lengths != {width}:
        rows = [row + [None] * (width - len(row)) for row in rows]
    shaded = _NO_CELLS
    if Cell in map(type, chain.from_iterable(rows)):
        shaded = frozenset(
            (i, j)
            for i, row in enumerate(rows)
            for j, cell in enumerate(row)
            if type(cell) is Cell and cell.mark == "shaded"
        )
    if table.pivot is not None:
        r, c = table.pivot
        cell = rows[r][c]
        if not (isinstance(cell, Cell) and cell.mark in ("wrong", "gap")):
            rows[r][c] = Cell(cell.content if isinstance(cell, Cell) else cell, "pivot")
        cross = _cross(r, c, table.header_rows, len(rows), table.header_columns, width)
        shaded = shaded | cross if shaded else cross
    has_side = any(map(is_not, table.side, repeat(None)))
    if has_side:
        side = iter(table.side)
        for row in rows:
            row.append(next(side, None))
    align, pads = _columns(table.align, table.writable, width, has_side)
    return Grid(
        rows,
        align,
        pads,
        width,
        frozenset(table.row_rules),
        frozenset(table.column_rules),
        shaded,
        table.header_rows,
        table.header_columns,
        table.writable,
        caption=table.caption,
    )


@lru_cache(maxsize=256)
def _columns(
    align: str, writable: bool, width: int, has_side: bool
) -> tuple[str, tuple[tuple[float, float], ...]]:
    align = "c" if writable and align == "r" else align
    pads = ((_PADDING, _PADDING),) * width + ((1, 0),) * has_side
    return align.ljust(width, align[-1])[:width] + "l" * has_side, pads


@lru_cache(maxsize=256)
def _cross(r: int, c: int, top: int, bottom: int, left: int, right: int) -> frozenset[_Place]:
    return frozenset([(r, j) for j in range(left, right)] + [(i, c) for i in range(top, bottom)])


def _system(system: System) -> Grid:
    rows = system.rows
    labels = _Column([row.label for row in rows], "l")
    terms = _terms([row.left for row in rows], system.variables, {})
    leads = _Column([row.lead for row in rows], "r", 1.2)
    before = [column for column in (labels, leads) if column.kept]
    if terms and not leads.kept:
        terms[0] = _Column(terms[0].entries, terms[0].align, 1.2)
    after = (
        _Column([_sign(row.relation) if row.relation else None for row in rows], "c", 0.4),
        _Column([row.right for row in rows], "r", 0.4),
        _Column([row.note for row in rows], "l", 2),
    )
    conditions = system.conditions
    footers = [
        text(*conditions[k : k + _CONDITIONS_A_LINE], between=",\u2003")
        for k in range(0, len(conditions), _CONDITIONS_A_LINE)
    ]
    kept = [*before, *terms, *[column for column in after if column.kept]]
    kept = kept or [_Column([None] * len(rows), "l")]
    labelled = int(labels.kept)
    return Grid(
        *_transposed(kept),
        ruled=len(kept),
        header_columns=labelled,
        equations=True,
        footers=footers,
        footer_column=labelled,
    )


def _dictionary(dictionary: Dictionary) -> Grid:
    marks: dict[tuple[int, str | None], Cell] = {}
    if dictionary.pivot is not None:
        marks[dictionary.pivot] = Cell(None, "pivot")
    for row, variable, right in dictionary.wrong:
        marks[row, variable] = Cell(None, "wrong", right)
    sides = [Linear(side.terms, side.constant, True) for _, side in dictionary.rows]
    columns = [
        _Column([name_of(name) for name, _ in dictionary.rows], "r"),
        _Column([_EQUALS] * len(sides), "c", 0.35),
        *_terms(sides, dictionary.variables, marks),
    ]
    side = _Column(_padded(dictionary.side, len(sides)), "l", 2)
    return Grid(
        *_transposed([*columns, side] if side.kept else columns),
        ruled=len(columns),
        row_rules=frozenset(dictionary.rules),
        header_columns=1,
        equations=True,
        caption=dictionary.caption,
    )


def _terms(
    sides: Sequence[Linear], variables: Sequence[str], marks: dict[tuple[int, str | None], Cell]
) -> list[_Column]:
    """A column of signs and one of terms for each variable, and for the constant."""
    values = [_coefficients(side) for side in sides]
    order = [name for name in dict.fromkeys(chain(variables, *values)) if name is not None]
    constant_first = any(side.constant_first for side in sides)
    zero_column = None if constant_first or not order else order[-1]
    started = [False] * len(sides)
    columns: list[_Column] = []
    for name in [None, *order] if constant_first else [*order, None]:
        signs: list[Entry] = [None] * len(sides)
        bodies = signs.copy()
        leftmost, has_signs, has_bodies = not columns, False, False
        for i, row in enumerate(values):
            value, mark = row.get(name, ZERO), marks.get((i, name)) if marks else None
            if value is ZERO and mark is None and name != zero_column:
                continue
            if isinstance(value, BigM):
                sign, body = _term(value, name, leftmost, started[i])
            elif (ratio := value.as_integer_ratio())[0] or mark:
                sign, body = _plain_term(ratio, name, leftmost, started[i])
            else:
                if name == zero_column and not any(row.values()):
                    bodies[i], has_bodies = 0, True
                continue
            signs[i], bodies[i] = _marked(sign, body, name, mark) if mark else (sign, body)
            has_signs = has_signs or signs[i] is not None
            started[i] = has_bodies = True
        if has_signs:
            columns.append(_Column(signs, "c"))
        if has_bodies:
            columns.append(_Column(bodies, "r"))
    return columns


def _term(
    value: Value, name: str | None, leftmost: bool, follows: bool
) -> tuple[Maths | None, Maths]:
    """A term's sign and the rest. The leftmost column has no column of signs before it."""
    negative, body = term(value, name)
    if not leftmost:
        return _SIGNS[negative] if negative or follows else None, body
    if name is None and isinstance(value, BigM):
        return None, as_maths(value)
    return None, Maths((NEGATIVE, *body.nodes)) if negative else body


@lru_cache(maxsize=16384)
def _plain_term(
    ratio: tuple[int, int], name: str | None, leftmost: bool, follows: bool
) -> tuple[Maths | None, Maths]:
    return _term(fraction(*ratio), name, leftmost, follows)


def _marked(
    sign: Maths | None, body: Maths, name: str | None, mark: Cell
) -> tuple[Maths | None, Cell]:
    right = mark.correction
    if name and isinstance(right, int | BigM | Fraction):
        right = Linear(((right, name),))  # type: ignore[arg-type]
    if mark.mark != "wrong" or sign is None:
        return sign, Cell(body, mark.mark, right)
    # The sign may be what is wrong, so it is struck out with the term.
    body = Maths((NEGATIVE, *body.nodes)) if sign is _SIGNS[True] else body
    return None, Cell(_signed(body), mark.mark, right and _signed(as_maths(right)))


def _coefficients(side: Linear) -> dict[str | None, Value]:
    """By variable, with None for the constant. A variable that stands twice is added up."""
    found: dict[str | None, Value] = {None: side.constant}
    for value, name in side.terms:
        found[name] = combine((1, found[name]), (1, value)) if name in found else value
    return found


def _signed(formula: Maths) -> Maths:
    return formula if formula.nodes[0] == NEGATIVE else Maths((Atom("sign", "+"), *formula.nodes))


def _transposed(
    columns: Sequence[_Column],
) -> tuple[list[tuple[Entry, ...]], str, tuple[tuple[float, float], ...]]:
    entries, aligns, gaps = zip(*columns, strict=True)
    pads = tuple([(gap, 0.0) for gap in (0, *gaps[1:])])
    return list(zip(*entries, strict=True)), "".join(aligns), pads


def _padded(entries: Iterable[Content | None], length: int) -> list[Entry]:
    padded: list[Entry] = [*entries, *[None] * length]
    return padded[:length]
