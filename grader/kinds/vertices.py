"""List the basic solutions, vertices and extreme directions of a set, and write a point by them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial

from ...generator.kinds.vertices import VerticesInstance
from ...solver.analyses.basic_solutions import basic_solutions
from ...solver.analyses.polyhedra import Polyhedron, decompose, polyhedron
from ...solver.numbers import ONE, ZERO, Matrix, Vector
from ...solver.phrases import Phrase, phrase
from ...solver.problem import Problem
from ..answers.combinations import Term, mark_combination
from ..answers.optima import listed, point_field, written
from ..answers.point_lists import (
    Slip,
    is_mostly_right,
    leaving_fault,
    mark_list,
    names_under,
    read_points,
    tight_count,
    vertex_fault,
)
from ..fields import Field, lettered
from ..findings import Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..outline import Outline
from ..scorecard import Scorecard
from ..typed.points import Named
from ..typed.unanswered import says_none

_PARTS = (
    Part("basic", Fraction(3), phrase("vertices.part_basic")),
    Part("vertices", Fraction(3), phrase("vertices.part_vertices")),
    Part("combination", Fraction(2), phrase("vertices.part_combination")),
)
_BASIC, _DEGENERATE, _DIRECTIONS = "basic-solutions", "degenerate-vertices", "extreme-directions"


@dataclass(frozen=True)
class Anatomy:
    """The terms write the task's point by vertices and directions."""

    basic: Matrix
    shape: Polyhedron
    degenerate: Matrix
    vertex_terms: tuple[Term, ...]
    ray_terms: tuple[Term, ...]

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.vertex_terms + self.ray_terms


@lru_cache(maxsize=64)
def anatomy_of(task: VerticesInstance) -> Anatomy:
    solutions, shape = basic_solutions(task.problem).solutions, polyhedron(task.problem)
    weights = decompose(task.problem, task.point, shape)
    if weights is None or {s.x for s in solutions if s.is_feasible} != set(shape.points):
        raise ArithmeticError("the bases, the vertices and the point do not agree")
    return Anatomy(
        tuple(sorted({s.x for s in solutions})),
        shape,
        tuple(sorted({s.x for s in solutions if s.is_feasible and s.is_degenerate})),
        tuple(term for term in zip(weights.points, shape.points, strict=True) if term[0]),
        tuple(term for term in zip(weights.rays, shape.rays, strict=True) if term[0]),
    )


def _fields(task: VerticesInstance, _: Setting) -> list[Field]:
    field = partial(point_field, task.problem)
    return [
        replace(field(_BASIC, "vertices.part_basic", "basic"), height=2),
        field("vertices", "vertices.ask_vertices", "vertices", Fraction(1, 2)),
        field(_DEGENERATE, "vertices.ask_degenerate", "vertices", Fraction(1, 6)),
        field(_DIRECTIONS, "vertices.ask_directions", "vertices", Fraction(1, 3)),
        field("combination", "vertices.ask_combination", "combination"),
    ]


def _sum(terms: Sequence[Term]) -> list[str]:
    return [" + ".join(f"{weight} {written(member)}" for weight, member in terms)]


def _model(task: VerticesInstance, _: Setting) -> Filled:
    truth = anatomy_of(task)
    return [
        (_BASIC, listed(truth.basic)),
        ("vertices", listed(truth.shape.points)),
        (_DEGENERATE, listed(truth.degenerate)),
        (_DIRECTIONS, listed(truth.shape.rays)),
        ("combination", _sum(truth.terms)),
    ]


