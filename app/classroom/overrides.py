"""The instructor's own decisions, in private/overrides.csv. Grading never changes them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from ...grader.vocabulary import recognise
from ...solver.decoding import fold
from ...solver.errors import InputError
from ...solver.numbers import parse_number
from ..atomic import write_atomically
from ..exams.manifest import Exam, Student
from ..exams.tables import Table, read_table
from .csv_text import csv_bytes, unguarded
from .directory import Directory

FORMAT = 1
TOTAL, KEEP, IGNORE, OPEN = "total", "keep", "ignore", "?"
COLUMNS = ("student", "task", "points", "comment", "file", "paper")

_PATIENCE = 120
_SYNONYMS = {
    "id": "student",
    "uloha": "task",
    "zadanie": "task",
    "body": "points",
    "punkty": "points",
    "komentar": "comment",
    "komentarz": "comment",
    "soubor": "file",
    "plik": "file",
}


@dataclass(frozen=True)
class Override:
    """Points for a task, or with `task` None for the whole exam. No `points` keeps the marks."""

    student: str
    task: int | None
    points: Fraction | None
    comment: str = ""


@dataclass(frozen=True)
class FileChoice:
    """`file` is the student's submission, to be marked against `paper` (a code) or else her own.

    With `student` None the file is ignored.
    """

    file: str
    student: str | None
    paper: str | None = None
    comment: str = ""

    def names(self, name: str) -> bool:
        """Either path may leave out folders at its start."""
        typed, known = (f"/{path}".replace("\\", "/").casefold() for path in (self.file, name))
        return typed.endswith(known) or known.endswith(typed)


Decision = Override | FileChoice
_Cells = Mapping[str, str | Decimal]


@dataclass(frozen=True)
class _Entry:
    """A row of the file. One that `is_open` still waits for its points, and decides nothing."""

    line: int
    decision: Decision
    is_open: bool


def overrides_path(exam: Exam) -> Path:
    return exam.layout.private / "overrides.csv"


def read_decisions(exam: Exam, notes: list[str] | None = None) -> tuple[Decision, ...]:
    """What had to be assumed about the file is added to `notes`."""
    table, file = _table(exam), str(overrides_path(exam))
    if notes is not None:
        notes += [f"{file}: {note}" for note in table.notes]
    return parse_decisions(exam, table, file)


def parse_decisions(exam: Exam, table: Table, file: str) -> tuple[Decision, ...]:
    decided: dict[object, _Entry] = {}
    for entry in (entry for entry in _entries(exam, table, file)[1] if not entry.is_open):
        first = decided.setdefault(_subject(entry.decision), entry)
        if first.decision != entry.decision:
            cause = f"this contradicts line {first.line}"
            raise InputError(cause, file, entry.line, "Delete one of them.")
    return tuple(entry.decision for entry in decided.values())


def _entries(exam: Exam, table: Table, file: str) -> tuple[list[str], list[_Entry]]:
    """The header in our own words, and the rows below it."""
    directory = Directory(exam)
    header: list[str] = []
    entries = []
    for row, line in zip(table.rows, table.lines, strict=True):
        cells = [unguarded(cell.strip()) for cell in row]
        words = list(map(_column, cells))
        try:
            if not header or words == header:
                _check_format(" ".join(cells))
                header = words if {"student", "points"} <= set(words) else []
            elif any(cells) and not re.match(r"#(\s|$)", cells[0]):
                named = _named(header, cells, table.separator)
                is_open = named.get("points") == OPEN
                decision = decision_from(directory, named | {"points": KEEP} if is_open else named)
                entries.append(_Entry(line, decision, is_open))
        except InputError as error:
            raise error.at(file, line) from None
    if not header and any(any(row) and not row[0].startswith("#") for row in table.rows):
        raise InputError("the header is missing", file, hint=f"It reads: {', '.join(COLUMNS)}.")
    return header, entries


def _named(header: Sequence[str], cells: Sequence[str], separator: str | None) -> dict[str, str]:
    if any(cells[len(header) :]):
        hint = "Put a cell that holds the separator between quotation marks."
        raise InputError("this row has more cells than the header", hint=hint)
    named = dict(zip(header, cells, strict=False))
    pair = f"{named.get('points')},{named.get('comment')}"
    if separator == "," and re.fullmatch(r"\d+,\d{1,2}", pair):
        cause = f"the comma in {pair} may be a decimal one, or start the comment"
        raise InputError(cause, hint="Write a decimal point, or a comment in words.")
    return named


def decision_from(directory: Directory, row: Mapping[str, str]) -> Decision:
    """A checked decision from the texts under `COLUMNS`, from a file, a command or a form."""
    typed, task, points, comment, file, code = (row.get(name, "").strip() for name in COLUMNS)
    exam = directory.exam
    student = directory.by_id(typed) or exam.by_code(typed)
    if student is None and file and typed.lower() == IGNORE:
        return FileChoice(file, None, None, comment)
    if student is None:
        hint = "Give the id from the roster, or the paper's code."
        raise InputError(f"there is no student {typed!r} in this exam", hint=hint)
    if student.status == "spare":
        hint = f"Give it to its student first: lpexam assign DIR {student.code} ID"
        raise InputError(f"paper {student.code} is a spare", hint=hint)
    if not file:
        if code:
            raise InputError("a paper can be named only together with a file")
        number = task_number(exam, task)
        return Override(student.id, number, _points(exam, number, points), comment)
    if task or points:
        raise InputError("a row sets either points or a file", hint="Split it into two rows.")
    paper = exam.by_code(code)
    if code and paper is None:
        raise InputError(f"there is no paper {code!r} in this exam")
    return FileChoice(file, student.id, paper.code if paper else None, comment)


def task_number(exam: Exam, typed: str) -> int | None:
    """None stands for the total."""
    count = len(exam.settings.tasks)
    if fold(typed) in (TOTAL, "celkem", "razem"):
        return None
    match = re.fullmatch(r"([^\W\d]*)\s*\[?([0-9]{1,3})(?:[.,]0*)?\]?", typed.strip())
    if (
        not match
        or not 1 <= int(match[2]) <= count
        or (match[1] and not recognise(match[1], ["task"]))
    ):
        raise InputError(f"there is no task {typed!r}", hint=f"Write 1 to {count}, or {TOTAL}.")
    return int(match[2])


def record(exam: Exam, decision: Decision, remove: bool = False) -> bool:
    """Put a decision into the file, or take it out. Tells whether one on its subject was there."""
    with locked(exam):
        table = _table(exam)
        header, entries = _entries(exam, table, str(overrides_path(exam)))
        clashing = [entry for entry in entries if _clash(entry.decision, decision)]
        _rewrite(exam, table, header, clashing, [] if remove else [_cells(decision)])
    return any(not entry.is_open for entry in clashing)


def open_rows(exam: Exam, places: Sequence[tuple[Student, int]]) -> int:
    """Add a row to fill in for each student's task that has none. Returns how many were new."""
    with locked(exam):
        table = _table(exam)
        header, entries = _entries(exam, table, str(overrides_path(exam)))
        known = {_subject(entry.decision) for entry in entries}
        rows: list[_Cells] = [
            {"student": student.id, "task": str(task), "points": OPEN, "name": student.name}
            for student, task in places
            if (student.id, task) not in known
        ]
        _rewrite(exam, table, header, (), rows)
    return len(rows)


