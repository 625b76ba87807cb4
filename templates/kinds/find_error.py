"""Find, name and mend the one mistake in a worked solution."""

from __future__ import annotations

from ...generator.kinds.find_error import FindErrorInstance
from ...grader.kind import Setting
from ...grader.kinds.find_error import WORDS, Case, case_of
from ...grader.vocabulary import spell
from ...solver.phrases import Name, phrase
from ..blocks import Beside, Block, Content, Heading, Items, Paragraph, System, Text, Together, text
from ..catalogue import Speaker
from ..explain.conventions import notation_text, rule_text
from ..explain.given_tableau import options_text
from ..explain.grids import grid_block
from ..explain.reasons import ratio_remarks, step_reason
from ..explain.verdict import verdict_blocks
from ..kind import Pages
from ..maths import maths

# Two steps stand side by side up to this many variables.
_NARROW = 6


def _statement(task: FindErrorInstance, setting: Setting, say: Speaker) -> list[Block]:
    case = case_of(task, setting)
    view = case.view
    method = notation_text(view, say), rule_text(view, task.rule, say, may_cycle=False)
    options = options_text(((w, phrase(f"find_error.is_{m}")) for m, w in WORDS.items()), say)
    asked = {
        "place": say("find_error.do_place"),
        "type": say("find_error.do_type", options=options),
        "correction": say("find_error.do_correction", z=Name(view.z), side=Name(view.side)),
    }
    return [
        say.paragraph("find_error.statement", keep_with_next=True),
        System.of(task.problem),
        Paragraph(text(say("find_error.instructions"), *method, between=" "), "note"),
        *_flawed_steps(case, say),
        Paragraph(_claim(case, say)),
        Items([item for part, item in asked.items() if setting.asks(part)], "letter"),
    ]


def _flawed_steps(case: Case, say: Speaker) -> list[Block]:
    """Without the ratios, which would point at a wrong row."""
    view, shown = case.view, list[Block]()
    for k, grid in enumerate(view.grids(step.tableau for step in case.run)):
        tableau, pivot = case.run[k].tableau, case.run[k].pivot
        names = pivot and (view.names[tableau.basis[pivot[0]]], view.names[pivot[1]])
        shown.append(grid_block(grid, say("find_error.step", number=k + 1), pivot=names))
    if len(view.names) > _NARROW:
        return shown
    return [Beside(shown[k : k + 2]) for k in range(0, len(shown), 2)]


def _claim(case: Case, say: Speaker) -> Text:
    task, last = case.task, case.run[-1].tableau
    values = list(last.values())
    if task.outcome == "conclusion" and task.flaw.value is not None:
        values[last.basis[task.flaw.row]] = task.flaw.value
    x, value = case.key.equations.point(values), task.problem.direction * last.z[-1]
    return say("find_error.claim", x=x, value=value)


def _key(task: FindErrorInstance, setting: Setting, say: Speaker) -> list[Block]:
    case = case_of(task, setting)
    view, steps = case.view, case.key.steps
    kind = phrase(f"find_error.is_{task.outcome}")
    sentences = [say("find_error.found", number=case.number, type=kind), say(case.reason)]
    if case.is_about_a_pivot:
        row, column = map(Name, case.cells[0])
        sentences.append(say("find_error.right_pivot", row=row, column=column))
    elif task.outcome == "arithmetic":
        sentences.append(say("find_error.calculation", sum=_calculation(case)))
    blocks: list[Block] = [Paragraph(text(*sentences, between=" "))]
    blocks.append(Heading(say("find_error.from_there"), 3))
    grids = view.grids(step.tableau for step in steps)
    for k in range(task.flaw.step, len(steps)):
        tableau, pivot = steps[k].tableau, steps[k].pivot
        names = pivot and (view.names[tableau.basis[pivot[0]]], view.names[pivot[1]])
        caption, ratios = say("find_error.step", number=k + 1), ratio_remarks(steps[k], view)
        shown = grid_block(grids[k], caption, pivot=names, side=ratios)
        blocks.append(Together([shown, Paragraph(step_reason(steps[k], view, say))]))
    return [*blocks, *verdict_blocks(case.key, view, say)]


def _calculation(case: Case) -> Content:
    """The old entry, less its row's factor times the new pivot row's entry."""
    flaw, view = case.task.flaw, case.view
    before, after = case.key.steps[flaw.step - 1], case.right_step.tableau
    assert before.pivot is not None
    i, j = before.pivot
    old = (*before.tableau.rows, before.tableau.z)[flaw.row]
    if flaw.row >= 0:
        sign = 1 if flaw.column < 0 else view.body_sign
    else:
        sign = view.corner_sign() if flaw.column < 0 else view.entry_sign()
    return maths(
        "{old} - {factor} * {unit} = {right}",
        old=sign * old[flaw.column],
        factor=sign * old[j],
        unit=after.rows[i][flaw.column],
        right=case.entry(case.right_step),
    )


def _summary(task: FindErrorInstance, setting: Setting, say: Speaker) -> Content:
    case = case_of(task, setting)
    parts: list[Content] = [Name(label) for label in case.cells[0]]
    if not case.is_about_a_pivot:
        parts.append(case.entry(case.right_step))
    word, correction = spell(WORDS[task.outcome], say.language), text(*parts, between=", ")
    return say("find_error.summary", number=case.number, type=word, correction=correction)


PAGES = Pages[FindErrorInstance](
    title="find_error.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (),
)
