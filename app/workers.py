"""Runs a function over many items in worker processes, with the results in order."""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, TypeVar

from ..solver.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

T = TypeVar("T")
R = TypeVar("R")

_ahead: list[tuple[ExitStack, Executor]] = []


def all_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


@contextmanager
def starting_ahead(modules: Sequence[str], jobs: int) -> Iterator[None]:
    """Has a worker load the modules, in case the next `run_all` has a lone item for it."""
    with ExitStack() as stack:
        if jobs > 1 and _can_fork():
            pool = stack.enter_context(_pool(1, "fork"))
            pool.submit(_call, _load, modules)
            _ahead.append((stack, pool))
            stack.callback(_ahead.clear)
        yield


def run_all(
    function: Callable[[T], R],
    items: Sequence[T],
    jobs: int,
    meanwhile: Callable[[], object] = lambda: None,
) -> Iterator[R]:
    """`function` and the items must pickle. The first failure, in the items' order, is raised.

    `meanwhile` is called in this process: once the workers are busy, or first if there are none.
    """
    if _ahead:
        ending, pool = _ahead.pop()
        with ending:
            if len(items) == 1:
                yield from _results(pool, function, items, meanwhile)
                return
    if min(jobs, len(items)) <= 1:
        meanwhile()
        yield from map(function, items)
    else:
        with _pool(min(jobs, len(items), 60), "fork" if _can_fork() else "spawn") as pool:
            yield from _results(pool, function, items, meanwhile)


def _can_fork() -> bool:
    """Forking saves each worker its imports, but is safe only without other threads."""
    return sys.platform == "linux" and threading.active_count() == 1


def _results(
    pool: Executor, function: Callable[[T], R], items: Sequence[T], meanwhile: Callable[[], object]
) -> Iterator[R]:
    # Not `pool.map`, which cancels the rest after a failure. Python 3.11 then hangs if it finds
    # a worker stopped before the pool is shut down.
    waiting = deque(pool.submit(_call, function, item) for item in items)
    meanwhile()
    while waiting:
        yield waiting.popleft().result()


@contextmanager
def _pool(size: int, method: str) -> Iterator[Executor]:
    import multiprocessing
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(size, multiprocessing.get_context(method), _start)
    try:
        yield pool
    except BrokenProcessPool:
        hint = "It may have run out of memory: try --jobs 1."
        raise InputError("a worker process was stopped", hint=hint) from None
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)


def _load(modules: Sequence[str]) -> None:
    for module in modules:
        import_module(module)


class _Worker:
    """This process, as a worker."""

    is_busy = False
    is_stopped = False


def _start() -> None:
    follow_parent()
    signal.signal(signal.SIGTERM, _stop)


def _stop(*_: object) -> None:
    """Between items a worker may be halfway through a message, which the pool would wait for."""
    _Worker.is_stopped = True
    if sys.platform != "win32":  # It has two seconds to finish the message, or to unwind.
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        signal.alarm(2)
    if _Worker.is_busy:
        _Worker.is_busy = False
        sys.exit(1)


def _call(function: Callable[[T], R], item: T) -> R:
    try:
        try:
            _Worker.is_busy = True
            if _Worker.is_stopped:
                sys.exit(1)
            return function(item)
        finally:
            _Worker.is_busy = False
    except SystemExit:  # The pool would catch it, and hand the worker its next item.
        os._exit(1)


def follow_parent() -> None:
    """A worker leaves Ctrl-C to its parent and never outlives it. It unwinds, to stop its TeX."""
    from multiprocessing import parent_process

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os.kill(os.getpid(), signal.SIGTERM)
            time.sleep(1)
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    threading.Thread(target=watch, daemon=True).start()
