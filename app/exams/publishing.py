"""Brings an exam's folder into line with its manifest, making only the files that changed."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from operator import methodcaller
from pathlib import Path

from ...solver.records import record
from ..console import Progress
from ..pdf.engines import Engine
from ..workers import run_all
from .binding import Binding, Earlier
from .changes import printed_settings
from .inventory import Inventory, Record, Survey, file_hash, program_hash
from .manifest import Exam, Manifest, Student
from .names import digest
from .outputs import WITHIN, Content, Output, Side, names_of
from .rendering import Batch
from .transaction import Transaction

# A TeX run takes as long to start as to set twenty documents. The length must not follow the number
# of processes: a rare letter in one name changes the fonts of its whole run.
_BATCH = 50
_WORTH_A_PROCESS = 5
_FILES_WORTH_JOINERS = 400
_ROWS_A_PAPER = 20  # So many rows of the summary take as long as one paper with its key.


@record
class Templates:
    """The instructor's own: where to read them now, and their content for the folder's copy."""

    folder: Path | None = None
    files: Mapping[str, bytes] = field(default_factory=dict)


def publish(
    exam: Exam,
    engine: Engine,
    templates: Templates,
    change: Transaction,
    before: Survey,
    jobs: int,
    report: Progress,
) -> list[str]:
    """Stage what is new, commit it, and return what the user should be told."""
    edition = _Edition(exam, engine, templates, change.staging, before, _links(exam))
    edition.run("Documents", edition.batches(jobs), jobs, report)
    joiners = jobs if len(edition.written) > _FILES_WORTH_JOINERS else 1
    edition.run("Joining", list(edition.bindings()), joiners, report)
    output = Output(change.staging, written=edition.written)
    manifest = Manifest(settings=exam.settings, students=exam.students).to_text()
    copies = {WITHIN.templates / name: data for name, data in templates.files.items()}
    for path, content in (copies | {WITHIN.manifest: manifest.encode()}).items():
        if not edition.is_current([path.as_posix()], digest(content)):
            output.write(path.as_posix(), content)
    return [*dict.fromkeys(edition.warnings), *edition.commit(change)]


@dataclass
class _Edition:
    """`sources` gathers every file of the new build, and `written` those that had to be made."""

    exam: Exam
    engine: Engine
    templates: Templates
    staging: Path
    before: Survey
    links: Mapping[str, str]
    sources: dict[str, str] = field(default_factory=dict)
    written: dict[str, Content] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    answers: dict[str, list[str]] = field(default_factory=dict)

    @cached_property
    def own(self) -> dict[str, str]:
        """By student id, the hash of all that her files are made from."""
        settings = self.exam.settings
        common = digest(
            program_hash(),
            f"{self.engine.name} {settings.language}",
            json.dumps([printed_settings(settings), bool(settings.variants)]),
            *(part for pair in self.templates.files.items() for part in pair),
        )
        return {student.id: digest(common, _printed(student)) for student in self.exam.students}

    @property
    def old(self) -> Inventory:
        return self.before.inventory

    def is_current(self, names: Sequence[str], source: str) -> bool:
        """Claims the files for this build, and tells whether those on disk can stay."""
        source = source[:16]
        self.sources |= dict.fromkeys(names, source)
        return all(n in self.before.intact and self.old.files[n].source == source for n in names)

    def batches(self, jobs: int) -> list[Batch]:
        exam, engine, own = self.exam, self.engine, self.own
        stale: dict[tuple[Side, ...], list[Student]] = {}
        for s in exam.students:
            sources: dict[Side, str] = {"key": "", "paper": self.links.get(s.id, "")}
            sides = tuple(
                side
                for side, link in sources.items()
                if not self.is_current(self._files(side, s.stem), digest(own[s.id], link))
            )
            stale.setdefault(sides, []).append(s)
        blank = Batch(replace(exam, students=()), engine, self.templates.folder, self.staging)
        batches = []
        for sides, due in stale.items():
            shares = _shares(due) if sides else []
            # Sides share their solving, so they part only to keep an idle process busy.
            apart = len(shares) < jobs and len(due) > _WORTH_A_PROCESS and not blank.is_one_run
            for students in shares:
                links = {s.id: self.links[s.id] for s in students if s.id in self.links}
                for part in [(side,) for side in sides] if apart else [sides]:
                    batches.append(replace(blank, sides=part, students=students, links=links))
        earlier = {name: self.old.answers.get(mark, []) for name, mark in own.items()}
        count = len(exam.settings.tasks)
        self.answers = {name: cells for name, cells in earlier.items() if len(cells) == count}
        if not self.is_current(self._files("summary", ""), digest(*own.values())):
            first = (batches or [blank])[0]
            batches[:1] = [replace(first, summarised=exam.students, answers=self.answers)]
        return batches

    def bindings(self) -> Iterator[Binding]:
        if self.engine.name == "none":
            return
        exam = self.exam
        title = exam.title(exam.settings.language)
        keys = [(_bookmark(s), names_of("key", s.stem)[".pdf"]) for s in exam.students]
        present = [s for s in exam.students if s.status != "left"]
        papers = [(_bookmark(s), names_of("paper", s.stem)[".pdf"]) for s in present]
        for path, parts in (
            (WITHIN.keys_pdf, [(title, WITHIN.summary_pdf.as_posix()), *keys]),
            (WITHIN.papers_pdf, papers),
        ):
            source = digest(*(mark + self._content(part).hash for mark, part in parts))
            if not self.is_current([path.as_posix()], source):
                name, files = path.as_posix(), [(mark, self._place(part)) for mark, part in parts]
                kept = {mark for mark, part in parts if part not in self.written}
                built = self.old.files.get(name)
                earlier = built and Earlier(exam.layout.root / path, built.content, kept)
                yield Binding(name, title, files, parts is papers, self.staging, earlier)

    def run(self, stage: str, work: Sequence[Batch | Binding], jobs: int, report: Progress) -> None:
        done, total = 0, sum(job.size for job in work)
        if total:
            report(stage, 0, total)
        for output in run_all(methodcaller("run"), work, jobs):
            self.written |= output.written
            self.warnings += output.warnings
            self.answers |= output.answers
            done += output.count
            report(stage, done, total)

    def commit(self, change: Transaction) -> list[str]:
        """A file in the way that holds anything but our own output is set aside, not lost."""
        root, notes = self.exam.layout.root, []
        records = {name: Record(*self._content(name), src) for name, src in self.sources.items()}
        stale, extra = [], Output(change.staging)
        for name in sorted(self.old.files.keys() - self.sources.keys()):
            found = file_hash(root / name)
            if found == self.old.files[name].content:
                stale.append(name)
            elif found:
                notes.append(f"{root / name} is out of date, but was kept since it was edited.")
        for name in sorted(self.written):
            ours = self.old.files[name].content if name in self.old.files else None
            found = file_hash(root / name)
            if found not in (None, ours, self.written[name].hash):
                aside = WITHIN.replaced / f"{str(found)[:8]}-{Path(name).name}"
                extra.write(aside.as_posix(), (root / name).read_bytes())
                notes.append(
                    f"{root / name} was not as built. Its content is now in {root / aside}."
                )
        answers = {mark: self.answers[n] for n, mark in self.own.items() if n in self.answers}
        inventory = Inventory(self.engine.name, records, answers)
        if inventory != self.old:
            extra.write(WITHIN.inventory.as_posix(), inventory.to_text())
        change.commit([*self.written, *extra.written], stale)
        return notes

    def _files(self, side: Side, stem: str) -> list[str]:
        names = names_of(side, stem).items()
        return [name for ending, name in names if ending != ".pdf" or self.engine.name != "none"]

    def _content(self, name: str) -> Content:
        return self.written.get(name) or Content(*self.old.files[name][:2])

    def _place(self, name: str) -> Path:
        return (self.staging if name in self.written else self.exam.layout.root) / name


def _shares(students: Sequence[Student]) -> list[tuple[Student, ...]]:
    """Batches of equal work. The first is shorter, since it also sets the summary."""
    count = -(-len(students) // _BATCH)
    spared = min(len(students) // _ROWS_A_PAPER, _BATCH // 2)
    ends = [k * (len(students) + spared) // count - spared for k in range(1, count + 1)]
    return [tuple(students[start:end]) for start, end in pairwise([0, *ends])]


def _links(exam: Exam) -> Mapping[str, str]:
    if not exam.settings.online.qr:
        return {}
    from ..web.links import student_links

    exam.layout.private.mkdir(exist_ok=True)
    return student_links(exam)


def _printed(student: Student) -> str:
    return f"{student.status == 'spare'} {student.model_dump_json(exclude={'status', 'email'})}"


def _bookmark(student: Student) -> str:
    return " ".join(filter(None, (student.id, student.name, f"({student.code})")))
