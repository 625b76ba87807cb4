"""How much and how often the server may be asked. docs/web.md lists these figures."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from time import monotonic

from .refusal import refuse

MAX_FORM_BYTES = 500_000
MAX_POST_BYTES = 20_000
BODY_SECONDS = 120

MAX_VERSIONS = 100
MAX_STORED_BYTES = 50_000_000

MAX_PROBLEM_CHARACTERS = 1500
MAX_PROBLEM_SIZE = 8
MAX_PROBLEM_DIGITS = 6
MAX_MOVES = 60

_MOST_VISITORS = 50_000


@dataclass
class Rate:
    """A token bucket for each visitor, which holds a minute's worth of requests."""

    per_minute: int
    clock: Callable[[], float] = monotonic
    _buckets: OrderedDict[str, tuple[float, float]] = field(default_factory=OrderedDict)

    def spend(self, visitor: str) -> None:
        now = self.clock()
        left, then = self._buckets.pop(visitor, (self.per_minute, now))
        left = min(self.per_minute, left + (now - then) * self.per_minute / 60)
        self._buckets[visitor] = (left - (left >= 1), now)
        if len(self._buckets) > _MOST_VISITORS:
            self._buckets.popitem(last=False)
        if left < 1:
            raise refuse(429, "too_often", limit=str(self.per_minute))


@dataclass(frozen=True)
class Rates:
    """A student is counted by her link, so a class behind one address shares no limit.

    Only practice and wrong secrets go by address, and a right secret always passes.
    """

    student: Rate = field(default_factory=lambda: Rate(240))
    submitting: Rate = field(default_factory=lambda: Rate(20))
    practice: Rate = field(default_factory=lambda: Rate(6000))
    wrong_secret: Rate = field(default_factory=lambda: Rate(30))
