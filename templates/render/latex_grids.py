"""A grid as a TeX alignment."""

from __future__ import annotations

import hashlib
import re
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from .environment import markup, measure
from .grids import Grid, Shape
from .inline import Writer

_GLUE = {"l": ("", r"\hfil"), "c": (r"\hfil", r"\hfil"), "r": (r"\hfil", "")}
_KERNS = {0: "", 0.55: r"\kern\lppad"}
_UNNAMED = Markup()


def alignment(grid: Grid, cells: list[str], width: float, write: Writer) -> dict[str, Any]:
    """An `\\halign`, whose first column holds only the strut that gives rows their height."""
    columns, blank = _blank(grid.shape)
    pieces = blank.copy()
    pieces[1::2] = cells
    body = "".join(pieces)
    if grid.writable:
        body += "\n" + _uprights(grid, width)
    start = grid.footer_column
    for footer in grid.footers:
        span = f"\\multispan{{{len(grid.align) - start + 1}}}{_kern(grid.pads[start][0])}"
        body += f"\n{'&' * (start + 1)}{span}{{}}{write(footer)}\\hfil\\cr"
    name = _UNNAMED
    if grid.writable:
        # Papers repeat their grids by the thousand, so TeX sets each once and keeps it by name.
        name = Markup(hashlib.sha256(f"{columns}{body}".encode()).hexdigest()[:12])
    return {"columns": columns, "rows": markup(body), "name": name}


@lru_cache(maxsize=1024)
def _blank(shape: Shape) -> tuple[Markup, list[str]]:
    """The columns, and the lines in pieces, of which every second is a place for a cell."""
    rules = frozenset() if shape.writable else shape.column_rules
    rows = [["%"] * len(shape.align) for _ in range(shape.height)]
    if shape.has_footers:
        rows[0].append("")  # With no cell, the last column could get a negative width.
    for i, j in shape.shaded:
        rule = r"\lpv" if j + 1 in rules else ""
        rows[i][j] = f"\\omit\\lpshade {shape.align[j]}{{%}}{rule}"
    lines = [f"&{'&'.join(row)}\\cr" for row in rows]
    for i in range(shape.height, -1, -1):
        if i in shape.row_rules:
            lines.insert(i, f"\\multispan{{{shape.ruled + 1}}}\\lph\\cr")
        elif shape.writable:
            lines.insert(i, f"\\multispan{{{shape.ruled + 1}}}\\lphthin\\cr")
    return _columns(shape, rules), re.split("(%)", "\n".join(lines))


def _columns(shape: Shape, rules: frozenset[int]) -> Markup:
    strut = "write" if shape.writable else "equation" if shape.equations else "table"
    columns = [f"\\lp{strut}strut#"]
    for side, (left, right) in zip(shape.align, shape.pads, strict=True):
        before, after = _GLUE[side]
        columns.append(f"{_kern(left)}{before}#{after}{_kern(right)}")
    ruled = [column + r"\lpv" * (k in rules) for k, column in enumerate(columns)]
    # An empty column takes up a wide footer.
    return Markup("&".join(ruled + ["#"] * shape.has_footers))


def _uprights(grid: Grid, width: float) -> str:
    """A last row without height, which sets the least width of a cell and draws each rule whole."""
    least = f"\\kern{measure(grid.cell_width(width))}mm\\hfil"
    cells = [
        "\\omit" + least * (k > 0) + (r"\lpup" if k in grid.column_rules else r"\lpupthin")
        for k in range(grid.ruled + 1)
    ]
    return "&".join(cells) + r"\cr"


def _kern(ems: float) -> str:
    return _KERNS.get(ems, f"\\kern{ems:g}em")
