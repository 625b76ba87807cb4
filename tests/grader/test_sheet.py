"""The quick ways through a sheet agree with the thorough ones."""

from dataclasses import replace

import pytest

from lpexam.grader.fields import Field
from lpexam.grader.sheet import Line, read_answer, read_head, read_sheet
from lpexam.solver.phrases import phrase

TABLEAU = Field("tableau", "tableau", phrase("result.ask_tableau"), "steps", repeat=2)
POINT = Field("x", "vector", phrase("result.ask_x"), "result", labels=("x1", "x2"))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "paper: AAA-111\nstudent: 7 # me\nformat: 2\n[1]\nx: [1, 2]\n",
        "paper: AAA-111\n[1]\nstudent: 7\n",
        "[1]\nx: 1\n[0]\nstudent: 7\n",
    ],
)
def test_the_head_is_the_sheet_without_its_tasks(text):
    assert read_head(text) == replace(read_sheet(text), tasks={})


def test_a_keyword_or_a_note_among_rows_of_numbers_is_no_row():
    texts = ["tableau:", "x1 x2 | b", "2 1 1 | 4", "note: 1 2", "z -1 0 | 0", "x: 0 4"]
    answer = read_answer([Line(k, text) for k, text in enumerate(texts, 1)], [TABLEAU, POINT])
    found = [(entry.key, [line.number for line in entry.lines]) for entry in answer.entries]
    assert (found, answer.strays) == ([("tableau", [2, 3, 5]), ("x", [6])], ())
