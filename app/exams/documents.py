"""One student's paper, key and answer sheets, made from the manifest."""

from __future__ import annotations

from ...templates import paper
from ...templates.blank_sheet import blank_sheet, model_sheet
from ...templates.blocks import Document
from ...templates.catalogue import Speaker
from .manifest import Exam, Student


def paper_document(exam: Exam, student: Student, link: str | None = None) -> Document:
    """`link` is printed as a QR code."""
    return paper.paper(head(exam, student, link), _tasks(exam, student), Speaker(student.language))


def key_document(exam: Exam, student: Student) -> Document:
    return paper.key(head(exam, student), _tasks(exam, student), Speaker(student.language))


def blank_text(exam: Exam, student: Student) -> str:
    owner = "" if student.status == "spare" else student.id
    tasks = [own.task for own in exam.tasks(student)]
    return blank_sheet(student.code, owner, tasks, Speaker(student.language))


def model_text(exam: Exam, student: Student) -> str:
    tasks = [own.task for own in exam.tasks(student)]
    return model_sheet(student.code, student.id, tasks, Speaker(student.language))


def head(exam: Exam, student: Student, link: str | None = None) -> paper.Head:
    settings, language = exam.settings, student.language
    nameless = student.status == "spare" or (settings.variants and not student.name)
    return paper.Head(
        exam.title(language),
        student.code,
        None if nameless else student.id,
        student.name,
        student.group,
        settings.wording(settings.subtitle, language),
        settings.wording(settings.date, language),
        settings.wording(settings.instructions, language),
        link,
    )


def _tasks(exam: Exam, student: Student) -> paper.Tasks:
    return [(own.task, own.points) for own in exam.tasks(student)]
