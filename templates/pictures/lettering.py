"""Labels for the points and lines of a picture, with a legend for those that would not be clear."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import cycle, pairwise
from string import ascii_uppercase

from ...solver.phrases import Name
from ..blocks import Content, text
from ..figures import XY, Circle, Label, Line, Shape
from ..maths import maths
from .labels import Canvas, around, beside, box_of, size_of
from .millimetres import between, distance, scaled

_LEGEND_ROW = 4.6
_LEVEL_MARK = "(c)"
# How much nearer to its own line than to any other a label must be, in millimetres.
_CLEAR = 1.2


@dataclass(frozen=True)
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
            canvas.segments += pairwise(shape.points)
            canvas.boxes += [box_of(shape.points[-1], (2, 2))] * shape.arrow
        elif isinstance(shape, Circle):
            canvas.boxes.append(box_of(shape.centre, (2 * shape.radius, 2 * shape.radius)))
    dots = [shape.centre for shape in shapes if isinstance(shape, Circle)]
    labels: list[Label] = []
    entries: list[Content] = []
    for (at, content), letter in zip(points, map(Name, cycle(ascii_uppercase)), strict=False):
        label = canvas.place(content, _near(at, size_of(content), dots))
        if label.backed and isinstance(content, tuple):
            canvas.boxes.pop()
            label = canvas.place(letter, _near(at, size_of(letter), dots))
            entries.append(maths("{name} = {point}", name=letter, point=content))
        labels.append(label)
    line_labels, line_entries = _line_labels(canvas, lines, numbered)
    return [*labels, *line_labels, *_legend(canvas, [*line_entries, *entries])]


def _near(at: XY, size: XY, dots: Sequence[XY]) -> Iterator[tuple[float, XY]]:
    """Places round a point, dear where the label could be taken for another point's."""
    for cost, centre in around(at, size, 1.4):
        other = min((math.dist(centre, dot) for dot in dots if dot != at), default=math.inf)
        yield cost + 6 * max(0, math.dist(centre, at) + _CLEAR - other), centre


def _line_labels(
    canvas: Canvas, lines: Sequence[NamedLine], numbered: bool
) -> tuple[list[Label], list[Content]]:
    """The labels and the legend's entries. Constraints give way to marks first, then the level."""
    numbers = [line.number for line in lines]
    stages: list[Sequence[str | None]] = [[None] * len(lines), numbers]
    stages.append([number or _LEVEL_MARK for number in numbers])
    for marks in stages[numbered:]:
        trial = replace(canvas, boxes=list(canvas.boxes))
        labels, is_clear = [], True
        for line, mark in zip(lines, marks, strict=True):
            content = mark or line.label
            others = [other.chord for other in lines if other.chord != line.chord]
            label = trial.place(content, _along(line.chord, line.outward, size_of(content), others))
            labels.append(label)
            is_clear &= bool(mark) or _is_clear(label, line.chord, others)
        if is_clear:
            break
    pairs = zip(lines, marks, strict=True)
    return labels, [text(mark, " ", line.label) for line, mark in pairs if mark]


def _is_clear(label: Label, chord: tuple[XY, XY], others: Sequence[tuple[XY, XY]]) -> bool:
    size = size_of(label.content)
    nearest = min((_gap(label.at, size, other) for other in others), default=math.inf)
    return not label.backed and _gap(label.at, size, chord) + _CLEAR <= nearest


def _gap(centre: XY, size: XY, chord: tuple[XY, XY]) -> float:
    left, bottom, right, top = box_of(centre, size)
    ends = (math.hypot(max(left - x, 0, x - right), max(bottom - y, 0, y - top)) for x, y in chord)
    return min(*ends, *(distance((x, y), *chord) for x in (left, right) for y in (bottom, top)))


def _along(
    chord: tuple[XY, XY], outward: XY, size: XY, others: Sequence[tuple[XY, XY]]
) -> Iterator[tuple[float, XY]]:
    """Places beside a line: best on its outer side, and far from lines it could be taken for."""
    reach = 4 + math.hypot(*size) / 2
    for k in range(1, 24):
        foot = between(*chord, k / 24)
        for side, extra in ((1, 0), (-1, 2)):
            centre = beside(foot, scaled(outward, side), size, 0.5)
            near = (other for other in others if distance(centre, *other) < reach)
            nearest = min((_gap(centre, size, other) for other in near), default=math.inf)
            yield extra + abs(abs(k - 12) - 7) / 6 + 2 * max(0, 4 - nearest), centre
        yield 9, foot


def _legend(canvas: Canvas, entries: Sequence[Content]) -> list[Label]:
    """The entries in columns above the picture. The canvas grows to hold them."""
    _, _, width, height = canvas.bounds
    pitch = max((size_of(entry)[0] for entry in entries), default=0) + 3
    columns = max(1, min(len(entries), int(width / pitch)))
    top = height + _LEGEND_ROW * math.ceil(len(entries) / columns)
    width = max(width, pitch)
    left = (width - columns * pitch) / 2 + 1.5
    canvas.bounds = 0, 0, width, top
    labels = []
    for k, entry in enumerate(entries):
        row, column = divmod(k, columns)
        x = left + column * pitch + size_of(entry)[0] / 2
        labels.append(Label((x, top - (row + 0.5) * _LEGEND_ROW), entry))
    return labels
