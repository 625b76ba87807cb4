"""Ranges of costs and right-hand sides, and the solution of a changed problem."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...solver.analyses.ranging import Range, ranging
from ...solver.analyses.reoptimising import Reoptimisation
from ...solver.notation import Notation
from ...solver.phrases import Linear, Name
from ...solver.trace import Trace
from ...solver.view import View, view_of
from ..blocks import Block, Content, Heading, LongTable, Paragraph, System, text
from ..catalogue import Speaker
from ..explain.grids import grid_block
from ..explain.solution import step_blocks
from ..explain.verdict import verdict_blocks, verdict_summary
from ..maths import interval, maths
from .report import Report, lead, report, sentences, variables

# Beyond this many entries a tableau is no longer something to read.
MOST_CELLS_SHOWN = 400


def ranging_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    if trace.status != "optimal":
        blocks: list[Block] = [say.paragraph(f"analysis.no_optimum_{trace.status}")]
        return report(say, "ranging", blocks, costs=None, right_hand_sides=None)
    found = ranging(trace)
    basis = [found.equations.names[j] for j in found.tableau.basis]
    small = len(basis) * found.tableau.width <= MOST_CELLS_SHOWN
    blocks = [lead(say, "ranging.lead")]
    blocks += [grid_block(View(found.equations, notation).grid(found.tableau))] if small else []
    for letter, ranges in (("c", found.costs), ("b", found.sides)):
        if ranges:
            blocks += [
                Heading(say(f"ranging.{letter}"), 3),
                lead(say, f"ranging.{letter}_lead"),
            ]
            blocks.append(_table(letter, ranges, small, say))
    if found.degenerate:
        blocks.append(say.paragraph("ranging.degenerate"))
    return report(
        say,
        "ranging",
        blocks,
        basis=basis,
        degenerate=found.degenerate,
        costs=[_data(own) for own in found.costs],
        right_hand_sides=[_data(own) for own in found.sides],
    )


def reoptimisation_report(
    result: Reoptimisation, notation: Notation, say: Speaker, steps: bool
) -> Report:
    trace, before = result.trace, result.before
    view = view_of(trace, notation)
    parts: list[Content] = [] if result.state == "restart" else [say("reoptimising.old_basis")]
    parts += (
        [say("reoptimising.dropped", names=variables(result.dropped))] if result.dropped else []
    )
    parts += [say("reoptimising.added", names=variables(result.added))] if result.added else []
    parts.append(say(f"reoptimising.{result.state}"))
    blocks: list[Block] = [
        lead(say, "reoptimising.lead"),
        System.of(trace.problem),
        sentences(parts),
    ]
    if steps:
        blocks += [*step_blocks(trace, view, say), *verdict_blocks(trace, view, say)]
    else:
        blocks.append(Paragraph(verdict_summary(trace, say)))
    if trace.objective is not None and before.objective is not None:
        key = "same" if trace.objective == before.objective else "value"
        blocks.append(
            say.paragraph(f"reoptimising.{key}", old=before.objective, new=trace.objective)
        )
    data = {"problem": trace.problem.to_json(), "old_basis": result.state, "method": trace.method}
    return report(say, "change", blocks, **data, **trace.to_json())


def _table(letter: str, ranges: Sequence[Range], working: bool, say: Speaker) -> LongTable:
    header = [say(f"ranging.{key}") for key in ("now", "conditions", "range", f"rate_{letter}")]
    rows: list[list[Content | None]] = [
        [
            maths("{name} = {value}", name=Name(f"{letter}{k}"), value=own.current),
            _conditions(own, say) if working else None,
            interval(own.low, own.high),
            own.rate,
        ]
        for k, own in enumerate(ranges, 1)
    ]
    if working:
        return LongTable(header, rows, (2, 6, 2, 2))
    return LongTable([header[0], *header[2:]], [[row[0], *row[2:]] for row in rows])


def _conditions(own: Range, say: Speaker) -> Content:
    if own.dependent:
        return say("ranging.dependent")
    parts = [
        text(
            Name(c.name),
            ": ",
            maths("{left} >= 0", left=Linear(((c.slope, "delta"),), c.value, True)),
        )
        for c in own.conditions
    ]
    return text(*parts, between="; ") if parts else say("ranging.no_condition")


def _data(own: Range) -> dict[str, Any]:
    return {"value": own.current, "low": own.low, "high": own.high, "rate": own.rate}
