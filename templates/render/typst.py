"""Documents as one Typst file, which needs only the fonts that the engine embeds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, count
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from ..blocks import Block, Cell, Document
from ..figures import XY, Circle, Figure, Label
from ..shared_blocks import is_shared_id
from . import drawing
from .grids import Entry, Grid
from .metrics import extent
from .renderer import PART_MARK, Renderer, Source
from .typst_writer import TypstWriter

_EM = 11 * 25.4 / 72
_TALLEST = 224
_SQUARE = 800  # The side of the square in `sheet`, in ems.


class _Cell(NamedTuple):
    name: str
    width: float
    height: float


_writer = cache(TypstWriter)


def source(documents: Sequence[Document], templates: Path | None = None) -> str:
    """Each document starts a page, and numbers its pages from 1."""
    return render(documents, templates).text


def render(documents: Sequence[Document], templates: Path | None, marked: bool = False) -> Source:
    """With `marked`, each document's first page carries an annotation to split the PDF by."""
    languages = dict.fromkeys(document.language for document in documents) or ["en"]
    writers = {language: _writer(language) for language in languages}
    renderers = {language: _Typst(writer, templates) for language, writer in writers.items()}
    mark = Markup(f'#place(link("{PART_MARK}", box(width: 1pt, height: 1pt)))\n' if marked else "")
    parts = []
    for document in documents:
        renderer = renderers[document.language]
        body = mark + renderer.blocks(document.blocks)
        parts.append(renderer.template("part", document=document, body=body))
    named = Markup("".join(line for own in renderers.values() for line in own.definitions()))
    text = next(iter(renderers.values())).template("document", parts=[named, *parts])
    return Source.of(f"{text!s}\n", (writer.substituted for writer in writers.values()))


class _Typst(Renderer):
    form = "typst"

    def __init__(self, writer: TypstWriter, templates: Path | None) -> None:
        super().__init__(writer, templates)
        self.known: dict[str, _Cell] = {}
        self._named: dict[str, Markup] = {}

    def definitions(self) -> Iterator[str]:
        """Typst lays out a named value once, however often it is used."""
        yield from (f"#let {cell.name}=[{text}]\n" for text, cell in self.known.items() if text)
        yield from (f"#let {name[1:-1]!s}=[{text!s}]\n" for text, name in self._named.items())

    def block(self, block: Block, width: float) -> Markup:
        written = super().block(block, width)
        if not is_shared_id(id(block)):
            return written
        return self._named.setdefault(
            written, Markup(f"#{self.write.language}b{len(self._named)};")
        )

    def marked(self, cell: Cell) -> str:
        inner = self.write(cell.content)
        if cell.mark == "wrong":
            right = "none" if cell.correction is None else f"[{self.write(cell.correction)}]"
            return f"#wrong([{inner}],{right})"
        return f"#{cell.mark}-cell[{inner}]" if cell.mark in ("pivot", "gap") else inner

    def grid(self, grid: Grid, width: float) -> dict[str, Any]:
        """Every cell is placed by hand: Typst's own grid sets each three times to measure it."""
        written = iter(self.cells(grid))
        cells = [[self._cell(entry, next(written)) for entry in row] for row in grid.rows]
        footers = [self._cell(footer, self.write(footer)) for footer in grid.footers]
        least = grid.cell_width(width) / _EM if grid.writable else 0
        widths = [
            max(max(cell.width for cell in column) + sum(pads), least * (j < grid.ruled))
            for j, (column, pads) in enumerate(
                zip(zip(*cells, strict=True), grid.pads, strict=False)
            )
        ]
        pitch = 8 / _EM if grid.writable else 1.48 if grid.equations else 1.68
        lines = [*cells, *([footer] for footer in footers)]
        xs = [0, *accumulate(widths)]
        ys = [0, *accumulate(max(pitch, *(cell.height for cell in row)) for row in lines)]
        indent = xs[grid.footer_column] + grid.pads[grid.footer_column][0] if footers else 0
        total = max([xs[-1], *(indent + footer.width + 0.5 for footer in footers)])

        ink = [
            f"shade({xs[j]:.2f},{ys[i]:.2f},{xs[end] - xs[j]:.2f},{ys[i + 1] - ys[i]:.2f})"
            for i, j, end in _stretches(grid.shaded)
        ]
        every = range(len(cells) + 1), range(grid.ruled + 1)
        for pen, (across, down) in (
            ("thin-rule", every if grid.writable else ((), ())),
            ("rule", (sorted(grid.row_rules), sorted(grid.column_rules))),
        ):
            if across or down:
                levels = "".join(f"{ys[k]:.2f}," for k in across if k <= len(cells))
                uprights = "".join(f"{xs[k]:.2f}," for k in down if k <= grid.ruled)
                size = f"{xs[grid.ruled]:.2f},{ys[len(cells)]:.2f}"
                ink.append(f"rules({pen},({levels}),({uprights}),{size})")
        anchors = [
            {
                "l": f"L,dx:{xs[j] + left:.2f}em",
                "c": f"C,dx:{(xs[j] + left + xs[j + 1] - right - _SQUARE) / 2:.2f}em",
                "r": f"R,dx:{xs[j + 1] - right - _SQUARE:.2f}em",
            }[grid.align[j]]
            for j, (left, right) in enumerate(grid.pads)
        ]
        for i, row in enumerate(lines):
            dy = f"dy:{(ys[i] + ys[i + 1] - _SQUARE) / 2:.2f}em"
            places = anchors if i < len(cells) else [f"L,dx:{indent:.2f}em"]
            pairs = zip(places, row, strict=True)
            ink.append(";".join(f"place({at},{dy},{cell.name})" for at, cell in pairs if cell.name))
        factor = min(1.0, width / (total * _EM or 1), _TALLEST / (ys[-1] * _EM or 1))
        return {
            "size": (float(total), float(ys[-1])),
            "factor": Markup(f"{int(factor * 1000) / 1000}") if factor < 1 else None,
            "ink": Markup("\n".join(filter(None, ink))),
        }

    def _cell(self, entry: Entry, written: str) -> _Cell:
        """Equal cells share one named value, which Typst then sets only once."""
        cell = self.known.get(written)
        if cell is None:
            language = self.write.language
            if isinstance(entry, Cell):
                width, height = extent(entry.content, language)
                if entry.mark == "gap":
                    width = max(width, 1.8) + 0.2
                elif entry.mark == "wrong":
                    width += 0.8 + extent(entry.correction, language)[0]
            else:
                width, height = extent(entry, language)
            name = f"{language}{len(self.known)}" if written else ""
            cell = self.known[written] = _Cell(name, width, height)
        return cell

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


@lru_cache(maxsize=256)
def _stretches(cells: frozenset[tuple[int, int]]) -> list[tuple[int, int, int]]:
    """Neighbours in a row, as that row, the first column, and the column after the last."""
    firsts = sorted((i, j) for i, j in cells if (i, j - 1) not in cells)
    return [(i, j, next(k for k in count(j) if (i, k) not in cells)) for i, j in firsts]


def _grey(level: float) -> str:
    return f"luma({round(level * 100)}%)"
