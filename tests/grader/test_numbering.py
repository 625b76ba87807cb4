"""Added variables numbered in another order than the paper asks."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import permutations

import pytest
from contract import make_task, mark_text
from sheets import MIXED, PROBLEM, RIGHT, charged, check, model, places, steps, tableau

from lpexam.grader.writing import write_answer
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem
from lpexam.templates.catalogue import Speaker
from lpexam.templates.findings import result_json


def renamed(text, **names):
    return re.sub(r"x\d", lambda name: names.get(name[0], name[0]), text)


def reasons(result):
    return [finding.reason.key for finding in result.findings]


def test_it_is_one_small_finding_that_names_the_constraint():
    result = check(renamed(RIGHT, x3="x5", x5="x3"))
    assert result.score == Fraction(77, 80)
    (finding,) = result_json(result, Speaker("en"))["findings"]
    assert "constraint 1 should be x3, not x5" in finding["message"]


@pytest.mark.parametrize("notation", PRESETS)
@pytest.mark.parametrize("order", list(permutations(range(3)))[1:])
def test_every_order_is_followed_in_every_notation(order, notation):
    rows = {name: tuple(getattr(PROBLEM, name)[i] for i in order) for name in ("A", "b")}
    result = steps(model(replace(PROBLEM, **rows), notation=notation), PROBLEM, notation=notation)
    assert (reasons(result), result.score) == (["steps.numbering_slack"], Fraction(15, 16))


@pytest.mark.parametrize("notation", ["classic", "chvatal", "condensed", "cj-zj"])
@pytest.mark.parametrize("start", ["two-phase", "two-phase-all", "big-m", "auxiliary"])
def test_it_is_followed_through_every_start(start, notation):
    text = renamed(model(MIXED, notation=notation, start=start), x3="x4", x4="x3")
    result = check(text, MIXED, "any", notation)
    assert reasons(result) == ["steps.numbering_slack"]


@pytest.mark.parametrize("start", ["two-phase", "big-m"])
def test_artificials_may_be_numbered_row_by_row_among_the_slacks(start):
    text = renamed(model(MIXED, start=start), x6="x5", x5="x6")
    assert reasons(check(text, MIXED, start=start)) == ["steps.numbering_slack"]
    text = renamed(model(MIXED, start=start), x6="x7", x7="x6")
    assert reasons(check(text, MIXED, start=start)) == ["steps.numbering_artificial"]


def test_letters_with_a_count_each_depart_from_no_order():
    text = renamed(model(MIXED), x3="s1", x4="e1", x5="e2", x6="a1", x7="a2")
    assert check(text, MIXED).findings == ()


def test_a_tie_is_broken_by_her_indices():
    problem, head = Problem.of("max", [1], [[1], [2]], "<=", [2, 4]), "x1 x2 x3 b"
    first = tableau("x3 1 0 1 2; x2 2 1 0 4; z -1 0 0 0", head)
    hers = tableau("x3 0 -1/2 1 0; x1 1 1/2 0 2; z 0 1/2 0 2", head)
    other = tableau("x1 1 0 1 2; x2 0 1 -2 0; z 0 0 1 2", head)
    assert charged(steps(first + hers, problem, rule="bland")) == ["setup"]
    assert charged(steps(first + other, problem, rule="bland")) == ["setup", "leaving-rule"]


def test_a_slip_is_still_found_under_her_names():
    text = renamed(RIGHT.replace("-1 8", "-1 12"), x3="x4", x4="x3")
    assert places(check(text)) == [("setup", 1, None, None), ("arithmetic", 2, "x3", "b")]
    text = renamed(RIGHT.replace("0 0 9", "0 0 8"), x3="x4", x4="x3")
    assert places(check(text)) == [("setup", 1, None, None), ("setup", 1, "x4", "b")]


def test_the_dual_method_follows_it_too():
    task = make_task("dual-simplex", 1)
    text = renamed(write_answer(task.fields, task.model()), x4="x6", x6="x4")
    assert reasons(mark_text(task, text)) == ["steps.numbering_slack"]
