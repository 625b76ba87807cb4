"""A figure reduced to paths, circles and labels, so that every format draws the same ink."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from ...solver.records import record
from ..figures import NORMAL, THIN, XY, Circle, Figure, Grid, Label, Line, Polygon

_DASHES = {"solid": (), "dashed": (1.6, 1.0), "dotted": (0.3, 0.7)}


@record
class Path:
    """Runs of points. It is stroked if it has a `width`, and closed and filled if a `fill`."""

    runs: Sequence[Sequence[XY]]
    width: float = 0
    grey: float = 0
    dash: tuple[float, ...] = ()
    fill: float | None = None


def ink(figure: Figure) -> Iterator[Path | Circle | Label]:
    for shape in figure.shapes:
        if isinstance(shape, Line):
            yield from _line(shape)
        elif isinstance(shape, Polygon):
            if shape.points:
                yield Path([shape.points], NORMAL if shape.outline else 0, fill=shape.grey)
        elif isinstance(shape, Grid):
            yield _grid(shape)
        else:
            yield shape


def dark_runs(modules: Sequence[Sequence[bool]]) -> Iterator[tuple[int, int, int]]:
    """The dark stretches of a QR code, as column, row from the top, and length."""
    for y, row in enumerate(modules):
        x = 0
        for dark, run in groupby(map(bool, row)):
            length = len(list(run))
            if dark:
                yield x, y, length
            x += length


def _line(line: Line) -> Iterator[Path]:
    points = list(line.points)
    if len(points) < 2:
        return
    (x, y), (tip_x, tip_y) = points[-2:]
    length = math.hypot(tip_x - x, tip_y - y)
    if line.arrow and length:
        size = min(1.5 + 2 * line.width, length)
        dx, dy = (tip_x - x) / length * size, (tip_y - y) / length * size
        points[-1] = notch = tip_x - 0.75 * dx, tip_y - 0.75 * dy
        left, right = ((tip_x - dx + s * dy, tip_y - dy - s * dx) for s in (0.36, -0.36))
        yield Path([((tip_x, tip_y), left, notch, right)], fill=line.grey)
    yield Path([points], line.width, line.grey, _DASHES[line.dash])


def _grid(grid: Grid) -> Path:
    (x, y), (dx, dy) = grid.corner, grid.step
    right, top = x + grid.columns * dx, y + grid.rows * dy
    upright = [((x + k * dx, y), (x + k * dx, top)) for k in range(grid.columns + 1)]
    level = [((x, y + k * dy), (right, y + k * dy)) for k in range(grid.rows + 1)]
    return Path(upright + level, THIN, 0.76)
