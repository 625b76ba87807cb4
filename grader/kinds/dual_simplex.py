"""Solve a problem by the dual method: the tableaus, the result and its certificate."""

from __future__ import annotations

from functools import lru_cache

from ...generator.kinds.dual_simplex import DualSimplexInstance
from ...solver.simplex import solve
from ...solver.trace import Trace
from ..conclusion import PARTS, RUN_OUTLINE
from ..kind import Marker, Setting
from ..tableau_runs import mark_run, run_fields, run_model, run_specimens


@lru_cache(maxsize=64)
def key_of(task: DualSimplexInstance, setting: Setting) -> Trace:
    return solve(task.problem, task.rule, method="dual", naming=setting.notation.naming)


MARKER = Marker[DualSimplexInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: run_fields(key_of(task, setting), setting, task.grids),
    model=lambda task, setting: run_model(key_of(task, setting), setting),
    mark=lambda task, setting, card: mark_run(key_of(task, setting), setting, card),
    specimens=lambda task, setting: run_specimens(key_of(task, setting), setting),
    unique=lambda _: ("result", "value"),
    outline=RUN_OUTLINE,
)
