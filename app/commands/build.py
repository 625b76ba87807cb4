"""`lpexam build`. It parses its own arguments, so that TeX can start before Typer would load."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError
from collections import Counter
from collections.abc import Iterator
from contextlib import AbstractContextManager
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from .. import console
from ..pdf.engines import starting_early
from ..workers import all_cores, starting_ahead

if TYPE_CHECKING:
    from ..exams.building import Built


def main(arguments: list[str]) -> None:
    given = _parser().parse_args(arguments)
    with starting_early(given.engine), _dealer(given.jobs), console.progress() as progress:
        from ..exams.building import build

        options = {"engine": given.engine, "jobs": given.jobs, "force": given.force}
        built = build(given.exam, given.out, progress=progress, **options)
    for note in built.notes:
        console.note(f"Note: {note}")
    console.show("\n".join(_report(built)))


def _dealer(jobs: int) -> AbstractContextManager[None]:
    """A late student's few problems take less time than loading the search, so that starts now.

    What this process and the worker both need is loaded first.
    """
    import_module("importlib.metadata")  # pydantic would do so later, in each of them.
    import_module("lpexam.generator.kind")
    modules = "numpy.random", "lpexam.generator.search.fairness", "lpexam.app.exams.drawing"
    return starting_ahead(modules, jobs)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "lpexam build",
        "%(prog)s [OPTIONS] EXAM.toml",
        "Make every student's paper, key and answer sheets. Build again after the roster has "
        "grown: papers that were issued stay as they are.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("exam", type=Path, metavar="EXAM.toml", help="The exam file.")
    add("--out", type=Path, metavar="DIR", help="The folder to write. [default: out/NAME]")
    engines = "auto, pdflatex, lualatex, typst, or none for no PDFs. [default: auto]"
    add("--engine", default="auto", metavar="E", help=engines)
    processes = "Processes to use. [default: all cores]"
    add("--jobs", type=_count, default=all_cores(), metavar="N", help=processes)
    force = "Change issued papers, and drop those of students who left."
    add("--force", action="store_true", help=force)
    return parser


def _count(typed: str) -> int:
    if not typed.strip().isdecimal() or int(typed) < 1:
        raise ArgumentTypeError(f"{typed!r} is not a whole number from 1 up")
    return int(typed)


def _report(built: Built) -> Iterator[str]:
    exam, layout = built.exam, built.exam.layout
    count = len(exam.students)
    spares = sum(student.status == "spare" for student in exam.students)
    details = [f"{built.new} new"] * (built.new < count) + [f"{spares} spare"] * bool(spares)
    details.append("no PDFs" if built.engine == "none" else f"set by {built.engine}")
    yield f"Built {count} paper{'s' * (count != 1)} in {layout.root} ({', '.join(details)}).\n"
    present = [student for student in exam.students if student.status not in ("left", "spare")]
    for k, task in enumerate(exam.settings.tasks):
        problems = [student.problems[k] for student in present]
        outcomes = Counter(str(problem.instance["outcome"]) for problem in problems)
        dealt = ", ".join(f"{number} {outcome}" for outcome, number in sorted(outcomes.items()))
        works = sorted(problem.work for problem in problems)
        spread = str(works[0]) if works[0] == works[-1] else f"{works[0]} to {works[-1]}"
        work = f"; work: {spread} operations" if works[-1] else ""
        yield f"  Task {k + 1} ({task.kind}): {dealt}{work}"
    yield ""
    if built.engine == "none":
        yield f"  LaTeX sources   {layout.tex}"
    else:
        yield f"  To print        {layout.papers_pdf}"
        yield f"  Keys            {layout.keys_pdf}"
    yield f"  For students    {layout.handout} (give each her own files only)"
    yield f"  To mark         lpexam grade {console.quoted(layout.root)} SUBMISSIONS"