def start_overrides(exam: Exam) -> None:
    if not overrides_path(exam).exists():
        _rewrite(exam, _table(exam), (), (), ())


def _table(exam: Exam) -> Table:
    path = overrides_path(exam)
    return read_table(path) if path.exists() else Table([], [], None, "utf-8")


def _rewrite(
    exam: Exam, table: Table, header: Sequence[str], gone: Sequence[_Entry], new: Sequence[_Cells]
) -> None:
    """The instructor's own rows, columns and remarks stay as she wrote them."""
    lines = {entry.line for entry in gone}
    kept = (row for row, line in zip(table.rows, table.lines, strict=True) if line not in lines)
    rows: list[list[str | Decimal]] = [[*map(unguarded, row)] for row in kept]
    language = exam.settings.language
    if not header:
        header = COLUMNS
        rows += [[f"# lpexam overrides format {FORMAT}", *[""] * 5], [*COLUMNS]]
    elif table.separator:
        language = "en" if table.separator == "," else "cs"
    filled = (name for cells in new for name, value in cells.items() if value != "")
    added = [name for name in dict.fromkeys(filled) if name not in header]
    for row in rows:
        if [_column(str(cell)) for cell in row] == list(header):
            row += added
    rows += [[cells.get(name, "") for name in (*header, *added)] for cells in new]
    write_atomically(overrides_path(exam), csv_bytes(rows, language))


def _cells(decision: Decision) -> _Cells:
    comment = decision.comment
    if isinstance(decision, FileChoice):
        who, paper = decision.student or IGNORE, decision.paper or ""
        return {"student": who, "comment": comment, "file": decision.file, "paper": paper}
    return {
        "student": decision.student,
        "task": str(decision.task or TOTAL),
        "points": _written(decision.points),
        # A bare number after the points would look like their decimals.
        "comment": f"({comment})" if comment.isdecimal() else comment,
    }


def _column(cell: str) -> str:
    word = fold(cell.strip())
    return _SYNONYMS.get(word, word)


@contextmanager
def locked(exam: Exam) -> Iterator[None]:
    """Lets one process at a time change the overrides and the results."""
    from filelock import FileLock, Timeout

    lock = FileLock(exam.layout.private / ".grading.lock")
    try:
        lock.acquire(_PATIENCE)
    except Timeout:
        hint = "Wait for it to end, then try again."
        raise InputError("this exam is being graded", str(exam.layout.root), hint=hint) from None
    try:
        yield
    finally:
        lock.release()


def _check_format(title: str) -> None:
    match = re.search(r"(?i)overrides\W+format\W*([0-9]{1,9})", title)
    if match and int(match[1]) > FORMAT:
        cause = f"the file has format {match[1]}, but this version reads {FORMAT}"
        raise InputError(cause, hint="Upgrade lpexam.")


def _points(exam: Exam, task: int | None, typed: str) -> Fraction | None:
    most = exam.max_points if task is None else exam.settings.tasks[task - 1].points
    hint = f"Write a number from 0 to {float(most):g}, or {KEEP} to accept the automatic marks."
    if typed.lower() == KEEP:
        return None
    if not typed:
        raise InputError("the points are missing", hint=hint)
    try:
        points = parse_number(typed)
    except InputError as error:
        raise InputError(error.cause, hint=hint) from None
    if not 0 <= points <= most:
        raise InputError(f"{typed} points are out of range", hint=hint)
    return points


def _written(points: Fraction | None) -> str | Decimal:
    if points is None:
        return KEEP
    decimal = Decimal(points.numerator) / points.denominator
    return decimal if decimal == points else str(points)


def _subject(decision: Decision) -> object:
    if isinstance(decision, Override):
        return decision.student, decision.task
    return decision.student or ("", decision.file)


def _clash(one: Decision, other: Decision) -> bool:
    if isinstance(one, FileChoice) and isinstance(other, FileChoice) and one.names(other.file):
        return True
    return _subject(one) == _subject(other)
