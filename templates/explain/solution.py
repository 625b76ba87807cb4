"""A whole worked solution, from the equations to the certificate."""

from __future__ import annotations

from functools import lru_cache

from ...solver.notation import Notation
from ...solver.phrases import Name
from ...solver.trace import Step, Trace
from ...solver.view import Grid, View, view_of
from ..blocks import Block, Heading, Paragraph, Text, Together, text
from ..catalogue import Speaker, fixed_heading
from .conventions import first_phase_objective, sense_word
from .conversion import conversion_blocks
from .grids import grid_block
from .reasons import ratio_remarks, step_reason
from .revised import revised_blocks
from .verdict import verdict_blocks


def solution_blocks(trace: Trace, notation: Notation, say: Speaker) -> list[Block]:
    """Everything after the problem itself."""
    view = view_of(trace, notation)
    artificials = trace.steps[0].tableau.width == len(view.names)
    return [
        *conversion_blocks(view, say, artificials),
        *step_blocks(trace, view, say),
        *fixed_heading("solution.conclusion", 3, say),
        *verdict_blocks(trace, view, say),
    ]


def step_blocks(trace: Trace, view: View, say: Speaker) -> list[Block]:
    """Each tableau with its pivot, its ratios and the reason for what is done there."""
    blocks: list[Block] = []
    dual = trace.method == "dual"
    met: dict[frozenset[int], int] = {}
    if trace.steps[0].tableau.stage == "one":
        blocks += _first_phase(view, say, dual)
    grids = view.grids(step.tableau for step in trace.steps)
    for number, (step, grid) in enumerate(zip(trace.steps, grids, strict=True), 1):
        basis, reason = frozenset(step.tableau.basis), step_reason(step, view, say, dual)
        if step.repeats:
            reason = text(say("solution.repeats", earlier=met[basis]), " ", reason)
        met[basis] = number
        if trace.method == "revised":
            title = Heading(say("solution.iteration", number=number), 3)
            blocks += [title, *revised_blocks(step, view, say), Paragraph(reason)]
        else:
            blocks.append(Together([step_grid(step, grid, view, say, number), Paragraph(reason)]))
        if step.action == "feasible":
            blocks += fixed_heading("solution.phase_two", 3, say)
            dual = False
    return blocks


def step_grid(step: Step, grid: Grid, view: View, say: Speaker, number: int) -> Block:
    row = None if step.row is None else view.names[step.tableau.basis[step.row]]
    column = None if step.column is None else view.names[step.column]
    return grid_block(
        grid,
        _caption(view.notation.layout, number, say),
        pivot=(row, column) if row and column else None,
        side=ratio_remarks(step, view),
        shaded=(None, None) if row and column else (row, column),
    )


@lru_cache(maxsize=256)
def _caption(layout: str, number: int, say: Speaker) -> Text:
    return say(f"solution.{layout}", number=number)


def _first_phase(view: View, say: Speaker, dual: bool) -> list[Block]:
    goal = say.paragraph(
        "solution.phase_one_dual" if dual else "solution.phase_one_goal",
        w=Name(view.w),
        sense=sense_word(view, "one"),
        objective=first_phase_objective(view),
        keep_with_next=True,
    )
    return [*fixed_heading("solution.phase_one", 3, say), goal]
