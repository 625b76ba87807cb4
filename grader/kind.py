"""What a kind's grader module provides: `MARKER`, with its fields, model answer and marking."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic

from ..generator.kind import InstanceT
from ..generator.registry import kind_module
from ..solver.big_m import Value
from ..solver.notation import CLASSIC, Notation
from ..solver.problem import Problem
from ..solver.records import record
from ..solver.view import Grid
from .fields import Field
from .findings import Code, Part
from .outline import Outline
from .scorecard import Scorecard

# By widget: a number; a vector; a word; a line of text; a list of lines; a Problem; a tuple of
# vectors; a Grid. In lines, `{word}` stands for that word in the sheet's language.
Filling = (
    Value | tuple[Value, ...] | str | list[str] | Problem | tuple[tuple[Value, ...], ...] | Grid
)
Filled = Sequence[tuple[str, Filling]]


@record
class Setting:
    """What the exam file says of a task beyond its problem.

    `fractions` refuses rounded decimals. `parts` names those to ask for; empty means all.
    """

    notation: Notation = CLASSIC
    fractions: bool = False
    parts: tuple[str, ...] = ()

    def asks(self, part: str) -> bool:
        return not self.parts or part in self.parts


@record
class Specimen:
    """An answer made to test the marking: wrong in a known way, or right but unlike the key.

    A wrong one must lose points and draw a finding with `code`, at the place where one is given.
    """

    name: str
    filled: Filled
    code: Code | None = None
    tableau: int | None = None
    row: str | None = None
    column: str | None = None


@dataclass(frozen=True)
class Marker(Generic[InstanceT]):
    """`part_names` lists every part that an instance may have, for checking exam files.

    `unique` gives the keys whose only right answer is the model's (or, where the model leaves the
    key out, none). Those can be asked in a quiz that merely compares answers. `outline` lets a
    sheet be checked without its task.
    """

    part_names: tuple[str, ...]
    parts: Callable[[InstanceT], Sequence[Part]]
    fields: Callable[[InstanceT, Setting], Sequence[Field]]
    model: Callable[[InstanceT, Setting], Filled]
    mark: Callable[[InstanceT, Setting, Scorecard], None]
    specimens: Callable[[InstanceT, Setting], Iterable[Specimen]]
    unique: Callable[[InstanceT], Sequence[str]] = lambda _: ()
    outline: Outline = field(default_factory=Outline)


def marker(kind: str) -> Marker[Any]:
    found: Marker[Any] = kind_module("grader", kind).MARKER
    return found


def amended(filled: Filled, changes: dict[str, Filling | None]) -> Filled:
    """The answer with other values under some keys; None takes a key out."""
    kept = [(key, changes.get(key, value)) for key, value in filled]
    added = [(key, value) for key, value in changes.items() if key not in dict(filled)]
    return [(key, value) for key, value in (*kept, *added) if value is not None]
