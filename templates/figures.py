"""A drawing described once, for TikZ, Typst and SVG. `pictures/` builds the usual ones.

Coordinates are millimetres from the lower left corner, with y upwards. They are floats: they only
place ink. Everything is black, white or grey (`grey` runs from 0, black, to 1, white). Shapes are
drawn in order, later ones on top.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal

from ..solver.records import record

if TYPE_CHECKING:
    from .blocks import Content

XY = tuple[float, float]
Dash = Literal["solid", "dashed", "dotted"]

THIN, NORMAL, THICK = 0.12, 0.25, 0.6


@record
class Line:
    """A line through the points, `width` millimetres thick, perhaps with a head at its end."""

    points: Sequence[XY]
    width: float = NORMAL
    dash: Dash = "solid"
    arrow: bool = False
    grey: float = 0


@record
class Polygon:
    points: Sequence[XY]
    grey: float = 0.87
    outline: bool = False


@record
class Circle:
    """A black outline, `width` thick, filled with `grey`."""

    centre: XY
    radius: float
    grey: float = 1
    width: float = NORMAL


@record
class Label:
    """Words or a formula in 9 pt type, centred on `at`. A `backed` label hides what is under it."""

    at: XY
    content: Content
    backed: bool = False


@record
class Grid:
    """Squared paper from the lower left `corner`: so many cells, each `step` wide and high."""

    corner: XY
    step: XY
    columns: int
    rows: int


Shape = Line | Polygon | Circle | Label | Grid


@record
class Figure:
    """A block. `alt` says in a sentence what it shows, for the terminal and for screen readers."""

    width: float
    height: float
    shapes: Sequence[Shape]
    alt: Content
    caption: Content | None = None


def point(at: XY, radius: float = 0.7) -> Circle:
    return Circle(at, radius, grey=0)


def arrow(start: XY, end: XY, width: float = NORMAL) -> Line:
    return Line((start, end), width, arrow=True)
