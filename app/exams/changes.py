"""What a new version of the exam file would alter on the papers that were issued."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import ValidationError

from ...generator.kind import recipe
from .manifest import Exam, Student
from .settings import Settings, TaskSettings

_LISTED = 8


def printed_settings(settings: Settings) -> dict[str, Any]:
    """All the settings that show on a paper, its problems apart, by a name fit for a message."""
    shown = settings.model_dump(mode="json")
    printed = {key: shown[key] for key in ("title", "subtitle", "date", "instructions")}
    printed["title"] = printed["title"] or settings.name
    printed["the QR code's address"] = settings.online.base_url if settings.online.qr else None
    printed["the number of tasks"] = len(settings.tasks)
    for number, task in enumerate(shown["tasks"], 1):
        task["notation"] = task["notation"] or shown["notation"]
        keys = ("kind", "points", "parts", "fractions", "notation")
        printed |= {f"task {number}: {key}": task[key] for key in keys}
    return printed


def same_problems(old: Settings, new: Settings, index: int) -> bool:
    """Whether the problems that were issued for a task still answer to its settings."""
    if old.seed != new.seed or index >= min(len(old.tasks), len(new.tasks)):
        return False
    before, after = old.tasks[index], new.tasks[index]
    return before.kind == after.kind and _options(before) == _options(after)


def changes(issued: Exam, settings: Settings, students: Sequence[Student]) -> list[str]:
    """One line for each difference. New papers, the rubric and online times are none."""
    old = issued.settings
    found = ["the seed, and with it every problem"] if old.seed != settings.seed else []
    found += _differences(printed_settings(old), printed_settings(settings))
    for number, (before, after) in enumerate(zip(old.tasks, settings.tasks, strict=False), 1):
        if before.kind == after.kind:
            differing = _differences(_options(before), _options(after))
            found += [f"task {number}: {line} (new problems)" for line in differing]
    now = {student.id: student for student in students}
    personal = [
        f"student {student.id}: {line}"
        for student in issued.students
        if student.id in now
        for line in _differences(_printed(student), _printed(now[student.id]))
    ]
    if len(personal) > _LISTED:
        personal[_LISTED:] = [f"and {len(personal) - _LISTED} more details of students"]
    return [*found, *personal]


def _printed(student: Student) -> dict[str, Any]:
    return student.model_dump(include={"name", "group", "language"})


def _options(task: TaskSettings) -> dict[str, Any]:
    """With today's defaults for options that did not exist when the task was stored."""
    try:
        options = recipe(task.kind).options.model_validate(task.options)
    except ValidationError:
        return task.options
    return dict(options.model_dump(mode="json"))


def _differences(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for key in (key for key in old if key in new and old[key] != new[key]):
        before, after = _shown(old[key]), _shown(new[key])
        yield f"{key} from {before} to {after}" if len(before + after) <= 120 else key


def _shown(value: object) -> str:
    return "unset" if value in (None, "", []) else json.dumps(value, ensure_ascii=False)
