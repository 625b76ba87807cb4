"""How keys refer to the lines, vertices and endless edges of a region in the plane."""

from __future__ import annotations

from fractions import Fraction
from math import atan2, tau

from ...solver.analyses.polyhedra import Polyhedron
from ...solver.numbers import Vector
from ...solver.problem import Problem


def row_numbers(problem: Problem) -> list[str]:
    return [f"({i})" for i in range(1, problem.m + 1)]


def round_the_edge(shape: Polyhedron) -> list[Vector]:
    """The vertices in their order along the boundary, anticlockwise."""
    x, y = (sum(p[j] for p in shape.points) / len(shape.points) for j in (0, 1))
    first = atan2(shape.points[0][1] - y, shape.points[0][0] - x)
    if shape.rays:  # The boundary is open towards the directions, so the count starts there.
        dx, dy = (sum(d[j] for d in shape.rays) for j in (0, 1))
        x, y, first = x + dx, y + dy, atan2(dy, dx)
    return sorted(shape.points, key=lambda p: (atan2(p[1] - y, p[0] - x) - first) % tau)


def edge_start(shape: Polyhedron, ray: Vector) -> Vector:
    """The vertex at which the endless edge with this extreme direction starts."""
    other = next((d for d in shape.rays if d != ray), (ray[1], -ray[0]))

    def across(p: Vector) -> Fraction:
        return ray[0] * p[1] - ray[1] * p[0]

    return min(shape.points, key=lambda p: across(p) * across(other))
