"""The picture of a two-variable problem with the path that the method took."""

from __future__ import annotations

from itertools import groupby

from ...solver.trace import Trace
from ..blocks import Block
from ..pictures.plane import region


def path_blocks(trace: Trace) -> list[Block]:
    """Empty unless the problem has two variables."""
    if trace.problem.n != 2:
        return []
    points = (trace.equations.point(step.tableau.values()) for step in trace.steps)
    proof = trace.certificate
    figure = region(
        trace.problem,
        optimum=(proof.x,) if proof.x and trace.status == "optimal" else (),
        ray=(proof.x, proof.ray) if proof.x and proof.ray else None,
        level=trace.problem.value(proof.x) if proof.x else None,
        path=[point for point, _ in groupby(points)],
    )
    return [figure]