def _mark(task: VerticesInstance, setting: Setting, card: Scorecard) -> None:
    problem, truth = task.problem, anatomy_of(task)
    basic = read_points(card, _BASIC, truth.basic)
    if basic is not None:
        fault = partial(_basic_fault, problem)
        mark_list(card, _BASIC, basic, truth.basic, fault, "vertices.lacks_basic")
    trusted = setting.asks("basic") and is_mostly_right(basic, truth.basic)
    named = names_under(card, _BASIC)
    vertices = _mark_vertices(card, problem, truth, named, basic if trusted else None)
    named |= names_under(card, "vertices", "v")
    worked = is_mostly_right(vertices, truth.shape.points)

    def not_degenerate(x: Vector) -> Phrase:
        if x in truth.shape.points:
            return phrase("vertices.not_degenerate", point=x)
        return vertex_fault(problem, x)

    degenerate = _read_few(card, _DEGENERATE, truth.degenerate, named, worked)
    if degenerate is not None:
        lacks = "vertices.lacks_degenerate"
        mark_list(card, _DEGENERATE, degenerate, truth.degenerate, not_degenerate, lacks)
    rays = _read_few(card, _DIRECTIONS, truth.shape.rays, {}, worked)
    if rays is not None:
        fault = partial(_direction_fault, problem)
        mark_list(card, _DIRECTIONS, rays, truth.shape.rays, fault, "vertices.lacks_direction")
    own = Polyhedron(())
    # The point itself, listed as a vertex, would leave nothing to work out.
    if worked and setting.asks("vertices") and task.point not in vertices:
        # Along the axes as guessed directions, any point is reached without work.
        hers = rays if rays and is_mostly_right(rays, truth.shape.rays) else truth.shape.rays
        own = Polyhedron(tuple(vertices), tuple(hers))
    named |= names_under(card, _DIRECTIONS, "d")
    mark_combination(card, "combination", task.point, truth.shape, own, named)


def _mark_vertices(
    card: Scorecard, problem: Problem, truth: Anatomy, named: Named, basic: list[Vector] | None
) -> list[Vector]:
    """A basic solution that was miscalculated or overlooked is not charged again here."""

    def follows(slip: Slip) -> bool:
        if basic is None or slip.absent in basic:
            return False
        return slip.false is None or (
            slip.false in basic and slip.false not in truth.basic and min(slip.false) >= 0
        )

    given = read_points(card, "vertices", truth.basic, named)
    if given is not None:
        fault, right = partial(vertex_fault, problem), truth.shape.points
        mark_list(card, "vertices", given, right, fault, "points.lacks_vertex", follows)
    return given or []


def _read_few(
    card: Scorecard, key: str, right: Matrix, named: Named, worked: bool
) -> list[Vector] | None:
    """A list that may be empty. Saying so earns its share only beside the vertices that show it."""
    if not right and says_none(card, key):
        if worked:
            return []
        if card.has(key):
            card.charge(
                key, "conclusion", phrase("vertices.unfounded", what=card.fields[key].prompt)
            )
            return None
    return read_points(card, key, right, named, directions=key == _DIRECTIONS)


def _basic_fault(problem: Problem, x: Vector) -> Phrase:
    key = "vertices.on_one_line" if tight_count(problem, x) else "vertices.on_no_line"
    return phrase(key, point=x)


def _direction_fault(problem: Problem, d: Vector) -> Phrase:
    return leaving_fault(problem, d) or phrase("vertices.not_extreme", point=d)


def _specimens(task: VerticesInstance, setting: Setting) -> Iterator[Specimen]:
    truth, model = anatomy_of(task), _model(task, setting)
    points, rays = truth.shape.points, truth.shape.rays
    longer = [tuple(v * Fraction(3, 2) for v in d) for d in rays[::-1]]
    reordered = {"vertices": listed(points[::-1]), _DIRECTIONS: listed(longer)}
    yield Specimen("reordered and scaled", amended(model, {**reordered}))
    yield Specimen("terms reordered", amended(model, {"combination": _sum(truth.terms[::-1])}))
    mistakes = {
        "only feasible basic solutions": (_BASIC, listed(points)),
        "infeasible vertices": ("vertices", listed(truth.basic)),
        "a direction that leaves": (_DIRECTIONS, listed([*rays, (-ONE, ZERO)])),
        "the point by itself": ("combination", _sum([(ONE, task.point)])),
        "weights doubled": ("combination", _sum([(2 * w, v) for w, v in truth.terms])),
    }
    for name, (key, filling) in mistakes.items():
        yield Specimen(name, amended(model, {key: filling}), "conclusion")


MARKER = Marker[VerticesInstance](
    part_names=tuple(part.name for part in _PARTS),
    parts=lambda _: _PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    outline=Outline((_BASIC, "vertices", _DEGENERATE, _DIRECTIONS, "combination")),
)
