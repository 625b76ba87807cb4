from dataclasses import replace
from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import highs_verdict

from lpexam.generator.kind import Unsatisfiable
from lpexam.generator.kinds.optimal_set import OUTCOMES, OptimalSetInstance
from lpexam.grader.answers.optima import optima_of
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages
from lpexam.templates.render.terminal import render

PROBLEMS = {
    # From (1, 3) to (10/3, 2/3), with the value 4.
    "segment": Problem.of("max", [1, 1], [[1, 1], [-1, 1], [2, -1]], "<=", [4, 2, 6]),
    # From (0, 2) along (1, 3), with the value 2.
    "ray": Problem.of("max", [-3, 1], [[-3, 1], [1, -1]], "<=", [2, 3]),
    # (10/3, 2/3), with the value 22/3.
    "point": Problem.of("max", [2, 1], [[1, 1], [-1, 1], [2, -1]], "<=", [4, 2, 6]),
}
HEADS = {
    "segment": "result: segment\nvalue: 4\n",
    "ray": "result: ray\nvalue: 2\n",
    "point": "result: unique\nvalue: 22/3\n",
}


def marked(outcome, text, head=None, fractions=False):
    instance = OptimalSetInstance(outcome=outcome, problem=PROBLEMS[outcome])
    task = Task("optimal-set", instance, Setting(fractions=fractions))
    return mark_text(task, f"{HEADS[outcome] if head is None else head}optima: {text}")


@pytest.mark.parametrize("outcome", OUTCOMES)
@pytest.mark.parametrize(("rows", "variables"), [(3, 3), (2, 2), (3, 2), (4, 4)])
def test_the_key_spans_what_highs_finds_among_the_optima(outcome, rows, variables):
    for seed in range(3):
        options = {"outcome": outcome, "rows": rows, "variables": variables}
        problem = make_task("optimal-set", seed, **options).instance.problem
        truth = optima_of(problem)
        assert highs_verdict(problem) == ("optimal", pytest.approx(float(truth.value)))
        assert (len(truth.best.points), len(truth.best.rays)) == {
            "point": (1, 0),
            "segment": (2, 0),
            "ray": (1, 1),
        }[outcome]
        face = Problem.of(
            "max",
            problem.c,
            [*problem.A, problem.c],
            [*problem.relations, "="],
            [*problem.b, truth.value],
        )
        for j in range(variables):
            c = tuple(F(k == j) for k in range(variables))
            ends = [float(x[j]) for x in truth.best.points]
            top = None if any(d[j] for d in truth.best.rays) else pytest.approx(max(ends))
            assert highs_verdict(replace(face, c=c))[1] == top
            assert highs_verdict(replace(face, c=c, sense="min"))[1] == pytest.approx(min(ends))


@pytest.mark.parametrize("variables", [2, 3, 4])
def test_the_model_sheet_is_read_at_every_size(variables):
    task = make_task("optimal-set", outcome="ray", variables=variables)
    assert mark_filled(task, task.model()).findings == ()


def test_variants_take_two_pivots_and_nearly_the_same_work():
    tasks = [make_task("optimal-set", seed).instance for seed in range(45)]
    assert {len(solve(task.problem).pivots) for task in tasks} == {2}
    works = [task.work() for task in tasks]
    assert max(works) * 85 <= min(works) * 115


def test_limits_that_nothing_meets_are_refused():
    with pytest.raises(Unsatisfiable, match="no problem"):
        make_task("optimal-set", max_numerator=1, rows=2, variables=2)


def test_the_tableau_is_printed_only_on_request():
    for shown in (False, True):
        task = make_task("optimal-set", show_tableau=shown)
        blocks = pages(task.kind).statement(task.instance, task.setting, Speaker("en"))
        assert ("x6" in render(blocks, "en")) == shown


