"""Places for labels, found by search, so that none covers another."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from heapq import heappop, heappush
from itertools import pairwise

from ..blocks import Content
from ..figures import XY, Label
from ..render.metrics import LINE, extent

Box = tuple[float, float, float, float]
# A cost and a centre. In a list of them the cheapest comes first, and the centre breaks ties.
Place = tuple[float, XY]

_EM = 3.175
_CROSSING = 12.0
_SEARCH_STEP = 2.0
_ROUNDING = 1e-6


def size_of(content: Content) -> XY:
    """The width and height of a label in millimetres, erring on the large side."""
    width, height = extent(content)
    slashes = 0.6 * (height > LINE)  # SVG sets a fraction on one line.
    return (1.04 * width + slashes) * _EM + 0.5, height * _EM


def box_of(at: XY, size: XY) -> Box:
    (x, y), dx, dy = at, size[0] / 2, size[1] / 2
    return x - dx, y - dy, x + dx, y + dy


def overlap(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def beside(at: XY, direction: XY, size: XY, gap: float) -> XY:
    """The centre of a label that clears the line through `at` across the unit `direction`."""
    reach = gap + (abs(direction[0]) * size[0] + abs(direction[1]) * size[1]) / 2
    return at[0] + direction[0] * reach, at[1] + direction[1] * reach


def around(at: XY, size: XY, gap: float, angle: float = math.pi / 4) -> list[Place]:
    """Places round a point, in order: near it and towards `angle` is cheap."""
    (x, y), (width, height) = at, size
    return sorted(
        [
            (cost, (x + dx + push_x * width, y + dy + push_y * height))
            for cost, dx, dy, push_x, push_y in _rings(gap, angle)
        ]
    )


@lru_cache(maxsize=16)
def _rings(gap: float, angle: float) -> list[tuple[float, float, float, float, float]]:
    """Costs, each with an offset in millimetres and a further one in sizes of the label."""
    rings = []
    for extra in (0, 1.5, 3.5):
        for k in range(-5, 7):
            x, y = math.cos(angle + k * math.pi / 6), math.sin(angle + k * math.pi / 6)
            push_x, push_y = (max(-1, min(1, 2 * v)) / 2 for v in (x, y))
            reach = gap + extra
            rings.append((2.5 * extra + 0.4 * abs(k), x * reach, y * reach, push_x, push_y))
    return sorted(rings)


def with_doubt(places: Iterable[Place], doubt: Callable[[XY], float]) -> Iterator[Place]:
    """Places of rising cost, in order again after each has become dearer by its `doubt`.

    A doubt is slow to measure and never negative, so it is measured only where it can matter.
    """
    waiting: list[Place] = []
    for cost, centre in places:
        while waiting and waiting[0][0] < cost:
            yield heappop(waiting)
        heappush(waiting, (cost + doubt(centre), centre))
    yield from sorted(waiting)


@dataclass
class Canvas:
    """What is on a figure so far. Labels never enter `boxes`, and avoid `segments`."""

    bounds: Box
    boxes: list[Box] = field(default_factory=list)
    segments: list[tuple[Box, XY, XY]] = field(default_factory=list)

    def avoid(self, line: Sequence[XY]) -> None:
        """Each segment is kept with a box round it, which rules out most crossings at a glance."""
        for start, end in pairwise(line):
            (x, y), (u, v) = start, end
            (x, u), (y, v) = (x, u) if x < u else (u, x), (y, v) if y < v else (v, y)
            box = x - _ROUNDING, y - _ROUNDING, u + _ROUNDING, v + _ROUNDING
            self.segments.append((box, start, end))

    def fix(self, at: XY, content: Content, size: XY) -> Iterator[Label]:
        """A label that has only one place, and is left out if that is taken."""
        box = box_of(at, size)
        if self._free(box):
            self.boxes.append(box)
            yield Label(at, content)

    def place(self, content: Content, size: XY, places: Iterable[Place]) -> Label:
        """The label at the cheapest free one of `places`, which are in order, or else nearby."""
        least, best, backed = math.inf, None, True
        tried = []
        for cost, at in places:
            if cost >= least:
                break
            tried.append(at)
            box = box_of(at, size)
            if self._free(box):
                crossed = self._crossings(box)
                if cost + _CROSSING * crossed < least:
                    least, best, backed = cost + _CROSSING * crossed, at, crossed > 0
                if not crossed:
                    break
        best = best or self._nearest(tried[0], size)
        self.boxes.append(box_of(best, size))
        return Label(best, content, backed)

    def _free(self, box: Box) -> bool:
        (left, bottom, right, top), bounds = box, self.bounds
        if left < bounds[0] or bottom < bounds[1] or bounds[2] < right or bounds[3] < top:
            return False
        # This is `overlap` written out: a call for each box would be most of the cost.
        for b in self.boxes:
            if left < b[2] and bottom < b[3] and b[0] < right and b[1] < top:
                return False
        return True

    def _crossings(self, box: Box) -> int:
        return sum([_crosses(box, p, q) for cover, p, q in self.segments if overlap(box, cover)])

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
            near, far = (near / step, far / step) if step > 0 else (far / step, near / step)
            low, high = near if near > low else low, far if far < high else high
        elif near > 0 or far < 0:
            return False
    return low <= high
