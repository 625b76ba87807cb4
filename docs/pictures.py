"""Draws the manual's pictures from real keys. It needs pdftoppm, and TeX for the usual look."""

from __future__ import annotations

import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageOps

from lpexam.app import build, read_problem
from lpexam.app.pdf.engines import choose_engine
from lpexam.app.pdf.typesetting import typeset
from lpexam.generator.registry import KINDS
from lpexam.solver.notation import PRESETS
from lpexam.solver.simplex import solve
from lpexam.solver.view import view_of
from lpexam.templates.blocks import Beside, Document, code
from lpexam.templates.explain.grids import grid_block

DOCS = Path(__file__).parent
FRONT_PAGE = """
[[task]]
kind = "simplex"
rows = 2
variables = 2
pivots = 2
"""


def save(name: str, pdf: bytes, resolution: int, pages: int = 1) -> None:
    """The first pages side by side, without their footers and margins, in 16 greys."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["pdftoppm", "-gray", "-r", str(resolution), "-l", str(pages), "-", "page"]
        subprocess.run(command, input=pdf, cwd=folder, check=True)
        parts = [_trimmed(Image.open(file)) for file in sorted(Path(folder).iterdir())]
    _side_by_side(parts).quantize(16).save(DOCS / "images" / f"{name}.png", optimize=True)


def _trimmed(page: Image.Image) -> Image.Image:
    body = page.crop((0, 0, page.width, int(page.height * 0.93)))
    return ImageOps.expand(body.crop(ImageOps.invert(body).getbbox()), 24, 255)


def _side_by_side(parts: Sequence[Image.Image]) -> Image.Image:
    whole = Image.new("L", (sum(p.width for p in parts), max(p.height for p in parts)), 255)
    for k, part in enumerate(parts):
        whole.paste(part, (sum(earlier.width for earlier in parts[:k]), 0))
    return whole


def key_of(tasks: str) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        exam = Path(folder, "exam.toml")
        head = 'title = "Linear programming"\nseed = "manual"\nvariants = 1\n'
        exam.write_text(head + tasks, encoding="utf-8")
        return next(build(exam, Path(folder, "out")).folder.glob("private/keys/*")).read_bytes()


def notations() -> bytes:
    trace = solve(read_problem(DOCS.parent / "examples" / "problem.txt"))
    tableaus = [step.tableau for step in trace.steps]
    grids = [
        grid_block(view_of(trace, notation).grids(tableaus)[1], code(name))
        for name, notation in PRESETS.items()
    ]
    rows = [Beside(grids[k : k + 2]) for k in range(0, len(grids), 2)]
    return typeset([Document("Notations", "en", rows, "")], choose_engine())[0]


def main() -> None:
    (DOCS / "images").mkdir(exist_ok=True)
    save("key", key_of(FRONT_PAGE), 90, pages=2)
    save("notations", notations(), 110)
    for kind in KINDS:
        page = (DOCS / "kinds" / f"{kind}.md").read_text(encoding="utf-8")
        save(kind, key_of(re.findall(r"(?s)```toml\n(.*?)```", page)[0]), 80, pages=2)


if __name__ == "__main__":
    main()
