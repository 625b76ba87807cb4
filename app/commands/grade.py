"""`lpexam grade`."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from ...templates.catalogue import Speaker
from .. import console
from ..classroom.grading import Grading, grade
from ..classroom.marks import number
from ..classroom.pages import reviews, student_label

_LISTED = 40


def run(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The built exam.")],
    submissions: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[SUBMISSION]...", help="Answer sheets, folders or ZIP archives."),
    ] = None,
    add: Annotated[
        bool, typer.Option("--add", help="Keep the files of the last run, and add these.")
    ] = False,
    worksheet: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Moodle's grading worksheet to fill in.")
    ] = None,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes to use; all cores by default.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the marks as JSON.")] = False,
) -> None:
    """Mark submissions, and write the gradebook, the feedback pages and the class report.

    The results cover exactly the submissions named and what the web server has stored. With none
    named, the files of the last run are marked again.
    """
    with console.progress() as report:
        done = grade(
            folder, submissions or (), add=add, worksheet=worksheet, jobs=jobs, progress=report
        )
    if as_json:
        console.show_json(done.to_json())
    else:
        _show_marks(done)
        show_changes(done)
        _show_reviews(done)
        console.show("\nWritten:\n" + "\n".join(f"  {path}" for path in done.written))
    show_warnings(done)


def show_changes(done: Grading) -> None:
    if done.changes:
        console.show("\nChanged since the last run:")
    for change in done.changes:
        console.show(f"  {change.id}: {change.before} -> {change.after}")
        console.show("\n".join(f"    {reason}" for reason in change.reasons))


def show_warnings(done: Grading) -> None:
    for note in done.notes:
        console.note(f"Note: {note}")
    if lost := [change.id for change in done.changes if change.is_loss]:
        console.note(
            f"\nWARNING: this run dropped the earlier marks of {_listed(lost)}, "
            "whose files were not among those named.\n"
            f"The earlier results are kept in {done.backup}.\n"
            "To bring them back, name their files with --add, which keeps what is already marked."
        )


def _show_marks(done: Grading) -> None:
    """A large class's points are read in the gradebook, not on the screen."""
    students = done.marks.students
    if len(students) <= _LISTED:
        width = max((len(student_label(mark.student)) for mark in students), default=0)
        for mark in students:
            points = f"{number(mark.points)} / {number(mark.max_points)}"
            remark = mark.grade(done.exam) or "" if mark.status == "graded" else mark.status
            shown = "" if mark.status == "missing" else points
            console.show(f"{student_label(mark.student):<{width}}  {shown:>12}  {remark}".rstrip())
        console.show()
    counts = Counter(mark.status for mark in students)
    console.show(
        f"{counts['graded']} graded, {counts['review']} to review, {counts['missing']} missing."
    )
    if blank := [mark.student.id for mark in students if mark.is_blank]:
        console.show(f"Handed in a blank sheet: {_listed(blank)}.")
    if aside := [stray.name for stray in done.marks.strays if stray.reason is None]:
        console.show(f"Set aside by the overrides: {_listed(aside)}.")
    if alike := list(dict.fromkeys(found.student.id for found in done.marks.lookalikes)):
        console.show(f"An answer fits another student's paper (see the report): {_listed(alike)}.")


def _show_reviews(done: Grading) -> None:
    say = Speaker("en")
    waiting = [(_listed(names), reasons) for names, reasons in reviews(done.marks.students)]
    waiting += [(f"{s.name} (nobody's)", (s.reason,)) for s in done.marks.strays if s.reason]
    if waiting:
        console.show("\nTo review:")
        for who, reasons in waiting:
            console.show(f"  {who}\n" + "\n".join(f"    {say.text(why)}" for why in reasons[:5]))
        console.show("`lpexam override --help` shows how to settle these.")


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - 10} more" if len(names) > 10 else ""
    return ", ".join(names[:10]) + more
