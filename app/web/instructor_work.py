"""What a worker does for the instructor. The marks are those that `lpexam grade` would give now."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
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
from ..classroom.grading import current_readings
from ..classroom.marks import StudentMark, mark_pile
from ..classroom.matching import Pile, Sorted, sort_submissions
from ..classroom.overrides import (
    KEEP,
    TOTAL,
    Decision,
    Override,
    decision_from,
    read_decisions,
    record,
)
from ..classroom.pages import marked_paper, report_document
from ..exams.manifest import Exam
from .refusal import refuse
from .served_exam import Edition, exam_of

GRADEBOOKS = {"grades.csv": grades_csv, "grades.xlsx": grades_xlsx}


@dataclass(frozen=True)
class _Class:
    edition: Edition
    found: Sorted
    decisions: Sequence[Decision]

    def mark(self, pile: Pile) -> StudentMark:
        own = [decision for decision in self.decisions if decision.student == pile.student.id]
        # A pile holds dicts, so it is told by its text: an override then marks one student anew.
        slot = _slot(self.edition, repr((pile, own)))
        if not slot:
            slot.append(mark_pile(exam_of(self.edition), pile, own))
        return slot[0]


@lru_cache(maxsize=6000)
def _slot(edition: Edition, pile: str) -> list[StudentMark]:
    return []


def marks_table(edition: Edition, language: str) -> dict[str, Any]:
    exam, marked, say = exam_of(edition), _class(edition), Speaker(language)
    rows = [_row(exam, marked.mark(pile), say) for pile in marked.found.piles]
    strays = [(stray.name, say.text(stray.reason)) for stray in marked.found.strays if stray.reason]
    return {"rows": rows, "strays": strays}


def sheet_beside_key(edition: Edition, name: str, language: str) -> dict[str, Any]:
    exam, marked, say = exam_of(edition), _class(edition), Speaker(language)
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
    marked = _class(edition)
    return GRADEBOOKS[file](exam_of(edition), [marked.mark(pile) for pile in marked.found.piles])


def report_html(edition: Edition, language: str) -> str:
    exam = exam_of(edition)
    marks = mark_class(exam, current_readings(exam), read_decisions(exam))
    spoken = replace(exam, settings=exam.settings.model_copy(update={"language": language}))
    return fragment(report_document(spoken, marks).blocks, language, exam.templates)


def _class(edition: Edition) -> _Class:
    exam = exam_of(edition)
    decisions = read_decisions(exam)
    return _Class(edition, sort_submissions(exam, current_readings(exam), decisions), decisions)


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
