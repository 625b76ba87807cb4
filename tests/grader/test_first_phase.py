"""A first phase that is skipped or cut short earns nothing, however many pivots follow."""

from fractions import Fraction

import pytest
from sheets import charged, check, model, steps, tableau

from lpexam.solver.problem import Problem

# The key makes one pivot in the first phase and two in the second.
NEEDS_ONE = Problem.of("max", [3, 2], [[2, 1], [0, 1], [1, 0]], ["<=", ">=", "<="], [8, 6, 3])
SLACKS = tableau("x3 2 1 1 0 0 8; x4 0 -1 0 1 0 -6; x5 1 0 0 0 1 3; z -3 -2 0 0 0 0")
FURTHER = [
    tableau("x3 0 1 1 0 -2 2; x4 0 -1 0 1 0 -6; x1 1 0 0 0 1 3; z 0 -2 0 0 3 9"),
    tableau("x2 0 1 1 0 -2 2; x4 0 0 1 1 -2 -4; x1 1 0 0 0 1 3; z 0 0 2 0 -1 13"),
    tableau("x2 2 1 1 0 0 8; x4 2 0 1 1 0 2; x5 1 0 0 0 1 3; z 1 0 2 0 0 16"),
]
EMPTY = Problem.of("max", [3, 2], [[1, 1], [0, 1]], ["<=", ">="], [4, 6])


def reasons(result):
    return [f.reason.key for f, cost in zip(result.findings, result.charges, strict=True) if cost]


@pytest.mark.parametrize("start", [None, "two-phase", "big-m", "auxiliary"])
def test_it_is_one_named_mistake_whatever_start_was_asked_for(start):
    result = steps(SLACKS + "".join(FURTHER), NEEDS_ONE, start=start)
    assert reasons(result) == ["steps.no_first_phase"]
    assert result.score <= Fraction(3, 5)


def test_more_pivots_do_not_buy_back_the_first_phase():
    assert model(NEEDS_ONE).count("pivot:") == 3
    scores = [steps(SLACKS + "".join(FURTHER[:k]), NEEDS_ONE).score for k in range(4)]
    assert scores == [Fraction(k, 7) for k in (1, 2, 3, 3)]


def test_a_pivot_from_a_feasible_point_earns_in_full_however_she_came_there():
    problem, head = (
        Problem.of("max", [2, 3], [[2, 4], [1, 1]], ["<=", ">="], [8, 1]),
        "x1 x2 x3 x4 b",
    )
    text = tableau("x3 2 4 1 0 8; x4 -1 -1 0 1 -1; z -2 -3 0 0 0", head)
    text += tableau("x2 1/2 1 1/4 0 2; x4 -1/2 0 1/4 1 1; z -1/2 0 3/4 0 6", head)
    last = tableau("x1 1 2 1/2 0 4; x4 0 1 1/2 1 3; z 0 1 1 0 8", head)
    # The key has a pivot in each phase, worth 2/5 each, and the first tableau is worth 1/5.
    assert steps(text, problem).score == Fraction(2, 5)
    assert steps(text + last, problem).score == Fraction(3, 5)


def test_an_optimum_of_an_infeasible_problem_earns_little():
    head = "x1 x2 x3 x4 b"
    text = tableau("x3 1 1 1 0 4; x4 0 -1 0 1 -6; z -3 -2 0 0 0", head)
    text += tableau("x1 1 1 1 0 4; x4 0 -1 0 1 -6; z 0 1 3 0 12", head)
    result = check(text + "result: optimal\nvalue: 12\nx: 4; 0\ny: 3; 0", EMPTY)
    assert (charged(result), result.score) == (["stopped-early"], Fraction(4, 15))


def test_artificials_that_are_never_priced_are_no_first_phase():
    head = "x1 x2 x3 x4 x5 b"
    text = tableau("x3 1 1 1 0 0 4; x5 0 1 0 -1 1 6; z -3 -2 0 0 0 0", head)
    text += tableau("x1 1 1 1 0 0 4; x5 0 1 0 -1 1 6; z 0 1 3 0 0 12", head)
    result = steps(text, EMPTY)
    assert (reasons(result), result.score) == (["steps.no_first_phase"], Fraction(1, 3))


def test_turning_a_relation_round_does_not_buy_it_back_either():
    text = model(Problem.of("max", EMPTY.c, EMPTY.A, "<=", EMPTY.b))
    result = steps(text, EMPTY)
    assert (reasons(result), result.score) == (["steps.relation"], Fraction(1, 3))
    assert result.findings[0].diagnosis.key == "diagnosis.first_phase_dodged"


def test_reaching_feasibility_by_dual_pivots_costs_one_wrong_choice():
    problem, head = Problem.of("max", [-2, -3], [[1, 1]], ">=", [4]), "x1 x2 x3 b"
    text = tableau("x3 -1 -1 1 -4; z 2 3 0 0", head) + tableau("x1 1 1 -1 4; z 0 1 2 -8", head)
    assert steps(text, problem).score == Fraction(3, 4)
