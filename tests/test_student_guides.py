"""The sheet and the command in each student's guide work."""

import re

import pytest
from exam_files import lpexam
from shared_files import ROOT

from lpexam.app import Problem, check
from lpexam.templates.catalogue import LANGUAGES


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_guides_sheet_is_readable_and_earns_all(language, tmp_path, monkeypatch):
    page = (ROOT / "docs" / "students" / f"{language}.md").read_text(encoding="utf-8")
    sheet = re.search(r"(?s)```text\n(.*?)```", page)[1]
    marks = check(Problem.of("max", [3, 1], [[1, 1], [2, -1]], "<=", [4, 2]), sheet)
    assert (marks.score, list(marks.findings)) == (1, [])
    command = re.search(r"(?m)^lpexam (check .*)", page)[1].split()
    monkeypatch.chdir(tmp_path)
    (tmp_path / command[1]).write_text(sheet, encoding="utf-8")
    assert lpexam(*command).status == 0
