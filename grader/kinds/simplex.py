"""Solve a problem by the simplex method: the tableaus, the result and its certificate."""

from __future__ import annotations

from functools import lru_cache

from ...generator.kinds.simplex import SimplexInstance
from ...solver.equations import Naming, Start
from ...solver.problem import Problem
from ...solver.rules import Rule
from ...solver.simplex import solve
from ...solver.trace import Trace
from ..conclusion import PARTS, RUN_OUTLINE, unique_answers
from ..kind import Marker, Setting
from ..marking import Task
from ..tableau_runs import mark_run, run_fields, run_model, run_specimens


class _AnyStart(SimplexInstance):
    """A problem that came with no word on how to find the first basis."""


def check_task(problem: Problem, rule: Rule, start: Start | None, setting: Setting) -> Task:
    """The task of solving any problem. Without a `start`, the student may choose her own."""
    outcome = _solved(problem, rule, start or "two-phase", setting.notation.naming).status
    model = SimplexInstance if start else _AnyStart
    instance = model(problem=problem, rule=rule, start=start or "two-phase", outcome=outcome)
    return Task("simplex", instance, setting)


def key_of(instance: SimplexInstance, setting: Setting) -> Trace:
    return _solved(instance.problem, instance.rule, instance.start, setting.notation.naming)


@lru_cache(maxsize=512)  # Enough for a summary and then a batch of keys.
def _solved(problem: Problem, rule: Rule, start: Start, naming: Naming) -> Trace:
    return solve(problem, rule, start, naming=naming)


MARKER = Marker[SimplexInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: run_fields(key_of(task, setting), setting, task.grids),
    model=lambda task, setting: run_model(key_of(task, setting), setting),
    mark=lambda task, setting, card: mark_run(
        key_of(task, setting), setting, card, isinstance(task, _AnyStart)
    ),
    specimens=lambda task, setting: run_specimens(key_of(task, setting), setting),
    unique=lambda task: unique_answers(key_of(task, Setting())),
    outline=RUN_OUTLINE,
)
