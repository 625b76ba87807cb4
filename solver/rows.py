"""A row of exact numbers, held as integers over one denominator so that pivoting is fast."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from math import gcd, lcm
from operator import itemgetter

from .numbers import over
from .records import record

_TOP, _BOTTOM = itemgetter(0), itemgetter(1)


@record
class Row:
    """`nums[j] / den` in lowest terms with `den > 0`, so `nums` alone gives signs and order."""

    nums: tuple[int, ...]
    den: int = 1

    @staticmethod
    def of(values: Iterable[Fraction | int]) -> Row:
        pairs = [value.as_integer_ratio() for value in values]
        den = lcm(*map(_BOTTOM, pairs))
        if den == 1:
            return Row(tuple(map(_TOP, pairs)))
        return Row(tuple([n * (den // d) for n, d in pairs]), den)

    def __getitem__(self, j: int) -> Fraction:
        return over(self.den)[self.nums[j]]

    def __iter__(self) -> Iterator[Fraction]:
        return map(over(self.den).__getitem__, self.nums)

    def __len__(self) -> int:
        return len(self.nums)

    def with_signs(self, sign: int, last_sign: int) -> Row:
        """The last entry times `last_sign` and the others times `sign`, each 1 or -1."""
        if sign > 0 and last_sign > 0:
            return self
        return Row((*[sign * n for n in self.nums[:-1]], last_sign * self.nums[-1]), self.den)

    def with_unit(self, j: int) -> Row:
        """The row divided by its entry `j`."""
        if self.nums[j] > 0:
            return _reduced(self.nums, self.nums[j])
        return _reduced([-n for n in self.nums], -self.nums[j])

    def eliminate(self, other: Row, j: int) -> Row:
        """The row less its entry `j` times `other`."""
        factor, scale = self.nums[j], other.den
        if not factor:
            return self
        common = gcd(factor, scale)
        factor, scale = factor // common, scale // common
        nums = [a * scale - factor * b for a, b in zip(self.nums, other.nums, strict=True)]
        return _reduced(nums, self.den * scale)

    def cut(self, width: int) -> Row:
        """The first `width` entries and the last one."""
        return _reduced(self.nums[:width] + self.nums[-1:], self.den)


def pivot_rows(rows: Sequence[Row], i: int, j: int) -> tuple[Row, ...]:
    """One Gauss-Jordan step on entry (i, j)."""
    unit = rows[i].with_unit(j)
    return tuple([unit if k == i else row.eliminate(unit, j) for k, row in enumerate(rows)])


def _reduced(nums: Sequence[int], den: int) -> Row:
    common = gcd(den, *nums)
    if common == 1:
        return Row(tuple(nums), den)
    return Row(tuple([n // common for n in nums]), den // common)
