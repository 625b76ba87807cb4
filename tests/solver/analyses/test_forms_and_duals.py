from fractions import Fraction

import pytest
from highs import agrees_with_highs, highs_verdict
from hypothesis import given
from hypothesis import strategies as st
from strategies import BOUNDS, problems

from lpexam.solver.analyses.duality import dual_of, primal_dual_case
from lpexam.solver.analyses.forms import FORMS, convert
from lpexam.solver.analyses.optimal_basis import dual_solution
from lpexam.solver.analyses.polyhedra import polyhedron
from lpexam.solver.analyses.slackness import check_dual_point, check_point
from lpexam.solver.certificates import dual_violation, point_violation, violation
from lpexam.solver.numbers import dot, vector
from lpexam.solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem
from lpexam.solver.simplex import solve

ANY_BOUNDS = [*BOUNDS, (0, 3), (-3, 0), (0, 0)]
STARTS = st.sampled_from(["two-phase", "two-phase-all", "auxiliary", "big-m"])
SLIDES = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])


@pytest.mark.parametrize("form", FORMS)
@given(problems(bounds=ANY_BOUNDS), st.sampled_from([("max", "<="), ("min", ">=")]))
def test_a_converted_problem_has_its_form_and_leads_back_to_an_optimum(form, problem, style):
    result = convert(problem, form, *style)
    new, trace = result.problem, solve(result.problem)
    assert new.sense == style[0]
    assert set(new.relations) <= {"=" if form == "equation" else style[1]}
    assert set(new.bounds) == {FREE if form == "inequality" else NONNEGATIVE}
    value = None if trace.objective is None else result.original_value(trace.objective)
    assert agrees_with_highs(problem, trace.status, value)
    if value is not None:
        assert point_violation(problem, result.back(trace.x)) is None
        assert problem.value(result.back(trace.x)) == value


def test_the_dual_of_kowalik_5_4_has_a_free_variable_for_the_equation():
    primal = Problem.of("max", [3, -1, 2], [[1, -1, "1/2"], [-4, -2, -3]], ["<=", "="], [4, -20])
    rows = [[1, -4], [-1, -2], ["1/2", -3]]
    assert dual_of(primal).problem == Problem.of(
        "min", [4, -20], rows, ">=", [3, -1, 2], [NONNEGATIVE, FREE], names=["y1", "y2"]
    )
    assert dual_solution(solve(primal)).y == vector([1, "-1/2"])


@given(problems(bounds=[NONNEGATIVE, NONPOSITIVE, FREE]).filter(lambda problem: problem.m))
def test_the_dual_of_the_dual_is_the_problem(problem):
    assert dual_of(dual_of(problem).problem).problem == problem


@given(problems(bounds=[*ANY_BOUNDS, (3, 1)]))
def test_each_of_the_four_cases_is_what_highs_finds_for_both_problems(problem):
    cases = primal_dual_case(problem)
    primal, dual = highs_verdict(problem), highs_verdict(cases.pair.problem)
    assert (primal[0], dual[0]) == {
        "both-optimal": ("optimal", "optimal"),
        "primal-unbounded": ("unbounded", "infeasible"),
        "dual-unbounded": ("infeasible", "unbounded"),
        "both-infeasible": ("infeasible", "infeasible"),
    }[cases.case]
    assert primal[1] == pytest.approx(dual[1], abs=1e-6)
    assert violation(cases.pair.primal, cases.primal) is None
    assert violation(cases.pair.problem, cases.dual) is None


def test_both_problems_of_kowalik_5_5_are_infeasible():
    problem = Problem.of("min", [-1, -1], [[1, 0], [0, -1]], ">=", [1, 1])
    assert primal_dual_case(problem).case == "both-infeasible"


@given(problems(bounds=ANY_BOUNDS), STARTS)
def test_prices_read_off_the_last_tableau_are_an_optimal_dual_solution(problem, start):
    trace = solve(problem, start=start)
    if trace.status == "optimal":
        found, pair = dual_solution(trace), dual_of(problem)
        assert found.equations.point(found.tableau.values()) == trace.x
        assert dual_violation(problem, found.y, trace.objective) is None
        for price in found.prices:
            assert (price.reduced + price.cost) / price.entry == found.y[price.row]
        assert point_violation(pair.problem, pair.complete(found.y)) is None
        assert pair.problem.value(pair.complete(found.y)) == trace.objective


@given(problems(bounds=ANY_BOUNDS))
def test_slackness_accepts_exactly_the_optimal_points(problem):
    points = polyhedron(problem).points
    best = solve(problem).objective
    middles = [tuple((a + b) / 2 for a, b in zip(points[0], p, strict=True)) for p in points[1:3]]
    for x in [*points[:5], *middles]:
        result = check_point(problem, x)
        assert (result.outcome == "optimal") == (problem.value(x) == best)
        if result.outcome == "optimal":
            assert dual_violation(result.pair.primal, result.y, best) is None
            back = check_dual_point(problem, result.y)
            assert point_violation(problem, back.y) is None and problem.value(back.y) == best
        else:
            near = tuple(a + d / 10**6 for a, d in zip(x, result.direction, strict=True))
            assert point_violation(problem, near) is None
            assert problem.direction * dot(problem.c, result.direction) > 0


def test_slackness_gives_the_reason_for_each_kind_of_point():
    assert check_point(SLIDES, vector([7, 2])).violation.values["row"] == 2
    assert check_point(SLIDES, vector([1, 1])).solutions == "none"
    corner = check_point(SLIDES, vector([5, 0]))
    assert (corner.outcome, corner.solutions, corner.y) == ("not-optimal", "one", (0, 0, 2))
    assert check_dual_point(SLIDES, vector([0, 1, 1])).y == (6, 2)


def test_a_degenerate_optimum_is_accepted_although_its_equations_leave_y_open():
    problem = Problem.of("max", [1, 3], [[1, 1], [1, 0], [0, 1]], "<=", [2, 1, 1])
    result = check_point(problem, (Fraction(1), Fraction(1)))
    assert (result.outcome, result.solutions) == ("optimal", "many")
