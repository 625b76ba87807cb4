"""Replaces a build's files all together or not at all, one build at a time.

New files are prepared in `.build/new`. A journal then lists what is about to move, and each old
file goes to `.build/old` as its successor comes in. While the journal exists the change can be
undone: by the build when it fails, or by the next command when the build was killed.
"""

from __future__ import annotations

import json
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath, PureWindowsPath

from ...solver.errors import InputError
from ...solver.records import record
from ..atomic import write_atomically

_WORK, _LOCK, _JOURNAL = ".build", ".lock", "journal.json"
_PATIENCE = 3
_PLAIN_PATH = re.compile(r"\w[\w.-]*(?:/\w[\w.-]*)*")


@record
class Transaction:
    root: Path

    @property
    def staging(self) -> Path:
        return self.root / _WORK / "new"

    def commit(self, new: Sequence[str], stale: Sequence[str]) -> None:
        """Move the `new` files in from staging and take the `stale` ones away."""
        work, staging = self.root / _WORK, self.staging
        present = [name for name in new if os.path.exists(os.path.join(self.root, name))]
        for name in present:
            if (self.root / name).is_dir():
                raise InputError("a folder stands in the way of this file", str(self.root / name))
        fresh = sorted(set(new).difference(present))
        write_atomically(work / _JOURNAL, json.dumps(fresh))
        # Stale files go first: where names ignore case, one may be a new file's namesake.
        for name in (*stale, *present):
            if (self.root / name).exists():
                _move(self.root / name, work / "old" / name)
        for name in new:
            _move(staging / name, self.root / name)
        (work / _JOURNAL).unlink()
        for folder in sorted({(self.root / name).parent for name in stale}, reverse=True):
            with suppress(OSError):
                folder.rmdir()


@contextmanager
def transaction(root: Path) -> Iterator[Transaction]:
    """Holds the folder's lock. Whatever was not committed is undone at the end."""
    from filelock import FileLock, Timeout

    if root.is_file():
        raise InputError("this is a file, not a folder", str(root), hint="Choose another --out.")
    made = [folder for folder in (root, *root.parents) if not folder.exists()]
    root.mkdir(parents=True, exist_ok=True)
    lock = FileLock(root / _LOCK)
    try:
        lock.acquire(_PATIENCE)
    except Timeout:
        hint = "Wait for it to end, then run the command again."
        raise InputError("another build is writing to this folder", str(root), hint=hint) from None
    try:
        _undo(root)
        yield Transaction(root)
    finally:
        try:
            _undo(root)
            if made and all(entry.name == _LOCK for entry in root.iterdir()):
                with suppress(OSError):
                    (root / _LOCK).unlink()
                    for folder in made:
                        folder.rmdir()
        finally:
            lock.release()


def settle(root: Path) -> None:
    """Wait for a build that is moving its files in, or undo one that was killed doing so."""
    if (root / _WORK / _JOURNAL).exists():
        with transaction(root):
            pass


def is_inside(name: str) -> bool:
    """Whether a recorded path stays within the exam's folder."""
    if _PLAIN_PATH.fullmatch(name):
        return True
    paths = (PurePosixPath(name), PureWindowsPath(name))
    return bool(name) and not any(path.anchor or ".." in path.parts for path in paths)


def _undo(root: Path) -> None:
    work = root / _WORK
    if (work / _JOURNAL).exists():
        for name in filter(is_inside, json.loads((work / _JOURNAL).read_bytes())):
            if not (work / "new" / name).exists():
                (root / name).unlink(missing_ok=True)
        for file in [file for file in (work / "old").rglob("*") if not file.is_dir()]:
            _move(file, root / file.relative_to(work / "old"))
        (work / _JOURNAL).unlink()
    if work.exists():
        shutil.rmtree(work)


def _move(source: Path, target: Path) -> None:
    try:
        source.replace(target)
    except FileNotFoundError:
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)
