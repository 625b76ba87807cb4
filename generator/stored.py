"""Field types for options and instances: exact numbers, problems, and choices in any letter case.

Numbers are stored as strings such as "-5/8", and problems in the shape of a problem file.
"""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import Annotated

from pydantic import BeforeValidator, PlainSerializer, PlainValidator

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


ANY_CASE = BeforeValidator(folded)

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
