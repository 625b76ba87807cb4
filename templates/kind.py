"""What a kind's template module provides: `PAGES`, with its statement, key and summary."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Generic

from ..generator.kind import InstanceT
from ..generator.registry import kind_module
from ..grader.kind import Setting
from .blocks import Block, Content, Space
from .catalogue import Speaker


@dataclass(frozen=True)
class Pages(Generic[InstanceT]):
    """A paper shows `statement`, then `room` to work in, then boxes drawn from the answer fields.

    Neither `statement` nor `room` may depend on the answer. A key shows `statement` and then `key`.
    `summary` is the answer in a line, for the marker's first page. `title` is the key of the
    message that names the kind. `check` raises InputError unless a task's options can be printed
    in the given languages.
    """

    title: str
    statement: Callable[[InstanceT, Setting, Speaker], Sequence[Block]]
    key: Callable[[InstanceT, Setting, Speaker], Sequence[Block]]
    summary: Callable[[InstanceT, Setting, Speaker], Content]
    room: Callable[[InstanceT, Setting, Speaker], Sequence[Block]] = lambda *_: (Space(50),)
    check: Callable[[Any, Sequence[str]], None] = lambda *_: None


@cache
def pages(kind: str) -> Pages[Any]:
    found: Pages[Any] = kind_module("templates", kind).PAGES
    return found
