"""Solve a problem in two variables by drawing it: the region, the verdict and what bears it out."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations

from ...generator.kinds.graphical import GraphicalInstance
from ...solver.analyses.polyhedra import polyhedron
from ...solver.certificates import ray_violation
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import phrase
from ...solver.problem import Problem
from ..answers.optima import (
    SHAPES,
    Optima,
    claims,
    listed,
    mark_optima,
    mark_verdict,
    optima_fields,
    optima_model,
    optima_of,
    optima_specimens,
    point_field,
)
from ..answers.point_lists import (
    is_mostly_right,
    mark_list,
    names_under,
    read_points,
    settled,
    vertex_fault,
)
from ..fields import Field
from ..findings import Part, Unreadable
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..scorecard import Scorecard
from ..sheet import Entry
from ..typed.numbers import excerpt
from ..typed.polyhedra import Description, description_in, directions_in
from ..typed.unanswered import read_needed, read_unneeded, says_none
from ..typed.values import number_in

_PARTS = (
    Part("region", Fraction(2), phrase("graphical.part_region")),
    Part("result", ONE, phrase("result.part_result")),
    Part("optimum", Fraction(2), phrase("graphical.part_optimum")),
)


def conflict_of(problem: Problem) -> tuple[int, ...]:
    """The fewest constraints, counted from 1, that leave no point in the quadrant."""
    numbers = range(1, problem.m + 1)
    choices = (rows for size in numbers for rows in combinations(numbers, size))
    return next(rows for rows in choices if not _corners(problem, rows))


def improving_ray(truth: Optima) -> Vector:
    problem = truth.problem
    return max(truth.feasible.rays, key=lambda d: problem.direction * dot(problem.c, d))


def only_rows(problem: Problem, rows: Sequence[int]) -> Problem:
    """The rows count from 1."""
    A, relations, b = zip(
        *((problem.A[i - 1], problem.relations[i - 1], problem.b[i - 1]) for i in rows), strict=True
    )
    return replace(problem, A=A, relations=relations, b=b)


def _corners(problem: Problem, rows: Sequence[int]) -> Sequence[Vector]:
    return polyhedron(only_rows(problem, rows)).points


def _fields(task: GraphicalInstance, _: Setting) -> list[Field]:
    return [
        point_field(task.problem, "vertices", "graphical.ask_vertices", "region"),
        *optima_fields(task.problem, (*SHAPES, "unbounded", "infeasible")),
        Field("conflict", "text", phrase("graphical.ask_conflict"), "optimum"),
    ]


def _model(task: GraphicalInstance, _: Setting) -> Filled:
    truth = optima_of(task.problem)
    filled: Filled = [("vertices", listed(truth.feasible.points)), *optima_model(truth)]
    if truth.verdict == "unbounded":
        return amended(filled, {"ray": improving_ray(truth)})
    if truth.verdict == "infeasible":
        return amended(filled, {"conflict": "; ".join(map(str, conflict_of(task.problem)))})
    return filled


def _mark(task: GraphicalInstance, setting: Setting, card: Scorecard) -> None:
    truth = optima_of(task.problem)
    vertices = _mark_region(card, truth)
    own = _own_optima(truth, vertices) if setting.asks("region") else []
    named, numbers_in = names_under(card, "vertices"), partial(_numbers_in, count=task.problem.m)
    described = None
    if truth.value is None:
        read_unneeded(card, "value", number_in)
        described = read_unneeded(card, "optima", partial(description_in, named=named))
    if truth.verdict == "infeasible":
        read_unneeded(card, "ray", directions_in)
    else:
        read_unneeded(card, "conflict", numbers_in)
    start = len(card.findings)
    if truth.verdict == "infeasible":
        _mark_conflict(card, task.problem, read_needed(card, "conflict", numbers_in))
    elif truth.verdict == "unbounded":
        _mark_ray(card, truth, described)
    else:
        mark_optima(card, truth, named, own)
    mark_verdict(card, truth, start, own)


def _mark_region(card: Scorecard, truth: Optima) -> list[Vector]:
    right = truth.feasible.points
    if not right and says_none(card, "vertices") and claims(card, "infeasible"):
        return []
    given = read_points(card, "vertices", right)
    if given is not None:
        fault = partial(vertex_fault, truth.problem)
        mark_list(card, "vertices", given, right, fault, "points.lacks_vertex")
    return given or []


def _own_optima(truth: Optima, vertices: Sequence[Vector]) -> list[Vector]:
    """The best of her own vertices, if a slip among them has led her away from the true ones."""
    problem = truth.problem
    if truth.verdict not in SHAPES[:2] or not is_mostly_right(vertices, truth.feasible.points):
        return []
    top = max(problem.direction * problem.value(x) for x in vertices)
    own = sorted(x for x in vertices if problem.direction * problem.value(x) == top)
    return [] if own == sorted(truth.best.points) else own


def _mark_ray(card: Scorecard, truth: Optima, described: Description | None) -> None:
    """A ray may also be written as a formula, on the line for the optima."""
    typed = described.rays if described and says_none(card, "ray") else None
    typed = typed or read_needed(card, "ray", directions_in, ONE)
    if typed is None:
        return
    rays = settled(card, "ray", typed, truth.feasible.rays, directions=True)
    faults = [(d, fault) for d in rays if (fault := ray_violation(truth.problem, d))]
    for d, fault in faults[:1]:
        turned = ray_violation(truth.problem, tuple(-v for v in d)) is None
        diagnosis = phrase("points.reversed") if turned else None
        card.charge("ray", "certificate", fault, ONE, diagnosis=diagnosis)


def _mark_conflict(card: Scorecard, problem: Problem, rows: list[int] | None) -> None:
    if rows is None:
        return
    if points := _corners(problem, rows):
        reason = phrase("graphical.no_conflict", point=points[0])
        card.charge("conflict", "certificate", reason)
    elif len(rows) > len(fewest := conflict_of(problem)):
        reason = phrase("graphical.fewer", rows=list(fewest))
        card.charge("conflict", "certificate", reason, Fraction(3, 4))


def _numbers_in(entry: Entry, _: Field, count: int) -> list[int]:
    """`1; 3`, `(1) and (3)`. A mention of the sign conditions is skipped."""
    text = re.sub(r"[xX]_?[12]?( ?>= ?0)?", "", entry.text)
    rows = sorted({int(number) for number in re.findall(r"[0-9]{1,9}", text)})
    if not rows or rows[0] < 1 or rows[-1] > count or re.search("[<>=]", text):
        raise Unreadable(phrase("graphical.not_rows", text=excerpt(entry.text), last=count))
    return rows


def _specimens(task: GraphicalInstance, setting: Setting) -> Iterator[Specimen]:
    truth, model = optima_of(task.problem), _model(task, setting)
    points = truth.feasible.points
    yield from optima_specimens(truth, model)
    yield Specimen("vertices reordered", amended(model, {"vertices": listed(points[::-1])}))
    outside = listed([*points, (-ONE, ZERO)])
    yield Specimen("a point outside", amended(model, {"vertices": outside}), "conclusion")
    if truth.verdict == "unbounded":
        ray = improving_ray(truth)
        yield Specimen("a longer ray", amended(model, {"ray": tuple(3 * v for v in ray)}))
        backwards = amended(model, {"ray": tuple(-v for v in ray)})
        yield Specimen("the ray reversed", backwards, "certificate")
    if truth.verdict == "infeasible":
        yield Specimen("one constraint", amended(model, {"conflict": "1"}), "certificate")


MARKER = Marker[GraphicalInstance](
    part_names=tuple(part.name for part in _PARTS),
    parts=lambda _: _PARTS,
    fields=_fields,
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda _: ("result", "value"),
    outline=Outline(
        ("vertices", "value", "optima", "x", "ray", "conflict"),
        (Choice("result", (*SHAPES, "unbounded", "infeasible")),),
    ),
)
