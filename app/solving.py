"""Solves one problem, and presents the solution as text, JSON, LaTeX or PDF."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from ..solver import simplex
from ..solver.certificates import Certificate
from ..solver.equations import Start
from ..solver.errors import InputError
from ..solver.notation import Notation, notation_from
from ..solver.numbers import Vector
from ..solver.phrases import Phrase
from ..solver.problem import Problem
from ..solver.rules import Rule
from ..solver.trace import Method, Trace
from .atomic import write_atomically
from .choices import choice, language_from
from .problems import Source, reading_of

if TYPE_CHECKING:
    from ..templates.blocks import Document

# Beyond these, nobody reads the tableaus unless she asked for them.
_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_PIVOTS = 10, 22, 70


@dataclass(frozen=True)
class Solution:
    """`steps` tells whether the tableaus were kept. `notes` are the reader's assumptions."""

    trace: Trace
    notation: Notation
    steps: bool
    notes: tuple[Phrase, ...] = ()

    @property
    def problem(self) -> Problem:
        return self.trace.problem

    @property
    def status(self) -> str:
        """`optimal`, `infeasible` or `unbounded`."""
        return self.trace.status

    @property
    def objective(self) -> Fraction | None:
        return self.trace.objective

    @property
    def x(self) -> Vector | None:
        return self.trace.x

    @property
    def pivots(self) -> tuple[tuple[str, str], ...]:
        """Entering and leaving variables, over all phases."""
        return self.trace.pivots

    @property
    def certificate(self) -> Certificate:
        return self.trace.certificate

    def worded_notes(self, language: str = "en") -> list[str]:
        if not self.notes:
            return []
        from ..templates.catalogue import Speaker

        return [Speaker(language_from(language)).text(note) for note in self.notes]

    def to_json(self, language: str = "en") -> dict[str, Any]:
        notes = {"notes": self.worded_notes(language)} if self.notes else {}
        return self.trace.to_json() | notes

    def document(self, language: str = "en") -> Document:
        from ..templates.blocks import Block, Document, Heading, System
        from ..templates.catalogue import Speaker

        say = Speaker(language_from(language))
        blocks: list[Block] = []
        if self.steps or _is_small(self.problem):
            blocks += [Heading(say("commands.problem")), System.of(self.problem)]
        blocks.append(Heading(say("commands.solution")))
        if self.steps:
            from ..templates.explain.solution import solution_blocks

            blocks += solution_blocks(self.trace, self.notation, say)
        else:
            from ..templates.brief_solution import brief_blocks

            blocks += brief_blocks(self.trace, say)
        return Document(say.text("commands.solution"), say.language, blocks)

    def text(self, language: str = "en", width: int = 100) -> str:
        from ..templates.render.terminal import render

        document = self.document(language)
        return render(document.blocks, document.language, width)

    def latex(self, language: str = "en") -> str:
        """A self-contained `.tex` file."""
        from ..templates.render.latex import source

        return source([self._illustrated(language)])

    def write_pdf(self, path: Path | str, language: str = "en", engine: str = "auto") -> list[str]:
        """Returns what there is to tell: a change of engine, or the engine's warnings."""
        from .pdf.engines import NAMES, choose_engine
        from .pdf.typesetting import typeset

        chosen = choose_engine(choice("engine", engine, NAMES))
        told = [chosen.note] if chosen.note else []
        [pdf] = typeset([self._illustrated(language)], chosen, warn=told.append)
        write_atomically(Path(path), pdf)
        return told

    def write_lp(self, path: Path | str) -> None:
        """The problem in CPLEX LP format."""
        from ..solver.readers.writers import write_lp

        write_atomically(Path(path), write_lp(self.problem))

    def _illustrated(self, language: str) -> Document:
        from ..templates.explain.path import path_blocks

        document = self.document(language)
        picture = path_blocks(self.trace) if self.steps else []
        return replace(document, blocks=[*document.blocks, *picture])


def solve(
    problem: Source,
    rule: str = "dantzig",
    *,
    start: str = "two-phase",
    method: str = "primal",
    notation: str | Mapping[str, object] = "classic",
    basis: str | Sequence[str] | None = None,
    pivots: Sequence[str | tuple[str, str]] = (),
    steps: bool | None = None,
) -> Solution:
    """Solve exactly. `pivots` are made first. By default only a small problem keeps its `steps`.

    >>> solution = solve(Problem.of("max", [4, 2], [[2, 3], [2, -1]], "<=", [18, 10]))
    >>> solution.status, solution.objective
    ('optimal', Fraction(28, 1))
    """
    if rule.strip().lower() == "any":
        hint = "Name a rule such as dantzig, or choose the pivots yourself with --pivot."
        raise InputError("the rule any is for tasks: it picks no pivot", hint=hint)
    rules: list[Rule] = [name for name in get_args(Rule) if name != "any"]
    starts: tuple[Start, ...] = get_args(Start)
    methods: tuple[Method, ...] = get_args(Method)
    way = choice("rule", rule, rules), choice("start", start, starts)
    style, reading = notation_from(notation), reading_of(problem)
    keep = _is_small(reading.problem) if steps is None else steps
    trace = simplex.solve(
        reading.problem,
        *way,
        choice("method", method, methods),
        basis=_words(basis) if isinstance(basis, str) else basis,
        pivots=[pair for typed in pivots for pair in _pivots(typed)],
        naming=style.naming,
        keep_tableaus=keep,
    )
    shown = keep and (bool(steps) or len(trace.pivots) <= _SHOWN_PIVOTS)
    return Solution(trace, style, shown, reading.notes)


def _is_small(problem: Problem) -> bool:
    return problem.m <= _SHOWN_ROWS and problem.m + problem.n <= _SHOWN_COLUMNS


def _words(typed: str) -> list[str]:
    return [word for word in re.split(r"[\s,;]+", typed) if word]


def _pivots(typed: str | tuple[str, str]) -> list[tuple[str, str]]:
    pairs = [word.split(":") for word in _words(typed)] if isinstance(typed, str) else [[*typed]]
    if not pairs or any(len(pair) != 2 or not all(pair) for pair in pairs):
        raise InputError(f"{typed!r} is not a pivot", hint="Write entering:leaving, as in x1:x5.")
    return [(entering, leaving) for entering, leaving in pairs]
