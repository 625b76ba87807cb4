"""Read a problem in whichever format it is. The content decides; the file's ending breaks ties."""

from __future__ import annotations

import re
from pathlib import Path

from ..decoding import read_text
from ..phrases import phrase
from .json_problem import parse_json
from .limits import MAX_BYTES
from .reading import Reading
from .textbook import parse_textbook


def read_problem(path: Path | str) -> Reading:
    decoded = read_text(Path(path), MAX_BYTES)
    reading = parse_problem(decoded.text, str(path))
    if not decoded.guessed:
        return reading
    guess = phrase("reading.code_page", encoding=decoded.encoding)
    return Reading(reading.problem, (guess, *reading.notes))


def parse_problem(text: str, file: str | None = None) -> Reading:
    return parse_json(text) if re.match(r"\s*[\[{]", text) else parse_textbook(text, file)
