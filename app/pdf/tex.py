"""One run of pdfLaTeX or LuaLaTeX, and what its log says."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from ...solver.errors import InputError
from ...solver.records import record
from .process import Child, child

TRIAL_TIMEOUT = 30.0

_ENVIRONMENT = {
    "SOURCE_DATE_EPOCH": "0",
    "FORCE_SOURCE_DATE": "1",
    "TZ": "UTC",
    "max_print_line": "1000",
    "openout_any": "p",
}
# TeX loads its format, which is most of a short run, and then sets each piece of its source while
# the next is being written.
_FIRST_LINE = r"\def\lpnext{\scrollmode\read-1to\lpname\batchmode\input\lpname\lpnext}\lpnext"
_OPTIONS = ("-jobname=exam", "-interaction=scrollmode", "-halt-on-error", "-no-shell-escape")
# The trial and the built-in document.j2 both begin with this.
_OPENING = "\\documentclass[11pt,a4paper]{article}\n\\usepackage{amsfonts,amstext}\n"
_TRIAL = _OPENING + r"\begin{document}$x \in \mathbb{R}$\end{document}"
_OVERFULL = re.compile(r"^Overfull \\[hv]box.*", re.MULTILINE)
_MISSING = re.compile(r"^Missing character: There is no (.+) in font", re.MULTILINE)
_LOG_LINES = 12

# By program and process: a forked worker cannot wait for a child of its parent.
_early: dict[tuple[str, int], Tex] = {}


class TexError(InputError):
    """TeX made no PDF."""


class Overdue(TexError):
    """TeX was stopped."""


@record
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


@dataclass
class Tex:
    """A running TeX. `inputs` is a folder for files that the source names, such as a logo."""

    name: str
    child: Child
    inputs: Path | None
    begun: str = ""

    def begin(self, source: str) -> None:
        """The source up to some point, which may be its end. `child.feed` takes any more.

        It must start with what an earlier call gave.
        """
        assert source.startswith(self.begun)
        self.child.feed(source[len(self.begun) :])
        self.begun = source

    def output(self, timeout: float) -> Output:
        outcome = self.child.outcome(timeout)
        log = outcome.log
        if outcome.timed_out:
            cause = f"{self.name} did not finish in {timeout:g} seconds and was stopped."
            raise Overdue(f"{cause}\n{_excerpt(log)}".strip(), hint=_hint(log, self.inputs))
        if outcome.pdf is None:
            raise TexError(f"{self.name} failed:\n{_excerpt(log)}", hint=_hint(log, self.inputs))
        return Output(outcome.pdf, log)


def trial_run(name: str, program: str) -> None:
    """Raises InputError unless the program sets a page with our packages."""
    run_tex(name, program, _TRIAL, None, TRIAL_TIMEOUT)


def run_tex(name: str, program: str, source: str, inputs: Path | None, timeout: float) -> Output:
    early = early_tex(program)
    if early and not source.startswith(early.begun):
        del _early[program, os.getpid()]
    with started_tex(name, program, inputs) as tex:
        tex.begin(source)
        return tex.output(timeout)


@contextmanager
def started_tex(name: str, program: str, inputs: Path | None) -> Iterator[Tex]:
    """It is stopped at the end, whatever has happened."""
    if inputs is None and (early := _early.pop((program, os.getpid()), None)):
        with closing(early.child):
            yield early
    else:
        with _child(program, inputs) as started:
            yield Tex(name, started, inputs)


@contextmanager
def started_early(name: str, program: str) -> Iterator[None]:
    """Has a TeX load itself and our packages, for the next run with the built-in templates."""
    key = program, os.getpid()
    with ExitStack() as stack:
        with suppress(InputError, OSError):  # That run will meet the fault again, and report it.
            early = Tex(name, stack.enter_context(_child(program, None)), None)
            early.begin(_OPENING)
            _early[key] = early
            stack.callback(_early.pop, key, None)
        yield


def early_tex(program: str) -> Tex | None:
    """The one that is waiting for the next run, if any."""
    return _early.get((program, os.getpid()))


def _child(program: str, inputs: Path | None) -> AbstractContextManager[Child]:
    variables = dict(_ENVIRONMENT)
    if inputs is not None:
        search = [".", str(Path(inputs).resolve()), os.environ.get("TEXINPUTS", "")]
        variables["TEXINPUTS"] = os.pathsep.join(search)
    return child([program, *_OPTIONS, _FIRST_LINE], variables)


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
