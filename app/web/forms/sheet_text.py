"""A filled form as sheet text, so that it is stored and marked exactly as a file is."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ....grader.findings import Unreadable
from ....grader.sheet import FORMAT, Line, read_sheet
from ....grader.typed.numbers import read_number, tidy
from ....grader.vocabulary import spell
from ....solver.view import COSTS_COLUMN
from .entries import Answers, Entry, Row

HOLE = "?"
_PROSE_WIDTH = 250
_PLAIN = re.compile(r"[-+]?[0-9]+(?:[.,/][0-9]+)?")


@dataclass(frozen=True)
class Written:
    """A line of the sheet, and the entry (by its index) and row that it comes from."""

    text: str
    entry: int
    row: int | None = None


def sheet_text(answers: Answers, paper: str, language: str) -> str:
    """It names no student: the link tells whose it is, even once a spare paper is given away."""
    lines = [f"paper: {paper}", f"format: {FORMAT}"]
    for number, entries in sorted(answers.tasks.items()):
        lines += ["", f"[{number}]", *(line.text for line in write_entries(entries, language))]
    return "\n".join(lines) + "\n"


def task_lines(written: Sequence[Written]) -> tuple[Line, ...]:
    """As the grader reads them. Line `n` is `written[n - 1]`."""
    lines = read_sheet("\n".join(["[1]", *(line.text for line in written)])).tasks[1]
    return tuple(Line(line.number - 1, line.text) for line in lines)


def write_entries(entries: Sequence[Entry], language: str) -> list[Written]:
    written = []
    for index, entry in enumerate(entries):
        if entry.is_empty:
            continue
        keyword = spell(entry.key, language) + ":"
        if entry.widget in ("number", "vector", "choice", "text"):
            row = 0 if entry.rows else None
            written.append(Written(f"{keyword} {_one_line(entry, language)}", index, row))
        else:
            written.append(Written(keyword, index))
            written += [Written(text, index, row) for text, row in _block(entry)]
    return written


def is_number(cell: str) -> bool:
    try:
        read_number(cell, True)
    except Unreadable:
        return False
    return True


def _one_line(entry: Entry, language: str) -> str:
    if entry.rows:
        return "; ".join(_cell(cell) for cell in entry.rows[0].cells if cell is not None)
    text = _literal(" ".join(entry.text.split()))
    return spell(text, language) if entry.widget == "choice" else text


def _block(entry: Entry) -> Iterator[tuple[str, int | None]]:
    if not entry.rows:
        for line in entry.text.splitlines():
            # A paragraph is typed as one line, and feedback shows only the start of a long one.
            is_prose = entry.widget == "lines" and 2 * sum(map(str.isalpha, line)) > len(line)
            for piece in textwrap.wrap(line, _PROSE_WIDTH) if is_prose else [line]:
                yield _literal(piece), None
    elif entry.labels == "equations":
        yield from ((_equation(entry, row), k) for k, row in _used_rows(entry))
    else:
        yield from _table(entry)


def _used_rows(entry: Entry) -> list[tuple[int, Row]]:
    """A row of a tableau that is left empty has been dropped, as a redundant one is."""
    is_run = entry.widget == "tableau" and not any(row.given for row in entry.rows)
    return [(k, row) for k, row in enumerate(entry.rows) if not (is_run and row.is_untouched)]


def _table(entry: Entry) -> Iterator[tuple[str, int | None]]:
    rows = _used_rows(entry)
    if entry.widget != "tableau":
        for k, row in rows:
            yield "  ".join(_cell(cell) for cell in row.cells if cell is not None), k
        return
    kept = used_columns(entry)
    table = [["", *(_word(entry.columns[j]) for j in kept)]]
    for _, row in rows:
        cells = [row.cells[j] if j < len(row.cells) else None for j in kept]
        hidden = entry.labels == "none" and COSTS_COLUMN not in entry.columns
        label = "" if hidden else _word(row.label)
        table.append([label, *("" if cell is None else _cell(cell) for cell in cells)])
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for line, place in zip(table, [None, *(k for k, _ in rows)], strict=True):
        yield "  ".join(map(str.rjust, line, widths)), place


def used_columns(entry: Entry) -> list[int]:
    """A column that is left empty has been dropped, as an artificial one is."""
    used = {j for row in entry.rows for j, cell in enumerate(row.cells) if (cell or "").strip()}
    is_given = any(row.given for row in entry.rows)
    return [
        j for j, name in enumerate(entry.columns) if j in used or name == entry.side or is_given
    ]


def _equation(entry: Entry, row: Row) -> str:
    """An empty coefficient is a term that is absent, unless it is a gap among given ones."""
    constant, terms = "0", ""
    for column, cell in zip(entry.columns, row.cells, strict=False):
        if not (cell or "").strip() and not any(other.given for other in entry.rows):
            continue
        size = _cell(cell or "")
        size = size if size == HOLE or is_number(size) else HOLE
        if column == entry.side:
            constant = size
        elif "M" in size:
            terms += f" + ({size}) {_word(column)}"
        else:
            terms += f" {'-' if size[0] == '-' else '+'} {size.lstrip('+-')} {_word(column)}"
    return f"{_word(row.label)} = {constant}{terms}"


@lru_cache(maxsize=4096)
def _cell(cell: str) -> str:
    """One word, whatever was typed: `1 1/2` becomes `3/2`, and never two cells."""
    if _PLAIN.fullmatch(cell):
        return cell
    try:
        typed = read_number(cell, True)
    except Unreadable:
        return _word(tidy(cell)) if cell.strip(" -_=+") else HOLE
    decimal = re.search(r"-?\d*[.,]\d+", tidy(cell).replace(" ", "")) if typed.decimals else None
    return decimal[0] if decimal else str(typed.value).replace(" ", "")


@lru_cache(maxsize=1024)
def _word(text: str) -> str:
    return re.sub(r"[\s;|&#:=\[\]│]+", HOLE, text.strip())


def _literal(line: str) -> str:
    """In a form, `#` starts no remark and `[2]` opens no task: both get their wide forms."""
    line = line.replace("#", "＃")
    opens_task = "[" in line and len(read_sheet(line).tasks) > 1
    return line.replace("[", "［", 1) if opens_task else line
