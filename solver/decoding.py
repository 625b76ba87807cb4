"""Bytes to text: the one place that knows how people's files are encoded."""

from __future__ import annotations

import codecs
import unicodedata
from itertools import pairwise
from pathlib import Path

from .errors import InputError
from .records import record

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ("windows-1250", "iso-8859-2", "cp852", "windows-1252")
_LETTERS = "áčďéěíňóřšťúůýžąćęłńśźżäöüľĺŕô"
_EXPECTED = frozenset(_LETTERS + _LETTERS.upper() + "ß\u00a0–—„“”’·×")


@record
class Decoded:
    """Text in composed form with plain newlines. `guessed` is true for a legacy code page.

    `damaged` is the first line of UTF-8 text in which a stray byte had to be replaced.
    """

    text: str
    encoding: str
    guessed: bool = False
    damaged: int | None = None

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.damaged:
            return (f"line {self.damaged} has a byte that is not UTF-8, which was replaced",)
        return (f"not UTF-8, so it was read as {self.encoding}",) if self.guessed else ()


def decode(data: bytes, file: str | None = None) -> Decoded:
    """Decode UTF-8, UTF-16 and UTF-32, or the code page that yields most Czech and Polish."""
    declared = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = declared or _unmarked_unicode(data)
    guessed, damaged = False, None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        if declared or encoding != "utf-8":
            cause = f"the file starts as {encoding.removesuffix('-sig')} but is damaged"
            raise InputError(cause, file, line, "Save it again as UTF-8.") from None
        if _is_mostly_utf8(data):
            damaged = line
        else:
            encoding, guessed = max(_CODE_PAGES, key=lambda page: _plausibility(data, page)), True
        text = data.decode(encoding, errors="replace")
    text = text.rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError("this is not a text file", file, hint="Save it as plain text in UTF-8.")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = unicodedata.normalize("NFC", text.replace("\ufeff", ""))
    return Decoded(text, encoding, guessed, damaged)


def read_bytes(path: Path, limit: int) -> bytes:
    """A file's bytes, refused when there are more than `limit`."""
    try:
        with path.open("rb") as stream:
            data = stream.read(limit + 1)
    except OSError as error:
        cause = f"cannot be read: {(error.strerror or 'unknown error').lower()}"
        raise InputError(cause, str(path), hint="Check the path and its permissions.") from None
    if len(data) > limit:
        raise InputError(f"the file is larger than the limit of {limit:,} bytes", str(path))
    return data


def read_text(path: Path, limit: int) -> Decoded:
    return decode(read_bytes(path, limit), str(path))


def fold(text: str) -> str:
    """Lower case without diacritics or repeated spaces: the form in which keywords are compared."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.replace("ł", "l").replace("Ł", "l"))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(text.lower().split())


def _unmarked_unicode(data: bytes) -> str:
    """UTF-16 without a mark shows in the zero half of each ASCII character."""
    even, odd = data[0:2000:2], data[1:2000:2]
    if odd.count(0) > len(odd) // 2 and even.count(0) <= len(even) // 10:
        return "utf-16-le"
    if even.count(0) > len(even) // 2 and odd.count(0) <= len(odd) // 10:
        return "utf-16-be"
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    """Pairs in a code page can be valid UTF-8 by chance, but hardly our letters or signs."""
    text = data[:200_000].decode(errors="replace")
    sound = sum(char in _EXPECTED or "\u2000" <= char < "\u2c00" for char in text)
    return sound > text.count("\ufffd")


def _plausibility(data: bytes, page: str) -> int:
    text = data[:200_000].decode(page, errors="replace")
    pairs = (pair for pair in pairwise(" " + text) if not pair[1].isascii())
    # The wrong code page tends to put capitals in the middle of words.
    return sum(1 if b in _EXPECTED and not (a.islower() and b.isupper()) else -1 for a, b in pairs)
