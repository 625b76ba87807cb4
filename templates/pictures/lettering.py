"""Labels for the points and lines of a picture, with a legend for those that would not be clear."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from heapq import merge
from itertools import cycle
from string import ascii_uppercase

from ...solver.phrases import Name
from ...solver.records import record
from ..blocks import Content, text
from ..figures import XY, Circle, Label, Line, Shape
from ..maths import maths
from .labels import Canvas, Place, around, beside, box_of, size_of, with_doubt
from .millimetres import between, distance, scaled

_LEGEND_ROW = 4.6
_LEVEL_MARK = "(c)"
# How much nearer to its own line than to any other a label must be, in millimetres.
_CLEAR = 1.2
_PARTS = 24
# Places beside a line by rising cost: so many parts along it, on its outer side (1) or its inner.
_STATIONS = sorted(
    (extra + abs(abs(k - 12) - 7) / 6, k, side)
    for k in range(1, _PARTS)
    for side, extra in ((1, 0), (-1, 2))
)
_ON_THE_LINE = 9


@record
class NamedLine:
    """A line, its label, and the number that may stand in for the label."""

    label: Content
    number: str | None
    chord: tuple[XY, XY]
    outward: XY


def lettering(
    canvas: Canvas,
    shapes: Sequence[Shape],
    points: Sequence[tuple[XY, Content]],
    lines: Sequence[NamedLine],
    numbered: bool,
) -> list[Label]:
    """The canvas grows if there is a legend."""
    for shape in shapes:
        if isinstance(shape, Line):
            canvas.avoid(shape.points)
            canvas.boxes += [box_of(shape.points[-1], (2, 2))] * shape.arrow
        elif isinstance(shape, Circle):
            canvas.boxes.append(box_of(shape.centre, (2 * shape.radius, 2 * shape.radius)))
    dots = [shape.centre for shape in shapes if isinstance(shape, Circle)]
    labels: list[Label] = []
    entries: list[Content] = []
    for (at, content), letter in zip(points, map(Name, cycle(ascii_uppercase)), strict=False):
        label = _place_near(canvas, content, at, dots)
        if label.backed and isinstance(content, tuple):
            canvas.boxes.pop()
            label = _place_near(canvas, letter, at, dots)
            entries.append(maths("{name} = {point}", name=letter, point=content))
        labels.append(label)
    line_labels, line_entries = _line_labels(canvas, lines, numbered)
    return [*labels, *line_labels, *_legend(canvas, [*line_entries, *entries])]


def _place_near(canvas: Canvas, content: Content, at: XY, dots: Sequence[XY]) -> Label:
    """Places round a point are dear where the label could be taken for another point's."""
    size, others = size_of(content), [dot for dot in dots if dot != at]

    def doubt(centre: XY) -> float:
        nearest = min([math.dist(centre, dot) for dot in others], default=math.inf)
        return 6 * max(0, math.dist(centre, at) + _CLEAR - nearest)

    return canvas.place(content, size, with_doubt(around(at, size, 1.4), doubt))


def _line_labels(
    canvas: Canvas, lines: Sequence[NamedLine], numbered: bool
) -> tuple[list[Label], list[Content]]:
    """The labels and the legend's entries. Constraints give way to marks first, then the level."""
    numbers = [line.number for line in lines]
    stages: list[Sequence[str | None]] = [[None] * len(lines), numbers]
    stages.append([number or _LEVEL_MARK for number in numbers])
    for marks in stages[numbered:]:
        if (labels := _clear_labels(canvas, lines, marks)) is not None:
            break
    pairs = zip(lines, marks, strict=True)
    return labels or [], [text(mark, " ", line.label) for line, mark in pairs if mark]


def _clear_labels(
    canvas: Canvas, lines: Sequence[NamedLine], marks: Sequence[str | None]
) -> list[Label] | None:
    """None if some line without a mark has no place where its label is clearly its own."""
    trial, labels = replace(canvas, boxes=list(canvas.boxes)), []
    for line, mark in zip(lines, marks, strict=True):
        content = mark or line.label
        size = size_of(content)
        others = [other.chord for other in lines if other.chord != line.chord]
        label = trial.place(content, size, _along(line.chord, line.outward, size, others))
        if not mark and not _is_clear(label, size, line.chord, others):
            return None
        labels.append(label)
    return labels


def _is_clear(
    label: Label, size: XY, chord: tuple[XY, XY], others: Sequence[tuple[XY, XY]]
) -> bool:
    if label.backed:
        return False
    needed = _gap(label.at, size, chord) + _CLEAR
    return all(needed <= _gap(label.at, size, other) for other in others)


def _gap(centre: XY, size: XY, chord: tuple[XY, XY]) -> float:
    left, bottom, right, top = box_of(centre, size)
    start, end = chord
    gaps = [
        distance((left, bottom), start, end),
        distance((left, top), start, end),
        distance((right, bottom), start, end),
        distance((right, top), start, end),
    ]
    for x, y in chord:
        dx = left - x if x < left else x - right if x > right else 0
        dy = bottom - y if y < bottom else y - top if y > top else 0
        gaps.append(math.hypot(dx, dy))
    return min(gaps)


def _along(
    chord: tuple[XY, XY], outward: XY, size: XY, others: Sequence[tuple[XY, XY]]
) -> Iterable[Place]:
    """Places beside a line: best on its outer side, and far from lines it could be taken for."""
    reach = 4 + math.hypot(*size) / 2

    def doubt(centre: XY) -> float:
        nearest = 4.0
        for other in others:
            if distance(centre, *other) < reach:
                nearest = min(nearest, _gap(centre, size, other))
        return 2 * (4 - nearest)

    feet = [between(*chord, k / _PARTS) for k in range(_PARTS)]
    sides = {side: scaled(outward, side) for side in (1, -1)}
    places = ((cost, beside(feet[k], sides[side], size, 0.5)) for cost, k, side in _STATIONS)
    return merge(with_doubt(places, doubt), [(_ON_THE_LINE, foot) for foot in sorted(feet[1:])])


def _legend(canvas: Canvas, entries: Sequence[Content]) -> list[Label]:
    """The entries in columns above the picture. The canvas grows to hold them."""
    _, _, width, height = canvas.bounds
    widths = [size_of(entry)[0] for entry in entries]
    pitch = max(widths, default=0) + 3
    columns = max(1, min(len(entries), int(width / pitch)))
    top = height + _LEGEND_ROW * math.ceil(len(entries) / columns)
    width = max(width, pitch)
    left = (width - columns * pitch) / 2 + 1.5
    canvas.bounds = 0, 0, width, top
    labels = []
    for k, entry in enumerate(entries):
        row, column = divmod(k, columns)
        x = left + column * pitch + widths[k] / 2
        labels.append(Label((x, top - (row + 0.5) * _LEGEND_ROW), entry))
    return labels
