"""The blank answer sheet as a spreadsheet: the text sheet's lines, with a cell for each entry.

Every cell is formatted as text, or a spreadsheet would turn 1/2 into a date.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import groupby

from ...grader.fields import Field
from ...grader.sheet import FORMAT
from ...grader.vocabulary import spell
from ...solver.view import COSTS_COLUMN, Grid, GridRow
from ...templates.catalogue import Speaker
from ..exams.manifest import Exam, Student
from .xlsx import Band, Cell, Look, banded_xlsx

Row = list[Cell]

_WIDE = 9
_LETTERS_IN_LINE = 105
_FREE_LINES = 10

_TITLE = Look(bold=True, size=14, colour="1F3A5F")
_TASK = Look(bold=True, size=12, colour="FFFFFF", fill="1F3A5F")
_KEYWORD = Look(bold=True)
_HINT = Look(size=10, colour="55606E", wrap=True)
_NAME = Look(size=10, colour="55606E", align="center")
_LINE = Look(fill="FFFDF2", boxed=True)


def blank_workbook(exam: Exam, student: Student) -> bytes:
    bands = _bands(exam, student)
    firsts = [row[0] for band in bands for row in band.rows if row]
    keywords = [str(cell.value) for cell in firsts if cell.look is _KEYWORD]
    widest = max(band.width for band in bands)
    widths = [max(12, 2 + max(map(len, keywords))), *[9.5] * (widest + 5)]
    return banded_xlsx(Speaker(student.language).text("submission.workbook_tab"), bands, widths)


def blank_rows(exam: Exam, student: Student) -> list[Sequence[Cell]]:
    return [row for band in _bands(exam, student) for row in band.rows]


def _bands(exam: Exam, student: Student) -> list[Band]:
    say = Speaker(student.language)
    head = {"paper": student.code, "student": student.id, "name": student.name}
    if student.status == "spare":
        head["student"] = ""
    rows = [[Cell(f"# {' '.join(exam.title(say.language).split())}", _TITLE)]]
    rows += [[_keyword(key, say), Cell(value, _LINE, 4)] for key, value in head.items()]
    tasks = [_task(own.number, own.points, own.task.fields, say) for own in exam.tasks(student)]
    return [_band(rows), _advice(say), *tasks]


def _band(rows: list[Row]) -> Band:
    heights = {
        k: 2 + 14 * (1 + len(str(row[0].value)) // _LETTERS_IN_LINE) if row[0].look is _HINT else 20
        for k, row in enumerate(rows)
        if row
    }
    return Band(rows, heights)


@cache
def _advice(say: Speaker) -> Band:
    return _band([[Cell(f"format: {FORMAT}", _HINT)], _hint(say.text("submission.workbook_help"))])


@lru_cache(maxsize=128)
def _task(number: int, points: Fraction, asked: tuple[Field, ...], say: Speaker) -> Band:
    heading = f"# {say.text('core.task', number=number)}, {say.plain(say.points(points))}"
    rows: list[Row] = [[], [Cell(f"[{number}]", _TASK), Cell(heading, _TASK, _WIDE)]]
    for repeats, group in groupby(asked, lambda field: field.repeat > 1):
        fields = list(group)
        for turn in range(max(field.repeat for field in fields) if repeats else 1):
            for field in (field for field in fields if turn < field.repeat):
                if field.is_block or not repeats:
                    rows.append([])
                if turn == 0:
                    rows.append(_hint(say.text(field.prompt)))
                rows += _field_rows(field, say)
    return _band(rows)


def _field_rows(field: Field, say: Speaker) -> Iterator[Row]:
    keyword = _keyword(field.key, say)
    if field.widget == "number":
        yield [keyword, _box()]
    elif field.widget == "vector" and field.labels:
        yield [Cell("#", Look(colour="FFFFFF")), *(Cell(name, _NAME) for name in field.labels)]
        yield [keyword, *(_box() for _ in field.labels)]
    elif field.widget == "choice":
        words = tuple(spell(word, say.language) for word in field.labels)
        yield _hint(say.text("submission.workbook_choose", words=" / ".join(words)))
        yield [keyword, Cell("", _LINE, 3, words)]
    elif not field.is_block:
        yield [keyword, Cell("", _LINE, 3 if field.repeat > 1 else _WIDE)]
    else:
        yield [keyword]
        if field.widget == "grid":
            yield [_box("", True), *(_box(name, True) for name in field.labels)]
            yield from ([_box(name, True), *(_box() for _ in field.labels)] for name in field.rows)
        elif field.blank and not field.blank.notation.is_dictionary:
            yield from _tableau_rows(field.blank, field.repeat == 1)
        else:
            yield from ([Cell(), Cell(line, _LINE, _WIDE)] for line in _free_lines(field))


def _tableau_rows(grid: Grid, is_fixed: bool) -> Iterator[Row]:
    """Labels that change from one tableau to the next are left to the student."""
    side = grid.columns.index(grid.side)
    bar = side if grid.notation.b_side == "right" else side + 1
    steady = is_fixed or grid.notation.columns == "all"
    header = [c if steady or c in (grid.side, COSTS_COLUMN) else "" for c in grid.columns]
    yield [_box("", True), *(_box(c, bool(c), k == bar) for k, c in enumerate(header))]
    for i, row in enumerate(grid.rows):
        rule = i == 0 or (row.role == "basic") != (grid.rows[i - 1].role == "basic")
        label = grid.printed_label(row) if is_fixed or _keeps_label(row, grid) else ""
        given = ["" if value is None else str(value) for value in row.cells]
        cells = [_box(value, bool(value), k == bar, rule) for k, value in enumerate(given)]
        yield [_box(label, bool(label), False, rule), *cells]


def _keeps_label(row: GridRow, grid: Grid) -> bool:
    if row.role == "basic":
        return False
    return grid.stage != "one" or grid.notation.cost_rows or grid.notation.both_objectives


def _free_lines(field: Field) -> Sequence[str]:
    grid = field.blank
    if grid is None:
        usual = _FREE_LINES + len(field.labels) * (field.widget == "system") // 2
        return [""] * max(usual, field.height + 2)
    if field.repeat > 1 or not grid.cells:
        return [""] * len(grid.rows)
    lines = []
    for row in grid.rows:
        cells = dict(zip(grid.columns, ("?" if v is None else v for v in row.cells), strict=True))
        terms = [f"{value} {name}" for name, value in cells.items() if value and name != grid.side]
        line = " + ".join([f"{row.label} = {cells[grid.side]}", *terms])
        lines.append(line.replace("+ -", "- "))
    return lines


def _keyword(key: str, say: Speaker) -> Cell:
    return Cell(f"{spell(key, say.language)}:", _KEYWORD)


def _hint(text: str) -> Row:
    return [Cell(f"# {text}", _HINT, _WIDE + 1)]


@cache
def _box(value: str = "", printed: bool = False, left: bool = False, top: bool = False) -> Cell:
    heavy = ("left",) * left + ("top",) * top
    fill = "E6EBF2" if printed else "FFFDF2"
    return Cell(value, Look(printed, fill=fill, boxed=True, heavy=heavy, align="center"))
