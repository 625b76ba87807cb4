"""Where everything stands in a built exam's folder. `stem` is a student's `Student.stem`."""

from __future__ import annotations

from pathlib import Path

from ...solver.records import record


@record
class Layout:
    root: Path

    @property
    def handout(self) -> Path:
        return self.root / "handout"

    @property
    def private(self) -> Path:
        return self.root / "private"

    @property
    def manifest(self) -> Path:
        return self.private / "exam.json"

    @property
    def inventory(self) -> Path:
        """The list of the files that the build wrote, with their hashes."""
        return self.private / "files.json"

    @property
    def papers_pdf(self) -> Path:
        return self.handout / "papers.pdf"

    @property
    def keys_pdf(self) -> Path:
        return self.private / "keys.pdf"

    @property
    def summary_pdf(self) -> Path:
        return self.private / "summary.pdf"

    @property
    def replaced(self) -> Path:
        """Files that stood in a build's way and were not its own."""
        return self.private / "replaced"

    @property
    def tex(self) -> Path:
        return self.private / "tex"

    @property
    def templates(self) -> Path:
        """A copy of the instructor's own templates, as they were at the build."""
        return self.private / "templates"

    @property
    def grades_csv(self) -> Path:
        return self.private / "grades.csv"

    @property
    def feedback(self) -> Path:
        return self.private / "feedback"

    def paper_pdf(self, stem: str) -> Path:
        return self.handout / f"{stem}.pdf"

    def blank_sheet(self, stem: str) -> Path:
        return self.handout / f"{stem}.txt"

    def workbook(self, stem: str) -> Path:
        return self.handout / f"{stem}.xlsx"

    def key_pdf(self, stem: str) -> Path:
        return self.private / "keys" / f"{stem}.pdf"

    def model_sheet(self, stem: str) -> Path:
        return self.private / "answers" / f"{stem}.txt"
