"""The systems that an exam can be exported to."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ...solver.errors import InputError
from ..atomic import write_atomically
from ..choices import choice
from ..exams.manifest import Exam, load_exam
from .gradescope import gradescope_zip
from .moodle import moodle_xml

TARGETS: dict[str, Callable[[Exam], tuple[bytes, list[str]]]] = {
    "moodle": moodle_xml,
    "gradescope": gradescope_zip,
}


def export(
    folder: Path | str, to: str, out: Path | str, *, pool_size: int | None = None
) -> tuple[str, ...]:
    """Writes the file `out`, and returns notes on what it holds and what it cannot."""
    write = TARGETS[choice("export target", to, TARGETS)]
    if pool_size is not None:
        if write is not moodle_xml or pool_size < 1:
            raise InputError("a pool size is a positive number, and only for Moodle")
        write = partial(moodle_xml, limit=pool_size)
    exam, path = load_exam(folder), Path(out)
    if path.is_dir():
        raise InputError("this is a folder", str(out), hint="Give --out the name of a file.")
    if path.resolve().is_relative_to(exam.layout.handout.resolve()):
        hint = "Write it anywhere but into handout/."
        raise InputError("an export reveals the answers", str(out), hint=hint)
    content, notes = write(exam)
    write_atomically(path, content)
    return tuple(notes)
