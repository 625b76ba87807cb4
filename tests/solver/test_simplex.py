import json
from fractions import Fraction
from itertools import islice
from typing import get_args

import numpy as np
import pytest
import sympy
from highs import agrees_with_highs, highs_verdict
from hypothesis import given, settings
from shared_files import SHARED, needs_shared
from strategies import problems

from lpexam.solver.equations import Naming, Start, to_equations
from lpexam.solver.errors import InputError
from lpexam.solver.linear_algebra import inverse, null_space, rank
from lpexam.solver.numbers import dot
from lpexam.solver.problem import Problem
from lpexam.solver.revised import revised_at
from lpexam.solver.rules import Rule
from lpexam.solver.simplex import first_policy, solve, walk
from lpexam.solver.tableau import first_tableau
from lpexam.solver.trace import Method

SLIDES = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])


def cases(name):
    return json.loads((SHARED / "cases" / name).read_text(encoding="utf-8"))


@settings(max_examples=150)
@given(problems())
def test_every_method_start_and_rule_agrees_with_highs(problem):
    answers = set()
    for method in get_args(Method):
        for start in get_args(Start):
            for rule in get_args(Rule):
                trace = solve(problem, rule, start, method)
                answers.add((trace.status, trace.objective))
    assert len(answers) == 1
    assert agrees_with_highs(problem, *answers.pop())


@needs_shared
def test_course_examples_come_out_pivot_for_pivot():
    for case in cases("courses.json"):
        trace = solve(Problem.of(**case["problem"]), case.get("rule", "dantzig"))
        found = trace.to_json()
        assert (found["status"], found["objective"]) == (case["status"], case["objective"])
        pivots = found["pivots"]
        if "cycle_length" in case:
            assert trace.cycle.length == case["cycle_length"]
            pivots = pivots[: trace.cycle.start + trace.cycle.length]
        assert pivots == case.get("pivots", pivots), case["name"]
        for key in {"x", "y"} & case.keys():
            assert found["certificate"][key] == case[key], case["name"]


@needs_shared
def test_published_problems_cycle_with_their_lengths():
    for case in cases("cycling.json"):
        problem = Problem.of(**case["problem"])
        finite = {"lexicographic": None, "lexicographic-right": None, "largest-increase": None}
        for rule, length in (case["cycle_length"] | finite).items():
            trace = solve(problem, rule)
            assert [j + 1 for j in trace.steps[0].tableau.basis] == case["start_basis"]
            assert (trace.cycle and trace.cycle.length) == length, (case["name"], rule)
            assert str(trace.objective) == case["objective"]


@needs_shared
@pytest.mark.parametrize("start", get_args(Start))
def test_problems_that_broke_other_solvers(start):
    for case in cases("hard-small.json"):
        found = solve(Problem.of(**case["problem"]), start=start).to_json()
        assert (found["status"], found["objective"]) == (case["status"], case["objective"])


def test_zero_in_column_still_means_unbounded():
    trace = solve(Problem.of("max", [1, 0], [[0, 1], [-1, 1]], "<=", [2, 1]))
    assert (trace.status, trace.certificate.ray) == ("unbounded", (1, 0))


def test_redundant_row_is_dropped_with_the_first_phase():
    trace = solve(Problem.of("max", [1, 2], [[2, 3], [4, 6]], "=", [6, 12]))
    assert [step.redundant for step in trace.steps if step.action == "feasible"] == [(1,)]
    assert (len(trace.final.rows), trace.objective) == (1, 4)


def test_artificial_left_basic_at_zero_is_driven_out():
    trace = solve(Problem.of("max", [-1, 1], [[-2, -1], [1, 1]], "<=", [-2, 1]))
    assert "drive-out" in [step.action for step in trace.steps]
    assert trace.x == (1, 0)


def test_crossed_bounds_are_infeasible():
    assert solve(Problem.of("max", [1], [[1]], "<=", [9], [(3, 2)])).status == "infeasible"


def test_auxiliary_variable_enters_at_the_most_negative_row_and_wins_ties():
    problem = Problem.of("max", [2, -1], [[2, -1], [1, -5]], "<=", [2, -4])
    assert solve(problem, start="auxiliary").pivots[:2] == (("x0", "x4"), ("x2", "x0"))
    tie = Problem.of("max", [-1], [[-1], [-1]], "<=", [-2, -2])
    assert solve(tie, start="auxiliary").pivots == (("x0", "x2"), ("x1", "x0"))


