"""Blocks as HTML with MathML and SVG. It has no scripts and no style attributes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ..blocks import LINE_WIDTH, Block, Cell, Content, Document
from ..figures import Circle, Figure, Label
from . import drawing
from .environment import markup, measure
from .grids import Grid, Shape
from .html_writer import MathJaxWriter, MathmlWriter, SvgWriter
from .inline import Writer
from .renderer import Renderer

_mathml, _mathjax, _svg = cache(MathmlWriter), cache(MathJaxWriter), cache(SvgWriter)
_STOP = re.compile(r"</math>([.,;:])")
_ALIGN = {"l": "left", "c": "center", "r": "right"}


def inline(content: Content, language: str, tex_maths: bool = False) -> str:
    """Words and formulas, without a block around them."""
    return _writer(language, tex_maths)(content)


def fragment(
    blocks: Iterable[Block], language: str, templates: Path | None = None, tex_maths: bool = False
) -> str:
    """Blocks for a page that links `stylesheet()`.

    With `tex_maths`, formulas stand between `\\(` and `\\)` and tables need no style sheet, as a
    learning platform wants them.
    """
    renderer = _Html(_writer(language, tex_maths), templates)
    return str(renderer.template("fragment", body=renderer.blocks(blocks)))


def page(
    document: Document, templates: Path | None = None, stylesheet_url: str | None = None
) -> str:
    """A whole page. It holds its own styles, unless `stylesheet_url` says where they are served."""
    renderer = _Html(_mathml(document.language), templates)
    body = renderer.blocks(document.blocks)
    return str(renderer.template("document", document=document, body=body, url=stylesheet_url))


def stylesheet(templates: Path | None = None) -> str:
    """Its rules apply inside `class="lp"` only."""
    return str(_Html(_mathml("en"), templates).template("style"))


def _writer(language: str, tex_maths: bool) -> Writer:
    return _mathjax(language) if tex_maths else _mathml(language)


class _Html(Renderer):
    form = "html"

    def blocks(self, blocks: Iterable[Block], width: float = LINE_WIDTH) -> Markup:
        """A browser may break the line after any formula, so a full stop goes inside it."""
        return markup(_STOP.sub(r"<mtext>\1</mtext></math>", str(super().blocks(blocks, width))))

    def wrappable(self, content: Content | None, width: float) -> Content | None:
        return content

    def marked(self, cell: Cell) -> str:
        inner, bare = self.write(cell.content), isinstance(self.write, MathJaxWriter)
        if cell.mark == "wrong":
            if cell.correction is None:
                return f"<del>{inner}</del>"
            says = self.write(self.write.say("core.should_be"))
            right = f"<ins>{self.write(cell.correction)}</ins>"
            return f'<del>{inner}</del><span class="unseen"> {says} </span>{right}'
        if cell.mark == "pivot":
            if bare:
                return f"<strong>[{inner}]</strong>"
            says = self.write(self.write.say("core.pivot"))
            return f'<span class="pivot">{inner}<span class="unseen"> ({says})</span></span>'
        if cell.mark == "gap":
            return f'<span class="gap">{inner or ("?" if bare else "&#160;")}</span>'
        return inner

    def grid(self, grid: Grid, width: float) -> dict[str, Any]:
        bare = isinstance(self.write, MathJaxWriter)
        count, shape, cells = len(grid.align), grid.shape, self.cells(grid)
        empty = tuple([k for k in _header_places(shape) if not cells[k]])
        rows = []
        for i, tags in enumerate(_tags(shape, empty, bare)):
            line = [""] * (2 * count + 1)
            line[::2], line[1::2] = tags, cells[i * count : (i + 1) * count]
            rows.append("".join(line))
        start = grid.footer_column
        span = count - start + 1
        rows += [
            f'<tr>{"<td></td>" * start}<td class="l{" apart" * start}" colspan="{span}">'
            f"{self.write(footer)}</td></tr>"
            for footer in grid.footers
        ]
        head, body = rows[: grid.header_rows], rows[grid.header_rows :]
        return {"head": markup("\n".join(head)), "rows": markup("\n".join(body)), "bare": bare}

    def ink(self, figure: Figure) -> Iterator[str]:
        write, top = _svg(self.write.language), figure.height
        for shape in drawing.ink(figure):
            if isinstance(shape, Label):
                halo = ' stroke="#fff" stroke-width="1.2" paint-order="stroke"' * shape.backed
                place = f'x="{shape.at[0]:.2f}" y="{top - shape.at[1] + 1:.2f}"'
                yield f"<text {place}{halo}>{write(shape.content)}</text>"
            elif isinstance(shape, Circle):
                x, y = shape.centre
                yield (
                    f'<circle cx="{x:.2f}" cy="{top - y:.2f}" r="{shape.radius:.2f}" '
                    f'fill="{_grey(shape.grey)}" stroke="#000" stroke-width="{shape.width}"/>'
                )
            else:
                path = "".join(
                    "M" + "L".join(f"{x:.2f} {top - y:.2f}" for x, y in run) for run in shape.runs
                )
                look = 'fill="none"' if shape.fill is None else f'fill="{_grey(shape.fill)}"'
                if shape.width:
                    look += f' stroke="{_grey(shape.grey)}" stroke-width="{shape.width}"'
                if shape.dash:
                    look += f' stroke-dasharray="{" ".join(map(measure, shape.dash))}"'
                yield f'<path d="{path}{"" if shape.fill is None else "Z"}" {look}/>'


def _header_places(shape: Shape) -> list[int]:
    """Cells are counted row by row."""
    count, top = len(shape.align), min(shape.header_rows, shape.height)
    left = range(min(shape.header_columns, count))
    return [*range(top * count), *[i * count + j for i in range(top, shape.height) for j in left]]


@lru_cache(maxsize=512)
def _tags(shape: Shape, empty: tuple[int, ...], bare: bool) -> list[list[str]]:
    """What stands before, between and after each row's cells. An `empty` header is none."""
    columns = [
        letter
        + " vl" * (j in shape.column_rules and j < shape.ruled)
        + " vr" * (j + 1 == shape.ruled and j + 1 in shape.column_rules)
        + " side" * (j >= shape.ruled)
        + " apart" * (shape.pads[j][0] >= 1)
        for j, letter in enumerate(shape.align)
    ]
    headers = set(_header_places(shape)).difference(empty)
    rows = []
    for i in range(shape.height):
        is_closed = i + 1 == shape.height and i + 1 in shape.row_rules
        rules = "ht" * (i in shape.row_rules) + " hb" * is_closed
        tags = [f'<tr class="{rules.strip()}">' if rules else "<tr>"]
        for j, column in enumerate(columns):
            if bare:
                look = f'align="{_ALIGN[shape.align[j]]}"'
            else:
                look = f'class="{column}{" shaded" * ((i, j) in shape.shaded)}"'
            if i * len(columns) + j in headers:
                tags[-1] += f'<th scope="{"col" if i < shape.header_rows else "row"}" {look}>'
                tags.append("</th>")
            else:
                tags[-1] += f"<td {look}>"
                tags.append("</td>")
        tags[-1] += "<td></td>" * shape.has_footers + "</tr>"  # That cell takes up a wide footer.
        rows.append(tags)
    return rows


def _grey(level: float) -> str:
    return "#" + f"{round(level * 255):02x}" * 3
