from dataclasses import replace
from itertools import combinations

import pytest
import sympy
from highs import highs_verdict
from hypothesis import given, settings
from strategies import problems

from lpexam.solver.analyses.basic_solutions import basic_solutions
from lpexam.solver.analyses.changes import with_row
from lpexam.solver.analyses.forms import convert
from lpexam.solver.analyses.optimal_set import optimal_set
from lpexam.solver.analyses.polyhedra import Polyhedron, TooLarge, decompose, polyhedron, whole
from lpexam.solver.certificates import point_violation
from lpexam.solver.numbers import dot, vector
from lpexam.solver.problem import FREE, NONNEGATIVE, Problem
from lpexam.solver.simplex import solve


@settings(max_examples=30)
@given(problems(max_rows=3, max_variables=3))
def test_vertices_and_extreme_directions_are_those_that_sympy_finds_by_brute_force(problem):
    rows, n = convert(problem, "inequality").problem, problem.n
    vertices, rays = set(), set()
    for chosen in combinations(range(rows.m), n):
        matrix = sympy.Matrix([rows.A[i] for i in chosen])
        if matrix.det():
            x = vector(map(str, matrix.solve(sympy.Matrix([rows.b[i] for i in chosen]))))
            vertices |= set() if point_violation(problem, x) else {x}
    for chosen in combinations(rows.A, n - 1):
        kernel = sympy.Matrix([*chosen, [0] * n]).nullspace()
        for d in (kernel[0], -kernel[0]) if len(kernel) == 1 else ():
            d = whole(vector(map(str, d)))
            rays |= {d} if all(dot(a, d) <= 0 for a in rows.A) else set()
    found = polyhedron(problem)
    assert found.vertices == tuple(sorted(vertices))
    assert not vertices or found.rays == tuple(sorted(rays))


@given(problems(max_variables=5, bounds=[FREE, FREE, NONNEGATIVE, (1, 4)]))
def test_the_generators_give_the_verdict_of_highs_and_rebuild_a_feasible_point(problem):
    shape, (status, value) = polyhedron(problem), highs_verdict(problem)
    assert (not shape.points) == (status == "infeasible")
    if shape.points:
        improves = [problem.direction * dot(problem.c, d) > 0 for d in shape.rays]
        assert (any(improves) or any(dot(problem.c, d) for d in shape.lines)) == (value is None)
        best = (max if problem.sense == "max" else min)(map(problem.value, shape.points))
        assert value is None or float(best) == pytest.approx(value, abs=1e-6)
        x = solve(problem).x
        parts = decompose(problem, x)
        weights = parts.points + parts.rays + parts.lines
        columns = zip(*shape.points, *shape.rays, *shape.lines, strict=True)
        assert tuple(dot(weights, column) for column in columns) == x
        assert sum(parts.points) == 1 and min(parts.points + parts.rays) >= 0


def test_a_strip_has_a_line_and_no_vertex():
    strip = Problem.of("max", [0, 0], [[1, -1], [1, -1]], ["<=", ">="], [1, -2], [FREE, FREE])
    assert polyhedron(strip) == Polyhedron(((0, -1), (0, 2)), (), ((1, 1),))
    assert polyhedron(strip).vertices == ()
    assert decompose(strip, vector([5, 0])) is None


def test_the_slides_have_six_basic_solutions_of_which_four_are_feasible():
    found = basic_solutions(Problem.of("max", [4, 3], [[1, 1], [2, 1]], "<=", [40, 60]))
    assert {s.x: s.is_feasible for s in found.solutions} == {
        (20, 20): True, (30, 0): True, (0, 40): True, (0, 0): True, (40, 0): False, (0, 60): False,
    }  # fmt: skip


@given(problems(max_rows=3, bounds=[NONNEGATIVE, NONNEGATIVE, (None, 3), (1, 4)]))
def test_without_free_variables_the_feasible_basic_solutions_are_the_vertices(problem):
    feasible = {s.x for s in basic_solutions(problem).solutions if s.is_feasible}
    assert feasible == set(polyhedron(problem).vertices)


def test_a_cube_with_too_many_vertices_is_refused_with_the_limit():
    cube = Problem.of("max", [0] * 14, [], [], [], [(0, 1)] * 14)
    for listing in (polyhedron, basic_solutions):
        with pytest.raises(TooLarge, match="limit"):
            listing(cube)
    optima = optimal_set(solve(cube))
    assert optima.shape is None and not optima.is_unique


@settings(max_examples=150)
@given(problems())
def test_the_optimal_set_is_the_feasible_set_cut_at_the_optimal_value(problem):
    problem = replace(problem, c=tuple(c * (abs(c) < 3) for c in problem.c))
    trace = solve(problem, start="big-m")
    if trace.status == "optimal":
        found = optimal_set(trace)
        level = with_row(problem, problem.c, "=", trace.objective - problem.constant)
        assert found.shape == polyhedron(level)
        assert found.is_unique == (found.shape == Polyhedron((trace.x,)))
        assert found.is_unique or (
            found.other != trace.x and not point_violation(level, found.other)
        )


def test_a_zero_reduced_cost_at_a_degenerate_vertex_is_no_second_optimum():
    found = optimal_set(solve(Problem.of("max", [1, 0], [[1, 0], [1, 1]], "<=", [1, 1])))
    assert found.zero_costs == ("x2",) and found.is_unique


def test_an_optimal_ray_is_found():
    found = optimal_set(solve(Problem.of("max", [1, -1], [[1, -1]], "<=", [2])))
    assert found.shape == Polyhedron(((2, 0),), ((1, 1),))
