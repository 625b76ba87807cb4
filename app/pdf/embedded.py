"""One run of the embedded Typst.

It gets a process of its own, because it keeps hundreds of megabytes of caches between runs.
"""

from __future__ import annotations

import os
import sys
from pathlib import Path

from ...solver.errors import InputError
from .process import child

# Tags for screen readers would not survive the splitting. Older wheels always write them.
_PROGRAM = """
import inspect, os, sys, typst
options = {"pdf_tags": False} if "pdf_tags" in inspect.signature(typst.compile).parameters else {}
name = sys.stdin.readline().strip()
if not name:
    sys.exit(1)
try:
    with open(name, "rb") as source:
        typst.compile(source.read(), "exam.pdf", sys.argv[1], ignore_system_fonts=True, **options)
except typst.TypstError as error:
    sys.exit(getattr(error, "diagnostic", "") or error.message)
os._exit(0)
"""
_LOG_LINES = 12


def run_typst(source: str, inputs: Path | None, timeout: float) -> bytes:
    """`inputs` is a folder for files that the source names, such as a logo."""
    root = str(Path(inputs).resolve()) if inputs else "."
    variables = {
        "PYTHONPATH": os.pathsep.join(os.path.abspath(entry) for entry in sys.path if entry),
        "PYTHONIOENCODING": "utf-8",
        "RAYON_NUM_THREADS": "1",
    }
    command = [sys.executable, "-S", "-c", _PROGRAM, root]
    with child(command, variables) as typst:
        typst.feed(source)
        outcome = typst.outcome(timeout)
    hint = f"Check the templates in {inputs}." if inputs else None
    if outcome.timed_out:
        raise InputError(f"Typst did not finish in {timeout:g} seconds and was stopped", hint=hint)
    if outcome.pdf is None:
        lines = outcome.log.strip().splitlines()[:_LOG_LINES]
        raise InputError(
            "Typst failed:" + "".join(f"\n  {line[:200]}" for line in lines), hint=hint
        )
    return outcome.pdf
