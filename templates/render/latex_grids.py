"""A grid as a TeX alignment."""

from __future__ import annotations

import hashlib
from typing import Any

from markupsafe import Markup

from .environment import measure
from .grids import Grid
from .inline import Writer

_GLUE = {"l": ("", r"\hfil"), "c": (r"\hfil", r"\hfil"), "r": (r"\hfil", "")}


def alignment(grid: Grid, rows: list[list[str]], width: float, write: Writer) -> dict[str, Any]:
    """An `\\halign`, whose first column holds only the strut that gives rows their height."""
    count = len(grid.align)

    def rule(k: int) -> str:
        lined = grid.writable and k <= grid.ruled
        return r"\lpv" if k in grid.column_rules else r"\lpvthin" if lined else ""

    strut = "write" if grid.writable else "equation" if grid.equations else "table"
    columns = [f"\\lp{strut}strut#{rule(0)}"]
    for j, (align, (left, right)) in enumerate(zip(grid.align, grid.pads, strict=True)):
        before, after = _GLUE[align]
        columns.append(f"\\kern{left}em{before}#{after}\\kern{right}em{rule(j + 1)}")
    if grid.footers:
        # An empty column takes up a wide footer. With no cell it could get a negative width.
        columns.append("#")
        rows[0].append("")
    for i, j in grid.shaded:
        rows[i][j] = f"\\omit\\lpshade {grid.align[j]}{{{rows[i][j]}}}{rule(j + 1)}"
    lines = []
    if grid.writable:
        least = f"&\\omit\\kern{measure(grid.cell_width(width))}mm"
        lines.append(f"\\omit{least * grid.ruled}\\cr")
    for i in range(len(rows) + 1):
        if i in grid.row_rules or grid.writable:
            fill = "lph" if i in grid.row_rules else "lphthin"
            lines.append(f"\\multispan{{{grid.ruled + 1}}}\\{fill}\\cr")
        if i < len(rows):
            lines.append(f"&{'&'.join(rows[i])}\\cr")
    start = grid.footer_column
    lines += [
        f"{'&' * (start + 1)}\\multispan{{{count - start + 1}}}\\kern{grid.pads[start][0]}em"
        f"{{}}{write(footer)}\\hfil\\cr"
        for footer in grid.footers
    ]
    preamble, body = "&".join(columns), "\n".join(lines)
    # Papers repeat their grids by the thousand, so TeX sets each once and keeps it by name.
    name = hashlib.sha256((preamble + body).encode()).hexdigest()[:12] if grid.writable else ""
    return {"columns": Markup(preamble), "rows": Markup(body), "name": Markup(name)}
