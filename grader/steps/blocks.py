"""Finds where each typed tableau begins and ends, and leaves out the remarks around it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..sheet import Entry, Line
from ..typed.numbers import label_form
from ..typed.table_rows import split_row
from .labels import INDEXED, NUMERIC, is_header

_ASIDE = re.compile(r"[\s↑↓⇑^*]+$|(?:(?:θ|theta|t) ?= ?)?min ?[({]|(?:θ|theta) ?=", re.IGNORECASE)
_SIGNS = re.compile(r"[a-z][\w'+,. -]*>= ?0\.?", re.IGNORECASE)
_ROW_NAME = re.compile(r"(?<![^\W\d])(?:[rřw]|row )_?([0-9])", re.IGNORECASE)
_ARITHMETIC = re.compile(r"[-+*·/:=<>←→↔(),;.'0-9\s]*")
_BECOMES = re.compile(r"=|->|<-|→|←")
_WORD = re.compile(r"(?<![\w\\])[^\W\d_]{3,}\b")


def split_tableaus(entries: Sequence[Entry]) -> list[Sequence[Line]]:
    """Each tableau's lines. A second header under one keyword starts another tableau."""
    blocks: list[list[Line]] = []
    for entry in entries:
        blocks.append([])
        for line in _without_closing_remarks(entry.lines):
            block = blocks[-1]
            if len(block) > 2 and _is_next_header(line.text, block):
                costs = label_form(block[-1].text).startswith("cj") and "-z" not in block[-1].text
                blocks.append([block.pop()] if costs and len(block) > 4 else [])
            blocks[-1].append(line)
    # A header with nothing under it is a blank grid that was never used.
    return [b for b in blocks if any(_has_content(line.text) for line in b)]


def _is_next_header(text: str, block: Sequence[Line]) -> bool:
    if "=" in text or not is_header(words := split_row(text)):
        return False
    earlier = {word for line in block[:2] for word in split_row(line.text)}
    return any(word in earlier or INDEXED.fullmatch(word) for word in words)


def _without_closing_remarks(lines: Sequence[Line]) -> Sequence[Line]:
    """Arrows, ratios, row operations, sign conditions or a sentence may follow the last row."""
    end = len(lines)
    while end and _is_remark(lines[end - 1].text):
        end -= 1
    return lines[:end] if end > 1 else lines


def _is_remark(text: str) -> bool:
    if _ASIDE.match(text) or _SIGNS.fullmatch(text) or _is_working(text):
        return True
    # In a dictionary of named variables the words come after the equals sign.
    if len(_WORD.findall(text.partition("=")[0].removeprefix("max").removeprefix("min"))) < 2:
        return False
    words = text.split()
    return 2 * sum(bool(NUMERIC.fullmatch(word)) for word in words) < len(words)


def _is_working(text: str) -> bool:
    """`18/2 = 9`, or `R1 = R1 + 2 R3`. A row stands twice in that, unlike a dictionary's `w1`."""
    if not _BECOMES.search(text) or not _ARITHMETIC.fullmatch(_ROW_NAME.sub("", text)):
        return False
    rows = _ROW_NAME.findall(text)
    return len(set(rows)) < len(rows) if rows else bool(re.match(r"[\d.,]+ ?[/:] ?\S+ ?=", text))


def _has_content(text: str) -> bool:
    words = split_row(text)
    return (
        bool(text.partition("=")[2].strip())
        or (len(words) > 1 and not is_header(words))
        or (len(words) > 1 and not any(INDEXED.fullmatch(word) or word == "b" for word in words))
    )
