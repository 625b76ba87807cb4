"""The dual kind: its problems, and its keys against HiGHS."""

from dataclasses import replace

import pytest
from contract import make_task, mark_filled, mark_text
from highs import highs_verdict
from pydantic import ValidationError

from lpexam.solver.problem import FREE, NONNEGATIVE, NONPOSITIVE


@pytest.mark.parametrize("form", ["mixed", "standard", "equality"])
@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_key_obeys_strong_duality(form, sense):
    for seed in range(12):
        task = make_task("dual", seed, form=form, sense=sense, variables=3 + seed % 2)
        [(_, dual)] = task.model()
        (status, value), (dual_status, bound) = map(highs_verdict, (task.instance.problem, dual))
        assert (status, dual_status) in [("optimal", "optimal"), ("infeasible", "unbounded")]
        assert value == (None if bound is None else pytest.approx(bound))


def test_every_default_problem_has_each_relation_and_each_sign():
    for seed in range(20):
        problem = make_task("dual", seed).instance.problem
        assert set(problem.relations) == {"<=", ">=", "="}
        assert set(problem.bounds) == {NONNEGATIVE, NONPOSITIVE, FREE}


def test_the_instructor_sets_the_mix():
    task = make_task("dual", rows=4, relations=["≥", "="], signs="Free")
    assert sorted(task.instance.problem.relations) == ["=", "=", ">=", ">="]
    assert set(task.instance.problem.bounds) == {FREE}
    with pytest.raises(ValidationError, match="set rows to 3"):
        make_task("dual", rows=2, relations=["<=", ">=", "="])


def test_no_slip_in_a_default_problem_goes_unnoticed():
    for seed in range(15):
        task = make_task("dual", seed)
        [(_, dual)] = task.model()
        for j in range(dual.m):
            for step in (1, -1):
                slip = replace(dual, b=(*dual.b[:j], dual.b[j] + step, *dual.b[j + 1 :]))
                assert mark_filled(task, [("dual", slip)]).score == 0.875


def test_a_classmates_dual_earns_nothing():
    tasks = [make_task("dual", seed) for seed in range(12)]
    assert {mark_filled(tasks[0], other.model()).score for other in tasks[1:]} == {0}


def test_her_own_problem_gets_a_row_for_each_bound():
    own = {"sense": "max", "c": [3, 2], "A": [[1, 4]], "relations": ["<="], "b": [8]}
    task = make_task("dual", problem=own | {"bounds": [[0, 5], [0, None]]})
    sheet = "Duální úloha:\nmin 8y1 + 5y2\nza podmínek\ny1 + y2 >= 3\n4y1 >= 2\ny1, y2 >= 0"
    assert mark_text(task, sheet).score == 1
