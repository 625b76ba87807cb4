"""Reads the answers of a test by complementary slackness, which often come with their reasons."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace

from ...solver.phrases import phrase
from ..fields import Field
from ..findings import Unreadable
from ..programs.equivalence import Constraint, constraints_of
from ..sheet import Entry, Line
from ..vocabulary import recognise
from .numbers import Typed, excerpt
from .values import choice_in, system_in, vector_in

NONE = "none-violated"
NOT_OPTIMAL = "not-optimal"

_COMPARISON = re.compile(r"[<>]=? ?-?[0-9]+")
_WORKING = re.compile(r"(?:^|(?<=;)|(?<=, ))[-+*·()0-9 ]+=")
# Whether each word speaks of feasibility or optimality, and whether it affirms it.
_FACTS = {
    "point-optimal": ("optimal", True),
    "point-not-optimal": ("optimal", False),
    "point-feasible": ("feasible", True),
    "point-infeasible": ("feasible", False),
}


def left_sides_in(entry: Entry, field: Field) -> tuple[Typed, ...]:
    """`0; 6`, and also `0 < 1; 3 + 3 = 6`."""
    lines = (
        replace(line, text=_WORKING.sub(" ", _COMPARISON.sub("", line.text)))
        for line in entry.lines
    )
    return vector_in(Entry(entry.key, tuple(lines)), field)


def verdict_in(letter: str, entry: Entry, field: Field) -> str:
    """What a sentence says of the point `letter`: an outcome, or only that it is not optimal."""
    facts = _facts(letter, entry.text)
    if facts and not any((topic, not holds) in facts for topic, holds in facts):
        if ("feasible", False) not in facts:
            if ("optimal", True) in facts:
                return "optimal"
            return "feasible" if ("feasible", True) in facts else NOT_OPTIMAL
        if ("optimal", True) not in facts:
            return "infeasible"
    raise Unreadable(phrase("sheet.not_choice", text=excerpt(entry.text)))


def conditions_in(
    rows: Mapping[str, tuple[tuple[str, ...], Constraint]], entry: Entry, field: Field
) -> frozenset[str]:
    """The labels that she names. `rows` are the constraints by label, each with its variables."""
    words = re.findall(r"\w+", entry.text[:200])
    named = {label for word in words if (label := recognise(word, field.labels))}
    if labelled := named & set(rows):
        return frozenset(labelled)
    if not entry.text.strip("-/ ") or named == {NONE}:
        return frozenset([NONE])
    for label, (names, row) in rows.items():
        if _is_written(entry, replace(field, labels=names), row):
            return frozenset([label])
    return frozenset(named - {NONE} or [choice_in(entry, field)])


def any_verdict_in(entry: Entry, field: Field) -> str:
    """Without the task, either point may be the given one."""
    try:
        return verdict_in("x", entry, field)
    except Unreadable:
        return verdict_in("y", entry, field)


def any_condition_in(entry: Entry, field: Field) -> str:
    """Without the task, any label or inequality may be one of its conditions."""
    if not entry.text.strip("-/ ") or re.search(r"(?i)\b[PDxy][_{]*[0-9]|[0-9][xy]", entry.text):
        return entry.text
    return choice_in(entry, field)


def _facts(letter: str, text: str) -> set[tuple[str, bool]]:
    """A clause about the other point is a reason, not the verdict."""
    others = ("y", "dual") if letter == "x" else ("x", "primal")
    facts, denied, aside = set(), False, False
    for word in re.findall(r"\w+|[,;(]", re.sub(r"\b[xy] \w{1,4} [xy]\b", "", text[:200])):
        if word in ",;(" or word.lower() == letter:
            denied = aside = False
        elif recognise(word, others):
            aside = True
        elif recognise(word, ("negation", "neither")):
            denied = True
        elif not aside and (said := recognise(word, _FACTS)):
            topic, holds = _FACTS[said]
            facts.add((topic, holds != denied))
            denied = False
    # `optimal? no` denies what came before.
    return set() if denied and recognise(word, ["negation"]) else facts


def _is_written(entry: Entry, field: Field, row: Constraint) -> bool:
    """Whether the entry is this constraint, or its negation."""
    text = re.sub(r"([<>])(?!=)", r"\1=", entry.text)
    lines = Line(entry.line - 1, "max 0"), Line(entry.line, text)
    try:
        typed = constraints_of(system_in(Entry(entry.key, lines), field))
    except Unreadable:
        return False
    return [replace(own.normalised, relation="=") for own in typed] == [
        replace(row.normalised, relation="=")
    ]
