"""What an analysis hands over: blocks for people and the same facts for programs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...solver.phrases import Name
from ..blocks import Block, Content, Heading, Paragraph, Table, text
from ..catalogue import Speaker


@dataclass(frozen=True)
class Report:
    """In `data` every exact number is a string."""

    blocks: list[Block]
    data: dict[str, Any]


def report(say: Speaker, title: str, blocks: Iterable[Block], **data: object) -> Report:
    heading = Heading(say(f"analysis.title_{title}"), 2)
    return Report([heading, *blocks], {key: _exact(value) for key, value in data.items()})


def lead(say: Speaker, key: str, /, **values: object) -> Paragraph:
    """A sentence that introduces a display."""
    return Paragraph(say(key, **values), keep_with_next=True)


def sentences(parts: Iterable[Content]) -> Paragraph:
    return Paragraph(text(*parts, between=" "))


def listing(header: Sequence[Content | None], rows: Iterable[Sequence[Content | None]]) -> Table:
    return Table([header, *rows], header_rows=1, row_rules=(1,), align="c")


def variables(names: Iterable[str]) -> list[Content]:
    return [Name(name) for name in names]


def _exact(value: object) -> object:
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, dict):
        return {key: _exact(item) for key, item in value.items()}
    return [_exact(item) for item in value] if isinstance(value, list | tuple) else value
