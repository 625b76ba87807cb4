"""Reads a linear program in which the student may name, split and add variables herself."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from ..solver.errors import InputError
from ..solver.phrases import Phrase, phrase
from ..solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, Relation
from ..solver.readers.tokens import tidy
from .equivalence import MAX_CONSTRAINTS
from .fields import Field
from .findings import Unreadable
from .sheet import Entry, Line
from .typed_values import system_in

# In `y2+ - y2- >= 3` a sign that no term follows belongs to the name. `->` is an arrow.
_HALF = re.compile(r"([^\W\d]\w*)([+-])(?= ?(?:[-+,;)<=]|>=|$)| >)")
_NEGATED_SENSE = re.compile(r"^- ?(?=\(?(?:max|min))", re.IGNORECASE)


def program_in(entry: Entry, field: Field) -> Problem:
    """In the field's variables if it can be read so, or else in the student's own."""
    entry = _with_primes(entry)
    try:
        return system_in(entry, field)
    except Unreadable as error:
        try:
            problem = system_in(entry, replace(field, labels=()))
        except Unreadable as own:
            raise Unreadable(_in_labels(own, error), own.line) from None
    if problem.n > MAX_CONSTRAINTS:
        raise Unreadable(phrase("equivalence.too_large", limit=MAX_CONSTRAINTS))
    return problem


def condensed(problem: Problem, wanted: Sequence[str]) -> Problem:
    """With split variables joined and slacks taken out, while it has more than those `wanted`."""
    while problem.n > len(wanted):
        smaller = _joined(problem) or _without_slack(problem, wanted)
        if smaller is None:
            break
        problem = smaller
    return problem


def _in_labels(own: Unreadable, labelled: Unreadable) -> Phrase:
    """The line that no naming can read, with the field's names as the advice."""
    names = labelled.reason.values.get("names", "…")
    return Phrase(own.reason.key, {**own.reason.values, "names": names})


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


def _joined(problem: Problem) -> Problem | None:
    """Two variables of one sign with opposite columns are the halves of a free one."""
    columns = [(cost, *problem.column(j)) for j, cost in enumerate(problem.c)]
    for j, k in combinations(range(problem.n), 2):
        signed = problem.bounds[j] == problem.bounds[k] in (NONNEGATIVE, NONPOSITIVE)
        if signed and any(columns[j]) and columns[j] == tuple(-v for v in columns[k]):
            stem = problem.names[j].rstrip("'")
            names, bounds = list(problem.names), list(problem.bounds)
            names[j] = names[j] if stem in (*names[:k], *names[k + 1 :]) else stem
            bounds[j] = FREE
            return _without(replace(problem, names=tuple(names), bounds=tuple(bounds)), k)
    return None


def _without_slack(problem: Problem, wanted: Sequence[str]) -> Problem | None:
    for j in reversed(range(problem.n)):
        held = [i for i, a in enumerate(problem.column(j)) if a]
        if problem.names[j] in wanted or problem.c[j] or problem.bounds[j] != NONNEGATIVE:
            continue
        if len(held) == 1 and problem.relations[held[0]] == "=":
            relations: list[Relation] = list(problem.relations)
            relations[held[0]] = "<=" if problem.A[held[0]][j] > 0 else ">="
            return _without(replace(problem, relations=tuple(relations)), j)
    return None


def _without(problem: Problem, j: int) -> Problem:
    return replace(
        problem,
        c=problem.c[:j] + problem.c[j + 1 :],
        A=tuple(row[:j] + row[j + 1 :] for row in problem.A),
        bounds=problem.bounds[:j] + problem.bounds[j + 1 :],
        names=problem.names[:j] + problem.names[j + 1 :],
    )
