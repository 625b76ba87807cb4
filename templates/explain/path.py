"""The picture of a two-variable problem with the path that the method took."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

from ...solver.phrases import phrase
from ...solver.trace import Trace
from ..blocks import Block


def path_blocks(trace: Trace) -> list[Block]:
    """Empty unless the problem has two variables. An edge of optima is marked whole."""
    problem, proof = trace.problem, trace.certificate
    if problem.n != 2:
        return []
    from ...solver.analyses.optimal_set import optimal_face
    from ...solver.analyses.polyhedra import Polyhedron, polyhedron
    from ..pictures.plane import region

    points = (trace.equations.point(step.tableau.values()) for step in trace.steps)
    path = [point for point, _ in groupby(points)]
    best, ray = Polyhedron(()), (proof.x, proof.ray) if proof.x and proof.ray else None
    if proof.x and trace.status == "optimal":
        best = polyhedron(optimal_face(problem, proof))
        if best.lines or len(best.points) + len(best.rays) > 2 or proof.x not in best.points:
            best = Polyhedron((proof.x,))
        ray = (proof.x, best.rays[0]) if best.rays else None
    level = problem.value(proof.x) if proof.x else None
    figure = region(problem, best.points, ray, level, path)
    if trace.status == "infeasible":
        return [replace(figure, caption=phrase("points.caption_empty"))]
    return [replace(figure, caption=phrase("points.caption_path") if len(path) > 1 else None)]
