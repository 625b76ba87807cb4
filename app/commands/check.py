"""`lpexam check`."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...templates.catalogue import Speaker
from ...templates.marks import marks_blocks
from .. import console
from ..checking import check
from ..choices import language_from


def run(
    problem: Annotated[
        Path, Argument(metavar="PROBLEM", help="The problem file; or, alone, an answer sheet.")
    ],
    sheet: Annotated[Path | None, Argument(metavar="[SHEET]", help="The answer sheet.")] = None,
    rule: Annotated[str, Option(metavar="R", help="The pivot rule, or any.")] = "dantzig",
    start: Annotated[
        str | None, Option(metavar="S", help="The way to a first basis. [default: any]")
    ] = None,
    notation: Annotated[str, Option(metavar="N", help="The sheet's notation.")] = "classic",
    parts: Annotated[
        str, Option(metavar="P,...", help="Some of steps,result,certificate. [default: all]")
    ] = "",
    fractions: Annotated[bool, Option("--fractions", help="Refuse rounded decimals.")] = False,
    task: Annotated[
        int | None, Option(metavar="N", help="Which [N] of a sheet with several tasks.")
    ] = None,
    lang: Annotated[str, Option(metavar="L", help="en, cs or pl.")] = "en",
    json: Annotated[bool, Option("--json", help="Print the score and findings as JSON.")] = False,
) -> None:
    """Mark one answer sheet against a problem.

    With a sheet alone, tell whether it can be read. That reveals no marks.
    """
    language = language_from(lang)
    if sheet is None:
        _readability(problem, language, json)
        return
    marks = check(
        problem,
        sheet,
        rule,
        start=start,
        notation=notation,
        parts=parts,
        fractions=fractions,
        language=language,
        task=task,
    )
    for note in marks.notes:
        console.note(note)
    if json:
        console.show_json(marks.to_json())
    else:
        console.show_blocks(marks_blocks(marks.result, Speaker(language)), language)


def _readability(sheet: Path, language: str, json: bool) -> None:
    from ..classroom.readability import readability

    report = readability(sheet, language)
    if json:
        console.show_json(report.to_json())
    else:
        console.show(report.to_text())
