from fractions import Fraction as F

import pytest
import sympy
from contract import codes, make_task, mark_filled, mark_text
from highs import agrees_with_highs
from sheets import ENDING, PROBLEM
from sympy_tableau import sympy_tableau

from lpexam.generator.kinds.revised_simplex import OUTCOMES, RevisedSimplexInstance
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.revised_simplex import key_of
from lpexam.grader.marking import Task

KIND = "revised-simplex"
TASK = Task(KIND, RevisedSimplexInstance(outcome="optimal", problem=PROBLEM), Setting())
FIRST = "basis: x3 x4 x5\ninverse: I\nxB: 9 18 10\ny: 0 0 0\npricing: -4 -2\ncolumn: -1 2 2\n"
SECOND = """basis: x3 x4 x1
inverse:
1 0 1/2
0 1 -1
0 0 1/2
xB: 14; 8; 5
multipliers: 0; 0; 2
pricing: x2 = -4, x5 = 2
column: 5/2; 4; -1/2
"""
LAST = """basis: x3 x2 x1
inverse: [1 -5/8 9/8; 0 1/4 -1/4; 0 1/8 3/8]
xB: 9; 2; 6
multipliers: 0; 1; 1
pricing: 0; 0; 0; 1; 1
"""
RIGHT = FIRST + SECOND + LAST + ENDING


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_every_iteration_agrees_with_sympy_and_the_verdict_with_highs(outcome):
    for seed in range(3):
        task = make_task(KIND, seed, outcome=outcome)
        key = key_of(task.instance, task.setting)
        assert agrees_with_highs(key.problem, key.status, key.objective)
        assert len(key.pivots) == 2
        for item, value in task.model():
            if item == "basis":
                basis = [int(name[1:]) - 1 for name in value.split()]
                body, values, prices, _ = sympy_tableau(key.problem, basis)
            due = {
                "inverse": body[:, 3:],
                "xB": values,
                "pricing": prices,
                "multipliers": prices[3:],
            }
            if item in due:
                assert list(sympy.Matrix(value)) == list(due[item])


def test_variants_ask_for_the_same_work_and_fields():
    tasks = [make_task(KIND, seed) for seed in range(20)]
    works = [task.instance.work() for task in tasks]
    assert max(works) - min(works) <= 0.3 * max(works)
    assert len({task.fields for task in tasks}) == 1
    assert {task.instance.outcome for task in tasks} == {"optimal", "unbounded"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("basis: x3 x4 x1", "Iterace 2\nbáze: B = {x1, x3, x4}"),
        ("1 -5/8 9/8", "1 -0.625 1.125"),
        ("xB: 14; 8; 5", "xB: x1 = 5, x3 = 14, x4 = 8"),
        ("inverse: I", "inverse: jednotková matice"),
        ("y: 0 0 0", "y: 0"),
        ("1 0 1/2\n0 1 -1\n0 0 1/2", "1/2 *\n2 0 1\n0 2 -2\n0 0 1"),
        ("1 0 1/2\n0 1 -1\n0 0 1/2", "[[1, 0, 1/2],\n[0, 1, -1],\n[0, 0, 1/2]]"),
        ("column: 5/2; 4; -1/2", "d: B^-1 A2 = (5/2, 4, -1/2)"),
        ("basis: x3 x4 x1", "entering: x1\nleaving: x5"),
        ("basis: x3 x4 x1", "pivot: x1 enters, x5 leaves"),
        ("basis: x3 x4 x1", "basis: (A3, A4, A1)"),
        ("0; 0; 0; 1; 1", "0; 0; 0; 1; 1\ncolumn: -\npivot: none"),
        ("pricing: x2 = -4, x5 = 2", "wskaźniki: -4; 2"),
    ],
)
def test_right_sheets_as_typed(old, new):
    result = mark_text(TASK, RIGHT.replace(old, new))
    assert (result.score, result.findings) == (1, ())


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ("xB: 14; 8; 5", "xB: 14; 9; 5", "wrong_xB"),
        ("xB: 9; 2; 6", "xB: 9; 18; 10", "not_multiplied"),
        ("x2 = -4, x5 = 2", "x2 = 4, x5 = -2", "other_signs"),
        ("1 0 1/2\n0 1 -1\n0 0 1/2", "1 0 0\n0 1 0\n1/2 -1 1/2", "transposed"),
    ],
)
def test_one_mistake_is_named_and_charged_once(old, new, reason):
    result = mark_text(TASK, RIGHT.replace(old, new))
    assert [f.reason.key for f in result.findings] == [f"revised_simplex.{reason}"]
    assert result.score == F(37, 40)


def test_what_follows_from_a_wrong_inverse_costs_nothing_more():
    wrong = LAST.replace("1/8 3/8", "1/8 1/8").replace("2; 6", "2; 7/2").replace("1; 1\n", "1; 0\n")
    result = mark_text(
        TASK, FIRST + SECOND + wrong + "result: optimal\nvalue: 18\nx: 7/2 2\ny: 0 1 0"
    )
    assert (codes(result), result.score) == (["arithmetic"], F(37, 40))


def test_bases_alone_earn_nothing():
    assert mark_text(TASK, "basis: x3 x4 x5\nbasis: x3 x4 x1\nbasis: x3 x2 x1").score == 0


def test_a_classmates_sheet_earns_little():
    for seed in range(6):
        own, other = (make_task(KIND, s, outcome="optimal") for s in (seed, seed + 10))
        assert mark_filled(own, other.model()).score <= F(1, 5)


def test_the_first_iteration_left_out_costs_no_more_than_its_pricing():
    unpriced = mark_text(TASK, RIGHT.replace("pricing: -4 -2\n", ""))
    assert mark_text(TASK, RIGHT.removeprefix(FIRST)).score == unpriced.score < 1
