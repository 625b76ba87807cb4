"""Documents as one self-contained LaTeX file, for pdfLaTeX or LuaLaTeX."""

from __future__ import annotations

import weakref
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from markupsafe import Markup

from ..blocks import Block, Cell, Document
from ..figures import Figure
from .environment import environment
from .grids import Grid
from .latex_figures import ink
from .latex_grids import alignment
from .latex_writer import LatexWriter
from .renderer import PART_MARK, Renderer, Source, has_figure

_writer = cache(LatexWriter)
_bodies: dict[int, tuple[object, Markup]] = {}


def source(documents: Sequence[Document], templates: Path | None = None) -> str:
    """Each document starts a page, and numbers its pages from 1."""
    return render(documents, templates).text


def render(
    documents: Sequence[Document], templates: Path | None, marked: bool = False, quick: bool = False
) -> Source:
    """With `marked`, each document's first page carries an annotation to split the PDF by.

    `quick` adds the shortcuts, which suit only our own templates.
    """
    languages = dict.fromkeys(document.language for document in documents) or ["en"]
    renderers = {language: _renderer(language, templates) for language in languages}
    mark = Markup(f"\\lpmark{{{PART_MARK}}}\n" if marked else "")
    parts = []
    for document in documents:
        renderer = renderers[document.language]
        body = mark + renderer.body(document)
        parts.append(renderer.template("part", document=document, body=body))
    first, figures = next(iter(languages)), any(has_figure(d.blocks) for d in documents)
    if templates is None and parts:
        head, between, tail = _frame(first, figures, quick)
        text = f"{head}{between.join(parts)}{tail}\n"
    else:
        whole = renderers[first].template("document", parts=parts, figures=figures, quick=False)
        text = f"{whole!s}\n"
    return Source.of(text, [_writer(language).substituted for language in languages])


@cache
def _frame(language: str, figures: bool, quick: bool) -> list[str]:
    """What our own template sets before, between and after the parts, whatever they hold."""
    parts = [Markup("\0")] * 2
    whole = _renderer(language, None).template(
        "document", parts=parts, figures=figures, quick=quick
    )
    return str(whole).split("\0")


def fragment(blocks: Iterable[Block], language: str) -> str:
    """Blocks alone, to `\\input` into a document whose preamble has `macros()`."""
    return f"{_renderer(language, None).blocks(blocks)!s}\n"


def macros() -> str:
    """What a fragment needs in the preamble. It leaves the page and the fonts alone."""
    defined = _renderer("en", None).template("macros")
    return f"\\usepackage{{amsfonts,amstext}}\n\\makeatletter\n{defined!s}\n\\makeatother\n"


def _renderer(language: str, templates: Path | None) -> _Latex:
    """It outlives a document for the sake of shared blocks, but not an edit of the templates."""
    return _kept_renderer(language, templates, environment("latex", templates))


@lru_cache(maxsize=16)
def _kept_renderer(language: str, templates: Path | None, _: object) -> _Latex:
    return _Latex(_writer(language), templates)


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
        return alignment(grid, self.cells(grid), width, self.write)

    def ink(self, figure: Figure) -> Iterator[str]:
        return ink(figure, self.write)
