"""A figure's ink in LaTeX."""

from __future__ import annotations

from collections.abc import Iterator

from ..figures import XY, Circle, Figure, Label
from . import drawing
from .environment import measure
from .inline import Writer


def ink(figure: Figure, write: Writer) -> Iterator[str]:
    """TikZ's basic layer, which is many times faster than its path syntax."""
    for shape in drawing.ink(figure):
        if isinstance(shape, Label):
            command = "lpbacked" if shape.backed else "lplabel"
            yield f"\\{command}{_point(shape.at)}{{{write(shape.content)}}}"
        elif isinstance(shape, Circle):
            circle = f"\\pgfqpoint{_point(shape.centre)}}}{{{measure(shape.radius)}mm"
            pen = _pen(shape.width, 0, (), shape.grey)
            yield f"{pen}\\pgfpathcircle{{{circle}}}\\pgfusepathqfillstroke"
        else:
            path = "".join(
                "\\pgfpathqmoveto" + "\\pgfpathqlineto".join(map(_point, run)) for run in shape.runs
            )
            closing = "" if shape.fill is None else r"\pgfpathclose"
            use = ("fill" if closing else "") + ("stroke" if shape.width else "")
            pen = _pen(shape.width, shape.grey, shape.dash, shape.fill or 0)
            yield f"{pen}{path}{closing}\\pgfusepathq{use or 'stroke'}"


def _point(point: XY) -> str:
    return f"{{{point[0]:.2f}mm}}{{{point[1]:.2f}mm}}"


def _pen(width: float, grey: float, dash: tuple[float, ...], fill: float) -> str:
    points = [measure(length * 72 / 25.4) for length in (width, *dash)]
    return f"\\lppen{{{points[0]}}}{{{measure(grey)}}}{{{' '.join(points[1:])}}}{{{measure(fill)}}}"
