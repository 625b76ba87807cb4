from fractions import Fraction as F
from itertools import combinations

import numpy as np
import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import agrees_with_highs
from pydantic import ValidationError

from lpexam.generator.kinds.unimodular import OUTCOMES, UnimodularInstance
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.solver.problem import Problem

TRIANGLE = [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 1, 1], [0, 0, 0, 1]]
SQUARE = [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 1]]
OPTIMA = "x: 1/2 1/2 1/2 0\nvalue: 1,5\ninteger x: 1 0 0 0\ninteger value: 1\ngap: 0.5"


def marked(matrix, text, *parts):
    problem = Problem.of("max", [1, 1, 1, 0], matrix, "<=", [1] * 4)
    instance = UnimodularInstance(outcome="gap", problem=problem, whole=(0, 1, 0, 0))
    return mark_text(Task("unimodular", instance, Setting(parts=parts)), text)


def largest_minor(A):
    return max(
        abs(round(np.linalg.det(A[np.ix_(rows, columns)])))
        for size in range(1, len(A) + 1)
        for rows in combinations(range(len(A)), size)
        for columns in combinations(range(A.shape[1]), size)
    )


def best_integer_value(problem, A):
    reach = int(2 * max(problem.b)) + 1
    points = np.indices([reach] * (problem.n - 1)).reshape(problem.n - 1, -1)
    room = np.array(problem.b, dtype=int)[:, None] - A[:, :-1] @ points
    # The last variable has a positive cost, so it takes all the room that it has.
    last = room[A[:, -1] > 0].min(axis=0)
    fits = (last >= 0) & (room - A[:, -1:] * last >= 0).all(axis=0)
    c = np.array(problem.c, dtype=int)
    return (c[:-1] @ points + c[-1] * last)[fits].max()


@pytest.mark.parametrize("outcome", OUTCOMES)
@pytest.mark.parametrize("size", [{}, {"rows": 3}, {"variables": 4}])
def test_the_key_agrees_with_every_minor_with_highs_and_with_brute_force(outcome, size):
    for seed in range(8):
        task = make_task("unimodular", seed, outcome=outcome, **size)
        problem, answer = task.instance.problem, dict(task.model())
        A = np.array(problem.A, dtype=int)
        assert (largest_minor(A) == 1) == (answer["unimodular"] == "yes")
        assert (answer["unimodular"] == "yes") == (outcome == "unimodular")
        assert agrees_with_highs(problem, "optimal", answer["value"])
        assert best_integer_value(problem, A) == answer["integer-value"]
        assert (answer["integrality-gap"] > 0) == (outcome == "gap")
        assert size or 24 <= task.instance.work() <= 39


def test_a_size_without_such_matrices_is_refused():
    with pytest.raises(ValidationError, match="must be one of 4, 5, 6"):
        make_task("unimodular", rows=4, variables=8)


@pytest.mark.parametrize(
    ("matrix", "text"),
    [
        (TRIANGLE, "unimodular: no\nrows: 1, 2, 3\ncolumns: 1, 2, 3\ndeterminant: -2"),
        (TRIANGLE, "TU: ne\nřádky: {2; 1; 3}\nsloupce: x1, x2 a x3\ndet: 2\ntřída: -"),
        (TRIANGLE, "unimodularna: nie\nwiersze: 1-4\nkolumny: 1 2 3 4\nwyznacznik: -2"),
        (SQUARE, "unimodular: yes\nclass: 1 4"),
        (SQUARE, "unimodular: yes\nclass: {2, 3}, {1, 4}"),
    ],
)
def test_any_witness_is_right(matrix, text):
    assert marked(matrix, text, "matrix").findings == ()


@pytest.mark.parametrize(
    ("matrix", "text", "score"),
    [
        (TRIANGLE, "unimodular: no", F(1, 4)),
        (TRIANGLE, "unimodular: no\nrows: 1 2\ncolumns: 1 2\ndeterminant: 2", F(1, 4)),
        (TRIANGLE, "unimodular: no\nrows: 1 2 3\ncolumns: 1 2\ndeterminant: -2", F(1, 4)),
        (TRIANGLE, "unimodular: no\nrows: 1 2 3\ncolumns: 1 2 3\ndeterminant: 3", F(3, 4)),
        (TRIANGLE, "unimodular: no\nrows: 1 2 3\ncolumns: 1 2 3\ndeterminant: 2", F(7, 8)),
        (TRIANGLE, "rows: 1 2 3\ncolumns: 1 2 3\ndeterminant: -2", F(3, 4)),
        (TRIANGLE, "unimodular: yes\nclass: 1 4", 0),
        (SQUARE, "unimodular: yes\nclass: 1 2", F(1, 4)),
        (SQUARE, "unimodular: no\nrows: 1 2 3\ncolumns: 1 2 3\ndeterminant: 2", 0),
    ],
)
def test_the_points_are_for_the_witness(matrix, text, score):
    assert marked(matrix, text, "matrix").score == score


def test_another_integer_optimum_is_right():
    assert marked(TRIANGLE, OPTIMA, "relaxation", "integer").findings == ()


def test_rounding_up_is_named_as_the_mistake():
    [finding] = marked(TRIANGLE, OPTIMA.replace("1 0 0 0", "1 1 1 0"), "integer").findings
    assert finding.diagnosis.key == "unimodular.only_rounded"


def test_a_gap_from_her_own_values_follows_through():
    text = OPTIMA.replace("1,5", "2").replace("0.5", "1")
    assert codes(marked(TRIANGLE, text, "relaxation", "integer")) == ["conclusion"]


@pytest.mark.parametrize("verdict", ["TU", "it is totally unimodular"])
@pytest.mark.parametrize(
    "rows", ["{1, 4} and {2, 3}", "A = (1, 4), B = (2, 3)", "1, 4; 2, 3", "rows 2 and 3"]
)
def test_the_classes_may_be_named_in_words_or_both_given(verdict, rows):
    assert marked(SQUARE, f"unimodular: {verdict}\nclass: {rows}", "matrix").findings == ()


def test_not_unimodular_is_no():
    text = "unimodular: not TU\nrows: 1-3\ncolumns: 1-3\ndeterminant: -2"
    assert marked(TRIANGLE, text, "matrix").findings == ()


@pytest.mark.parametrize("slip", [False, True])
def test_the_integer_optimum_may_repeat_her_relaxed_one_and_a_slip_in_it_costs_once(slip):
    task = make_task("unimodular", outcome="unimodular")
    answer = dict(task.model()) | {"integer-x": "the same", "integer-value": "the same"}
    if slip:
        j = answer["x"].index(max(answer["x"]))
        x = tuple(v - (k == j) for k, v in enumerate(answer["x"]))
        answer |= {"x": x, "value": task.instance.problem.value(x)}
    assert codes(mark_filled(task, answer.items())) == ["conclusion"] * slip
