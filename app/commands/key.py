"""`lpexam key`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import console
from ..choices import language_from
from ..exams.building import find_paper
from ..exams.documents import key_document
from ..exams.manifest import load_exam


def run(
    folder: Annotated[Path, Argument(metavar="DIR", help="The built exam.")],
    code: Annotated[str, Argument(metavar="CODE", help="The paper's code, or a student's id.")],
    lang: Annotated[
        str | None, Option(metavar="L", help="en, cs or pl. [default: the paper's]")
    ] = None,
) -> None:
    """Show the worked key of one paper."""
    exam = load_exam(folder)
    student = find_paper(exam, code)
    if lang:
        student = student.model_copy(update={"language": language_from(lang)})
    console.show_blocks(key_document(exam, student).blocks, student.language)
