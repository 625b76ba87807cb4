"""Which program sets the PDFs."""

from __future__ import annotations

import shutil
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec

from ...solver.errors import InputError

NAMES = ("auto", "pdflatex", "lualatex", "typst", "none")


@dataclass(frozen=True)
class Engine:
    """`note` is for the user, when `auto` had to fall back."""

    name: str
    program: str = ""
    note: str | None = None


def choose_engine(name: str = "auto", proven: str = "") -> Engine:
    """`auto` is a TeX that sets a trial page, or else the embedded Typst.

    The `proven` engine has set this exam before, and is spared the trial.
    """
    if name not in NAMES:
        raise InputError(f"there is no engine {name!r}", hint=f"Use one of {', '.join(NAMES)}.")
    if name == "none":
        return Engine(name)
    if name == "typst":
        return _typst(None)
    reasons = []
    for tex in ("pdflatex", "lualatex") if name == "auto" else (name,):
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


@cache
def _working(name: str, program: str) -> Engine:
    from .tex import trial_run

    trial_run(name, program)
    return Engine(name, program)


def _typst(note: str | None) -> Engine:
    if find_spec("typst") is None:
        raise InputError(
            "the typst package is not installed",
            hint="Run `pip install typst`, or use --engine none to write all but the PDFs.",
        )
    return Engine("typst", note=note)
