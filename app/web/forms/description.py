"""A task's form, as the data from which the page's script draws it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from typing import Any

from ....generator.registry import kind_module
from ....grader.fields import Field
from ....grader.marking import Task
from ....grader.vocabulary import spell
from ....solver.phrases import Name
from ....solver.trace import Trace
from ....solver.view import view_of
from ....templates.catalogue import Speaker
from ....templates.render.html import inline
from .blanks import blank_entry, emptied, grid_entry
from .entries import Entry


def describe_form(task: Task, say: Speaker) -> dict[str, Any]:
    """It holds what a blank paper does, and nothing that depends on the answer."""
    sections, entries = [], []
    for repeats, group in groupby(task.fields, key=lambda field: field.repeat > 1):
        fields = list(group)
        section: dict[str, Any] = {"repeats": repeats}
        if repeats and fields[0].blank is not None:
            if [field.widget for field in fields] == ["tableau", "text"]:
                fields = fields[:1]  # As on paper, the pivot is marked in the tableau itself.
            section["run"] = _run(task, fields[0])
        sections.append(section | {"fields": [_field(field, say) for field in fields]})
        entries += [blank_entry(field) for field in fields]
    labels = [label for field in task.fields if field.blank for label in field.labels]
    return {"sections": sections, "names": names_of(entries, say, [*labels, *_objective(task)])}


def names_of(entries: Iterable[Entry], say: Speaker, more: Iterable[str] = ()) -> dict[str, str]:
    """Every label as MathML."""
    labels = [name for e in entries for name in (*e.columns, *(row.label for row in e.rows))]
    return {name: inline(Name(name), say.language) for name in {*labels, *more} if name}


def run_of(task: Task) -> tuple[Field, Trace] | None:
    """For an answer that is a run of tableaus, its field and the key that its grader follows."""
    field = next((f for f in task.fields if f.blank is not None and f.repeat > 1), None)
    key_of = getattr(kind_module("grader", task.kind), "key_of", None)
    key = key_of(task.instance, task.setting) if field and key_of else None
    return (field, key) if field and isinstance(key, Trace) else None


def _field(field: Field, say: Speaker) -> dict[str, Any]:
    choices = field.labels if field.widget == "choice" else ()
    return {
        "prompt": inline(say(field.prompt), say.language),
        "title": say.text(field.prompt),
        "height": field.height,
        "blank": blank_entry(field).model_dump(),
        "choices": [[label, spell(label, say.language)] for label in choices],
        "variables": field.labels if field.widget in ("system", "tableau") else (),
        "movingColumns": field.blank is not None and field.blank.notation.columns == "nonbasic",
    }


def _run(task: Task, field: Field) -> dict[str, Any]:
    """How one tableau's labels lead to the next one's. `second` is the second phase's blank."""
    assert field.blank is not None
    run: dict[str, Any] = {"sortRows": field.blank.notation.sort_rows}
    if field.blank.stage == "one" and (found := run_of(task)):
        key = found[1]
        view, first = view_of(key, task.setting.notation), key.steps[0].tableau
        second = emptied(view.grid(replace(first, w=None, stage="two")))
        run["second"] = grid_entry(field.key, second).model_dump()
        run["artificials"] = view.names[first.real :]
    return run


def _objective(task: Task) -> list[str]:
    found = run_of(task)
    return [view_of(found[1], task.setting.notation).z] if found else []
