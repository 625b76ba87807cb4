"""Marks a whole class, or one student, from submissions in memory."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeVar

from ..console import Progress
from ..exams.manifest import Exam, ExamTask
from ..workers import run_all
from .lookalikes import Lookalike, Traces, find_lookalikes, right_traces
from .marks import StudentMark, mark_pile, task_lines
from .matching import Pile, Stray, sort_submissions
from .overrides import Decision
from .reading import ZIP_MARK, read_submission
from .submission import Reading, Submission

T = TypeVar("T")
Visitor = Callable[[Exam, Sequence[StudentMark]], None]

_BATCH = 20


@dataclass(frozen=True)
class ClassMarks:
    """`students` are in the exam's order, without unassigned spares.

    `participants` maps Moodle's participant numbers to students' ids.
    """

    students: tuple[StudentMark, ...]
    strays: tuple[Stray, ...]
    lookalikes: tuple[Lookalike, ...]
    participants: Mapping[str, str]


@dataclass(frozen=True)
class _Batch:
    """`exam` holds no students, so that it is cheap to send to a worker."""

    exam: Exam
    piles: Sequence[Pile]
    decisions: Sequence[Decision]
    visit: Visitor | None


def read_all(submissions: Sequence[Submission], jobs: int = 1) -> list[Reading]:
    """Only workbooks take long enough to be worth sending to other processes."""
    heavy = sum(submission.data.startswith(ZIP_MARK) for submission in submissions) > _BATCH
    batches = run_all(_read_batch, _batches(submissions), jobs if heavy else 1)
    return [reading for batch in batches for reading in batch]


def mark_class(
    exam: Exam,
    readings: Sequence[Reading],
    decisions: Sequence[Decision] = (),
    jobs: int = 1,
    visit: Visitor | None = None,
    progress: Progress | None = None,
) -> ClassMarks:
    """`visit` is called in a worker with each batch of students' marks, and must pickle.

    Only there do the marks hold the student's own tableaus; those that are returned do not.
    """
    found = sort_submissions(exam, readings, decisions)
    bare = replace(exam, students=())
    own: dict[str | None, list[Decision]] = {}
    for decision in decisions:
        own.setdefault(decision.student, []).append(decision)
    batches = [
        _Batch(bare, piles, [d for pile in piles for d in own.get(pile.student.id, [])], visit)
        for piles in _batches(found.piles)
    ]
    marks: list[StudentMark] = []
    models: dict[str, list[Traces]] = {}
    for done in run_all(_mark_batch, batches, jobs):
        marks += [mark for mark, _ in done]
        models |= {mark.paper.code: traces for mark, traces in done}
        if progress:
            progress("Marking", len(marks), len(found.piles))
    lookalikes = tuple(find_lookalikes(exam, marks, models, jobs))
    return ClassMarks(tuple(marks), found.strays, lookalikes, found.participants)


def _batches(items: Sequence[T]) -> list[Sequence[T]]:
    return [items[start : start + _BATCH] for start in range(0, len(items), _BATCH)]


def _read_batch(submissions: Sequence[Submission]) -> list[Reading]:
    return [read_submission(submission) for submission in submissions]


def _mark_batch(batch: _Batch) -> list[tuple[StudentMark, list[Traces]]]:
    """Stage by stage is a tenth faster than sheet by sheet: the processor's caches stay warm."""
    exam = batch.exam
    papers = [exam.tasks(pile.paper) for pile in batch.piles]
    _read_ahead(batch.piles, papers)
    marks = [
        mark_pile(exam, pile, batch.decisions, tasks)
        for pile, tasks in zip(batch.piles, papers, strict=True)
    ]
    if batch.visit:
        batch.visit(exam, marks)
    traces = list(map(_right_traces, papers, marks))
    return list(zip(map(_without_grids, marks), traces, strict=True))


def _read_ahead(piles: Sequence[Pile], papers: Sequence[Sequence[ExamTask]]) -> None:
    """Tasks keep their fields and what they read. Marking meets any fault again, and flags it."""
    answers = []
    for pile, tasks in zip(piles, papers, strict=True):
        if pile.reading:
            lines = task_lines(pile.reading.sheet, len(tasks))
            answers += [(own.task, lines.get(own.number, ())) for own in tasks]
    with suppress(Exception):
        for task, _ in answers:
            task.all_fields  # noqa: B018
        for task, answer in answers:
            task.read(answer)


def _right_traces(tasks: Sequence[ExamTask], mark: StudentMark) -> list[Traces]:
    with suppress(Exception):  # Marking has flagged a task whose key cannot be made.
        return [right_traces(own.task, t) for own, t in zip(tasks, mark.tasks, strict=True)]
    return []


def _without_grids(mark: StudentMark) -> StudentMark:
    tasks = [
        replace(
            t,
            task=None,
            result=t.result and replace(t.result, marking=replace(t.result.marking, grids={})),
        )
        for t in mark.tasks
    ]
    return replace(mark, tasks=tuple(tasks))
