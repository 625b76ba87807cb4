"""Bring a problem to a given form."""

from __future__ import annotations

from ...generator.kinds.convert import ConvertInstance
from ...grader.kind import Setting
from ...grader.kinds.convert import key_of
from ...solver.phrases import Sign, linear
from ..analyses.forms import conversion_blocks
from ..blocks import Block, Content, Space, System, text
from ..catalogue import Speaker
from ..kind import Pages
from ..maths import maths


def _statement(task: ConvertInstance, _: Setting, say: Speaker) -> list[Block]:
    """Courses disagree on the names of the forms, so the paper prints the formula."""
    pieces = [] if task.sense == "either" else [maths(f"{task.sense} c^T x")]
    pieces.append(maths("Ax {s} b", s=Sign("=" if task.form == "equation" else task.relation)))
    pieces += [maths("x >= 0")] * (task.form != "inequality")
    pieces += [maths("b >= 0")] * task.nonnegative_sides
    key = "convert.statement_either" if task.sense == "either" else "convert.statement"
    how = "convert.how_inequality" if task.form == "inequality" else "convert.how"
    return [
        say.paragraph(key, form=text(*pieces, between=", "), keep_with_next=True),
        System.of(task.problem),
        say.paragraph(how, style="note"),
    ]


def _key(task: ConvertInstance, setting: Setting, say: Speaker) -> list[Block]:
    steps = conversion_blocks(key_of(task, setting.notation.naming), say)
    return [*steps, say.paragraph("convert.others", style="note")]


def _summary(task: ConvertInstance, setting: Setting, say: Speaker) -> Content:
    new = key_of(task, setting.notation.naming).problem
    objective = linear(new.c, new.names)
    return say("convert.summary", sense=new.sense, objective=objective, rows=new.m, columns=new.n)


PAGES = Pages[ConvertInstance](
    title="convert.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(20),),
)
