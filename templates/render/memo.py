"""Tables for the markup of what recurs in every document."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

K = TypeVar("K")

MEMO_SIZE = 50_000


class Memo(dict[K, str]):
    """`memo[key]` is `write(key)`. A full one starts afresh, so a server's stays bounded."""

    def __init__(self, write: Callable[[K], str]) -> None:
        self._write = write

    def __missing__(self, key: K) -> str:
        if len(self) > MEMO_SIZE:
            self.clear()
        written = self[key] = self._write(key)
        return written


class Seen(dict[int, str]):
    """Markup by the id of an immutable object, which is the quickest key of all.

    The table holds its `objects`, so none of their ids can pass to another while it is in use.
    Never clear one: another thread may be between its two writes.
    """

    def __init__(self) -> None:
        self.objects: list[object] = []
