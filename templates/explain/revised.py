"""One iteration of the revised method: the inverse, the multipliers, pricing and the column."""

from __future__ import annotations

from dataclasses import replace

from ...solver.phrases import Name
from ...solver.revised import revised_at
from ...solver.trace import Step
from ...solver.view import View
from ..blocks import Block, Cell, Content, Formula, Table, text
from ..catalogue import Speaker
from ..maths import column, maths, matrix
from .reasons import ratio_remarks


def revised_blocks(step: Step, view: View, say: Speaker) -> list[Block]:
    tableau = step.tableau
    revised = revised_at(view.equations, tableau.basis, tableau.stage)
    revised = replace(revised, costs=view.costs(tableau.stage))
    basis = [Name(view.names[j]) for j in tableau.basis]
    blocks: list[Block] = []
    if basis:
        costs = tuple(revised.costs[j] for j in tableau.basis)
        state = maths(
            "B^-1 = {inverse}, quad x_B = B^-1 b = {b}",
            inverse=matrix(revised.inverse),
            b=column(revised.column(-1)),
        )
        blocks += [
            say.paragraph("solution.revised_basis", basis=basis, keep_with_next=True),
            Formula(state),
            Formula(maths("y^T = c_B^T B^-1 = {c} B^-1 = {y}", c=costs, y=revised.multipliers)),
        ]
    if tableau.nonbasic:
        price = maths("y^T A_j - c_j" if view.notation.row_sign == "z-c" else "c_j - y^T A_j")
        names: list[Content | None] = [None, *(Name(view.names[j]) for j in tableau.nonbasic)]
        prices = [
            Cell(view.objective_entry(tableau, j), "shaded" if j == step.column else None)
            for j in tableau.nonbasic
        ]
        blocks.append(say.paragraph("solution.revised_pricing", keep_with_next=True))
        blocks.append(Table([names, [price, *prices]], 1, 1, [1], [1]))
    if step.column is not None and basis:
        blocks.append(
            _entering_column(
                step, step.column, view, revised.column(step.column), revised.original(step.column)
            )
        )
    return blocks


def _entering_column(
    step: Step, j: int, view: View, entries: tuple[Content, ...], original: tuple[Content, ...]
) -> Table:
    labels = [view.names[k] for k in step.tableau.basis]
    ratios = ratio_remarks(step, view)
    rows: list[list[Content | None]] = [[None, maths("B^-1 A_j"), maths("x_B")]]
    rows += [[Name(n), a, b] for n, a, b in zip(labels, entries, step.tableau.b, strict=True)]
    return Table(
        rows,
        header_rows=1,
        header_columns=1,
        row_rules=[1],
        column_rules=[1, 2],
        pivot=None if step.row is None else (step.row + 1, 1),
        side=[None, *(ratios.get(label) for label in labels)],
        caption=text(Name(view.names[j]), ": ", maths("A_j = {a}^T", a=original)),
    )
