from fractions import Fraction

import pytest
from contract import codes
from sheets import ENDING, RIGHT, charged, check, diagnoses

from lpexam.grader.conclusion import unique_answers
from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve
from lpexam.templates.catalogue import Speaker
from lpexam.templates.findings import result_json

EDGE = Problem.of("max", [1, 1], [[1, 1], [1, 0], [2, 2]], "<=", [2, 2, 4])
EMPTY = Problem.of("max", [1, 1], [[1, 2], [3, 1], [1, 1]], ["<=", "<=", ">="], [4, 6, 5])
OPEN = Problem.of("max", [1, 1], [[1, -1], [-2, 1]], "<=", [1, 2])
THIRDS = Problem.of("max", [1], [[3]], "<=", [5])


def conclude(text, problem, **more):
    return check(text.replace(" / ", "\n"), problem, parts=("result", "certificate"), **more)


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (EDGE, "result: optimal / value: 2 / x: 1/2; 3/2 / y: 1/3; 0; 1/3"),
        (EDGE, "result: optimal / value: 2 / x: 0 2 0 2 0 / y: 0 0 0,5"),
        (EMPTY, "result: infeasible / y: 1; 0; -1"),
        (EMPTY, "result: infeasible / y: 20; 10; -50"),
        (OPEN, "result: unbounded / x: 0; 0 / ray: 2; 3"),
        (OPEN, "Výsledek: Úloha je neomezená. / bod: (5, 7) / SMĚR: [1 2]^T"),
        (OPEN, "wynik: nieograniczone / x = (0, 0) / kierunek: x1 = 1, x2 = 1"),
        (THIRDS, "result: optimal / value: z = 1.667 / x: 1,67 / y: 0.333"),
    ],
)
def test_any_valid_answer_earns_all(problem, text):
    assert conclude(text, problem).findings == ()


@pytest.mark.parametrize(
    ("problem", "text", "numbers"),
    [
        (EMPTY, "result: infeasible / y: 1; 0; -2", "1·1 + 0·3 + (−2)·1 = −1"),
        (EMPTY, "result: infeasible / y: 0; 0; 0", "0 < 0 is false"),
        (EMPTY, "result: infeasible / y: 1; 0; 1", "y3 = 1 has the wrong sign"),
        (OPEN, "result: unbounded / x: 0; 0 / ray: 1; 0", "1·1 + (−1)·0 = 1"),
        (OPEN, "result: unbounded / x: 0; 0 / ray: 0; 0", "0 > 0 is false"),
        (OPEN, "result: unbounded / x: 3; 0 / ray: 1; 1", "3 ≤ 1 is false"),
        (EDGE, "result: optimal / value: 2 / x: 1; 1 / y: 2; 0; 0", "only the bound 4, not 2"),
        (EDGE, "result: optimal / value: 2 / x: 1; 1 / y: 1; 0", "2, but it should be 3"),
    ],
)
def test_an_invalid_certificate_gets_the_violated_inequality(problem, text, numbers):
    (finding,) = result_json(conclude(text, problem), Speaker("en"))["findings"]
    assert finding["code"] == "certificate" and numbers in finding["message"]


@pytest.mark.parametrize("value", ["1.7", "1.66", "1.666", "2"])
def test_a_decimal_must_be_right_to_at_least_two_places(value):
    text = f"result: optimal / value: {value} / x: 5/3 / y: 1/3"
    assert codes(conclude(text, THIRDS)) == ["conclusion"]


def test_rounding_where_fractions_are_demanded_is_paid_for_once():
    result = conclude("result: optimal / value: 1.67 / x: 1.67 / y: 0.33", THIRDS, fractions=True)
    assert charged(result) == ["conclusion"]


def test_wrong_signs_are_named():
    assert diagnoses(check(RIGHT.replace("value: 28", "value: -28"))) == {"value_sign"}
    assert diagnoses(check(RIGHT.replace("y: 0; 1; 1", "y: 0; -1; -1"))) == {"dual_sign"}


def test_a_value_worked_out_from_a_misread_point_is_the_same_mistake():
    result = check(RIGHT.replace(ENDING, "result: optimal\nvalue: 20\nx: 2; 6\ny: 0; 1; 1"))
    assert codes(result) == ["conclusion"]


def test_a_wrong_verdict_is_one_finding():
    result = check(RIGHT.replace(ENDING, "result: unbounded"))
    assert (codes(result), result.score) == (["conclusion"], Fraction(3, 5))


def test_two_verdicts_are_no_answer():
    result = conclude("result: infeasible / result: unbounded", OPEN)
    assert (result.score, result.needs_review) == (0, True)
    assert conclude("result: not unbounded", OPEN).score == 0


def test_parts_that_are_not_asked_for_are_not_missed():
    assert check(RIGHT.replace("y: 0; 1; 1", ""), parts=("steps", "result")).findings == ()
    assert codes(check(RIGHT.replace("y: 0; 1; 1", ""))) == ["missing"]
    assert check("x: 0; 0\nray: 1; 1", OPEN, parts=("certificate",)).findings == ()


def test_a_point_or_price_is_called_unique_only_where_no_other_is_right():
    def unique(c, b):
        return unique_answers(solve(Problem.of("max", c, [[1, 0], [0, 1], [1, 1]], "<=", b)))[2:]

    assert unique([2, 1], [2, 2, 3]) == ("x", "y")
    assert unique([1, 1], [2, 2, 3]) == ("y",)
    assert unique([2, 1], [2, 2, 4]) == ("x",)
