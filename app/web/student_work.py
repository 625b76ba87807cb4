"""What a worker does for a student: sets her paper, checks that it can be read, marks it."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ...grader.typed.numbers import excerpt
from ...solver.errors import InputError
from ...templates.blocks import Content
from ...templates.catalogue import LANGUAGES, Speaker
from ...templates.kind import pages
from ...templates.render.html import fragment
from ..classroom.ledger import load_ledger
from ..classroom.marks import mark_pile, task_lines
from ..classroom.matching import Pile, is_blank, sort_submissions
from ..classroom.overrides import FileChoice, read_decisions
from ..classroom.pages import feedback_document
from ..classroom.reading import read_submission
from ..classroom.submission import Reading, Submission
from ..exams.documents import blank_text, key_document, paper_document
from ..exams.manifest import Exam, Student
from .forms import sheet_text
from .forms.description import describe_form
from .forms.entries import Answers
from .forms.legibility import unreadable_parts
from .forms.remarks import Remark, remark, unreadable_remark
from .refusal import refuse
from .served_exam import Edition, exam_of


@dataclass(frozen=True)
class Review:
    """`faults` hold a submission back until she insists."""

    faults: tuple[Remark, ...] = ()


def warm_up(edition: Edition) -> None:
    """Loads the exam, its kinds and the wording before the first student has to wait for them."""
    for language in LANGUAGES:
        paper_tasks(edition, exam_of(edition).students[0].id, language)
    gc.freeze()  # The manifest stays for good, so collections need not walk it.
    gc.set_threshold(50_000)  # Above what one job makes, nearly all of which is freed at its end.


def paper_tasks(edition: Edition, name: str, language: str) -> list[dict[str, Any]]:
    exam, student = _find(edition, name, language)
    say, shown = Speaker(language), []
    for own in exam.tasks(student):
        task, kind = own.task, pages(own.task.kind)
        statement = list(kind.statement(task.instance, task.setting, say))
        html = fragment(statement, language, exam.templates)
        exact = say.paragraph("rules.fractions", style="note")
        if task.setting.fractions and say.text("rules.fractions") not in html:
            html = fragment([*statement, exact], language, exam.templates)
        shown.append(
            {
                "number": own.number,
                "title": say.text("paper.task", number=own.number, title=say(kind.title)),
                "points": say.plain(say.points(own.points)),
                "statement": html,
                "form": describe_form(task, say),
            }
        )
    return shown


def paper_html(edition: Edition, name: str, language: str) -> str:
    exam, student = _find(edition, name, language)
    return fragment(paper_document(exam, student).blocks, language, exam.templates)


def key_html(edition: Edition, name: str, language: str) -> str:
    exam, student = _find(edition, name, language)
    return fragment(key_document(exam, student).blocks, language, exam.templates)


def blank_sheet(edition: Edition, name: str, language: str) -> bytes:
    return blank_text(*_find(edition, name, language)).encode()


def feedback_html(edition: Edition, name: str, language: str, sent: Submission) -> str:
    exam, student = _find(edition, name, language)
    decisions = [decision for decision in read_decisions(exam) if decision.student == name]
    # Where the instructor has chosen another file for her, that one is marked, as in `grade`.
    chosen = any(isinstance(decision, FileChoice) for decision in decisions)
    readings = [*(load_ledger(exam).readings() if chosen else ()), read_submission(sent)]
    piles = sort_submissions(exam, readings, decisions).piles
    pile = next((pile for pile in piles if pile.student.id == name), None)
    if pile is None:
        raise refuse(403, "spare")
    mark = mark_pile(
        exam, Pile(student, pile.paper, pile.reading, pile.files, pile.doubts), decisions
    )
    return fragment(feedback_document(exam, mark).blocks, language, exam.templates)


def review_form(edition: Edition, name: str, language: str, answers: Answers) -> Review:
    exam, student = _find(edition, name, language)
    say, faults = Speaker(language), []
    for own in exam.tasks(student):
        entries = answers.tasks.get(own.number, [])
        written = sheet_text.write_entries(entries, language)
        for fault in unreadable_parts(own.task, sheet_text.task_lines(written)):
            told = unreadable_remark(fault.reason, fault.line, entries, written, say)
            faults.append(replace(told, task=own.number))
    if answers.is_empty:
        faults.append(remark(say("web.nothing_filled"), say))
    return Review(tuple(dict.fromkeys(faults)))


def review_file(edition: Edition, name: str, language: str, data: bytes) -> Review:
    exam, student = _find(edition, name, language)
    say, reading = Speaker(language), read_submission(Submission("", data, name))
    if reading.fault:
        return Review((remark(say(reading.fault), say),))
    if is_blank(reading):
        return Review((remark(say("web.nothing_filled"), say),))
    return Review(tuple(remark(fault, say) for fault in _file_faults(exam, student, reading, say)))


def _file_faults(exam: Exam, student: Student, reading: Reading, say: Speaker) -> Iterator[Content]:
    code = reading.sheet.paper
    if code and getattr(exam.by_code(code), "id", None) != student.id:
        yield say("web.other_paper", found=excerpt(code), code=student.code)
    yield from (say(doubt.reason) for doubt in reading.doubts)
    tasks = {own.number: own.task for own in exam.tasks(student)}
    for number, lines in task_lines(reading.sheet, len(tasks)).items():
        if number in tasks:
            for fault in unreadable_parts(tasks[number], lines):
                yield say("submission.at_line", line=fault.line, reason=fault.reason)
        elif lines and number:
            yield say("submission.unknown_task", line=lines[0].number, number=number)
        elif lines:
            yield say("submission.outside", line=lines[0].number, text=excerpt(lines[0].text))


def _find(edition: Edition, name: str, language: str) -> tuple[Exam, Student]:
    exam = exam_of(edition)
    student = exam.by_id(name)
    if student is None:
        raise InputError("the student has gone from the exam since the request came")
    return exam, student.model_copy(update={"language": language})
