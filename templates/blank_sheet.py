"""Text answer sheets: the blank one that a student fills in, and the model one."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from ..grader.fields import Field
from ..grader.kind import Setting
from ..grader.marking import Task
from ..grader.sheet import FORMAT
from ..grader.vocabulary import spell
from ..grader.writing import write_answer, write_grid
from ..solver.equations import to_equations
from ..solver.notation import Notation
from ..solver.problem import Problem
from ..solver.tableau import first_tableau
from ..solver.view import View
from .catalogue import Speaker

_WIDTH = 88
_EXAMPLE = Problem.of("max", [3, 1], [[1, "1/2"], [2, -1]], "<=", [4, 5])


def blank_sheet(code: str, student: str, tasks: Sequence[Task], say: Speaker) -> str:
    """An empty `student` is left for the student to fill in."""
    answers = [blank_answer(task, say) for task in tasks]
    return _sheet(code, student, answers, _sheet_advice(say))


def model_sheet(code: str, student: str, tasks: Sequence[Task], say: Speaker) -> str:
    answers = [write_answer(task.fields, task.model(), say.language) for task in tasks]
    return _sheet(code, student, answers)


def blank_answer(task: Task, say: Speaker) -> str:
    """A task's keywords, each under a comment on how to type it."""
    return _blank_fields(task.fields, task.setting, say)


@lru_cache(maxsize=128)
def _blank_fields(fields: tuple[Field, ...], setting: Setting, say: Speaker) -> str:
    lines = list(_comment(say.text("rules.fractions"))) if setting.fractions else []
    repeating = [field for field in fields if field.repeat > 1]
    opening = repeating[0] if repeating else None
    for field in fields:
        if field is opening and not field.is_block:
            first, last = (spell(repeating[k].key, say.language) for k in (0, -1))
            lines += _comment(say.text("paper.repeat_lines", first=first, last=last))
        lines += _comment(_advice(field, say, field is opening))
        lines += [f"#   {line}" for line in _example(field, setting.notation)]
        lines.append(f"{spell(field.key, say.language)}:" + ("\n" if field.is_block else " "))
    return "\n".join(lines) + "\n"


@cache
def _sheet_advice(say: Speaker) -> str:
    return "\n".join(["", *_comment(say.text("paper.sheet_advice")), ""])


def _sheet(code: str, student: str, answers: Sequence[str], advice: str = "") -> str:
    tasks = "".join(f"\n[{number}]\n{answer}" for number, answer in enumerate(answers, 1))
    return f"paper: {code}\nstudent: {student}\nformat: {FORMAT}\n{advice}{tasks}"


def _advice(field: Field, say: Speaker, opens_step: bool) -> str:
    sentences = [say.text(field.prompt).rstrip(" .:")]
    if field.widget == "choice":
        words = " / ".join(spell(label, say.language) for label in field.labels)
        sentences[0] += f" ({words})"
    elif field.widget == "vector" and field.labels:
        sentences[0] += f" ({'; '.join(field.labels)})"
    sentences[0] += "" if sentences[0].endswith("?") else "."
    if field.widget == "grid":
        rows, columns = ", ".join(field.rows), ", ".join(field.labels)
        sentences.append(say.text("paper.type_grid", rows=rows, columns=columns))
    if opens_step and field.is_block:
        sentences.append(say.text("paper.repeat", word=spell(field.key, say.language)))
    if field.widget in ("lines", "system", "tableau"):
        sentences.append(say.text(f"paper.type_{field.widget}"))
    return " ".join(sentences)


def _example(field: Field, notation: Notation) -> list[str]:
    if field.widget == "system":
        first, second = (*field.labels, "x1", "x2")[:2]
        return [f"max 3 {first} + {second}", f"{first} + 1/2 {second} <= 4", f"{first} >= 0"]
    if field.widget == "tableau":
        return _example_tableau(field.blank.notation if field.blank else notation).split("\n")
    return []


@cache
def _example_tableau(notation: Notation) -> str:
    equations = to_equations(_EXAMPLE, "two-phase", notation.naming)
    return write_grid(View(equations, notation).grid(first_tableau(equations)))


def _comment(text: str) -> Iterator[str]:
    lines = textwrap.wrap(text, _WIDTH, break_on_hyphens=False)
    return (f"# {line}".replace("\u00a0", " ") for line in lines)
