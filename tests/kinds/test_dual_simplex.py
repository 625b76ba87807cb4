from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import agrees_with_highs
from sheets import tableau

from lpexam.generator.kind import Unsatisfiable
from lpexam.generator.kinds.dual_simplex import DualSimplexInstance
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.dual_simplex import key_of
from lpexam.grader.marking import Task
from lpexam.solver.problem import Problem

KIND = "dual-simplex"
PROBLEM = Problem.of("min", [2, 3], [[1, 1], [1, 3]], ">=", [4, 6])
TASK = Task(KIND, DualSimplexInstance(outcome="optimal", problem=PROBLEM), Setting())


def grid(rows):
    return tableau(rows, "x1 x2 x3 x4 | b")


FIRST = grid("x3 -1 -1 1 0 -4; x4 -1 -3 0 1 -6; z -2 -3 0 0 0")
SECOND = grid("x3 -2/3 0 1 -1/3 -2; x2 1/3 1 0 -1/3 2; z -1 0 0 -1 6")
LAST = grid("x1 1 0 -3/2 1/2 3; x2 0 1 1/2 -1/2 1; z 0 0 -3/2 -1/2 9")
ENDING = "result: optimal\nvalue: 9\nx: 3; 1\ny: 3/2; 1/2\n"


@pytest.mark.parametrize("rule", ["dantzig", "dantzig-row", "bland", "any"])
def test_keys_agree_with_highs_and_stay_dual_feasible(rule):
    for seed in range(8):
        task = make_task(KIND, seed, rule=rule, sense="min" if seed < 4 else "max")
        key = key_of(task.instance, task.setting)
        assert key.status == task.instance.outcome == ("optimal", "infeasible")[seed % 2]
        assert agrees_with_highs(key.problem, key.status, key.objective)
        assert [step.action for step in key.steps[:-1]] == ["dual-pivot"] * 3
        assert all(min(step.tableau.z.nums[:-1]) >= 0 for step in key.steps)


def test_variants_ask_for_the_same_work_and_fields():
    tasks = [make_task(KIND, seed) for seed in range(20)]
    works = [task.instance.work() for task in tasks]
    assert max(works) - min(works) <= 0.3 * max(works)
    assert len({task.fields for task in tasks}) == 1


def test_size_pivots_and_limits_are_kept():
    task = make_task(KIND, rows=2, variables=4, pivots=2, max_denominator=3, outcome="OPTIMAL")
    key = key_of(task.instance, task.setting)
    assert (key.problem.m, key.problem.n, len(key.pivots)) == (2, 4, 2)
    assert all(v.denominator <= 3 for s in key.steps for row in s.tableau.rows for v in row)
    with pytest.raises(Unsatisfiable, match="dual method"):
        make_task(KIND, rows=2, variables=2, pivots=9)


def test_a_run_by_hand_earns_all():
    assert mark_text(TASK, FIRST + SECOND + LAST + ENDING).score == 1


def test_the_wrong_row_first_is_one_mistake():
    other = grid("x1 1 1 -1 0 4; x4 0 -2 -1 1 -2; z 0 -1 -2 0 8")
    result = mark_text(TASK, FIRST + other + LAST + ENDING)
    assert (codes(result), result.score) == (["leaving-rule"], F(17, 20))


def test_a_negative_value_is_no_place_to_stop():
    result = mark_text(TASK, FIRST + SECOND + "result: optimal\nvalue: 6\nx: 0; 2\ny: 0; 1")
    assert codes(result) == ["stopped-early"]


def test_a_classmates_sheet_earns_little():
    for seed in range(4):
        own, other = (make_task(KIND, s, outcome="optimal") for s in (seed, seed + 10))
        assert mark_filled(own, other.model()).score <= F(1, 5)
