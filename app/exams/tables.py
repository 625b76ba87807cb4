"""CSV, TSV and XLSX files as rows of text."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from pathlib import Path

from ...solver.decoding import decode, read_bytes
from ...solver.errors import InputError
from ...solver.records import record

MAX_TABLE_BYTES = 20_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 200

# On a tie the earlier wins: commas stand inside names far more often than tabs or semicolons do.
_SEPARATORS = "\t;|:,"
_SAVE = "Save it as XLSX or CSV."


@record
class Table:
    """Cells are as they were written. `lines` holds the line on which each row starts."""

    rows: list[list[str]]
    lines: list[int]
    separator: str | None
    encoding: str
    notes: tuple[str, ...] = ()


def read_table(path: Path) -> Table:
    return parse_table(read_bytes(path, MAX_TABLE_BYTES), str(path))


def parse_table(data: bytes, file: str | None = None) -> Table:
    """The content decides the format. Of a workbook, the first visible sheet in use is read."""
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, file)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected Excel file", file, hint=_SAVE)
    csv.field_size_limit(MAX_TABLE_BYTES)  # Moodle's worksheet has whole answers in its cells.
    decoded = decode(data, file)
    text = decoded.text
    if re.match(r"(?i)\s*<(?:\?xml|!doctype|html|table)", text):
        raise InputError("this is a web page or XML, not a table", file, hint=_SAVE)
    if declared := re.match(r'(?i)"?sep=(\t|[^\w\s"])"?[^\w\n]*\n', text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        separator = _separator(text[:100_000])
    rows, lines = _split(text, separator, file)
    return Table(rows, lines, separator, decoded.encoding, decoded.warnings)


def _separator(sample: str) -> str:
    """The one that splits the largest share of the rows. A single column gets a tab."""

    def rows_split(separator: str) -> float:
        reader = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
        rows = [row for row in reader if any(row)]
        # A colon after a comma is more likely a time of day.
        count = sum(len(row) > 1 and not (separator == ":" and "," in row[0]) for row in rows)
        # Not the count: under a wrong separator, a quoted cell of many lines is many rows.
        return count / len(rows) if 4 * count > len(rows) else 0

    return max(_SEPARATORS, key=rows_split)


def _split(text: str, separator: str, file: str | None) -> tuple[list[list[str]], list[int]]:
    source = text.split("\n")
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows: list[list[str]] = []
    lines = [1]
    try:
        for row in reader:
            if any("\n" in cell for cell in row):
                # A stray quotation mark would swallow the rows below it.
                record = [line + "\n" for line in source[lines[-1] - 1 : reader.line_num]]
                list(csv.reader(record, delimiter=separator, skipinitialspace=True, strict=True))
            rows.append(row)
            lines.append(reader.line_num + 1)
            _check_length(len(rows), file)
    except csv.Error:
        hint = 'Close it, or double it ("") inside a quoted cell.'
        raise InputError("a quotation mark is never closed", file, lines[-1], hint) from None
    return rows, lines[:-1]


def _workbook(data: bytes, file: str | None) -> Table:
    from openpyxl import load_workbook

    sheets: dict[str, list[list[str]]] = {}
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise InputError(f"the file unpacks to over {MAX_UNPACKED_BYTES:,} bytes", file)
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                # Some exporters declare a smaller range than they fill.
                sheet.reset_dimensions()
                rows: list[list[str]] = []
                for cells in sheet.iter_rows(max_col=MAX_COLUMNS, max_row=MAX_ROWS + 1):
                    row = [_cell(cell.value, cell.number_format) for cell in cells]
                    rows.append(row[: max((k + 1 for k, c in enumerate(row) if c), default=0)])
                while rows and not rows[-1]:
                    rows.pop()
                _check_length(len(rows), file)
                if rows:
                    sheets[sheet.title] = rows
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its ZIP and XML parsers raise.
        raise InputError("this is not a readable XLSX workbook", file, hint=_SAVE) from None
    title, rows = next(iter(sheets.items()), ("", []))
    notes = (f"only the sheet {title!r} was read",) if len(sheets) > 1 else ()
    return Table(rows, list(range(1, len(rows) + 1)), None, "xlsx", notes)


def _cell(value: object, number_format: str | None) -> str:
    """A whole number reads as it is shown: 101 under the format 00000 is 00101."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, int) and re.fullmatch("0+", number_format or ""):
        return str(value).zfill(len(number_format or ""))
    return unicodedata.normalize("NFC", str(value))


def _check_length(rows: int, file: str | None) -> None:
    if rows > MAX_ROWS:
        raise InputError(f"the table has more rows than the limit of {MAX_ROWS:,}", file)
