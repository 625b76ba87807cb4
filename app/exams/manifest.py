"""What was issued: every student's problems and all settings. Grading never regenerates."""

from __future__ import annotations

import json
import re
from fractions import Fraction
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from pydantic import ValidationError

from ...generator.kind import recipe
from ...grader.kind import Setting
from ...grader.marking import Task
from ...grader.rubric import Rubric
from ...solver.decoding import read_text
from ...solver.errors import InputError
from ...solver.records import record
from .layout import Layout
from .settings import Section, Settings
from .transaction import settle

FORMAT = 1
MAX_MANIFEST_BYTES = 500_000_000
_REBUILD = "Restore it from a backup, or build the exam again with --force."


class Issued(Section):
    """One task of one paper. `share` is which of the task's dealt settings it was made from.

    `fingerprint` (hashed) and `work` are the instance's own, kept to spare later builds the effort.
    """

    share: int = 0
    fingerprint: str = ""
    work: int = 0
    instance: dict[str, Any]


class Student(Section):
    """One paper and whose it is. `stem` names its files; `spare` numbers one made as a spare.

    | status | the paper belongs to |
    | --- | --- |
    | `enrolled` | a student of the roster |
    | `variant` | nobody by name: it is one of `variants = N`, and `id` is its number |
    | `spare` | nobody yet |
    | `late` | a student who was given a spare and is not on the roster |
    | `left` | a student who has since left the roster |
    """

    id: str
    name: str = ""
    group: str = ""
    email: str = ""
    language: str
    status: Literal["enrolled", "variant", "spare", "late", "left"] = "enrolled"
    spare: int | None = None
    code: str
    stem: str
    problems: tuple[Issued, ...]


class Manifest(Section):
    format: Literal[1] = 1
    settings: Settings
    students: tuple[Student, ...]

    def to_text(self) -> str:
        """JSON with the settings laid out and one line for each student."""
        settings = self.settings.model_dump_json(indent=2)
        students = ",\n".join(student.model_dump_json() for student in self.students)
        return (
            f'{{\n"format": {FORMAT},\n"settings": {settings},\n"students": [\n{students}\n]\n}}\n'
        )


@record
class ExamTask:
    """`number` counts from 1, as `[n]` does on a sheet."""

    number: int
    task: Task
    points: Fraction
    rubric: Rubric


@record
class Exam:
    """A built exam. `students` holds every paper in the order of printing, spares included."""

    layout: Layout
    settings: Settings
    students: tuple[Student, ...]

    @property
    def max_points(self) -> Fraction:
        return sum((task.points for task in self.settings.tasks), Fraction(0))

    @property
    def templates(self) -> Path | None:
        """The folder of the instructor's own templates, if she has any."""
        own = self.settings.templates and self.layout.templates.is_dir()
        return self.layout.templates if own else None

    def title(self, language: str) -> str:
        return self.settings.wording(self.settings.title, language) or self.settings.name

    def tasks(self, student: Student) -> tuple[ExamTask, ...]:
        """The last student's are kept, since her papers and sheets all ask for them in turn."""
        last = self._last_tasks[0]
        if last is None or last[0] is not student:
            last = self._last_tasks[0] = student, self._read_tasks(student)
        return last[1]

    @cached_property
    def _last_tasks(self) -> list[tuple[Student, tuple[ExamTask, ...]] | None]:
        return [None]

    def _read_tasks(self, student: Student) -> tuple[ExamTask, ...]:
        tasks = []
        pairs = zip(self.settings.tasks, student.problems, strict=True)
        for number, (own, problem) in enumerate(pairs, 1):
            try:
                instance = recipe(own.kind).instance.model_validate(problem.instance)
            except ValidationError:
                cause = f"task {number} of paper {student.code} is damaged"
                raise InputError(cause, str(self.layout.manifest), hint=_REBUILD) from None
            setting = Setting(own.notation or self.settings.notation, own.fractions, own.parts)
            rubric = self.settings.task_rubric(own)
            tasks.append(ExamTask(number, Task(own.kind, instance, setting), own.points, rubric))
        return tuple(tasks)

    def by_id(self, typed: str) -> Student | None:
        """The student with that id; letter case counts only where it tells two students apart."""
        alike = self._ids.get(typed.strip().casefold(), [])
        exact = [student for student in alike if student.id == typed.strip()]
        return exact[0] if exact else alike[0] if len(alike) == 1 else None

    def by_code(self, typed: str) -> Student | None:
        """The paper with that code, in any letter case and with or without its hyphen."""
        return self._codes.get(_bare(typed))

    @cached_property
    def _ids(self) -> dict[str, list[Student]]:
        ids: dict[str, list[Student]] = {}
        for student in self.students:
            ids.setdefault(student.id.casefold(), []).append(student)
        return ids

    @cached_property
    def _codes(self) -> dict[str, Student]:
        return {_bare(student.code): student for student in self.students}


def load_exam(folder: Path | str) -> Exam:
    layout = Layout(Path(folder))
    file = str(layout.manifest)
    settle(layout.root)
    if not layout.manifest.is_file():
        hint = "Name the folder that `lpexam build` wrote, such as out/midterm."
        raise InputError("there is no built exam here", str(folder), hint=hint)
    try:
        data = json.loads(read_text(layout.manifest, MAX_MANIFEST_BYTES).text)
        if (
            isinstance(data, dict)
            and isinstance(data.get("format"), int)
            and data["format"] > FORMAT
        ):
            cause = f"the manifest has format {data['format']}, but this version reads {FORMAT}"
            raise InputError(cause, file, hint="Upgrade lpexam.")
        manifest = Manifest.model_validate(data)
    except json.JSONDecodeError as error:
        raise InputError("the manifest is damaged", file, error.lineno, _REBUILD) from None
    except ValidationError as error:
        place = ".".join(map(str, error.errors()[0]["loc"]))
        raise InputError(f"the manifest is damaged at {place!r}", file, hint=_REBUILD) from None
    for student in manifest.students:
        whole = len(student.problems) == len(manifest.settings.tasks)
        if not whole or not re.fullmatch(r"\w[\w.@+~-]*", student.stem):
            raise InputError(f"paper {student.code} is damaged", file, hint=_REBUILD)
    return Exam(layout, manifest.settings, manifest.students)


def _bare(code: str) -> str:
    return re.sub(r"[\W_]", "", code).upper()
