"""The marks of one sheet, as `lpexam check` shows them."""

from __future__ import annotations

from fractions import Fraction

from ..grader.rubric import Result
from .blocks import Block, Content, Items, Paragraph, text
from .catalogue import Speaker
from .findings import finding_text


def marks_blocks(result: Result, say: Speaker) -> list[Block]:
    lines: list[Content] = []
    for finding, cost in zip(result.findings, result.charges, strict=True):
        price = f", −{_percent(cost, say)}" if cost else ""
        lines.append(text(finding_text(finding, say), f" [{finding.code}{price}]"))
    score = say.paragraph("commands.score", style="strong", score=_percent(result.score, say))
    return [Items(lines) if lines else Paragraph(say("commands.faultless")), score]


def _percent(share: Fraction, say: Speaker) -> str:
    return f"{say.decimal(100 * share, 1)}\u00a0%"
