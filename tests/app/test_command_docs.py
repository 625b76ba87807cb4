import doctest
import re
import shlex
from pathlib import Path

import pytest
from exam_files import ROSTER, SMALL_TASK, lpexam, write_exam

from lpexam.app import __all__ as public
from lpexam.app.cli import COMMANDS
from lpexam.app.exams.exam_file import read_exam_file
from lpexam.app.exams.settings import ExamRubric, Online, Settings, TaskSettings

ROOT = Path(__file__).resolve().parents[2]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_api_page_runs_and_names_all_that_is_public():
    result = doctest.testfile(str(ROOT / "docs/api.md"), False, encoding="utf-8")
    assert (result.failed, result.attempted > 10) == (0, True)
    assert [name for name in public if name not in page("docs/api.md")] == []


@pytest.mark.parametrize("line", re.findall(r"(?m)^lpexam (.*)", page("docs/commands.md")))
def test_each_example_command_runs(folder, line):
    problem = "max 4x1 + 2x2\n-x1 + 3x2 <= 9\n2x1 + 3x2 <= 18\n2x1 - x2 <= 10\n"
    (folder / "problem.txt").write_text(problem)
    (folder / "answer.txt").write_text("result: optimal\n")
    ran = lpexam(*shlex.split(line))
    assert (ran.status, bool(ran.out)) == (0, True)


def test_every_command_and_key_is_documented():
    assert [name for name in COMMANDS if f"lpexam {name}" not in page("docs/commands.md")] == []
    models = (Settings, TaskSettings, ExamRubric, Online)
    keys = {key for model in models for key in model.model_fields} - {"tasks", "options", "online"}
    assert [key for key in keys if f"`{key}`" not in page("docs/exam-file.md")] == []


def test_the_example_exam_file_is_valid(folder):
    (folder / "students.csv").write_text(ROSTER, encoding="utf-8")
    example = re.search(r"(?s)```toml\n(.*?)```", page("docs/exam-file.md"))[1]
    (folder / "exam.toml").write_text(example, encoding="utf-8")
    assert read_exam_file(folder / "exam.toml").settings.spares == 2


def test_the_commands_of_the_example_workflow_succeed(folder):
    write_exam(folder, tasks=SMALL_TASK + "grids = 2")
    lines = re.findall(r"run: lpexam (.*)", page("examples/ci-workflow.yml"))
    assert [lpexam(*line.split()).status for line in lines] == [0, 0]
