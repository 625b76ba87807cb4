"""Blocks through their templates: what LaTeX, Typst and HTML have in common."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, ClassVar

from jinja2 import Template
from jinja2.runtime import Context
from markupsafe import Markup

from ...solver.phrases import Phrase
from ...solver.records import record
from .. import blocks as b
from ..figures import Figure
from ..shared_blocks import is_shared_id
from .drawing import dark_runs
from .environment import blame, environment, markup
from .grids import Grid, grid_of
from .inline import Writer

GUTTER = 5.0
PART_MARK = "lpexam:part"

_SHARED_BLOCKS = 1024
_GROUPS = (b.Together, b.Beside)
_LONG = (b.LongTable, b.Space, b.Items)


@record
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
        self.environment = environment(self.form, templates)
        self._templates: dict[str, Template] = {}
        self._common = {**self.environment.globals, "write": writer, "language": writer.language}
        self._shared: dict[tuple[int, float], tuple[b.Block, Markup]] = {}

    def template(self, name: str, /, **values: Any) -> Markup:
        return self._render(name, {**self._common, **values})

    def _render(self, name: str, values: dict[str, Any]) -> Markup:
        """As `Template.render`, which spends longer on copying its values than on a small block."""
        try:
            template = self._templates.get(name)
            if template is None:
                template = self.environment.get_template(f"{self.form}/{name}.j2")
                self._templates[name] = template
            context = Context(self.environment, values, template.name, template.blocks)
            try:
                return markup("".join(template.root_render_func(context)))
            except Exception:
                self.environment.handle_exception()
        except Exception as error:
            fault = blame(error, self.folder)
            if fault is None:
                raise
            raise fault from None

    def blocks(self, blocks: Iterable[b.Block], width: float = b.LINE_WIDTH) -> Markup:
        return markup("\n".join([self.block(block, width) for block in blocks]))

    def block(self, block: b.Block, width: float) -> Markup:
        shared = is_shared_id(id(block))
        if shared and (known := self._shared.get((id(block), width))):
            return known[1]
        written = self.fresh_block(block, width)
        if shared:
            if len(self._shared) > _SHARED_BLOCKS:
                self._shared.clear()
            self._shared[id(block), width] = block, written
        return written

    def fresh_block(self, block: b.Block, width: float) -> Markup:
        name, further = _KINDS[type(block)]
        values = {**self._common, "block": block, "width": width}
        if further:
            values.update(further(self, block, width))
        return self._render(name, values)

    def _gridded(self, block: b.Table | b.System | b.Dictionary, width: float) -> dict[str, Any]:
        grid = grid_of(block)
        return {"grid": grid, **self.grid(grid, width)}

    def _figure(self, figure: Figure, width: float) -> dict[str, Any]:
        return {"ink": Markup("\n".join(self.ink(figure)))}

    def _items(self, block: b.Items, width: float) -> dict[str, Any]:
        return {"items": [(b.item_mark(block.marker, k), v) for k, v in enumerate(block.items)]}

    def _title(self, block: b.TitleBlock, width: float) -> dict[str, Any]:
        points = block.points and self.block(block.points, width)
        return {"points": points, "qr": list(dark_runs(block.qr or ()))}

    def _together(self, block: b.Together, width: float) -> dict[str, Any]:
        inner = flat(block.blocks)
        return {
            "parts": [(part, self.block(part, width)) for part in inner],
            "open_end": not inner or leads_on(inner[-1]),
            "ends_in_room": bool(inner) and type(inner[-1]) is b.Space,
            "long": [type(part) in _LONG for part in inner],
        }

    def _beside(self, block: b.Beside, width: float) -> dict[str, Any]:
        count = len(block.blocks)
        widths = shares(block.widths, count, width - GUTTER * (count - 1))
        pairs = zip(block.blocks, widths, strict=True)
        return {"columns": [(w, self.blocks(flat([part]), w)) for part, w in pairs]}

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

    def cells(self, grid: Grid) -> list[str]:
        """Row after row."""
        return self.write.many(list(chain.from_iterable(grid.rows)), self._entry)

    def _entry(self, entry: b.Content | b.Cell) -> str:
        return self.marked(entry) if isinstance(entry, b.Cell) else self.write(entry)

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
    for block in blocks:
        if isinstance(block, Figure) or (isinstance(block, _GROUPS) and has_figure(block.blocks)):
            return True
    return False


def flat(blocks: Iterable[b.Block]) -> list[b.Block]:
    found: list[b.Block] = []
    for block in blocks:
        if type(block) is b.Together:
            found += flat(block.blocks)
        elif type(block) is not b.PageBreak:
            found.append(block)
    return found


# Each block's template, and what works out its further values.
_KINDS: dict[type, tuple[str, Callable[[Renderer, Any, float], dict[str, Any]] | None]] = {
    b.AnswerBox: ("answer_box", None),
    b.Beside: ("beside", Renderer._beside),
    b.Dictionary: ("dictionary", Renderer._gridded),
    Figure: ("figure", Renderer._figure),
    b.Formula: ("formula", None),
    b.Heading: ("heading", None),
    b.Items: ("items", Renderer._items),
    b.LongTable: ("long_table", Renderer.long_table),
    b.PageBreak: ("page_break", None),
    b.Paragraph: ("paragraph", None),
    b.Space: ("space", None),
    b.System: ("system", Renderer._gridded),
    b.Table: ("table", Renderer._gridded),
    b.TitleBlock: ("title_block", Renderer._title),
    b.Together: ("together", Renderer._together),
}
