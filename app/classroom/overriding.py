"""Records one decision of the instructor's in an exam's overrides file."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from ...solver.errors import InputError
from ..exams.manifest import Exam, load_exam
from .directory import Directory
from .grading import current_readings
from .matching import named_by
from .overrides import KEEP, FileChoice, decision_from, overrides_path, record


def override(
    folder: Path | str,
    student: str,
    task: int | str = "",
    points: Fraction | float | str = "",
    *,
    comment: str = "",
    file: str = "",
    paper: str = "",
    remove: bool = False,
) -> None:
    """Set points by hand, or say whose a file is. The next `grade` applies it."""
    if not file and task == "":
        hint = "For example: lpexam override DIR 00101 2 7.5"
        raise InputError("give a task and its points, or --file", hint=hint)
    exam = load_exam(folder)
    row = {"student": student, "task": str(task), "comment": comment, "file": file, "paper": paper}
    row["points"] = KEEP if remove and not file else str(points)
    decision = decision_from(Directory(exam), row)
    if isinstance(decision, FileChoice) and not remove:
        decision = _with_full_name(exam, decision)
    if not record(exam, decision, remove) and remove:
        raise InputError("there is no such override", str(overrides_path(exam)))


def _with_full_name(exam: Exam, choice: FileChoice) -> FileChoice:
    name = named_by(choice, [reading.name for reading in current_readings(exam)])
    if name is None:
        hint = "Name it as `lpexam grade` printed it. Add a new file with `lpexam grade --add`."
        raise InputError(f"{choice.file!r} is not among the submissions", hint=hint)
    return replace(choice, file=name)
