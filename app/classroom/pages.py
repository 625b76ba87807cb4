"""Feedback pages and the class report as documents, for any renderer."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from ...solver.phrases import Phrase
from ...templates.blocks import Document
from ...templates.catalogue import Speaker
from ...templates.class_report import Attempt, ClassFacts, Resemblance, class_report
from ...templates.feedback import MarkedPaper, MarkedTask, feedback
from ..exams.manifest import Exam, Student
from .class_marks import ClassMarks
from .marks import StudentMark, rounded

_NO_GRADE = "–"


def feedback_document(exam: Exam, mark: StudentMark, answers: bool = False) -> Document:
    """It names no other student. With `answers`, a task that lost points shows a right one."""
    return feedback(marked_paper(exam, mark, answers), Speaker(mark.student.language))


def marked_paper(exam: Exam, mark: StudentMark, answers: bool = False) -> MarkedPaper:
    is_open = mark.status == "review"
    tasks = [
        MarkedTask(
            task.number,
            task.task or exam.tasks(mark.paper)[task.number - 1].task,
            task.max_points,
            None if task.points is None else rounded(task.points),
            task.result,
            task.lines,
            is_by_hand=task.override is not None and task.override.points is not None,
            is_provisional=is_open and not task.is_settled,
            comment=task.override.comment if task.override else "",
            notes=[doubt for doubt in task.doubts if doubt.key.startswith("submission.cell_")],
            shows_answer=answers and not is_open,
        )
        for task in mark.tasks
    ]
    has_points = mark.status == "graded" or any(task.points is not None for task in tasks)
    return MarkedPaper(
        exam.title(mark.student.language),
        student_label(mark.student),
        mark.paper.code,
        tasks,
        rounded(mark.points) if has_points else None,
        mark.grade(exam),
        is_by_hand=mark.override is not None and mark.override.points is not None,
        is_provisional=is_open,
        comment=mark.override.comment if mark.override else "",
        notes=mark.doubts,
    )


def report_document(exam: Exam, marks: ClassMarks) -> Document:
    settings, students = exam.settings, marks.students
    graded = [mark for mark in students if mark.status == "graded"]
    earned = Counter(mark.grade(exam) or _NO_GRADE for mark in graded)
    names = [*settings.rubric.grades, *[_NO_GRADE] * (_NO_GRADE in earned)]
    waiting = [(", ".join(labels), reasons) for labels, reasons in reviews(students)]
    sure = [m for m in students if m.status == "graded" or not (m.doubts or m.private_doubts)]
    facts = ClassFacts(
        exam.title(settings.language),
        [(task.kind, task.points) for task in settings.tasks],
        [mark.status for mark in students],
        [Fraction(rounded(mark.points)) for mark in graded],
        [(name, earned[name]) for name in names] if settings.rubric.grades else [],
        [
            Attempt(
                t.number, t.outcome, t.points / t.max_points, t.result.findings if t.result else ()
            )
            for mark in sure
            for t in mark.tasks
            if t.points is not None and t.max_points and (t.is_settled or mark.status == "graded")
        ],
        [*waiting, *((stray.name, (stray.reason,)) for stray in marks.strays if stray.reason)],
        [student_label(mark.student) for mark in students if mark.status == "missing"],
        [
            Resemblance(student_label(a.student), a.task, student_label(a.other), a.own, a.score)
            for a in marks.lookalikes
        ],
    )
    return class_report(facts, Speaker(settings.language))


def reviews(marks: Sequence[StudentMark]) -> list[tuple[list[str], tuple[Phrase, ...]]]:
    """Who waits and why. Those with the same reasons, such as a proof to be read, go together."""
    groups: dict[str, tuple[list[str], tuple[Phrase, ...]]] = {}
    for mark in (mark for mark in marks if mark.status == "review"):
        labels, _ = groups.setdefault(repr(mark.reasons), ([], mark.reasons))
        labels.append(student_label(mark.student))
    return list(groups.values())


def student_label(student: Student) -> str:
    return f"{student.name} ({student.id})" if student.name else student.id
