"""Reads and checks an exam file, with the roster and templates that it names."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...generator.kind import Options, recipe
from ...generator.registry import KINDS
from ...grader.kind import marker
from ...solver.decoding import read_bytes
from ...solver.errors import InputError
from ...solver.phrases import Phrase
from ...solver.records import record
from ...templates.catalogue import Speaker
from ...templates.kind import pages
from ..choices import choice, suggestion
from ..validation import BadKey, KeyPath, validate
from .manifest import FORMAT
from .names import is_file_name
from .roster import Person, Roster, read_roster
from .settings import Settings, TaskSettings
from .toml_file import TomlFile, read_toml

MAX_TASKS = 99
MAX_TEMPLATE_BYTES = 10_000_000
MAX_TEMPLATE_FILES = 500

_TASK_KEYS = [key for key in TaskSettings.model_fields if key != "options"]
_EXAM_KEYS = [key for key in Settings.model_fields if key != "tasks"]


@record
class ExamFile:
    """`options` has one entry for each task. `templates` holds files by their relative paths."""

    source: TomlFile
    settings: Settings
    options: tuple[Options, ...]
    people: tuple[Person, ...]
    templates: Mapping[str, bytes]
    notes: tuple[str, ...]

    @property
    def templates_folder(self) -> Path | None:
        own = self.settings.templates
        return _beside(self.source.path.parent, own) if own else None

    def task_error(self, index: int, error: InputError) -> InputError:
        return self.source.error(("task", index), f"task {index + 1}: {error.cause}", error.hint)


def read_exam_file(path: Path) -> ExamFile:
    source = read_toml(path)
    try:
        return _exam_file(source)
    except BadKey as bad:
        task = bad.path[1] if bad.path[:1] == ("task",) and len(bad.path) > 1 else None
        cause = f"task {task + 1}: {bad.cause}" if isinstance(task, int) else bad.cause
        raise source.error(bad.path, cause, bad.hint) from None


def read_templates(folder: Path) -> dict[str, bytes]:
    """A folder's files by their relative paths, without hidden ones."""
    templates: dict[str, bytes] = {}
    for file in folder.rglob("*"):
        relative = file.relative_to(folder)
        if file.is_file() and not any(part.startswith(".") for part in relative.parts):
            templates[relative.as_posix()] = read_bytes(file, MAX_TEMPLATE_BYTES)
        if len(templates) > MAX_TEMPLATE_FILES:
            raise InputError(f"the templates folder has over {MAX_TEMPLATE_FILES} files")
    return dict(sorted(templates.items()))


def _exam_file(source: TomlFile) -> ExamFile:
    data, folder, notes = dict(source.data), source.path.parent, list(source.notes)
    if (version := data.pop("format", FORMAT)) != FORMAT:
        cause = f"the file has format {version!r}, but this version reads format {FORMAT}"
        raise BadKey(("format",), cause, "Upgrade lpexam, or write format = 1.")
    tables = data.pop("task", [])
    for key in data:
        if key not in _EXAM_KEYS:
            hint = suggestion(key, [*_EXAM_KEYS, "task", "format"])
            raise BadKey((key,), f"there is no key {key!r}", hint)
    tables = [tables] if isinstance(tables, dict) else tables
    if not isinstance(tables, list) or not tables or not all(isinstance(t, dict) for t in tables):
        hint = 'Add the lines [[task]] and kind = "simplex".'
        raise BadKey(("task",), "the exam has no task", hint)
    if len(tables) > MAX_TASKS:
        raise BadKey(("task", MAX_TASKS), f"an exam has at most {MAX_TASKS} tasks")
    data.setdefault("name", "-".join(source.path.stem.split()))
    if "seed" not in data:
        data["seed"] = data["name"]
        notes.append(
            f"{source.path}: there is no seed, so the name is used, which is easy to guess"
        )
    settings = validate(Settings, data | {"tasks": ()})
    if not is_file_name(settings.name):
        hint = 'It names the output folder: write name = "midterm", and put the rest in `title`.'
        raise BadKey(("name",), f"the name {settings.name!r} cannot be a folder's", hint)
    tasks, options = zip(*(_task(t, k, folder) for k, t in enumerate(tables)), strict=True)
    settings = settings.model_copy(update={"tasks": tasks})
    parts = dict.fromkeys(name for task in tasks for name in marker(task.kind).part_names)
    for name in settings.rubric.weights:
        with _at("rubric", "weights", name):
            _require_part(name, tuple(parts))
    for number, own_options in enumerate(options, 1):
        notes += [f"task {number}: {_worded(note)}" for note in getattr(own_options, "notes", ())]
    roster = _roster(settings, folder)
    languages = sorted({settings.language, *filter(None, (p.language for p in roster.people))})
    for k, (task, own_options) in enumerate(zip(tasks, options, strict=True)):
        with _at("task", k):
            pages(task.kind).check(own_options, languages)
    templates: dict[str, bytes] = {}
    if settings.templates:
        with _at("templates"):
            if not (own := _beside(folder, settings.templates)).is_dir():
                raise InputError(f"there is no folder {str(own)!r}")
            templates = read_templates(own)
    return ExamFile(source, settings, options, roster.people, templates, (*notes, *roster.notes))