def test_big_m_does_not_take_a_ray_for_unboundedness_while_an_artificial_is_positive():
    problem = Problem.of("max", [1, 0], [[0, 1], [0, 1]], [">=", "<="], [3, 2])
    assert solve(problem, "bland", "big-m").status == "infeasible"


def test_the_two_lexicographic_rules_read_from_opposite_ends():
    problem = Problem.of("max", [1], [[1], [1]], "<=", [2, 2])
    assert solve(problem, "lexicographic").pivots == (("x1", "x3"),)
    assert solve(problem, "lexicographic-right").pivots == (("x1", "x2"),)


def test_merit_rules_differ_from_dantzig():
    problem = Problem.of("max", [3, 2, 1], [[9, 0, 0], [0, 1, 0], [0, 0, 1]], "<=", [9, 2, 50])
    first = {rule: solve(problem, rule).pivots[0][0] for rule in get_args(Rule)}
    assert (first["dantzig"], first["steepest-edge"], first["largest-increase"]) == (
        ("x1", "x2", "x3")
    )


def test_chosen_pivots_come_first_and_the_rule_finishes():
    trace = solve(SLIDES, pivots=[("x2", "x3")])
    assert trace.pivots[0] == ("x2", "x3")
    assert (trace.steps[0].chosen, trace.objective) == (True, 28)


def test_chosen_pivot_against_the_ratio_test_is_refused_with_the_right_row():
    with pytest.raises(InputError, match="lets x5 leave"):
        solve(SLIDES, pivots=[("x1", "x4")])


def test_given_basis_keeps_its_row_order():
    trace = solve(SLIDES, basis=["x3", "x2", "x1"])
    assert (trace.pivots, trace.final.b) == ((), (9, 2, 6))
    with pytest.raises(InputError, match="not feasible: x5 = -8"):
        solve(SLIDES, basis=["x3", "x1", "x5"])
    assert solve(SLIDES, method="dual", basis=["x3", "x1", "x5"]).objective == 28


def test_added_variables_take_the_letters_asked_for():
    problem = Problem.of("max", [1, 1], [[1, 2], [2, 1]], ["<=", ">="], [4, 1])
    names = solve(problem, naming=Naming("s", "a")).equations.names
    assert names == ("x1", "x2", "s1", "s2", "a2")


def test_numpy_floats_count_as_the_decimals_they_print_as():
    problem = Problem.of("max", np.array([0.6]), np.array([[1]]), "<=", np.array([0.1], "float32"))
    assert solve(problem).objective == Fraction(3, 50)


@given(problems())
def test_revised_quantities_match_the_tableau(problem):
    trace = solve(problem, method="revised")
    revised = revised_at(trace.equations, trace.final.basis, trace.final.stage)
    for j in range(trace.final.width):
        assert revised.column(j) == trace.final.column(j)
        sign = 1 if trace.final.stage == "one" else -problem.direction
        reduced_cost = revised.costs[j] - dot(revised.original(j), revised.multipliers)
        assert reduced_cost == sign * trace.final.objective[j]


@given(problems())
def test_linear_algebra_agrees_with_sympy(problem):
    matrix = sympy.Matrix(problem.m, problem.n, [v for row in problem.A for v in row])
    assert rank(problem.A) == matrix.rank()
    kernel = null_space(problem.A, problem.n)
    assert len(kernel) == problem.n - matrix.rank()
    assert all((matrix * sympy.Matrix(v)).is_zero_matrix for v in kernel)
    if problem.m == problem.n == matrix.rank():
        assert sympy.Matrix(inverse(problem.A)) == matrix.inv()


@pytest.mark.parametrize("start", get_args(Start))
@pytest.mark.parametrize("rule", ["dantzig", "bland", "lexicographic", "steepest-edge"])
def test_an_artificial_that_was_driven_out_stays_out(rule, start):
    units = [[int(i == j) for j in range(6)] for i in range(6)]
    A = [[-3, 3, -2, -1, 1, 0], [1, -1, -2, -1, 0, -1], [1, -1, 1, 4, 0, 0], *units]
    A += [[1, -1, 0, 0, 0, 0], [0, 0, -1, 0, 0, 0], units[3]]
    b = [3, -8, 5, *[0] * 6, "-11/4", "-53/28", "41/28"]
    relations = [*"===", *[">="] * 6, *"==="]
    problem = Problem.of("max", [0] * 6, A, relations, b, [(None, None)] * 6)
    equations = to_equations(problem, start)
    first = first_tableau(equations)
    steps = list(islice(walk(equations, first, first_policy(equations, first, rule)), 500))
    assert steps[-1].action == highs_verdict(problem)[0]
