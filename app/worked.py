"""The forms in which any worked solution can be had: JSON, text, LaTeX and PDF."""

from __future__ import annotations

from abc import ABC, abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .atomic import write_atomically
from .choices import choice

if TYPE_CHECKING:
    from ..templates.blocks import Document


class Worked(ABC):
    @abstractmethod
    def to_json(self, language: str = "en") -> dict[str, Any]:
        """What the command prints under `--json`."""

    @abstractmethod
    def document(self, language: str = "en", picture: bool = False) -> Document:
        """The solution as blocks, with a `picture` where it has one."""

    def text(self, language: str = "en", width: int = 100) -> str:
        from ..templates.render.terminal import render

        document = self.document(language)
        return render(document.blocks, document.language, width)

    def latex(self, language: str = "en") -> str:
        """A self-contained `.tex` file."""
        from ..templates.render.latex import source

        return source([self.document(language, picture=True)])

    def write_pdf(self, path: Path | str, language: str = "en", engine: str = "auto") -> list[str]:
        """Returns what there is to tell: a change of engine, or the engine's warnings."""
        from .pdf.engines import NAMES, choose_engine
        from .pdf.typesetting import typeset

        chosen = choose_engine(choice("engine", engine, NAMES))
        told = [chosen.note] if chosen.note else []
        [pdf] = typeset([self.document(language, picture=True)], chosen, warn=told.append)
        write_atomically(Path(path), pdf)
        return told
