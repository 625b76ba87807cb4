"""Solve a problem by the dual simplex method."""

from __future__ import annotations

from ...generator.kinds.dual_simplex import DualSimplexInstance
from ...grader.kind import Setting
from ...grader.kinds.dual_simplex import key_of
from ...solver.view import view_of
from ..blocks import Block, Heading, Paragraph, System, text
from ..catalogue import Speaker
from ..explain.conventions import answer_text, dual_rule_text, notation_text, sign_words
from ..explain.conversion import conversion_blocks
from ..explain.path import path_blocks
from ..explain.solution import step_blocks
from ..explain.verdict import verdict_blocks, verdict_summary
from ..kind import Pages


def _statement(task: DualSimplexInstance, setting: Setting, say: Speaker) -> list[Block]:
    view = view_of(key_of(task, setting), setting.notation)
    method = [say("dual_simplex.start"), notation_text(view, say), dual_rule_text(task.rule, say)]
    if task.rule == "dantzig-row":
        method.append(say("rules.same_row"))
    notes = [text(*method, between=" ")] if setting.asks("steps") else []
    return [
        say.paragraph("dual_simplex.statement", keep_with_next=True),
        System.of(task.problem),
        *(Paragraph(note, "note") for note in (*notes, answer_text(setting, say)) if note.parts),
    ]


def _key(task: DualSimplexInstance, setting: Setting, say: Speaker) -> list[Block]:
    trace = key_of(task, setting)
    view = view_of(trace, setting.notation)
    return [
        *conversion_blocks(view, say),
        Paragraph(say("dual_simplex.dual_feasible", **sign_words(view))),
        *step_blocks(trace, view, say),
        Heading(say("solution.conclusion"), 3),
        *verdict_blocks(trace, view, say),
        *path_blocks(trace),
    ]


PAGES = Pages[DualSimplexInstance](
    title="dual_simplex.title",
    statement=_statement,
    key=_key,
    summary=lambda task, setting, say: verdict_summary(key_of(task, setting), say),
    room=lambda *_: (),
)
