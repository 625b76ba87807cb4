"""Typed changes to a problem: `b2 = 20`, a new row, a new column."""

from __future__ import annotations

import re

from ..analyses.changes import with_column, with_cost, with_entry, with_row, with_side
from ..errors import InputError
from ..numbers import parse_number
from ..problem import Problem, Relation
from .expressions import parse_linear
from .matrices import parse_vector
from .reading import excerpt
from .tokens import tidy

_CHANGE = re.compile(r"([abc])[ _(\[{]*([0-9]{1,6})(?:[,_ ]+([0-9]{1,6}))?[)\]} ]*=(.+)")
_CHANGE_HINT = "Write b2=20, c1=5, a12=3 or a1,12=3, with semicolons between several changes."
_RELATIONS: dict[int, Relation] = {1: "<=", -1: ">=", 0: "="}


def apply_changes(problem: Problem, text: str) -> Problem:
    for part in tidy(text).lower().strip(" ;").split(";"):
        match = _CHANGE.fullmatch(part.strip())
        if match is None or (match[3] and match[1] != "a"):
            raise InputError(f"cannot read the change {excerpt(part)}", hint=_CHANGE_HINT)
        letter, first, second, value = match[1], match[2], match[3], parse_number(match[4])
        if letter == "b":
            problem = with_side(problem, int(first) - 1, value)
        elif letter == "c":
            problem = with_cost(problem, int(first) - 1, value)
        elif second or len(first) == 2:
            i, j = (first, second) if second else (first[0], first[1])
            problem = with_entry(problem, int(i) - 1, int(j) - 1, value)
        else:
            raise InputError(f"a{first} does not name one row and one column", hint=_CHANGE_HINT)
    return problem


def add_row(problem: Problem, text: str) -> Problem:
    parts = re.split(r"(<=|>=|=<|=>|==?)", tidy(text))
    if len(parts) != 3:
        hint = "Write one constraint with <=, >= or =, such as x1 + x2 <= 7."
        raise InputError(f"cannot read the row {excerpt(text)}", hint=hint)
    row = parse_linear(parts[0], problem.names).minus(parse_linear(parts[2], problem.names))
    relation = _RELATIONS[("<" in parts[1]) - (">" in parts[1])]
    return with_row(problem, row.vector(problem.names), relation, -row.constant)


def add_column(problem: Problem, text: str, name: str | None = None) -> Problem:
    """`text` holds the cost and then one coefficient for each row."""
    try:
        cost, *entries = parse_vector(text, problem.m + 1)
    except InputError as error:
        hint = "Give the cost and then a coefficient for each row, with semicolons between them."
        raise InputError(error.cause, hint=hint) from None
    return with_column(problem, cost, tuple(entries), name)
