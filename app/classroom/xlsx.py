"""Writes one-sheet XLSX files. openpyxl stamps the clock into them, and takes ten times as long.

No cell is ever a formula: a string is stored as a string, whatever it starts with.
"""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cache, cached_property
from html import escape
from typing import Literal

from ...solver.records import record

_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TEXT_FORMAT = 49
_LONGEST_CELL = 32_000

# The rows, the merged ranges and the drop-down lists.
_Markup = tuple[str, list[str], list[str]]


@record
class Look:
    """Colours are RRGGBB. `heavy` names the sides of a boxed cell that get a thick line."""

    bold: bool = False
    size: int = 11
    colour: str = "000000"
    fill: str | None = None
    boxed: bool = False
    heavy: tuple[str, ...] = ()
    align: Literal["left", "center", "right"] = "left"
    wrap: bool = False
    is_text: bool = True


@record
class Cell:
    """`span` merges it with the cells to its right. `choices` become a drop-down list."""

    value: str | Decimal = ""
    look: Look = field(default_factory=Look)
    span: int = 1
    choices: tuple[str, ...] = ()


@dataclass(frozen=True)
class Band:
    """Neighbouring rows. A band that many files share is turned into XML only once.

    `heights` are by row, from 0.
    """

    rows: Sequence[Sequence[Cell]]
    heights: Mapping[int, float] = field(default_factory=dict)
    _written: dict[tuple[int, ...], _Markup] = field(
        default_factory=dict, init=False, compare=False
    )

    @cached_property
    def width(self) -> int:
        return max((sum(cell.span for cell in row) for row in self.rows), default=0)

    @cached_property
    def _looks(self) -> tuple[Look, ...]:
        return tuple(dict.fromkeys(cell.look for row in self.rows for cell in row))

    def markup(self, first: int, styles: dict[Look, int]) -> _Markup:
        """The rows numbered from `first`. Looks that `styles` has no number for are added to it."""
        key = first, *[styles.setdefault(look, len(styles)) for look in self._looks]
        if key not in self._written:
            self._written[key] = _markup(self, first, styles)
        return self._written[key]


