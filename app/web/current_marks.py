"""The marks that `lpexam grade` would give now. Only what has changed is read and marked anew."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ..classroom.ledger import load_ledger
from ..classroom.marks import StudentMark, mark_pile
from ..classroom.matching import Pile, Sorted, sort_submissions
from ..classroom.overrides import Decision, read_decisions
from ..classroom.reading import read_submission
from ..classroom.submission import Reading, Submission
from ..exams.names import digest
from .served_exam import Edition, exam_of
from .store import stored_submissions

T = TypeVar("T")

# By student: a hash of all that the result depends on, and the result.
_readings: dict[str, tuple[str, Reading]] = {}
_marks: dict[str, tuple[str, StudentMark]] = {}


@dataclass(frozen=True)
class CurrentClass:
    edition: Edition
    readings: Sequence[Reading]
    decisions: Sequence[Decision]
    found: Sorted

    def mark(self, pile: Pile) -> StudentMark:
        own = [decision for decision in self.decisions if decision.student == pile.student.id]
        stamp = digest(ascii((self.edition, pile, own)))
        exam = exam_of(self.edition)
        return _remembered(_marks, pile.student.id, stamp, lambda: mark_pile(exam, pile, own))

    def marks(self) -> list[StudentMark]:
        return [self.mark(pile) for pile in self.found.piles]


def current_class(edition: Edition) -> CurrentClass:
    """From the files of the last `lpexam grade`, and all that the server has stored."""
    exam = exam_of(edition)
    readings = [*load_ledger(exam).readings(), *map(_read, stored_submissions(exam))]
    decisions = read_decisions(exam)
    return CurrentClass(edition, readings, decisions, sort_submissions(exam, readings, decisions))


def _read(sent: Submission) -> Reading:
    stamp = digest(sent.name, sent.data)
    return _remembered(_readings, sent.sender or "", stamp, lambda: read_submission(sent))


def _remembered(kept: dict[str, tuple[str, T]], name: str, stamp: str, make: Callable[[], T]) -> T:
    if name not in kept or kept[name][0] != stamp:
        kept[name] = stamp, make()
    return kept[name][1]
