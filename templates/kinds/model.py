"""Turn a story into a linear program, and solve it."""

from __future__ import annotations

from dataclasses import replace

from ...generator.constructions.stories import STORIES
from ...generator.kinds.model import ModelInstance
from ...grader.kind import Setting
from ...grader.kinds.model import optimum_of, row_titles
from ...grader.programs.equivalence import constraints_of
from ...solver.numbers import dot
from ...solver.phrases import Name, phrase
from ..blocks import (
    Beside,
    Block,
    Cell,
    Content,
    Heading,
    Paragraph,
    Space,
    System,
    Table,
    Together,
    text,
)
from ..catalogue import Speaker, slots, topic
from ..kind import Pages
from ..maths import maths
from ..pictures.plane import region


def _story(task: ModelInstance, say: Speaker) -> Paragraph:
    """The placeholder `hours_a21` is the figure `a21` with its unit in the right plural."""
    values = {}
    for slot in slots(str(topic("story")[task.story][say.language])):
        unit, _, figure = slot.partition("_")
        values[slot] = phrase(f"story.unit_{unit}", count=task.figures[figure])
    return Paragraph(say(phrase(f"story.{task.story}", **values)))


def _statement(task: ModelInstance, setting: Setting, say: Speaker) -> list[Block]:
    asked = [say(f"model.do_{part}") for part in ("model", "solution") if setting.asks(part)]
    return [_story(task, say), Paragraph(text(*asked, between=" "))]


def _key(task: ModelInstance, setting: Setting, say: Speaker) -> list[Block]:
    problem, x = task.problem, optimum_of(task.problem)
    notes = [text("(", say(title), ")") for title in row_titles(task)]
    why = say(phrase(f"model.why_{task.outcome}", **task.figures))
    first, second = (
        replace(row, relation="=").worded(problem.names)
        for row in constraints_of(problem)
        if dot(row.a, x) == row.b
    )
    what = say(f"story.ask_{STORIES[task.story].goal}")
    solved: list[Block] = [
        say.paragraph(f"model.compare_{'bounded' if task.is_bounded() else 'unbounded'}"),
        _vertex_table(task),
        say.paragraph("model.optimum", first=first, second=second),
    ]
    return [
        Heading(say("model.part_model"), 2),
        Paragraph(why, keep_with_next=True),
        System.of(problem, "z", notes),
        Heading(say("model.part_solution"), 2),
        Beside([Together(solved), region(problem, [x], level=problem.value(x), objective="z")]),
        say.paragraph(
            "model.answer", style="strong", x1=x[0], x2=x[1], what=what, value=problem.value(x)
        ),
    ]


def _vertex_table(task: ModelInstance) -> Table:
    problem = task.problem
    rows: list[list[Content | Cell]] = [[*map(Name, problem.names), Name("z")]]
    for x in task.vertices():
        best = x == optimum_of(problem)
        rows.append([Cell(v, "shaded") if best else v for v in (*x, problem.value(x))])
    return Table(rows, 1, row_rules=(1,), column_rules=(2,))


def _summary(task: ModelInstance, setting: Setting, say: Speaker) -> Content:
    x = optimum_of(task.problem)
    return text(maths("x = {x}", x=x), maths("z = {z}", z=task.problem.value(x)), between=", ")


PAGES = Pages[ModelInstance](
    title="model.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(70),),
)