def column_name(index: int) -> str:
    """
    >>> column_name(0), column_name(26)
    ('A', 'AA')
    """
    return (column_name(index // 26 - 1) if index > 25 else "") + chr(ord("A") + index % 26)


def xlsx_bytes(
    title: str, rows: Sequence[Sequence[Cell]], widths: Sequence[float], is_table: bool = False
) -> bytes:
    """A table keeps its first row in view, and gets a filter."""
    return banded_xlsx(title, [Band(rows)], widths, is_table)


def banded_xlsx(
    title: str, bands: Sequence[Band], widths: Sequence[float], is_table: bool = False
) -> bytes:
    looks = {Look(is_text=False): 0, Look(): 1}
    lines, merges, lists, count = [], [], [], 0
    for band in bands:
        rows, merged, listed = band.markup(count + 1, looks)
        lines.append(rows)
        merges += merged
        lists += listed
        count += len(band.rows)
    corner = f"{column_name(max(band.width for band in bands) - 1)}{count}"
    columns = "".join(
        f'<col min="{k}" max="{k}" width="{width}" customWidth="1" style="{int(not is_table)}"/>'
        for k, width in enumerate(widths, 1)
    )
    pane = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
    turned = ' orientation="landscape"'
    sheet = (
        f'<worksheet xmlns="{_MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="A1:{corner}"/>'
        f'<sheetViews><sheetView workbookViewId="0" showGridLines="{int(is_table)}">'
        f"{pane * is_table}</sheetView></sheetViews>"
        f"<cols>{columns}</cols><sheetData>{''.join(lines)}</sheetData>"
        + f'<autoFilter ref="A1:{corner}"/>' * is_table
        + _listed("mergeCells", merges)
        + _listed("dataValidations", lists)
        + f'<pageSetup paperSize="9" fitToHeight="0"{turned * is_table}/><ignoredErrors>'
        f'<ignoredError sqref="A1:{column_name(len(widths))}9999" numberStoredAsText="1" '
        'twoDigitTextYear="1"/></ignoredErrors></worksheet>'
    )
    return _package(title, sheet, _styles(tuple(looks)))


def zip_bytes(
    files: Mapping[str, bytes | str], executable: Iterable[str] = (), effort: int = 6
) -> bytes:
    """A ZIP archive whose bytes depend on nothing but the files and zlib's `effort`."""
    buffer, runnable = io.BytesIO(), set(executable)
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3
            entry.external_attr = (0o100755 if name in runnable else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, effort)
    return buffer.getvalue()


def xml_text(text: str) -> str:
    """The text without the characters that no XML file may hold."""
    return _NOT_XML.sub(" ", text)


def _markup(band: Band, first: int, styles: Mapping[Look, int]) -> _Markup:
    lines, merges, lists = [], [], []
    names = [column_name(k) for k in range(band.width)]
    for number, row in enumerate(band.rows, first):
        cells, k = [], 0
        for cell in row:
            look, place = styles[cell.look], f"{names[k]}{number}"
            cells.append(_cell(place, look, cell.value))
            if cell.span > 1:
                cells += [_cell(f"{n}{number}", look, "") for n in names[k + 1 : k + cell.span]]
                merges.append(f'<mergeCell ref="{place}:{names[k + cell.span - 1]}{number}"/>')
            if cell.choices:
                lists.append(_drop_down(place, cell.choices))
            k += cell.span
        height = band.heights.get(number - first)
        size = f' ht="{height}" customHeight="1"' if height else ""
        lines.append(f'<row r="{number}"{size}>{"".join(cells)}</row>')
    return "".join(lines), merges, lists


def _cell(place: str, look: int, value: str | Decimal) -> str:
    if isinstance(value, Decimal):
        return f'<c r="{place}" s="{look}"><v>{value:f}</v></c>'
    if not value:
        return f'<c r="{place}" s="{look}"/>'
    text = f'<is><t xml:space="preserve">{escape(xml_text(value[:_LONGEST_CELL]))}</t></is>'
    return f'<c r="{place}" s="{look}" t="inlineStr">{text}</c>'


def _drop_down(place: str, choices: Sequence[str]) -> str:
    """It only offers: another spelling may be typed. Excel refuses a list of over 255 letters."""
    listed = ",".join(choices)
    if len(listed) > 250 or '"' in listed:
        return ""
    return (
        f'<dataValidation type="list" allowBlank="1" sqref="{place}">'
        f'<formula1>"{escape(xml_text(listed))}"</formula1></dataValidation>'
    )


def _listed(tag: str, elements: Sequence[str]) -> str:
    count = sum(map(bool, elements))
    return f'<{tag} count="{count}">{"".join(elements)}</{tag}>' if count else ""


@cache
def _styles(looks: tuple[Look, ...]) -> str:
    # Excel reserves the first two fills.
    fills = [f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125")]
    fonts, borders, formats = [], [], []
    for k, look in enumerate(looks):
        fonts.append(
            f'<font>{"<b/>" * look.bold}<sz val="{look.size}"/><color rgb="FF{look.colour}"/>'
            '<name val="Calibri"/><family val="2"/></font>'
        )
        if look.fill:
            colour = f'<fgColor rgb="FF{look.fill}"/>'
            fills.append(f'<fill><patternFill patternType="solid">{colour}</patternFill></fill>')
        sides = [
            f'<{side} style="{"medium" if side in look.heavy else "thin"}">'
            f'<color rgb="FF7F8A99"/></{side}>'
            for side in ("left", "right", "top", "bottom")
        ]
        borders.append(f"<border>{''.join(sides) * look.boxed}</border>")
        formats.append(
            f'<xf numFmtId="{_TEXT_FORMAT * look.is_text}" fontId="{k}" borderId="{k}" xfId="0" '
            f'fillId="{len(fills) - 1 if look.fill else 0}" applyNumberFormat="1" applyFont="1" '
            'applyFill="1" applyBorder="1" applyAlignment="1"><alignment vertical="center" '
            f'horizontal="{look.align}" wrapText="{int(look.wrap)}"/></xf>'
        )
    return (
        f'<styleSheet xmlns="{_MAIN}">'
        + _listed("fonts", fonts)
        + _listed("fills", fills)
        + _listed("borders", borders)
        + _listed("cellStyleXfs", ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'])
        + _listed("cellXfs", formats)
        + _listed("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>'])
        + "</styleSheet>"
    )


def _package(title: str, sheet: str, styles: str) -> bytes:
    def relations(*targets: tuple[str, str]) -> str:
        links = "".join(
            f'<Relationship Id="rId{k}" Type="{_OFFICE}/{kind}" Target="{target}"/>'
            for k, (kind, target) in enumerate(targets, 1)
        )
        return f'<Relationships xmlns="{_PACKAGE}/relationships">{links}</Relationships>'

    parts = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_PACKAGE}/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            '<Default Extension="xml" ContentType="application/xml"/>'
            f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
            f'<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_TYPE}.worksheet+xml"/>'
            f'<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/></Types>'
        ),
        "_rels/.rels": relations(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_OFFICE}"><bookViews><workbookView/></bookViews>'
            f'<sheets><sheet name="{escape(title)}" sheetId="1" r:id="rId1"/></sheets></workbook>'
        ),
        "xl/_rels/workbook.xml.rels": relations(
            ("worksheet", "worksheets/sheet1.xml"), ("styles", "styles.xml")
        ),
        "xl/worksheets/sheet1.xml": sheet,
        "xl/styles.xml": styles,
    }
    return zip_bytes({name: _DECLARATION + xml for name, xml in parts.items()}, effort=1)
