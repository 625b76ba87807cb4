"""Worker processes for all solving, generating and marking.

Threads would not do: they share the interpreter's lock with the autosaves. Each sort of work has a
lane of its own, so that a queue of practice problems never holds up a submission.
"""

from __future__ import annotations

import asyncio
import os
import signal
from collections.abc import Callable
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any, ParamSpec, TypeVar

from ..workers import all_cores, follow_parent
from .refusal import refuse

P = ParamSpec("P")
R = TypeVar("R")

MAX_WAITING = 1000


class _Overdue(BaseException):
    """Not an Exception, which marking would catch and take for a fault of one kind's."""


class _Spawner(SpawnContext):
    """Remembers a pool's workers. The pool itself can end them only from Python 3.14 on."""

    def __init__(self) -> None:
        self.workers: list[SpawnProcess] = []

    def Process(self, *args: Any, **kwargs: Any) -> SpawnProcess:  # type: ignore[override]
        self.workers.append(worker := SpawnProcess(*args, **kwargs))
        return worker

    def terminate(self) -> None:
        while self.workers:
            if (worker := self.workers.pop()).pid is not None:
                worker.terminate()


@dataclass
class Lane:
    """`seconds` of CPU time bound one job. A `niceness` above 0 gives way to the other lanes."""

    workers: int
    seconds: float
    niceness: int = 0
    waiting: int = 0
    _pool: ProcessPoolExecutor | None = None
    _spawner: _Spawner = field(default_factory=_Spawner)

    async def run(self, job: Callable[P, R], *args: P.args, **kwargs: P.kwargs) -> R:
        if self.waiting >= MAX_WAITING:
            raise refuse(503, "busy")
        if self._pool is None:
            self._pool = ProcessPoolExecutor(self.workers, self._spawner, _start, (self.niceness,))
        pool = self._pool
        self.waiting += 1
        try:
            future = pool.submit(_bounded, partial(job, *args, **kwargs), self.seconds)
            return await asyncio.wrap_future(future)
        except BrokenProcessPool:
            if self._pool is pool:
                self.close()
            raise refuse(503, "busy") from None
        finally:
            self.waiting -= 1

    def close(self) -> None:
        """Without waiting for a job: a server that is told to stop must not hang on a search."""
        if self._pool is not None:
            self._spawner.terminate()
            self._pool.shutdown(wait=False)
            self._pool = None


def _share_of_cores() -> int:
    return max(1, min(4, all_cores() // 2))


@dataclass(frozen=True)
class Lanes:
    """A lane starts its processes when it is first used.

    `exam` sets papers and reads forms; `marking` reads uploads and makes feedback and keys.
    """

    exam: Lane = field(default_factory=lambda: Lane(max(2, _share_of_cores()), 10))
    marking: Lane = field(default_factory=lambda: Lane(_share_of_cores(), 10))
    practice: Lane = field(default_factory=lambda: Lane(_share_of_cores(), 10, 5))
    generating: Lane = field(default_factory=lambda: Lane(_share_of_cores(), 30, 10))
    instructor: Lane = field(default_factory=lambda: Lane(1, 600, 5))

    def close(self) -> None:
        for lane in vars(self).values():
            lane.close()


def _start(niceness: int) -> None:
    follow_parent()
    # That unwinds on SIGTERM, which the pool would report as one job's failure, and go on.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(os, "nice"):
        os.nice(niceness)


def _bounded(job: Callable[[], R], seconds: float) -> R:
    """Searches end by their own count of steps. This is the net for whatever else runs away."""
    if not hasattr(signal, "setitimer"):
        return job()

    def stop(*_: object) -> None:
        raise _Overdue

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        return job()
    except _Overdue:
        raise refuse(422, "too_hard") from None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
