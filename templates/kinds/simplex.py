"""Solve a problem by the simplex method."""

from __future__ import annotations

from ...generator.kinds.simplex import SimplexInstance
from ...grader.kind import Setting
from ...grader.kinds.simplex import key_of
from ...solver.view import view_of
from ..blocks import Block, Paragraph, System, text
from ..catalogue import Speaker
from ..explain.conventions import answer_text, notation_text, rule_text, start_text
from ..explain.path import path_blocks
from ..explain.solution import solution_blocks
from ..explain.verdict import verdict_summary
from ..kind import Pages


def _statement(task: SimplexInstance, setting: Setting, say: Speaker) -> list[Block]:
    view = view_of(key_of(task, setting), setting.notation)
    method = (notation_text(view, say), start_text(view, say), rule_text(view, task.rule, say))
    notes = [text(*filter(None, method), between=" ")] if setting.asks("steps") else []
    notes.append(answer_text(setting, say))
    return [
        say.paragraph("simplex.statement", keep_with_next=True),
        System.of(task.problem),
        *(Paragraph(note, "note") for note in notes if note.parts),
    ]


def _key(task: SimplexInstance, setting: Setting, say: Speaker) -> list[Block]:
    trace = key_of(task, setting)
    return [*solution_blocks(trace, setting.notation, say), *path_blocks(trace)]


PAGES = Pages[SimplexInstance](
    title="simplex.title",
    statement=_statement,
    key=_key,
    summary=lambda task, setting, say: verdict_summary(key_of(task, setting), say),
    room=lambda *_: (),
)