@pytest.mark.parametrize(
    ("outcome", "text"),
    [
        ("point", "(10/3; 2/3)"),
        ("point", "10/3 2/3"),
        ("point", "3,33; 0,67"),
        ("point", "x* = [3.333, 0.667]^T"),
        ("point", "x1 = 10/3, x2 = 2/3"),
        ("point", "\nx1 = 10/3\nx2 = 2/3"),
        ("point", "(10/3, 2/3, 0, 14/3, 0)\nray: -"),
        ("segment", "(10/3, 2/3), (1, 3)"),
        ("segment", "\n1; 3\n10/3; 2/3"),
        ("segment", "\nx1 = 1, x2 = 3\nx1 = 10/3, x2 = 2/3"),
        ("segment", "\n1. A = [1; 3]\n2. B = [3,33; 0,67]"),
        ("segment", "conv{(1,3), (2,2), (10/3,2/3)}"),
        ("segment", "úsečka z (1; 3) do (10/3; 2/3)"),
        ("segment", "(1, 3) - (10/3, 2/3)"),
        ("segment", "x = λ(1; 3) + (1 − λ)(10/3; 2/3), λ ∈ ⟨0; 1⟩"),
        ("segment", "x* = t(1, 3) + (1-t)(3.33, 0.67), t in [0,1]"),
        ("segment", r"\{\lambda (1,3) + (1-\lambda)(\frac{10}{3}, \frac23) : \lambda \in [0, 1]\}"),
        ("segment", "a(1,3) + b(10/3,2/3), gdzie a + b = 1, a, b >= 0"),
        ("segment", "λ1 (1,3) + λ2 (10/3,2/3); λ1 + λ2 = 1; λ1, λ2 ≥ 0"),
        ("segment", "\nA = (1, 3), B = (10/3, 2/3)\nx = tA + (1-t)B for 0 <= t <= 1"),
        ("segment", "(1; 3) + t (1; -1), 0 <= t <= 7/3"),
        ("segment", "(t, 4 - t), t ∈ <1; 10/3>"),
        ("segment", "X = {(1 + t, 3 - t) | 0 ≤ t ≤ 2.33}"),
        ("segment", "x1 + x2 = 4, 1 <= x1 <= 10/3"),
        ("segment", "{(x1, x2): x1 + x2 = 4, 1 <= x1 <= 10/3}"),
        ("segment", "\nx1 = 1 + t\nx2 = 3 - t\n0 <= t <= 7/3"),
        ("segment", "\n(1, 3)\n(10/3, 2/3)\nx = t(1, 3) + (1-t)(10/3, 2/3), 0 <= t <= 1"),
        ("segment", "(1, 3); x1 + x2 = 4, 1 <= x1 <= 10/3"),
        ("segment", "(1, 3), (10/3, 2/3)\nray: 1; -1"),
        ("segment", "(1, 3), (10/3, 2/3)\nray: it is not a ray"),
        ("ray", "(0; 2) + t d, t >= 0\nray: 1; 3"),
        ("ray", "(0; 2) + t (1; 3)\nray: 1; 3"),
        ("ray", "(0; 2) with value 2\nray: (0; 2) + t (1; 3), t >= 0"),
        ("ray", "(0; 2)\nray: 1; 3"),
        ("ray", "(0; 2)\nsměr: (0,33; 1)"),
        ("ray", "(0; 2), (1; 5)\nray: d = (2, 6, 0, 4)"),
        ("ray", "from (0, 2) in the direction (1, 3)"),
        ("ray", "(0, 2), d = (1, 3)"),
        ("ray", "(0, 2) + t(1/3, 1), t >= 0"),
        ("ray", "(0, 2) + t(1, 3), t ∈ [0, ∞)\nray: 2; 6"),
        ("ray", "(0, 2) - t(1, 3), t <= 0"),
        ("ray", "(t, 2 + 3t), pro t ≥ 0"),
        ("ray", "x2 = 2 + 3x1, x1 >= 0"),
    ],
)
def test_every_right_description_earns_all(outcome, text):
    assert marked(outcome, text).findings == ()


@pytest.mark.parametrize(
    ("outcome", "text", "reason", "score"),
    [
        ("point", "(1, 3)", "points.both", F(4, 9)),
        ("point", "(10/3, 2/3)\nray: 1; 0", "points.leaves", F(13, 18)),
        ("segment", "(1, 3)", "optima.lacks_end", F(13, 18)),
        ("segment", "(1, 3), (2, 2)", "optima.lacks_end", F(13, 18)),
        ("segment", "(1, 3), (4, 0)", "points.both", F(13, 18)),
        ("segment", "t(1, 3) + (1 - t)(10/3, 2/3)", "optima.whole_line", F(13, 18)),
        ("ray", "(0, 2)", "optima.lacks_ray", F(13, 18)),
        ("ray", "(1, 5) + t(1, 3), t >= 0", "optima.lacks_end", F(13, 18)),
        ("ray", "(0, 2)\nray: 1; 1", "points.both", F(13, 18)),
        ("ray", "(0, 2) + t(1, 1)", "optima.whole_line", F(4, 9)),
    ],
)
def test_a_wrong_description_is_one_named_mistake(outcome, text, reason, score):
    result = marked(outcome, text)
    assert ([f.reason.key for f in result.findings], result.score) == ([reason], score)


def test_a_list_of_all_vertices_earns_nothing_for_the_set():
    result = marked("segment", "(0,0), (0,2), (1,3), (10/3,2/3), (3,0)", head="")
    assert result.score == 0


def test_an_unseen_edge_is_one_mistake():
    [finding] = marked("segment", "(1, 3)", head="result: one point\nvalue: 4\n").findings
    assert finding.diagnosis.key == "optima.edge_unseen"


def test_the_value_of_a_wrong_vertex_follows_but_that_of_an_invented_point_does_not():
    assert codes(marked("point", "(1, 3)", head="result: point\nvalue: 5\n")) == ["conclusion"]
    assert marked("point", "(1, 1)", head="result: point\nvalue: 3\n").score == F(1, 6)


@pytest.mark.parametrize("text", ["(1, 3), (3.33, 0.67)", "(t, 4 - t), 1 <= t <= 3.33"])
def test_rounding_is_charged_once_where_fractions_are_asked_for(text):
    [finding] = marked("segment", text, fractions=True).findings
    assert finding.reason.key == "result.rounded"


@pytest.mark.parametrize(
    "text",
    [
        "(1, 3, 4)",
        "t(1, 3), t in (0, 1)",
        "(t*t, 1), t >= 0",
        "many",
        "x1 = 1, x1 = 2, x2 >= 0",
        "(1; ?)",
        "(" * 900,
    ],
)
def test_what_cannot_be_understood_goes_to_review(text):
    assert codes(marked("segment", text)) == ["unreadable"]


def test_a_given_tableau_is_explained_and_not_ordered():
    task = make_task("optimal-set", notation="rohn", show_tableau=True)
    blocks = pages(task.kind).statement(task.instance, task.setting, Speaker("en"))
    paper = " ".join(render(blocks, "en").split())
    assert "z is minimised" in paper and "negative of the problem" in paper
    assert "Number the slack" not in paper
