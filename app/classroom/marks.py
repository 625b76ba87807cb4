"""One student's marks: the grader's results, the instructor's overrides, and what is in doubt."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Literal

from ...grader.marking import Task
from ...grader.rubric import Result
from ...grader.sheet import Line, Sheet, read_sheet
from ...grader.typed.numbers import excerpt
from ...solver.numbers import ZERO
from ...solver.phrases import Phrase, phrase
from ...solver.records import record
from ..exams.manifest import Exam, ExamTask, Student
from .matching import Pile, is_blank
from .overrides import Decision, Override
from .submission import Doubt, Reading
from .workbook import blank_rows
from .workbook_text import Value, tab_lines

Status = Literal["graded", "missing", "review"]


def rounded(points: Fraction) -> Decimal:
    """The one place where points are rounded: half up, to hundredths.

    >>> rounded(Fraction(61, 8)), rounded(Fraction(10))
    (Decimal('7.63'), Decimal('10'))
    """
    return Decimal(int(points * 100 + Fraction(1, 2))) / 100


def number(points: Fraction) -> int | float:
    """Rounded points for JSON."""
    value = rounded(points)
    return int(value) if value == int(value) else float(value)


@record
class TaskMark:
    """Without a `result` there was no sheet, or marking failed. `lines` are what was marked.

    `task` keeps what marking has worked out about the problem, for the feedback page to reuse.
    """

    number: int
    max_points: Fraction
    outcome: str
    result: Result | None = None
    override: Override | None = None
    doubts: tuple[Phrase, ...] = ()
    lines: tuple[Line, ...] = ()
    task: Task | None = field(default=None, compare=False, repr=False)

    @cached_property
    def automatic(self) -> Fraction | None:
        if self.result is None or self.result.marking.by_hand:
            return None
        return self.result.score * self.max_points

    @property
    def points(self) -> Fraction | None:
        """None while neither the grader nor the instructor has given any."""
        given = self.override.points if self.override else None
        return self.automatic if given is None else given

    @property
    def is_settled(self) -> bool:
        return self.points is not None and (self.override is not None or not self.doubts)


@record
class StudentMark:
    """`file` is the one of `files` that was marked, against the problems of `paper`.

    `doubts` concern that sheet as a whole. `private_doubts` may name other students.
    """

    student: Student
    paper: Student
    tasks: tuple[TaskMark, ...]
    override: Override | None = None
    file: str | None = None
    files: tuple[str, ...] = ()
    doubts: tuple[Phrase, ...] = ()
    private_doubts: tuple[Phrase, ...] = ()
    is_blank: bool = False

    @cached_property
    def max_points(self) -> Fraction:
        return sum((task.max_points for task in self.tasks), ZERO)

    @cached_property
    def points(self) -> Fraction:
        """Exact, and provisional while the status is `review`."""
        if self.override and self.override.points is not None:
            return self.override.points
        return sum((task.points or ZERO for task in self.tasks), ZERO)

    @property
    def status(self) -> Status:
        if not (self.files or self.override or any(task.override for task in self.tasks)):
            return "missing"
        return "review" if self.reasons else "graded"

    @cached_property
    def reasons(self) -> tuple[Phrase, ...]:
        """What still waits for the instructor."""
        if self.override and self.override.points is not None:
            return ()
        decided = self.override or all(task.override for task in self.tasks)
        reasons = [] if decided else [*self.private_doubts, *self.doubts]
        entered = self.override or any(task.override for task in self.tasks)
        for task in self.tasks:
            if task.is_settled or (self.override and task.points is not None):
                continue
            own = task.doubts or (phrase("submission.by_hand"),) * bool(self.file or entered)
            reasons += [phrase("submission.in_task", number=task.number, reason=r) for r in own]
        return tuple(reasons)

    def grade(self, exam: Exam) -> str | None:
        """By the points as they are shown, so that 18 of 20 never misses a boundary of 90 %."""
        if self.status != "graded":
            return None
        return exam.settings.rubric.grade(Fraction(rounded(self.points)), self.max_points)


def mark_pile(
    exam: Exam,
    pile: Pile,
    decisions: Sequence[Decision] = (),
    tasks: Sequence[ExamTask] | None = None,
) -> StudentMark:
    """`tasks` are those of the pile's paper, where the caller already has them."""
    student, reading = pile.student, pile.reading
    overrides = {
        d.task: d for d in decisions if isinstance(d, Override) and d.student == student.id
    }
    tasks = tasks or exam.tasks(pile.paper)
    answers = task_lines(reading.sheet, len(tasks)) if reading else {}
    marks = []
    for own in tasks:
        lines = answers.get(own.number, ())
        result, doubts = _mark_task(exam, pile, own, lines, reading) if reading else (None, [])
        outcome, override = own.task.instance.outcome, overrides.get(own.number)
        marks.append(
            TaskMark(own.number, own.points, outcome, result, override, (*doubts,), lines, own.task)
        )
    return StudentMark(
        student,
        pile.paper,
        tuple(marks),
        overrides.get(None),
        reading.name if reading else None,
        pile.files,
        tuple(_sheet_doubts(reading, answers, marks)) if reading else (),
        pile.doubts,
        reading is not None and is_blank(reading),
    )


