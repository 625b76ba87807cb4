"""The work of a build's processes: a batch of documents in, files in the staging folder out."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import Literal

from ...templates.blocks import Document
from ..classroom.workbook import blank_workbook
from ..pdf.engines import Engine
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
        (staging / path).parent.mkdir(parents=True, exist_ok=True)
        (staging / path).write_bytes(data)
        self.hashes[path.as_posix()] = content_hash(data)


@dataclass(frozen=True)
class Batch:
    """Some `sides` of each of `students`' papers, or the summary of them all.

    Papers never share a run with keys, so no glyph of a key reaches a paper's embedded fonts.
    """

    exam: Exam
    sides: tuple[Side, ...]
    students: tuple[Student, ...]
    engine: Engine
    templates: Path | None
    staging: Path
    links: Mapping[str, str] = field(default_factory=dict)

    def run(self) -> Output:
        from ..pdf.typesetting import latex_source, typeset

        exam = replace(self.exam, students=self.students)
        output = Output(self.size)
        documents: dict[Side, dict[Path, Document]] = {side: {} for side in self.sides}
        # Student by student, so that each problem is solved once for all of its files.
        for student, side in product(self._owners, self.sides):
            document = self._document(exam, student, side)
            documents[side][pdf_path(side, student.stem)] = document
            source = latex_source([document], self.templates)
            output.write(self.staging, _tex(side, student.stem), source)
            for path, make in _sheets(side, student.stem).items():
                output.write(self.staging, path, make(exam, student))
        for run in documents.values() if self.engine.name != "none" else ():
            warn = output.warnings.append
            pdfs = typeset(list(run.values()), self.engine, self.templates, warn=warn)
            for path, pdf in zip(run, pdfs, strict=True):
                output.write(self.staging, path, pdf)
        return output

    @property
    def size(self) -> int:
        return len(self._owners) * len(self.sides)

    @property
    def _owners(self) -> tuple[Student, ...]:
        return self.students[:1] if "summary" in self.sides else self.students

    def _document(self, exam: Exam, student: Student, side: Side) -> Document:
        if side == "paper":
            return paper_document(exam, student, self.links.get(student.id))
        return key_document(exam, student) if side == "key" else summary_document(exam)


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
        from ..pdf.pages import join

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
