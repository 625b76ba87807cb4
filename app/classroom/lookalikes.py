"""Finds answers that solve a classmate's problem better than the student's own.

Marking every sheet against every paper would take quadratic time. An index of the lines of the
model answers picks the few papers that are worth trying, and the grader confirms.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial

from ...grader.marking import Task
from ...grader.writing import write_answer
from ..exams.manifest import Exam, Student
from ..workers import run_all
from .marks import StudentMark, TaskMark

LEAST_SCORE = Fraction(3, 4)
_LEAST_NUMBERS = 4
_MOST_OWNERS = 3
_BATCH = 20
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


@dataclass(frozen=True)
class _Trial:
    """An answer, and the papers to try it on, the likeliest first."""

    student: Student
    task: TaskMark
    others: Sequence[Student]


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
    exam: Exam, marks: Iterable[StudentMark], models: Mapping[str, Sequence[Traces]], jobs: int = 1
) -> Iterator[Lookalike]:
    """`models` holds, by paper code, the traces of a right answer to each task."""
    trials = list(_trials(exam, marks, models))
    batches = [trials[start : start + _BATCH] for start in range(0, len(trials), _BATCH)]
    for found in run_all(partial(_confirmed, replace(exam, students=())), batches, jobs):
        yield from found


def _trials(
    exam: Exam, marks: Iterable[StudentMark], models: Mapping[str, Sequence[Traces]]
) -> Iterator[_Trial]:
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
            best = sorted(votes, key=lambda code: (-votes[code], code))[:2]
            papers = (exam.by_code(code) for code in best if votes[code] >= least)
            if others := list(filter(None, papers)):
                yield _Trial(mark.student, task, others)


def _confirmed(exam: Exam, trials: Sequence[_Trial]) -> list[Lookalike]:
    confirmed = []
    for trial in trials:
        for other in trial.others:
            if found := _tried(exam, trial.student, trial.task, other):
                confirmed.append(found)
                break
    return confirmed


def _tried(exam: Exam, student: Student, task: TaskMark, other: Student) -> Lookalike | None:
    theirs = exam.tasks(other)[task.number - 1]
    own = task.result.score if task.result else LEAST_SCORE
    with suppress(Exception):  # What the grader cannot mark solves nobody's problem.
        result = theirs.task.mark(task.lines, theirs.rubric)
        fits = sum(finding.code == "setup" for finding in result.findings) <= 1
        if fits and result.score >= LEAST_SCORE and result.score > own:
            return Lookalike(student, task.number, other, own, result.score)
    return None


def _traces(lines: Iterable[str]) -> Traces:
    """The sizes of each line's numbers, sorted: neither signs nor the order of columns matter."""
    return frozenset(filter(None, map(_trace, lines)))


@lru_cache(maxsize=256)  # Keywords and headers are half of all lines.
def _trace(line: str) -> str:
    return " ".join(sorted([n for n in _NUMBER.findall(line) if n != "0"]))
