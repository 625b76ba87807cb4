"""Which program sets the PDFs."""

from __future__ import annotations

import shutil
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from importlib.util import find_spec

from ...solver.errors import InputError
from ...solver.records import record
from .tex import started_early, trial_run

NAMES = ("auto", "pdflatex", "lualatex", "typst", "none")
_TEXS = {"auto": ("pdflatex", "lualatex"), "pdflatex": ("pdflatex",), "lualatex": ("lualatex",)}


@record
class Engine:
    """`note` is for the user, when `auto` had to fall back."""

    name: str
    program: str = ""
    note: str | None = None

    @property
    def is_tex(self) -> bool:
        return bool(self.program)


def choose_engine(name: str = "auto", proven: str = "") -> Engine:
    """`auto` is a TeX that sets a trial page, or else the embedded Typst.

    The TeX named `proven` needs no trial.
    """
    if name not in NAMES:
        raise InputError(f"there is no engine {name!r}", hint=f"Use one of {', '.join(NAMES)}.")
    if name == "none":
        return Engine(name)
    if name == "typst":
        return _typst(None)
    reasons = []
    for tex in _TEXS[name]:
        program = shutil.which(tex)
        if program is None:
            reasons.append(f"{tex} is not installed")
            continue
        try:
            return Engine(tex, program) if tex == proven else _working(tex, program)
        except InputError as error:
            if name != "auto":
                raise
            reasons.append(" ".join(" ".join(error.cause.splitlines()[:2]).split()).rstrip("."))
    if name != "auto":
        raise InputError(reasons[0], hint="Install it, or use --engine typst, which needs no TeX.")
    why = "; ".join(reasons)
    return _typst(f"No working TeX was found ({why}), so the embedded Typst engine sets the PDFs.")


def starting_early(name: str) -> AbstractContextManager[None]:
    """Lets the TeX that `choose_engine(name)` will try first load itself beside other work."""
    for tex in _TEXS.get(name, ()):
        if program := shutil.which(tex):
            return started_early(tex, program)
    return nullcontext()


@cache
def _working(name: str, program: str) -> Engine:
    trial_run(name, program)
    return Engine(name, program)


def _typst(note: str | None) -> Engine:
    if find_spec("typst") is None:
        raise InputError(
            "the typst package is not installed",
            hint="Run `pip install typst`, or use --engine none to write all but the PDFs.",
        )
    return Engine("typst", note=note)
