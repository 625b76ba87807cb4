"""What a worker does for a student who goes through a run of tableaus step by step."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from itertools import groupby
from typing import Any

from ....grader.marking import Task
from ....solver.phrases import Name
from ....templates.blocks import Block, Paragraph, text
from ....templates.catalogue import Speaker
from ....templates.explain.conventions import dual_rule_text, notation_text, rule_text, sign_words
from ....templates.explain.conversion import conversion_blocks
from ....templates.explain.reasons import step_reason
from ....templates.pictures.plane import region
from ....templates.render.html import fragment, inline
from ..forms.blanks import grid_entry
from ..forms.description import names_of
from ..forms.entries import Entry
from ..forms.remarks import remark
from .cell_checks import cell_remarks
from .run import SECOND_PHASE, Move, Run, replay

Reply = dict[str, Any]


def position(task: Task, moves: Sequence[Move], language: str) -> Reply:
    return _position(replay(task, moves), Speaker(language))


def try_move(task: Task, moves: Sequence[Move], move: Move, language: str) -> Reply:
    run, say = replay(task, moves), Speaker(language)
    if faults := run.faults(move):
        return {"remarks": [asdict(remark(text(*map(say, faults), between=" "), say))]}
    return {"remarks": [], "position": _position(run.after(move), say)}


def check_tableau(task: Task, moves: Sequence[Move], entry: Entry, language: str) -> Reply:
    remarks = cell_remarks(replay(task, moves), entry, Speaker(language))
    return {"remarks": [asdict(told) for told in remarks]}


def choice_hint(task: Task, moves: Sequence[Move], stage: int, language: str) -> Reply:
    """What to look at, the rule, and the move itself."""
    run, say = replay(task, moves), Speaker(language)
    view, step = run.view, run.due
    if stage == 3:
        reason = Paragraph(step_reason(step, view, say, run.is_dual))
        return {"html": fragment([reason], language), "move": run.move_at(step)}
    by_sides = run.is_dual or step.action == "auxiliary"
    words = sign_words(view, step.tableau.stage)
    if stage == 1:
        place = (
            "sides" if by_sides else "first_phase" if step.tableau.stage == "one" else "objective"
        )
        parts = [say(f"web_coach.look_{place}", **words)]
    elif run.is_dual:
        parts = [dual_rule_text(step.policy.rule, say), say("web_coach.stop_dual")]
    elif by_sides:
        parts = [say("web_coach.rule_auxiliary")]
    else:
        ending = "first_phase" if step.tableau.stage == "one" else "primal"
        parts = [rule_text(view, step.policy.rule, say, False), say(f"web_coach.stop_{ending}")]
    return {"html": fragment([Paragraph(text(*parts, between=" "))], language)}


def tableau_hint(task: Task, moves: Sequence[Move], stage: int, language: str) -> Reply:
    """What to look at, the rule, and leave to fill the tableau in."""
    run, say = replay(task, moves), Speaker(language)
    view, blocks = run.view, list[Block]()
    if stage == 3:
        blocks = [say.paragraph("web_coach.filled_in")]
    elif not moves:
        rule = [*conversion_blocks(view, say, True), Paragraph(notation_text(view, say))]
        blocks = [say.paragraph("web_coach.look_setup")] if stage == 1 else rule
    elif moves[-1] == SECOND_PHASE:
        blocks = [say.paragraph(f"web_coach.{'look' if stage == 1 else 'rule'}_second_phase")]
    else:
        key = "look_pivot" if stage == 1 else f"rule_{view.notation.layout}"
        leaving, entering = map(Name, moves[-1])
        blocks = [say.paragraph(f"web_coach.{key}", leaving=leaving, entering=entering)]
    return {"html": fragment(blocks, language), "fill": stage == 3}


def _position(run: Run, say: Speaker) -> Reply:
    entries = [grid_entry(run.key, grid) for grid in run.grids]
    layout, steps = run.view.notation.layout, []
    for number, (step, entry) in enumerate(zip(run.steps, entries, strict=True), 1):
        told = [say("web_coach.repeats")] * step.repeats
        if number < len(entries) and not step.chosen:
            is_dual = run.steps[0].action == "dual-pivot" and (
                run.is_dual or step.tableau.stage == "one"
            )
            told.append(step_reason(step, run.view, say, is_dual))
        steps.append(
            {
                "title": say.text(f"solution.{layout}", number=number),
                "entry": entry.model_dump(),
                "note": inline(text(*told, between=" "), say.language),
            }
        )
    return {
        "steps": steps,
        "names": names_of(entries, say),
        "variables": run.view.names,
        "inFirstPhase": run.due.tableau.stage == "one",
        "isOver": run.is_over,
        "picture": _picture(run, say),
    }


def _picture(run: Run, say: Speaker) -> str:
    equations = run.view.equations
    if equations.problem.n != 2:
        return ""
    points = (equations.point(step.tableau.values()) for step in run.steps)
    path = [point for point, _ in groupby(points)]
    figure = region(equations.problem, path=path, size=75)
    told = say.paragraph("web_coach.path", style="note", points=[tuple(point) for point in path])
    return fragment([figure, told], say.language)
