"""A kind's marking tool: reads fields, notes what is absent or unreadable, gathers findings."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from ..solver.phrases import Phrase, phrase
from ..solver.view import Grid
from .fields import Field
from .findings import Code, Finding, Unreadable
from .sheet import Answer, Entry
from .typed.numbers import excerpt

T = TypeVar("T")


class Scorecard:
    """Typical use, with a reader from `typed_values`:

    typed = card.read("value", number_in)
    if typed is not None and not typed.matches(best, card.rounding):
        card.charge("value", "conclusion", phrase("result.value", found=typed.value, right=best))
    """

    def __init__(self, fields: Sequence[Field], answer: Answer, rounding: bool = True) -> None:
        self.fields = {field.key: field for field in fields}
        self.answer = answer
        self.rounding = rounding
        self.findings: list[Finding] = []
        self.grids: dict[int, Grid] = {}
        self.by_hand = False

    def has(self, key: str) -> bool:
        return bool(self.answer.all(key))

    def read(
        self, key: str, reader: Callable[[Entry, Field], T], loss: Fraction | None = None
    ) -> T | None:
        """The field's value. None when it is absent or unreadable, which costs it its share."""
        entries, field = self.answer.all(key), self.fields[key]
        if not entries:
            self.charge(key, "missing", phrase("sheet.missing", what=field.prompt), loss)
            return None
        line = entries[0].line
        try:
            value = reader(entries[0], field)
            for entry in entries[1:]:
                line = entry.line
                if reader(entry, field) != value:
                    raise Unreadable(phrase("sheet.twice", word=field.prompt))
        except Unreadable as error:
            self.charge(key, "unreadable", error.reason, loss, line=error.line or line)
            return None
        return value

    def charge(
        self, key: str, code: Code, reason: Phrase, loss: Fraction | None = None, **more: Any
    ) -> None:
        """A finding in a field's part. It costs the field's whole share unless `loss` says else.

        `more` holds further attributes of the Finding, such as `diagnosis`, `row` and `column`.
        """
        field = self.fields[key]
        cost = field.share if loss is None else loss
        near = (
            e for e in self.answer.entries if e.is_loose and self.fields[e.key].part == field.part
        )
        if code == "missing" and (loose := next(near, None)):
            # It names no line: the web page would show it before marking, and so tell what is due.
            doubt = phrase("sheet.loosely_read", text=excerpt(loose.text), what=field.prompt)
            self.findings.append(Finding("unreadable", doubt, field.part))
        self.findings.append(Finding(code, reason, field.part, cost, **more))
