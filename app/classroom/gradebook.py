"""The class's points by task, as CSV, XLSX and JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ...templates.catalogue import Speaker
from ...templates.findings import finding_json
from ..exams.manifest import Exam
from .class_marks import ClassMarks
from .csv_text import csv_bytes
from .marks import StudentMark, TaskMark, number, rounded
from .xlsx import Cell, Look, xlsx_bytes

_HEADER = Look(bold=True, fill="E6EBF2")
_STATUS_FILLS = {"graded": None, "review": "FFF2CC", "missing": "EEEEEE"}


def grades_csv(exam: Exam, marks: Sequence[StudentMark]) -> bytes:
    """The header and the status are the same words in every language, for scripts to rely on."""
    tasks = [f"task_{k}" for k in range(1, len(exam.settings.tasks) + 1)]
    header = ["id", "name", "group", "paper", *tasks, "points", "max_points", "grade", "status"]
    rows = [_row(exam, mark, mark.status) for mark in marks]
    return csv_bytes([[*header, "notes"], *rows], exam.settings.language)


def grades_xlsx(exam: Exam, marks: Sequence[StudentMark]) -> bytes:
    say = Speaker(exam.settings.language)
    tasks = [say.text("core.task", number=k) for k in range(1, len(exam.settings.tasks) + 1)]
    before = [say.text(f"report.{word}") for word in ("id", "name", "group", "paper")]
    after = [say.text(f"report.{word}") for word in ("points", "most", "grade", "status", "notes")]
    looks = [Look()] * len(before) + [Look(align="right", is_text=False)] * (len(tasks) + 2)
    looks += [Look(align="center"), Look(), Look(wrap=True)]
    filled = {k: [replace(look, fill=fill) for look in looks] for k, fill in _STATUS_FILLS.items()}
    titles = zip((*before, *tasks, *after), looks, strict=True)
    rows = [[Cell(title, replace(_HEADER, align=look.align)) for title, look in titles]]
    for mark in marks:
        values = _row(exam, mark, say.text(f"report.status_{mark.status}"))
        rows.append([Cell(*pair) for pair in zip(values, filled[mark.status], strict=True)])
    widths = [
        min(60, 4 + max(len(str(c.value)) for c in column)) for column in zip(*rows, strict=True)
    ]
    return xlsx_bytes(say.text("report.points"), rows, widths, is_table=True)


def grades_json(exam: Exam, marks: ClassMarks) -> dict[str, Any]:
    """Messages are in English, as the command's are."""
    say = Speaker("en")
    students = [
        {
            "id": mark.student.id,
            "points": number(mark.points),
            "max_points": number(mark.max_points),
            "status": mark.status,
            "name": mark.student.name,
            "paper": mark.paper.code,
            "grade": mark.grade(exam),
            "file": mark.file,
            "reasons": [say.text(reason) for reason in mark.reasons],
            "tasks": [_task_json(task, say) for task in mark.tasks],
        }
        for mark in marks.students
    ]
    files = [
        {
            "file": stray.name,
            "status": "review" if stray.reason else "ignored",
            "reason": stray.reason and say.text(stray.reason),
        }
        for stray in marks.strays
    ]
    alike = [{"id": a.student.id, "task": a.task, "solves": a.other.id} for a in marks.lookalikes]
    return {"students": students, "other_files": files, "lookalikes": alike}


def _task_json(task: TaskMark, say: Speaker) -> dict[str, Any]:
    findings = zip(task.result.findings, task.result.charges, strict=True) if task.result else ()
    return {
        "task": task.number,
        "points": None if task.points is None else number(task.points),
        "max_points": number(task.max_points),
        "overridden": task.override is not None,
        "findings": [
            finding_json(finding, say) | {"points": number(charge * task.max_points)}
            for finding, charge in findings
        ],
    }


def _row(exam: Exam, mark: StudentMark, status: str) -> list[str | Decimal]:
    """Points that nobody has given stay empty: they are not zeros."""
    student, given = mark.student, [task.points for task in mark.tasks]
    has_points = mark.status == "graded" or any(points is not None for points in given)
    return [
        student.id,
        student.name,
        student.group,
        mark.paper.code,
        *("" if points is None else rounded(points) for points in given),
        rounded(mark.points) if has_points else "",
        rounded(mark.max_points),
        mark.grade(exam) or "",
        status,
        " ".join(_notes(mark, Speaker(exam.settings.language))),
    ]


def _notes(mark: StudentMark, say: Speaker) -> Iterator[str]:
    yield from map(say.text, mark.reasons)
    if mark.is_blank:
        yield say.text("report.blank")
    if mark.student.status == "left":
        yield say.text("report.left")
    for override in filter(None, (*(task.override for task in mark.tasks), mark.override)):
        note = f"{say.text('report.by_hand')} {override.comment}".strip()
        yield (
            say.text("submission.in_task", number=override.task, reason=note)
            if override.task
            else note
        )
