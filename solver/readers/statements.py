"""Textbook text cut into its objective and its conditions, whatever the line breaks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import zip_longest

from ..errors import InputError
from ..problem import Sense
from . import keywords as words
from .keywords import folded
from .limits import MAX_LINE, MAX_LINES
from .reading import at_line, excerpt
from .tokens import tidy

_RELATION = re.compile(r"[<>=]")
_COMMENT = re.compile(r"#|//|^\s*%|^\s*```|^\s*\\ ")
_OPEN_END = ("+", "-", "*", "/", "=", "(")
_SIGNED_NAME_END = re.compile(r"[0-9][+-]$")


@dataclass
class Statement:
    line: int
    text: str
    is_bound: bool = False


@dataclass
class Outline:
    sense: Sense
    objective: Statement
    conditions: list[Statement] = field(default_factory=list)
    declared: list[str] = field(default_factory=list)
    skipped: list[Statement] = field(default_factory=list)


def outline(text: str) -> Outline:
    lines = list(_lines(text))
    declarations = [line for line in lines if _is_declaration(line.text)]
    lines = [line for line in lines if not _is_declaration(line.text)]
    for position, line in enumerate(lines):
        if found := _objective(line.text):
            result = Outline(found[0], Statement(line.line, found[1]))
            before, after = lines[:position], lines[position + 1 :]
            break
    else:
        hint = "Begin with a line such as `max 4x1 + 2x2`, or end the objective with `-> max`."
        first = lines[0].line if lines else None
        raise InputError("there is no objective: max or min is missing", line=first, hint=hint)
    if not words.SENSE_FIRST.match(folded(line.text)):
        _take_earlier_lines(result.objective, before)
    if found[2]:
        after.insert(0, Statement(line.line, found[2]))
    else:
        _take_later_lines(result.objective, after)
    result.objective.text = _without_label(result.objective.text)
    for line in declarations:
        result.declared += filter(None, re.split(r"[,; ]+", line.text.partition(":")[2]))
    result.skipped = [line for line in before if not _is_condition(line.text)]
    result.conditions = _conditions([line for line in before if _is_condition(line.text)] + after)
    return result


def _lines(text: str) -> Iterator[Statement]:
    count = 0
    for number, line in enumerate(text.split("\n"), 1):
        for part in _COMMENT.split(line, maxsplit=1)[0].split("\\\\") if line.strip() else ():
            if part and (count := count + 1) > MAX_LINES:
                cause = f"the text has more than the limit of {MAX_LINES:,} lines"
                raise InputError(cause, line=number)
            with at_line(number):
                part = re.sub(r"(?<!\.)(?<!\.[a-zA-Z])\.$", "", tidy(part)).strip()
            if part.strip("-=_*{}"):
                yield Statement(number, part)


def _joined(first: Statement, rest: str) -> str:
    if len(first.text) + len(rest) > MAX_LINE:
        cause = f"the statement is longer than the limit of {MAX_LINE:,} characters"
        raise InputError(cause, line=first.line, hint="Use the CPLEX LP format.")
    return f"{first.text} {rest}".strip()


def _is_condition(text: str) -> bool:
    return bool(any(sign in text for sign in "<>=") or words.DOMAIN_LAST.search(folded(text[-80:])))


def _is_declaration(text: str) -> bool:
    return bool(words.VARIABLES.match(folded(text))) and not _is_condition(text)


def _objective(text: str) -> tuple[Sense, str, str] | None:
    """The sense, the expression, and whatever follows it on the line."""
    key = folded(text)
    if match := words.SENSE_FIRST.match(key):
        word, body = match["sense"] or match["bracketed"], text[match.end() :]
        cut = words.SUBJECT_TO.search(folded(body)) or re.search(r";| st |, (?![^(]*\))", body)
        body, rest = (body[: cut.start()], body[cut.end() :] or ";") if cut else (body, "")
    elif match := words.SENSE_LAST.search(" " + key):
        if match[0][0] == " " and match[0][1].isalpha() and not re.search(r"[=+-]|^$", key):
            return None if key != match["sense"] else (_sense(key), "", "")
        word, body, rest = (
            match["sense"],
            text[: max(0, match.start() - 1)],
            text[match.end() - 1 :],
        )
    else:
        return None
    return _sense(word), body.strip(" ,"), rest.strip()


def _sense(word: str) -> Sense:
    return "min" if word.startswith(("min", "zmin")) else "max"


def _take_earlier_lines(objective: Statement, before: list[Statement]) -> None:
    """An objective that ends with `-> max` may have begun further up."""
    while before and not re.search(r"[<>]", before[-1].text):
        open_start = objective.text[:1] in ("", "+") or (
            objective.text[0] == "-" and re.search(r"[=+]", before[-1].text)
        )
        if not open_start and not before[-1].text.endswith(_OPEN_END):
            break
        earlier = before.pop()
        objective.line, objective.text = earlier.line, _joined(earlier, objective.text)


def _take_later_lines(objective: Statement, after: list[Statement]) -> None:
    taken = 0
    for line, following in zip_longest(after, after[1:]):
        open_end = objective.text.endswith(_OPEN_END) and not (
            _SIGNED_NAME_END.search(objective.text[-2:]) and _is_condition(line.text)
        )
        continues = line.text[0] in "+-" and not _RELATION.search(line.text)
        if following and (
            following.text[0] in "<>="
            or (line.text.endswith(_OPEN_END) and _RELATION.search(following.text))
        ):
            continues = False  # It is the first half of a constraint.
        if _heading(line.text) or not (open_end or continues or not objective.text):
            break
        objective.text = _joined(objective, line.text)
        taken += 1
    del after[:taken]


def _without_label(text: str) -> str:
    """`z =`, `f(x1, x2) =` and `profit:` name the objective and are no part of it."""
    for pattern in (words.OBJECTIVE_HEADING, words.OBJECTIVE_LABEL, words.OBJECTIVE_LABEL):
        match = pattern.match(folded(text))
        if match and match[0][-1] in " :=":
            text = text[match.end() :]
    tail = words.OBJECTIVE_TAIL.search(text)
    return (text[: tail.start()] if tail else text).strip(" ,;")


def _heading(text: str) -> re.Match[str] | None:
    key = folded(text)
    return (
        words.SUBJECT_TO.match(key)
        or words.HEADING.match(key)
        or words.BOUNDS.match(key)
        or words.VARIABLES.match(key)
    )


def _conditions(lines: list[Statement]) -> list[Statement]:
    found: list[Statement] = []
    in_bounds = False
    for line in lines:
        text = line.text.lstrip(",;: ")
        if words.END.fullmatch(folded(text)):
            continue
        if heading := _heading(text):
            in_bounds = heading.re is words.BOUNDS
            text = text[heading.end() :].strip()
        if not text:
            continue
        if not heading and found and _continues(found[-1].text, text):
            found[-1].text = _joined(found[-1], text)
            continue
        if not re.search("[<>]=", text) and (other := _objective(text)) and other[1]:
            cause = f"{excerpt(text)} is a second objective"
            raise InputError(cause, line=line.line, hint="Keep one problem in a file.")
        label = words.ROW_LABEL.match(text)
        if label and not (
            words.DOMAIN_FIRST.match(folded(text))
            or words.DOMAIN_LAST.fullmatch(folded(text[label.end() :]))
        ):
            text = text[label.end() :]
        if text:
            found.append(Statement(line.line, words.ROW_NUMBER.sub("", text), in_bounds))
    return found


def _continues(earlier: str, text: str) -> bool:
    if text[0] in "<>=":
        return True
    if not _is_condition(earlier):
        return earlier.endswith((*_OPEN_END, ",")) or text[0] in "+-"
    return earlier.endswith(_OPEN_END) and not _SIGNED_NAME_END.search(earlier[-2:])
