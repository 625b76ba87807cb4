"""Findings, tied to the places of a form that they are about."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ....grader.findings import Finding
from ....solver.phrases import Phrase, phrase
from ....templates.blocks import Content
from ....templates.catalogue import Speaker
from ....templates.render.html import inline
from .entries import Entry, Place
from .sheet_text import Written, is_number, used_columns


@dataclass(frozen=True)
class Remark:
    """`html` is about the `cells` of the entry with the index `entry`, where those are known."""

    html: str
    entry: int | None = None
    cells: tuple[Place, ...] = ()
    task: int | None = None


def remark(
    content: Content, say: Speaker, entry: int | None = None, cells: Sequence[Place] = ()
) -> Remark:
    return Remark(inline(content, say.language), entry, tuple(cells))


def unreadable_remark(
    reason: Phrase,
    line: int | None,
    entries: Sequence[Entry],
    written: Sequence[Written],
    say: Speaker,
) -> Remark:
    if line is None or not 0 < line <= len(written):
        return remark(say(reason), say)
    source = written[line - 1]
    entry = entries[source.entry]
    cells = unreadable_cells(entry) if source.row is not None else []
    if cells and reason.key in ("sheet.not_number", "sheet.not_equation", "sheet.cell_count"):
        reason = cells_reason(entry, cells)
    return remark(say(reason), say, source.entry, cells)


def unreadable_cells(entry: Entry) -> list[Place]:
    """Those that hold no number, in the rows and columns that are in use."""
    is_tableau = entry.widget == "tableau"
    has_gaps = any(row.given for row in entry.rows)
    columns = used_columns(entry) if is_tableau else range(len(entry.columns))
    return [
        (i, j)
        for i, row in enumerate(entry.rows)
        if not (is_tableau and row.is_untouched and not has_gaps)
        for j, cell in enumerate(row.cells)
        if cell is not None and j in columns and not is_number(cell)
        if cell.strip() or entry.labels != "equations" or has_gaps
    ]


def cells_reason(entry: Entry, cells: Sequence[Place]) -> Phrase:
    typed = [text for i, j in cells if (text := (entry.rows[i].cells[j] or "").strip())]
    return phrase("sheet.not_number", text=typed[0]) if typed else phrase("web.empty_cells")


def place_of(
    finding: Finding, entries: Sequence[Entry], written: Sequence[Written]
) -> tuple[int | None, list[Place]]:
    """The entry and the cell that a finding names, by its line, its step or its labels."""
    used = [k for k, entry in enumerate(entries) if not entry.is_empty]
    if finding.line is not None and 0 < finding.line <= len(written):
        used = [written[finding.line - 1].entry]
    elif finding.tableau is not None:
        rounds = sorted({entries[k].round for k in used})[finding.tableau - 1 : finding.tableau]
        used = [k for k in used if entries[k].round in rounds]
    if named := [k for k in used if entries[k].key == finding.column]:
        # Such a finding names a vector's entry as its row. A matrix's column is only in its reason.
        entry, column = entries[named[0]], finding.reason.values.get("column")
        if isinstance(column, int) and 0 < column <= len(entry.columns):
            return named[0], _cells(entry, finding.row, entry.columns[column - 1])
        return named[0], _cells(entry, "", finding.row)
    found = [(k, cells) for k in used if (cells := _cells(entries[k], finding.row, finding.column))]
    if len(found) == 1:
        return found[0]
    return (used[0] if used and (finding.line or finding.tableau) else None), []


def _cells(entry: Entry, row: str | None, column: str | None) -> list[Place]:
    return [
        (i, j)
        for i, own in enumerate(entry.rows)
        for j, name in enumerate(entry.columns)
        if name == column and own.label == (row or "")
    ]
