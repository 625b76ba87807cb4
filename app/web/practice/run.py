"""A run of tableaus as far as the student has taken it, and the judging of her next move."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ....grader.marking import Task
from ....grader.steps.choices import judge_dual, judge_primal
from ....grader.steps.pricing import verdict_of
from ....solver.phrases import Name, Phrase, phrase
from ....solver.stepping import dual_step, follow, primal_step
from ....solver.trace import Step
from ....solver.view import Grid, View, view_of
from ..forms.description import run_of
from ..refusal import refuse

# A move is a pivot's row and column by their labels, or one of these.
Move = tuple[str, ...]
SECOND_PHASE: Move = ("phase",)
STOP: Move = ("stop",)

_VERDICTS = ("optimal", "infeasible", "unbounded")


@dataclass(frozen=True)
class Run:
    """`steps` are those made, and then what the rule would do at the tableau that she has reached.

    `key` is the sheet's keyword for a tableau. `seen` holds the earlier bases of this phase.
    """

    view: View
    key: str
    steps: tuple[Step, ...]
    is_dual: bool
    seen: frozenset[frozenset[int]] = frozenset()
    is_over: bool = False

    @property
    def due(self) -> Step:
        return self.steps[-1]

    @cached_property
    def grids(self) -> list[Grid]:
        return self.view.grids(step.tableau for step in self.steps)

    def move_at(self, step: Step) -> Move:
        if step.pivot is None:
            return SECOND_PHASE if step.action == "feasible" else STOP
        row, column = step.pivot
        return self.view.names[step.tableau.basis[row]], self.view.names[column]

    def faults(self, move: Move) -> list[Phrase]:
        """Empty for every move that the grader accepts, be it the key's or not."""
        if move == self.move_at(self.due):
            return []
        tableau, policy = self.due.tableau, self.due.policy
        if move == STOP:
            verdict = verdict_of(tableau, policy, "dual" if self.is_dual else "primal")
            if verdict in ("infeasible", "unbounded"):
                return []
        if move in (STOP, SECOND_PHASE):
            return [phrase(f"web_coach.{self._why_not(move)}")]
        i, j = self._place(move)
        if j in tableau.basis:
            return [phrase("web_coach.already_basic", name=Name(move[1]))]
        judge = judge_dual if self.is_dual else judge_primal
        found = judge(self.view, tableau, policy, i, j)[:1]
        return [told for fault in found for told in (fault.reason, fault.diagnosis) if told]

    def after(self, move: Move) -> Run:
        if move == STOP:
            return replace(self, is_over=True)
        step = self.due
        if move not in (SECOND_PHASE, self.move_at(step)):
            row, column = self._place(move)
            action = step.action if step.action == "auxiliary" else "pivot"
            step = Step(step.tableau, action, step.policy, row, column, chosen=True)
        following = follow(step)
        assert following is not None
        tableau, policy = following
        is_dual = self.is_dual and move != SECOND_PHASE
        anew = step.action in ("feasible", "drive-out")
        seen = frozenset() if anew else self.seen | {frozenset(step.tableau.basis)}
        repeats = frozenset(tableau.basis) in seen and not policy.after_cycle
        due = (dual_step if is_dual else primal_step)(
            tableau, policy.on_cycle() if repeats else policy
        )
        steps = (*self.steps[:-1], step, replace(due, repeats=repeats))
        return Run(self.view, self.key, steps, is_dual, seen)

    def _why_not(self, move: Move) -> str:
        action = self.due.action
        if action in _VERDICTS:
            return "no_second_phase"
        if action == "feasible":
            return "second_phase_due"
        if action in ("drive-out", "auxiliary") or self.is_dual:
            return "go_on_drive_out" if action == "drive-out" else "go_on_negative"
        return "go_on_improving" if move == STOP else "go_on_first_phase"

    def _place(self, move: Move) -> tuple[int, int]:
        tableau = self.due.tableau
        names = self.view.names[: tableau.width]
        basic = [self.view.names[j] for j in tableau.basis]
        if len(move) != 2 or move[0] not in basic or move[1] not in names:
            raise refuse(400, "malformed")
        return basic.index(move[0]), names.index(move[1])


def replay(task: Task, moves: Sequence[Move]) -> Run:
    found = run_of(task)
    if found is None:
        raise refuse(400, "malformed")
    field, key = found
    run = Run(view_of(key, task.setting.notation), field.key, key.steps[:1], key.method == "dual")
    for move in moves:
        if run.is_over or run.faults(move):
            raise refuse(400, "malformed")
        run = run.after(move)
    return run


def conclusion_of(task: Task) -> Task:
    """What is left to answer once the tableaus are done; the whole task where it has none."""
    found = run_of(task)
    if found is None:
        return task
    parts = tuple(part.name for part in task.parts if part.name != found[0].part)
    return replace(task, setting=replace(task.setting, parts=parts))
