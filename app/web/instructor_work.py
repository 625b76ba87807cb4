"""What a worker does for the instructor."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...solver.errors import InputError
from ...templates.blocks import Heading
from ...templates.catalogue import Speaker
from ...templates.feedback import task_feedback
from ...templates.kind import pages
from ...templates.render.html import fragment
from ..classroom.class_marks import mark_class
from ..classroom.directory import Directory
from ..classroom.gradebook import grades_csv, grades_xlsx
from ..classroom.marks import StudentMark
from ..classroom.overrides import (
    KEEP,
    TOTAL,
    Override,
    decision_from,
    record,
)
from ..classroom.pages import marked_paper, report_document
from ..exams.manifest import Exam
from .current_marks import current_class
from .refusal import refuse
from .served_exam import Edition, exam_of

GRADEBOOKS = {"grades.csv": grades_csv, "grades.xlsx": grades_xlsx}


def marks_table(edition: Edition, language: str) -> dict[str, Any]:
    exam, marked, say = exam_of(edition), current_class(edition), Speaker(language)
    rows = [_row(exam, mark, say) for mark in marked.marks()]
    strays = [(stray.name, say.text(stray.reason)) for stray in marked.found.strays if stray.reason]
    return {"rows": rows, "strays": strays}


def sheet_beside_key(edition: Edition, name: str, language: str) -> dict[str, Any]:
    exam, marked, say = exam_of(edition), current_class(edition), Speaker(language)
    pile = next((pile for pile in marked.found.piles if pile.student.id == name), None)
    if pile is None:
        raise refuse(409, "spare")
    mark, tasks = marked.mark(pile), []
    for own, shown in zip(mark.tasks, marked_paper(exam, mark).tasks, strict=True):
        task, kind = shown.task, pages(shown.task.kind)
        # The page has headings of its own, and the student's speak to her.
        told = task_feedback(shown, say, statement=False)
        work = [block for block in told if not isinstance(block, Heading)]
        parts = {
            "statement": kind.statement(task.instance, task.setting, say),
            "work": work or [say.paragraph("feedback.no_answer")],
            "key": kind.key(task.instance, task.setting, say),
        }
        tasks.append(
            {part: fragment(blocks, language, exam.templates) for part, blocks in parts.items()}
            | {"title": say.text("paper.task", number=own.number, title=say(kind.title))}
            | _points(str(own.number), own.points, own.max_points, own.override, say)
        )
    points = None if mark.status == "missing" else mark.points
    return {
        "row": _row(exam, mark, say),
        "tasks": tasks,
        "total": _points(TOTAL, points, mark.max_points, mark.override, say),
        "sheet": pile.reading,
    }


def set_points(edition: Edition, name: str, form: Mapping[str, str]) -> bool:
    """False where the points are not valid. The button `keep` accepts the automatic ones."""
    exam, action = exam_of(edition), form.get("action")
    row = {key: form.get(key, "") for key in ("task", "points", "comment")} | {"student": name}
    try:
        kept = {"points": KEEP} if action in ("keep", "remove") else {}
        decision = decision_from(Directory(exam), row | kept)
    except InputError:
        return False
    record(exam, decision, remove=action == "remove")
    return True


def gradebook(edition: Edition, file: str) -> bytes:
    return GRADEBOOKS[file](exam_of(edition), current_class(edition).marks())


def report_html(edition: Edition, language: str) -> str:
    exam, current = exam_of(edition), current_class(edition)
    marks = mark_class(exam, current.readings, current.decisions)
    spoken = replace(exam, settings=exam.settings.model_copy(update={"language": language}))
    return fragment(report_document(spoken, marks).blocks, language, exam.templates)


def _row(exam: Exam, mark: StudentMark, say: Speaker) -> dict[str, Any]:
    return {
        "student": mark.student.model_copy(update={"problems": ()}),
        "status": mark.status,
        "tasks": [_figure(task.points, say) for task in mark.tasks],
        "points": _figure(None if mark.status == "missing" else mark.points, say),
        "grade": mark.grade(exam) or "",
        "reasons": [say.text(reason) for reason in mark.reasons],
    }


def _points(
    task: str, points: Fraction | None, most: Fraction, override: Override | None, say: Speaker
) -> dict[str, Any]:
    given = override.points if override else None
    return {
        "task": task,
        "points": _figure(points, say),
        "most": say.decimal(most),
        "is_overridden": override is not None,
        "given": "" if given is None else say.decimal(given, 6),
        "comment": override.comment if override else "",
    }


def _figure(points: Fraction | None, say: Speaker) -> str:
    return "–" if points is None else say.decimal(points)
