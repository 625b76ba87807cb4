"""Bar charts for the class report."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...solver.phrases import Phrase
from ..blocks import Content, text
from ..catalogue import Speaker
from ..figures import Figure, Label, Line, Polygon, Shape
from .labels import size_of

Number = int | float | Fraction

_LINE = 4.6
_ROW = 6.0
_INK, _TRACK = 0.45, 0.92


def bar_chart(
    bars: Sequence[tuple[Content, Number]],
    width: float = 120,
    height: float = 50,
    language: str = "en",
    top: Number = 0,
) -> Figure:
    """A bar for each label and nonnegative value, with the value at its end.

    With `top`, bars lie on tracks that reach to that value.

    Bars stand upright if their labels fit under them. Otherwise they lie, and the figure is as
    high as they need.
    """
    say = Speaker(language)
    figures = [say.decimal(value) for _, value in bars]
    most = float(max([top, *(value for _, value in bars)])) or 1
    widest = max((size_of(label)[0] for label, _ in bars), default=0)
    widest_figure = max((size_of(figure)[0] for figure in figures), default=0)
    pitch = width / max(1, len(bars))
    shapes: list[Shape] = []
    if not top and max(widest, widest_figure) <= pitch:
        for k, ((label, value), figure) in enumerate(zip(bars, figures, strict=True)):
            x, end = (k + 0.5) * pitch, _LINE + float(value) / most * (height - 2 * _LINE)
            shapes += [_bar(x - 0.4 * pitch, _LINE, x + 0.4 * pitch, end)] if value else []
            shapes += [Label((x, _LINE / 2), label), Label((x, end + _LINE / 2), figure)]
        shapes.append(Line(((0, _LINE), (width, _LINE))))
    else:
        height, start = _ROW * len(bars), widest + 1.5
        width = max(width, start + widest_figure + 30)
        for k, ((label, value), figure) in enumerate(zip(bars, figures, strict=True)):
            y = height - (k + 0.5) * _ROW
            full, low, high = width - widest_figure - 2, y - 0.35 * _ROW, y + 0.35 * _ROW
            end = start + float(value) / most * (full - start)
            shapes += [_bar(start, low, full, high, _TRACK)] if top else []
            shapes += [_bar(start, low, end, high)] if value else []
            shapes.append(Label((widest - size_of(label)[0] / 2, y), label))
            shapes.append(Label(((full if top else end) + 1.5 + size_of(figure)[0] / 2, y), figure))
        shapes.append(Line(((start, 0), (start, height))))
    listed = [text(label, ": ", figure) for (label, _), figure in zip(bars, figures, strict=True)]
    return Figure(width, height, shapes, Phrase("core.alt_chart", {"bars": listed}))


def histogram(
    values: Iterable[Number], top: Number, bins: int = 10, language: str = "en"
) -> Figure:
    """Counts in equal ranges from 0 to `top`. Each holds its lower end, and the last both."""
    say = Speaker(language)
    step = Fraction(str(top)) / bins or Fraction(1)
    counts = [0] * bins
    for value in values:
        counts[min(bins - 1, max(0, math.floor(Fraction(str(value)) / step)))] += 1
    labels = [f"{say.decimal(k * step, 1)}–{say.decimal((k + 1) * step, 1)}" for k in range(bins)]
    return bar_chart(list(zip(labels, counts, strict=True)), 150, language=language)


def _bar(left: float, bottom: float, right: float, top: float, grey: float = _INK) -> Polygon:
    return Polygon(((left, bottom), (right, bottom), (right, top), (left, top)), grey)
