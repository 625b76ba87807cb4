"""Cuts a typed line into its clauses, and parts an answer from the reason that follows it."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..vocabulary import recognise

# `z`, `z*`, `f(x)`, `z max`, `min z` and `max`: what stands before an objective's value.
OBJECTIVE = re.compile(
    r"(?:(?:max|min)\w* ?)?[zf](?: ?\([^()]*\))?[ _^{]*(?:\*|max|min|opt)?\}?|max|min",
    re.IGNORECASE,
)

_MOST_CLAUSES = 60
_BREAK = re.compile(
    r"[(\[{]|[)\]}]|[,.] +|; *|,(?=[^\W\d])| (?:and|with|a|i|oraz) "
    r"| (?:at|for|pro|p[řr]i|v bod[ěe]|dla|przy|w punkcie) (?=x\*? ?= ?[(\[])"
)
_LATER_WORD = re.compile(r"(?<=[\d)\]T])[,;]? +(?:- )?([^\W\d_]+)\b(?! ?=)")


def clauses(text: str) -> Iterator[tuple[int, int]]:
    """Where each begins and ends. Nothing in brackets is cut, and neither is `1,5`."""
    start = depth = count = 0
    for mark in _BREAK.finditer(text):
        if mark[0] in "([{":
            depth += 1
        elif mark[0] in ")]}":
            depth = max(depth - 1, 0)
        elif not depth and (count := count + 1) < _MOST_CLAUSES:
            yield start, mark.start()
            start = mark.end()
    yield start, len(text)


def without_reason(text: str) -> str:
    """`28 at x = (6, 2)` is `28`. With an "or" after it, the answer is still in doubt."""
    for word in _LATER_WORD.finditer(text):
        if recognise(word[1], ["because"]):
            is_open = any(recognise(w, ["or"]) for w in re.findall(r"\w+", text[word.end() :]))
            return text if is_open else text[: word.start()]
    return text
