"""The solver against Sage, against importing sympy, and against glpsol."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean

from measuring import lpexam, process, seconds_of, show, typical

from lpexam.app import Problem, solve

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT.parent / "shared" / "cases"

# Each problem has its own right-hand side, so that no cache can answer for another.
A, C = [[1, 1, 3], [2, 2, 5], [4, 1, 2]], [3, 1, 2]
SIDES = [[30 + k, 24 + k, 36 + 2 * k] for k in range(41)]
SAGE = f"""
import time
from passagemath_polyhedra import *
from sage.numerical.interactive_simplex_method import InteractiveLPProblemStandardForm as Program
for k, b in enumerate({SIDES}):
    str(Program({A}, b, {C}).run_simplex_method())
    if k == 0:
        started = time.perf_counter()
print((time.perf_counter() - started) / k)
"""


def steps_as_latex(_: Path) -> None:
    """The first problem of each side only warms it up."""
    solve(Problem.of("max", C, A, "<=", SIDES[0])).latex()
    rest = SIDES[1:]
    total = seconds_of(lambda: [solve(Problem.of("max", C, A, "<=", b)).latex() for b in rest])
    work, ours = "3x3 solved, all steps as LaTeX", total / len(rest)
    python = os.environ.get("SAGE_PYTHON", sys.executable)
    sage = subprocess.run([python, "-c", SAGE], capture_output=True, text=True)
    if sage.returncode:
        show(work, f"{ours * 1000:.1f} ms", "no Sage: see docs/performance.md")
        return
    theirs = float(sage.stdout)
    baseline = f"Sage {theirs * 1000:.1f} ms: {theirs / ours:.1f}x faster"
    show(work, f"{ours * 1000:.1f} ms", baseline, theirs / ours >= 5)


def start_up(_: Path) -> None:
    ours = typical(lambda: lpexam("solve", ROOT / "examples" / "problem.txt"), 11)
    theirs = typical(lambda: process(sys.executable, "-c", "import sympy"), 11)
    baseline = f"import sympy {theirs * 1000:.0f} ms"
    show("lpexam solve, whole process", f"{ours * 1000:.0f} ms", baseline, ours < theirs)


def netlib(_: Path) -> None:
    if not CASES.is_dir() or not shutil.which("glpsol"):
        show("Netlib", "skipped", f"it needs glpsol and the files in {CASES}")
        return
    ratios = []
    for case in json.loads((CASES / "files.json").read_text()):
        if case["file"].startswith("netlib/"):
            file = CASES / case["file"]
            ours = lpexam("solve", file, "--json")
            theirs = process("glpsol", "--exact", "--mps", file).seconds
            ratios.append(ours.seconds / theirs)
            baseline = f"glpsol --exact {theirs:.2f} s: {ratios[-1]:.1f}x its time"
            show(case["file"], f"{ours.seconds:.2f} s", baseline)
    show("Netlib, geometric mean", f"{geometric_mean(ratios):.1f}x", "the time of glpsol --exact")
