"""The analyses that `lpexam solve` and the API offer."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...solver.analyses.duality import dual_of
from ...solver.analyses.optimal_basis import fresh_name
from ...solver.analyses.polyhedra import TooLarge, decompose, polyhedron
from ...solver.analyses.reoptimising import reoptimise
from ...solver.analyses.slackness import check_dual_point, check_point
from ...solver.notation import Notation
from ...solver.readers.edits import add_column, add_row, apply_changes
from ...solver.readers.matrices import parse_vector
from ...solver.trace import Trace
from ..blocks import System
from ..catalogue import Speaker
from .duality import bound_blocks, cases_report, dual_report
from .forms import forms_report
from .polyhedra import decomposition_blocks, optimal_set_report, shape_data, vertices_report
from .report import Report, lead, report
from .sensitivity import MOST_CELLS_SHOWN, ranging_report, reoptimisation_report
from .slackness import slackness_blocks, slackness_data

__all__ = [
    "ANALYSES",
    "Report",
    "change_report",
    "dual_point_report",
    "every_report",
    "point_report",
]


def _slackness_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    """The dual solution from the primal one."""
    if trace.status != "optimal" or trace.x is None:
        blocks = [say.paragraph(f"analysis.no_optimum_{trace.status}")]
        return report(say, "slackness", blocks, point=None, outcome=None, complementary=None)
    result = check_point(trace.problem, trace.x)
    return report(say, "slackness", slackness_blocks(result, say), **slackness_data(result))


ANALYSES: dict[str, Callable[[Trace, Notation, Speaker], Report]] = {
    "forms": forms_report,
    "dual": dual_report,
    "slackness": _slackness_report,
    "cases": cases_report,
    "optimal-set": optimal_set_report,
    "vertices": vertices_report,
    "ranging": ranging_report,
}


def every_report(trace: Trace, notation: Notation, say: Speaker) -> dict[str, Report]:
    """A list that is too long to make does not hold up the other analyses."""
    reports = {}
    for name, analysis in ANALYSES.items():
        try:
            reports[name] = analysis(trace, notation, say)
        except TooLarge:
            reports[name] = report(say, name, [say.paragraph("analysis.too_large")], too_large=True)
    return reports


def point_report(trace: Trace, point: str, notation: Notation, say: Speaker) -> Report:
    """Test a typed point such as `6; 2`, and write it by vertices and directions."""
    problem = trace.problem
    result = check_point(problem, parse_vector(point, problem.n))
    blocks, combination = slackness_blocks(result, say), None
    try:
        shape = None if result.outcome == "infeasible" else polyhedron(problem)
    except TooLarge:
        shape = None
        blocks.append(say.paragraph("polyhedra.too_many_vertices", style="note"))
    if shape and (parts := decompose(problem, result.x, shape)):
        blocks += decomposition_blocks(result.x, shape, parts, say)
        weights = {"points": parts.points, "rays": parts.rays, "lines": parts.lines}
        combination = {**shape_data(shape), "weights": weights}
    return report(say, "point", blocks, **slackness_data(result), decomposition=combination)


def dual_point_report(trace: Trace, point: str, notation: Notation, say: Speaker) -> Report:
    """Test typed shadow prices, one for each row, and find the primal solution from them."""
    result = check_dual_point(trace.problem, parse_vector(point, trace.problem.m))
    blocks = [
        *bound_blocks(dual_of(trace.problem), say),
        lead(say, "duality.dual_is"),
        System.of(result.pair.primal),
        say.paragraph("complementarity.roles"),
        *slackness_blocks(result, say),
    ]
    return report(say, "dual-point", blocks, **slackness_data(result))


def change_report(
    trace: Trace,
    notation: Notation,
    say: Speaker,
    changes: Sequence[str] = (),
    rows: Sequence[str] = (),
    columns: Sequence[str] = (),
) -> Report:
    """New columns come first, so that a new row can name them; changed numbers come last."""
    problem = trace.problem
    taken = [*trace.equations.names[: trace.equations.real], *problem.names]
    for column in columns:
        taken.append(fresh_name(taken))
        problem = add_column(problem, column, taken[-1])
    for row in rows:
        problem = add_row(problem, row)
    for change in changes:
        problem = apply_changes(problem, change)
    small = problem.m * (problem.m + problem.n) <= MOST_CELLS_SHOWN
    return reoptimisation_report(reoptimise(trace, problem, small), notation, say, small)
