"""The gaps of a Moodle cloze question, drawn from a task's fields and its model answer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from html import escape
from math import lcm

from ...grader.fields import Field
from ...grader.kind import Filling
from ...grader.vocabulary import spell
from ...solver.big_m import BigM, Value
from ...solver.phrases import Name
from ...solver.view import Grid
from ...templates.blocks import Block, Content, Paragraph, Table, text
from ...templates.catalogue import Speaker

# Moodle sizes a box by its longest answer. This wrong one makes all the boxes alike.
_WIDTH = 12
_ABSENT = ("-", "−", "–", "—")
_PLACES = (2, 3, 4)
_INTERVAL = re.compile(r"(?:\[([-\d/]+)|\(-inf); (?:([-\d/]+)\]|inf\))")


def is_askable(field: Field, value: Filling | None) -> bool:
    """Whether comparing texts can mark it: no prose, no model, no sets with many spellings."""
    if field.repeat > 1:
        return False
    if field.widget == "text":
        return _ends(field, value) is not None or (
            bool(field.labels) and (value is None or value in field.labels)
        )
    if field.widget == "tableau":
        blank = field.blank
        return bool(blank) and isinstance(value, Grid) and _labels(value) == _labels(blank)
    return field.widget == "number" or (
        (not field.is_block or field.widget == "grid") and bool(field.labels)
    )


@dataclass
class Gaps:
    """Gathers one question's gaps. In blocks each stands as a token, which `put_into` replaces."""

    say: Speaker
    rounding: bool
    codes: list[tuple[str, int]] = field(default_factory=list)

    def blocks(self, asked: Field, value: Filling | None, optional: bool) -> Iterator[Block]:
        """With `optional`, some question of the pool has no answer to this field."""
        prompt = self.say.text(asked.prompt).rstrip()
        label = text(self.say(asked.prompt), " " if prompt[-1:] in ".:?=" else ": ")
        if ends := _ends(asked, value):
            low, high = (self._end(end, sign) for end, sign in zip(ends, "-+", strict=True))
            yield Paragraph(text(label, self.say("export.interval", low=low, high=high)))
        elif asked.widget in ("choice", "text"):
            yield Paragraph(text(label, self._choice(asked, value, optional)))
        elif asked.widget == "number":
            yield Paragraph(text(label, self._number(value, 1)))
        else:
            yield Paragraph(label)
            yield self._table(asked, value)

    def put_into(self, html: str) -> str:
        """Each field weighs the same, however many gaps it has."""
        whole = lcm(*(count for _, count in self.codes))
        for k, (code, count) in enumerate(self.codes):
            html = html.replace(_token(k), f"{{{whole // count}:{code}}}")
        return html

    def _table(self, asked: Field, value: Filling | None) -> Table:
        rows: list[Sequence[Content | None]]
        if isinstance(value, Grid) and asked.blank:
            given, count = asked.blank.cells, len(value.cells.keys() - asked.blank.cells.keys())
            rows = [[None, *map(Name, value.columns)]]
            for row in value.rows:
                cells = [
                    v if v is None or (row.label, column) in given else self._number(v, count)
                    for column, v in zip(value.columns, row.cells, strict=True)
                ]
                rows.append([Name(row.label), *cells])
            return Table(rows, 1, 1, align="c")
        width, height = len(asked.labels), len(asked.rows) or 1
        lines: Sequence[object] = [(None,) * width] * height
        if isinstance(value, tuple):
            lines = value if asked.rows else [value]
        rows = [[*[None] * bool(asked.rows), *map(Name, asked.labels)]]
        for name, line in zip(asked.rows or [""], lines, strict=True):
            assert isinstance(line, tuple)
            rows.append(
                [*[Name(name)] * bool(name), *(self._number(v, width * height) for v in line)]
            )
        return Table(rows, 1, int(bool(asked.rows)), align="c")

    def _number(self, value: object, count: int) -> str:
        right = (
            spellings(value, self.rounding) if isinstance(value, Fraction | BigM | int) else _ABSENT
        )
        return self._typed(right, count)

    def _end(self, value: Fraction | None, sign: str) -> str:
        if value is not None:
            return self._number(value, 2)
        signs = ("-", "−") if sign == "-" else ("", "+")
        return self._typed([s + word for s in signs for word in ("inf", "∞")], 2)

    def _typed(self, right: Sequence[str], count: int) -> str:
        answers = "~".join(f"={_escaped(spelling)}" for spelling in right)
        return self._add(f"SHORTANSWER:{answers}~%0%{'_' * _WIDTH}", count)

    def _choice(self, asked: Field, value: Filling | None, optional: bool) -> str:
        options = [(spell(word, self.say.language), word == value) for word in asked.labels]
        if optional or len(options) < 2:
            options.append((self.say.text("export.no_match"), value is None))
        answers = "~".join(f"{'=' if right else '%0%'}{_escaped(word)}" for word, right in options)
        return self._add(f"MULTICHOICE:{answers}", 1)

    def _add(self, code: str, count: int) -> str:
        self.codes.append((code, count))
        return _token(len(self.codes) - 1)


def spellings(value: Value | int, rounding: bool) -> list[str]:
    """Moodle compares texts, so every usual way to type the number is listed.

    >>> spellings(Fraction(3, 2), rounding=False)
    ['3/2', '1.5', '1,5', '1.50', '1,50', '1.500', '1,500', '1.5000', '1,5000']
    """
    forms = [str(value), str(value).replace(" ", "")]
    if not isinstance(value, BigM):
        exact = Decimal(value.numerator) / value.denominator
        for places in (1, *_PLACES):
            decimal = exact.quantize(Decimal(10) ** -places, ROUND_HALF_UP)
            if decimal == value or (rounding and places in _PLACES):
                forms += [f"{decimal:f}", f"{decimal:f}".replace(".", ",")]
    return list(dict.fromkeys([*forms, *(form.replace("-", "−") for form in forms)]))


def _ends(field: Field, value: Filling | None) -> tuple[Fraction | None, Fraction | None] | None:
    """Where the answer is one closed interval, as `write_set` writes it."""
    match = (
        _INTERVAL.fullmatch(value) if field.widget == "text" and isinstance(value, str) else None
    )
    if match is None:
        return None
    low, high = (Fraction(end) if end else None for end in match.groups())
    return low, high


def _labels(grid: Grid | None) -> object:
    return grid and (set(grid.columns), {row.label for row in grid.rows})


def _token(index: int) -> str:
    return f"⟦{index}⟧"


def _escaped(answer: str) -> str:
    return escape(answer, False).replace("#", "\\#").replace("}", "\\}").replace("~", "&#126;")
