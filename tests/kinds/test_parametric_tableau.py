from dataclasses import replace
from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import highs_verdict
from pydantic import ValidationError

from lpexam.generator.kinds.parametric_tableau import (
    QUESTIONS,
    SHAPES,
    ParametricTableauInstance,
    ParametricTableauOptions,
)
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages
from lpexam.templates.render.terminal import render

KIND = "parametric-tableau"
RIGHT = "feasible: [-1; 4]\noptimal: [1; 4]\nunbounded: [-1; 1)\ndegenerate: {-1; 4}"


def small(notation="classic"):
    """x3 = t + 1 and x4 = 8 - 2t; x1 has the price t - 1 and no positive entry."""

    def at(t):
        rows = [[-1, 2, 1, 0], [-2, 1, 0, 1]]
        return Problem.of("max", [1 - t, -3, 0, 0], rows, "=", [t + 1, 8 - 2 * t])

    questions = "feasible", "optimal", "unbounded", "degenerate"
    instance = ParametricTableauInstance(
        outcome="segment", at_zero=at(0), at_one=at(1), basis=(2, 3), questions=questions
    )
    return Task(KIND, instance, Setting(PRESETS[notation]))


def problem_at(instance, t):
    def mixed(first, second):
        return tuple(a + t * (b - a) for a, b in zip(first, second, strict=True))

    zero, one = instance.at_zero, instance.at_one
    rows = tuple(map(mixed, zero.A, one.A))
    return replace(zero, c=mixed(zero.c, one.c), A=rows, b=mixed(zero.b, one.b))


@pytest.mark.parametrize("shape", SHAPES)
def test_the_sets_agree_with_highs_at_and_around_every_end(shape):
    for seed, sense in enumerate(("max", "min")):
        instance = make_task(KIND, seed, outcome=shape, questions=QUESTIONS, sense=sense).instance
        tableau = instance.parametric()
        sets = {question: tableau.answer(question) for question in QUESTIONS}
        assert len(sets["optimal"].ends) == {"segment": 2, "ray": 1, "empty": 0}[shape]
        for t in {root + F(k, 4) for root in tableau.roots.values() for k in (-1, 0, 1)}:
            problem = problem_at(instance, t)
            status, best = highs_verdict(problem)
            value = sum(problem.c[j] * b for j, b in zip(instance.basis, problem.b, strict=True))
            feasible = min(problem.b) >= 0
            optimal = feasible and status == "optimal" and abs(best - value) < 1e-7
            assert (t in sets["feasible"], t in sets["optimal"]) == (feasible, optimal)
            assert (t in sets["degenerate"]) == (min(problem.b) == 0)
            assert t not in sets["unbounded"] or status == "unbounded"
            assert t not in sets["infeasible"] or status == "infeasible"
            if optimal:
                assert (t in sets["alternative"]) == moves_at_no_cost(
                    problem, instance.basis, value
                )


def moves_at_no_cost(problem, basis, value):
    nonbasic = [int(j not in basis) for j in range(problem.n)]
    face = Problem.of("max", nonbasic, [*problem.A, problem.c], "=", [*problem.b, value])
    status, most = highs_verdict(face)
    return status == "unbounded" or most > 1e-6


def test_every_variant_asks_for_the_same_work():
    assert {make_task(KIND, seed).instance.work() for seed in range(8)} == {7}
    assert {make_task(KIND, seed, cells=7).instance.work() for seed in range(2)} == {9}
    with pytest.raises(ValidationError, match="which is 7"):
        ParametricTableauOptions(cells=8)


@pytest.mark.parametrize(
    ("notation", "cell"), [("classic", "t − 1"), ("cj-zj", "1 − t"), ("chvatal", "(1 − t)x1")]
)
def test_a_cell_has_the_sign_of_the_notation(notation, cell):
    task = small(notation)
    assert cell in render(pages(KIND).statement(task.instance, task.setting, Speaker("en")), "en")


@pytest.mark.parametrize(
    "sheet",
    [
        RIGHT,
        "přípustné: t ∈ <-1, 4>\noptimální: t >= 1 a t <= 4\nneomezená: <-1; 1)\n"
        "degenerované: t = -1 nebo t = 4",
        "dopuszczalne: -1 ≤ t ≤ 4\noptymalne: [1,2] U (2,4]\nnieograniczone: 1 > t >= -1\n"
        "zdegenerowane: 4; -1",
        "přípustnost: -1 - 4\noptimalita: t - 1 >= 0 => 1 <= t <= 4\n"
        "neomezenost: [-1; 1) (sloupec x1)\ndegenerace: -1, 4",
    ],
)
def test_answers_are_compared_as_sets(sheet):
    assert mark_text(small(), sheet).score == 1


@pytest.mark.parametrize(
    ("old", "new", "lost", "diagnosis"),
    [
        ("[1; 4]", "(1; 4]", F(1, 8), "ends_left_out"),
        ("[-1; 1)", "[-1; 1]", F(1, 8), "ends_included"),
        ("[1; 4]", "t >= 1", F(1, 8), "feasibility_forgotten"),
        ("[1; 4]", "[2; 4]", F(1, 6), None),
        ("[1; 4]", "all", F(1, 4), None),
        ("{-1; 4}", "4", F(1, 8), None),
        ("{-1; 4}", "{-1; 0; 1; 4}", F(1, 4), None),
    ],
)
def test_one_wrong_set_is_diagnosed(old, new, lost, diagnosis):
    result = mark_text(small(), RIGHT.replace(old, new))
    [finding] = result.findings
    assert 1 - result.score == lost
    assert (finding.diagnosis and finding.diagnosis.key.partition(".")[2]) == diagnosis


def test_a_wrong_bound_of_feasibility_is_charged_once():
    result = mark_text(small(), RIGHT.replace("4", "8"))
    assert (codes(result), result.score) == (["conclusion"], F(5, 6))


def test_open_ends_throughout_are_one_habit():
    sheet = "feasible: (-1; 4)\noptimal: (1; 4)\nunbounded: (-1; 1)\ndegenerate: {-1; 4}"
    assert mark_text(small(), sheet).score == F(7, 8)


@pytest.mark.parametrize("word", ["none", "all"])
def test_one_word_for_every_question_earns_nothing(word):
    for task in (make_task(KIND, seed) for seed in range(6)):
        assert mark_filled(task, [(field.key, word) for field in task.fields]).score == 0


def test_a_remark_that_changes_the_set_goes_to_review():
    assert codes(mark_text(small(), RIGHT.replace("[-1; 1)", "[-1; 1] (without 1)"))) == [
        "unreadable"
    ]


def test_a_miscalculated_end_of_two_sets_is_charged_once():
    result = mark_text(small(), RIGHT.replace("[1; 4]", "[2; 4]").replace("; 1)", "; 2)"))
    assert (codes(result), result.score) == (["conclusion"], F(5, 6))


def test_nothing_follows_from_a_guess():
    assert mark_text(small(), "feasible: t >= 7\noptimal: t >= 7\ndegenerate: 7").score == 0
