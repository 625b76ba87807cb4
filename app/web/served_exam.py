"""The exam that a server offers: its manifest as it is now, its links and its store."""

from __future__ import annotations

import asyncio
import hashlib
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Concatenate, ParamSpec, TypeVar

from ...solver.errors import InputError
from ..exams.layout import Layout
from ..exams.manifest import Exam, Student, load_exam
from .database import database_file
from .links import student_tokens
from .secret_files import instructor_secret_file, secret_in
from .store import Store

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True)
class Edition:
    """One state of an exam's manifest. It is small enough to send to a worker with every job."""

    folder: Path
    stamp: tuple[int, int, int]

    @staticmethod
    def of(folder: Path) -> Edition:
        status = Layout(folder).manifest.stat()
        return Edition(folder, (status.st_ino, status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=2)
def exam_of(edition: Edition) -> Exam:
    return load_exam(edition.folder)


class ServedExam:
    def __init__(self, folder: Path) -> None:
        layout = load_exam(folder).layout
        self.edition = Edition.of(folder)
        self.exam, self._by_token = _read(self.edition)
        self.instructor_secret = secret_in(instructor_secret_file(layout))
        self._store = Store(database_file(layout))
        self._thread = ThreadPoolExecutor(1, "store")
        self._reading = asyncio.Lock()
        self._tried = self.edition

    async def refresh(self) -> None:
        """Takes up a new build, such as one that grants an extension, without a restart."""
        async with self._reading:
            try:
                if (edition := Edition.of(self.edition.folder)) != self._tried:
                    self._tried = edition
                    self.exam, self._by_token = await asyncio.to_thread(_read, edition)
                    self.edition = edition
            except FileNotFoundError:
                pass  # A build is moving its files in.
            except InputError as error:
                logging.getLogger("lpexam").warning("Still serving the earlier build: %s", error)

    def student(self, token: str) -> Student | None:
        return self._by_token.get(_hashed(token.lower()))

    async def stored(
        self, action: Callable[Concatenate[Store, P], R], *args: P.args, **kwargs: P.kwargs
    ) -> R:
        """Runs an action on the store's own thread, where it may wait for the disk."""
        return await asyncio.wrap_future(self._thread.submit(action, self._store, *args, **kwargs))

    def close(self) -> None:
        self._thread.shutdown()
        self._store.close()


def _read(edition: Edition) -> tuple[Exam, dict[bytes, Student]]:
    exam = exam_of(edition)
    tokens = student_tokens(exam)
    return exam, {_hashed(tokens[s.id]): s for s in exam.students if s.id in tokens}


def _hashed(token: str) -> bytes:
    """Looking up a hash takes a time that says nothing of the token."""
    return hashlib.sha256(token.encode(errors="replace")).digest()
