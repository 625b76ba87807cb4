"""The marker's summary of all answers. A later build takes over those that were set in LaTeX."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...templates import paper
from ...templates.blocks import Content, Document, LongTable, Written
from ...templates.catalogue import Speaker
from ...templates.render.latex import written_rows
from .documents import head
from .manifest import Exam, Student


def summary_document(exam: Exam, written: Mapping[str, Sequence[str]]) -> Document:
    """`written` has earlier answers by student id. The others' problems must be solved."""
    say = Speaker(exam.settings.language)

    def answers(student: Student) -> Sequence[Content]:
        if student.id in written:
            return list(map(Written, written[student.id]))
        return [paper.answer(own.task, say) for own in exam.tasks(student)]

    papers = [(head(exam, student), answers(student)) for student in exam.students]
    return paper.summary(exam.title(say.language), papers, say)


def written_answers(summary: Document, students: Sequence[Student]) -> dict[str, list[str]]:
    answers: dict[str, list[str]] = {student.id: [] for student in students}
    for table in summary.blocks:
        if isinstance(table, LongTable):
            rows = written_rows(table, summary.language)
            for own, (_owner, *cells) in zip(answers.values(), rows, strict=True):
                own += cells
    return answers