def task_lines(sheet: Sheet, count: int) -> dict[int, tuple[Line, ...]]:
    """An exam of one task needs no `[1]`."""
    return {1: sheet.tasks[0]} if count == 1 and len(sheet.tasks) == 1 else sheet.tasks


def _mark_task(
    exam: Exam, pile: Pile, own: ExamTask, lines: Sequence[Line], reading: Reading
) -> tuple[Result | None, list[Phrase]]:
    try:
        result = own.task.mark(lines, own.rubric)
        if result.needs_review and _is_untouched(exam, pile.paper, own, lines):
            return own.task.mark((), own.rubric), []
    except Exception as error:  # A fault in one kind's marking must not stop the class's.
        return None, [phrase("submission.failed", text=excerpt(repr(error)))]
    cells = [doubt for doubt in reading.doubts if doubt.task == own.number]
    doubts = [doubt.reason for doubt in cells if not doubt.weak or result.score < 1]
    for finding in result.findings if not doubts else ():
        if finding.code == "unreadable":
            placed = phrase("submission.at_line", line=finding.line, reason=finding.reason)
            doubts.append(placed if finding.line else finding.reason)
    return result, doubts


def _is_untouched(exam: Exam, paper: Student, own: ExamTask, lines: Sequence[Line]) -> bool:
    """A grid that the workbook prints half filled is no answer until something is added."""
    if not any(field.blank and field.blank.cells for field in own.task.fields):
        return False
    tab = {
        n: {k: Value(str(cell.value)) for k, cell in enumerate(row) if cell.value}
        for n, row in enumerate(blank_rows(exam, paper), 1)
    }
    blank = read_sheet("\n".join(tab_lines(tab)[0])).tasks[own.number]
    return [line.text for line in blank] == [line.text for line in lines]


def _sheet_doubts(
    reading: Reading, answers: dict[int, tuple[Line, ...]], marks: Sequence[TaskMark]
) -> Iterator[Phrase]:
    findings = (f for mark in marks if mark.result for f in mark.result.findings)
    is_incomplete = any(finding.code == "missing" for finding in findings)
    whole: list[Doubt] = [doubt for doubt in reading.doubts if doubt.task is None]
    yield from (doubt.reason for doubt in whole if is_incomplete or not doubt.weak)
    if not any(answers):
        yield phrase("submission.no_tasks")
        return
    for task, lines in answers.items():
        if lines and task == 0:
            yield phrase("submission.outside", line=lines[0].number, text=excerpt(lines[0].text))
        elif lines and task > len(marks):
            yield phrase("submission.unknown_task", line=lines[0].number, number=task)
