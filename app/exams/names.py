"""File names for students, paper codes, and the order of printing."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Container
from itertools import count

from ...solver.decoding import fold

_ORDINARY = re.compile(r"\w(?:[\w.@+-]{0,78}\w)?")
# Windows keeps the device names whatever their ending. `papers` is the handout's joined PDF.
_RESERVED = re.compile(r"(?i)(?:con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³])(?:\..*)?|papers")
# No vowels, so that a code spells no word, and nothing that handwriting confuses.
_LETTERS = "CDFHJKLMNPRTVWX"
_SYMBOLS = _LETTERS + "2345679"


def digest(*parts: str | bytes) -> str:
    hashed = hashlib.sha256()
    for part in parts:
        data = part.encode() if isinstance(part, str) else part
        hashed.update(b"%d:%b" % (len(data), data))
    return hashed.hexdigest()


def is_file_name(text: str) -> bool:
    """Whether every system takes the text as one file's name."""
    fits = len(text.encode(errors="replace")) <= 120
    return fits and bool(_ORDINARY.fullmatch(text)) and not _RESERVED.fullmatch(text)


def file_stem(identifier: str, taken: Container[str]) -> str:
    """The id itself where that is safe. `taken` holds the stems in use, casefolded.

    >>> file_stem("00101", ()), file_stem("../x", ())[:2]
    ('00101', 'x~')
    """
    if is_file_name(identifier) and identifier.casefold() not in taken:
        return identifier
    readable = "-".join(re.findall("[a-z0-9]+", fold(identifier)))[:40] or "id"
    stems = (f"{readable}~{digest(identifier, str(k))[:8]}" for k in count())
    return next(stem for stem in stems if stem not in taken)


def paper_code(content: str, taken: Container[str]) -> str:
    """A code such as K7M-4PX. It is a one-way hash, so it tells nothing of the content."""

    def code(attempt: int) -> str:
        number, text = int(digest(content, str(attempt)), 16), ""
        for alphabet in (_LETTERS, _SYMBOLS, _SYMBOLS, "-", _SYMBOLS, _SYMBOLS, _LETTERS):
            number, place = divmod(number, len(alphabet))
            text += alphabet[place]
        return text

    return next(found for found in map(code, count()) if found not in taken)


def natural(text: str) -> tuple[tuple[str, ...], str]:
    """A sort key that puts 2 before 10."""
    pieces = re.split("([0-9]+)", fold(text))
    return tuple(piece.zfill(30) if k % 2 else piece for k, piece in enumerate(pieces)), text
