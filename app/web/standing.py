"""Where a student stands, as her page shows it: the deadline, her attempts and her receipts."""

from __future__ import annotations

from typing import Any

from ...templates.catalogue import Speaker
from ..exams.manifest import Student
from .access import Access
from .forms.entries import Answers
from .forms.sheet_text import sheet_text
from .store import Draft, Record
from .times import shown_time


def standing(access: Access, language: str) -> dict[str, Any]:
    say, exam, closes = Speaker(language), access.exam, access.closes
    obstacle, left = access.obstacle, access.attempts_left
    facts = [say.text("web.deadline", time=shown_time(closes, exam, language))] if closes else []
    if left is not None and obstacle is None:
        facts.append(say.text("web.attempts_left", count=left))
    return {
        "facts": facts,
        "obstacle": obstacle and say.text(obstacle.reason),
        "secondsLeft": closes and (closes - access.now).total_seconds(),
        "attemptsLeft": left,
        "feedback": access.sees_feedback,
        "key": access.sees_key,
        "keyForAttempts": access.may_trade_for_key,
        "versions": [
            {
                "number": version.number,
                "time": shown_time(version.received, exam, language),
                "receipt": version.receipt,
                "origin": say.text(f"web.origin_{version.origin}"),
            }
            for version in access.record.versions
        ],
    }


def unsent_sheet(draft: Draft | None, student: Student, record: Record) -> bytes | None:
    """The draft as a sheet, unless it is empty or is what she last submitted."""
    answers = Answers.model_validate_json(draft.answers) if draft else Answers(tasks={})
    if answers.is_empty:
        return None
    sheet = sheet_text(answers, student.code, student.language).encode(errors="replace")
    return None if record.repeated_by(sheet) else sheet
