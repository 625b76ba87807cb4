"""Solve a problem by the simplex method."""

from __future__ import annotations

from ...generator.kinds.simplex import SimplexInstance
from ...grader.kind import Setting
from ...grader.kinds.simplex import key_of
from ...solver.problem import Problem
from ...solver.rules import Rule
from ...solver.view import view_of
from ..blocks import Block, Paragraph, System, text
from ..catalogue import Speaker
from ..explain.conventions import Wording, answer_text, notation_text, rule_text, start_text
from ..explain.path import path_blocks
from ..explain.solution import solution_blocks
from ..explain.verdict import verdict_summary
from ..kind import Pages
from ..shared_blocks import made_once


def _statement(task: SimplexInstance, setting: Setting, say: Speaker) -> list[Block]:
    view = view_of(key_of(task, setting), setting.notation)
    return [
        say.paragraph("simplex.statement", keep_with_next=True),
        *_system(task.problem),
        *_notes(Wording.of(view), task.rule, setting, say),
    ]


@made_once
def _system(problem: Problem) -> list[System]:
    """A student's paper and her key both state it."""
    return [System.of(problem)]


@made_once
def _notes(wording: Wording, rule: Rule, setting: Setting, say: Speaker) -> list[Block]:
    view = wording.view
    method = (notation_text(view, say), start_text(view, say), rule_text(view, rule, say))
    notes = [text(*filter(None, method), between=" ")] if setting.asks("steps") else []
    notes.append(answer_text(setting, say))
    return [Paragraph(note, "note") for note in notes if note.parts]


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