def _task(table: dict[str, Any], index: int, folder: Path) -> tuple[TaskSettings, Options]:
    with _at("task", index):
        if "kind" not in table:
            hint = f"Add kind = ..., with one of {', '.join(KINDS)}."
            raise BadKey((), "kind is missing", hint)
        task = validate(TaskSettings, {k: v for k, v in table.items() if k in _TASK_KEYS})
        with _at("kind"):
            model = recipe(choice("kind", task.kind, KINDS)).options
        own = {key: value for key, value in table.items() if key not in _TASK_KEYS}
        for key in own:
            if key in _EXAM_KEYS and key not in model.model_fields:
                hint = "It belongs to the whole exam: move it above the first [[task]]."
                raise BadKey((key,), f"a task has no key {key!r}", hint)
        options = validate(model, own, _TASK_KEYS).with_files(folder)
        options.deal()
        for name in task.parts:
            with _at("parts"):
                _require_part(name, marker(task.kind).part_names)
        for name in task.rubric.weights:
            with _at("rubric", "weights", name):
                _require_part(name, marker(task.kind).part_names)
    return task.model_copy(update={"options": options.model_dump(mode="json")}), options


def _worded(note: Phrase) -> str:
    return Speaker("en").text(note)


def _require_part(name: str, known: tuple[str, ...]) -> None:
    if name not in known:
        raise InputError(f"there is no part {name!r}", hint=suggestion(name, known))


def _roster(settings: Settings, folder: Path) -> Roster:
    if settings.roster and settings.variants:
        raise BadKey(("variants",), "the exam has both a roster and variants", "Keep one of them.")
    if settings.variants:
        return Roster(tuple(Person(f"{k:03}") for k in range(1, settings.variants + 1)))
    if not settings.roster:
        hint = 'Add roster = "students.csv", or variants = 4 for papers without names.'
        raise BadKey(("roster",), "the exam has neither a roster nor variants", hint)
    if not (file := _beside(folder, settings.roster)).is_file():
        hint = "The path counts from the exam file's folder."
        raise BadKey(("roster",), f"there is no roster {str(file)!r}", hint)
    return read_roster(file, settings.columns)


def _beside(folder: Path, written: str) -> Path:
    return folder / written.replace("\\", "/")


@contextmanager
def _at(*path: str | int) -> Iterator[None]:
    """Errors inside are about this key, unless they name a file of their own."""
    key: KeyPath = path
    try:
        yield
    except BadKey as bad:
        raise BadKey((*key, *bad.path), bad.cause, bad.hint) from None
    except InputError as error:
        if error.file:
            raise
        raise BadKey(key, error.cause, error.hint) from None
