"""Field types for options and instances: exact numbers, problems, and choices in any letter case.

Numbers are stored as strings such as "-5/8", and problems in the shape of a problem file.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from fractions import Fraction
from typing import Annotated

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator

from ..solver.equations import Start
from ..solver.errors import InputError
from ..solver.numbers import exact
from ..solver.problem import Problem
from ..solver.rules import Rule

_REQUIRED = frozenset(("sense", "c", "A", "relations", "b"))
_OPTIONAL = frozenset(("bounds", "constant", "names"))


def problem_from(value: object) -> Problem:
    """A Problem, or the mapping that `Problem.to_json` gives."""
    if isinstance(value, Problem):
        return value
    if not isinstance(value, Mapping) or not _REQUIRED <= set(value) <= _REQUIRED | _OPTIONAL:
        raise InputError("a problem has sense, c, A, relations and b, and may have bounds")
    try:
        return Problem.of(**value)
    except TypeError:
        raise InputError("c, b and relations must be lists, and A a list of lists") from None


def folded(value: object) -> object:
    """A choice, or a list of them, in lower case and with hyphens between its words."""
    if isinstance(value, list | tuple):
        return tuple(map(folded, value))
    if isinstance(value, str):
        return "-".join(value.lower().replace("_", " ").split())
    return value


def one_or_more(choices: Sequence[str]) -> BeforeValidator:
    """For a field that takes a choice or a list of them: one plain error for a wrong word."""

    def check(value: object) -> object:
        value = folded(value)
        if value == ():
            raise ValueError(f"the list is empty; choose from {', '.join(choices)}")
        for word in value if isinstance(value, tuple) else (value,):
            if word not in choices:
                close = get_close_matches(str(word), choices, 1)
                guess = f" (did you mean {close[0]!r}?)" if close else ""
                raise ValueError(f"{word!r} is not one of {', '.join(choices)}{guess}")
        return value

    return BeforeValidator(check)


def span(count: int | tuple[int, int]) -> tuple[int, int]:
    """A count or a range as (least, most)."""
    return (count, count) if isinstance(count, int) else count


def _count_or_range(value: object) -> int | tuple[int, int]:
    text = "-".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
    match = re.fullmatch(r" *([0-9]{1,6}) *(?:(?:[-–:]|\.\.) *([0-9]{1,6}) *)?", text)
    if match is None:
        raise ValueError(f'{value!r} is neither a count such as 3 nor a range such as "2-4"')
    low, high = int(match[1]), int(match[2] or match[1])
    if low > high:
        raise ValueError(f"the range from {low} to {high} is empty; put the lower end first")
    return low if low == high else (low, high)


def _no_truth_value(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError("a whole number is expected")
    return value


ANY_CASE = BeforeValidator(folded)

Count = Annotated[int, Field(ge=1), BeforeValidator(_no_truth_value)]
PivotCount = Annotated[int | tuple[int, int], BeforeValidator(_count_or_range)]
Exact = Annotated[
    Fraction,
    PlainValidator(exact, json_schema_input_type=str),
    PlainSerializer(str, return_type=str),
]
StoredVector = tuple[Exact, ...]
StoredMatrix = tuple[StoredVector, ...]
StoredProblem = Annotated[
    Problem,
    PlainValidator(problem_from, json_schema_input_type=dict),
    PlainSerializer(Problem.to_json, return_type=dict),
]
RuleChoice = Annotated[Rule, ANY_CASE]
StartChoice = Annotated[Start, ANY_CASE]
