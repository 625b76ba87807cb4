"""Moments as a page shows them: in the exam's zone and the reader's language."""

from __future__ import annotations

from datetime import UTC, datetime

from babel.dates import format_date

from ..exams.manifest import Exam


def shown_time(moment: datetime | float, exam: Exam, language: str) -> str:
    if not isinstance(moment, datetime):
        moment = datetime.fromtimestamp(moment, UTC)
    local = moment.astimezone(exam.settings.online.zone)
    day = format_date(local, "medium", "en_GB" if language == "en" else language)
    return f"{day}, {local:%H:%M:%S}".removesuffix(":00") + f" {local:%Z}"
