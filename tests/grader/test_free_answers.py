"""Answers written freely: what is unambiguous is marked, and the rest is flagged."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from contract import codes, make_task, mark_text
from sheets import FIRST, RIGHT, SECOND, THIRD, check

from lpexam.app.web.forms.legibility import unreadable_parts
from lpexam.generator.registry import KINDS
from lpexam.grader.sheet import read_sheet
from lpexam.grader.writing import write_answer
from lpexam.templates.blocks import Items
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.findings import result_json
from lpexam.templates.kind import pages


def listed():
    for line in Path(__file__).with_name("free_answers.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            kind = line[1:-1]
        elif line and not line.startswith("#"):
            yield kind, *line.split(" ", 2)


@cache
def task_of(kind):
    return make_task(kind, 1)


@pytest.mark.parametrize(("kind", "sign", "keys", "text"), list(listed()))
def test_a_free_answer_is_marked_as_what_it_is(kind, sign, keys, text):
    task, answered = task_of(kind), keys.replace("_", " ").split(",")
    rest = [entry for entry in task.model() if keys != "*" and entry[0] not in answered]
    result = mark_text(task, write_answer(task.fields, rest) + "\n" + text.replace(" ¦ ", "\n"))
    assert result.needs_review == sign.endswith("?")
    assert result.needs_review or (result.score == 1) == (sign == "+")
    for say in map(Speaker, LANGUAGES):
        assert all(finding["message"] for finding in result_json(result, say)["findings"])


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_knows_the_letters_that_its_paper_prints(kind):
    task = task_of(kind)
    blocks = pages(kind).statement(task.instance, task.setting, Speaker("en"))
    printed = sum(len(b.items) for b in blocks if isinstance(b, Items) and b.marker == "letter")
    letters = {field.item: field.part for field in task.fields if field.item}
    assert list(letters) == list("abcdef"[:printed])
    assert list(letters.values()) == [part.name for part in task.parts][:printed]


def test_letters_count_only_the_parts_that_are_asked_for():
    task = task_of("sensitivity")
    task = replace(task, setting=replace(task.setting, parts=("ranges", "change")))
    text = "a) 0 <= c1 <= 12, 0 <= b3 <= 16\nb) no, x = (0, 0, 4), z = 48"
    assert mark_text(task, text).findings == ()


def test_a_part_left_out_is_missing_and_not_in_doubt():
    result = mark_text(task_of("parametric-tableau"), "a) t >= -1\nb) t >= 2\nd) t = -1")
    assert codes(result) == ["missing"]


def test_words_that_may_hold_a_missing_answer_go_to_review_but_tell_nothing_early():
    task, text = (
        task_of("slackness"),
        "a) 10, 10, 14\nb) (0, 4, 1)\nc) feasible only, the first fails",
    )
    assert codes(mark_text(task, text)) == ["unreadable", "missing"]
    assert unreadable_parts(task, read_sheet(text).tasks[0]) == []


@pytest.mark.parametrize(
    "ending",
    [
        "optimal\nx1 = 6, x2 = 2, z = 28\ny = (0, 1, 1)",
        "The solution is optimal.\nx* = (6, 2)\nz* = 28\ny = (0, 1, 1)",
        "result: optimal, x = (6, 2), z = 28, y = (0, 1, 1)",
        "Řešení je optimální.\nx = (6; 2), hodnota je 28\ny1 = 0, y2 = 1, y3 = 1",
    ],
)
def test_a_run_may_end_in_free_words(ending):
    assert check(FIRST + SECOND + THIRD + ending).findings == ()
    assert codes(check(FIRST + SECOND + THIRD + ending.replace("28", "27"))) == ["conclusion"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("value: 28", "value: 28 at x = (6,2)"),
        ("value: 28", "value: z = 28 for x1 = 6, x2 = 2"),
        ("value: 28", "value: 28, x1 = 6"),
        ("x: 6; 2", "x: (6, 2), z = 28"),
        ("y: 0; 1; 1", "y: (0, 1, 1), b^T y = 28"),
    ],
)
def test_a_number_beside_the_answer_is_not_taken_for_it(old, new):
    assert check(RIGHT.replace(old, new)).findings == ()


@pytest.mark.parametrize(
    "line",
    ["value: 28 or 20", "value: 28 at (6, 2) or 20", "value: z = 28, z = 20", "z = 28\nz = 20"],
)
def test_two_values_are_flagged_and_neither_is_picked(line):
    assert codes(check(RIGHT.replace("value: 28\n", "") + line)) == ["unreadable"]


def test_a_keyword_goes_before_scratch_work():
    result = check(RIGHT + "z = 20")
    assert (result.score, codes(result)) == (1, ["unreadable"])
