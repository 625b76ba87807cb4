"""Checks a verdict's proof against the problem as given. Shares no code with the pivoting."""

from __future__ import annotations

import operator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from .numbers import ONE, ZERO, Vector, dot, dot_ratio
from .phrases import Name, Phrase, Sign, phrase, products
from .problem import Problem

HOLDS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}


@dataclass(frozen=True)
class Certificate:
    """`x` and `y` for an optimum, `y` for infeasibility, `x` and `ray` for unboundedness."""

    status: Literal["optimal", "infeasible", "unbounded"]
    x: Vector | None = None
    y: Vector | None = None
    ray: Vector | None = None

    def to_json(self) -> dict[str, list[str]]:
        parts = {"x": self.x, "y": self.y, "ray": self.ray}
        return {key: [str(v) for v in part] for key, part in parts.items() if part is not None}


def violation(problem: Problem, certificate: Certificate) -> Phrase | None:
    """The first condition that the certificate breaks, with its numbers; None when it is valid."""
    x, y, ray = certificate.x or (), certificate.y or (), certificate.ray or ()
    if certificate.status == "infeasible":
        return farkas_violation(problem, y)
    if certificate.status == "unbounded":
        return point_violation(problem, x) or ray_violation(problem, ray)
    return point_violation(problem, x) or dual_violation(problem, y, problem.value(x))


def point_violation(problem: Problem, x: Vector) -> Phrase | None:
    if len(x) != problem.n:
        return phrase("certificate.length", found=len(x), wanted=problem.n)
    return _outside(problem, x, problem.b, False)


def ray_violation(problem: Problem, ray: Vector) -> Phrase | None:
    if len(ray) != problem.n:
        return phrase("certificate.length", found=len(ray), wanted=problem.n)
    gain = dot(problem.c, ray)
    if fault := _outside(problem, ray, (ZERO,) * problem.m, True):
        return fault
    if problem.direction * gain <= 0:
        sign = Sign(">" if problem.sense == "max" else "<")
        return phrase("certificate.ray_gain", sum=products(problem.c, ray), value=gain, sign=sign)
    return None


def dual_violation(problem: Problem, y: Vector, value: Fraction | None = None) -> Phrase | None:
    """Why `y` is not dual feasible or, where `value` is given, does not prove that bound."""
    if fault := _signs(problem, y, problem.direction) or _columns(
        problem, y, problem.c, problem.direction
    ):
        return fault
    bound = dual_value(problem, y)
    if value is not None and not _holds(bound.as_integer_ratio(), "=", value):
        return phrase("certificate.gap", bound=bound, value=value)
    return None


def dual_value(problem: Problem, y: Vector) -> Fraction:
    """The bound on the objective that a dual feasible `y` proves."""
    return dot((*y, ONE), (*problem.b, dual_rest(problem, y)))


def dual_rest(problem: Problem, y: Vector) -> Fraction:
    """What the variables' bounds and the objective's constant add to yᵀb in the dual value."""
    box = _box_extreme(problem, y, problem.c, problem.direction)
    return box + problem.constant if box else problem.constant


def farkas_violation(problem: Problem, y: Vector) -> Phrase | None:
    if fault := _signs(problem, y, 1):
        return fault
    if any(low is not None and high is not None and low > high for low, high in problem.bounds):
        return None  # No x lies within the bounds, so there is nothing left to prove.
    if fault := _columns(problem, y, (ZERO,) * problem.n, 1):
        return fault
    side, lowest = dot(y, problem.b), farkas_floor(problem, y)
    if side >= lowest:
        return phrase("certificate.farkas", sum=products(y, problem.b), value=side, lowest=lowest)
    return None


def farkas_floor(problem: Problem, y: Vector) -> Fraction:
    """The least value of yᵀAx within the bounds, for a `y` that keeps it finite."""
    return -_box_extreme(problem, y, (ZERO,) * problem.n, 1)


def column_relation(problem: Problem, j: int, direction: int) -> str | None:
    """How yᵀA_j must stand to c_j; None for a variable with two bounds, which asks nothing."""
    low, high = problem.bounds[j]
    if low is None and high is None:
        return "="
    if low is not None and high is not None:
        return None
    return ">=" if (high is None) == (direction > 0) else "<="


def multiplier_relation(problem: Problem, i: int, direction: int) -> str | None:
    """How y_i must stand to zero; None for an equality row."""
    if problem.relations[i] == "=":
        return None
    return ">=" if (problem.relations[i] == "<=") == (direction > 0) else "<="


def _holds(value: tuple[int, int], relation: str, side: Fraction) -> bool:
    """`value` is a numerator and a positive denominator."""
    top, bottom = side.as_integer_ratio()
    return bool(HOLDS[relation](value[0] * bottom, top * value[1]))


def _outside(problem: Problem, x: Vector, sides: Vector, is_ray: bool) -> Phrase | None:
    what = "ray" if is_ray else "point"
    for name, value, (low, high) in zip(problem.names, x, problem.bounds, strict=True):
        for end, sign in (low, ">="), (high, "<="):
            limit = ZERO if is_ray or end is None else end
            if end is not None and not _holds(value.as_integer_ratio(), sign, limit):
                key = f"certificate.{what}_bound"
                return phrase(key, name=Name(name), value=value, sign=Sign(sign), side=limit)
    for i, (row, relation, side) in enumerate(
        zip(problem.A, problem.relations, sides, strict=True)
    ):
        if not _holds(dot_ratio(x, row), relation, side):
            numbers = {"sum": products(row, x), "value": dot(row, x), "side": side}
            return phrase(f"certificate.{what}_row", row=i + 1, sign=Sign(relation), **numbers)
    return None


def _signs(problem: Problem, y: Vector, direction: int) -> Phrase | None:
    if len(y) != problem.m:
        return phrase("certificate.length", found=len(y), wanted=problem.m)
    for i, value in enumerate(y):
        sign = multiplier_relation(problem, i, direction)
        if sign and not HOLDS[sign](value.numerator, 0):
            return phrase("certificate.sign", name=Name(f"y{i + 1}"), value=value, sign=Sign(sign))
    return None


def _columns(problem: Problem, y: Vector, costs: Vector, direction: int) -> Phrase | None:
    for j, cost in enumerate(costs):
        sign, column = column_relation(problem, j, direction), problem.column(j)
        if sign and not _holds(dot_ratio(y, column), sign, cost):
            numbers = {"sum": products(y, column), "value": dot(y, column), "side": cost}
            name = Name(problem.names[j])
            return phrase("certificate.column", name=name, sign=Sign(sign), **numbers)
    return None


def _box_extreme(problem: Problem, y: Vector, costs: Vector, direction: int) -> Fraction:
    """The best value of (costs - Aᵀy)·x within the bounds, in the given direction."""
    total = ZERO
    for j, (low, high) in enumerate(problem.bounds):
        if low or high:
            rest = costs[j] - dot(y, problem.column(j))
            total += rest * ((high if direction * rest > 0 else low) or ZERO)
    return total
