"""Many documents to many PDFs: a long run of the engine, split afterwards."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

from ...solver.errors import InputError
from ...templates.blocks import Document
from ...templates.render import latex
from ...templates.render.latex_repeats import Repeats
from ...templates.render.renderer import Source
from .engines import Engine
from .pages import split
from .specimen import specimen
from .tex import Output, Overdue, Tex, TexError, early_tex, run_tex, started_tex

TIMEOUT = 60.0

# Typst holds a whole run in memory. About 30 keys of four tasks have this many blocks.
_TYPST_BLOCKS = 1600

Warn = Callable[[str], object]


class Press:
    """Sets the documents that are added to it. This one is for the engine `none`: no PDFs."""

    def __init__(self, templates: Path | None) -> None:
        self.templates = templates
        self.names: list[str] = []
        self.documents: list[Document] = []

    def add(self, name: str, document: Document) -> None:
        self.names.append(name)
        self.documents.append(document)

    def end(self) -> None:
        """No more will be added. Until `pdfs`, the caller can do other work."""

    def pdfs(self, warn: Warn) -> dict[str, bytes]:
        """By name. `warn` is told of a character that the fonts lack, and of an overfull line."""
        return {}


class _TexPress(Press):
    """An instructor's own templates make one whole source."""

    def __init__(self, tex: Tex) -> None:
        super().__init__(tex.inputs)
        self.tex = tex
        self.substituted: frozenset[str] = frozenset()

    def end(self) -> None:
        source = self.source()
        self.substituted = source.substituted
        self.tex.begin(source.text)

    def pdfs(self, warn: Warn) -> dict[str, bytes]:
        import_module("pikepdf")  # While TeX is still at work.
        output = self.output()
        for warning in (*output.warnings, *_substitutes(self.substituted)):
            warn(warning)
        return dict(zip(self.names, split(output.pdf, [None, *self.documents]), strict=True))

    def source(self) -> Source:
        return latex.render([specimen(), *self.documents], self.templates, marked=True)

    def output(self) -> Output:
        return self.tex.output(_timeout(self.documents))


class _QuickPress(_TexPress):
    """With the built-in templates, TeX takes shortcuts and gets each document as it comes."""

    def __init__(self, tex: Tex, program: str) -> None:
        super().__init__(tex)
        self._program, self._repeats = program, Repeats()
        tex.begin(_quick_head())

    def add(self, name: str, document: Document) -> None:
        super().add(name, document)
        source = latex.quick_part(document)
        self.substituted |= source.substituted
        self.tex.child.feed(self._repeats.shortened(source.text))

    def end(self) -> None:
        self.tex.child.feed(latex.quick_frame()[1])

    def output(self) -> Output:
        """The shortcuts reach into LaTeX's internals. A release that refuses them goes without."""
        try:
            return super().output()
        except Overdue:
            raise
        except TexError:
            name, program = self.tex.name, self._program
            return run_tex(name, program, self.source().text, None, _timeout(self.documents))


class _TypstPress(Press):
    def pdfs(self, warn: Warn) -> dict[str, bytes]:
        from ...templates.render import typst
        from .embedded import run_typst

        pdfs, total = [], len(self.documents)
        blocks = sum(len(document.blocks) + 1 for document in self.documents)
        count = min(total, -(-blocks // _TYPST_BLOCKS))
        for k in range(count):
            run = self.documents[k * total // count : (k + 1) * total // count]
            source = typst.render([specimen(), *run], self.templates, marked=True)
            pdfs += split(run_typst(source.text, self.templates, _timeout(run)), [None, *run])
            for warning in _substitutes(source.substituted):
                warn(warning)
        return dict(zip(self.names, pdfs, strict=True))


@contextmanager
def press(engine: Engine, templates: Path | None) -> Iterator[Press]:
    """A TeX starts to load at once, and is stopped at the end whatever has happened."""
    if not engine.is_tex:
        yield Press(templates) if engine.name == "none" else _TypstPress(templates)
    else:
        with started_tex(engine.name, engine.program, templates) as tex:
            yield _QuickPress(tex, engine.program) if templates is None else _TexPress(tex)


def warm_up(engine: Engine, templates: Path | None) -> None:
    """Lets a TeX that was started early read the preamble of the next press."""
    if templates is None and (tex := early_tex(engine.program)):
        tex.begin(_quick_head())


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
        for k, document in enumerate(documents):
            own.add(str(k), document)
        own.end()
        pdfs = own.pdfs(warnings.append)
    for warning in dict.fromkeys(warnings):
        warn(warning)
    return list(pdfs.values())


def _quick_head() -> str:
    return latex.quick_frame()[0] + latex.quick_part(specimen()).text


def _timeout(documents: Sequence[Document]) -> float:
    return TIMEOUT * (1 + len(documents) // 25)


def _substitutes(characters: frozenset[str]) -> list[str]:
    return [
        f"The fonts have no U+{ord(c):04X} ({unicodedata.name(c, 'unnamed').lower()}), "
        "so a substitute is printed."
        for c in sorted(characters)
    ]
