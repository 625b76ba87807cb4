"""Blocks through their templates: what LaTeX, Typst and HTML have in common."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

from jinja2 import Template
from markupsafe import Markup

from ...solver.phrases import Phrase
from .. import blocks as b
from ..figures import Figure
from .drawing import dark_runs
from .environment import blame, environment
from .grids import Grid, grid_of
from .inline import Writer

GUTTER = 5.0
PART_MARK = "lpexam:part"


@dataclass(frozen=True)
class Source:
    """Markup for an engine, and the characters in it that had to be replaced."""

    text: str
    substituted: frozenset[str]

    @staticmethod
    def of(text: str, records: Iterable[dict[str, frozenset[str]]]) -> Source:
        """Writers outlive a source, so they record each stretch of markup that has a substitute."""
        stretches = [item for record in records for item in record.copy().items()]
        return Source(
            text, frozenset(c for written, lost in stretches if written in text for c in lost)
        )


class Renderer:
    """A format gives its name, its writer, and how it sets a grid and a figure."""

    form: ClassVar[str]

    def __init__(self, writer: Writer, templates: Path | None) -> None:
        self.write = writer
        self.folder = templates
        self._grids: dict[object, Markup] = {}
        self._templates: dict[str, Template] = {}
        self.environment = environment(self.form, templates)

    def template(self, name: str, /, **values: Any) -> Markup:
        try:
            template = self._templates.get(name)
            if template is None:
                template = self.environment.get_template(f"{self.form}/{name}.j2")
                template.globals = dict(template.globals)  # A ChainMap is slow to copy.
                self._templates[name] = template
            write = self.write
            return Markup(template.render(values, write=write, language=write.language))
        except Exception as error:
            fault = blame(error, self.folder)
            if fault is None:
                raise
            raise fault from None

    def blocks(self, blocks: Iterable[b.Block], width: float = b.LINE_WIDTH) -> Markup:
        return Markup("\n".join([self.block(block, width) for block in blocks]))

    def block(self, block: b.Block, width: float) -> Markup:
        if not (type(block) is b.Table and block.writable):
            return self._block(block, width)
        # Every paper has the same grids to write in. The types tell a Name from the same str.
        key = repr(block), tuple(type(cell) for row in block.rows for cell in row), width
        if key not in self._grids:
            self._grids[key] = self._block(block, width)
        return self._grids[key]

    def _block(self, block: b.Block, width: float) -> Markup:
        values: dict[str, Any] = {}
        match block:
            case b.Table() | b.System() | b.Dictionary():
                grid = grid_of(block)
                values = {"grid": grid, **self.grid(grid, width)}
            case Figure():
                values = {"ink": Markup("\n".join(self.ink(block)))}
            case b.Items(items, marker):
                values = {"items": [(b.item_mark(marker, k), item) for k, item in enumerate(items)]}
            case b.LongTable():
                values = self.long_table(block, width)
            case b.TitleBlock():
                points = block.points and self.block(block.points, width)
                values = {"points": points, "qr": list(dark_runs(block.qr or ()))}
            case b.Together():
                inner = list(_flat(block.blocks))
                values = {"parts": [(part, self.block(part, width)) for part in inner]}
                values["open_end"] = not inner or leads_on(inner[-1])
                values["ends_in_room"] = any(isinstance(part, b.Space) for part in inner[-1:])
                values["long"] = [isinstance(p, b.LongTable | b.Space | b.Items) for p in inner]
            case b.Beside():
                count = len(block.blocks)
                widths = shares(block.widths, count, width - GUTTER * (count - 1))
                pairs = zip(block.blocks, widths, strict=True)
                values = {"columns": [(w, self.blocks(_flat([part]), w)) for part, w in pairs]}
        return self.template(
            _template_name(type(block).__name__), block=block, width=width, **values
        )

    def long_table(self, table: b.LongTable, width: float) -> dict[str, Any]:
        count = len(table.header)
        widths = shares(table.widths, count, width)
        rows = [
            [
                Markup(self.write(self.wrappable(cell, w)))
                for cell, w in zip([*row, *[None] * count], widths, strict=False)
            ]
            for row in (table.header, *table.rows)
        ]
        return {"widths": widths, "header": rows[0], "rows": rows[1:]}

    def wrappable(self, content: b.Content | None, width: float) -> b.Content | None:
        """Content in which a word too long for a column that wide may break anywhere."""
        if isinstance(content, b.Text):
            parts = tuple(self.wrappable(part, width) or part for part in content.parts)
            return b.Text(parts, content.style)
        if isinstance(content, Phrase):
            return self.wrappable(self.write.say(content), width)
        if type(content) is str:
            return breakable(content, max(2, int((width - 2) / 2.4)))
        return content

    def cells(self, grid: Grid) -> list[list[str]]:
        write = self.write
        return [
            [self.marked(entry) if type(entry) is b.Cell else write(entry) for entry in row]  # type: ignore[arg-type]
            for row in grid.rows
        ]

    def marked(self, cell: b.Cell) -> str:
        raise NotImplementedError

    def grid(self, grid: Grid, width: float) -> dict[str, Any]:
        raise NotImplementedError

    def ink(self, figure: Figure) -> Iterator[str]:
        raise NotImplementedError


def leads_on(block: b.Block) -> bool:
    """Whether the block must stay with the next one."""
    return isinstance(block, b.Heading) or (isinstance(block, b.Paragraph) and block.keep_with_next)


def shares(weights: Sequence[float], count: int, total: float) -> list[float]:
    """`total` divided by the weights, rounded down so that the parts never exceed it."""
    weights = [*weights, *[1.0] * count][:count]
    return [int(total * weight / sum(weights) * 100) / 100 for weight in weights]


def breakable(text: str, longest: int) -> str:
    """Words of more than `longest` characters, with a zero-width space between their letters."""
    if len(text) <= longest:
        return text
    return re.sub(rf"[^ \n\u200b]{{{longest + 1},}}", lambda word: "\u200b".join(word[0]), text)


def has_figure(blocks: Iterable[b.Block]) -> bool:
    return any(
        isinstance(block, Figure)
        or (isinstance(block, b.Together | b.Beside) and has_figure(block.blocks))
        for block in blocks
    )


def _flat(blocks: Iterable[b.Block]) -> Iterator[b.Block]:
    for block in blocks:
        if isinstance(block, b.Together):
            yield from _flat(block.blocks)
        elif not isinstance(block, b.PageBreak):
            yield block


@cache
def _template_name(class_name: str) -> str:
    return re.sub(r"(?<=.)([A-Z])", r"_\1", class_name).lower()
