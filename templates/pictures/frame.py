"""A window of the plane on paper: its scale, its squared grid and its axes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from ...solver.phrases import Name
from ...solver.problem import Problem
from ..figures import NORMAL, XY, Grid, Shape, arrow
from .labels import Canvas, around, size_of
from .window import HalfPlane, Point, Window, clipped, step_for

_MARGIN = 7.0
_LARGEST_CELL = 10.0
_MOST_CELLS = 22

Pair = Sequence[Fraction | int]


@dataclass(frozen=True)
class Frame:
    """A window on paper, with square cells `cell` millimetres wide."""

    window: Window
    steps: Point
    cell: float

    @staticmethod
    def of(window: Window, size: float, square: bool) -> Frame:
        spans = window.right - window.left, window.top - window.bottom
        dx, dy = (step_for(span, _MOST_CELLS) for span in spans)
        if max(spans) <= 2 * min(spans):
            dx = dy = max(dx, dy)
        whole = Window(
            math.floor(window.left / dx) * dx,
            math.ceil(window.right / dx) * dx,
            math.floor(window.bottom / dy) * dy,
            math.ceil(window.top / dy) * dy,
        )
        cells = max((whole.right - whole.left) / dx, (whole.top - whole.bottom) / dy)
        if square:
            whole = Window(
                *_grown(whole.left, whole.right, cells * dx),
                *_grown(whole.bottom, whole.top, cells * dy),
            )
        return Frame(whole, (dx, dy), min(_LARGEST_CELL, (size - 2 * _MARGIN) / float(cells)))

    def at(self, p: Pair) -> XY:
        x, y = (
            (p[0] - self.window.left) / self.steps[0],
            (p[1] - self.window.bottom) / self.steps[1],
        )
        return _MARGIN + float(x) * self.cell, _MARGIN + float(y) * self.cell

    def normal(self, plane: HalfPlane) -> XY:
        """The direction on paper, across the line, in which its left side grows."""
        x, y = float(plane.a * self.steps[0]), float(plane.b * self.steps[1])
        return x / math.hypot(x, y), y / math.hypot(x, y)

    def chord(self, plane: HalfPlane) -> tuple[XY, XY] | None:
        if not (plane.a or plane.b):
            return None
        ends = sorted(clipped(self.window.corners(), [replace(plane, relation="=")]))
        return (self.at(ends[0]), self.at(ends[-1])) if len(ends) > 1 else None

    def canvas(self) -> Canvas:
        right, top = self.at((self.window.right, self.window.top))
        return Canvas((0, 0, right + _MARGIN, top + _MARGIN))


def grid(frame: Frame) -> Grid:
    w, (dx, dy) = frame.window, frame.steps
    cells = int((w.right - w.left) / dx), int((w.top - w.bottom) / dy)
    return Grid((_MARGIN, _MARGIN), (frame.cell, frame.cell), *cells)


def axes(frame: Frame, canvas: Canvas, problem: Problem) -> Iterator[Shape]:
    """The axes, with their numbers outside the grid, where no line can cross them."""
    w, (dx, dy) = frame.window, frame.steps
    x, y = frame.at((min(max(0, w.left), w.right), min(max(0, w.bottom), w.top)))
    right, top = frame.at((w.right, w.top))
    yield arrow((_MARGIN, y), (right + 3, y), NORMAL)
    yield arrow((x, _MARGIN), (x, top + 3), NORMAL)
    for axis, low, high, step in ((0, w.left, w.right, dx), (1, w.bottom, w.top, dy)):
        marks = range(int(low / step), int(high / step) + 1)
        need = max(size_of(k * step)[axis] for k in marks) + 1
        every = next(n for n in (1, 2, 5, 10, 20, 50) if n * frame.cell >= need or n == 50)
        for k in marks:
            if k % every == 0:
                along = frame.at((k * step, k * step))[axis]
                half = size_of(k * step)[1 - axis] / 2
                across = max(half + 0.01, _MARGIN - 1.3 - half)
                yield from canvas.fix((across, along) if axis else (along, across), k * step)
    for name, tip, angle in zip(
        problem.names, ((right + 3, y), (x, top + 3)), (1.2, 0.3), strict=True
    ):
        yield canvas.place(Name(name), around(tip, size_of(Name(name)), 1, angle))


def _grown(low: Fraction | int, high: Fraction | int, span: Fraction) -> Point:
    """The range made `span` long, on the side where it already reaches further from 0."""
    return (Fraction(low), low + span) if high >= -low else (high - span, Fraction(high))
