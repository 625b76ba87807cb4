"""Tables, systems and dictionaries as one kind of grid, which is all that a format must set."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ...solver.big_m import BigM, Value, combine
from ...solver.phrases import Linear, Name, Sign
from ..blocks import Cell, Content, Dictionary, System, Table, text
from ..maths import NEGATIVE, Atom, Maths, as_maths, term

Entry = Content | Cell | None

_SIGNS = {False: Maths((Atom("symbol", "+"),)), True: Maths((Atom("symbol", "−"),))}
_EQUALS = Sign("=")
_PADDING = 0.55
_CONDITIONS_A_LINE = 4


@dataclass(frozen=True)
class Grid:
    """Rows of equal length. `pads` is the room left and right of each column, in ems.

    Rules span the first `ruled` columns; any other is the side column. `footers` are lines below
    the rows that begin in column `footer_column`.
    """

    rows: Sequence[Sequence[Entry]]
    align: str
    pads: Sequence[tuple[float, float]]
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

    def cell_width(self, line: float) -> float:
        """The least width of a writable cell, in millimetres, on a line that long."""
        return min(14, max(9, round((line - 2) / max(1, len(self.align)) - 0.15, 1)))


@dataclass
class _Column:
    entries: list[Entry]
    align: str
    gap: float = 0.35
    kept: bool = field(init=False)

    def __post_init__(self) -> None:
        self.kept = any(entry is not None for entry in self.entries)


def grid_of(block: Table | System | Dictionary) -> Grid:
    if isinstance(block, Table):
        return _table(block)
    return _system(block) if isinstance(block, System) else _dictionary(block)


def _table(table: Table) -> Grid:
    width = max(map(len, table.rows), default=0) or 1
    rows: list[list[Entry]] = [[*row, *[None] * (width - len(row))] for row in table.rows or [()]]
    shaded = {
        (i, j)
        for i, row in enumerate(rows)
        for j, cell in enumerate(row)
        if type(cell) is Cell and cell.mark == "shaded"
    }
    if table.pivot is not None:
        r, c = table.pivot
        cell = rows[r][c]
        if not (isinstance(cell, Cell) and cell.mark in ("wrong", "gap")):
            rows[r][c] = Cell(cell.content if isinstance(cell, Cell) else cell, "pivot")
        shaded |= {(r, j) for j in range(table.header_columns, width)}
        shaded |= {(i, c) for i in range(table.header_rows, len(rows))}
    align = "c" if table.writable and table.align == "r" else table.align
    align = align.ljust(width, align[-1])[:width]
    pads = [(_PADDING, _PADDING)] * width
    if any(entry is not None for entry in table.side):
        for row, entry in zip(rows, _padded(table.side, len(rows)), strict=True):
            row.append(entry)
        align += "l"
        pads.append((1, 0))
    return Grid(
        rows,
        align,
        pads,
        width,
        frozenset(table.row_rules),
        frozenset(table.column_rules),
        frozenset(shaded),
        table.header_rows,
        table.header_columns,
        table.writable,
        caption=table.caption,
    )


def _system(system: System) -> Grid:
    rows = system.rows
    labels = _Column([row.label for row in rows], "l")
    terms = _terms([row.left for row in rows], system.variables, {})
    leads = _Column([row.lead for row in rows], "r", 1.2)
    if terms and not leads.kept:
        terms[0].gap = 1.2
    columns = [
        labels,
        leads,
        *terms,
        _Column([Sign(row.relation) if row.relation else None for row in rows], "c", 0.4),
        _Column([row.right for row in rows], "r", 0.4),
        _Column([row.note for row in rows], "l", 2),
    ]
    conditions = system.conditions
    footers = [
        text(*conditions[k : k + _CONDITIONS_A_LINE], between=",\u2003")
        for k in range(0, len(conditions), _CONDITIONS_A_LINE)
    ]
    kept = [column for column in columns if column.kept] or [_Column([None] * len(rows), "l")]
    return Grid(
        *_transposed(kept),
        ruled=len(kept),
        header_columns=int(labels.kept),
        equations=True,
        footers=footers,
        footer_column=int(labels.kept),
    )


def _dictionary(dictionary: Dictionary) -> Grid:
    marks: dict[tuple[int, str | None], Cell] = {}
    if dictionary.pivot is not None:
        marks[dictionary.pivot] = Cell(None, "pivot")
    for row, variable, right in dictionary.wrong:
        marks[row, variable] = Cell(None, "wrong", right)
    sides = [Linear(side.terms, side.constant, True) for _, side in dictionary.rows]
    columns = [
        _Column([Name(name) for name, _ in dictionary.rows], "r"),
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
    order: list[str | None] = list(
        dict.fromkeys([*variables, *(name for side in sides for _, name in side.terms)])
    )
    constant_first = any(side.constant_first for side in sides)
    order.insert(0 if constant_first else len(order), None)
    values = [_coefficients(side) for side in sides]
    started = [False] * len(sides)
    empty = [not any(row.values()) for row in values]
    zero_column = None if constant_first or len(order) == 1 else order[-2]
    columns: list[_Column] = []
    for name in order:
        signs: list[Entry] = []
        bodies: list[Entry] = []
        for i, row in enumerate(values):
            value, mark = row.get(name, 0), marks.get((i, name))
            sign: Entry = None
            body: Entry = None
            if value or mark:
                negative, body = term(value, name)
                if name is None and not columns and isinstance(value, BigM):
                    body = as_maths(value)
                elif not columns:
                    body = Maths((NEGATIVE, *body.nodes)) if negative else body
                elif negative or started[i]:
                    sign = _SIGNS[negative]
                if mark:
                    right = mark.correction
                    if name and isinstance(right, int | BigM | Fraction):
                        right = Linear(((right, name),))  # type: ignore[arg-type]
                    if mark.mark == "wrong" and sign is not None:
                        # The sign may be what is wrong, so it is struck out with the term.
                        body = Maths((NEGATIVE, *body.nodes)) if negative else body
                        sign = None
                        body, right = _signed(body), right and _signed(as_maths(right))
                    body = Cell(body, mark.mark, right)
                started[i] = True
            elif empty[i] and name == zero_column:
                body = 0
            signs.append(sign)
            bodies.append(body)
        columns += [c for c in (_Column(signs, "c"), _Column(bodies, "r", 0.35)) if c.kept]
    return columns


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
) -> tuple[list[tuple[Entry, ...]], str, list[tuple[float, float]]]:
    rows = list(zip(*(column.entries for column in columns), strict=True))
    pads = [(column.gap if j else 0, 0.0) for j, column in enumerate(columns)]
    return rows, "".join(column.align for column in columns), pads


def _padded(entries: Iterable[Content | None], length: int) -> list[Entry]:
    padded: list[Entry] = [*entries, *[None] * length]
    return padded[:length]
