"""Fills in Moodle's offline grading worksheet.

Its headers are in the instructor's language and must come back unchanged, so the columns are found
by their place: the identifier is first, and the grade stands before the maximum grade or the scale.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...solver.decoding import fold
from ...solver.errors import InputError
from ...solver.numbers import parse_number
from ..exams.manifest import Exam
from ..exams.tables import parse_table
from .class_marks import ClassMarks
from .directory import Directory
from .marks import StudentMark, number, rounded

_IDENTIFIER = re.compile(r"\D+?([0-9]+)")
_NUMBER = re.compile(r"[0-9]{1,9}(?:[.,][0-9]{1,9})?")
_GRADE = ("grade", "znamka", "hodnoceni", "ocena")
_HINT = "In the assignment, enable offline grading worksheets and download the worksheet."


@dataclass(frozen=True)
class Worksheet:
    """`column` is the grade's, from 0."""

    header: list[str]
    rows: list[list[str]]
    column: int


def parse_worksheet(data: bytes, file: str | None = None) -> Worksheet:
    table = parse_table(data, file)
    lines = [(n, row) for n, row in zip(table.lines, table.rows, strict=True) if any(row)]
    start = next((k for k, (_, r) in enumerate(lines) if sum(map(bool, r)) > 4), len(lines))
    if len(lines) - start < 2:
        raise InputError("this is not a Moodle grading worksheet", file, hint=_HINT)
    header = lines[start][1]
    for line, row in lines[start + 1 :]:
        if not _IDENTIFIER.fullmatch(row[0].strip()):
            cause = f"{row[0][:40]!r} is not a Moodle identifier, such as 'Participant 12'"
            raise InputError(cause, file, line, _HINT)
        if any(row[len(header) :]):
            raise InputError("this row has more cells than the header", file, line, _HINT)
    rows = [[*row, *[""] * len(header)][: len(header)] for _, row in lines[start + 1 :]]
    places = [k for k in range(1, len(header) - 2) if _is_grade(rows, k)]
    named = [k for k in range(1, len(header) - 1) if fold(header[k]) in _GRADE]
    if not (named or places):
        raise InputError("the column of grades was not found", file, lines[start][0], _HINT)
    return Worksheet(header, rows, ([k for k in named if k in places] or named or places)[-1])


def fill_worksheet(exam: Exam, marks: ClassMarks, sheet: Worksheet) -> tuple[bytes, list[str]]:
    """The file to upload, and notes for the instructor. Only settled marks go into it."""
    directory, by_id = Directory(exam), {mark.student.id: mark for mark in marks.students}
    owners = [_owner(directory, marks, row[: sheet.column]) for row in sheet.rows]
    claimed: dict[str | None, list[list[str]]] = {}
    for owner, row in zip(owners, sheet.rows, strict=True):
        claimed.setdefault(owner, []).append(row)
    notes: dict[str, None] = {}
    rows, filled = [], set()
    for owner, row in zip(owners, sheet.rows, strict=True):
        mark = by_id.get(owner or "")
        rows.append(list(row))
        if mark and mark.status == "graded" and len(claimed[owner]) == 1:
            grade, note = _grade(exam, mark, row[sheet.column + 1].strip())
            rows[-1][sheet.column] = grade or row[sheet.column]
            filled.add(owner)
            notes |= {note: None} if note else {}
    left = [
        m.student.id for m in marks.students if m.status == "graded" and m.student.id not in filled
    ]
    if left:
        notes[f"The worksheet has no row that is surely theirs for: {', '.join(left)}."] = None
    buffer = io.StringIO()
    csv.writer(buffer).writerows([sheet.header, *rows])
    return buffer.getvalue().encode("utf-8-sig"), list(notes)


def participants_in(exam: Exam, marks: ClassMarks, sheet: Worksheet) -> dict[str, str]:
    """Moodle's numbers, by the worksheet, also of students who handed in elsewhere."""
    directory = Directory(exam)
    owners = ((row[0], _owner(directory, marks, row[: sheet.column])) for row in sheet.rows)
    return {_participant(cell): owner for cell, owner in owners if owner}


def _participant(identifier: str) -> str:
    return _IDENTIFIER.sub(r"\1", identifier.strip())


def _is_grade(rows: Sequence[Sequence[str]], k: int) -> bool:
    """The next column is one number or scale throughout, and the one after it holds words."""
    most = {row[k + 1].strip() for row in rows}
    if len(most) > 1 or not all(row[k + 2] and not _NUMBER.fullmatch(row[k + 2]) for row in rows):
        return False
    if _NUMBER.fullmatch(value := most.pop()):
        return all(not row[k].strip() or _NUMBER.fullmatch(row[k].strip()) for row in rows)
    return "\n" in value and all(row[k] in ("", "-", *value.split("\n")) for row in rows)


def _owner(directory: Directory, marks: ClassMarks, cells: Sequence[str]) -> str | None:
    """By participant number, e-mail, id or full name, the surest first."""
    if known := marks.participants.get(_participant(cells[0])):
        return known
    finders = (directory.by_email, directory.exam.by_id, directory.by_name, directory.by_id)
    logins = [cell.partition("@")[0] for cell in cells if "@" in cell]
    for find in finders:
        found = {student.id for cell in (*cells[1:], *logins) if (student := find(cell))}
        if len(found) == 1:
            return found.pop()
    return None


def _grade(exam: Exam, mark: StudentMark, most: str) -> tuple[str | None, str | None]:
    if not _NUMBER.fullmatch(most):
        grade = mark.grade(exam)
        if grade in [item.strip() for item in most.split("\n")]:
            return grade, None
        return None, f"Moodle's scale has no grade {grade or 'for a number of points'}: left empty."
    top, note = parse_number(most), None
    if top != mark.max_points:
        note = f"Points out of {number(mark.max_points)} were scaled to Moodle's {number(top)}."
    text = f"{rounded(mark.points * top / (mark.max_points or 1)):.2f}"
    return text.replace(".", ",") if "," in most else text, note
