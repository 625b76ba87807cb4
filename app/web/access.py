"""What a student may see and do at a given moment. Every route asks here."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

from ..exams.manifest import Exam, Student
from .limits import MAX_STORED_BYTES, MAX_VERSIONS
from .refusal import Refusal, refuse
from .store import Record


@dataclass(frozen=True)
class Access:
    exam: Exam
    student: Student
    record: Record
    now: datetime

    @property
    def closes(self) -> datetime | None:
        return self.exam.settings.online.closing(self.student.id)

    @property
    def sees_paper(self) -> bool:
        opens = self.exam.settings.online.opening()
        return opens is None or self.now >= opens

    @property
    def attempts_left(self) -> int | None:
        """None where there is no limit. A draft that the instructor accepted uses up none."""
        allowed = self.exam.settings.online.attempts
        used = sum(version.origin != "draft" for version in self.record.versions)
        return max(allowed - used, 0) if allowed else None

    @property
    def obstacle(self) -> Refusal | None:
        """Why she cannot submit."""
        if not self.sees_paper:
            return refuse(403, "not_open")
        if self.closes is not None and self.now >= self.closes:
            return refuse(403, "closed")
        if self.record.finished:
            return refuse(403, "finished")
        if self.attempts_left == 0:
            return refuse(403, "no_attempts")
        versions = self.record.versions
        if len(versions) >= MAX_VERSIONS or sum(v.size for v in versions) >= MAX_STORED_BYTES:
            return refuse(403, "too_many_versions")
        return None

    @property
    def sees_feedback(self) -> bool:
        return bool(self.record.versions) and self._is_released(self.exam.settings.online.feedback)

    @property
    def may_trade_for_key(self) -> bool:
        """The key is due, but she could still copy it into another attempt."""
        return self._is_released(self.exam.settings.online.keys) and self.obstacle is None

    @property
    def sees_key(self) -> bool:
        return self._is_released(self.exam.settings.online.keys) and self.obstacle is not None

    def require_open(self) -> None:
        if obstacle := self.obstacle:
            raise obstacle

    def _is_released(self, release: str) -> bool:
        if release == "never" or not self.sees_paper:
            return False
        if release == "on-submit" and self.record.versions:
            return True
        online = self.exam.settings.online
        if online.closes is None:
            return False
        # One student's key to a problem that all share is the key of those with more time too.
        waited_for = online.extensions if shares_a_problem(self.exam) else [self.student.id]
        return all(self.now >= end for name in (None, *waited_for) if (end := online.closing(name)))


def shares_a_problem(exam: Exam) -> bool:
    first, last = exam.students[0].problems, exam.students[-1].problems
    pairs = zip(first, last, strict=True)
    return len(exam.students) > 1 and any(a.instance == b.instance for a, b in pairs)


def is_over(exam: Exam, now: datetime) -> bool:
    """Whether the last extension has run out."""
    online = exam.settings.online
    ends = [online.closing(name) for name in (None, *online.extensions)]
    return all(end is not None and now >= end for end in ends)
