"""Single blocks as LaTeX."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from .. import blocks as b
from ..figures import Figure
from .environment import markup
from .grids import Grid, grid_of
from .inline import Writer
from .latex_figures import ink
from .latex_grids import alignment
from .renderer import Renderer, flat, leads_on

HOLE = Markup("\0")

_bodies: dict[int, tuple[object, Markup]] = {}


class Latex(Renderer):
    form = "latex"

    def body(self, document: b.Document) -> Markup:
        """Kept while the document lives: a build asks for both its PDF and its `.tex`."""
        known = _bodies.get(id(document))
        if known is None:
            weakref.finalize(document, _bodies.pop, id(document), None)
        if known is None or known[0] is not self.environment:
            known = _bodies[id(document)] = self.environment, self.blocks(document.blocks)
        return known[1]

    def marked(self, cell: b.Cell) -> str:
        inner = self.write(cell.content)
        if cell.mark == "wrong":
            return f"\\lpwrong{{{inner}}}{{{self.write(cell.correction)}}}"
        return f"\\lp{cell.mark}{{{inner}}}" if cell.mark in ("pivot", "gap") else inner

    def grid(self, grid: Grid, width: float) -> dict[str, Any]:
        return alignment(grid, self.cells(grid), width, self.write)

    def ink(self, figure: Figure) -> Iterator[str]:
        return ink(figure, self.write)


class Stencils(Latex):
    """For the built-in templates. Those of the commonest blocks run once, with holes for content.

    That needs them to look at no more than the arguments of the methods named `_around_...`.
    """

    def __init__(self, writer: Writer, templates: Path | None) -> None:
        super().__init__(writer, templates)
        self._paragraphs = cache(self._around_paragraph)
        self._grids = cache(self._around_grid)
        self._groups = cache(self._around_group)
        self._ways: dict[type, Callable[[Any, float], str]] = {
            b.Paragraph: self._paragraph,
            b.Together: self._group,
            **dict.fromkeys((b.Table, b.System, b.Dictionary), self._table),
        }

    def fresh_block(self, block: b.Block, width: float) -> Markup:
        way = self._ways.get(type(block))
        return markup(way(block, width)) if way else super().fresh_block(block, width)

    def _paragraph(self, block: b.Paragraph, width: float) -> str:
        before, after = self._paragraphs(block.style, block.keep_with_next, width)
        return before + self.write(block.content) + after

    def _table(self, block: b.Table | b.System | b.Dictionary, width: float) -> str:
        grid = grid_of(block)
        values = self.grid(grid, width)
        pieces = self._grids(grid.caption is not None, values["name"], values["columns"])
        head = pieces[0] if grid.caption is None else self.write(grid.caption).join(pieces[:2])
        return "".join((head, values["rows"], pieces[-1]))

    def _group(self, block: b.Together, width: float) -> str:
        inner = flat(block.blocks)
        if not inner:
            return super().fresh_block(block, width)
        before, between, after = self._groups(leads_on(inner[-1]), type(inner[-1]) is b.Space)
        return before + between.join([self.block(part, width) for part in inner]) + after

    def _around_paragraph(self, style: Any, keep_with_next: bool, width: float) -> list[str]:
        block = b.Paragraph(HOLE, style, keep_with_next)
        return around(self.template("paragraph", block=block, width=width))

    def _around_grid(self, has_caption: bool, name: Markup, columns: Markup) -> list[str]:
        grid = Grid((), "", (), 0, caption=HOLE if has_caption else None)
        return around(self.template("table", grid=grid, name=name, columns=columns, rows=HOLE))

    def _around_group(self, open_end: bool, ends_in_room: bool) -> list[str]:
        parts = [(None, HOLE)] * 2
        return around(
            self.template("together", parts=parts, open_end=open_end, ends_in_room=ends_in_room)
        )


def around(written: Markup) -> list[str]:
    """What a template set before, between and after its holes."""
    return str(written).split(HOLE)
