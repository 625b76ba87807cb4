"""`lpexam links`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import console
from ..atomic import write_atomically
from ..exams.manifest import load_exam
from ..web.links import DEFAULT_PORT, links_csv


def run(
    folder: Annotated[Path, Argument(metavar="DIR", help="The built exam.")],
    base_url: Annotated[
        str | None,
        Option(metavar="URL", help="Where students reach the server. [default: the exam file's]"),
    ] = None,
    out: Annotated[
        Path | None, Option(metavar="FILE", help="The CSV file. [default: DIR/private/links.csv]")
    ] = None,
) -> None:
    """Write each student's personal link to a CSV file, for a mail merge."""
    exam = load_exam(folder)
    path = out or exam.layout.private / "links.csv"
    write_atomically(path, links_csv(exam, base_url), 0o600)
    console.show(f"The links are in {path}. Send each student only her own.")
    if not (base_url or exam.settings.online.base_url):
        console.note(
            f"Note: they lead to port {DEFAULT_PORT} of this computer and work only on it. "
            "Give --base-url, or base_url under [online]."
        )
