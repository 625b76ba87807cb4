"""`lpexam solve`. It parses its own arguments: loading Typer would double its running time."""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from pathlib import Path

from ...solver.errors import InputError
from ...solver.notation import PRESETS
from .. import console
from ..choices import language_from
from ..solving import RULES, STARTS, solve
from ..worked import Worked

# Each flag with a value: its placeholder, its default (a list where it may repeat) and its help.
_OPTIONS: dict[str, tuple[str, str | list[str] | None, str]] = {
    "--rule": ("R", "dantzig", f"The pivot rule: {', '.join(RULES)}."),
    "--start": ("S", "two-phase", f"The way to a first basis: {', '.join(STARTS)}."),
    "--method": ("M", "primal", "primal, dual or revised."),
    "--notation": ("N", "classic", f"{', '.join(PRESETS)}."),
    "--lang": ("L", "en", "en, cs or pl."),
    "--pivot": ("IN:OUT...", [], "Pivots to make before the rule takes over: x1:x5 x2:x4."),
    "--basis": ("X...", [], "The basis to start from: x3 x4 x1."),
    "--show": (
        "A...",
        [],
        "Analyses: forms, dual, slackness, cases, optimal-set, vertices, ranging, or all.",
    ),
    "--point": ("X", None, 'Test a point by complementary slackness: "6; 2".'),
    "--dual-point": ("Y", None, "The same for a point of the dual."),
    "--change": ("C...", [], "Change numbers and re-optimise: b2=20 c1=5 a12=3."),
    "--add-row": ("ROW", [], 'Add a constraint and re-optimise: "x1 + x2 <= 7".'),
    "--add-column": ("COL", [], 'Add a variable and re-optimise: "cost; a1; a2; a3".'),
    "--write-lp": ("FILE", None, "Write the problem in CPLEX LP format."),
    "--pdf": ("FILE", None, "Write the solution as a PDF."),
    "--engine": ("E", "auto", "For --pdf: auto, pdflatex, lualatex or typst."),
}
# What a further value after the flag looks like. The problem's file looks like none of these.
_SEVERAL = {
    "--pivot": r"[^-:/\\][^:/\\]*(:[^:/\\]+)+",
    "--basis": r"\w[\w'+,;-]*",
    "--show": r"\w[\w,-]*",
    "--change": r"\w.*=.+",
}
_QUESTIONS = ("show", "point", "dual_point", "change", "add_row", "add_column")


def main(arguments: list[str]) -> None:
    given = _parser().parse_args(_one_value_each(arguments))
    language = language_from(given.lang)
    for target in map(Path, filter(None, (given.pdf, given.write_lp))):
        if target.exists() and given.problem.exists() and target.samefile(given.problem):
            raise InputError("this would overwrite the problem", str(target), hint="Name another.")
    # Exact answers can be longer than the 4,300 digits that Python prints by default.
    sys.set_int_max_str_digits(0)
    solution = _game(given) if given.game else _program(given, language)
    if given.pdf:
        for note in solution.write_pdf(given.pdf, language, given.engine):
            console.note(f"Note: {note}")
    if given.json:
        console.show_json(solution.to_json(language))
    else:
        console.show_blocks(solution.document(language).blocks, language)


def _program(given: Namespace, language: str) -> Worked:
    solution = solve(
        given.problem,
        given.rule,
        start=given.start,
        method=given.method,
        notation=given.notation,
        basis=" ".join(given.basis) or None,
        pivots=given.pivot,
        steps=False if given.json and not given.pdf else given.steps,
        **{name: getattr(given, name) for name in _QUESTIONS},
    )
    for note in solution.worded_notes(language):
        console.note(note)
    if given.write_lp:
        solution.to_json(language)  # A bad question is refused before any file is written.
        solution.write_lp(given.write_lp)
    return solution


def _game(given: Namespace) -> Worked:
    from ..games import solve_game

    for name in ("pivot", "basis", "write_lp", *_QUESTIONS):
        if getattr(given, name):
            raise InputError(f"--{name.replace('_', '-')} does not go with --game")
    return solve_game(given.problem, notation=given.notation)


def _parser() -> ArgumentParser:
    parser = ArgumentParser(
        "lpexam solve",
        "%(prog)s [OPTIONS] PROBLEM",
        "Solve a linear program exactly, step by step, and prove the result.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("problem", type=Path, metavar="PROBLEM", help="A JSON, text, CPLEX LP or MPS file.")
    for flag, (placeholder, default, text) in _OPTIONS.items():
        action = "append" if isinstance(default, list) else "store"
        told = f"{text} [default: {default}]" if default else text
        add(flag, action=action, default=default, metavar=placeholder, help=told)
    add("--steps", action=BooleanOptionalAction, help="Show tableaus. [default: if it is small]")
    add("--game", action="store_true", help="PROBLEM is a payoff matrix: solve the game.")
    add("--json", action="store_true", help="Print the result as JSON.")
    return parser


def _one_value_each(arguments: list[str]) -> list[str]:
    """Joins each value to its flag, so that it may start with a minus or be one of several."""
    joined: list[str] = []
    for argument in arguments:
        flag, has_value, _ = joined[-1].partition("=") if joined else ("", "", "")
        further = flag in _SEVERAL and re.fullmatch(_SEVERAL[flag], argument)
        if flag in _OPTIONS and not has_value and not argument.startswith("--"):
            joined[-1] += f"={argument}"
        elif further and not Path(argument).is_file():
            joined.append(f"{flag}={argument}")
        else:
            joined.append(argument)
    return joined
