"""What a reader returns, and the sparse draft that it fills on the way."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction

from ..errors import InputError
from ..numbers import ZERO
from ..phrases import Name, Phrase, phrase
from ..problem import NONNEGATIVE, Bound, Problem, Relation, Sense
from ..records import record
from .limits import check_size

_LISTED = 12


@record
class Reading:
    """A problem, and everything that was assumed or left out in reading it."""

    problem: Problem
    notes: tuple[Phrase, ...] = ()


@dataclass
class Draft:
    """`bounds` holds every variable met so far, in the order of appearance."""

    sense: Sense = "min"
    costs: dict[str, Fraction] = field(default_factory=dict)
    constant: Fraction = ZERO
    rows: list[tuple[Mapping[str, Fraction], Relation, Fraction]] = field(default_factory=list)
    bounds: dict[str, Bound] = field(default_factory=dict)
    integers: dict[str, None] = field(default_factory=dict)
    notes: list[Phrase] = field(default_factory=list)

    def declare(self, *names: str) -> None:
        for name in names:
            self.bounds.setdefault(name, NONNEGATIVE)
        check_size(len(self.rows), len(self.bounds))

    def add_row(self, terms: Mapping[str, Fraction], relation: Relation, side: Fraction) -> None:
        self.rows.append((terms, relation, side))
        self.declare(*terms)

    def note(self, key: str, /, **values: object) -> None:
        """Only the first note of a kind is kept: a habit of the file needs saying once."""
        if all(note.key != f"reading.{key}" for note in self.notes):
            self.notes.append(phrase(f"reading.{key}", **values))

    def note_names(self, key: str, names: Sequence[str]) -> None:
        shown: list[object] = [Name(name) for name in names[:_LISTED]]
        if len(names) > _LISTED:
            shown.append(phrase("reading.more", count=len(names) - _LISTED))
        if shown:
            self.note(key, names=shown)

    def finish(self, order: Sequence[str] | None = None) -> Reading:
        names = tuple(self.bounds if order is None else order)
        if not names:
            raise InputError("the problem has no variables")
        if order is None and all(re.fullmatch(r"[xX][0-9]{1,9}", name) for name in names):
            names = tuple(sorted(names, key=lambda name: int(name[1:])))
        self.note_names("relaxed", [name for name in names if name in self.integers])
        problem = Problem(
            self.sense,
            tuple(self.costs.get(name, ZERO) for name in names),
            tuple(tuple(terms.get(name, ZERO) for name in names) for terms, _, _ in self.rows),
            tuple(relation for _, relation, _ in self.rows),
            tuple(side for _, _, side in self.rows),
            tuple(self.bounds[name] for name in names),
            self.constant,
            names,
        )
        return Reading(problem, tuple(self.notes))


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Give this line to an error that has none."""
    try:
        yield
    except InputError as error:
        raise error.at(line=line) from None


def excerpt(text: str) -> str:
    """A user's text, quoted and short enough for a message."""
    text = text.strip()
    return repr(text if len(text) <= 50 else text[:49] + "…")
