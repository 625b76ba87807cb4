"""Finite unions of intervals, such as the values of a parameter for which something holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import groupby, pairwise

from .numbers import ZERO
from .records import record


@record
class Interval:
    """An end that is None is infinite, and so open."""

    low: Fraction | None
    high: Fraction | None
    low_closed: bool = True
    high_closed: bool = True

    def __contains__(self, t: Fraction) -> bool:
        above = self.low is None or t > self.low or (t == self.low and self.low_closed)
        return above and (
            self.high is None or t < self.high or (t == self.high and self.high_closed)
        )

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low == self.high


@record
class RealSet:
    """Its intervals ascend and never touch, so equal sets are equal objects. Build it with `of`.

    >>> one, two = Fraction(1), Fraction(2)
    >>> RealSet.of(Interval(None, one, high_closed=False), Interval(one, two)) == between(None, two)
    True
    """

    intervals: tuple[Interval, ...] = ()

    @staticmethod
    def of(*intervals: Interval) -> RealSet:
        ends = [end for part in intervals for end in (part.low, part.high) if end is not None]
        return where(lambda t: any(t in part for part in intervals), ends)

    @property
    def ends(self) -> tuple[Fraction, ...]:
        return tuple(sorted({e for i in self.intervals for e in (i.low, i.high) if e is not None}))

    def __contains__(self, t: Fraction) -> bool:
        return any(t in part for part in self.intervals)

    def __bool__(self) -> bool:
        return bool(self.intervals)

    def __or__(self, other: RealSet) -> RealSet:
        return RealSet.of(*self.intervals, *other.intervals)

    def __and__(self, other: RealSet) -> RealSet:
        return where(lambda t: t in self and t in other, self.ends + other.ends)

    def __sub__(self, other: RealSet) -> RealSet:
        return where(lambda t: t in self and t not in other, self.ends + other.ends)

    def __xor__(self, other: RealSet) -> RealSet:
        return where(lambda t: (t in self) != (t in other), self.ends + other.ends)

    @property
    def is_finite(self) -> bool:
        return all(part.is_point for part in self.intervals)

    def example(self) -> Fraction:
        """A member of a set that is not empty: the whole number nearest to zero, if it has one."""
        whole = [Fraction(end // 1 + k) for end in self.ends for k in (-1, 0, 1)]
        members = [t for t in (ZERO, *whole, *map(_inside, self.intervals)) if t in self]
        return min(members, key=lambda t: (t.denominator, abs(t)))


def where(holds: Callable[[Fraction], bool], turning_points: Iterable[Fraction]) -> RealSet:
    """The set on which `holds` is true, given every point at which that can change."""
    points = sorted(set(turning_points))
    pieces = [Interval(low, high, False, False) for low, high in pairwise([None, *points, None])]
    for k, point in enumerate(points):
        pieces.insert(2 * k + 1, Interval(point, point))
    runs = [list(run) for kept, run in groupby(pieces, lambda p: holds(_inside(p))) if kept]
    return RealSet(
        tuple(Interval(r[0].low, r[-1].high, r[0].low_closed, r[-1].high_closed) for r in runs)
    )


def between(low: Fraction | None, high: Fraction | None) -> RealSet:
    """The closed interval; None is infinite."""
    return RealSet.of(Interval(low, high))


def _inside(part: Interval) -> Fraction:
    if part.low is None:
        return ZERO if part.high is None else part.high - 1
    return part.low + 1 if part.high is None else (part.low + part.high) / 2


EMPTY = RealSet()
REALS = between(None, None)
