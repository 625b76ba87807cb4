"""The lines of a pasted text, without its comments, markup and bullets."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..errors import InputError
from .limits import MAX_LINES
from .reading import at_line
from .tokens import tidy

_COMMENT = re.compile(r"#|//|^\s*+%|^\s*+```|^\s*+\\ |(?:(?<=\\\\)|(?<=[a-z]{2}\]))\s{0,80}%")
_BREAK = re.compile(r"\\\\(?:\[-?[0-9.]+[a-z]{2}\])?")
_BOLD = re.compile(r"(?<!\S)\*\*([^*]{1,200})\*\*")
# A subscript pasted from a PDF stands apart from its letter.
_LOOSE_INDEX = re.compile(r"(?<![^\W\d])([xy]) ([0-9]{1,2})(?![\w/]|[.,][0-9])")


@dataclass
class Statement:
    line: int
    text: str
    is_bound: bool = False


def lines_of(text: str) -> Iterator[Statement]:
    count = 0
    for number, line in enumerate(text.split("\n"), 1):
        for part in _BREAK.split(_COMMENT.split(line, maxsplit=1)[0]) if line.strip() else ():
            if part and (count := count + 1) > MAX_LINES:
                cause = f"the text has more than the limit of {MAX_LINES:,} lines"
                raise InputError(cause, line=number)
            with at_line(number):
                part = _bare(tidy(part))
            if part.strip("-=_*{}"):
                yield Statement(number, part)


def _bare(text: str) -> str:
    text = _BOLD.sub(r"\1", text.removeprefix("* ").replace("`", ""))
    if not re.search(r"[xy][0-9]", text):
        text = _LOOSE_INDEX.sub(r"\1\2", text)
    return re.sub(r"(?<!\.)(?<!\.[a-zA-Z])\.$", "", text).strip()
