"""The cases that examiners like, and the instructor's own problem."""

import json

import pytest
import sympy
from exam_files import lpexam, write_exam
from highs import highs_verdict
from plain_simplex import plain_run
from promises import assert_nothing_shows_at_a_glance, generated

from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve


def trapped(trap, **request):
    problems = generated(3, trap=trap, **request)
    for problem in problems:
        assert_nothing_shows_at_a_glance(problem)
    return problems


@pytest.mark.parametrize("outcome", ["degenerate", "alternative", "infeasible", "unbounded"])
def test_a_tie_comes_up_in_a_ratio_test(outcome):
    assert all(plain_run(p.to_json()).ties for p in trapped("tie", outcome=outcome))


def test_the_unbounded_column_holds_a_zero():
    for problem in trapped("zero-in-unbounded-column"):
        run = plain_run(problem.to_json())
        prices = run.objectives[0][:-1]
        assert max(row[prices.index(min(prices))] for row in run.rows) == 0


@pytest.mark.parametrize("start", ["two-phase", "two-phase-all", "big-m"])
def test_an_artificial_is_still_basic_when_its_objective_is_optimal(start):
    for problem in trapped("artificial-stays", start=start):
        assert highs_verdict(problem)[0] == "optimal"
        tableaus = [step.tableau for step in solve(problem, start=start).steps]
        ends = [t for t in tableaus if t.w is not None and t.w[-1] == 0]
        if start != "big-m":
            ends = [t for t in ends if min(t.w) >= 0]
        assert any(max(t.basis) >= t.real for t in ends)


@pytest.mark.parametrize("form", ["mixed", "equality"])
def test_a_redundant_row_follows_from_the_others_and_repeats_none(form):
    for problem in trapped("redundant-row", form=form):
        lines = zip(problem.A, problem.relations, problem.b, strict=True)
        equations = [[*row, side] for row, relation, side in lines if relation == "="]
        assert sympy.Matrix(equations).rank() == len(equations) - 1
        assert len(plain_run(problem.to_json()).rows) == problem.m - 1


@pytest.mark.parametrize("start", ["two-phase", "two-phase-all", "auxiliary", "big-m"])
def test_primal_and_dual_are_both_infeasible(start):
    signs = {"<=": (0, None), ">=": (None, 0), "=": (None, None)}
    for p in trapped("both-infeasible", start=start):
        bounds = [signs[relation] for relation in p.relations]
        dual = Problem.of("min", p.b, zip(*p.A, strict=True), ">=", p.c, bounds)
        assert highs_verdict(p)[0] == highs_verdict(dual)[0] == "infeasible"


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_klee_minty_path_visits_every_vertex(size):
    for problem in generated(5, trap="klee-minty", variables=size):
        run = plain_run(problem.to_json())
        assert len(run.pivots) == 2**size - 1 and not run.degenerate


def own_exam(folder, text, keys=""):
    exam = write_exam(folder, tasks=f'[[task]]\nkind = "simplex"\nproblem = "own.txt"\n{keys}')
    (folder / "own.txt").write_text(text, encoding="utf-8")
    return lpexam("build", exam, "--out", folder / "out", "--engine", "none", "--jobs", 1)


def test_everybody_gets_the_instructors_own_problem(tmp_path):
    ran = own_exam(tmp_path, "min 2x1 + 3x2\nx1 + x2 >= 4\nx1 - x2 <= 2\nx1, x2 >= 0\n")
    assert ran.status == 0, ran.err
    manifest = json.loads((tmp_path / "out/private/exam.json").read_text(encoding="utf-8"))
    wanted = Problem.of("min", [2, 3], [[1, 1], [1, -1]], [">=", "<="], [4, 2])
    for student in manifest["students"]:
        instance = student["problems"][0]["instance"]
        assert Problem.of(**instance["problem"]) == wanted
        assert instance["outcome"] == "optimal"


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ('outcome = "optimal"', "has the outcome unbounded, not optimal"),
        ("pivots = 3", "pivots cannot be set for your own problem"),
    ],
)
def test_an_own_problem_that_contradicts_its_task_is_refused(tmp_path, keys, said):
    ran = own_exam(tmp_path, "max x1 + x2\nx1 - x2 <= 2\nx1, x2 >= 0\n", keys)
    assert ran.status == 2 and said in ran.err and "exam.toml" in ran.err
