"""Builds an exam, and hands a spare paper to a late student."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from importlib import import_module
from pathlib import Path

from ...solver.errors import InputError
from ..choices import choice, language_from, suggestion
from ..console import Progress
from ..pdf.engines import NAMES, Engine, choose_engine
from ..pdf.tex import TexError
from .changes import changes
from .dealing import deal
from .exam_file import ExamFile, read_exam_file, read_templates
from .inventory import Survey, program_hash, survey
from .layout import Layout
from .manifest import Exam, Student, load_exam
from .names import file_stem
from .roster import MAX_CELL_LENGTH, tidy_cell
from .seating import in_print_order, seat
from .transaction import transaction


@dataclass(frozen=True)
class Built:
    """`new` counts the papers with new problems. `notes` are for the instructor to read."""

    exam: Exam
    engine: str
    new: int
    notes: tuple[str, ...]

    @property
    def folder(self) -> Path:
        return self.exam.layout.root


def build(
    exam_file: Path | str,
    out: Path | str | None = None,
    *,
    engine: str = "auto",
    jobs: int = 1,
    force: bool = False,
    progress: Progress = lambda *_: None,
) -> Built:
    """Write papers, keys, sheets and the manifest to `out`, by default out/<name>.

    Papers that were issued stay as they are. Only `force` lets a build change or drop them.
    """
    file = read_exam_file(Path(exam_file))
    settings, engine = file.settings, choice("engine", engine, NAMES)
    layout = Layout(Path("out", settings.name) if out is None else Path(out))
    with transaction(layout.root) as change:
        issued = _issued(layout, force)
        before = issued.students if issued else ()
        students = seat(settings, file.people, before, prune=force)
        if issued and not force:
            _refuse_changes(issued, file, students)
        prepared = cache(partial(_prepare, file, layout, engine, force))
        exam = Exam(layout, settings, deal(file, students, issued, jobs, progress, prepared))
        from .publishing import Templates, publish

        chosen, found = prepared()
        templates = Templates(file.templates_folder, file.templates)
        try:
            told = publish(exam, chosen, templates, change, found, jobs, progress)
        except TexError:
            if (tried := choose_engine(engine)) == chosen:  # It may have gone without its trial.
                raise
            chosen = tried
            told = publish(exam, chosen, templates, change, found, jobs, progress)
    notes = (*file.notes, *filter(None, [chosen.note]), *_roster_notes(before, exam), *told)
    kept = {student.id: student.problems for student in before}
    new = sum(student.problems != kept.get(student.id) for student in exam.students)
    return Built(exam, chosen.name, new, notes)


def assign(
    folder: Path | str,
    code: str,
    student: str,
    *,
    name: str = "",
    group: str = "",
    language: str | None = None,
) -> Built:
    """Give the spare paper with that code to a student. Its problems and code stay the same."""
    from .publishing import Templates, publish

    identifier, name, group = map(tidy_cell, (student, name, group))
    if not identifier or max(map(len, (identifier, name, group))) > MAX_CELL_LENGTH:
        raise InputError(f"an id is needed, and texts have at most {MAX_CELL_LENGTH} characters")
    with transaction(load_exam(folder).layout.root) as change:
        exam = load_exam(folder)
        spare = find_paper(exam, code)
        if spare.status != "spare":
            free = ", ".join(s.code for s in exam.students if s.status == "spare")
            hint = f"The spares are {free}." if free else "Raise `spares` and build again."
            raise InputError(f"paper {spare.code} already belongs to {spare.id}", hint=hint)
        others = [s for s in exam.students if s is not spare]
        if owner := next((s for s in others if s.id == identifier), None):
            hint = "To withdraw it, take her off the roster and build with --force; then assign."
            raise InputError(f"{identifier} already has paper {owner.code}", hint=hint)
        details = {
            "id": identifier,
            "name": name,
            "group": group,
            "language": language_from(language) if language else spare.language,
            "status": "late",
            "stem": file_stem(identifier, {s.stem.casefold() for s in others}),
        }
        students = in_print_order([*others, spare.model_copy(update=details)])
        exam = replace(exam, students=tuple(students))
        before = survey(exam.layout)
        engine = choose_engine(before.inventory.engine)
        own = Templates(exam.templates, read_templates(exam.templates) if exam.templates else {})
        notes = publish(exam, engine, own, change, before, 1, lambda *_: None)
    return Built(exam, engine.name, 0, tuple(notes))


def find_paper(exam: Exam, typed: str) -> Student:
    """By its code, or else by its student's id."""
    student = exam.by_code(typed) or exam.by_id(typed)
    if student is None:
        known = [name for s in exam.students for name in (s.code, s.id)]
        hint = suggestion(typed, known, "The code stands at the top of the paper.")
        raise InputError(f"there is no paper {typed!r}", str(exam.layout.root), hint=hint)
    return student


def _prepare(file: ExamFile, layout: Layout, engine: str, force: bool) -> tuple[Engine, Survey]:
    """What need not wait for the problems, and so is done while workers make them."""
    from ..pdf.typesetting import warm_up

    found = survey(layout, thorough=force)
    chosen = choose_engine(engine, proven=found.inventory.engine)
    warm_up(chosen, file.templates_folder)
    import_module(".publishing", __package__)
    if engine != "none" and not found.intact:
        import_module("pikepdf")  # Once here, and not again in each forked worker.
    program_hash()
    return chosen, found


def _issued(layout: Layout, force: bool) -> Exam | None:
    if not layout.manifest.exists() and not layout.inventory.exists():
        return None
    try:
        return load_exam(layout.root)
    except InputError:
        if force:
            return None
        if layout.manifest.exists():
            raise
    hint = "Restore it from a backup, or build with --force to start afresh."
    raise InputError("the manifest of the earlier build is gone", str(layout.manifest), hint=hint)


def _refuse_changes(issued: Exam, file: ExamFile, students: Sequence[Student]) -> None:
    found = changes(issued, file.settings, students)
    before = read_templates(issued.templates) if issued.templates else {}
    if _printing(before) != _printing(dict(file.templates)):
        found.append("your own templates")
    if found:
        lines = "".join(f"\n  - {line}" for line in found)
        raise InputError(
            f"this would change the papers already issued in {issued.layout.root}:{lines}",
            str(file.source.path),
            hint="If nobody has them yet, build with --force. Grades and submissions are kept.",
        )


def _printing(templates: dict[str, bytes]) -> dict[str, bytes]:
    """Templates of web pages alter no paper."""
    return {name: data for name, data in templates.items() if not name.startswith("html/")}


def _roster_notes(before: Sequence[Student], exam: Exam) -> Iterator[str]:
    present = {student.id for student in exam.students}
    if left := [student.id for student in exam.students if student.status == "left"]:
        yield (
            f"No longer on the roster: {_listed(left)}. Their papers are kept and can be graded, "
            "but are not in papers.pdf. --force drops them."
        )
    if dropped := [student.id for student in before if student.id not in present]:
        yield f"Dropped, and can no longer be graded: the papers of {_listed(dropped)}."
    if unknown := sorted(exam.settings.online.extensions.keys() - present):
        yield f"There are extensions for ids that have no paper: {_listed(unknown)}."


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:20]) + (f" and {len(names) - 20} more" if len(names) > 20 else "")
