"""Textbook text cut into its objective and its conditions, whatever the line breaks."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest

from ..errors import InputError
from ..problem import Sense
from . import keywords as words
from .keywords import folded
from .limits import MAX_LINE
from .lines import Statement, lines_of
from .objectives import Objective, objective_in, without_label
from .reading import excerpt

_RELATION = re.compile(r"[<>=]")
_PROSE = re.compile(r"^(?=[^0-9+*=]+$).*?\w{3}|[<>]=|(?<!\w)[^\W\d_]{2,}+,? [^\W\d_]{2,}+ [^\W\d_]")
_OPEN_END = ("+", "-", "*", "/", "=", "(")
_SIGNED_NAME_END = re.compile(r"[0-9][+-]$")


@dataclass
class Outline:
    """`notes` pairs a line that was skipped or guessed at with the key of the note on it."""

    sense: Sense
    objective: Statement
    conditions: list[Statement] = field(default_factory=list)
    declared: list[str] = field(default_factory=list)
    notes: list[tuple[str, Statement]] = field(default_factory=list)


def outline(text: str) -> Outline:
    lines = list(lines_of(text))
    declarations = [line for line in lines if _is_declaration(line.text)]
    lines = [line for line in lines if not _is_declaration(line.text)]
    position, found = _find_objective(lines)
    number, before, after = lines[position].line, lines[:position], lines[position + 1 :]
    result = Outline(found.sense, Statement(number, found.text))
    if not found.sense_first:
        _take_earlier_lines(result.objective, before)
    if found.rest:
        after.insert(0, Statement(number, found.rest))
    else:
        _take_later_lines(result.objective, after)
    result.objective.text = without_label(result.objective.text)
    for line in declarations:
        result.declared += filter(None, re.split(r"[,; ]+", line.text.partition(":")[2]))
    names = Counter(word for line in lines for word in words.words_in(line.text))
    kept = []
    for line in before:
        if _is_condition(line.text) and not _is_legend(line.text, names):
            kept.append(line)
        elif not words.OBJECTIVE_HEADING.fullmatch(folded(line.text)):
            result.notes.append(("title", line))
    for line in after:
        if words.REMARK.fullmatch(folded(line.text)):
            result.notes.append(("remark", line))
        else:
            kept.append(line)
    result.notes += _settle_dashes(kept)
    result.conditions = _conditions(kept)
    return result


def _find_objective(lines: list[Statement]) -> tuple[int, Objective]:
    """The first line with max or min, unless that is a title and a real objective follows."""
    worded = None
    named: set[str] = set()
    for position, line in enumerate(lines):
        if re.search("[<>]=", line.text) and not named.isdisjoint(words.words_in(line.text)):
            break
        if found := objective_in(line.text):
            body = without_label(found.text)
            if worded and body and not words.words_in(body):
                continue  # A row with a label such as "minimum demand".
            if not _PROSE.search(body):
                return position, found
            worded, named = (position, found), set(words.words_in(found.text))
    if worded:
        return worded
    hint = "Begin with a line such as `max 4x1 + 2x2`, or end the objective with `-> max`."
    first = lines[0].line if lines else None
    raise InputError("there is no objective: max or min is missing", line=first, hint=hint)


def _is_legend(text: str, names: Counter[str]) -> bool:
    """`x1 = tables` explains x1, if the tables are mentioned nowhere else."""
    short = re.fullmatch(r"\w+ ?= ?([^\W\d_]{3,})", text)
    return bool(words.REMARK.fullmatch(folded(text)) or (short and names[short[1].lower()] == 1))


def _settle_dashes(lines: list[Statement]) -> list[tuple[str, Statement]]:
    """A dash before every condition is a bullet if one stands before `x1 >= 0` too."""
    rows = [line for line in lines if _is_condition(line.text)]
    if len(rows) < 2 or not all(row.text.startswith("- ") for row in rows):
        return []
    if not any(re.fullmatch(r"- [^\W\d][\w,. ]*>= ?0[,;]?|- -.*", row.text) for row in rows):
        return [("dashes_minus", rows[0])]
    for row in rows:
        row.text = row.text[2:]
    return [("dashes_bullets", rows[0])]


def _joined(first: Statement, rest: str) -> str:
    if len(first.text) + len(rest) > MAX_LINE:
        cause = f"the statement is longer than the limit of {MAX_LINE:,} characters"
        raise InputError(cause, line=first.line, hint="Use the CPLEX LP format.")
    return f"{first.text} {rest}".strip()


def _is_condition(text: str) -> bool:
    return bool(any(sign in text for sign in "<>=") or words.DOMAIN_LAST.search(folded(text[-80:])))


def _is_declaration(text: str) -> bool:
    return bool(words.VARIABLES.match(folded(text))) and not _is_condition(text)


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
        if words.END.fullmatch(folded(text)) or re.fullmatch(r"\([0-9.]{1,5}\)", text):
            continue
        if heading := _heading(text):
            in_bounds = heading.re is words.BOUNDS
            text = text[heading.end() :].strip()
        if not text:
            continue
        if not heading and found and _continues(found[-1].text, text):
            found[-1].text = _joined(found[-1], text)
            continue
        other = None if re.search("[<>]=", text) else objective_in(text)
        if other and words.words_in(without_label(other.text)):
            cause = f"{excerpt(text)} is a second objective"
            raise InputError(cause, line=line.line, hint="Keep one problem in a file.")
        label = words.ROW_LABEL.match(text)
        if label and not (
            words.DOMAIN_FIRST.match(folded(text))
            or words.DOMAIN_LAST.fullmatch(folded(text[label.end() :]))
        ):
            text = text[label.end() :]
        if text:
            found.append(Statement(line.line, text, in_bounds))
    return found


def _continues(earlier: str, text: str) -> bool:
    if text[0] in "<>=":
        return True
    if not _is_condition(earlier):
        return earlier.endswith((*_OPEN_END, ",")) or text[0] in "+-"
    return earlier.endswith(_OPEN_END) and not _SIGNED_NAME_END.search(earlier[-2:])
