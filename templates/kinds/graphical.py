"""Solve a problem in two variables by drawing it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from string import ascii_uppercase

from ...generator.constructions.polygons import REACH
from ...generator.kinds.graphical import GraphicalInstance
from ...grader.answers.optima import Optima, optima_of
from ...grader.kind import Setting
from ...grader.kinds.graphical import conflict_of, improving_ray, only_rows
from ...grader.programs.equivalence import Constraint, constraints_of
from ...solver.analyses.polyhedra import whole
from ...solver.certificates import farkas_violation
from ...solver.numbers import Vector, dot, vector
from ...solver.phrases import Linear, Name, linear, products
from ...solver.problem import Problem
from ...solver.simplex import solve
from ..blocks import Block, Content, Paragraph, System, Table, text
from ..catalogue import Speaker
from ..explain.optima import optima_blocks, optima_summary
from ..explain.polygon import edge_start, round_the_edge, row_numbers
from ..kind import Pages
from ..maths import maths
from ..pictures.plane import Window, empty_grid, region

# One grid for every variant, so that not even its extent tells anything.
_GRID = Window(-1, REACH + 2, -1, REACH + 2)


def _statement(task: GraphicalInstance, setting: Setting, say: Speaker) -> list[Block]:
    asked = [say(f"graphical.how_{p}") for p in ("region", "result", "optimum") if setting.asks(p)]
    return [
        say.paragraph("graphical.statement", keep_with_next=True),
        System.of(task.problem, notes=row_numbers(task.problem)),
        Paragraph(text(*asked, between=" "), "note"),
    ]


def _key(task: GraphicalInstance, _: Setting, say: Speaker) -> list[Block]:
    problem, truth = task.problem, optima_of(task.problem)
    blocks = [say.paragraph("graphical.lines", keep_with_next=True), _lines(problem, say)]
    if truth.verdict == "infeasible":
        figure = region(problem, window=_GRID, numbered=True, size=95)
        return [*blocks, replace(figure, caption=say("points.caption_empty")), _empty(problem, say)]
    names = dict(zip(round_the_edge(truth.feasible), map(Name, ascii_uppercase), strict=False))
    rays = [improving_ray(truth)] if truth.value is None else truth.best.rays
    starts = truth.best.points or [edge_start(truth.feasible, rays[0])]
    figure = region(
        problem,
        truth.best.points,
        (starts[0], rays[0]) if rays else None,
        problem.value(starts[0]),
        window=_GRID,
        names={name: point for point, name in names.items()},
        numbered=True,
        size=95,
    )
    blocks += [figure, say.paragraph("graphical.corners", keep_with_next=True)]
    return [*blocks, _vertices(problem, names, say), *_conclusion(truth, names, starts[0], say)]


def _lines(problem: Problem, say: Speaker) -> Block:
    rows: list[list[Content | None]] = [
        [None, *(say(f"graphical.{word}") for word in ("line", "through", "side"))]
    ]
    for number, row in zip(row_numbers(problem), constraints_of(problem), strict=False):
        test = next(p for p in map(vector, ((0, 0), (1, 0), (0, 1))) if dot(row.a, p) != row.b)
        side = say("graphical.holds" if row.holds(test) else "graphical.fails", point=test)
        line = replace(row, relation="=").worded(problem.names)
        rows.append([number, line, say.enumeration(_two_points(row)), side])
    return Table(rows, 1, 0, (1,), align="l")


def _two_points(row: Constraint) -> list[Vector]:
    """The line's first and last grid point."""
    span, (a, b), side = range(REACH + 1), map(int, row.a), int(row.b)
    on_line = [vector((x, y)) for x in span for y in span if a * x + b * y == side]
    return [on_line[0], on_line[-1]]


def _vertices(problem: Problem, names: Mapping[Vector, Name], say: Speaker) -> Block:
    labels = [*row_numbers(problem), *(maths("{x} = 0", x=Name(name)) for name in problem.names)]
    lines = list(zip(labels, constraints_of(problem), strict=True))
    rows: list[list[Content | None]] = [
        [say("graphical.vertex"), say("graphical.on_lines"), maths("c^T x")]
    ]
    rows += [
        [
            maths("{name} = {x}", name=name, x=x),
            say.enumeration(label for label, line in lines if dot(line.a, x) == line.b),
            maths("{sum} = {value}", sum=products(problem.c, x), value=problem.value(x)),
        ]
        for x, name in names.items()
    ]
    return Table(rows, 1, 0, (1,), align="l")


def _conclusion(
    truth: Optima, names: Mapping[Vector, Name], start: Vector, say: Speaker
) -> list[Block]:
    problem = truth.problem
    gains = [say("graphical.gain", gain=dot(problem.c, d), ray=d) for d in truth.feasible.rays]
    sentences = [say("graphical.endless", gains=gains)] if gains else []
    sentences.append(say(f"graphical.level_{problem.sense}", c=problem.c))
    if truth.value is None:
        ray = improving_ray(truth)
        value = Linear(((dot(problem.c, ray), "t"),), problem.value(start), constant_first=True)
        sentences.append(say("graphical.unbounded", x=start, ray=ray, value=value))
        return [Paragraph(text(*sentences, between=" "))]
    first, last = names[truth.best.points[0]], names[truth.best.points[-1]]
    sentences.append(say(f"graphical.last_{truth.verdict}", first=first, last=last))
    return [Paragraph(text(*sentences, between=" ")), *optima_blocks(truth, say)]


def _empty(problem: Problem, say: Speaker) -> Block:
    rows = conflict_of(problem)
    few = only_rows(problem, rows)
    y = whole(solve(few).certificate.y or ())
    if fault := farkas_violation(few, y):
        raise ArithmeticError(f"a key's certificate is invalid: {fault}")
    left = linear((dot(y, few.column(j)) for j in range(few.n)), few.names)
    check = say("graphical.check", factors=list(y), left=left, side=dot(y, few.b))
    return Paragraph(text(say("graphical.infeasible", rows=_conflict(problem)), " ", check))


def _conflict(problem: Problem) -> list[str]:
    return [row_numbers(problem)[i - 1] for i in conflict_of(problem)]


def _summary(task: GraphicalInstance, _: Setting, say: Speaker) -> Content:
    truth = optima_of(task.problem)
    if truth.verdict == "infeasible":
        return say("graphical.summary_infeasible", rows=_conflict(task.problem))
    if truth.verdict == "unbounded":
        return say("graphical.summary_unbounded", ray=improving_ray(truth))
    return optima_summary(truth, say)


PAGES = Pages[GraphicalInstance](
    title="graphical.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda task, *_: (empty_grid(task.problem, _GRID, size=105),),
)
