from dataclasses import replace
from fractions import Fraction as F
from itertools import product

import pytest
from contract import codes, make_task, mark_text
from highs import highs_verdict

from lpexam.generator.kinds.graphical import OUTCOMES, GraphicalInstance
from lpexam.grader.answers.optima import optima_of
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.graphical import conflict_of, only_rows
from lpexam.grader.marking import Task
from lpexam.solver.problem import Problem
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages

# The vertices are (0, 0), (5, 0), (6, 2), (3, 4) and (0, 3).
PENTAGON = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])
# The vertices are (0, 2) and (2, 0), and the directions (1, 2) and (2, 1).
WEDGE = Problem.of("max", [1, -1], [[1, 1], [-2, 1], [1, -2]], [">=", "<=", "<="], [2, 2, 2])
EMPTY = Problem.of("max", [1, 1], [[1, 1], [1, -1], [1, 2]], ["<=", "<=", ">="], [2, 1, 8])
CORNERS = "vertices: A = (0,0), B = (5,0), C = (6,2), D = (3,4), E = (0,3)\n"


def marked(problem, text):
    instance = GraphicalInstance(outcome="unique", problem=problem)
    return mark_text(Task("graphical", instance, Setting()), text)


def feasible_grid_points(problem):
    rows = list(zip(problem.A, problem.relations, problem.b, strict=True))
    return [
        (x, y)
        for x, y in product(range(16), repeat=2)
        if all((a * x + b * y - c) * (1 if sign == "<=" else -1) <= 0 for (a, b), sign, c in rows)
    ]


@pytest.mark.parametrize("outcome", OUTCOMES)
@pytest.mark.parametrize("rows", [2, 3, 4])
def test_the_key_agrees_with_highs_and_with_a_search_of_the_grid(outcome, rows):
    for seed in range(4):
        problem = make_task("graphical", seed, outcome=outcome, rows=rows).instance.problem
        truth, (status, value) = optima_of(problem), highs_verdict(problem)
        assert status == {"empty": "infeasible", "unbounded": "unbounded"}.get(outcome, "optimal")
        if outcome == "empty":
            assert highs_verdict(only_rows(problem, conflict_of(problem)))[0] == "infeasible"
            assert len(conflict_of(problem)) == 2
            continue
        points = feasible_grid_points(problem)
        assert set(truth.feasible.points) <= set(points)
        assert len(set(truth.feasible.points) - {(0, 0)}) == rows + 1
        if value is not None:
            best = [x for x in points if problem.value(x) == round(value)]
            assert (len(best) == 1) == (outcome == "unique")
            assert best[0] in truth.best.points
            assert (best[-1] in truth.best.points) == (outcome != "ray")


def test_the_grid_and_the_fields_are_the_same_for_every_outcome():
    tasks = [make_task("graphical", outcome=outcome) for outcome in OUTCOMES]
    rooms = [pages(t.kind).room(t.instance, t.setting, Speaker("en")) for t in tasks]
    assert all(room == rooms[0] for room in rooms)
    assert all(task.fields == tasks[0].fields for task in tasks)
    assert len({task.instance.work() for task in tasks}) == 1


@pytest.mark.parametrize("key", ["vertices", "value", "optima", "ray", "conflict"])
def test_what_is_unreadable_does_not_depend_on_the_outcome(key):
    for outcome in OUTCOMES:
        task = make_task("graphical", outcome=outcome)
        assert "unreadable" in codes(mark_text(task, f"{key}: @@"))
        assert "unreadable" not in codes(mark_text(task, f"{key}: -"))


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (PENTAGON, CORNERS + "result: unique\nvalue: z = 28\noptima: C"),
        (PENTAGON, "vrcholy:\n0 0\n0 3\n3 4\n6 2\n5 0\nvýsledek: jediný bod\nhodnota: 28\nx: 6; 2"),
        (PENTAGON, "vertices: 0 0; 0 3; 3 4; 6 2; 5 0\nresult: point\nvalue: 28\nx: 6 2"),
        (PENTAGON, CORNERS.replace(" = ", "") + "result: point\nvalue: 28\nx: C(6,2)"),
        (replace(PENTAGON, c=(F(2), F(3))), CORNERS + "wynik: odcinek\nvalue: 18\nx: odcinek CD"),
        (WEDGE, "vertices: [0; 2], [2; 0]\nresult: unbounded\nvalue: +inf\nray: 3; 2"),
        (WEDGE, "vertices: (0,2), (2,0)\nresult: unbounded\noptima: (2,0) + t(2,1), t >= 0"),
        (
            WEDGE,
            "vertices:\n2 vertices: A = (0,2), f(A) = -2\n(1)∩(3) = (2,0) -> 2\nresult: unbounded\n"
            "value: does not exist\nray: (2,0) + t(2,1), t >= 0\nconflict: nie dotyczy",
        ),
        (EMPTY, "result: infeasible\nconflict: (1) and (3)"),
        (EMPTY, "wierzchołki: brak\nwynik: zbiór pusty\nsprzeczność: 3, 1, x >= 0"),
    ],
)
def test_right_answers_as_students_type_them_earn_all(problem, text):
    assert marked(problem, text).findings == ()


def test_a_misread_vertex_is_charged_once_even_where_it_is_the_optimum():
    text = CORNERS.replace("(6,2)", "(7,2)") + "result: point\nvalue: 32\noptima: (7,2)"
    result = marked(PENTAGON, text)
    assert (codes(result), result.score) == (["conclusion"], F(23, 25))


def test_an_invented_region_earns_no_follow_through():
    text = "vertices: (1, 1)\nresult: point\nvalue: 6\noptima: (1, 1)"
    assert marked(PENTAGON, text).score == F(1, 5)


def test_the_level_line_moved_the_wrong_way_is_named():
    result = marked(replace(WEDGE, sense="min", c=(F(2), F(1))), "value: 4\noptima: (2, 0)")
    assert [f.diagnosis.key for f in result.findings if f.diagnosis] == ["optima.wrong_way"]


def test_an_unbounded_region_taken_for_an_unbounded_problem_is_one_mistake():
    problem = replace(WEDGE, sense="min", c=(F(2), F(1)))
    result = marked(problem, "vertices: (0, 2), (2, 0)\nresult: unbounded\nray: 1; 1")
    [finding] = result.findings
    assert (finding.diagnosis.key, result.score) == ("optima.set_not_objective", F(2, 5))


def test_a_conflict_must_be_one_and_must_be_small():
    scores = [marked(EMPTY, f"result: empty\nconflict: {r}").score for r in ("1 2", "1 2 3")]
    assert scores == [F(3, 5), F(7, 10)]
    assert marked(PENTAGON, "result: empty\nconflict: 1 2").score == 0
