"""What marking finds, and what each finding costs before the instructor's rubric has its say."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from fractions import Fraction
from typing import Literal

from ..solver.big_m import Value
from ..solver.numbers import ZERO
from ..solver.phrases import Phrase
from ..solver.records import record
from ..solver.view import Grid

Code = Literal[
    "setup",
    "arithmetic",
    "entering-not-improving",
    "entering-rule",
    "pivot-not-positive",
    "leaving-ratio",
    "leaving-rule",
    "stopped-early",
    "conclusion",
    "certificate",
    "follow-through",
    "missing",
    "unreadable",
]


class Unreadable(Exception):
    """Part of an answer cannot be read. `line` counts from the top of the sheet."""

    def __init__(self, reason: Phrase, line: int | None = None) -> None:
        super().__init__(reason, line)
        self.reason = reason
        self.line = line


@record
class Part:
    """A share of a task's points. Weights are relative."""

    name: str
    weight: Fraction
    title: Phrase


@record
class Finding:
    """One mistake, with `reason` to name it.

    `loss` is the share of `part` that it costs, and `spill` the shares of other parts. A
    `follow-through` finding pays its loss only where the rubric turns follow-through off. `forfeit`
    marks a loss for work that is not there, which no rubric can make cheaper. `diagnosis` names
    the misconception where the numbers show it. `right` is the value due in the cell.
    """

    code: Code
    reason: Phrase
    part: str
    loss: Fraction = ZERO
    spill: Mapping[str, Fraction] = field(default_factory=dict)
    forfeit: bool = False
    diagnosis: Phrase | None = None
    tableau: int | None = None
    row: str | None = None
    column: str | None = None
    right: Value | None = None
    line: int | None = None


@record
class Marking:
    """`grids` are the student's own tableaus by number. `by_hand` leaves the points to a person."""

    parts: tuple[Part, ...]
    findings: tuple[Finding, ...]
    grids: Mapping[int, Grid] = field(default_factory=dict)
    by_hand: bool = False
