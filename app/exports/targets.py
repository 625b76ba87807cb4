"""The systems that an exam can be exported to."""

from __future__ import annotations

from pathlib import Path

from ...solver.errors import InputError
from ..atomic import write_atomically
from ..choices import choice
from ..exams.manifest import load_exam
from ..exams.transaction import settle
from .gradescope import gradescope_zip
from .moodle import moodle_xml

TARGETS = {"moodle": moodle_xml, "gradescope": gradescope_zip}


def export(folder: Path | str, to: str, out: Path | str) -> tuple[str, ...]:
    """Writes the file `out`, and returns notes on what it holds and what it cannot."""
    write = TARGETS[choice("export target", to, TARGETS)]
    settle(Path(folder))
    exam, path = load_exam(folder), Path(out)
    if path.is_dir():
        raise InputError("this is a folder", str(out), hint="Give --out the name of a file.")
    if path.resolve().is_relative_to(exam.layout.handout.resolve()):
        hint = "Write it anywhere but into handout/."
        raise InputError("an export reveals the answers", str(out), hint=hint)
    content, notes = write(exam)
    write_atomically(path, content)
    return tuple(notes)
