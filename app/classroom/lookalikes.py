"""Finds answers that solve a classmate's problem better than the student's own.

Marking every sheet against every paper would take quadratic time. An index of the lines of the
model answers picks the few papers that are worth trying, and the grader confirms.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from ...grader.marking import Task
from ...grader.writing import write_answer
from ..exams.manifest import Exam, Student
from .marks import StudentMark, TaskMark

LEAST_SCORE = Fraction(3, 4)
_LEAST_NUMBERS = 4
_MOST_OWNERS = 3
_NUMBER = re.compile(r"(?<![\w/.])\d+(?:[/.,]\d+)?")

Traces = frozenset[str]


@dataclass(frozen=True)
class Lookalike:
    """`student`'s answer earns the share `score` on `other`'s paper, and `own` on hers."""

    student: Student
    task: int
    other: Student
    own: Fraction
    score: Fraction


def right_traces(task: Task, mark: TaskMark) -> Traces:
    """Of the owner's answer where that is faultless, and else of the model's."""
    if mark.result and mark.result.score == 1:
        return _traces(line.text for line in mark.lines)
    return _traces(write_answer(task.fields, task.model()).split("\n"))


def is_suspect(mark: TaskMark) -> bool:
    result = mark.result
    if result is None or mark.automatic is None or not mark.lines:
        return False
    return result.score < LEAST_SCORE or any(f.code == "setup" for f in result.findings)


def find_lookalikes(
    exam: Exam, marks: Iterable[StudentMark], models: Mapping[str, Sequence[Traces]]
) -> Iterator[Lookalike]:
    """`models` holds, by paper code, the traces of a right answer to each task."""
    index: dict[tuple[int, str], list[str]] = {}
    for code, tasks in models.items():
        for number, traces in enumerate(tasks, 1):
            for trace in traces:
                index.setdefault((number, trace), []).append(code)
    for mark in marks:
        for task in filter(is_suspect, mark.tasks):
            votes: Counter[str] = Counter()
            telling = 0
            for trace in _traces(line.text for line in task.lines):
                owners = index.get((task.number, trace), [])
                if len(owners) <= _MOST_OWNERS:
                    telling += trace.count(" ") + 1
                    if mark.paper.code not in owners:
                        votes.update(dict.fromkeys(owners, trace.count(" ") + 1))
            # In a large class a line or two of any answer turn up in some other by chance.
            least = max(_LEAST_NUMBERS, telling // 3)
            for code in sorted(votes, key=lambda code: (-votes[code], code))[:2]:
                other = exam.by_code(code)
                found = other and votes[code] >= least and _tried(exam, mark, task, other)
                if found:
                    yield found
                    break


def _tried(exam: Exam, mark: StudentMark, task: TaskMark, other: Student) -> Lookalike | None:
    theirs = exam.tasks(other)[task.number - 1]
    own = task.result.score if task.result else LEAST_SCORE
    with suppress(Exception):  # What the grader cannot mark solves nobody's problem.
        result = theirs.task.mark(task.lines, theirs.rubric)
        fits = sum(finding.code == "setup" for finding in result.findings) <= 1
        if fits and result.score >= LEAST_SCORE and result.score > own:
            return Lookalike(mark.student, task.number, other, own, result.score)
    return None


def _traces(lines: Iterable[str]) -> Traces:
    """The sizes of each line's numbers, sorted: neither signs nor the order of columns matter."""
    found = ([n for n in _NUMBER.findall(line) if n != "0"] for line in lines)
    return frozenset(" ".join(sorted(numbers)) for numbers in found if numbers)
