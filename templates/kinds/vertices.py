"""List the basic solutions, vertices and extreme directions of a set, and write a point by them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ...generator.kinds.vertices import VerticesInstance
from ...grader.kind import Setting
from ...grader.kinds.vertices import Anatomy, anatomy_of
from ...grader.programs.equivalence import constraints_of
from ...solver.analyses.basic_solutions import BasicSolutions, basic_solutions
from ...solver.numbers import ONE, ZERO, Vector
from ...solver.phrases import Name, linear
from ...solver.problem import Problem
from ..blocks import (
    Block,
    Content,
    Formula,
    Heading,
    Items,
    Paragraph,
    Row,
    Space,
    System,
    Table,
    Together,
    sign_conditions,
    text,
)
from ..catalogue import Speaker
from ..explain.polygon import edge_start, round_the_edge, row_numbers
from ..kind import Pages
from ..maths import joined, maths
from ..pictures.plane import region

Names = Mapping[Vector, Name]


def _constraints(problem: Problem) -> System:
    lines = zip(problem.A, problem.relations, problem.b, row_numbers(problem), strict=True)
    rows = [Row(linear(a, problem.names), sign, b, note=number) for a, sign, b, number in lines]
    return System(rows, sign_conditions(problem), problem.names)


def _statement(task: VerticesInstance, setting: Setting, say: Speaker) -> list[Block]:
    parts = filter(setting.asks, ("basic", "vertices", "combination"))
    return [
        say.paragraph("vertices.statement", keep_with_next=True),
        _constraints(task.problem),
        Items([say(f"vertices.do_{part}", point=task.point) for part in parts], "letter"),
    ]


def _key(task: VerticesInstance, setting: Setting, say: Speaker) -> list[Block]:
    truth, found = anatomy_of(task), basic_solutions(task.problem, setting.notation.naming)
    points = {x: Name(f"v{k}") for k, x in enumerate(round_the_edge(truth.shape), 1)}
    rays = {d: Name(f"d{k}") for k, d in enumerate(truth.shape.rays, 1)}
    figure = region(
        task.problem,
        names={"x": task.point, **{name: x for x, name in points.items()}},
        directions={name: (edge_start(truth.shape, d), d) for d, name in rays.items()},
        numbered=True,
        size=80,
    )
    return [
        Heading(say("vertices.part_basic"), 3),
        say.paragraph("vertices.equations", keep_with_next=True),
        _constraints(found.form.problem),
        say.paragraph("vertices.bases", keep_with_next=True),
        _bases(found, points, say),
        Heading(say("vertices.part_vertices"), 3),
        *_generators(task.problem, truth, points, rays, say),
        figure,
        Heading(say("vertices.part_combination"), 3),
        _combination(task.point, truth, points, rays, say),
    ]


def _bases(found: BasicSolutions, points: Names, say: Speaker) -> Table:
    names = [Name(name) for name in found.form.problem.names]
    rows: dict[tuple[int, ...], list[Content | None]] = {
        basis: [*[None] * len(names), say("vertices.singular")] for basis in found.singular
    }
    for each in found.solutions:
        verdict = "vertices.is_vertex" if each.is_feasible else "vertices.infeasible"
        rows[each.basis] = [*each.values, say(verdict, name=points.get(each.x))]
    table: list[list[Content | None]] = [[say("vertices.nonbasic"), *names, None]]
    for basis in sorted(rows, reverse=True):
        table.append(
            [maths("{x}", x=[n for j, n in enumerate(names) if j not in basis]), *rows[basis]]
        )
    return Table(table, 1, 1, (1,), (1, len(names) + 1), align=f"c{'r' * len(names)}l")


def _generators(
    problem: Problem, truth: Anatomy, points: Names, rays: Names, say: Speaker
) -> list[Block]:
    degenerate = [points[x] for x in truth.degenerate]
    rows = constraints_of(problem)[: problem.m]
    first = (
        say("vertices.are", points=_defined(points)),
        say("vertices.degenerate" if degenerate else "vertices.none_degenerate", names=degenerate),
    )
    second = (
        say("vertices.cone", rows=[replace(row, b=ZERO).worded(("p", "q")) for row in rows]),
        say("vertices.rays" if rays else "vertices.bounded", rays=_defined(rays)),
    )
    return [Paragraph(text(*sentences, between=" ")) for sentences in (first, second)]


def _defined(names: Names) -> list[Content]:
    return [maths("{name} = {x}", name=name, x=x) for x, name in names.items()]


def _combination(point: Vector, truth: Anatomy, points: Names, rays: Names, say: Speaker) -> Block:
    terms = sorted(
        [(points[x], w, x) for w, x in truth.vertex_terms]
        + [(rays[d], w, d) for w, d in truth.ray_terms],
        key=lambda term: (term[0][0] == "d", term[0]),
    )
    names, weights, members = zip(*terms, strict=True)
    unknowns = [("lambda" if name[0] == "v" else "mu") + name[1:] for name in names]
    rows = [Row(linear((x[j] for x in members), unknowns), "=", point[j]) for j in (0, 1)]
    rows.append(Row(linear((ONE * (name[0] == "v") for name in names), unknowns), "=", 1))
    written = joined((maths("{w} * {x}", w=w, x=x) for _, w, x in terms), "+")
    result = maths("{x} = {names} = {sum}", x=point, names=linear(weights, names), sum=written)
    return Together(
        [
            say.paragraph("vertices.choose", names=list(names)),
            System(rows, (), unknowns),
            say.paragraph("vertices.solved"),
            Formula(result),
        ]
    )


def _summary(task: VerticesInstance, _: Setting, say: Speaker) -> Content:
    shape = anatomy_of(task).shape
    key = "vertices.summary_bounded" if shape.is_bounded else "vertices.summary_unbounded"
    return say(key, points=list(shape.points), rays=list(shape.rays))


PAGES = Pages[VerticesInstance](
    title="vertices.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(70),),
)
