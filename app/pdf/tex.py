"""One run of pdfLaTeX or LuaLaTeX, and what its log says."""

from __future__ import annotations

import contextlib
import os
import re
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ...solver.errors import InputError

TIMEOUT = 60.0
TRIAL_TIMEOUT = 30.0

_ENVIRONMENT = {
    "SOURCE_DATE_EPOCH": "0",
    "FORCE_SOURCE_DATE": "1",
    "TZ": "UTC",
    "max_print_line": "1000",
    "openout_any": "p",
}
_TRIAL = r"""\documentclass[11pt,a4paper]{article}
\usepackage{amsfonts,amstext}
\IfFileExists{tikz.sty}{}{\usepackage{tikz}}
\begin{document}$x \in \mathbb{R}$\end{document}
"""
_OVERFULL = re.compile(r"^Overfull \\[hv]box.*", re.MULTILINE)
_MISSING = re.compile(r"^Missing character: There is no (.+) in font", re.MULTILINE)
_LOG_LINES = 12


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


def trial_run(name: str, program: str) -> str:
    """The program's version, once it has set a page with our packages."""
    banner = run_tex(name, program, _TRIAL, None, TRIAL_TIMEOUT).log.partition("\n")[0]
    return banner.partition(" (preloaded")[0].partition("  ")[0].removeprefix("This is ")


def run_tex(name: str, program: str, source: str, inputs: Path | None, timeout: float) -> Output:
    """`inputs` is a folder for files that the source names, such as a logo.

    TeX works in a folder of its own on a file with a plain name, so no user's path reaches it.
    """
    environment = os.environ | _ENVIRONMENT
    if inputs is not None:
        search = [str(Path(inputs).resolve()), environment.get("TEXINPUTS", "")]
        environment["TEXINPUTS"] = os.pathsep.join([".", *search])
    command = [program, "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "exam.tex"]
    with tempfile.TemporaryDirectory(prefix="lpexam-", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        (folder / "exam.tex").write_text(source, encoding="utf-8", newline="\n")
        status = _wait(name, command, folder, environment, timeout)
        log = _read(folder / "exam.log") or _read(folder / "console.txt")
        if status is None:
            raise InputError(
                f"{name} did not finish in {timeout:g} seconds and was stopped.\n{_excerpt(log)}".strip(),
                hint="Look for a loop in your own templates, or use --engine typst.",
            )
        if status or not (folder / "exam.pdf").is_file():
            raise InputError(
                f"{name} failed:\n{_excerpt(log) or f'exit status {status}'}",
                hint=_hint(log, inputs),
            )
        return Output((folder / "exam.pdf").read_bytes(), log)


def _wait(
    name: str, command: list[str], folder: Path, environment: dict[str, str], timeout: float
) -> int | None:
    """The exit status, or None after a timeout. Nothing that TeX started outlives this call."""
    with (folder / "console.txt").open("wb") as console:
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"{name} cannot be started: {error.strerror}") from None
        try:
            return process.wait(timeout)
        except subprocess.TimeoutExpired:
            return None
        finally:
            if process.poll() is None:
                if sys.platform != "win32":
                    with contextlib.suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)
                process.kill()
                process.wait()


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""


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
