from fractions import Fraction

import pytest
from highs import agrees_with_highs
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import problems

from lpexam.solver.analyses.changes import with_column, with_cost, with_entry, with_row, with_side
from lpexam.solver.analyses.ranging import ranging
from lpexam.solver.analyses.reoptimising import reoptimise
from lpexam.solver.equations import Naming
from lpexam.solver.errors import InputError
from lpexam.solver.numbers import vector
from lpexam.solver.problem import NONNEGATIVE, Problem
from lpexam.solver.simplex import solve

WYNDOR = Problem.of("max", [3, 5], [[1, 0], [0, 2], [3, 2]], "<=", [4, 12, 18])
STARTS = st.sampled_from(["two-phase", "two-phase-all", "auxiliary", "big-m"])
NUMBERS = st.integers(-5, 5).map(Fraction)


def solvable(**options):
    return problems(**options).filter(lambda problem: solve(problem).status == "optimal")


def test_the_ranges_of_wyndor_glass_are_those_of_hillier_and_lieberman():
    found = ranging(solve(WYNDOR))
    assert [(r.low, r.high) for r in found.costs] == [(0, Fraction(15, 2)), (2, None)]
    assert [(r.low, r.high, r.rate) for r in found.sides] == [
        (2, None, 0), (6, 18, Fraction(3, 2)), (12, 24, 1),
    ]  # fmt: skip


@settings(max_examples=40)
@given(solvable(), STARTS)
def test_within_a_range_the_optimum_moves_at_the_stated_rate(problem, start):
    trace = solve(problem, start=start)
    found = ranging(trace)
    for change, ranges in ((with_cost, found.costs), (with_side, found.sides)):
        for k, own in enumerate(ranges):
            for end, far in ((own.low, -50), (own.high, 50)):
                value = own.current + far if end is None else end
                expected = trace.objective + own.rate * (value - own.current)
                assert agrees_with_highs(change(problem, k, value), "optimal", expected)


@given(solvable(bounds=[NONNEGATIVE, (None, 3), (1, 4)]))
def test_just_beyond_a_range_the_basis_is_no_longer_optimal(problem):
    trace = solve(problem)
    found = ranging(trace)
    for change, ranges in ((with_cost, found.costs), (with_side, found.sides)):
        for k, own in enumerate(ranges):
            for end, step in ((own.low, -1), (own.high, 1)):
                if end is not None:
                    assert reoptimise(trace, change(problem, k, end)).state == "optimal"
                    beyond = change(problem, k, end + Fraction(step, 1000))
                    assert reoptimise(trace, beyond).state != "optimal"


@given(solvable().filter(lambda problem: problem.m), STARTS, st.data())
def test_reoptimising_agrees_with_highs_after_every_kind_of_change(problem, start, data):
    i, j = data.draw(st.integers(0, problem.m - 1)), data.draw(st.integers(0, problem.n - 1))
    value, relation = data.draw(NUMBERS), data.draw(st.sampled_from(["<=", ">=", "="]))
    row, column = (data.draw(st.tuples(*[NUMBERS] * size)) for size in (problem.n, problem.m))
    trace = solve(problem, start=start)
    for changed in (
        with_cost(problem, j, value),
        with_side(problem, i, value),
        with_entry(problem, i, j, value),
        with_row(problem, row, relation, value),
        with_column(problem, value, column),
    ):
        after = reoptimise(trace, changed).trace
        assert agrees_with_highs(changed, after.status, after.objective)
        assert len(set(after.equations.names)) == len(after.equations.names)


def test_a_cut_takes_the_dual_method_and_a_new_product_the_primal_one():
    trace = solve(WYNDOR)
    cut = reoptimise(trace, with_row(WYNDOR, vector([2, 3]), "<=", Fraction(20)))
    assert (cut.state, cut.added, cut.trace.pivots) == ("dual-feasible", ("x6",), (("x5", "x6"),))
    product = reoptimise(trace, with_column(WYNDOR, Fraction(7), vector([2, 3, 1])))
    assert product.state == "feasible"
    assert product.trace.equations.names == ("x1", "x2", "x6", "x3", "x4", "x5")


def test_a_new_slack_is_named_like_the_old_ones():
    trace = solve(WYNDOR, naming=Naming("s", "a"))
    assert reoptimise(trace, with_row(WYNDOR, vector([1, 1]), "<=", Fraction(7))).added == ("s4",)


def test_an_unbounded_problem_has_no_ranges():
    with pytest.raises(InputError, match="unbounded"):
        ranging(solve(Problem.of("max", [1], [], [], [])))
