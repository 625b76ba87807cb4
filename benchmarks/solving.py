"""The solver against Sage, against importing sympy, and against glpsol."""

from __future__ import annotations

import json
import os
import random
import shutil
import subprocess
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from statistics import geometric_mean, median

from measuring import lpexam, process, ratios, show, typical

from lpexam.app import Problem, solve

ROOT = Path(__file__).resolve().parents[1]
CASES = ROOT.parent / "shared" / "cases"

PROBLEMS, PIVOTS, ROUNDS = 200, 3, 21
# Each program runs in a fresh process, where the first problem only warms it up.
TIMED = """
import json, sys, time
first, *rest = json.load(sys.stdin)
write(*first)
started = time.process_time()
for problem in rest:
    write(*problem)
print((time.process_time() - started) / len(rest))
"""
OURS = """
from lpexam.app import Problem, solve
def write(A, b, c):
    return solve(Problem.of("max", c, A, "<=", b)).{}()
"""
SAGE = """
from passagemath_polyhedra import *
from sage.numerical.interactive_simplex_method import InteractiveLPProblemStandardForm as Program
def write(A, b, c):
    return str(Program(A, b, c).run_simplex_method())
"""


def steps_as_latex(_: Path) -> None:
    """Sage writes the steps alone. Our whole document adds the statement and the certificate."""
    problems = json.dumps(list(islice(_problems(), PROBLEMS + 1)))
    programs = {
        "steps": (sys.executable, OURS.format("latex_steps")),
        "whole": (sys.executable, OURS.format("latex")),
        "sage": (os.environ.get("SAGE_PYTHON", sys.executable), SAGE),
    }
    if subprocess.run([programs["sage"][0], "-c", SAGE], capture_output=True).returncode:
        del programs["sage"]
    times: dict[str, list[float]] = {name: [] for name in programs}
    for _round in range(ROUNDS):
        for name, (python, program) in programs.items():
            command = [python, "-c", program + TIMED]
            times[name].append(float(subprocess.check_output(command, input=problems, text=True)))
    usual = {name: median(seconds) for name, seconds in times.items()}
    for name, work in ("steps", "steps only"), ("whole", "whole document"):
        baseline, met = "no Sage: see docs/performance.md", None
        if "sage" in usual:
            ratio, told = ratios(times["sage"], times[name])
            baseline = f"Sage, steps only, {usual['sage'] * 1000:.2f} ms: {told} faster"
            met = ratio >= 5 if name == "steps" else None
        show(f"3x3 solved, {work} as LaTeX", f"{usual[name] * 1000:.2f} ms", baseline, met)


def _problems() -> Iterator[tuple[list[list[int]], list[int], list[int]]]:
    """They differ in A, b and c, so that no cache can answer for another.

    Sage takes the lowest index where we take the best cost by default. These problems get the same
    pivots under both rules, so both programs write the same steps.
    """
    draw = random.Random(2026).randint
    while True:
        A = [[draw(1, 6) for _ in range(3)] for _ in range(3)]
        b, c = [draw(10, 40) for _ in range(3)], [draw(1, 9) for _ in range(3)]
        problem = Problem.of("max", c, A, "<=", b)
        pivots = solve(problem).pivots
        if len(pivots) == PIVOTS and pivots == solve(problem, "bland").pivots:
            yield A, b, c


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
