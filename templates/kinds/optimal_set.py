"""Describe all optimal solutions of a problem."""

from __future__ import annotations

from ...generator.kinds.optimal_set import OptimalSetInstance
from ...grader.answers.optima import optima_of
from ...grader.kind import Setting
from ...solver.phrases import Linear, Name
from ...solver.simplex import solve
from ...solver.trace import Trace
from ...solver.view import View, view_of
from ..blocks import Block, Formula, Heading, Paragraph, Space, System, Together, text
from ..catalogue import Speaker
from ..explain.conversion import conversion_blocks
from ..explain.given_tableau import reading_text
from ..explain.grids import grid_block
from ..explain.optima import optima_blocks, optima_summary
from ..explain.path import path_blocks
from ..explain.solution import step_blocks
from ..kind import Pages
from ..maths import joined, maths


def _solved(task: OptimalSetInstance, setting: Setting) -> tuple[Trace, View]:
    trace = solve(task.problem, naming=setting.notation.naming)
    return trace, view_of(trace, setting.notation)


def _statement(task: OptimalSetInstance, setting: Setting, say: Speaker) -> list[Block]:
    blocks: list[Block] = [
        say.paragraph("optimal_set.statement", keep_with_next=True),
        System.of(task.problem),
    ]
    if task.show_tableau:
        trace, view = _solved(task, setting)
        slacks = [Name(name) for name in view.names[task.problem.n :]]
        sentences = [say("optimal_set.given", slacks=slacks), reading_text(view, say)]
        if view.direction() != task.problem.direction:
            sentences.append(say("optimal_set.negated", z=Name(view.z)))
        given = text(*sentences, between=" ")
        blocks += [Paragraph(given, keep_with_next=True), grid_block(view.grid(trace.final))]
    return [*blocks, say.paragraph("optimal_set.how", style="note")]


def _key(task: OptimalSetInstance, setting: Setting, say: Speaker) -> list[Block]:
    trace, view = _solved(task, setting)
    run = [] if task.show_tableau else conversion_blocks(view, say) + step_blocks(trace, view, say)
    conclusion = [*_other_optima(trace, say), *optima_blocks(optima_of(task.problem), say)]
    return [*run, Heading(say("optimal_set.others"), 3), Together(conclusion), *path_blocks(trace)]


def _other_optima(trace: Trace, say: Speaker) -> list[Block]:
    last, equations = trace.final, trace.equations
    names, first = [Name(name) for name in equations.names], say("optimal_set.first", x=trace.x)
    j = next((j for j in last.nonbasic if not last.z.nums[j]), None)
    if j is None:
        reason = say("optimal_set.no_zero", names=[names[k] for k in last.nonbasic])
        return [Paragraph(text(first, reason, between=" "))]
    values, edge = last.values(), last.edge(j)
    moving = [
        maths("{x} = {v}", x=names[k], v=Linear(((edge[k], "t"),), values[k], constant_first=True))
        for k in sorted(last.basis)
    ]
    if limits := [(-values[k] / edge[k], k) for k in last.basis if edge[k] < 0]:
        length, k = min(limits)
        end = equations.point(tuple(v + length * d for v, d in zip(values, edge, strict=True)))
        outcome = say("optimal_set.ends", length=length, name=names[k], x=end)
    else:
        outcome = say("optimal_set.endless", edge=equations.direction(edge))
    return [
        Paragraph(text(first, say("optimal_set.zero", name=names[j]), between=" ")),
        Formula(joined(moving, ", quad")),
        Paragraph(outcome),
    ]


PAGES = Pages[OptimalSetInstance](
    title="optimal_set.title",
    statement=_statement,
    key=_key,
    summary=lambda task, _, say: optima_summary(optima_of(task.problem), say),
    room=lambda task, *_: (Space(40 if task.show_tableau else 100),),
)
