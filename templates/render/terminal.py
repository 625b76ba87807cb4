"""Blocks as aligned plain text. The pivot stands in brackets."""

from __future__ import annotations

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

from ...solver.phrases import Phrase
from .. import blocks as b
from ..figures import Figure
from ..maths import Array, Maths
from .code_pages import nearest
from .grids import Entry, Grid, grid_of
from .plain import PlainWriter

_FIXED_SPACE = "\u00a0"


def render(
    blocks: Iterable[b.Block], language: str = "en", width: int = 100, encoding: str = "utf-8"
) -> str:
    """Paragraphs wrap at `width`; tableaus never do."""
    lines = _Terminal(language, encoding).blocks(blocks, max(width, 20))
    written = "".join(line.rstrip() + "\n" for line in lines).replace(_FIXED_SPACE, " ")
    return nearest(written, encoding)


class _Writer(PlainWriter):
    def formula(self, formula: Maths) -> str:
        """A short formula stays on one line."""
        written = super().formula(formula)
        return written.replace(" ", _FIXED_SPACE) if len(written) <= 30 else written


class _Terminal:
    def __init__(self, language: str, encoding: str) -> None:
        self.writer = _Writer(language)
        self.encoding = encoding

    def write(self, content: b.Content | None) -> str:
        """In the console's characters before anything is measured: ≤ may become two."""
        parts = self.writer(content).split(_FIXED_SPACE)
        return _FIXED_SPACE.join([nearest(part, self.encoding) for part in parts])

    def wrap(self, content: b.Content | None, width: int, lead: str = "") -> list[str]:
        indents = {"initial_indent": lead, "subsequent_indent": " " * len(lead)}
        return textwrap.wrap(self.write(content), width, break_on_hyphens=False, **indents)  # type: ignore[arg-type]

    def blocks(self, blocks: Iterable[b.Block], width: int) -> list[str]:
        parts = filter(None, (self.block(block, width) for block in blocks))
        return [line for part in parts for line in ("", *part)][1:]

    def block(self, block: b.Block, width: int) -> list[str]:
        match block:
            case b.Heading(content, level, points):
                lines = self.wrap(b.text(content, " (", points, ")") if points else content, width)
                return [*lines, "═─"[level - 1] * _widest(lines)] if level < 3 else lines
            case b.Paragraph(content):
                return self.wrap(content, width)
            case b.Formula(content):
                return self.formula(content, width)
            case b.Items(items, marker):
                return [
                    line
                    for k, item in enumerate(items)
                    for line in self.wrap(item, width, f"  {b.item_mark(marker, k)} ")
                ]
            case b.Table() | b.System() | b.Dictionary():
                return self.grid(grid_of(block))
            case b.LongTable(header, rows):
                table = b.Table([header, *rows], 1, row_rules=(1,), align="l")
                return self.grid(grid_of(table))
            case Figure():
                alt = self.wrap(Phrase("core.figure", {"alt": block.alt}), width)
                return alt + self.wrap(block.caption, width)
            case b.AnswerBox(entries, title):
                return self.wrap(title, width) + self.entries(entries, width)
            case b.TitleBlock():
                title_lines = self.block(b.Heading(block.title), width)
                below = self.wrap(block.subtitle, width) + self.wrap(block.date, width)
                points_lines = ["", *self.block(block.points, width)] if block.points else []
                return title_lines + below + self.entries(block.fields, width) + points_lines
            case b.Together(inner) | b.Beside(inner):
                return self.blocks(inner, width)
            case b.Space() | b.PageBreak():
                return []

    def formula(self, content: b.Content, width: int) -> list[str]:
        """Matrices take as many lines as they have rows."""
        nodes = content.nodes if isinstance(content, Maths) else ()
        height = max((len(node.rows) for node in nodes if isinstance(node, Array)), default=0)
        if not height:
            return self.wrap(content, width, "    ")
        lines = ["   "] * height
        start = 0
        for k, node in enumerate((*nodes, None)):
            if node is None or isinstance(node, Array):
                pieces = [[self.write(Maths(nodes[start:k]))]]
                if node is not None:
                    pieces.append([f"({line[2:]})" for line in self.block(b.Table(node.rows), 0)])
                for piece in pieces:
                    padded = [""] * ((height - len(piece)) // 2) + piece + [""] * height
                    room = _widest(piece)
                    if room:
                        lines = [
                            f"{line} {_fit(padded[i], room, 'l')}" for i, line in enumerate(lines)
                        ]
                start = k + 1
        return lines

    def entries(self, entries: Iterable[b.Field | b.Choice], width: int) -> list[str]:
        lines = []
        for entry in entries:
            if isinstance(entry, b.Choice):
                boxes = [
                    b.text(f"[{'x' if k == entry.chosen else _FIXED_SPACE}]{_FIXED_SPACE}", option)
                    for k, option in enumerate(entry.options)
                ]
                value: b.Content = b.text(*boxes, between="  ")
            else:
                value = "_" * 20 if entry.value is None else entry.value
            lines += self.wrap(b.text(self.writer.label(entry.label), " ", value), width)
        return lines

    def cell(self, entry: Entry, pad: str) -> str:
        if not isinstance(entry, b.Cell):
            return self.write(entry) + pad
        written = self.write(entry.content)
        if entry.mark == "wrong":
            right = "" if entry.correction is None else f" -> {self.write(entry.correction)}"
            return f"!{written}{right}{pad}"
        if entry.mark == "pivot":
            return f"[{written}]"
        return (f"_{written or '_'}_" if entry.mark == "gap" else written) + pad

    def grid(self, grid: Grid) -> list[str]:
        # A table's cells end in a space, where the pivot has its bracket, so that digits align.
        pad = "" if grid.equations else " "
        rows = [[self.cell(entry, pad) for entry in row] for row in grid.rows]
        least = 5 if grid.writable else 0
        widths = [max(least, _widest(column)) for column in zip(*rows, strict=True)]
        gaps = [
            "│ " if j in grid.column_rules else "   " if left >= 1 else " " if j or pad else ""
            for j, (left, _) in enumerate(grid.pads)
        ]
        closing = "│" if len(gaps) in grid.column_rules else ""
        lines = [
            "".join(map(lambda c, g, w, a: g + _fit(c, w, a), row, gaps, widths, grid.align))
            + closing
            for row in rows
        ]
        blank = "".join(gap + " " * w for gap, w in zip(gaps[: grid.ruled], widths, strict=False))
        blank += "│" if grid.ruled in grid.column_rules else ""
        rule = re.sub(" ", "─", blank).replace("│", "┼")
        for k in sorted(grid.row_rules, reverse=True):
            lines.insert(k, rule)
        indent = " " * (widths[0] + len(gaps[1]) if grid.footer_column else 0)
        lines += [indent + self.write(footer).replace("\u2003", "  ") for footer in grid.footers]
        caption = [] if grid.caption is None else [self.write(grid.caption)]
        return caption + [f"  {line}" for line in lines]


def _length(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))


def _widest(lines: Sequence[str]) -> int:
    return max(map(_length, lines), default=0)


def _fit(text: str, width: int, align: str) -> str:
    room = width - _length(text)
    left = {"l": 0, "c": room // 2, "r": room}[align]
    return " " * left + text + " " * (room - left)
