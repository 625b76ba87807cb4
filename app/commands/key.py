"""`lpexam key`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import console
from ..exams.keys import find_key


def run(
    folder: Annotated[Path, Argument(metavar="DIR", help="The built exam.")],
    code: Annotated[str, Argument(metavar="CODE", help="The paper's code, or a student's id.")],
    lang: Annotated[
        str | None, Option(metavar="L", help="en, cs or pl. [default: the paper's]")
    ] = None,
) -> None:
    """Show the worked key of one paper."""
    document = find_key(folder, code, lang)
    console.show_blocks(document.blocks, document.language)
