"""Reads a linear program in which the student may name, split and add variables herself."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import dropwhile

from ...solver.errors import InputError
from ...solver.phrases import Phrase, phrase
from ...solver.problem import Problem
from ...solver.readers.tokens import tidy
from ..fields import Field
from ..findings import Unreadable
from ..programs.equivalence import MAX_CONSTRAINTS
from ..sheet import Entry, Line
from .values import system_in
from .wording import in_plain_terms

# In `y2+ - y2- >= 3` a sign that no term follows belongs to the name. `->` is an arrow.
_HALF = re.compile(r"([^\W\d]\w*)([+-])(?= ?(?:[-+,;)<=]|>=|$)| >)")
_NEGATED_SENSE = re.compile(r"^- ?(?=\(?(?:max|min))", re.IGNORECASE)
_PERCENT = re.compile(r"(?<![0-9])([0-9]+(?:[.,][0-9]+)?) ?%")
_DOTS = re.compile(r"\b([a-z])_?([0-9]) ?\+ ?(?:\.{2,4}|…) ?\+ ?\1_?([0-9])\b")
_TITLE = re.compile(r"(?<=[0-9]) ?(?:\.{3,9}|…) ?[^\W\d_]{3,}(?: [^\W\d_]+){0,4}$")
_BARE = re.compile(r"(?:(?<=0<=)|(?<=0 <= ))[a-z](?= ?<= ?[0-9])")
_MEANING = re.compile(r"[a-zA-Z]_?[0-9]* ?(?:[-=:]|\.{2,}|…) ?(?!m[ai][xkn])[^\W\d]{3}[^<>=+]*$")


def program_in(entry: Entry, field: Field) -> Problem:
    """In the field's variables if it can be read so, or else in the student's own.

    One that has only constraints gets the objective 0.
    """
    entry = _with_primes(_written_out(entry, field.labels))
    try:
        return system_in(entry, field)
    except Unreadable as error:
        with suppress(Unreadable):
            return system_in(Entry(entry.key, (Line(entry.line - 1, "max 0"), *entry.lines)), field)
        try:
            problem = system_in(entry, replace(field, labels=()))
        except Unreadable as own:
            raise Unreadable(_in_labels(own, error), own.line) from None
    if problem.n > MAX_CONSTRAINTS:
        raise Unreadable(phrase("equivalence.too_large", limit=MAX_CONSTRAINTS))
    return problem


def _in_labels(own: Unreadable, labelled: Unreadable) -> Phrase:
    """The line that no naming can read, with the field's names as the advice."""
    names = labelled.reason.values.get("names", "…")
    return Phrase(own.reason.key, {**own.reason.values, "names": names})


def _written_out(entry: Entry, labels: Sequence[str]) -> Entry:
    """Without `80%`, `y1 + ... + y4`, `sum q`, `y2 any`, `0 <= y <= 1`, or what a line means."""

    def summed(dots: re.Match[str]) -> str:
        return " + ".join(f"{dots[1]}{k}" for k in range(int(dots[2]), int(dots[3]) + 1))

    def indexed(bare: re.Match[str]) -> str:
        is_vector = re.search(rf"{bare[0]}[_{{]*[0-9]", entry.text)
        return f"{bare[0]}_i" if is_vector else bare[0]

    lines = []
    for line in [*dropwhile(lambda own: _MEANING.match(own.text), entry.lines)] or entry.lines:
        text = _DOTS.sub(summed, _PERCENT.sub(r"(\1/100)", _TITLE.sub("", line.text)))
        text = in_plain_terms(text, entry.text, labels)
        lines.append(Line(line.number, _BARE.sub(indexed, text)))
    return Entry(entry.key, tuple(lines))


def _with_primes(entry: Entry) -> Entry:
    """`y2+` and `y2-` become `y2'` and `y2''`, and `-max` becomes `max`."""
    try:
        texts = [_NEGATED_SENSE.sub("", tidy(line.text)) for line in entry.lines]
    except InputError:
        return entry
    halves = {half for text in texts for half in _HALF.findall(text)}

    def primed(match: re.Match[str]) -> str:
        split = {(match[1], "+"), (match[1], "-")} <= halves
        return match[1] + ("'" if match[2] == "+" else "''") if split else match[0]

    pairs = zip(entry.lines, texts, strict=True)
    return Entry(entry.key, tuple(Line(old.number, _HALF.sub(primed, new)) for old, new in pairs))
