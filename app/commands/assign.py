"""`lpexam assign`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from .. import console
from ..exams.building import assign, find_paper


def run(
    folder: Annotated[Path, Argument(metavar="DIR", help="The built exam.")],
    code: Annotated[str, Argument(metavar="CODE", help="The code on the spare paper.")],
    student: Annotated[str, Argument(metavar="ID", help="The student's id.")],
    name: Annotated[str, Option(help="Her name, as the roster would have it.")] = "",
    group: Annotated[str, Option(help="Her group.")] = "",
    lang: Annotated[str | None, Option(metavar="L", help="Her language: en, cs or pl.")] = None,
) -> None:
    """Give a spare paper to a late student. Its problems and code stay the same.

    She keeps it in later builds, whether or not she joins the roster.
    """
    built = assign(folder, code, student, name=name, group=group, language=lang)
    for note in built.notes:
        console.note(f"Note: {note}")
    owner = find_paper(built.exam, code if built.exam.by_code(code) else student)
    sheet = built.exam.layout.blank_sheet(owner.stem)
    console.show(f"Paper {owner.code} now belongs to {owner.id}. Her answer sheet is {sheet}.")
