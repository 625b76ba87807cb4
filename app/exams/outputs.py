"""The files that a build's processes write, by their names within the exam's folder."""

from __future__ import annotations

from dataclasses import field
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple

from ...solver.records import record
from .inventory import content_hash
from .layout import Layout

Side = Literal["paper", "key", "summary"]

WITHIN = Layout(Path())


class Content(NamedTuple):
    hash: str
    size: int


@record
class Output:
    """`count` is a job's share of the progress. `answers` go by student id."""

    staging: Path
    count: int = 0
    written: dict[str, Content] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    answers: dict[str, list[str]] = field(default_factory=dict)

    def write(self, name: str, content: bytes | str) -> None:
        data = content.encode() if isinstance(content, str) else content
        file = self.staging / name
        try:
            file.write_bytes(data)
        except FileNotFoundError:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(data)
        self.written[name] = Content(content_hash(data), len(data))


def names_of(side: Side, stem: str) -> dict[str, str]:
    """One document's files, by their endings.

    >>> names_of("key", "007")[".txt"]
    'private/answers/007.txt'
    """
    return {ending: name.replace("*", stem) for ending, name in _patterns(side)}


@cache
def _patterns(side: Side) -> list[tuple[str, str]]:
    tex = WITHIN.tex / ("summary.tex" if side == "summary" else f"*-{side}.tex")
    others = {
        "paper": (WITHIN.paper_pdf("*"), WITHIN.blank_sheet("*"), WITHIN.workbook("*")),
        "key": (WITHIN.key_pdf("*"), WITHIN.model_sheet("*")),
        "summary": (WITHIN.summary_pdf,),
    }
    return [(path.suffix, path.as_posix()) for path in (tex, *others[side])]
