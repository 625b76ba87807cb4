"""Marks for tests that need a working TeX or poppler's tools, and a count of pages."""

import io
import shutil

import pikepdf
import pytest

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
needs_lualatex = pytest.mark.skipif(
    not shutil.which("lualatex"), reason="lualatex is not installed"
)
needs_poppler = pytest.mark.skipif(
    not shutil.which("pdftotext"), reason="pdftotext is not installed"
)


def page_count(pdf):
    with pikepdf.open(io.BytesIO(pdf) if isinstance(pdf, bytes) else pdf) as opened:
        return len(opened.pages)
