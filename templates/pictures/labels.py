"""Places for labels, found by search, so that none covers another."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..blocks import Content
from ..figures import XY, Label
from ..render.metrics import LINE, extent

Box = tuple[float, float, float, float]

_EM = 3.175
_CROSSING = 12.0
_SEARCH_STEP = 2.0


def size_of(content: Content) -> XY:
    """The width and height of a label in millimetres, erring on the large side."""
    width, height = extent(content)
    slashes = 0.6 * (height > LINE)  # SVG sets a fraction on one line.
    return (1.04 * width + slashes) * _EM + 0.5, height * _EM


def box_of(at: XY, size: XY) -> Box:
    return at[0] - size[0] / 2, at[1] - size[1] / 2, at[0] + size[0] / 2, at[1] + size[1] / 2


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def beside(at: XY, direction: XY, size: XY, gap: float) -> XY:
    """The centre of a label that clears the line through `at` across the unit `direction`."""
    reach = gap + (abs(direction[0]) * size[0] + abs(direction[1]) * size[1]) / 2
    return at[0] + direction[0] * reach, at[1] + direction[1] * reach


def around(at: XY, size: XY, gap: float, angle: float = math.pi / 4) -> Iterator[tuple[float, XY]]:
    """Centres round a point with their costs: near it and towards `angle` is cheap."""
    for extra in (0, 1.5, 3.5):
        for k in range(-5, 7):
            x, y = math.cos(angle + k * math.pi / 6), math.sin(angle + k * math.pi / 6)
            push_x, push_y = (max(-1, min(1, 2 * v)) / 2 for v in (x, y))
            reach = gap + extra
            centre = at[0] + x * reach + push_x * size[0], at[1] + y * reach + push_y * size[1]
            yield 2.5 * extra + 0.4 * abs(k), centre


@dataclass
class Canvas:
    """What is on a figure so far. Labels never enter `boxes`, and avoid `segments`."""

    bounds: Box
    boxes: list[Box] = field(default_factory=list)
    segments: list[tuple[XY, XY]] = field(default_factory=list)

    def fix(self, at: XY, content: Content) -> Iterator[Label]:
        """A label that has only one place, and is left out if that is taken."""
        box = box_of(at, size_of(content))
        if self._free(box):
            self.boxes.append(box)
            yield Label(at, content)

    def place(self, content: Content, candidates: Iterable[tuple[float, XY]]) -> Label:
        """The label at its cheapest free place, or else at the nearest free one."""
        size = size_of(content)
        ranked = sorted(candidates)
        best: tuple[float, XY, bool] | None = None
        for cost, at in ranked:
            if best is not None and cost >= best[0]:
                break
            box = box_of(at, size)
            if self._free(box):
                crossed = sum(_crosses(box, *segment) for segment in self.segments)
                if best is None or cost + _CROSSING * crossed < best[0]:
                    best = cost + _CROSSING * crossed, at, crossed > 0
        _, at, backed = best or (0, self._nearest(ranked[0][1], size), True)
        self.boxes.append(box_of(at, size))
        return Label(at, content, backed)

    def _free(self, box: Box) -> bool:
        left, bottom, right, top = self.bounds
        inside = left <= box[0] and bottom <= box[1] and box[2] <= right and box[3] <= top
        return inside and not any(overlap(box, other) for other in self.boxes)

    def _nearest(self, wanted: XY, size: XY) -> XY:
        left, bottom, right, top = (int(edge / _SEARCH_STEP) for edge in self.bounds)
        spots = [
            (x * _SEARCH_STEP, y * _SEARCH_STEP)
            for x in range(left, right + 1)
            for y in range(bottom, top + 1)
        ]
        spots.sort(key=lambda spot: math.dist(spot, wanted))
        return next((spot for spot in spots if self._free(box_of(spot, size))), wanted)


def _crosses(box: Box, start: XY, end: XY) -> bool:
    low, high = 0.0, 1.0
    for axis in (0, 1):
        step = end[axis] - start[axis]
        near, far = box[axis] - start[axis], box[axis + 2] - start[axis]
        if abs(step) > 1e-9:
            near, far = sorted((near / step, far / step))
            low, high = max(low, near), min(high, far)
        elif near > 0 or far < 0:
            return False
    return low <= high
