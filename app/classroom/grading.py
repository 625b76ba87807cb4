"""One run of `lpexam grade`: gathers the submissions, marks them and writes the results."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from ...solver.decoding import read_bytes
from ...solver.errors import InputError
from ...templates.catalogue import Speaker
from ...templates.feedback import feedback
from ...templates.render.html import page
from ..atomic import write_atomically
from ..console import Progress
from ..exams.manifest import Exam, load_exam
from ..exams.tables import MAX_TABLE_BYTES
from ..workers import all_cores
from .class_marks import ClassMarks, mark_class, read_all
from .containers import collect
from .directory import moodle_folder
from .gradebook import grades_csv, grades_json, grades_xlsx
from .ledger import Change, back_up, changes, ledger_of, load_ledger, save_ledger, state_folder
from .marks import StudentMark
from .matching import named_by
from .moodle_feedback import feedback_archive
from .overrides import FileChoice, locked, read_decisions, start_overrides
from .pages import feedback_document, marked_paper, report_document
from .submission import Reading, Submission
from .worksheet import fill_worksheet, parse_worksheet, participants_in

P = ParamSpec("P")
R = TypeVar("R")
Paths = Iterable[Path | str]

_MOODLE_FEEDBACK = "moodle-feedback.zip"


@dataclass(frozen=True)
class Grading:
    """`changes` are since the run before. `backup` holds its results, if any were dropped."""

    exam: Exam
    marks: ClassMarks
    changes: tuple[Change, ...]
    written: tuple[Path, ...]
    notes: tuple[str, ...] = ()
    backup: Path | None = None

    def to_json(self) -> dict[str, Any]:
        """What `lpexam grade --json` prints."""
        changed = [
            {"id": c.id, "before": c.before, "after": c.after, "reasons": list(c.reasons)}
            for c in self.changes
        ]
        return grades_json(self.exam, self.marks) | {"changes": changed}


def grade(
    folder: Path | str,
    submissions: Paths | Path | str = (),
    *,
    add: bool = False,
    worksheet: Path | str | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Grading:
    """Marks the given files, folders and ZIP archives, and what the web server has stored.

    With `add`, or with no `submissions`, the files of the last run are marked again as well.
    `worksheet` is Moodle's grading worksheet, to be filled in by this run and by later ones.
    """
    exam = load_exam(folder)
    paths = [submissions] if isinstance(submissions, str | Path) else list(submissions)
    jobs = jobs or all_cores()
    with locked(exam):
        notes: list[str] = []
        decisions, last = read_decisions(exam, notes), load_ledger(exam)
        own = exam.layout.private.resolve(), exam.layout.handout.resolve()
        found, downloaded = _without_worksheet(collect(paths, own))
        if worksheet is not None:
            downloaded = read_bytes(Path(worksheet), MAX_TABLE_BYTES)
            parse_worksheet(downloaded, str(worksheet))
        kept = _kept(last.readings(), paths) if add or not paths else []
        files = _with_distinct_names([*kept, *read_all(found, jobs)])
        readings = [*files, *read_all(_stored(exam), jobs)]
        notes += [f"Earlier files marked again as they were read then: {len(kept)}."] * bool(kept)
        if not readings:
            notes.append("No submissions were found.")
        names = [reading.name for reading in readings]
        for choice in (d for d in decisions if isinstance(d, FileChoice)):
            if named_by(choice, names) is None:
                notes.append(f"The overrides name {choice.file!r}, which is not a submission.")
        drafts = state_folder(exam) / "drafts"
        shutil.rmtree(drafts, ignore_errors=True)
        drafts.mkdir(parents=True)
        try:
            visit = partial(_draft_feedback, drafts)
            marks = mark_class(exam, readings, decisions, jobs, visit, progress)
            results = _results(exam, marks, downloaded, drafts, notes)
            ledger = ledger_of(exam, marks.students, files)
            changed = tuple(changes(last, ledger))
            is_loss = any(change.is_loss for change in changed)
            backup = back_up(exam, list(results)) if is_loss else None
            for path, content in results.items():
                write_atomically(path, content)
            if exam.layout.private / _MOODLE_FEEDBACK not in results:
                (exam.layout.private / _MOODLE_FEEDBACK).unlink(missing_ok=True)
            _publish_feedback(exam, drafts)
        finally:
            shutil.rmtree(drafts, ignore_errors=True)
        if downloaded:
            write_atomically(_worksheet_copy(exam), downloaded)
        start_overrides(exam)
        save_ledger(exam, ledger)
    return Grading(exam, marks, changed, (*results, exam.layout.feedback), tuple(notes), backup)


def current_readings(exam: Exam) -> list[Reading]:
    """The files of the last run and all that the web server has stored. Nothing is written."""
    return [*load_ledger(exam).readings(), *read_all(_stored(exam))]


def _stored(exam: Exam) -> Sequence[Submission]:
    from ..web.store import stored_submissions

    return stored_submissions(exam)


def _kept(earlier: Sequence[Reading], paths: Paths) -> list[Reading]:
    """A file or folder that is named again counts as it is now."""
    roots = {Path(path).resolve() for path in paths}
    places = [(r, Path(r.source or "")) for r in earlier]
    return [reading for reading, path in places if roots.isdisjoint((path, *path.parents))]


def _with_distinct_names(readings: Sequence[Reading]) -> list[Reading]:
    """Two folders may be called the same, and an override must be able to name either file."""
    taken: dict[str, int] = {}
    distinct = []
    for reading in readings:
        count = taken[reading.name] = taken.get(reading.name, 0) + 1
        distinct.append(
            reading if count == 1 else replace(reading, name=f"({count}) {reading.name}")
        )
    return distinct


def _without_worksheet(found: Sequence[Submission]) -> tuple[list[Submission], bytes | None]:
    """The worksheet is often saved beside the submissions."""
    for candidate in found:
        if candidate.name.lower().endswith(".csv") and not moodle_folder(candidate.name):
            with suppress(InputError):
                parse_worksheet(candidate.data)
                return [other for other in found if other is not candidate], candidate.data
    return list(found), None


def _worksheet_copy(exam: Exam) -> Path:
    return state_folder(exam) / "downloaded-worksheet"


def _results(
    exam: Exam, marks: ClassMarks, worksheet: bytes | None, pages: Path, notes: list[str]
) -> dict[Path, bytes | str]:
    private, copy = exam.layout.private, _worksheet_copy(exam)
    results: dict[Path, bytes | str] = {
        exam.layout.grades_csv: grades_csv(exam, marks.students),
        private / "grades.xlsx": grades_xlsx(exam, marks.students),
        private / "report.html": page(report_document(exam, marks), exam.templates),
    }
    participants = dict(marks.participants)
    if worksheet or copy.exists():
        parsed = parse_worksheet(worksheet or copy.read_bytes(), str(copy))
        results[private / "moodle-worksheet.csv"], remarks = fill_worksheet(exam, marks, parsed)
        notes += remarks
        participants |= participants_in(exam, marks, parsed)
    if archive := feedback_archive(marks, participants, pages):
        results[private / _MOODLE_FEEDBACK] = archive
    return results


def _draft_feedback(drafts: Path, exam: Exam, marks: Sequence[StudentMark]) -> None:
    marks = [mark for mark in marks if mark.status != "missing"]
    documents = [_unless_failing(feedback_document, exam, mark, answers=True) for mark in marks]
    pages = [_unless_failing(page, d, exam.templates) if d else None for d in documents]
    for mark, html in zip(marks, pages, strict=True):
        shown = _bare_page(exam, mark) if html is None else html
        (drafts / f"{mark.student.stem}.html").write_bytes(shown.encode(errors="replace"))


def _unless_failing(make: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R | None:
    try:
        return make(*args, **kwargs)
    except InputError:
        raise
    except Exception:  # The marks stand even if one answer cannot be shown.
        return None


def _bare_page(exam: Exam, mark: StudentMark) -> str:
    paper = marked_paper(exam, mark)
    bare = replace(paper, tasks=[replace(task, result=None) for task in paper.tasks])
    return page(feedback(bare, Speaker(mark.student.language)), exam.templates)


def _publish_feedback(exam: Exam, drafts: Path) -> None:
    """A page whose student has no marks any more must not be sent out by mistake."""
    folder = exam.layout.feedback
    folder.mkdir(exist_ok=True)
    for student in exam.students:
        name = f"{student.stem}.html"
        if (drafts / name).exists():
            os.replace(drafts / name, folder / name)
        else:
            (folder / name).unlink(missing_ok=True)
