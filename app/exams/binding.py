"""A job of a build's processes: PDFs to join into one for printing."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from ...solver.records import record
from ..pdf.assembly import Pages, assembled_parts
from ..pdf.pages import join
from .inventory import content_hash
from .outputs import Output


@record
class Earlier:
    """The last build's joined file, its hash, and the bookmarks of the parts that stay the same."""

    path: Path
    hash: str
    kept: Collection[str]

    def parts(self) -> dict[str, Pages]:
        """They are quicker to take from here, where each font stands once."""
        with suppress(FileNotFoundError, IsADirectoryError):
            if self.kept and content_hash(pdf := self.path.read_bytes()) == self.hash:
                parts = assembled_parts(pdf).items()
                return {mark: pages for mark, pages in parts if mark in self.kept}
        return {}


@record
class Binding:
    """`parts` pairs each file with its bookmark."""

    name: str
    title: str
    parts: Sequence[tuple[str, Path]]
    duplex: bool
    staging: Path
    earlier: Earlier | None
    size = 1

    def run(self) -> Output:
        held = self.earlier.parts() if self.earlier else {}
        pdfs = [held.get(mark, file) for mark, file in self.parts]
        marks = [mark for mark, _ in self.parts]
        output = Output(self.staging, self.size)
        output.write(self.name, join(pdfs, self.duplex, marks, self.title))
        return output
