"""The cells of an ODS file, which LibreOffice offers to save an XLSX sheet as."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from xml.etree.ElementTree import Element, fromstring

from ...grader.findings import Unreadable
from ...solver.phrases import phrase

MIME_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_KIND = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


@dataclass(frozen=True)
class OdsCell:
    """As openpyxl gives a cell: `data_type` is "e" for an error."""

    value: str | float | date
    data_type: str = ""


def ods_cells(content: bytes, most: int, last_row: int) -> Iterator[tuple[str, int, int, OdsCell]]:
    """Tab, row from 1, column from 0 and cell, for those of `content.xml` that are not empty."""
    if b"<!ENTITY" in content:
        raise Unreadable(phrase("submission.damaged"))
    seen = 0
    for table in fromstring(content).iter(f"{_TABLE}table"):
        title, first = table.get(f"{_TABLE}name", ""), 1
        for row in table.iter(f"{_TABLE}table-row"):
            # A run of equal rows or cells is stored once, be it a million empty ones.
            height, start = _repeats(row, "rows"), 0
            for element in row:
                width = _repeats(element, "columns")
                if element.tag == f"{_TABLE}table-cell" and (cell := _cell(element)):
                    seen += height * width
                    if seen > most or first + height > last_row or start + width > last_row:
                        raise Unreadable(phrase("submission.too_large"))
                    for n in range(first, first + height):
                        yield from ((title, n, k, cell) for k in range(start, start + width))
                start += width
            first += height


def _repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{what}-repeated", "1")))


def _cell(element: Element) -> OdsCell | None:
    kind = element.get(f"{_OFFICE}value-type")
    text = " ".join("".join(_pieces(line)) for line in element.findall(f"{_TEXT}p"))
    if element.get(_KIND) == "error":
        return OdsCell(text, "e")
    if kind in ("float", "percentage", "currency"):
        return OdsCell(float(element.attrib[f"{_OFFICE}value"]))
    if kind in ("date", "time"):
        return OdsCell(date.min)
    return OdsCell(text) if text else None


def _pieces(element: Element) -> Iterator[str]:
    """Spaces, tabs and line breaks are elements of their own."""
    yield element.text or ""
    for child in element:
        is_space = child.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break")
        yield from " " if is_space else _pieces(child)
        yield child.tail or ""
