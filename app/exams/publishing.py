"""Brings an exam's folder into line with its manifest, making only the files that changed."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from importlib import import_module
from itertools import pairwise
from pathlib import Path

from ..console import Progress
from ..pdf.engines import Engine
from ..workers import run_all
from .changes import printed_settings
from .inventory import Inventory, Record, Survey, file_hash, program_hash, survey
from .layout import Layout
from .manifest import Exam, Manifest, Student
from .names import digest
from .rendering import Batch, Binding, Output, Side, files_of, pdf_path, run_job
from .transaction import Transaction

# A TeX run takes as long to start as to set twenty documents. The length must not follow the number
# of processes: a rare letter in one name changes the fonts of its whole run.
_BATCH = 50
_WORTH_A_PROCESS = 5
_ROWS_A_PAPER = 20  # So many rows of the summary take as long as one paper with its key.
_WITHIN = Layout(Path())


@dataclass(frozen=True)
class Templates:
    """The instructor's own: where to read them now, and their content for the folder's copy."""

    folder: Path | None = None
    files: Mapping[str, bytes] = field(default_factory=dict)


def prepare(layout: Layout, engine: Engine) -> Survey:
    """All of publishing that need not wait for the problems."""
    if engine.name != "none":
        import_module("pikepdf")  # Once here, and not again in each forked worker.
    program_hash()
    return survey(layout)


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
    joiners = jobs if len(exam.students) > _BATCH else 1
    edition.run("Joining", list(edition.bindings()), joiners, report)
    output = Output(0, edition.written)
    manifest = Manifest(settings=exam.settings, students=exam.students).to_text()
    copies = {_WITHIN.templates / name: data for name, data in templates.files.items()}
    for path, content in (copies | {_WITHIN.manifest: manifest.encode()}).items():
        if not edition.is_current([path.as_posix()], digest(content)):
            output.write(change.staging, path, content)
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
    written: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    @property
    def old(self) -> Inventory:
        return self.before.inventory

    def is_current(self, names: Sequence[str], source: str) -> bool:
        """Claims the files for this build, and tells whether those on disk can stay."""
        source = source[:16]
        self.sources |= dict.fromkeys(names, source)
        return all(
            (record := self.old.files.get(name))
            and record.source == source
            and record.content == self.before.hashes[name]
            for name in names
        )

    def batches(self, jobs: int) -> list[Batch]:
        exam, engine = self.exam, self.engine
        common = digest(
            program_hash(),
            f"{engine.name} {exam.settings.language}",
            json.dumps([printed_settings(exam.settings), bool(exam.settings.variants)]),
            *(part for pair in self.templates.files.items() for part in pair),
        )
        own = {student.id: digest(common, _printed(student)) for student in exam.students}
        stale: dict[tuple[Side, ...], list[Student]] = {}
        for s in exam.students:
            sources: dict[Side, str] = {"key": "", "paper": self.links.get(s.id, "")}
            sides = tuple(
                side
                for side, link in sources.items()
                if not self.is_current(files_of(side, s.stem, engine), digest(own[s.id], link))
            )
            stale.setdefault(sides, []).append(s)
        blank = Batch(replace(exam, students=()), engine, self.templates.folder, self.staging)
        batches = []
        for sides, due in stale.items():
            shares = _shares(due) if sides else []
            # Sides share their solving, so they part only to keep an idle process busy.
            apart = len(shares) < jobs and len(due) > _WORTH_A_PROCESS
            for students in shares:
                links = {s.id: self.links[s.id] for s in students if s.id in self.links}
                for part in [(side,) for side in sides] if apart else [sides]:
                    batches.append(replace(blank, sides=part, students=students, links=links))
        if not self.is_current(files_of("summary", "", engine), digest(*own.values())):
            batches[:1] = [replace((batches or [blank])[0], summarised=exam.students)]
        return batches

    def bindings(self) -> Iterator[Binding]:
        if self.engine.name == "none":
            return
        exam = self.exam
        title = exam.title(exam.settings.language)
        keys = [(_bookmark(s), pdf_path("key", s.stem)) for s in exam.students]
        papers = [
            (_bookmark(s), pdf_path("paper", s.stem)) for s in exam.students if s.status != "left"
        ]
        for path, parts in (
            (_WITHIN.keys_pdf, [(title, _WITHIN.summary_pdf), *keys]),
            (_WITHIN.papers_pdf, papers),
        ):
            source = digest(*(mark + self._content(part.as_posix()) for mark, part in parts))
            if not self.is_current([path.as_posix()], source):
                files = [(mark, self._place(part)) for mark, part in parts]
                yield Binding(path, title, files, path == _WITHIN.papers_pdf, self.staging)

    def run(self, stage: str, work: Sequence[Batch | Binding], jobs: int, report: Progress) -> None:
        done, total = 0, sum(job.size for job in work)
        if total:
            report(stage, 0, total)
        for output in run_all(run_job, work, jobs):
            self.written |= output.hashes
            self.warnings += output.warnings
            done += output.count
            report(stage, done, total)

    def commit(self, change: Transaction) -> list[str]:
        """A file in the way that holds anything but our own output is set aside, not lost."""
        root, notes = self.exam.layout.root, []
        records = {name: Record(self._content(name), src) for name, src in self.sources.items()}
        stale, extra = [], Output(0)
        for name in sorted(self.old.files.keys() - self.sources.keys()):
            found = file_hash(root / name)
            if found == self.old.files[name].content:
                stale.append(name)
            elif found:
                notes.append(f"{root / name} is out of date, but was kept since it was edited.")
        for name in sorted(self.written):
            ours = self.old.files[name].content if name in self.old.files else None
            found = file_hash(root / name)
            if found not in (None, ours, self.written[name]):
                aside = _WITHIN.replaced / f"{str(found)[:8]}-{Path(name).name}"
                extra.write(change.staging, aside, (root / name).read_bytes())
                notes.append(
                    f"{root / name} was not as built. Its content is now in {root / aside}."
                )
        inventory = Inventory(self.engine.name, records)
        if inventory != self.old:
            extra.write(change.staging, _WITHIN.inventory, inventory.to_text())
        change.commit([*self.written, *extra.hashes], stale)
        return notes

    def _content(self, name: str) -> str:
        return self.written.get(name) or self.old.files[name].content

    def _place(self, path: Path) -> Path:
        return (self.staging if path.as_posix() in self.written else self.exam.layout.root) / path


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
