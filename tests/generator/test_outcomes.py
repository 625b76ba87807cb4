"""`lpexam generate` keeps its word, as HiGHS and a simplex code of the tests' own see it."""

from dataclasses import replace
from fractions import Fraction

import pytest
from highs import agrees_with_highs, highs_verdict
from plain_simplex import plain_run
from promises import (
    assert_form,
    assert_nothing_shows_at_a_glance,
    assert_outcome,
    generated,
    largest_numbers,
    parallel,
)

from lpexam.app.generating import generate
from lpexam.solver.simplex import solve

OUTCOMES = ("optimal", "alternative", "degenerate", "infeasible", "unbounded")
FORMS = ("standard", "mixed", "equality")
PAIRS = [(o, f) for o in OUTCOMES for f in FORMS if (o, f) != ("infeasible", "standard")]
SIZES = [(2, 2), (2, 3), (3, 2), (3, 4), (4, 4), (2, 6), (6, 2), (5, 6), (6, 6)]


def exists(outcome, form, rows, variables):
    """Equations allow no nondegenerate basis if too many, and no free edge in the plane."""
    if form != "equality":
        return True
    if outcome == "optimal":
        return rows <= variables
    return variables > 2 or outcome in ("degenerate", "infeasible")


def has_one_optimum(problem, value):
    """By HiGHS: among the optima, each variable's least and greatest values agree."""
    face = replace(
        problem,
        A=(*problem.A, problem.c),
        relations=(*problem.relations, "="),
        b=(*problem.b, value),
    )
    for j in range(problem.n):
        unit = tuple(Fraction(k == j) for k in range(problem.n))
        low, high = (highs_verdict(replace(face, sense=s, c=unit))[1] for s in ("min", "max"))
        if high is None or high - low > 1e-6:
            return False
    return True


def checked_run(problem, outcome, rule="dantzig"):
    run = plain_run(problem.to_json(), rule)
    assert run.cycle is None
    assert run.status == (outcome if outcome in ("infeasible", "unbounded") else "optimal")
    value = problem.direction * run.objectives[0][-1]
    assert agrees_with_highs(problem, run.status, value)
    if run.status == "optimal":
        assert has_one_optimum(problem, value) == (outcome != "alternative")
    if outcome in ("optimal", "degenerate"):
        assert run.degenerate == (outcome == "degenerate")
    return run


@pytest.mark.parametrize(("outcome", "form"), PAIRS)
def test_every_outcome_comes_in_every_form_and_size(outcome, form):
    for rows, variables in SIZES:
        if exists(outcome, form, rows, variables):
            [problem] = generated(outcome=outcome, form=form, rows=rows, variables=variables)
            assert (problem.m, problem.n) == (rows, variables)
            assert_form(problem, form)
            assert_nothing_shows_at_a_glance(problem)
            assert checked_run(problem, outcome).pivots


@pytest.mark.parametrize("rule", ["dantzig", "dantzig-row", "bland"])
@pytest.mark.parametrize("outcome", OUTCOMES)
def test_pivots_are_exact_and_limits_hold_in_every_tableau(outcome, rule):
    request = {"rows": 4, "variables": 4, "pivots": 4, "max_denominator": 6, "max_numerator": 40}
    for problem in generated(5, outcome=outcome, rule=rule, **request):
        run = checked_run(problem, outcome, rule)
        assert len(run.pivots) == 4
        assert run.pivots == solve(problem, rule).to_json()["pivots"]
        for denominator, numerator in (run.largest_numbers, largest_numbers(solve(problem, rule))):
            assert denominator <= 6 and numerator <= 40


@pytest.mark.parametrize("start", ["two-phase-all", "auxiliary", "big-m"])
@pytest.mark.parametrize(
    "rule", ["lexicographic", "lexicographic-right", "largest-increase", "steepest-edge", "any"]
)
def test_other_rules_and_starts_get_their_own_pivots_and_limits(rule, start):
    request = {"form": "mixed", "pivots": 4, "max_denominator": 8, "max_numerator": 80}
    for task in generate(seed=1, count=5, outcome=OUTCOMES, rule=rule, start=start, **request):
        trace = assert_outcome(task)
        assert agrees_with_highs(task.problem, trace.status, trace.objective)
        denominator, numerator = largest_numbers(trace)
        assert len(trace.pivots) == 4 and denominator <= 8 and numerator <= 80


def test_a_denominator_of_one_gives_whole_tableaus():
    for problem in generated(3, pivots=3, max_denominator=1):
        assert checked_run(problem, "optimal").largest_numbers[0] == 1


def test_a_range_of_pivots_is_used_and_kept():
    counts = {len(plain_run(p.to_json()).pivots) for p in generated(20, pivots="2-4")}
    assert counts == {2, 3, 4}


def test_defaults_are_three_pivots_in_small_numbers():
    for problem in generated(20):
        run = checked_run(problem, "optimal")
        denominator, numerator = run.largest_numbers
        assert (problem.m, problem.n, len(run.pivots)) == (3, 3, 3)
        assert denominator <= 6 and numerator <= 60
        assert sum(j < 3 for j in run.basis) >= 2


@pytest.mark.parametrize("form", FORMS)
def test_a_degenerate_problem_ties_stalls_and_ends_at_a_degenerate_vertex(form):
    for problem in generated(8, outcome="degenerate", form=form):
        run = checked_run(problem, "degenerate")
        assert run.ties and 0 in run.steps and any(row[-1] == 0 for row in run.rows)
        assert min(problem.b) > 0


def test_no_tableau_before_the_last_shows_unboundedness():
    for problem in generated(20, outcome="unbounded"):
        for *rows, z in plain_run(problem.to_json()).tableaus[:-1]:
            assert all(max(row[j] for row in rows) > 0 for j, v in enumerate(z[:-1]) if v < 0)


def test_alternative_optima_do_not_come_from_twin_variables():
    for problem in generated(20, outcome="alternative"):
        columns = [(*problem.column(j), problem.c[j]) for j in range(3)]
        assert not any(parallel(columns[j - 1], columns[j]) for j in range(3))


def test_an_artificial_that_has_left_never_comes_back():
    for problem in generated(20, outcome="optimal,infeasible", rows=4, variables=3, pivots=4):
        real = problem.n + sum(relation != "=" for relation in problem.relations)
        assert all(int(new[1:]) <= real for new, _ in plain_run(problem.to_json()).pivots)


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_equations_take_fewer_pivots_than_rows_through_unit_columns(outcome):
    for problem in generated(3, outcome=outcome, form="equality", rows=3, variables=5, pivots=2):
        assert_form(problem, "equality")
        assert len(checked_run(problem, outcome).pivots) == 2


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_minimising_keeps_the_outcome(outcome):
    [problem] = generated(outcome=outcome, form="mixed", set="sense=min")
    assert problem.sense == "min"
    checked_run(problem, outcome)
