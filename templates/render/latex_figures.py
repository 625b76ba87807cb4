"""A figure's ink in TikZ's basic layer, which is many times faster than its path syntax.

`shortcuts.j2` stands in for each command that is written here.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from ..figures import XY, Circle, Figure, Label
from . import drawing
from .environment import measure
from .inline import Writer

_POINTS = 72 / 25.4  # In a millimetre. They are the unit of a PDF.
_HANDLE = 0.5523  # Of the Bézier curve that is nearest to a quarter of the unit circle.


def ink(figure: Figure, write: Writer) -> Iterator[str]:
    for shape in drawing.ink(figure):
        if isinstance(shape, Label):
            command = "lpbacked" if shape.backed else "lplabel"
            yield f"\\{command}{_point(shape.at)}{{{write(shape.content)}}}"
        elif isinstance(shape, Circle):
            pen = _pen(shape.width, 0, (), shape.grey)
            yield f"\\lppath{pen}{{{_circle(shape)}\\pgfpathclose\\pgfusepathqfillstroke}}"
        else:
            path = "".join(
                "\\pgfpathqmoveto" + "\\pgfpathqlineto".join(map(_point, run)) for run in shape.runs
            )
            closing = "" if shape.fill is None else r"\pgfpathclose"
            use = ("fill" if closing else "") + ("stroke" if shape.width else "")
            pen = _pen(shape.width, shape.grey, shape.dash, shape.fill or 0)
            yield f"\\lppath{pen}{{{path}{closing}\\pgfusepathq{use or 'stroke'}}}"


def _circle(circle: Circle) -> str:
    (x, y), dx, dy = circle.centre, circle.radius, 0.0
    path = f"\\pgfpathqmoveto{_point((x + dx, y))}"
    for _ in range(4):
        steps = (1, _HANDLE), (_HANDLE, 1), (0, 1)
        points = ((x + a * dx - b * dy, y + a * dy + b * dx) for a, b in steps)
        path += "\\pgfpathqcurveto" + "".join(map(_point, points))
        dx, dy = -dy, dx
    return path


def _point(point: XY) -> str:
    return f"{{{point[0] * _POINTS:.2f}bp}}{{{point[1] * _POINTS:.2f}bp}}"


@cache
def _pen(width: float, grey: float, dash: tuple[float, ...], fill: float) -> str:
    points = [measure(length * _POINTS) for length in (width, *dash)]
    return f"{{{points[0]}}}{{{measure(grey)}}}{{{' '.join(points[1:])}}}{{{measure(fill)}}}"
