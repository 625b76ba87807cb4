"""What commands print: results on standard output, everything else on standard error."""

from __future__ import annotations

import codecs
import io
import json
import re
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..templates.blocks import Block

Progress = Callable[[str, int, int], None]

_CONTROLS = dict.fromkeys([*range(9), *range(11, 32), *range(127, 160)], "?")


def prepare() -> None:
    """Let a console that is not UTF-8 print the nearest characters that it has."""
    codecs.register_error("nearest", _nearest)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def show(text: str = "") -> None:
    """Control characters are defused, since the text may come from a student's file."""
    print(text.translate(_CONTROLS))


def show_json(data: object) -> None:
    print(json.dumps(data, ensure_ascii=_encoding() != "utf-8", indent=2))


def show_blocks(blocks: Sequence[Block], language: str = "en") -> None:
    from ..templates.render.terminal import render

    width = min(shutil.get_terminal_size((100, 24)).columns, 120)
    show(render(blocks, language, width, _encoding()).rstrip("\n"))


def note(text: str) -> None:
    print(text.translate(_CONTROLS), file=sys.stderr)


def quoted(path: object) -> str:
    """A path as it must be typed in a command."""
    return f'"{path}"' if re.search(r"[\s&()';]", str(path)) else str(path)


@contextmanager
def progress() -> Iterator[Progress]:
    """Yields `report(stage, done, total)`: bars on a terminal, an occasional line in a log."""
    if not sys.stderr.isatty():
        yield _logged_progress()
        return
    from rich.console import Console
    from rich.progress import Progress as Bars
    from rich.progress import TaskID

    # No refresh thread: worker processes may be forked while the bars are up.
    with Bars(console=Console(stderr=True), transient=True, auto_refresh=False) as bars:
        stages: dict[str, TaskID] = {}

        def report(stage: str, done: int, total: int) -> None:
            if stage not in stages:
                stages[stage] = bars.add_task(stage)
            bars.update(stages[stage], completed=done, total=total, refresh=True)

        yield report


def _logged_progress() -> Progress:
    from time import monotonic

    last = monotonic()

    def report(stage: str, done: int, total: int) -> None:
        nonlocal last
        if monotonic() - last >= 2:
            last = monotonic()
            note(f"{stage}: {done} of {total}")

    return report


def _encoding() -> str:
    return codecs.lookup(getattr(sys.stdout, "encoding", None) or "utf-8").name


def _nearest(error: UnicodeError) -> tuple[str | bytes, int]:
    from ..templates.render.code_pages import nearest

    assert isinstance(error, UnicodeEncodeError)
    text = error.object[error.start : error.end]
    if all("\udc80" <= char <= "\udcff" for char in text):  # A path's own undecodable bytes.
        return text.encode("ascii", "surrogateescape"), error.end
    return nearest(text, "ascii"), error.end
