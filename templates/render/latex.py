"""Documents as one self-contained LaTeX file, for pdfLaTeX or LuaLaTeX."""

from __future__ import annotations

import hashlib
import weakref
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ..blocks import Cell, Document
from ..figures import XY, Circle, Figure, Label
from . import drawing
from .environment import measure
from .grids import Grid
from .latex_writer import LatexWriter
from .renderer import PART_MARK, Renderer, Source, has_figure

_GLUE = {"l": ("", r"\hfil"), "c": (r"\hfil", r"\hfil"), "r": (r"\hfil", "")}


_writer = cache(LatexWriter)
_bodies: dict[int, tuple[object, Markup]] = {}


def source(documents: Sequence[Document], templates: Path | None = None) -> str:
    """Each document starts a page, and numbers its pages from 1."""
    return render(documents, templates).text


def render(documents: Sequence[Document], templates: Path | None, marked: bool = False) -> Source:
    """With `marked`, each document's first page carries an annotation to split the PDF by."""
    languages = dict.fromkeys(document.language for document in documents) or ["en"]
    writers = {language: _writer(language) for language in languages}
    renderers = {language: _Latex(writer, templates) for language, writer in writers.items()}
    mark = Markup(f"\\lpmark{{{PART_MARK}}}\n" if marked else "")
    parts = []
    for document in documents:
        renderer = renderers[document.language]
        body = mark + renderer.body(document)
        parts.append(renderer.template("part", document=document, body=body))
    text = next(iter(renderers.values())).template(
        "document", parts=parts, figures=any(has_figure(d.blocks) for d in documents)
    )
    return Source.of(f"{text!s}\n", (writer.substituted for writer in writers.values()))


class _Latex(Renderer):
    form = "latex"

    def body(self, document: Document) -> Markup:
        """Kept while the document lives: a build asks for its `.tex` and then its PDF."""
        known = _bodies.get(id(document))
        if known is None:
            weakref.finalize(document, _bodies.pop, id(document), None)
        if known is None or known[0] is not self.environment:
            known = _bodies[id(document)] = self.environment, self.blocks(document.blocks)
        return known[1]

    def marked(self, cell: Cell) -> str:
        inner = self.write(cell.content)
        if cell.mark == "wrong":
            return f"\\lpwrong{{{inner}}}{{{self.write(cell.correction)}}}"
        return f"\\lp{cell.mark}{{{inner}}}" if cell.mark in ("pivot", "gap") else inner

    def grid(self, grid: Grid, width: float) -> dict[str, Any]:
        """An `\\halign`, whose first column holds only the strut that gives rows their height."""
        count = len(grid.align)

        def rule(k: int) -> str:
            lined = grid.writable and k <= grid.ruled
            return r"\lpv" if k in grid.column_rules else r"\lpvthin" if lined else ""

        strut = "write" if grid.writable else "equation" if grid.equations else "table"
        columns = [f"\\lp{strut}strut#{rule(0)}"]
        for j, (align, (left, right)) in enumerate(zip(grid.align, grid.pads, strict=True)):
            before, after = _GLUE[align]
            columns.append(f"\\kern{left}em{before}#{after}\\kern{right}em{rule(j + 1)}")
        rows = self.cells(grid)
        if grid.footers:
            # An empty column takes up a wide footer. With no cell it could get a negative width.
            columns.append("#")
            rows[0].append("")
        for i, j in grid.shaded:
            rows[i][j] = f"\\omit\\lpshade {grid.align[j]}{{{rows[i][j]}}}{rule(j + 1)}"
        lines = []
        if grid.writable:
            least = f"&\\omit\\kern{measure(grid.cell_width(width))}mm"
            lines.append(f"\\omit{least * grid.ruled}\\cr")
        for i in range(len(rows) + 1):
            if i in grid.row_rules or grid.writable:
                fill = "lph" if i in grid.row_rules else "lphthin"
                lines.append(f"\\multispan{{{grid.ruled + 1}}}\\{fill}\\cr")
            if i < len(rows):
                lines.append(f"&{'&'.join(rows[i])}\\cr")
        start = grid.footer_column
        lines += [
            f"{'&' * (start + 1)}\\multispan{{{count - start + 1}}}\\kern{grid.pads[start][0]}em"
            f"{{}}{self.write(footer)}\\hfil\\cr"
            for footer in grid.footers
        ]
        preamble, body = "&".join(columns), "\n".join(lines)
        # Papers repeat their grids by the thousand, so TeX sets each once and keeps it by name.
        name = hashlib.sha256((preamble + body).encode()).hexdigest()[:12] if grid.writable else ""
        return {"columns": Markup(preamble), "rows": Markup(body), "name": Markup(name)}

    def ink(self, figure: Figure) -> Iterator[str]:
        """TikZ's basic layer, which is many times faster than its path syntax."""
        for shape in drawing.ink(figure):
            if isinstance(shape, Label):
                command = "lpbacked" if shape.backed else "lplabel"
                yield f"\\{command}{_point(shape.at)}{{{self.write(shape.content)}}}"
            elif isinstance(shape, Circle):
                circle = f"\\pgfqpoint{_point(shape.centre)}}}{{{measure(shape.radius)}mm"
                pen = _pen(shape.width, 0, (), shape.grey)
                yield f"{pen}\\pgfpathcircle{{{circle}}}\\pgfusepathqfillstroke"
            else:
                path = "".join(
                    "\\pgfpathqmoveto" + "\\pgfpathqlineto".join(map(_point, run))
                    for run in shape.runs
                )
                closing = "" if shape.fill is None else r"\pgfpathclose"
                use = ("fill" if closing else "") + ("stroke" if shape.width else "")
                pen = _pen(shape.width, shape.grey, shape.dash, shape.fill or 0)
                yield f"{pen}{path}{closing}\\pgfusepathq{use or 'stroke'}"


def _point(point: XY) -> str:
    return f"{{{point[0]:.2f}mm}}{{{point[1]:.2f}mm}}"


def _pen(width: float, grey: float, dash: tuple[float, ...], fill: float) -> str:
    points = [measure(length * 72 / 25.4) for length in (width, *dash)]
    return f"\\lppen{{{points[0]}}}{{{measure(grey)}}}{{{' '.join(points[1:])}}}{{{measure(fill)}}}"
