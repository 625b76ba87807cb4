"""`lpexam solve`."""

from __future__ import annotations

import re
import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...solver.errors import InputError
from .. import console
from ..choices import language_from
from ..solving import solve

_RULES = (
    "dantzig, dantzig-row, bland, lexicographic, lexicographic-right, largest-increase or "
    "steepest-edge."
)
_NOTATIONS = "classic, classic-z, rohn, hlineny, cj-zj, row-zero, condensed, kowalik or chvatal."
_SEVERAL = {"--pivot": r"[^-:/\\][^:/\\]*(:[^:/\\]+)+", "--basis": r"[\w'+][\w'+,;-]*"}


def run(
    problem: Annotated[
        Path, Argument(metavar="PROBLEM", help="A JSON, text, CPLEX LP or MPS file.")
    ],
    rule: Annotated[str, Option(metavar="R", help=_RULES)] = "dantzig",
    start: Annotated[
        str, Option(metavar="S", help="two-phase, two-phase-all, auxiliary or big-m.")
    ] = "two-phase",
    method: Annotated[str, Option(metavar="M", help="primal, dual or revised.")] = "primal",
    notation: Annotated[str, Option(metavar="N", help=_NOTATIONS)] = "classic",
    lang: Annotated[str, Option(metavar="L", help="en, cs or pl.")] = "en",
    pivot: Annotated[
        list[str] | None,
        Option(metavar="IN:OUT...", help="Pivots to make before the rule takes over: x1:x5."),
    ] = None,
    basis: Annotated[
        list[str] | None, Option(metavar="X,...", help="The basis to start from: x3,x4,x1.")
    ] = None,
    steps: Annotated[
        bool | None,
        Option("--steps/--no-steps", help="Show every tableau. [default: for small problems]"),
    ] = None,
    json: Annotated[bool, Option("--json", help="Print the result as JSON.")] = False,
    pdf: Annotated[Path | None, Option(metavar="FILE", help="Write the solution as a PDF.")] = None,
    engine: Annotated[
        str, Option(metavar="E", help="For --pdf: auto, pdflatex, lualatex or typst.")
    ] = "auto",
    write_lp: Annotated[
        Path | None, Option(metavar="FILE", help="Write the problem in CPLEX LP format.")
    ] = None,
) -> None:
    """Solve a linear program exactly, step by step, and prove the result."""
    # Exact answers can be longer than the 4,300 digits that Python prints by default.
    sys.set_int_max_str_digits(0)
    language = language_from(lang)
    for target in filter(None, (pdf, write_lp)):
        if target.exists() and problem.exists() and target.samefile(problem):
            raise InputError(
                "this would overwrite the problem", str(target), hint="Name a new file."
            )
    solution = solve(
        problem,
        rule,
        start=start,
        method=method,
        notation=notation,
        basis=" ".join(basis) if basis else None,
        pivots=pivot or (),
        steps=False if json and not pdf else steps,
    )
    for note in solution.worded_notes(language):
        console.note(note)
    if write_lp:
        solution.write_lp(write_lp)
    if pdf:
        for note in solution.write_pdf(pdf, language, engine):
            console.note(f"Note: {note}")
    if json:
        console.show_json(solution.to_json(language))
    else:
        console.show_blocks(solution.document(language).blocks, language)


def rewrite(arguments: list[str]) -> list[str]:
    """Repeat the flag where several values follow it: `--pivot x1:x5 x2:x4`."""
    rewritten: list[str] = []
    flag = None
    for argument in arguments:
        if argument.startswith("--"):
            flag = argument.partition("=")[0]
        elif flag in _SEVERAL and rewritten[-1] != flag:
            if re.fullmatch(_SEVERAL[flag], argument) and not Path(argument).is_file():
                rewritten.append(flag)
            else:
                flag = None
        rewritten.append(argument)
    return rewritten
