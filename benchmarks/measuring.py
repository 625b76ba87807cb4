"""Timing a process or a function, and printing a figure beside its baseline and target."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from statistics import median


@dataclass(frozen=True)
class Cost:
    """`megabytes` is the peak memory of the largest single process."""

    seconds: float
    megabytes: float


def process(*command: str | Path, folder: Path | None = None, timeout: float = 600) -> Cost:
    with tempfile.TemporaryFile() as output:
        started = time.perf_counter()
        limited = ["timeout", str(timeout), *command]
        child = subprocess.Popen(limited, cwd=folder, stdout=output, stderr=output)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            output.seek(0)
            raise subprocess.CalledProcessError(child.returncode, command, output.read()[-2000:])
    return Cost(seconds, usage.ru_maxrss / 1024)


def lpexam(*arguments: str | Path, folder: Path | None = None) -> Cost:
    return process(Path(sys.executable).with_name("lpexam"), *arguments, folder=folder)


def typical(run: Callable[[], Cost], times: int = 3) -> float:
    """The median time in seconds."""
    return median(run().seconds for _ in range(times))


def ratios(slow: list[float], quick: list[float]) -> tuple[float, str]:
    """The median of the rounds' ratios, and that in words with their range."""
    each = [a / b for a, b in zip(slow, quick, strict=True)]
    return median(each), f"{median(each):.1f}x ({min(each):.1f} to {max(each):.1f})"


def seconds_of(function: Callable[[], object]) -> float:
    started = time.perf_counter()
    function()
    return time.perf_counter() - started


def show(work: str, figure: str, baseline: str = "", met: bool | None = None) -> None:
    verdict = {None: "", True: "  [target met]", False: "  [TARGET MISSED]"}[met]
    print(f"{work:<46}{figure:>12}   {baseline}{verdict}", flush=True)
