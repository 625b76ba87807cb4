"""The work of a build's processes: a batch of documents in, files in the staging folder out."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Literal

from ...templates.blocks import Document
from ..classroom.workbook import blank_workbook
from ..pdf.engines import Engine
from ..pdf.pages import join
from ..pdf.typesetting import Press, latex_source, press
from .documents import blank_text, key_document, model_text, paper_document, summary_document
from .inventory import content_hash
from .layout import Layout
from .manifest import Exam, Student

Side = Literal["paper", "key", "summary"]

_WITHIN = Layout(Path())


@dataclass(frozen=True)
class Output:
    """The hashes of the files written, by their paths within the exam's folder."""

    count: int
    hashes: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def write(self, staging: Path, path: Path, content: bytes | str) -> None:
        data = content.encode() if isinstance(content, str) else content
        file = staging / path
        try:
            file.write_bytes(data)
        except FileNotFoundError:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(data)
        self.hashes[path.as_posix()] = content_hash(data)


@dataclass(frozen=True)
class Batch:
    """Some `sides` of each of `students`' papers, and the summary of those in `summarised`.

    Papers never share a run with keys, so no glyph of a key reaches a paper's embedded fonts.
    """

    exam: Exam
    engine: Engine
    templates: Path | None
    staging: Path
    sides: tuple[Side, ...] = ()
    students: tuple[Student, ...] = ()
    links: Mapping[str, str] = field(default_factory=dict)
    summarised: tuple[Student, ...] = ()

    def run(self) -> Output:
        output = Output(self.size)
        papers: dict[Path, Document] = {}
        keys: dict[Path, Document] = {}
        with (
            self._press("paper" in self.sides) as paper_press,
            self._press("key" in self.sides or bool(self.summarised)) as key_press,
        ):
            exam = replace(self.exam, students=self.students)
            # Student by student, so that each problem is solved once for all of its files.
            for student, side in product(self.students, self.sides):
                if side == "paper":
                    document = paper_document(exam, student, self.links.get(student.id))
                else:
                    document = key_document(exam, student)
                (papers if side == "paper" else keys)[pdf_path(side, student.stem)] = document
                self._write_source(output, _tex(side, student.stem), document)
                for path, make in _sheets(side, student.stem).items():
                    output.write(self.staging, path, make(exam, student))
            paper_press.start(list(papers.values()))
            if self.summarised:
                summary = summary_document(replace(exam, students=self.summarised))
                keys[pdf_path("summary", "")] = summary
                self._write_source(output, _tex("summary", ""), summary)
            key_press.start(list(keys.values()))
            if self.engine.name == "none":
                return output
            for paths, own in ((papers, paper_press), (keys, key_press)):
                for path, pdf in zip(paths, own.finish(output.warnings.append), strict=True):
                    output.write(self.staging, path, pdf)
        return output

    @property
    def size(self) -> int:
        return len(self.students) * len(self.sides) + bool(self.summarised)

    def _press(self, needed: bool) -> AbstractContextManager[Press]:
        return press(self.engine if needed else Engine("none"), self.templates)

    def _write_source(self, output: Output, path: Path, document: Document) -> None:
        output.write(self.staging, path, latex_source([document], self.templates))


@dataclass(frozen=True)
class Binding:
    """PDFs to join into one for printing. `parts` pairs each with its bookmark."""

    path: Path
    title: str
    parts: Sequence[tuple[str, Path]]
    duplex: bool
    staging: Path
    size = 1

    def run(self) -> Output:
        output = Output(self.size)
        marks, files = zip(*self.parts, strict=True)
        output.write(self.staging, self.path, join(files, self.duplex, marks, self.title))
        return output


def run_job(job: Batch | Binding) -> Output:
    return job.run()


def files_of(side: Side, stem: str, engine: Engine) -> list[str]:
    """What a batch writes for one document."""
    pdf = [] if engine.name == "none" else [pdf_path(side, stem)]
    return [path.as_posix() for path in (_tex(side, stem), *_sheets(side, stem), *pdf)]


def pdf_path(side: Side, stem: str) -> Path:
    if side == "summary":
        return _WITHIN.summary_pdf
    return _WITHIN.paper_pdf(stem) if side == "paper" else _WITHIN.key_pdf(stem)


def _tex(side: Side, stem: str) -> Path:
    return _WITHIN.tex / ("summary.tex" if side == "summary" else f"{stem}-{side}.tex")


def _sheets(side: Side, stem: str) -> dict[Path, Callable[[Exam, Student], bytes | str]]:
    if side == "paper":
        return {_WITHIN.blank_sheet(stem): blank_text, _WITHIN.workbook(stem): blank_workbook}
    return {_WITHIN.model_sheet(stem): model_text} if side == "key" else {}
