"""`lpexam export`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import console
from ..exports.targets import export


def run(
    folder: Annotated[Path, Argument(metavar="DIR", help="The built exam.")],
    to: Annotated[str, Option(metavar="moodle|gradescope", help="The system to export to.")],
    out: Annotated[Path, Option(metavar="FILE", help="The XML or ZIP file to write.")],
    pool_size: Annotated[
        int | None, Option(metavar="N", min=1, help="Moodle: at most N questions for a task.")
    ] = None,
) -> None:
    """Write the exam as Moodle question pools, or as a Gradescope autograder."""
    for note in export(folder, to, out, pool_size=pool_size):
        console.show(note)
    console.show(f"Written: {out}")
