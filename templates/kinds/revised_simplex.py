"""Solve a problem by the revised simplex method."""

from __future__ import annotations

from ...generator.kinds.revised_simplex import RevisedSimplexInstance
from ...grader.kind import Setting
from ...grader.kinds.revised_simplex import key_of, view_for
from ...solver.phrases import Name
from ..blocks import Block, Paragraph, System, text
from ..catalogue import Speaker
from ..explain.conventions import answer_text, rule_text, sense_word
from ..explain.path import path_blocks
from ..explain.solution import solution_blocks
from ..explain.verdict import verdict_summary
from ..kind import Pages
from ..maths import maths


def _statement(task: RevisedSimplexInstance, setting: Setting, say: Speaker) -> list[Block]:
    view = view_for(task, setting)
    price = maths("y^T A_j - c_j" if view.notation.row_sign == "z-c" else "c_j - y^T A_j")
    slack = view.names[task.problem.n]
    method = [
        say("rules.numbering", first=Name(slack))
        if slack[0] == "x"
        else say("rules.numbering_rows", name=Name(f"{slack[0]}_i")),
        say("revised_simplex.method", price=price),
        rule_text(view, task.rule, say, may_cycle=False),
    ]
    if view.direction() != task.problem.direction:
        method.insert(0, say(f"rules.form_{sense_word(view)}", z=Name(view.z)))
    notes = [text(*method, between=" ")] if setting.asks("steps") else []
    return [
        say.paragraph("revised_simplex.statement", keep_with_next=True),
        System.of(task.problem),
        *(Paragraph(note, "note") for note in (*notes, answer_text(setting, say)) if note.parts),
    ]


def _key(task: RevisedSimplexInstance, setting: Setting, say: Speaker) -> list[Block]:
    trace = key_of(task, setting)
    return [*solution_blocks(trace, view_for(task, setting).notation, say), *path_blocks(trace)]


PAGES = Pages[RevisedSimplexInstance](
    title="revised_simplex.title",
    statement=_statement,
    key=_key,
    summary=lambda task, setting, say: verdict_summary(key_of(task, setting), say),
    room=lambda *_: (),
)
