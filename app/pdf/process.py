"""An engine as a child process, in a folder of its own and with a limit on its time."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...solver.errors import InputError
from ...solver.records import record

_ROOM = 1_000_000


@record
class Outcome:
    """`pdf` is None after a failure. `log` is exam.log, or else what the program printed."""

    pdf: bytes | None
    log: str
    timed_out: bool


@dataclass
class Child:
    """A running engine. It loads itself, then waits for a line that names a file to read."""

    process: subprocess.Popen[bytes]
    folder: Path
    _pieces: int = 0
    _size: int = 0

    def feed(self, source: str) -> None:
        """The source, or its next piece."""
        self._pieces, self._size = self._pieces + 1, self._size + len(source)
        name = f"source-{self._pieces}.txt"
        (self.folder / name).write_bytes(source.encode())
        assert self.process.stdin is not None
        with contextlib.suppress(OSError):  # It has failed already, which its outcome will tell.
            self.process.stdin.write(f"{name}\n".encode())

    def outcome(self, timeout: float) -> Outcome:
        """Waits for exam.pdf."""
        folder, printed, status = self.folder, b"", None
        with contextlib.suppress(subprocess.TimeoutExpired):
            printed, _ = self.process.communicate(timeout=timeout)
            status = self.process.returncode
        self.close()
        log = (_read(folder / "exam.log") or printed).decode(errors="replace").replace("\r", "")
        made = _read(folder / "exam.pdf") if status == 0 else None
        if made is None:
            _require_room(folder, _ROOM + 2 * self._size)
        return Outcome(made, log or f"exit status {status}" * bool(status), status is None)

    def close(self) -> None:
        """Ends the engine, and whatever it started."""
        if self.process.poll() is None:
            if sys.platform != "win32":
                with contextlib.suppress(ProcessLookupError):
                    os.killpg(self.process.pid, signal.SIGKILL)
            self.process.kill()
            self.process.wait()


@contextlib.contextmanager
def child(command: Sequence[str], variables: Mapping[str, str]) -> Iterator[Child]:
    """Start a command that makes exam.pdf. No user's path reaches the program."""
    with tempfile.TemporaryDirectory(prefix="lpexam-", ignore_cleanup_errors=True) as folder:
        try:
            process = subprocess.Popen(
                command,
                bufsize=0,
                cwd=folder,
                env={**os.environ, **variables},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )
        except OSError as error:
            raise InputError(f"{command[0]} cannot be started: {error.strerror}") from None
        with process:
            running = Child(process, Path(folder))
            try:
                yield running
            finally:
                running.close()


def _require_room(folder: Path, size: int) -> None:
    """An engine that ran out of disk cannot write that in its log."""
    try:
        (folder / "room").write_bytes(bytes(size))
    except OSError as error:
        cause = f"the folder for temporary files has no room ({error.strerror})"
        hint = "Free some disk space, or set TMPDIR to another folder."
        raise InputError(cause, str(folder.parent), hint=hint) from None


def _read(path: Path) -> bytes | None:
    return path.read_bytes() if path.is_file() else None
