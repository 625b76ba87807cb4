"""What a worker does for a student who practises on a form: sets it, marks it and gives hints."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from ....grader.marking import Task
from ....grader.rubric import Result
from ....solver.readers.detect import parse_problem
from ....templates.blocks import Block, Paragraph
from ....templates.catalogue import Speaker, has_message
from ....templates.findings import finding_text
from ....templates.kind import pages
from ....templates.render.html import fragment
from ..forms.blanks import filled_entries
from ..forms.description import describe_form, run_of
from ..forms.entries import Entry
from ..forms.remarks import Remark, place_of, remark, unreadable_remark
from ..forms.sheet_text import task_lines, write_entries
from .run import conclusion_of

Reply = dict[str, Any]


def exercise_page(task: Task, own_problem: str, language: str) -> Reply:
    say, kind = Speaker(language), pages(task.kind)
    notes = parse_problem(own_problem).notes if own_problem else ()
    statement = [
        *kind.statement(task.instance, task.setting, say),
        *(say.paragraph(note, style="note") for note in notes),
    ]
    # The picture of her path stands between the problem and the small print.
    has_run, small_print = run_of(task) is not None, list[Block]()
    while has_run and isinstance(last := statement[-1], Paragraph) and last.style == "note":
        small_print.insert(0, statement.pop())
    return {
        "title": say.text(kind.title),
        "statement": fragment(statement, language),
        "small_print": fragment(small_print, language),
        "data": {
            "hasRun": has_run,
            "form": describe_form(conclusion_of(task), say),
        },
    }


def check_answer(task: Task, entries: Sequence[Entry], language: str) -> Reply:
    task, say = conclusion_of(task), Speaker(language)
    written = write_entries(entries, language)
    result = task.mark(task_lines(written))
    remarks: list[Remark] = []
    for finding in result.findings:
        if finding.code == "unreadable":
            remarks.append(unreadable_remark(finding.reason, finding.line, entries, written, say))
        else:
            told = finding_text(replace(finding, line=None), say)
            remarks.append(remark(told, say, *place_of(finding, entries, written)))
    is_right = not result.findings
    percent = say.decimal(int(100 * result.score))
    return {
        "remarks": [asdict(told) for told in remarks],
        "wrong": [k for k, _ in _improvements(task, entries, result, language) if k is not None],
        "isRight": is_right,
        "verdict": say.text("web_coach.right" if is_right else "web_coach.partly", percent=percent),
    }


def answer_hint(task: Task, entries: Sequence[Entry], stage: int, language: str) -> Reply:
    """What to work on next, the rule, and the worked key with the form filled in."""
    asked, say = conclusion_of(task), Speaker(language)
    if stage == 3:
        key = pages(task.kind).key(task.instance, task.setting, say)
        model = filled_entries(asked.fields, asked.model(), language)
        return {"html": fragment(key, language), "entries": [entry.model_dump() for entry in model]}
    own = "conclusion" if run_of(task) else task.kind.replace("-", "_")
    advice = f"web_hints.{own}_{'look' if stage == 1 else 'rule'}"
    blocks: list[Block] = [say.paragraph(advice)] if has_message(advice) else []
    if stage == 1 and any(not entry.is_empty for entry in entries):
        prompts = {field.key: field.prompt for field in asked.fields}
        found = _improvements(asked, entries, _marked(asked, entries, language), language)
        blocks += [say.paragraph("web_coach.next_field", what=prompts[e.key]) for _, e in found[:1]]
    return {"html": fragment(blocks or [Paragraph(say("web_hints.reread"))], language)}


def _marked(task: Task, entries: Sequence[Entry], language: str) -> Result:
    return task.mark(task_lines(write_entries(entries, language)))


def _improvements(
    task: Task, entries: Sequence[Entry], result: Result, language: str
) -> list[tuple[int | None, Entry]]:
    """The model's entries that would raise the score, each with the index of hers that it replaces.

    A finding names no field, so this is how the page learns which ones are at fault.
    """
    once = [field for field in task.fields if field.repeat == 1]
    model = [(key, value) for key, value in task.model() if key in {field.key for field in once}]
    found: list[tuple[int | None, Entry]] = []
    for right in filled_entries(once, model, language) if result.score < 1 else ():
        own = next(
            (k for k, e in enumerate(entries) if e.key == right.key and not e.is_empty), None
        )
        mended = [*(entry for entry in entries if entry.key != right.key), right]
        if _marked(task, mended, language).score > result.score:
            found.append((own, right))
    return found
