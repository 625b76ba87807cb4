"""`lpexam init`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument

from .. import console
from ..exams.starter import init


def run(
    folder: Annotated[
        Path, Argument(metavar="[DIR]", help="Where to write. It is made if need be.")
    ] = Path(),
) -> None:
    """Write a commented exam file with a random seed, and a roster to replace with your own."""
    written = init(folder)
    console.show(f"Wrote {' and '.join(map(str, written))}.")
    console.show(f"Edit to taste, then run: lpexam build {console.quoted(written[0])}")
