"""A job of a build's processes: PDFs to join into one for printing."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from pathlib import Path

from ...solver.records import record
from ..pdf.assembly import assembled_parts
from ..pdf.pages import join
from .outputs import Output


@record
class Binding:
    """`parts` pairs each with its bookmark. Those in `kept` are also in the `earlier` file.

    That is quicker to take them from, since it has each font once.
    """

    name: str
    title: str
    parts: Sequence[tuple[str, Path]]
    duplex: bool
    staging: Path
    earlier: Path
    kept: Collection[str]
    size = 1

    def run(self) -> Output:
        held = assembled_parts(self.earlier.read_bytes()) if self.kept else {}
        pdfs = [held.get(mark, file) if mark in self.kept else file for mark, file in self.parts]
        marks = [mark for mark, _ in self.parts]
        output = Output(self.staging, self.size)
        output.write(self.name, join(pdfs, self.duplex, marks, self.title))
        return output
