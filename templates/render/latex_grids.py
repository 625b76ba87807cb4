"""A grid as a TeX alignment."""

from __future__ import annotations

import hashlib
from functools import lru_cache
from typing import Any

from markupsafe import Markup

from .environment import markup, measure
from .grids import Grid
from .inline import Writer

_GLUE = {"l": ("", r"\hfil"), "c": (r"\hfil", r"\hfil"), "r": (r"\hfil", "")}
_KERNS = {0: "", 0.55: r"\kern\lppad"}
_UNNAMED = Markup()


def alignment(grid: Grid, rows: list[list[str]], width: float, write: Writer) -> dict[str, Any]:
    """An `\\halign`, whose first column holds only the strut that gives rows their height."""
    rules = frozenset() if grid.writable else grid.column_rules
    strut = "write" if grid.writable else "equation" if grid.equations else "table"
    columns = _columns(strut, grid.align, tuple(grid.pads), rules, bool(grid.footers))
    if grid.footers:
        rows[0].append("")  # With no cell, the last column could get a negative width.
    for i, j in grid.shaded:
        rule = r"\lpv" if j + 1 in rules else ""
        rows[i][j] = f"\\omit\\lpshade {grid.align[j]}{{{rows[i][j]}}}{rule}"
    lines = [f"&{'&'.join(row)}\\cr" for row in rows]
    for i in range(len(rows), -1, -1):
        if i in grid.row_rules:
            lines.insert(i, f"\\multispan{{{grid.ruled + 1}}}\\lph\\cr")
        elif grid.writable:
            lines.insert(i, f"\\multispan{{{grid.ruled + 1}}}\\lphthin\\cr")
    if grid.writable:
        lines.append(_uprights(grid, width))
    start = grid.footer_column
    for footer in grid.footers:
        span = f"\\multispan{{{len(grid.align) - start + 1}}}{_kern(grid.pads[start][0])}"
        lines.append(f"{'&' * (start + 1)}{span}{{}}{write(footer)}\\hfil\\cr")
    body = "\n".join(lines)
    name = _UNNAMED
    if grid.writable:
        # Papers repeat their grids by the thousand, so TeX sets each once and keeps it by name.
        name = Markup(hashlib.sha256(f"{columns}{body}".encode()).hexdigest()[:12])
    return {"columns": columns, "rows": markup(body), "name": name}


@lru_cache(maxsize=512)
def _columns(
    strut: str,
    align: str,
    pads: tuple[tuple[float, float], ...],
    rules: frozenset[int],
    has_footers: bool,
) -> Markup:
    columns = [f"\\lp{strut}strut#"]
    for side, (left, right) in zip(align, pads, strict=True):
        before, after = _GLUE[side]
        columns.append(f"{_kern(left)}{before}#{after}{_kern(right)}")
    ruled = [column + r"\lpv" * (k in rules) for k, column in enumerate(columns)]
    # An empty column takes up a wide footer.
    return Markup("&".join(ruled + ["#"] * has_footers))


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
