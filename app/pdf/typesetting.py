"""Many documents to many PDFs: a long run of the engine, split afterwards."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...solver.errors import InputError
from ...templates.blocks import Document
from ...templates.render import latex
from ...templates.render.renderer import Source
from .engines import Engine
from .pages import split
from .process import Child
from .specimen import specimen
from .tex import Output, Overdue, run_tex, started_tex, tex_output

TIMEOUT = 60.0

# Typst holds a whole run in memory.
_TYPST_RUN = 26

Warn = Callable[[str], object]


class Press:
    """Sets one list of documents. Between `start` and `finish`, the caller can do other work.

    This one stands for the engine `none`, and makes no PDFs.
    """

    def __init__(self, templates: Path | None) -> None:
        self.templates = templates
        self.documents: Sequence[Document] = ()

    def start(self, documents: Sequence[Document]) -> None:
        self.documents = documents

    def finish(self, warn: Warn) -> list[bytes]:
        """`warn` is told of a character that the fonts lack, and of an overfull line."""
        return []


class _TexPress(Press):
    def __init__(self, templates: Path | None, engine: Engine, tex: Child) -> None:
        super().__init__(templates)
        self._engine, self._tex = engine, tex
        self._substituted: frozenset[str] = frozenset()

    def start(self, documents: Sequence[Document]) -> None:
        super().start(documents)
        source = self._source(quick=self.templates is None)
        self._substituted = source.substituted
        self._tex.feed(source.text)

    def finish(self, warn: Warn) -> list[bytes]:
        output = self._output()
        for warning in (*output.warnings, *_substitutes(self._substituted)):
            warn(warning)
        return split(output.pdf, [None, *self.documents])

    def _source(self, quick: bool) -> Source:
        return latex.render([specimen(), *self.documents], self.templates, True, quick)

    def _output(self) -> Output:
        """The shortcuts reach into LaTeX's internals. A release that refuses them goes without."""
        name, timeout = self._engine.name, _timeout(self.documents)
        try:
            return tex_output(name, self._tex, self.templates, timeout)
        except InputError as error:
            if self.templates is not None or isinstance(error, Overdue):
                raise
        return run_tex(name, self._engine.program, self._source(quick=False).text, None, timeout)


class _TypstPress(Press):
    def finish(self, warn: Warn) -> list[bytes]:
        from ...templates.render import typst
        from .embedded import run_typst

        pdfs, total = [], len(self.documents)
        count = -(-total // _TYPST_RUN)
        for k in range(count):
            run = self.documents[k * total // count : (k + 1) * total // count]
            source = typst.render([specimen(), *run], self.templates, marked=True)
            pdfs += split(run_typst(source.text, self.templates, _timeout(run)), [None, *run])
            for warning in _substitutes(source.substituted):
                warn(warning)
        return pdfs


@contextmanager
def press(engine: Engine, templates: Path | None) -> Iterator[Press]:
    """A TeX starts to load at once, and is stopped at the end whatever has happened."""
    if engine.name in ("none", "typst"):
        yield Press(templates) if engine.name == "none" else _TypstPress(templates)
    else:
        with started_tex(engine.program, templates) as tex:
            yield _TexPress(templates, engine, tex)


def latex_source(documents: Sequence[Document], templates: Path | None = None) -> str:
    """One self-contained `.tex` file with all the documents."""
    return latex.source(documents, templates)


def typeset(
    documents: Sequence[Document],
    engine: Engine,
    templates: Path | None = None,
    warn: Warn = lambda _: None,
) -> list[bytes]:
    """A PDF for each document. `warn` gets each warning once."""
    if engine.name == "none":
        raise InputError("the engine none makes no PDFs", hint="Use --engine auto.")
    warnings: list[str] = []
    with press(engine, templates) as own:
        own.start(documents)
        pdfs = own.finish(warnings.append)
    for warning in dict.fromkeys(warnings):
        warn(warning)
    return pdfs


def _timeout(documents: Sequence[Document]) -> float:
    return TIMEOUT * (1 + len(documents) // 25)


def _substitutes(characters: frozenset[str]) -> list[str]:
    return [
        f"The fonts have no U+{ord(c):04X} ({unicodedata.name(c, 'unnamed').lower()}), "
        "so a substitute is printed."
        for c in sorted(characters)
    ]
