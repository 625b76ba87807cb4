"""A window of the plane on paper: its scale, its squared grid and its axes."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, lru_cache

from ...solver.phrases import Name
from ...solver.problem import Problem
from ...solver.records import record
from ...solver.rows import Row
from ..figures import NORMAL, XY, Grid, Shape, arrow
from .labels import Canvas, around, size_of
from .window import HalfPlane, Point, Window, clipped, step_for

_MARGIN = 7.0
_LARGEST_CELL = 10.0
_MOST_CELLS = 22

Pair = Sequence[Fraction | int]


@record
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
        return self.along(0, p[0]), self.along(1, p[1])

    def along(self, axis: int, value: Fraction | int) -> float:
        (n, d), (scale, shift, unit) = value.as_integer_ratio(), self._scales[axis]
        return _MARGIN + (n * scale - d * shift) / (d * unit) * self.cell

    @cached_property
    def _scales(self) -> list[tuple[int, ...]]:
        """For each axis, whole numbers with which v lies (v scale - shift) / unit cells in."""
        edges = self.window.left, self.window.bottom
        return [Row.of((1, *pair)).nums for pair in zip(edges, self.steps, strict=True)]

    @cached_property
    def corners(self) -> list[Point]:
        return self.window.corners()

    def normal(self, plane: HalfPlane) -> XY:
        """The direction on paper, across the line, in which its left side grows."""
        x, y = float(plane.a * self.steps[0]), float(plane.b * self.steps[1])
        return x / math.hypot(x, y), y / math.hypot(x, y)

    def chord(self, plane: HalfPlane) -> tuple[XY, XY] | None:
        if not (plane.a or plane.b):
            return None
        ends = sorted(clipped(self.corners, [replace(plane, relation="=")]))
        return (self.at(ends[0]), self.at(ends[-1])) if len(ends) > 1 else None

    def canvas(self) -> Canvas:
        right, top = self.at((self.window.right, self.window.top))
        return Canvas((0, 0, right + _MARGIN, top + _MARGIN))


def grid(frame: Frame) -> Grid:
    w, (dx, dy) = frame.window, frame.steps
    cells = int((w.right - w.left) / dx), int((w.top - w.bottom) / dy)
    return Grid((_MARGIN, _MARGIN), (frame.cell, frame.cell), *cells)


def axes(frame: Frame, canvas: Canvas, problem: Problem) -> list[Shape]:
    """The axes, with their numbers outside the grid, where no line can cross them."""
    w, (dx, dy) = frame.window, frame.steps
    x, y = frame.at((min(max(0, w.left), w.right), min(max(0, w.bottom), w.top)))
    right, top = frame.at((w.right, w.top))
    shapes: list[Shape] = [arrow((_MARGIN, y), (right + 3, y), NORMAL)]
    shapes.append(arrow((x, _MARGIN), (x, top + 3), NORMAL))
    for axis, low, high, step in ((0, w.left, w.right, dx), (1, w.bottom, w.top, dy)):
        p, q = step.as_integer_ratio()
        marks = {k: _number(k * p, q) for k in range(int(low / step), int(high / step) + 1)}
        need = max(size[axis] for _, size in marks.values()) + 1
        every = next(n for n in (1, 2, 5, 10, 20, 50) if n * frame.cell >= need or n == 50)
        for k, (number, size) in marks.items():
            if k % every == 0:
                along, half = frame.along(axis, number), size[1 - axis] / 2
                across = max(half + 0.01, _MARGIN - 1.3 - half)
                shapes += canvas.fix((across, along) if axis else (along, across), number, size)
    for name, tip, angle in zip(
        map(Name, problem.names), ((right + 3, y), (x, top + 3)), (1.2, 0.3), strict=True
    ):
        size = size_of(name)
        shapes.append(canvas.place(name, size, around(tip, size, 1, angle)))
    return shapes


@lru_cache(maxsize=512)
def _number(numerator: int, denominator: int) -> tuple[Fraction, XY]:
    """A number on an axis and its size. Most pictures have the same ones."""
    number = Fraction(numerator, denominator)
    return number, size_of(number)


def _grown(low: Fraction | int, high: Fraction | int, span: Fraction) -> Point:
    """The range made `span` long, on the side where it already reaches further from 0."""
    return (Fraction(low), low + span) if high >= -low else (high - span, Fraction(high))
