"""Solves one problem, with the analyses that were asked for."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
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
from ..solver.view import view_of
from .atomic import write_atomically
from .choices import choice, language_from
from .problems import Source, reading_of
from .questions import Numbers, Questions, listed, typed_vector
from .worked import Worked

if TYPE_CHECKING:
    from ..templates.analyses.offer import Report
    from ..templates.blocks import Document

RULES: tuple[Rule, ...] = tuple(name for name in get_args(Rule) if name != "any")
STARTS: tuple[Start, ...] = get_args(Start)
METHODS: tuple[Method, ...] = get_args(Method)
# Beyond these, nobody reads the tableaus unless she asked for them.
_SHOWN_ROWS, _SHOWN_COLUMNS, _SHOWN_PIVOTS = 10, 22, 70


@dataclass(frozen=True)
class Solution(Worked):
    """`steps` tells whether the tableaus were kept. `notes` are the reader's assumptions."""

    trace: Trace
    notation: Notation
    steps: bool
    notes: tuple[Phrase, ...] = ()
    questions: Questions = field(default_factory=Questions)
    _answers: dict[str, dict[str, Report]] = field(default_factory=dict, compare=False, repr=False)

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
        analyses = {name: report.data for name, report in self._reports(language).items()}
        return self.trace.to_json() | notes | ({"analyses": analyses} if analyses else {})

    def document(self, language: str = "en", picture: bool = False) -> Document:
        from ..templates.blocks import Block, Document, System
        from ..templates.catalogue import Speaker, fixed_heading

        say = Speaker(language_from(language))
        blocks: list[Block] = []
        if self.steps or _is_small(self.problem):
            blocks += [*fixed_heading("commands.problem", 1, say), System.of(self.problem)]
        blocks += fixed_heading("commands.solution", 1, say)
        if self.steps:
            from ..templates.explain.solution import solution_blocks

            blocks += solution_blocks(self.trace, self.notation, say)
        else:
            from ..templates.brief_solution import brief_blocks

            blocks += brief_blocks(self.trace, say)
        if picture and self.steps and self.problem.n == 2:  # Others need no drawing code loaded.
            from ..templates.explain.path import path_blocks

            blocks += path_blocks(self.trace)
        blocks += [block for report in self._reports(language).values() for block in report.blocks]
        return Document(say.text("commands.solution"), say.language, blocks)

    def latex_steps(self, language: str = "en") -> str:
        """Only the tableaus, each with its pivot, ratios and reason, as a fragment to `\\input`."""
        if not self.steps:
            hint = "Solve with steps=True."
            raise InputError("the steps of this solution were not kept", hint=hint)
        return _steps_writer(language)(self.trace, self.notation)

    @staticmethod
    def latex_preamble() -> str:
        """The macros that `latex_steps` uses, the same for every problem."""
        from ..templates.render.latex import macros

        return macros()

    def write_lp(self, path: Path | str) -> None:
        """The problem in CPLEX LP format."""
        from ..solver.readers.writers import write_lp

        write_atomically(Path(path), write_lp(self.problem))

    def _reports(self, language: str) -> dict[str, Report]:
        if language not in self._answers:
            self._answers[language] = self.questions.reports(self.trace, self.notation, language)
        return self._answers[language]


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
    show: str | Sequence[str] = (),
    point: Numbers | None = None,
    dual_point: Numbers | None = None,
    change: str | Sequence[str] = (),
    add_row: str | Sequence[str] = (),
    add_column: str | Sequence[Numbers] = (),
) -> Solution:
    """Solve exactly. `pivots` are made first. By default only a small problem keeps its `steps`.

    `show` names analyses to add. The last three edit the problem, which is then re-optimised.

    >>> solution = solve(Problem.of("max", [4, 2], [[2, 3], [2, -1]], "<=", [18, 10]))
    >>> solution.status, solution.objective
    ('optimal', Fraction(28, 1))
    """
    if rule.strip().lower() == "any":
        hint = "Name a rule such as dantzig, or choose the pivots yourself with --pivot."
        raise InputError("the rule any is for tasks: it picks no pivot", hint=hint)
    way = choice("rule", rule, RULES), choice("start", start, STARTS)
    style, reading = notation_from(notation), reading_of(problem)
    questions = Questions(
        tuple(_words(" ".join(listed(show)))),
        None if point is None else typed_vector(point),
        None if dual_point is None else typed_vector(dual_point),
        listed(change),
        listed(add_row),
        tuple(map(typed_vector, [add_column] if isinstance(add_column, str) else add_column)),
    )
    keep = _is_small(reading.problem) if steps is None else steps
    trace = simplex.solve(
        reading.problem,
        *way,
        choice("method", method, METHODS),
        basis=_words(basis) if isinstance(basis, str) else basis,
        pivots=[pair for typed in pivots for pair in _pivots(typed)],
        naming=style.naming,
        keep_tableaus=keep,
    )
    shown = keep and (bool(steps) or len(trace.pivots) <= _SHOWN_PIVOTS)
    return Solution(trace, style, shown, reading.notes, questions)


@lru_cache(maxsize=8)
def _steps_writer(language: str) -> Callable[[Trace, Notation], str]:
    from ..templates.catalogue import Speaker
    from ..templates.explain.solution import step_blocks
    from ..templates.render.latex import fragment

    say = Speaker(language_from(language))
    return lambda trace, style: fragment(
        step_blocks(trace, view_of(trace, style), say), say.language
    )


def _is_small(problem: Problem) -> bool:
    return problem.m <= _SHOWN_ROWS and problem.m + problem.n <= _SHOWN_COLUMNS


def _words(typed: str) -> list[str]:
    return typed.replace(",", " ").replace(";", " ").split()


def _pivots(typed: str | tuple[str, str]) -> list[tuple[str, str]]:
    pairs = [word.split(":") for word in _words(typed)] if isinstance(typed, str) else [[*typed]]
    if not pairs or any(len(pair) != 2 or not all(pair) for pair in pairs):
        raise InputError(f"{typed!r} is not a pivot", hint="Write entering:leaving, as in x1:x5.")
    return [(entering, leaving) for entering, leaving in pairs]
