"""Within a task every student has the same work, and no paper tells its outcome."""

import json
import re
from collections import Counter, defaultdict

import pytest
from exam_files import FOUR_TASKS, lpexam, roster_of, write_exam
from plain_simplex import plain_run
from promises import generated

from lpexam.app.generating import generate
from lpexam.generator.fingerprint import fingerprint
from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve

THREE = ("optimal", "infeasible", "unbounded")


def within_band(works):
    """Some middle is within 15 % of every count, or within two operations."""
    low, high = min(works), max(works)
    return any(max(high - k, k - low) <= max(k * 15 // 100, 2) for k in range(low, high + 1))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    exam = write_exam(folder, tasks=FOUR_TASKS, roster=roster_of(range(101, 132)))
    ran = lpexam("build", exam, "--out", folder / "out", "--engine", "none", "--jobs", 1)
    assert ran.status == 0, ran.err
    manifest = json.loads((folder / "out/private/exam.json").read_text(encoding="utf-8"))
    tasks = list(zip(*(student["problems"] for student in manifest["students"]), strict=True))
    return folder / "out", ran.out, tasks


def test_a_task_has_one_pivot_count_and_a_narrow_band_of_work(built):
    _, report, tasks = built
    for task in tasks:
        runs = [plain_run(p["instance"]["problem"], p["instance"]["rule"]) for p in task]
        works = [problem["work"] for problem in task]
        assert len({len(run.pivots) for run in runs}) == 1 and within_band(works)
        assert f"work: {min(works)} to {max(works)} operations" in report


def test_outcomes_are_dealt_evenly(built):
    verdicts = Counter(plain_run(p["instance"]["problem"]).status for p in built[2][1])
    assert sorted(verdicts) == sorted(THREE) and sorted(verdicts.values()) == [10, 10, 11]


def test_no_problem_comes_twice_in_an_exam(built):
    problems = [Problem.of(**p["instance"]["problem"]) for task in built[2] for p in task]
    assert len(set(map(fingerprint, problems))) == 31 * 4


def test_blank_sheets_are_the_same_for_every_outcome(built):
    sheets = [file.read_text(encoding="utf-8") for file in (built[0] / "handout").glob("*.txt")]
    bodies = {re.sub(r"x\d+", "x", sheet[sheet.index("[1]") :]) for sheet in sheets}
    assert len(sheets) == 31 and len(bodies) == 1


@pytest.mark.parametrize(
    "request_",
    [
        {"outcome": ("optimal", "alternative", "degenerate", "unbounded")},
        {"outcome": THREE, "rows": 4, "variables": 4},
        {"outcome": THREE, "form": "equality"},
        {"outcome": THREE, "start": "big-m"},
        {"outcome": THREE, "start": "auxiliary", "rule": "bland"},
        {"outcome": "degenerate", "rule": "lexicographic"},
    ],
    ids=str,
)
def test_outcomes_of_one_task_share_their_pivots_and_work(request_):
    tasks = generate(seed=3, count=12, **request_)
    assert len({len(solve(t.problem, t.rule, t.start).pivots) for t in tasks}) == 1
    assert within_band([task.work() for task in tasks])


@pytest.mark.parametrize("variables", [2, 3])
def test_relations_and_signs_tell_the_outcome_hardly_better_than_a_guess(variables):
    seen = defaultdict(Counter)
    for problem in generated(120, outcome=",".join(THREE), variables=variables):
        minus = [sum(v < 0 for v in line) for line in (problem.c, sum(problem.A, ()), problem.b)]
        seen[*sorted(problem.relations), *minus][plain_run(problem.to_json()).status] += 1
    # Fitted to these very problems, the best guess for each look is a little above a third.
    assert sum(max(verdicts.values()) for verdicts in seen.values()) <= 120 // 2


@pytest.mark.parametrize(
    "request_",
    [{"outcome": ("optimal", "cycling")}, {"pivots": "2-5"}, {"trap": "klee-minty"}],
    ids=str,
)
def test_everybody_gets_enough_grids_for_the_longest_key(request_):
    tasks = generate(seed=1, count=4, **request_)
    [grids] = {task.grids for task in tasks}
    assert grids >= max(len(solve(task.problem).steps) for task in tasks)


def test_the_wording_is_the_same_for_every_outcome():
    def words(outcome):
        request = ["--outcome", outcome, "--form", "mixed", "--variables", 2, "--seed", 1]
        return lpexam("generate", *request).out.rsplit("≥ 0\n", 1)[1]

    assert len(words("optimal")) > 200
    assert words("optimal") == words("infeasible") == words("unbounded") == words("degenerate")
