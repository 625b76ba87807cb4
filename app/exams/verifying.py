"""Checks a built exam afresh: every key against the grader, every file against its record."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ...grader.marking import Task
from ...grader.sheet import MAX_SHEET_BYTES, Sheet, read_sheet
from ...grader.writing import write_answer
from ...solver.decoding import read_text
from ...solver.errors import InputError
from ...templates.catalogue import Speaker
from ...templates.findings import finding_text
from ...templates.kind import pages
from ..console import Progress
from ..workers import run_all
from .inventory import file_hash, read_inventory
from .manifest import Exam, ExamTask, Student, load_exam

_BATCH = 20


@dataclass(frozen=True)
class Verification:
    """`faults` are wrong keys and `drift` files that are not as built. `notes` are neither."""

    papers: int
    keys: int
    files: int
    faults: tuple[str, ...]
    drift: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def ok(self) -> bool:
        return not self.faults and not self.drift


def verify(
    folder: Path | str, *, jobs: int = 1, progress: Progress = lambda *_: None
) -> Verification:
    """Each model answer must earn full marks, which puts its certificate through the checker."""
    exam = load_exam(folder)
    layout, count = exam.layout, len(exam.students)
    inventory = read_inventory(layout)
    files = inventory.files if inventory else {}
    drift = [] if inventory else [f"{layout.inventory}: missing or damaged"]
    for name, record in files.items():
        if (found := file_hash(layout.root / name)) != record.content:
            drift.append(f"{layout.root / name}: {'changed' if found else 'missing'}")
    built = {layout.root / name for name in files}
    foreign = (file for file in sorted(layout.handout.rglob("*")) if file.is_file())
    notes = [f"{file} is not from the build." for file in foreign if files and file not in built]
    batches = [
        replace(exam, students=exam.students[k : k + _BATCH]) for k in range(0, count, _BATCH)
    ]
    faults: list[str] = []
    for done, wrong in enumerate(run_all(_faults, batches, jobs), 1):
        faults += wrong
        progress("Keys", min(done * _BATCH, count), count)
    keys = count * len(exam.settings.tasks)
    return Verification(count, keys, len(files), tuple(faults), tuple(drift), tuple(notes))


def _faults(exam: Exam) -> list[str]:
    faults = []
    for student in exam.students:
        sheet = _model_on_disk(exam, student)
        for own in exam.tasks(student):
            try:
                found = list(_task_faults(own, sheet, student.language))
            except (ArithmeticError, InputError) as error:
                found = [f"the key cannot be made: {error}"]
            place = f"paper {student.code} ({student.id}), task {own.number}"
            faults += [f"{place}: {fault}" for fault in found]
    return faults


def _task_faults(own: ExamTask, sheet: Sheet | None, language: str) -> Iterator[str]:
    # With every part, so that the certificate is checked even where none is asked for.
    whole: Task = replace(own.task, setting=replace(own.task.setting, parts=()))
    pages(whole.kind).key(whole.instance, whole.setting, Speaker(language))
    model = read_sheet(write_answer(whole.fields, whole.model(), language)).tasks[0]
    results = {"the key": whole.mark(model)}
    if sheet is not None:
        lines = sheet.tasks.get(own.number, ())
        same = [line.text for line in lines] == [line.text for line in model]
        results |= {} if same else {"the model sheet": own.task.mark(lines)}
    say = Speaker("en")
    for what, result in results.items():
        if not result.marking.by_hand and (result.findings or result.score != 1):
            reasons = (say.plain(finding_text(finding, say)) for finding in result.findings)
            yield f"{what} does not earn full marks. {next(reasons, '')}"


def _model_on_disk(exam: Exam, student: Student) -> Sheet | None:
    """None where it cannot be read, which shows as drift."""
    try:
        return read_sheet(read_text(exam.layout.model_sheet(student.stem), MAX_SHEET_BYTES).text)
    except InputError:
        return None
