"""The example exams build on both engines, and the demo's sheets get the marks that it tells of."""

import json
import tomllib

import pytest
from exam_files import lpexam
from shared_files import ROOT
from tex import needs_tex

from lpexam.app import build, verify
from lpexam.generator.registry import KINDS

EXAMS = sorted((ROOT / "examples").glob("*.toml"))
DEMO = ROOT / "examples" / "demo"


def test_the_examples_use_every_kind():
    exams = (tomllib.loads(file.read_text(encoding="utf-8")) for file in EXAMS)
    assert {task["kind"] for exam in exams for task in exam["task"]} == set(KINDS)


@pytest.mark.parametrize("engine", [pytest.param("pdflatex", marks=needs_tex), "typst"])
@pytest.mark.parametrize("exam", EXAMS, ids=lambda file: file.stem)
def test_an_example_builds_without_a_warning_and_its_keys_hold(exam, engine, tmp_path):
    built = build(exam, tmp_path / "out", engine=engine)
    assert built.notes == ()
    assert verify(built.folder).ok


def test_the_demo_grades_its_sheets(tmp_path):
    folder = build(DEMO / "exam.toml", tmp_path / "out", engine="none").folder
    students = json.loads(lpexam("grade", folder, DEMO / "submissions", "--json").out)["students"]
    assert [student["status"] for student in students] == [*["graded"] * 4, "missing"]
    points = [student["points"] for student in students]
    assert points[0] == 25 and all(10 < earned < 25 for earned in points[1:4])
