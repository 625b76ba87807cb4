"""Documents as one self-contained LaTeX file, for pdfLaTeX or LuaLaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path

from markupsafe import Markup

from ..blocks import LINE_WIDTH, Block, Document, LongTable
from .environment import environment
from .latex_blocks import HOLE, Latex, Stencils, around
from .latex_writer import LatexWriter
from .renderer import PART_MARK, Source, has_figure

_writer = cache(LatexWriter)
_MARK = Markup(f"\\lpmark{{{PART_MARK}}}\n")


def source(documents: Sequence[Document], templates: Path | None = None) -> str:
    """Each document starts a page, and numbers its pages from 1."""
    return render(documents, templates).text


def render(documents: Sequence[Document], templates: Path | None, marked: bool = False) -> Source:
    """With `marked`, each document's first page carries an annotation to split the PDF by."""
    parts = [_part(document, templates, marked) for document in documents]
    languages = [document.language for document in documents] or ["en"]
    figures = any(has_figure(document.blocks) for document in documents)
    if templates is None and parts:
        head, between, tail = _frame(figures, False)
        text = f"{head}{between.join(parts)}{tail}\n"
    else:
        first = _renderer(languages[0], templates)
        text = f"{first.template('document', parts=parts, figures=figures, quick=False)!s}\n"
    return Source.of(text, [_writer(language).substituted for language in set(languages)])


def quick_frame() -> tuple[str, str]:
    """What stands before and after `quick_part`s: our own preamble with the shortcuts."""
    head, _, tail = _frame(False, True)
    return head, tail


def quick_part(document: Document) -> Source:
    """A marked document, by the built-in templates."""
    return Source.of(f"{_part(document, None, True)!s}\n", [_writer(document.language).substituted])


def _part(document: Document, templates: Path | None, marked: bool) -> Markup:
    renderer = _renderer(document.language, templates)
    body = renderer.body(document)
    return renderer.template("part", document=document, body=_MARK + body if marked else body)


@cache
def _frame(figures: bool, quick: bool) -> list[str]:
    """What our own template sets before, between and after the parts, whatever they hold."""
    renderer = _renderer("en", None)
    return around(renderer.template("document", parts=[HOLE] * 2, figures=figures, quick=quick))


def fragment(blocks: Iterable[Block], language: str) -> str:
    """Blocks alone, to `\\input` into a document whose preamble has `macros()`."""
    return f"{_renderer(language, None).blocks(blocks)!s}\n"


def written_rows(table: LongTable, language: str) -> list[list[str]]:
    """Each cell, as a `Written` can hold it for the same place in a later table."""
    rows = _renderer(language, None).long_table(table, LINE_WIDTH)["rows"]
    return [list(map(str, row)) for row in rows]


def macros() -> str:
    """What a fragment needs in the preamble. It leaves the page and the fonts alone."""
    defined = _renderer("en", None).template("macros")
    return f"\\usepackage{{amsfonts,amstext}}\n\\makeatletter\n{defined!s}\n\\makeatother\n"


def _renderer(language: str, templates: Path | None) -> Latex:
    """It outlives a document for the sake of shared blocks, but not an edit of the templates."""
    return _kept_renderer(language, templates, environment("latex", templates))


@lru_cache(maxsize=16)
def _kept_renderer(language: str, templates: Path | None, _: object) -> Latex:
    return (Stencils if templates is None else Latex)(_writer(language), templates)
