"""Seeded randomness that gives the same draws on every machine and in every release."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")

_WORD = 1 << 64
_BATCH = 256


class Stream:
    """One stream for each tuple of labels, such as (seed, student, task).

    Only raw PCG64 output is used: numpy may change its `Generator` methods between releases.
    """

    def __init__(self, *labels: str | int) -> None:
        from numpy.random import PCG64, SeedSequence

        entropy = [int.from_bytes(hashlib.sha256(str(x).encode()).digest(), "big") for x in labels]
        self._source = PCG64(SeedSequence(entropy))
        self._words: list[int] = []

    def below(self, count: int) -> int:
        """Uniform on 0 .. count - 1."""
        limit = _WORD - _WORD % count
        while True:
            if not self._words:
                self._words = self._source.random_raw(_BATCH).tolist()[::-1]
            word = self._words.pop()
            if word < limit:
                return word % count

    def integer(self, low: int, high: int) -> int:
        """Uniform on low .. high, both included."""
        return low + self.below(high - low + 1)

    def chance(self, numerator: int, denominator: int) -> bool:
        return self.below(denominator) < numerator

    def choice(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        result = list(items)
        for i in range(len(result) - 1, 0, -1):
            j = self.below(i + 1)
            result[i], result[j] = result[j], result[i]
        return result

    def sample(self, items: Iterable[T], count: int) -> list[T]:
        return self.shuffled(items)[:count]
