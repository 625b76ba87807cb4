"""What printed text shares on every engine: tidy characters, and a substitute for unknown ones."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable

from .renderer import breakable

LINE_BREAK = "\u2028"

_LONGEST_WORD = 26
_APOSTROPHE = re.compile(r"(?<=[a-z])'(?=[st]\b| )")
_BLANK_LINE = re.compile(r"\s*\n\s*\n\s*")
_SPACES = str.maketrans(
    dict.fromkeys("\t\n\r\v\f\u2002\u2007\u2009\u200a\u3000", " ")
    | dict.fromkeys("\u00ad\u200c\u200d\u200e\u200f\u2060\ufe0e\ufe0f\ufeff", "")
    | {"\u202f": "\u00a0", "\u2010": "-", "\u2011": "-", "\u02bc": "’"}
)


def tidy(text: str) -> str:
    """Composed letters, ordinary spaces, a break for a blank line, and no unbreakable stretch."""
    if "\n" in text:
        text = _BLANK_LINE.sub(LINE_BREAK, text)
    text = unicodedata.normalize("NFC", text).translate(_SPACES)
    return breakable(_APOSTROPHE.sub("’", text), _LONGEST_WORD)


def substitute(character: str, available: Callable[[str], bool]) -> str:
    """The letter without its marks where the fonts have that, else its code: `[U+4E2D]`."""
    bare = [c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c)]
    return "".join(bare) if bare and all(map(available, bare)) else f"[U+{ord(character):04X}]"
