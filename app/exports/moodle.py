"""Moodle XML: for each task a category of cloze questions, one for each different problem."""

from __future__ import annotations

import base64
import re
from collections.abc import Sequence
from dataclasses import replace
from xml.etree import ElementTree as xml

from ...grader.fields import Field
from ...grader.kind import marker
from ...grader.marking import Task
from ...solver.errors import InputError
from ...templates.blocks import Block, Paragraph, text
from ...templates.catalogue import Speaker
from ...templates.kind import pages
from ...templates.render.html import fragment
from ..classroom.xlsx import xml_text
from ..exams.manifest import Exam
from .cloze import Gaps, is_askable

_LARGE_FILE = 8_000_000
_PICTURE = re.compile(r'<svg [^>]*?aria-label="([^"]*)".*?</svg>', re.S)


def moodle_xml(exam: Exam, limit: int | None = None) -> tuple[bytes, list[str]]:
    """The file, and what became of each task. A pool holds at most `limit` questions."""
    say = Speaker(exam.settings.language)
    quiz, notes = xml.Element("quiz"), []
    papers = [exam.tasks(student) for student in exam.students]
    for number, column in enumerate(zip(*papers, strict=True), 1):
        pool = list({own.task.instance.model_dump_json(): own.task for own in column}.values())
        pool = _sample(pool, limit) if limit else pool
        asked, optional = _pool_keys(pool)
        every = dict.fromkeys(field.key for task in pool for field in task.fields)
        name = f"Task {number} ({pool[0].kind})"
        if not all(any(field.key in asked for field in task.fields) for task in pool):
            notes.append(f"{name} cannot be expressed: Moodle could not mark any of its answers.")
            continue
        left = ", ".join(key for key in every if key not in asked)
        wanted = ", ".join(key for key in every if key in asked)
        note = f"{name}: a pool of {len(pool)}, asking for {wanted}."
        notes.append(f"{note} Not asked: {left}." if left else note)
        title = say.text("core.task", number=number)
        category = xml.SubElement(xml.SubElement(quiz, "question", type="category"), "category")
        _text(category, f"$course$/{exam.settings.name.replace('/', '//')}/{title}")
        for k, task in enumerate(pool, 1):
            fields = [field for field in task.fields if field.key in asked]
            label = f"{exam.settings.name}, {title}, {k:0{len(str(len(pool)))}}"
            quiz.append(_question(exam, task, fields, optional, label, say))
    if not len(quiz):
        hint = "Collect answer sheets in a Moodle assignment instead, and use `lpexam grade`."
        raise InputError(" ".join(notes), hint=hint)
    xml.indent(quiz)
    content = xml.tostring(quiz, "UTF-8", xml_declaration=True) + b"\n"
    if len(content) > _LARGE_FILE:
        size = len(content) // 10**6
        notes.append(f"The file has {size} MB. If your site refuses it, use --pool-size.")
    return content, notes


def _sample(pool: Sequence[Task], count: int) -> list[Task]:
    """The outcomes keep their shares."""
    by_outcome = sorted(pool, key=lambda task: task.instance.outcome)
    count = min(count, len(pool))
    return [by_outcome[(2 * k + 1) * len(pool) // (2 * count)] for k in range(count)]


def _pool_keys(pool: Sequence[Task]) -> tuple[set[str], set[str]]:
    """The keys to ask for, and those that some problem leaves without an answer.

    A key that is not unique in one problem is asked in none, or its gap would tell the outcome.
    """
    met, refused, optional = set(), set(), set()
    for task in pool:
        unique, model = marker(task.kind).unique(task.instance), dict(task.model())
        for field in task.fields:
            met.add(field.key)
            if field.key not in unique or not is_askable(field, model.get(field.key)):
                refused.add(field.key)
            if field.key not in model:
                optional.add(field.key)
    return met - refused, optional


def _question(
    exam: Exam, task: Task, fields: Sequence[Field], optional: set[str], name: str, say: Speaker
) -> xml.Element:
    own, model = pages(task.kind), dict(task.model())
    gaps = Gaps(say, rounding=not task.setting.fractions)
    setting = replace(task.setting, parts=tuple(dict.fromkeys(field.part for field in fields)))
    advice = [say("export.only_these")]
    if any(field.widget not in ("choice", "text") for field in fields):
        advice += [say("export.numbers"), say("export.dash")]
    blocks: list[Block] = [*own.statement(task.instance, setting, say)]
    blocks.append(Paragraph(text(*advice, between=" ")))
    for field in fields:
        blocks += gaps.blocks(field, model.get(field.key), field.key in optional)
    body = fragment(blocks, say.language, exam.templates, tex_maths=True)
    key = fragment(own.key(task.instance, task.setting, say), say.language, exam.templates, True)
    question = xml.Element("question", type="cloze")
    _text(xml.SubElement(question, "name"), name)
    # Only our own gaps may look like gaps.
    _html(question, "questiontext", gaps.put_into(re.sub(r"\{(?=\d*:|#)", "&#123;", body)))
    _html(question, "generalfeedback", key)
    xml.SubElement(question, "penalty").text = "0"
    xml.SubElement(question, "hidden").text = "0"
    return question


def _html(question: xml.Element, tag: str, html: str) -> None:
    """Pictures become attached files, since an editor may drop SVG that stands in the text."""
    element = xml.SubElement(question, tag, format="html")
    body = xml.SubElement(element, "text")

    def attach(picture: re.Match[str]) -> str:
        name = f"figure{len(element)}.svg"
        file = xml.SubElement(element, "file", name=name, path="/", encoding="base64")
        file.text = base64.b64encode(picture[0].encode()).decode()
        return f'<img src="@@PLUGINFILE@@/{name}" alt="{picture[1]}">'

    body.text = xml_text(_PICTURE.sub(attach, str(html)))


def _text(parent: xml.Element, content: str) -> None:
    xml.SubElement(parent, "text").text = xml_text(content)
