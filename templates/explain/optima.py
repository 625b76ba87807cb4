"""The set of all optima as a conclusion, and in a line."""

from __future__ import annotations

from ...grader.answers.optima import Optima
from ..blocks import Block, Formula, Paragraph, Text
from ..catalogue import Speaker
from ..maths import maths

_FORMULAS = {
    "segment": "x^* = (1 - lambda) {first} + lambda {last}, quad 0 <= lambda <= 1",
    "half-line": "x^* = {first} + lambda {last}, quad lambda >= 0",
}


def optima_blocks(truth: Optima, say: Speaker) -> list[Block]:
    values, formula = _values(truth), _FORMULAS.get(truth.verdict)
    found = say(f"optima.found_{truth.verdict}", **values)
    if formula is None:
        return [Paragraph(found)]
    return [Paragraph(found, keep_with_next=True), Formula(maths(formula, **values))]


def optima_summary(truth: Optima, say: Speaker) -> Text:
    return say(f"optima.summary_{truth.verdict}", **_values(truth))


def _values(truth: Optima) -> dict[str, object]:
    members = (*truth.best.points, *truth.best.rays)
    return {"first": members[0], "last": members[-1], "value": truth.value}
