"""Draws constructed instances until one asks for about as much work as its classmates' do."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from statistics import median_low

from .kind import InstanceT, OptionsT, Unsatisfiable
from .stream import Stream

BAND_PERCENT = 15
_LEAST_MARGIN = 2
_PILOTS = 7
_DRAWS = 6000
_NEAR_MISSES = 150

# One try. It gives None where the numbers turned out unfit.
Draw = Callable[[OptionsT, Stream], InstanceT | None]


def fair_draw(
    draw: Draw[OptionsT, InstanceT],
    options: OptionsT,
    stream: Stream,
    peers: Iterable[str],
    hint: str,
) -> InstanceT:
    """An instance within the band of work that the outcomes `peers` share, or the nearest one."""
    low, high = work_band(draw, tuple(options.model_copy(update={"outcome": o}) for o in peers))
    missed: list[tuple[int, InstanceT]] = []
    for instance in islice(_instances(draw, options, stream), _NEAR_MISSES):
        work = instance.work()
        if low <= work <= high:
            return instance
        missed.append((max(low - work, work - high), instance))
    if not missed:
        raise Unsatisfiable("found no problem with these settings", hint=hint)
    return min(missed, key=lambda miss: miss[0])[1]


@lru_cache(maxsize=256)
def work_band(draw: Draw[OptionsT, InstanceT], peers: tuple[OptionsT, ...]) -> tuple[int, int]:
    """From pilot instances with a fixed seed, so that it is the same for every student."""
    pilots = [list(islice(_instances(draw, peer, Stream("pilot")), _PILOTS)) for peer in peers]
    medians = [median_low(pilot.work() for pilot in found) for found in pilots if found]
    target = sum(medians) // max(len(medians), 1)
    margin = max(target * BAND_PERCENT // 100, _LEAST_MARGIN)
    return target - margin, target + margin


def product_effort(rows: Iterable[Iterable[Fraction]], vector: Iterable[Fraction]) -> int:
    """Additions without a 0, and multiplications without a 0 or ±1, in a matrix times a vector."""
    count, factors = 0, tuple(vector)
    for row in rows:
        terms = [(a, v) for a, v in zip(row, factors, strict=True) if a and v]
        count += max(len(terms) - 1, 0) + sum(abs(a) != 1 and abs(v) != 1 for a, v in terms)
    return count


def _instances(
    draw: Draw[OptionsT, InstanceT], options: OptionsT, stream: Stream
) -> Iterator[InstanceT]:
    return filter(None, (draw(options, stream) for _ in range(_DRAWS)))
