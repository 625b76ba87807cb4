"""One paper's key, looked up in a built exam."""

from __future__ import annotations

from pathlib import Path

from ...templates.blocks import Document
from ...templates.render.terminal import render
from ..choices import language_from
from .building import find_paper
from .documents import key_document
from .manifest import load_exam


def key(folder: Path | str, code: str, *, language: str | None = None, width: int = 100) -> str:
    """The worked key of the paper with that code or student id, as plain text."""
    document = find_key(folder, code, language)
    return render(document.blocks, document.language, width)


def find_key(folder: Path | str, code: str, language: str | None) -> Document:
    exam = load_exam(folder)
    student = find_paper(exam, code)
    if language:
        student = student.model_copy(update={"language": language_from(language)})
    return key_document(exam, student)
