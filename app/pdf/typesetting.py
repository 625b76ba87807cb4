"""Many documents to many PDFs: a few long runs of the engine, split afterwards."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...solver.errors import InputError
from ...templates.blocks import Document
from ...templates.render import latex
from ...templates.render.renderer import has_figure
from .embedded import run_typst
from .engines import Engine
from .specimen import specimen
from .tex import run_tex

TIMEOUT = 60.0

# TeX takes as long to start as to set some ten documents. Typst starts at once, but holds a whole
# run in memory.
_RUN_LENGTH = {"pdflatex": 50, "lualatex": 50, "typst": 20}


@dataclass(frozen=True)
class _Run:
    engine: Engine
    templates: Path | None
    documents: Sequence[Document]
    timeout: float


def latex_source(documents: Sequence[Document], templates: Path | None = None) -> str:
    """One self-contained `.tex` file with all the documents."""
    return latex.source(documents, templates)


def typeset(
    documents: Sequence[Document],
    engine: Engine,
    templates: Path | None = None,
    jobs: int = 1,
    progress: Callable[[int], object] | None = None,
    warn: Callable[[str], object] | None = None,
) -> list[bytes]:
    """A PDF for each document, the same whatever `jobs` is.

    `progress` gets the number of documents just finished. `warn` gets each warning once: a
    character that the fonts lack, or an overfull line.
    """
    if engine.name not in _RUN_LENGTH:
        raise InputError(f"the engine {engine.name} makes no PDFs", hint="Use --engine auto.")
    groups = _groups(documents, _RUN_LENGTH[engine.name])
    runs = [
        _Run(engine, templates, [documents[k] for k in group], TIMEOUT * (1 + len(group) // 25))
        for group in groups
    ]
    pdfs = [b""] * len(documents)
    warned: set[str] = set()
    for group, (parts, warnings) in zip(groups, _results(runs, jobs), strict=True):
        for k, part in zip(group, parts, strict=True):
            pdfs[k] = part
        for warning in warnings:
            if warn is not None and warning not in warned:
                warned.add(warning)
                warn(warning)
        if progress is not None:
            progress(len(group))
    return pdfs


def _groups(documents: Sequence[Document], length: int) -> list[list[int]]:
    """Runs of nearly equal length. Only those with figures pay for loading TikZ."""
    groups = []
    for figures in (True, False):
        members = [k for k, d in enumerate(documents) if has_figure(d.blocks) == figures]
        count = -(-len(members) // length)
        groups += [members[start::count] for start in range(count)]
    return groups


def _results(runs: Sequence[_Run], jobs: int) -> Iterator[tuple[list[bytes], list[str]]]:
    if jobs <= 1 or len(runs) <= 1:
        yield from map(_set, runs)
        return
    from concurrent.futures import ThreadPoolExecutor

    # Threads do: the engines are processes of their own.
    pool = ThreadPoolExecutor(min(jobs, len(runs)))
    try:
        yield from pool.map(_set, runs)
    finally:
        pool.shutdown(cancel_futures=True)


def _set(run: _Run) -> tuple[list[bytes], list[str]]:
    from .pages import split

    documents = [specimen(), *run.documents]
    if run.engine.name == "typst":
        from ...templates.render import typst

        source = typst.render(documents, run.templates, marked=True)
        pdf, warnings = run_typst(source.text, run.templates, run.timeout), []
    else:
        source = latex.render(documents, run.templates, marked=True)
        engine = run.engine
        output = run_tex(engine.name, engine.program, source.text, run.templates, run.timeout)
        pdf, warnings = output.pdf, output.warnings
    warnings += [
        f"The fonts have no U+{ord(c):04X} ({unicodedata.name(c, 'unnamed').lower()}), "
        "so a substitute is printed."
        for c in sorted(source.substituted)
    ]
    return split(pdf, [None, *run.documents]), warnings
