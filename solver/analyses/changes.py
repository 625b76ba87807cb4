"""A problem with one number changed, or with one more row or column. Indices count from 0."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import TypeVar

from ..equations import to_equations
from ..errors import InputError
from ..numbers import Vector
from ..problem import NONNEGATIVE, Problem, Relation
from .optimal_basis import fresh_name

T = TypeVar("T")


def with_cost(problem: Problem, j: int, value: Fraction) -> Problem:
    return replace(problem, c=_set(problem.c, j, value, "variable"))


def with_side(problem: Problem, i: int, value: Fraction) -> Problem:
    return replace(problem, b=_set(problem.b, i, value, "row"))


def with_entry(problem: Problem, i: int, j: int, value: Fraction) -> Problem:
    _check(i, problem.m, "row")
    row = _set(problem.A[i], j, value, "variable")
    return replace(problem, A=_set(problem.A, i, row, "row"))


def with_row(problem: Problem, row: Vector, relation: Relation, side: Fraction) -> Problem:
    if len(row) != problem.n:
        raise InputError(f"the new row has length {len(row)}, but {problem.n} is expected")
    A, relations = (*problem.A, row), (*problem.relations, relation)
    return replace(problem, A=A, relations=relations, b=(*problem.b, side))


def with_column(
    problem: Problem, cost: Fraction, column: Vector, name: str | None = None
) -> Problem:
    """A new nonnegative variable. By default it is numbered on from the slacks, as in lectures."""
    if len(column) != problem.m:
        raise InputError(f"the new column has length {len(column)}, but {problem.m} is expected")
    if name is None:
        equations = to_equations(problem)
        name = fresh_name(equations.names[: equations.real])
    if name in problem.names:
        raise InputError(f"there is a variable {name} already")
    return replace(
        problem,
        c=(*problem.c, cost),
        A=tuple((*row, entry) for row, entry in zip(problem.A, column, strict=True)),
        bounds=(*problem.bounds, NONNEGATIVE),
        names=(*problem.names, name),
    )


def _check(position: int, count: int, what: str) -> None:
    if not 0 <= position < count:
        raise InputError(f"there is no {what} number {position + 1}: the problem has {count}")


def _set(values: tuple[T, ...], position: int, value: T, what: str) -> tuple[T, ...]:
    _check(position, len(values), what)
    return (*values[:position], value, *values[position + 1 :])
