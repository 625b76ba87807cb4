"""CSV files that open rightly on a double click, and in which no cell runs as a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

# A spreadsheet that expects another separator starts a cell after that one too.
_STARTS_FORMULA = re.compile(
    r"(^|[;,\t\r\n])(?=[\s\"]*[=+@＝＋＠]|[\s\"]*-(?![\d./]+[\s.,;)]))|^(?=\s*-)"
)
_GUARD = re.compile(r"(^|[;,\t\r\n])'(?=[\s\"]*[-=+@＝＋＠])")


def csv_bytes(rows: Iterable[Sequence[str | Decimal]], language: str) -> bytes:
    """Czech and Polish Excel expect semicolons and decimal commas. All need the mark of UTF-8."""
    separator, point = (",", ".") if language == "en" else (";", ",")
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(
        [guarded(c) if isinstance(c, str) else f"{c:f}".replace(".", point) for c in row]
        for row in rows
    )
    return buffer.getvalue().encode("utf-8-sig", "replace")


def guarded(text: str) -> str:
    """
    >>> guarded("=1+1"), unguarded(guarded("-2 for the sign"))
    ("'=1+1", '-2 for the sign')
    """
    return _STARTS_FORMULA.sub(lambda match: f"{match[0]}'", text)


def unguarded(text: str) -> str:
    return _GUARD.sub(r"\1", text)
