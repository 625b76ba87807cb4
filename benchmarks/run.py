"""Prints each speed figure beside its baseline from the same run.

python benchmarks/run.py [NAME...]
"""

from __future__ import annotations

import compileall
import platform
import sys
import tempfile
from pathlib import Path

from building import build_speed, scale
from generating import search_speed
from load import class_load
from solving import ROOT, netlib, start_up, steps_as_latex

from lpexam.app.workers import all_cores

BENCHMARKS = {
    "build": build_speed,
    "scale": scale,
    "search": search_speed,
    "latex": steps_as_latex,
    "start": start_up,
    "netlib": netlib,
    "web": class_load,
}


def main(names: list[str]) -> None:
    if set(names) - BENCHMARKS.keys():
        sys.exit(f"Choose from {', '.join(BENCHMARKS)}.")
    for layer in ("solver", "generator", "grader", "templates", "app"):
        compileall.compile_dir(ROOT / layer, quiet=1)  # As pip does when it installs.
    print(f"Python {platform.python_version()}, {platform.machine()}, {all_cores()} cores")
    for name in names or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            BENCHMARKS[name](Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
