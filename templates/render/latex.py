"""Documents as one self-contained LaTeX file, for pdfLaTeX or LuaLaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from pathlib import Path

from markupsafe import Markup

from ..blocks import Block, Document
from .environment import environment
from .latex_blocks import HOLE, Latex, Stencils, around
from .latex_writer import LatexWriter
from .renderer import PART_MARK, Source, has_figure

_writer = cache(LatexWriter)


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
    renderer = _renderer(language, None)
    return around(renderer.template("document", parts=[HOLE] * 2, figures=figures, quick=quick))


def fragment(blocks: Iterable[Block], language: str) -> str:
    """Blocks alone, to `\\input` into a document whose preamble has `macros()`."""
    return f"{_renderer(language, None).blocks(blocks)!s}\n"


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
