"""What is slow to derive from installed files, kept in `__pycache__` as Python keeps bytecode.

Every process of a build would otherwise parse the same messages and compile the same templates.
Where that folder is absent or read-only, each does just that.
"""

from __future__ import annotations

import marshal
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.util import cache_from_source, find_spec
from pathlib import Path
from threading import get_ident
from typing import TypeVar, cast

T = TypeVar("T")

_BYTECODE = Path(cache_from_source(__file__))


def precompiled(name: str, sources: Iterable[Path | str], make: Callable[[], T]) -> T:
    """What `make` returns, which must be plain data or code. A change in `sources` renews it."""
    file = _BYTECODE.with_name(f"{name}.{sys.implementation.cache_tag}.marshal")
    try:
        stamps = [(str(path), (s := os.stat(path)).st_mtime_ns, s.st_size) for path in sources]
    except OSError:
        return make()
    with suppress(OSError, EOFError, ValueError, TypeError):
        kept_stamps, kept = marshal.loads(file.read_bytes())
        if kept_stamps == stamps:
            return cast(T, kept)
    made = make()
    _write(file, marshal.dumps((stamps, made)))  # type: ignore[arg-type]
    return made


def library_file(name: str) -> str:
    """A library's `__init__.py`, found without importing it. An upgrade rewrites that file."""
    spec = find_spec(name)
    return (spec and spec.origin) or ""


def _write(file: Path, data: bytes) -> None:
    """Other processes may be reading the file, so it appears whole or not at all."""
    draft = file.with_name(f"{file.name}.{os.getpid()}-{get_ident()}")
    try:
        draft.write_bytes(data)
        draft.replace(file)
    except OSError:
        with suppress(OSError):
            draft.unlink()
