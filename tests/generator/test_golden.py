"""What a seed generates is part of the product: instructors rebuild their exams from it."""

import hashlib
import json
import os
import subprocess
import sys

import pytest
from exam_files import FOUR_TASKS, lpexam, roster_of, write_exam
from promises import generated

from lpexam.solver.problem import Problem

GOLDEN = [
    ({}, "max 3 -7 5; 2 5 0 <= 18; 1 1 2 <= 10; -2 3 2 <= 4"),
    ({"outcome": "alternative"}, "max 3 -7 3; 1 1 -1 <= 6; 1 2 1 <= 11; 1 1 -4 <= 4"),
    ({"outcome": "degenerate"}, "max 5 7 -4; 1 3 3 <= 11; -1 2 2 <= 4; 2 0 -3 <= 4"),
    ({"outcome": "infeasible"}, "max -5 8 3; -2 0 2 >= 1; 2 1 1 <= 8; 2 1 2 >= 17"),
    (
        {"outcome": "unbounded", "rule": "bland"},
        "max 4 2 1; -1 -2 2 <= 2; 2 1 -1 <= 8; 2 -2 1 <= 7",
    ),
    (
        {"outcome": "cycling"},
        "max -1 4 -9 -7; -3/2 1/2 13/2 -5/2 <= 0; -1/2 1/2 1/2 -1 <= 0; 1 1 1 6 <= 9",
    ),
    (
        {"outcome": "cycling", "rule": "dantzig-row"},
        "max -3 -17 -11 5; -2 -15/2 9 1 <= 0; -1/2 -2 1 1/2 <= 0; 3 0 4 1 <= 3",
    ),
    ({"rows": 2, "variables": 2}, "max 4 1; 1 1 <= 7; 3 -1 <= 7"),
    ({"form": "equality"}, "max 2 2 -1 5; -2 1 1 -1 = 2; 2 3 2 1 = 9; 4 1 1 1 = 4"),
    ({"form": "mixed", "start": "big-m"}, "max 4 8 0; 1 2 2 >= 7; 2 1 1 <= 10; 2 -2 1 >= 2"),
    (
        {"rows": 4, "variables": 4, "pivots": 4, "max_denominator": 6},
        "max 2 2 2 -4; 2 1 -2 -2 <= 1; 3 2 -1 2 <= 12; 1 0 1 2 <= 5; 2 1 -4 1 <= 5",
    ),
    ({"trap": "redundant-row"}, "max 4 -6 3 4; 1 2 -3 0 = 1; 1 -1 2 1 = 2; 2 1 -1 1 = 3"),
    ({"trap": "klee-minty"}, "max 1 9 3; 0 1 0 <= 1; 0 6 1 <= 8; 1 18 8 <= 78"),
]


def in_a_line(problem):
    rows = zip(problem.A, problem.relations, problem.b, strict=True)
    lines = [(problem.sense, *problem.c), *((*row, relation, side) for row, relation, side in rows)]
    return "; ".join(" ".join(map(str, line)) for line in lines)


@pytest.mark.parametrize(("request_", "line"), GOLDEN, ids=[str(r) for r, _ in GOLDEN])
def test_a_seed_gives_the_same_problem_in_every_release(request_, line):
    assert in_a_line(*generated(seed="golden", **request_)) == line


def test_an_exam_gets_the_same_problems_in_every_release(tmp_path):
    exam = write_exam(tmp_path, tasks=FOUR_TASKS, roster=roster_of(range(1, 7)), seed="golden")
    assert lpexam("build", exam, "--out", tmp_path / "out", "--engine", "none").status == 0
    manifest = json.loads((tmp_path / "out/private/exam.json").read_text(encoding="utf-8"))
    lines = [
        f"{student['id']}: {in_a_line(Problem.of(**task['instance']['problem']))}"
        for student in manifest["students"]
        for task in student["problems"]
    ]
    assert len(lines) == 24
    assert hashlib.sha256("\n".join(sorted(lines)).encode()).hexdigest()[:16] == "67b02c22e42bcb05"


def test_a_fresh_process_with_another_hash_seed_agrees():
    command = [sys.executable, "-m", "lpexam.app", "generate", "--seed", "golden", "--json"]
    env = os.environ | {"PYTHON67b02c22e42bcb05SEED": "12345"}
    [data] = json.loads(subprocess.run(command, env=env, capture_output=True, check=True).stdout)
    assert in_a_line(Problem.of(**data)) == GOLDEN[0][1]


def test_a_longer_run_extends_a_shorter_one_and_another_seed_shares_nothing():
    longer = generated(6, seed=1)
    assert generated(3, seed=1) == longer[:3]
    assert not set(generated(6, seed=2)) & set(longer)
