"""`lpexam override`."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from ...solver.errors import InputError
from .. import console
from ..classroom.class_marks import mark_class
from ..classroom.grading import current_readings, grade
from ..classroom.overrides import (
    OPEN,
    open_rows,
    overrides_path,
    read_decisions,
)
from ..classroom.overriding import override
from ..exams.manifest import Exam, load_exam
from ..workers import all_cores
from .grade import show_changes, show_warnings


def run(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The built exam.")],
    student: Annotated[
        str, typer.Argument(metavar="[STUDENT]", help="An id or a paper's code.")
    ] = "",
    task: Annotated[str, typer.Argument(metavar="[TASK]", help="A number, or `total`.")] = "",
    points: Annotated[str, typer.Argument(metavar="[POINTS]", help="A number, or `keep`.")] = "",
    comment: Annotated[str, typer.Option(metavar="TEXT", help="Shown in the feedback.")] = "",
    file: Annotated[
        str, typer.Option("--file", metavar="NAME", help="The submission that counts as hers.")
    ] = "",
    paper: Annotated[
        str, typer.Option(metavar="CODE", help="With --file: the paper that she really had.")
    ] = "",
    remove: Annotated[bool, typer.Option("--remove", help="Take the override back.")] = False,
    later: Annotated[
        bool, typer.Option("--later", help="Only record it; the next `lpexam grade` applies it.")
    ] = False,
    prepare: Annotated[
        bool, typer.Option("--prepare", help="Add a row to fill in for each task without points.")
    ] = False,
) -> None:
    """Set points by hand or say whose a file is, and bring the results up to date.

    \b
    lpexam override DIR 00101 2 7.5 --comment "..."   points for task 2
    lpexam override DIR 00101 total 24                points for the whole exam
    lpexam override DIR 00101 total keep              accept the automatic marks
    lpexam override DIR 00101 --file second.txt       this file is her submission
    lpexam override DIR ignore --file notes.pdf       this file is nobody's
    lpexam override DIR 00101 2 --remove              take an override back
    lpexam override DIR --prepare                     enter many points in a spreadsheet
    """
    exam = load_exam(folder)
    if prepare:
        if student or file:
            raise InputError("--prepare is for the whole class", hint="Name no student or file.")
        _prepare(exam)
        return
    override(folder, student, task, points, comment=comment, file=file, paper=paper, remove=remove)
    console.show(f"{'Removed from' if remove else 'Recorded in'} {overrides_path(exam)}.")
    if not later:
        with console.progress() as report:
            done = grade(folder, progress=report)
        show_changes(done)
        show_warnings(replace(done, notes=()))


def _prepare(exam: Exam) -> None:
    marks = mark_class(exam, current_readings(exam), read_decisions(exam), all_cores()).students
    waiting = [mark for mark in marks if mark.status != "graded"]
    places = [(m.student, task.number) for m in waiting for task in m.tasks if not task.is_settled]
    console.show(f"Rows added to {overrides_path(exam)}: {open_rows(exam, places)}.")
    folder = console.quoted(exam.layout.root)
    console.show(f"Put points in place of each {OPEN}, save it, and run `lpexam grade {folder}`.")
