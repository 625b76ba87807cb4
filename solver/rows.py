"""A row of exact numbers, held as integers over one denominator so that pivoting is fast."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

_fraction = lru_cache(maxsize=8192)(Fraction)


@dataclass(frozen=True, slots=True)
class Row:
    """`nums[j] / den` in lowest terms with `den > 0`, so `nums` alone gives signs and order."""

    nums: tuple[int, ...]
    den: int = 1

    @staticmethod
    def of(values: Iterable[Fraction | int]) -> Row:
        pairs = [value.as_integer_ratio() for value in values]
        den = lcm(*[d for _, d in pairs])
        return Row(tuple([n * (den // d) for n, d in pairs]), den)

    def __getitem__(self, j: int) -> Fraction:
        return _fraction(self.nums[j], self.den)

    def __iter__(self) -> Iterator[Fraction]:
        return iter([_fraction(n, self.den) for n in self.nums])

    def __len__(self) -> int:
        return len(self.nums)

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
