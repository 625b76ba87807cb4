"""Marks for tests that need a working TeX or poppler's tools."""

import shutil

import pytest

needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
needs_lualatex = pytest.mark.skipif(
    not shutil.which("lualatex"), reason="lualatex is not installed"
)
needs_poppler = pytest.mark.skipif(
    not shutil.which("pdftotext"), reason="pdftotext is not installed"
)
