"""Blocks that many papers have in common. They are made once, and a renderer sets them once."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Iterable
from functools import lru_cache, wraps
from typing import ParamSpec, TypeVar, cast

from .blocks import Beside, Block, Together

P = ParamSpec("P")
B = TypeVar("B", bound=Block)

_shared: set[int] = set()
is_shared_id = _shared.__contains__


def made_once(make: Callable[P, Iterable[B]]) -> Callable[P, tuple[B, ...]]:
    """For a function whose blocks depend on its arguments alone. Nobody may change them later."""

    @lru_cache(maxsize=256)
    @wraps(make)
    def cached(*args: P.args, **kwargs: P.kwargs) -> tuple[B, ...]:
        blocks = tuple(make(*args, **kwargs))
        _share(blocks)
        return blocks

    return cast(Callable[P, tuple[B, ...]], cached)


def _share(blocks: Iterable[Block]) -> None:
    for block in blocks:
        if id(block) not in _shared:
            _shared.add(id(block))
            weakref.finalize(block, _shared.discard, id(block))
            if isinstance(block, Together | Beside):
                _share(block.blocks)
