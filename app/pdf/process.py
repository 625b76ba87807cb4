"""An engine as a child process, in a folder of its own and with a limit on its time."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...solver.errors import InputError

_ROOM = 1_000_000


@dataclass(frozen=True)
class Outcome:
    """`pdf` is None after a failure. `log` is exam.log, or else what the program printed."""

    pdf: bytes | None
    log: str
    timed_out: bool


def run_engine(
    command: Sequence[str], file: str, source: str, variables: Mapping[str, str], timeout: float
) -> Outcome:
    """Run a command that makes exam.pdf of `file`. No user's path reaches the program."""
    with tempfile.TemporaryDirectory(prefix="lpexam-", ignore_cleanup_errors=True) as temporary:
        folder = Path(temporary)
        (folder / file).write_text(source, encoding="utf-8", newline="\n")
        status = _wait(command, folder, {**os.environ, **variables}, timeout)
        log = _read(folder / "exam.log") or _read(folder / "console.txt")
        pdf = folder / "exam.pdf"
        made = pdf.read_bytes() if status == 0 and pdf.is_file() else None
        if made is None:
            _require_room(folder, _ROOM + 2 * len(source))
        return Outcome(made, log or f"exit status {status}" * bool(status), status is None)


def _wait(
    command: Sequence[str], folder: Path, environment: Mapping[str, str], timeout: float
) -> int | None:
    """The exit status, or None after a timeout, which also ends whatever the engine started."""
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
            raise InputError(f"{command[0]} cannot be started: {error.strerror}") from None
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


def _require_room(folder: Path, size: int) -> None:
    """An engine that ran out of disk cannot write that in its log."""
    try:
        (folder / "room").write_bytes(bytes(size))
    except OSError as error:
        cause = f"the folder for temporary files has no room ({error.strerror})"
        hint = "Free some disk space, or set TMPDIR to another folder."
        raise InputError(cause, str(folder.parent), hint=hint) from None


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
