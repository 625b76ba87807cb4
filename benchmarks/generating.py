"""The search for problems, on one core."""

from __future__ import annotations

import time
from pathlib import Path

from measuring import seconds_of, show

from lpexam.app import InputError, generate
from lpexam.generator.kind import recipe
from lpexam.generator.registry import DEFAULT_KIND, KINDS
from lpexam.generator.stream import Stream
from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve

REQUEST = {"rows": 4, "variables": 4, "pivots": 4, "max_denominator": 6}
BLIND_TRIES = 20_000


def blind_rate() -> tuple[int, float]:
    """How many random problems meet the request with an optimum, and in how many seconds."""
    stream, found, started = Stream("blind"), 0, time.perf_counter()
    for _ in range(BLIND_TRIES):
        c, b = ([stream.integer(1, high) for _ in range(4)] for high in (9, 20))
        rows = [[stream.integer(-3, 5) for _ in range(4)] for _ in range(4)]
        trace = solve(Problem.of("max", c, rows, "<=", b))
        if trace.status == "optimal" and len(trace.pivots) == 4:
            tableaus = (step.tableau for step in trace.steps)
            cells = (v for tableau in tableaus for row in (*tableau.rows, tableau.z) for v in row)
            found += all(value.denominator <= 6 for value in cells)
    return found, time.perf_counter() - started


def rate(kind: str, count: int, **options: object) -> float:
    return count / seconds_of(lambda: generate(kind, seed="bench", count=count, **options))


def search_speed(_: Path) -> None:
    found, seconds = blind_rate()
    blind = f"blind sampling {found / seconds:.1f}/s ({found} in {BLIND_TRIES:,})"
    for outcome in recipe(DEFAULT_KIND).outcomes:
        work = f"4x4, 4 pivots, denominators <= 6: {outcome}"
        try:
            speed = rate(DEFAULT_KIND, 200, outcome=outcome, **REQUEST)
        except InputError as refusal:
            show(work, "refused", refusal.cause)
        else:
            show(work, f"{speed:.0f}/s", blind * (outcome == "optimal"), speed >= 50)
    show("3x4 cycling", f"{rate(DEFAULT_KIND, 100, outcome='cycling'):.0f}/s")
    distinct = [kind for kind in KINDS if not recipe(kind).options().shared]
    speed, kind = min((rate(kind, 50), kind) for kind in distinct)
    show(f"the slowest kind by default: {kind}", f"{speed:.0f}/s")
