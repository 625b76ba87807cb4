"""Say what a tableau shows, read off its solution and name the next step."""

from __future__ import annotations

from ...generator.constructions.tableau_states import DUAL_STATES, Move
from ...generator.kinds.read_tableau import ReadTableauInstance
from ...grader.kind import Setting
from ...grader.kinds.read_tableau import (
    WORDS,
    degeneracy_reason,
    move_names,
    offered,
    right_moves,
    shown_value,
    state_reason,
    trap_notes,
    view_for,
)
from ...grader.vocabulary import spell
from ...solver.phrases import Name, phrase
from ...solver.rules import ratio_test, step_length
from ...solver.stepping import dual_step, primal_step
from ...solver.trace import Step
from ...solver.view import View
from ..blocks import Block, Content, Items, Paragraph, Space, Text, strong, text
from ..catalogue import Speaker
from ..explain.conventions import dual_rule_text, rule_text
from ..explain.given_tableau import options_text, reading_text
from ..explain.grids import grid_block
from ..explain.reasons import ratio_remarks, step_reason
from ..kind import Pages


def _statement(task: ReadTableauInstance, setting: Setting, say: Speaker) -> list[Block]:
    view = view_for(task, setting)
    options = options_text(((WORDS[s], phrase(f"read_tableau.is_{s}")) for s in offered(task)), say)
    asked = {
        "state": say("read_tableau.do_state", options=options),
        "solution": say("read_tableau.do_solution", z=Name(view.z)),
        "step": say("read_tableau.do_step"),
    }
    rules = [rule_text(view, task.rule, say, may_cycle=False)]
    if task.rule.startswith("lexicographic"):
        slacks = [Name(name) for name in view.names[task.problem.n :]]
        rules.append(say("read_tableau.starting_basis", names=slacks))
    if task.offers_dual:
        asked["step"] += text(" ", say("read_tableau.do_dual_step"))
        rules += [say("read_tableau.dual_rule"), dual_rule_text(task.rule, say)]
    opening = say(f"read_tableau.statement_{view.notation.layout}")
    return [
        Paragraph(text(opening, " ", reading_text(view, say)), keep_with_next=True),
        grid_block(view.grid(task.tableau())),
        Items([item for part, item in asked.items() if setting.asks(part)], "letter"),
        *([Paragraph(text(*rules, between=" "), "note")] if setting.asks("step") else []),
    ]


def _key(task: ReadTableauInstance, setting: Setting, say: Speaker) -> list[Block]:
    view, tableau, (move, *others) = view_for(task, setting), task.tableau(), right_moves(task)
    state = [strong(spell(WORDS[task.outcome], say.language), ":"), say(state_reason(task, view))]
    point = {"names": tuple(map(Name, view.names)), "x": tableau.values()}
    solution = [
        say("read_tableau.solution", z=Name(view.z), value=shown_value(task, view), **point),
        say(degeneracy_reason(task, view)),
    ]
    step = _step(task, move)
    onward = [strong(_move_text(task, view, move, say)), *_step_reasons(task, step, view, say)]
    onward += map(say, trap_notes(task, view).values())
    if others:
        onward += [
            say("read_tableau.also_right"),
            *(_move_text(task, view, m, say) for m in others),
        ]
    answers = {"state": state, "solution": solution, "step": onward}
    items = [text(*parts, between=" ") for part, parts in answers.items() if setting.asks(part)]
    blocks: list[Block] = [Items(items, "letter")]
    if len(names := move_names(task, view, move)) == 2:
        pivot = names["leaving"], names["entering"]
        blocks.append(grid_block(view.grid(tableau), pivot=pivot, side=ratio_remarks(step, view)))
    return blocks


def _step(task: ReadTableauInstance, move: Move) -> Step:
    tableau, policy, (j, i) = task.tableau(), task.policy(), move
    if task.outcome == "alternative" and j is not None:
        return Step(tableau, "pivot", policy, i, j, ratio_test(tableau, j, policy))
    return (dual_step if task.outcome in DUAL_STATES else primal_step)(tableau, policy)


def _step_reasons(task: ReadTableauInstance, step: Step, view: View, say: Speaker) -> list[Text]:
    if task.outcome in ("improvable", "dual-step"):
        return [step_reason(step, view, say)]
    if task.outcome != "alternative" or step.column is None:
        return []
    tableau, j = step.tableau, step.column
    length = step_length(tableau, j) or 1
    x = tuple(a + length * d for a, d in zip(tableau.values(), tableau.edge(j), strict=True))
    return [say("read_tableau.other_optimum", name=Name(view.names[j]), length=length, x=x)]


def _move_text(task: ReadTableauInstance, view: View, move: Move, say: Speaker) -> Text:
    sides: dict[str, Content] = dict.fromkeys(("entering", "leaving"), say("read_tableau.nobody"))
    sides |= {side: Name(name) for side, name in move_names(task, view, move).items()}
    return say("read_tableau.move", **sides)


def _summary(task: ReadTableauInstance, setting: Setting, say: Speaker) -> Content:
    view = view_for(task, setting)
    parts: list[Content] = [spell(WORDS[task.outcome], say.language), task.tableau().values()]
    parts += [shown_value(task, view), _move_text(task, view, right_moves(task)[0], say)]
    return text(*parts, between="; ")


PAGES = Pages[ReadTableauInstance](
    title="read_tableau.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(10),),
)
