"""Reads a spreadsheet into sheet text. A row becomes the line of the same number."""

from __future__ import annotations

import csv
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ...grader.findings import Unreadable
from ...grader.sheet import read_sheet
from ...grader.typed.numbers import excerpt, label_form
from ...grader.vocabulary import recognise
from ...solver.phrases import Phrase, phrase
from ...solver.view import COSTS_COLUMN
from .ods_cells import MIME_TYPE, ods_cells
from .submission import Doubt
from .xlsx import column_name

MAX_UNPACKED_BYTES = 10_000_000
MAX_PARTS = 500
MAX_TABS = 20
MAX_ROWS = 10_000
MAX_CELLS = 500_000
GAP = "?"

_LAST_ROW = 1_048_576
_DATE_SERIALS = range(43831, 51136)  # The days of 2020 to 2039.
_NUMBER = re.compile(r"[-+−]?[\d.,]+(?:/\d+)?")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_VARIABLE = re.compile(r"[^\W\d]\d+")
_COPIED = re.compile(r'^"?\[\d+\]"?([\t;,])', re.M)
_KEYWORD = re.compile(r"[^:]{1,40}:.*|\[.*\d.*\]")


@dataclass(frozen=True)
class Value:
    """A cell that is not empty, and what is amiss with it."""

    text: str
    doubt: Phrase | None = None
    weak: bool = False


Row = dict[int, Value]
Tab = dict[int, Row]


def workbook_text(data: bytes) -> tuple[str, tuple[Doubt, ...]]:
    """The visible worksheets that open a task, one after another. Raises Unreadable."""
    return _text(*_load(data))


def copied_text(text: str) -> tuple[str, tuple[Doubt, ...]] | None:
    """A workbook's sheet that was saved as CSV or pasted as text. None for any other text."""
    opening = _COPIED.search(text)
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=opening[1])) if opening else []
    except csv.Error:
        return None
    # Only a spreadsheet makes every row equally long.
    if len({len(row) for row in rows if row}) != 1 or len(rows) > MAX_ROWS:
        return None
    tab = {
        n: {k: value for k, cell in enumerate(row) if (value := _typed(cell))}
        for n, row in enumerate(rows, 1)
    }
    return _text({"": tab}, False)


def _text(tabs: dict[str, Tab], has_picture: bool) -> tuple[str, tuple[Doubt, ...]]:
    lines: list[str] = []
    flagged: list[tuple[int, Value]] = []
    skipped = []
    for title, tab in tabs.items():
        text, rows = tab_lines(tab)
        sheet = read_sheet("\n".join(text))
        if len(sheet.tasks) > 1 or sheet.paper or len(tabs) == 1:
            flagged += [(len(lines) + n, v) for n, row in rows.items() for v in row.values()]
            lines += text
        else:
            skipped.append(Doubt(phrase("submission.other_tab", text=title), weak=True))
    whole = "\n".join(lines)
    task_at = {line.number: n for n, own in read_sheet(whole).tasks.items() for line in own}
    doubts = [Doubt(v.doubt, task_at.get(n) or None, v.weak) for n, v in flagged if v.doubt]
    pictures = [Doubt(phrase("submission.embedded_picture"))] * has_picture
    return whole, (*doubts[:50], *skipped, *pictures)


def tab_lines(tab: Tab) -> tuple[list[str], Tab]:
    """The lines, and the cells that went into them."""
    rows = {n: row for n in sorted(tab) if (row := _before_remark(tab[n]))}
    blocks: list[list[int]] = [[]]
    for n, row in rows.items():
        if _is_keyword(row):
            rows[n] = _with_gaps(row, n, _entry_columns(row))
            blocks.append([])
        else:
            blocks[-1].append(n)
    for block in blocks[1:]:
        cleaned = _grid({n: rows[n] for n in block})
        rows |= {n: cleaned.get(n, {}) for n in block}
    return [_line(rows.get(n, {})) for n in range(1, max(tab, default=0) + 1)], rows


def number_text(value: float) -> str:
    """A typed decimal stays as it is; a computed one becomes the fraction that it stands for.

    >>> number_text(1.667), number_text(0.333333333333333), number_text(2.2e-16)
    ('1.667', '1/3', '0')
    """
    if abs(value) < 1e-11:
        return "0"
    exact = Fraction(value)
    near = exact.limit_denominator(100_000)
    typed = float(f"{value:.10g}") == value
    if near == int(near) == exact or (not typed and abs(near - exact) < (1 + abs(exact)) / 10**12):
        return str(near)
    return f"{Decimal(repr(value)):f}"


def _load(data: bytes) -> tuple[dict[str, Tab], bool]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            if len(parts) > MAX_PARTS or sum(p.file_size for p in parts) > MAX_UNPACKED_BYTES:
                raise Unreadable(phrase("submission.too_large"))
            if any(
                p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts
            ):
                raise Unreadable(phrase("submission.damaged"))
            # Asking for the declared size keeps an entry that lies about it from unpacking further.
            contents = {p.filename: archive.open(p).read(p.file_size + 1) for p in parts}
        formulas, cells = set(), _cells(data, True)
        if contents.get("mimetype") == MIME_TYPE:
            cells = ods_cells(contents["content.xml"], MAX_CELLS, MAX_ROWS)
        elif any(map(_FORMULA.search, contents.values())):
            formulas = {(t, n, k) for t, n, k, cell in _cells(data, False) if cell.data_type == "f"}
        tabs: dict[str, Tab] = {}
        for title, n, k, cell in cells:
            formulas.discard((title, n, k))
            if value := _value(cell, f"{column_name(k)}{n}"):
                tabs.setdefault(title, {}).setdefault(n, {})[k] = value
        for title, n, k in sorted(formulas):
            doubt = phrase("submission.cell_formula", cell=f"{column_name(k)}{n}")
            tabs.setdefault(title, {}).setdefault(n, {})[k] = Value(GAP, doubt)
        return tabs, any(name.startswith(("xl/media/", "Pictures/")) for name in contents)
    except Unreadable:
        raise
    except Exception:  # openpyxl passes on whatever its ZIP and XML parsers raise.
        raise Unreadable(phrase("submission.damaged")) from None


