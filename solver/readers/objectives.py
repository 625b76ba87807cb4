"""The line that says what to maximise or minimise, however it is worded."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..problem import Sense
from . import keywords as words
from .keywords import folded


class Objective(NamedTuple):
    """`rest` is whatever follows the expression on its line."""

    sense: Sense
    text: str
    rest: str
    sense_first: bool


def objective_in(text: str) -> Objective | None:
    key = folded(text)
    if match := words.SENSE_FIRST.match(key):
        body, rest = _cut(text[match.end() :])
        word = match["sense"] or match["bracketed"] or match["extreme"]
        return Objective(_sense(word), body.strip(" ,"), rest.strip(), True)
    match = words.SENSE_LAST.search(" " + key)
    if match is None:
        return None
    body, rest = text[: max(0, match.start() - 1)], text[match.end() - 1 :]
    bare = match[0][0] == " " and match[0][1].isalpha()
    # A title may end in the word, and a row in the unit (min).
    if (bare and not re.search(r"[=+-]", key)) or re.search(r"[<>]=", body):
        return None
    return Objective(_sense(match["sense"]), body.strip(" ,"), rest.strip(), False)


def without_label(text: str) -> str:
    """`z =`, `f(x1, x2) =` and `profit:` name the objective and are no part of it."""
    for pattern in (words.OBJECTIVE_HEADING, words.OBJECTIVE_LABEL, words.OBJECTIVE_LABEL):
        match = pattern.match(folded(text))
        if match and match[0][-1] in " :=":
            text = text[match.end() :]
    tail = words.OBJECTIVE_TAIL.search(folded(text))
    return (text[: tail.start()] if tail else text).strip(" ,;")


def _cut(body: str) -> tuple[str, str]:
    """The expression, and the constraints after it: `max {x : x <= 1}`, `max x s.t. x <= 1`."""
    if built := re.fullmatch(r"\{([^:;|]+)[:;|](.*=.*)\}(?: \(\w{1,3}'?\))?", body):
        return built[1], built[2]
    cut = words.SUBJECT_TO.search(folded(body)) or re.search(r";| st |, (?![^()]{0,200}\))", body)
    return (body[: cut.start()], body[cut.end() :] or ";") if cut else (body, "")


def _sense(word: str) -> Sense:
    return "min" if re.search("min|least|smallest|mensi|mniej", word) else "max"
