"""One run of pdfLaTeX or LuaLaTeX, and what its log says."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ...solver.errors import InputError
from .process import Child, child

TRIAL_TIMEOUT = 30.0

_ENVIRONMENT = {
    "SOURCE_DATE_EPOCH": "0",
    "FORCE_SOURCE_DATE": "1",
    "TZ": "UTC",
    "max_print_line": "1000",
    "openout_any": "p",
}
# TeX loads its format, which is most of a short run, while the source is still being written.
_FIRST_LINE = r"\read-1to\lpgo\batchmode\input exam.tex"
_OPTIONS = ("-jobname=exam", "-interaction=scrollmode", "-halt-on-error", "-no-shell-escape")
_TRIAL = r"""\documentclass[11pt,a4paper]{article}
\usepackage{amsfonts,amstext}
\begin{document}$x \in \mathbb{R}$\end{document}
"""
_OVERFULL = re.compile(r"^Overfull \\[hv]box.*", re.MULTILINE)
_MISSING = re.compile(r"^Missing character: There is no (.+) in font", re.MULTILINE)
_LOG_LINES = 12

_trials: dict[str, Child] = {}


class Overdue(InputError):
    """TeX was stopped."""


@dataclass(frozen=True)
class Output:
    pdf: bytes
    log: str

    @property
    def warnings(self) -> list[str]:
        found = [f"TeX reports: {line}" for line in _OVERFULL.findall(self.log)]
        found += [f"The font has no character {c}." for c in _MISSING.findall(self.log)]
        if "lpexam-bare:" in self.log:
            found.append(
                "Some letters lost their accents. Install Latin Modern (lmodern) for them."
            )
        return found


def trial_run(name: str, program: str) -> None:
    """Raises InputError unless the program sets a page with our packages."""
    if begun := _trials.pop(program, None):
        tex_output(name, begun, None, TRIAL_TIMEOUT)
    else:
        run_tex(name, program, _TRIAL, None, TRIAL_TIMEOUT)


@contextmanager
def begun_trial(program: str) -> Iterator[None]:
    with ExitStack() as stack:
        with suppress(InputError, OSError):  # `trial_run` will meet the fault again, and report it.
            tex = stack.enter_context(started_tex(program, None))
            tex.feed(_TRIAL)
            _trials[program] = tex
            stack.callback(_trials.pop, program, None)
        yield


def run_tex(name: str, program: str, source: str, inputs: Path | None, timeout: float) -> Output:
    with started_tex(program, inputs) as tex:
        tex.feed(source)
        return tex_output(name, tex, inputs, timeout)


def started_tex(program: str, inputs: Path | None) -> AbstractContextManager[Child]:
    """`inputs` is a folder for files that the source names, such as a logo."""
    variables = dict(_ENVIRONMENT)
    if inputs is not None:
        search = [".", str(Path(inputs).resolve()), os.environ.get("TEXINPUTS", "")]
        variables["TEXINPUTS"] = os.pathsep.join(search)
    return child([program, *_OPTIONS, _FIRST_LINE], "exam.tex", variables)


def tex_output(name: str, tex: Child, inputs: Path | None, timeout: float) -> Output:
    outcome = tex.outcome(timeout)
    log = outcome.log
    if outcome.timed_out:
        cause = f"{name} did not finish in {timeout:g} seconds and was stopped.\n{_excerpt(log)}"
        raise Overdue(cause.strip(), hint=_hint(log, inputs))
    if outcome.pdf is None:
        raise InputError(f"{name} failed:\n{_excerpt(log)}", hint=_hint(log, inputs))
    return Output(outcome.pdf, log)


def _excerpt(log: str) -> str:
    """From the first error to TeX's statistics; failing that, the end of the log."""
    lines = [line for line in log.partition("Here is how much of")[0].splitlines() if line.strip()]
    first = next((k for k, line in enumerate(lines) if line.startswith("!")), None)
    shown = lines[-_LOG_LINES:] if first is None else lines[first : first + _LOG_LINES]
    return "\n".join(f"  {line[:200]}" for line in shown)


def _hint(log: str, inputs: Path | None) -> str:
    if missing := re.search(r"File `([^']+)' not found", log):
        return f"Install the TeX package that has {missing[1]}, or use --engine typst."
    return f"Check the templates in {inputs}." if inputs else "--engine typst needs no TeX."