def _cells(data: bytes, values: bool) -> Iterator[tuple[str, int, int, Any]]:
    """Every cell with content. A formula whose value is the empty text counts as having one."""
    from openpyxl import load_workbook

    with warnings.catch_warnings(action="ignore"):
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
        sheets: list[Any] = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        seen = 0
        for sheet in sheets:
            sheet.reset_dimensions()
            for n, cells in enumerate(sheet.iter_rows(), 1):
                seen += len(cells)
                if seen > MAX_CELLS or n > _LAST_ROW or len(sheets) > MAX_TABS:
                    raise Unreadable(phrase("submission.too_large"))
                for k, cell in enumerate(cells):
                    if cell.value is not None or cell.data_type == "str":
                        if n > MAX_ROWS:
                            raise Unreadable(phrase("submission.too_large"))
                        yield sheet.title, n, k, cell


def _value(cell: Any, place: str) -> Value | None:
    value = cell.value
    if cell.data_type == "e" or (isinstance(value, float) and not math.isfinite(value)):
        return Value(GAP, phrase("submission.cell_error", cell=place, text=excerpt(str(value))))
    if value is None or isinstance(value, str):
        return _typed(value or "")
    if not isinstance(value, int | float):
        return Value(GAP, phrase("submission.cell_date", cell=place))
    text = number_text(value) if isinstance(value, float) else str(value)
    if text.isdigit() and int(value) in _DATE_SERIALS:
        return Value(text, phrase("submission.cell_serial", cell=place, text=text), weak=True)
    return Value(text)


def _typed(cell: str) -> Value | None:
    text = " ".join(cell.split()).removeprefix("'")
    # In a cell formatted as text, =1/3 is never worked out.
    text = text[1:] if text[:1] == "=" and _NUMBER.fullmatch(text[1:]) else text
    return Value(text) if text else None


def _before_remark(row: Row) -> Row:
    end = min((k for k, value in row.items() if value.text[0] == "#"), default=math.inf)
    return {k: row[k] for k in sorted(row) if k < end}


def _is_keyword(row: Row) -> bool:
    text = row[min(row)].text
    return bool(_KEYWORD.fullmatch(text)) and not _VARIABLE.fullmatch(text.rstrip(":"))


def _entry_columns(row: Row) -> Sequence[int]:
    """An empty cell before a number would shift the rest of a vector."""
    first, *rest = row
    is_vector = len(rest) > 1 and all(_is_number(row[k]) for k in rest)
    return range(first + 1, rest[-1]) if is_vector else ()


def _with_gaps(row: Row, number: int, columns: Sequence[int]) -> Row:
    gaps = {
        k: Value(GAP, phrase("submission.cell_empty", cell=f"{column_name(k)}{number}"), weak=True)
        for k in columns
        if k not in row
    }
    return dict(sorted((row | gaps).items()))


def _grid(rows: Tab) -> Tab:
    """A grid without the printed rows and columns that went unused, and with its holes marked."""
    if not rows or all(
        len(row) == 1 and min(row) > 0 and "=" in _line(row) for row in rows.values()
    ):
        return rows
    top, *below = rows
    header = rows[top]
    body = {n: rows[n] for n in below if max(rows[n]) > 0}
    if 0 in header and len(header) == 1:
        return rows
    if len(header) == 1 and not body:
        return {} if recognise(_line(header), ["side"]) else rows
    if len(header) == 1 or any(_is_number(v) for v in header.values()):
        counting = [v.text for v in header.values()] == [str(k + 1) for k in range(len(header))]
        return {} if counting and below and not body else rows
    if not body:
        return {}
    titled = [k for k in header if k > 0]
    if len(titled) > 2 and _is_ratio_title(header[titled[-2]].text, header[titled[-1]].text):
        titled.pop()
    if all(max(row) > titled[-1] for row in body.values()):
        return rows  # Shifted, not annotated: let the grader count the cells.
    used = [k for k in titled if any(k in row for row in body.values())]
    priced = any(value.text == COSTS_COLUMN for value in header.values())
    cleaned = {top: {k: header[k] for k in (0, *used) if k in header}}
    for n, row in body.items():
        # Ratios and other notes to the right of the grid are not part of it.
        inside = {k: value for k, value in row.items() if k <= titled[-1]}
        is_basic = 0 in row and _VARIABLE.fullmatch(label_form(row[0].text))
        cleaned[n] = _with_gaps(inside, n, used) if inside and (is_basic or not priced) else inside
    return cleaned


def _is_ratio_title(before: str, last: str) -> bool:
    return bool(recognise(before, ["side"])) and not _VARIABLE.fullmatch(label_form(last))


def _is_number(value: Value) -> bool:
    return value.text == GAP or bool(_NUMBER.fullmatch(value.text))


def _line(row: Row) -> str:
    texts = [value.text for value in row.values()]
    if len(texts) < 2:
        return "".join(texts)
    if _is_keyword(row):
        is_vector = len(texts) > 2 and any(map(_is_number, row.values()))
        return f"{texts[0]} {('; ' if is_vector else ' ').join(texts[1:])}"
    return "\t".join(re.sub(r" ?([-+−/]) ?", r"\1", text) for text in texts)
