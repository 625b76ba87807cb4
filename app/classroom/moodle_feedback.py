"""The feedback pages as the archive that Moodle's "Upload multiple feedback files" takes."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from .class_marks import ClassMarks
from .xlsx import zip_bytes


def feedback_archive(
    marks: ClassMarks, participants: Mapping[str, str], pages: Path
) -> bytes | None:
    """`participants` maps Moodle's numbers to ids. None if no settled page has a number.

    Moodle cuts a folder's name at its underscores and goes by the number alone. The folder must
    name a plugin, and every site knows that of file submissions.
    """
    numbers: dict[str, list[str]] = {}
    for number, student in participants.items():
        numbers.setdefault(student, []).append(number)
    files = {}
    for mark in marks.students:
        own, stem = numbers.get(mark.student.id, []), mark.student.stem
        if mark.status == "graded" and len(own) == 1:
            folder = f"{stem.replace('_', '-')}_{own[0]}_assignsubmission_file_"
            files[f"{folder}/feedback.html"] = (pages / f"{stem}.html").read_bytes()
    return zip_bytes(files, effort=1) if files else None
