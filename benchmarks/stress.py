"""Soundness at scale: many generated tasks, each checked by HiGHS, the checker and the grader.

    python benchmarks/stress.py [--count 100000] [--seed 1] [--jobs N] [--kind K]

Task number k depends only on the seed and k, so `--first k --count 1` repeats a failure.
"""

from __future__ import annotations

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, get_args
from unittest.mock import patch

from lpexam.app.workers import all_cores, run_all
from lpexam.generator.kind import Instance, Unsatisfiable, recipe
from lpexam.generator.registry import DEFAULT_KIND, KINDS
from lpexam.generator.stream import Stream
from lpexam.grader.kind import Setting, marker
from lpexam.grader.marking import Task
from lpexam.solver.certificates import violation
from lpexam.solver.equations import Start
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem
from lpexam.solver.rules import Rule
from lpexam.solver.simplex import solve
from lpexam.solver.trace import Trace
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.findings import result_json
from lpexam.templates.kind import pages

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "support"))
from contract import is_found, mark_filled
from highs import agrees_with_highs

BATCH = 100
# Planting a mistake can take longer than all the rest, so the choice is among the first few.
SPECIMENS = 12


@dataclass
class Tally:
    counts: Counter[str] = field(default_factory=Counter)
    failures: list[str] = field(default_factory=list)


def draw_options(kind: str, stream: Stream) -> dict[str, Any]:
    """An outcome and, for half of the tasks, another rule and start where the kind has them."""
    own = recipe(kind)
    options: dict[str, Any] = {}
    if own.outcomes:
        options["outcome"] = stream.choice(own.outcomes)
    if stream.choice((False, True)):
        varied = {"rule": get_args(Rule), "start": get_args(Start)}
        if {"form", "start"} <= own.options.model_fields.keys():
            varied["form"] = ("standard", "mixed", "equality")
        options |= {k: stream.choice(v) for k, v in varied.items() if k in own.options.model_fields}
    return options


def draw_instance(kind: str, stream: Stream, tally: Tally) -> tuple[Instance, dict[str, Any]]:
    """A mix of options may be refused, such as cycling under Bland's rule. Defaults may not."""
    own = recipe(kind)
    while True:
        options = draw_options(kind, stream)
        try:
            instance = own.generate(own.options.model_validate(options).deal()[0], stream)
        except (Unsatisfiable, ValueError):
            if options.keys() <= {"outcome"}:
                raise
            tally.counts["mixes of options refused"] += 1
        else:
            return own.instance.model_validate_json(instance.model_dump_json()), options


def traces_of(task: Task, say: Speaker) -> list[Trace]:
    """Every solution that the key rests on, and one for each problem that the task holds."""
    traces: list[Trace] = []
    make = Trace.__init__

    def record(trace: Trace, *values: Any, **named: Any) -> None:
        make(trace, *values, **named)
        traces.append(trace)

    with patch.object(Trace, "__init__", record):
        pages(task.kind).key(task.instance, task.setting, say)
    solved = {trace.problem for trace in traces}
    held = (value for _, value in task.instance if isinstance(value, Problem))
    return traces + [solve(problem) for problem in held if problem not in solved]


def faults_of(task: Task, say: Speaker, stream: Stream, tally: Tally) -> Iterator[str]:
    for trace in traces_of(task, say):
        tally.counts["verdicts confirmed by HiGHS and the checker"] += 1
        if not agrees_with_highs(trace.problem, trace.status, trace.objective):
            yield f"wrong key: HiGHS disagrees on {trace.problem.to_json()}"
        if violation(trace.problem, trace.certificate):
            yield f"wrong key: invalid certificate for {trace.problem.to_json()}"
    result = mark_filled(task, task.model(), say.language)
    if result.marking.by_hand:
        return
    tally.counts["model sheets marked"] += 1
    if result.score != 1 or result.findings:
        yield f"wrong mark: the model sheet gets {result_json(result, say)}"
    every = marker(task.kind).specimens(task.instance, task.setting)
    planted = islice((one for one in every if one.code), stream.choice(range(SPECIMENS)) + 1)
    specimen = stream.choice(list(planted))
    result = mark_filled(task, specimen.filled, say.language)
    tally.counts["planted mistakes marked"] += 1
    if not is_found(specimen, result):
        yield f"wrong mark: {specimen.name} gets {result_json(result, say)}"


def run_batch(seed: str, kinds: tuple[str, ...], numbers: range) -> Tally:
    tally = Tally()
    for number in numbers:
        stream = Stream("stress", seed, number)
        kind = stream.choice(kinds)
        notation, say = stream.choice(list(PRESETS)), Speaker(stream.choice(LANGUAGES))
        place = f"task {number} ({kind}, {notation}, {say.language})"
        try:
            instance, options = draw_instance(kind, stream, tally)
            task = Task(kind, instance, Setting(PRESETS[notation]))
            faults = [f"{options} {fault}" for fault in faults_of(task, say, stream, tally)]
        except Exception as error:
            faults = [f"failed: {error!r}"]
        tally.counts["tasks"] += 1
        tally.failures += [f"{place}: {fault}" for fault in faults]
    return tally


def main() -> int:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("--count", type=int, default=100_000)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seed", default="1")
    parser.add_argument("--jobs", type=int, default=all_cores())
    parser.add_argument("--kind", action="append", choices=KINDS)
    given = parser.parse_args()
    # The simplex kind has the most settings, so it gets a larger share.
    kinds = tuple(given.kind or (*KINDS, *[DEFAULT_KIND] * 5))
    end = given.first + given.count
    batches = [range(k, min(k + BATCH, end)) for k in range(given.first, end, BATCH)]
    total, started = Tally(), time.perf_counter()
    for tally in run_all(partial(run_batch, given.seed, kinds), batches, given.jobs):
        total.counts += tally.counts
        total.failures += tally.failures
        for failure in tally.failures:
            print(failure, flush=True)
        if total.counts["tasks"] % 5000 == 0:
            print(f"{total.counts['tasks']:,} of {given.count:,}", file=sys.stderr)
    for name, count in [*sorted(total.counts.items()), ("failures", len(total.failures))]:
        print(f"{count:>9,} {name}")
    print(f"{time.perf_counter() - started:>9,.0f} seconds")
    return int(bool(total.failures))


if __name__ == "__main__":
    sys.exit(main())
