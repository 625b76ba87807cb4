"""Write the dual of a linear program."""

from __future__ import annotations

from ...generator.kinds.dual import DualInstance
from ...grader.kind import Setting
from ...grader.programs.equivalence import constraints_of
from ...solver.analyses.duality import dual_of
from ...solver.phrases import linear
from ..analyses.duality import dual_blocks
from ..analyses.report import variables
from ..blocks import Block, Content, Space, System, sign_conditions, text
from ..catalogue import Speaker
from ..kind import Pages
from ..maths import maths


def _statement(task: DualInstance, setting: Setting, say: Speaker) -> list[Block]:
    names = variables(dual_of(task.problem).problem.names)
    return [
        say.paragraph("dual.statement", keep_with_next=True),
        System.of(task.problem),
        say.paragraph("dual.note", style="note", names=names),
    ]


def _key(task: DualInstance, setting: Setting, say: Speaker) -> list[Block]:
    return [
        *dual_blocks(dual_of(task.problem), say),
        say.paragraph("dual.other_forms", style="note"),
    ]


def _summary(task: DualInstance, setting: Setting, say: Speaker) -> Content:
    dual = dual_of(task.problem).problem
    goal = maths(f"{dual.sense} {{f}}", f=linear(dual.c, dual.names, dual.constant))
    rows = [say(row.worded(dual.names)) for row in constraints_of(dual)[: dual.m]]
    return text(goal, *rows, *sign_conditions(dual), between="; ")


PAGES = Pages[DualInstance](
    title="dual.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(20),),
)
