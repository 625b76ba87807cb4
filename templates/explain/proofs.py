"""How each vector of a proof is sought, and its check multiplied out. Variables are nonnegative."""

from __future__ import annotations

from dataclasses import replace

from ...solver import certificates
from ...solver.analyses.duality import dual_of
from ...solver.linear_algebra import multiply, transpose
from ...solver.numbers import ZERO, Vector, dot
from ...solver.phrases import Linear, Name, Phrase, linear, products
from ...solver.problem import Problem, default_names
from ..blocks import Block, Paragraph, Row, System, Table, sign_conditions
from ..catalogue import Speaker
from ..maths import maths
from .substitution import substituted


def point_blocks(problem: Problem, x: Vector, say: Speaker) -> list[Block]:
    _verify(certificates.point_violation(problem, x))
    lines = [substituted(row, x, side) for row, side in zip(problem.A, problem.b, strict=True)]
    return [say.paragraph("proving.point", keep_with_next=True, x=x), Table(lines, align="rl")]


def dual_point_blocks(problem: Problem, y: Vector, say: Speaker) -> list[Block]:
    _verify(certificates.dual_violation(problem, y))
    dual = dual_of(problem).problem
    lines = [substituted(row, y, side) for row, side in zip(dual.A, dual.b, strict=True)]
    lines.append([maths("b^T y = {sum}", sum=products(dual.c, y)), substituted(dual.c, y)[1]])
    return [
        say.paragraph("proving.seek_dual", keep_with_next=True),
        System.of(dual),
        say.paragraph("proving.found", keep_with_next=True, name=Name("y"), vector=y),
        Table(lines, align="rl"),
    ]


def ray_blocks(problem: Problem, ray: Vector, say: Speaker) -> list[Block]:
    _verify(certificates.ray_violation(problem, ray))
    cone = replace(problem, names=default_names(problem.n, "d"))
    return _cone_blocks(cone, ray, "proving.seek_ray", say)


def farkas_blocks(problem: Problem, y: Vector, letter: str, say: Speaker) -> list[Block]:
    """The multipliers are a ray of the dual of a maximisation with these constraints."""
    _verify(certificates.farkas_violation(problem, y))
    cone = dual_of(replace(problem, sense="max"), default_names(problem.m, letter)).problem
    numbers = {"left": combination(problem, y), "value": dot(y, problem.b)}
    contradiction = Paragraph(say("proving.so_contradiction", **numbers))
    return [*_cone_blocks(cone, y, "proving.seek_farkas", say), contradiction]


def combination(problem: Problem, y: Vector) -> Linear:
    """The left side of the constraints multiplied by `y` and added up."""
    return linear(multiply(transpose(problem.A), y), problem.names)


def _cone_blocks(problem: Problem, ray: Vector, lead: str, say: Speaker) -> list[Block]:
    """The constraints with zero sides, and an objective that strictly improves."""
    names, rows = problem.names, (*problem.A, problem.c)
    relations = (*problem.relations, ">" if problem.sense == "max" else "<")
    system = [Row(linear(a, names), sign, 0) for a, sign in zip(rows, relations, strict=True)]
    return [
        say.paragraph(lead, keep_with_next=True),
        System(system, sign_conditions(problem), names),
        say.paragraph("proving.found", keep_with_next=True, name=Name(names[0][0]), vector=ray),
        Table([substituted(row, ray, ZERO) for row in rows], align="rl"),
    ]


def _verify(fault: Phrase | None) -> None:
    if fault:
        raise ArithmeticError(f"a key's certificate is invalid: {fault}")
