from dataclasses import replace

import pytest

from lpexam.grader.fields import Field
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.simplex import check_task
from lpexam.grader.sheet import read_sheet
from lpexam.solver.notation import PRESETS
from lpexam.solver.phrases import phrase
from lpexam.solver.problem import Problem
from lpexam.templates.answer_room import answer_room
from lpexam.templates.blank_sheet import blank_answer
from lpexam.templates.blocks import AnswerBox, Beside, Choice
from lpexam.templates.catalogue import Speaker
from lpexam.templates.paper import Head, paper
from lpexam.templates.render.terminal import render

SAY = Speaker("en")
PROMPT = phrase("paper.name")


def task_of(rows, notation="classic", fractions=False):
    problem = Problem.of("max", [3, 1], rows, "<=", [4, 5])
    return check_task(problem, "dantzig", "two-phase", Setting(PRESETS[notation], fractions))


@pytest.mark.parametrize("notation", PRESETS)
def test_the_example_on_a_blank_sheet_is_a_tableau_that_the_grader_accepts(notation):
    task = task_of([[1, "1/2"], [2, -1]], notation)
    example = [line[1:] for line in blank_answer(task, SAY).split("\n") if line.startswith("#   ")]
    lines = read_sheet("\n".join(["tableau:", *example])).tasks[0]
    assert {finding.code for finding in task.mark(lines).findings} == {"stopped-early", "missing"}


@pytest.mark.parametrize("notation", PRESETS)
def test_the_room_on_a_paper_is_the_same_for_every_outcome(notation):
    optimal, unbounded = (task_of([[1, entry], [2, -1]], notation) for entry in (1, -1))
    assert optimal.instance.outcome != unbounded.instance.outcome
    assert answer_room(optimal.fields, SAY) == answer_room(unbounded.fields, SAY)


def test_each_widget_gets_its_kind_of_room():
    grid = Field("g", "grid", PROMPT, "p", labels=("a", "b", "c"), rows=("r", "s"))
    choice = Field("c", "choice", PROMPT, "p", labels=("yes", "no"))
    matrix, box = answer_room((grid, choice, Field("s", "system", PROMPT, "p")), Speaker("cs"))
    assert [len(row) for row in matrix.blocks[1].rows] == [4, 4, 4]
    assert box.entries[0] == Choice(Speaker("cs")(PROMPT), ["ano", "ne"])
    assert box.entries[1].lines > 1


def test_repeating_neighbours_alternate_and_wide_grids_stand_alone():
    narrow = Field("g", "grid", PROMPT, "p", labels=("a",), rows=("r",), repeat=4)
    room = answer_room((narrow, Field("v", "vector", PROMPT, "p", repeat=4)), SAY)
    assert [type(block) for block in room] == [Beside, Beside]
    assert isinstance(room[0].blocks[0].blocks[-1], AnswerBox)
    assert len(answer_room((replace(narrow, labels=tuple("abcdefghij")),), SAY)) == 4


def test_a_paper_asks_for_fractions_once_and_carries_its_link_as_a_code_only():
    head = Head("Test", "K7M-4PX", link="https://example.org/s/secret")
    document = paper(head, [(task_of([[1, 1], [2, -1]], fractions=True), 5)], SAY)
    text = " ".join(render(document.blocks).split())
    assert text.count("exact fractions") == 1
    assert "secret" not in text
    assert len(document.blocks[0].qr) >= 21
