"""What the last run marked and what came of it, kept in private/grading/ to compare and rerun."""

from __future__ import annotations

import hashlib
import shutil
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from ...solver.errors import InputError
from ...solver.phrases import Phrase
from ...templates.catalogue import has_message
from ..atomic import write_atomically
from ..exams.manifest import Exam
from ..exams.settings import Section
from .marks import Status, StudentMark, number
from .overrides import Override
from .submission import Doubt, Reading, answer_words

_WHY = {
    "problem": "the problem changed",
    "answer": "the answer changed",
    "rubric": "the rubric or the points changed",
}


class _Reason(Section):
    key: str
    values: dict[str, Any]
    task: int | None = None
    weak: bool = False

    def phrase(self) -> Phrase:
        return (
            Phrase(self.key, self.values) if has_message(self.key) else Phrase("submission.damaged")
        )


class _Sheet(Section):
    name: str
    text: str
    source: str | None
    fault: _Reason | None
    doubts: tuple[_Reason, ...]


class _Task(Section):
    """All that the points depend on: digests of its inputs, and the override in words."""

    points: float | None
    inputs: dict[str, str]
    override: str | None


class _Entry(Section):
    points: float
    status: Status
    grade: str | None
    files: tuple[str, ...]
    override: str | None
    tasks: tuple[_Task, ...]


class Ledger(Section):
    """`sheets` are the files of the run as they were read, without what the web server stores."""

    format: Literal[1] = 1
    students: dict[str, _Entry] = Field(default_factory=dict)
    sheets: tuple[_Sheet, ...] = ()

    def readings(self) -> list[Reading]:
        return [
            Reading(
                sheet.name,
                sheet.text,
                source=sheet.source,
                fault=sheet.fault.phrase() if sheet.fault else None,
                doubts=tuple(Doubt(d.phrase(), d.task, d.weak) for d in sheet.doubts),
            )
            for sheet in self.sheets
        ]


@dataclass(frozen=True)
class Change:
    """A student whose marks differ from the last run's. `is_loss` where her files are gone."""

    id: str
    before: str
    after: str
    reasons: tuple[str, ...]
    is_loss: bool = False


def state_folder(exam: Exam) -> Path:
    return exam.layout.private / "grading"


def load_ledger(exam: Exam) -> Ledger:
    path = state_folder(exam) / "last-run.json"
    try:
        return Ledger.model_validate_json(path.read_bytes()) if path.exists() else Ledger()
    except ValidationError:
        hint = "Upgrade lpexam, or move this file away and name all the submissions again."
        cause = "the record of the last run is damaged, or was written by a newer version"
        raise InputError(cause, str(path), hint=hint) from None


def save_ledger(exam: Exam, ledger: Ledger) -> None:
    write_atomically(state_folder(exam) / "last-run.json", ledger.model_dump_json())


def ledger_of(exam: Exam, marks: Sequence[StudentMark], files: Sequence[Reading]) -> Ledger:
    settings = exam.settings
    rubrics = [
        _digest((t.points, t.parts, t.fractions, settings.task_rubric(t))) for t in settings.tasks
    ]
    students = {}
    for mark in marks:
        tasks = [
            _Task(
                points=None if task.points is None else number(task.points),
                inputs={
                    "problem": _digest(problem.instance),
                    "answer": _digest(answer_words(task.lines)),
                    "rubric": rubric,
                },
                override=_in_words(task.override),
            )
            for task, problem, rubric in zip(mark.tasks, mark.paper.problems, rubrics, strict=True)
        ]
        students[mark.student.id] = _Entry(
            points=number(mark.points),
            status=mark.status,
            grade=mark.grade(exam),
            files=mark.files,
            override=_in_words(mark.override),
            tasks=tuple(tasks),
        )
    return Ledger(students=students, sheets=tuple(map(_sheet, files)))


def changes(old: Ledger, new: Ledger) -> Iterator[Change]:
    for student, before in old.students.items():
        after = new.students.get(student)
        if after is None:
            if before.status != "missing":
                yield Change(student, _shown(before), "gone", ("no longer in the exam",), True)
        elif before.files and not after.files:
            reason = f"{', '.join(before.files)} is not among the submissions"
            yield Change(student, _shown(before), _shown(after), (reason,), True)
        elif reasons := tuple(_reasons(before, after)):
            yield Change(student, _shown(before), _shown(after), reasons)
    for student, after in new.students.items():
        if old.students and student not in old.students and after.status != "missing":
            yield Change(student, "absent", _shown(after), ("new in the exam",))


def back_up(exam: Exam, files: Sequence[Path]) -> Path:
    """Copies the results and the last run's record into a new numbered folder."""
    backups = state_folder(exam) / "backups"
    taken = [int(path.name) for path in backups.glob("[0-9]*") if path.name.isdecimal()]
    folder = backups / f"{max(taken, default=0) + 1:03}"
    folder.mkdir(parents=True)
    for path in (*files, state_folder(exam) / "last-run.json"):
        if path.is_file():
            shutil.copyfile(path, folder / path.name)
    return folder


def _reasons(before: _Entry, after: _Entry) -> Iterator[str]:
    if after.files and not before.files:
        yield f"handed in {', '.join(after.files)}"
        return
    told = False
    for k, (old, new) in enumerate(zip(before.tasks, after.tasks, strict=False), 1):
        causes = [why for name, why in _WHY.items() if old.inputs.get(name) != new.inputs[name]]
        if old.override != new.override:
            causes = [f"override: {new.override}" if new.override else "the override was removed"]
        elif new.override and _WHY["answer"] in causes:
            causes.append("but the override still stands")
        elif old.points == new.points:
            continue
        told = True
        moved = f"{_figure(old.points)} -> {_figure(new.points)}"
        yield f"task {k}: {moved}, {', '.join(causes) or 'this version marks it differently'}"
    if before.override != after.override:
        yield f"total: {after.override}" if after.override else "the total's override was removed"
    elif not told and _shown(before) != _shown(after):
        if set(before.files) != set(after.files):
            yield f"the files are now {', '.join(after.files)}"
        elif before.status != after.status:
            yield "the doubt was settled" if after.status == "graded" else "a doubt has arisen"
        else:
            yield "the tasks or the grade boundaries changed"


def _shown(entry: _Entry) -> str:
    if entry.status == "missing":
        return "missing"
    remark = "review" if entry.status == "review" else entry.grade
    return f"{entry.points:g} ({remark})" if remark else f"{entry.points:g}"


def _figure(points: float | None) -> str:
    return "none" if points is None else f"{points:g}"


def _in_words(override: Override | None) -> str | None:
    if override is None:
        return None
    what = "marks kept" if override.points is None else f"set to {number(override.points)}"
    return f"{what} ({override.comment})" if override.comment else what


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:12]


def _sheet(reading: Reading) -> _Sheet:
    def reason(why: Phrase, task: int | None = None, weak: bool = False) -> _Reason:
        return _Reason(key=why.key, values=dict(why.values), task=task, weak=weak)

    return _Sheet(
        name=reading.name,
        text=reading.text,
        source=reading.source,
        fault=reason(reading.fault) if reading.fault else None,
        doubts=tuple(reason(d.reason, d.task, d.weak) for d in reading.doubts),
    )
