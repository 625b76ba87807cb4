"""Documents as one Typst file, which needs only the fonts that the engine embeds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ..blocks import Cell, Document
from ..figures import XY, Circle, Figure, Label
from . import drawing
from .environment import measure
from .grids import Entry, Grid
from .plain import plain_writer
from .renderer import PART_MARK, Renderer, Source
from .typst_writer import TypstWriter

_ALIGN = {"l": "L", "c": "C", "r": "R"}
_EM = 3.87
_GENEROUS_LETTER = 0.68
_TALL = 36


def source(documents: Sequence[Document], templates: Path | None = None) -> str:
    """Each document starts a page, and numbers its pages from 1."""
    return render(documents, templates).text


def render(documents: Sequence[Document], templates: Path | None, marked: bool = False) -> Source:
    """With `marked`, each document's first page carries an annotation to split the PDF by."""
    writers = {d.language: TypstWriter(d.language) for d in documents} or {"en": TypstWriter("en")}
    renderers = {language: _Typst(writer, templates) for language, writer in writers.items()}
    mark = Markup(f'#place(link("{PART_MARK}", box(width: 1pt, height: 1pt)))\n' if marked else "")
    parts = []
    for document in documents:
        renderer = renderers[document.language]
        body = mark + renderer.blocks(document.blocks)
        parts.append(renderer.template("part", document=document, body=body))
    text = next(iter(renderers.values())).template("document", parts=parts)
    return Source(f"{text!s}\n", frozenset(c for w in writers.values() for c in w.substituted))


class _Typst(Renderer):
    form = "typst"

    def marked(self, cell: Cell) -> str:
        inner = self.write(cell.content)
        if cell.mark == "wrong":
            right = "none" if cell.correction is None else f"[{self.write(cell.correction)}]"
            return f"#wrong([{inner}],{right})"
        return f"#{cell.mark}-cell[{inner}]" if cell.mark in ("pivot", "gap") else inner

    def grid(self, grid: Grid, width: float) -> dict[str, Any]:
        rows = [[f"[{cell}]" for cell in row] for row in self.cells(grid)]
        for row in rows:
            if row[0] == "[]":
                row[0] = "[#strut]"
        for i, j in grid.shaded:
            rows[i][j] = f"shaded{rows[i][j]}"
        widths = self._widths(grid)
        least = grid.cell_width(width)
        columns = [
            f"{measure(least)}mm" if grid.writable and j < grid.ruled and w <= least else "auto"
            for j, w in enumerate(widths)
        ]
        lines = [",".join(row) + "," for row in rows]
        start = grid.footer_column
        lines += [
            f"{'[],' * start}grid.cell(colspan:{len(widths) - start},align:L)[{self.write(footer)}],"
            for footer in grid.footers
        ]
        lines += [
            f"grid.hline(y:{k},end:{grid.ruled},stroke:rule)," for k in sorted(grid.row_rules)
        ]
        lines += [f"grid.vline(x:{k},stroke:rule)," for k in sorted(grid.column_rules)]
        total = sum(max(w, least) if grid.writable else w for w in widths)
        plain = plain_writer(self.write.language)
        footer = max((len(plain(line)) for line in grid.footers), default=0) * _EM * 0.55
        return {
            "columns": Markup(",".join(columns)),
            "align": Markup(",".join(_ALIGN[letter] for letter in grid.align)),
            "insets": Markup(",".join(f"({left}em,{right}em)" for left, right in grid.pads)),
            "rows": Markup("\n".join(lines)),
            "may_overflow": max(total, footer + widths[0]) > width or len(rows) > _TALL,
        }

    def _widths(self, grid: Grid) -> list[float]:
        """Upper bounds in millimetres. Measuring sets a table twice, so most are spared it."""
        plain = plain_writer(self.write.language)

        def length(entry: Entry) -> int:
            if type(entry) is Cell:
                return max(3, len(plain(entry.content))) + len(plain(entry.correction)) + 1
            return len(plain(entry))  # type: ignore[arg-type]

        return [
            (max(map(length, column)) * _GENEROUS_LETTER + sum(pads)) * _EM
            for column, pads in zip(zip(*grid.rows, strict=True), grid.pads, strict=False)
        ] or [0]

    def ink(self, figure: Figure) -> Iterator[str]:
        def at(point: XY) -> str:
            return f"({point[0]:.2f}mm,{figure.height - point[1]:.2f}mm)"

        for shape in drawing.ink(figure):
            if isinstance(shape, Label):
                backed = str(shape.backed).lower()
                yield f"tag({at(shape.at)},{backed})[{self.write(shape.content)}]"
            elif isinstance(shape, Circle):
                sizes = f"{shape.radius:.2f}mm,{shape.width:.2f}mm"
                yield f"disc({at(shape.centre)},{sizes},{_grey(shape.grey)})"
            else:
                steps = [
                    f"curve.{'line' if k else 'move'}({at(point)})"
                    for run in shape.runs
                    for k, point in enumerate(run)
                ]
                if shape.fill is not None:
                    steps += ['curve.close(mode:"straight")', f"fill:{_grey(shape.fill)}"]
                dash = "".join(f"{length}mm," for length in shape.dash)
                pen = f'paint:{_grey(shape.grey)},thickness:{shape.width:.2f}mm,join:"round"'
                stroke = (
                    f"({pen},dash:{f'({dash})' if dash else 'none'})" if shape.width else "none"
                )
                yield f"place(curve({','.join(steps)},stroke:{stroke}))"


def _grey(level: float) -> str:
    return f"luma({round(level * 100)}%)"
