"""A file as it was handed in, and the sheet that was read from it."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...grader.sheet import Line, Sheet, read_head, read_sheet
from ...solver.phrases import Phrase

MAX_FILE_BYTES = 5_000_000


@dataclass(frozen=True)
class Submission:
    """`name` is what the instructor sees, and calls it by: a path with forward slashes.

    `sender` is the student's id where it is certain, as behind a personal link; the sheet then
    needs no head. `source` is the file on disk that holds it. With a `fault`, there is no data.
    """

    name: str
    data: bytes
    sender: str | None = None
    source: str | None = None
    fault: Phrase | None = None


@dataclass(frozen=True)
class Doubt:
    """Why a person must look: at one task, or without `task` at the whole sheet.

    A `weak` one lapses where the marks show that nothing was lost by it.
    """

    reason: Phrase
    task: int | None = None
    weak: bool = False


@dataclass(frozen=True)
class Reading:
    """A submission as sheet text. With a `fault` it cannot be marked."""

    name: str
    text: str = ""
    sender: str | None = None
    source: str | None = None
    fault: Phrase | None = None
    doubts: tuple[Doubt, ...] = ()

    @cached_property
    def head(self) -> Sheet:
        """Enough to tell whose it is. The tasks are left to the worker that marks them."""
        return read_head(self.text)

    @cached_property
    def sheet(self) -> Sheet:
        return read_sheet(self.text)

    @cached_property
    def digest(self) -> str:
        """Equal for sheets with the same answers, whatever their encoding, spacing and remarks."""
        tasks = sorted(self.sheet.tasks.items())
        words = [(n, found) for n, lines in tasks if (found := answer_words(lines))]
        return hashlib.sha256(ascii(words).encode()).hexdigest()[:16]


def answer_words(lines: Sequence[Line]) -> list[str]:
    """A task's words, without separators and without keywords under which nothing stands."""
    texts = [line.text for line in lines]
    kept = [
        text
        for text, below in zip(texts, [*texts[1:], ":"], strict=False)
        if not (text.endswith(":") and len(text) <= 41 and ":" in below)
    ]
    return " ".join(kept).replace("|", " ").replace(";", " ").split()
