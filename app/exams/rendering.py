"""A job of a build's processes: a batch of documents in, files in the staging folder out."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import field, replace
from itertools import product
from pathlib import Path

from ...solver.records import record
from ...templates.blocks import Document
from ..classroom.workbook import blank_workbook
from ..pdf.engines import Engine
from ..pdf.typesetting import Press, latex_source, press
from .documents import blank_text, key_document, model_text, paper_document
from .manifest import Exam, Student
from .outputs import Output, Side, names_of
from .summary import summary_document, written_answers


@record
class Batch:
    """Some `sides` of each of `students`' papers, and the summary of those in `summarised`.

    `answers` are those that an earlier summary has set.
    """

    exam: Exam
    engine: Engine
    templates: Path | None
    staging: Path
    sides: tuple[Side, ...] = ()
    students: tuple[Student, ...] = ()
    links: Mapping[str, str] = field(default_factory=dict)
    summarised: tuple[Student, ...] = ()
    answers: Mapping[str, Sequence[str]] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return len(self.students) * len(self.sides) + bool(self.summarised)

    @property
    def is_one_run(self) -> bool:
        """Whether papers may share a run, and so their embedded fonts, with keys.

        No glyph of a key must reach a paper. The specimen has all that our own templates give TeX.
        """
        return self.engine.is_tex and self.templates is None

    def run(self) -> Output:
        output = Output(self.staging, self.size)
        with ExitStack() as stack:
            papers = keys = stack.enter_context(press(self.engine, self.templates))
            if "paper" in self.sides and self.size > len(self.students) and not self.is_one_run:
                keys = stack.enter_context(press(self.engine, self.templates))
            self._make(output, papers, keys)
            presses = dict.fromkeys((papers, keys))
            for own in presses:
                own.end()
            for own in presses:
                for name, pdf in own.pdfs(output.warnings.append).items():
                    output.write(name, pdf)
        return output

    def _make(self, output: Output, papers: Press, keys: Press) -> None:
        def add(own: Press, names: Mapping[str, str], document: Document) -> None:
            own.add(names[".pdf"], document)
            output.write(names[".tex"], latex_source([document], self.templates))

        exam = replace(self.exam, students=self.students)
        if self.summarised:
            summary = summary_document(replace(exam, students=self.summarised), self.answers)
            add(keys, names_of("summary", ""), summary)
            if self.engine.name != "typst":
                output.answers.update(written_answers(summary, self.summarised))
        # Student by student, so that each problem is solved once for all of its files.
        for student, side in product(self.students, self.sides):
            names = names_of(side, student.stem)
            if side == "paper":
                add(papers, names, paper_document(exam, student, self.links.get(student.id)))
                output.write(names[".txt"], blank_text(exam, student))
                output.write(names[".xlsx"], blank_workbook(exam, student))
            else:
                add(keys, names, key_document(exam, student))
                output.write(names[".txt"], model_text(exam, student))
