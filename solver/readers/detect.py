"""Read a problem in whichever format it is. The content decides; the file's ending breaks ties."""

from __future__ import annotations

import codecs
import re
from importlib import import_module
from pathlib import Path

from ..decoding import decode, read_text
from ..errors import InputError
from ..phrases import phrase
from .dialects import refuse_other_dialects
from .limits import MAX_BYTES
from .reading import Reading

_READERS = {
    "json": (".json_problem", "parse_json"),
    "lp": (".cplex_lp", "parse_lp"),
    "mps": (".mps", "parse_mps"),
    "text": (".textbook", "parse_textbook"),
}
_SENSE = r"(?i)\s*+(?:max|min)(?:imi[sz]e|imum)?"
_JSON = re.compile(r"""\s*+(?:\[|\{\s*+(?:["'}]|\w+ ?:|$))""")
_MPS = re.compile(r"(?im)^ROWS(?: {1,80}\S*)?[ \t]*+$")
_LP_START = re.compile(_SENSE + r"(?!\w)")
_LP_HEAD = re.compile(_SENSE + r"(?:[ \t]*+\n|[ \t]++[^\s:]++ ?:)")
_END = re.compile(r"(?im)^[ \t]*+end[ \t]*+(?:\\.*)?$")
_TEXTBOOK_ONLY = re.compile(
    r"(?im)[≤≥]|^[ \t]*+(?:\w++ ?, ?)++\w++ ?[<>]=|^[ \t]*+[0-9]++\)|\A\s*+\w++\s++\w++ ?="
)


def read_problem(path: Path | str) -> Reading:
    decoded = read_text(Path(path), MAX_BYTES)
    reading = parse_problem(decoded.text, str(path))
    notes = [phrase("reading.code_page", encoding=decoded.encoding)] if decoded.guessed else []
    notes += [phrase("reading.damaged", line=decoded.damaged)] if decoded.damaged else []
    return Reading(reading.problem, (*notes, *reading.notes))


def parse_problem(text: str, file: str | None = None) -> Reading:
    """
    >>> parse_problem("z = 4x₁ + 2,5x₂ → max\\nx₁ + x₂ ≤ 9").problem.c
    (Fraction(4, 1), Fraction(5, 2))
    """
    try:
        if len(text) > MAX_BYTES:
            raise InputError(f"the text is longer than the limit of {MAX_BYTES:,} characters")
        # Text that was pasted needs the same care as a file: marks, line ends, composed letters.
        text = decode(codecs.BOM_UTF8 + text.encode(errors="replace")).text
        return _parse(text, Path(file or "").suffix.lower())
    except InputError as error:
        raise error.at(file) from None


def _parse(text: str, ending: str) -> Reading:
    text = re.sub(r"(?m)^```\w*[ \t]*$", "", text)
    if not text.strip():
        raise InputError("the file is empty", hint="Begin with a line such as `max 4x1 + 2x2`.")
    if _JSON.match(text) or re.search(r'"relations" ?:', text):
        return _read_as("json", text)
    if _MPS.search(text) and re.search(r"(?im)^(?:COLUMNS|ENDATA)", text):
        return _read_as("mps", text)
    refuse_other_dialects(text)
    if _is_lp(text, ending):
        formats = ["lp"] if ending == ".lp" and _END.search(text) else ["lp", "text"]
    else:
        formats = ["text", ending[1:]] if ending in (".json", ".mps") else ["text"]
    errors = []
    for name in formats:
        try:
            return _read_as(name, text)
        except InputError as error:
            errors.append(error)
    # The reader that got furthest understood the file best.
    raise max(errors, key=lambda error: error.line or 0)


def _read_as(name: str, text: str) -> Reading:
    """Each reader is imported on use: compiling its patterns takes longer than solving."""
    module, function = _READERS[name]
    reading: Reading = getattr(import_module(module, __package__), function)(text)
    return reading


def _is_lp(text: str, ending: str) -> bool:
    """The formats differ on `x >= -5`, `x <= 0` and `1,5`, so a mere likeness is not enough."""
    body = re.sub(r"\\.*", "", text)
    if not _LP_START.match(body) or _TEXTBOOK_ONLY.search(body):
        return False
    if _END.search(body):
        # A bare < means <= in an LP file, and has no meaning in a textbook's problem.
        return ending == ".lp" or bool(_LP_HEAD.match(body) or re.search(r"[<>](?! ?=)", body))
    return ending == ".lp" and bool(_LP_HEAD.match(body))
