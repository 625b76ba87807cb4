"""The slackness kind: its points against HiGHS, and sheets as students type them."""

from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import highs_verdict
from pydantic import ValidationError

from lpexam.generator.kinds.slackness import SlacknessInstance
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.slackness import sides_of
from lpexam.grader.marking import Task
from lpexam.solver.certificates import point_violation
from lpexam.solver.problem import Problem

# At x = (2, 3, 0) the left sides are 8, 7, 5, and y = (1, 2, 0) breaks D3: 3 < 4.
PROBLEM = Problem.of("max", [5, 4, 4], [[1, 2, 1], [2, 1, 1], [1, 1, 3]], "<=", [8, 7, 6])
TASK = Task(
    "slackness",
    SlacknessInstance(outcome="feasible", problem=PROBLEM, x=(2, 3, 0), y=(1, 2, 0)),
    Setting(),
)
SHEET = "left sides: 8 7 5\ny: 1; 2; 0\nresult: feasible, but not optimal\nviolated: D3"


@pytest.mark.parametrize("given", ["primal", "dual"])
@pytest.mark.parametrize(
    "options",
    [{}, {"form": "mixed", "sense": "min"}, {"rows": 2}, {"form": "mixed", "variables": 2}],
)
def test_the_outcome_is_what_highs_says_of_the_point(given, options):
    blanks = set()
    for seed in range(15):
        task = make_task("slackness", seed, given=given, **options)
        side, _ = sides_of(task.instance)
        _, best = highs_verdict(side.problem)
        optimal = best == pytest.approx(float(side.problem.value(side.point)))
        feasible = point_violation(side.problem, side.point) is None
        truth = "infeasible" if not feasible else "optimal" if optimal else "feasible"
        assert task.instance.outcome == truth
        assert mark_filled(task, task.model(), "pl").score == 1
        blanks.add(tuple((field.key, field.labels) for field in task.fields))
    assert len(blanks) == 1


def test_all_outcomes_share_one_band_of_work():
    assert {make_task("slackness", seed).instance.work() for seed in range(60)} <= {*range(17, 24)}


def test_completing_gives_an_optimal_point_and_asks_for_the_value():
    task = make_task("slackness", 1, question="complete", given="dual")
    assert [field.key for field in task.fields] == ["left-sides", "x", "value"]
    assert dict(task.model())["value"] == pytest.approx(highs_verdict(task.instance.problem)[1])
    with pytest.raises(ValidationError, match="leave outcome out"):
        make_task("slackness", question="complete", outcome="feasible")


@pytest.mark.parametrize(
    "sheet",
    [
        SHEET,
        "Levé strany: (8, 7, 5)\ny: y1 = 1, y2 = 2\nzávěr: není optimální\nporušeno: d3",
        "lewe strony: 8;7;5\ny = (1, 2, 0)\nwynik: dopuszczalny\nnaruszony warunek: warunek D3",
    ],
)
def test_a_right_sheet_earns_all(sheet):
    assert mark_text(TASK, sheet).findings == ()


def test_a_verdict_from_a_miscalculated_vector_costs_no_more():
    result = mark_text(TASK, "left sides: 8 7 5\ny: 2; 2; 0\nresult: optimal")
    assert (codes(result), result.score) == (["conclusion"], F(3, 4))
    assert result.findings[0].diagnosis.key == "slackness.not_tight"


def test_a_slip_in_a_left_side_is_paid_for_once():
    result = mark_text(TASK, "left sides: 8 7 7\ny: 1 2 0\nresult: infeasible\nviolated: P3")
    assert (codes(result), result.score) == (["arithmetic"], F(14, 15))


def test_a_multiplier_on_a_loose_row_is_named():
    result = mark_text(TASK, SHEET.replace("1; 2; 0", "1; 2; 1"))
    assert [finding.diagnosis.key for finding in result.findings] == ["slackness.not_zero"]


def test_a_bare_verdict_earns_little():
    for seed, word in enumerate(["optimal", "feasible", "infeasible"]):
        assert mark_text(make_task("slackness", seed), f"result: {word}").score == F(3, 20)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("8 7 5", "2 + 6 = 8; 7 <= 7; 5 < 6"),
        ("feasible, but not optimal", "x is feasible but it isn't optimal"),
        ("feasible, but not optimal", "y is infeasible so x is not optimal"),
        ("feasible, but not optimal", "x jest dopuszczalny, ale nie jest optymalny"),
        ("feasible, but not optimal", "bod x není optimální, protože y není přípustné"),
        ("D3", "D3 (3 >= 4 does not hold)"),
        ("D3", "y1 + y2 + 3y3 >= 4"),
        ("D3", "y1 + y2 + 3y3 < 4"),
    ],
)
def test_an_answer_with_its_reason_earns_all(old, new):
    assert mark_text(TASK, SHEET.replace(old, new)).findings == ()


@pytest.mark.parametrize(
    ("verdict", "code"),
    [
        ("x is optimal, because y is feasible", "conclusion"),
        ("neither feasible nor optimal", "conclusion"),
        ("optimal? no", "unreadable"),
        ("infeasible and optimal", "unreadable"),
    ],
)
def test_a_sentence_is_never_read_as_what_it_does_not_say(verdict, code):
    assert codes(mark_text(TASK, SHEET.replace("feasible, but not optimal", verdict))) == [code]


def test_not_optimal_is_right_of_an_infeasible_point_whose_broken_row_is_named():
    task = make_task("slackness", outcome="infeasible")
    assert mark_filled(task, (dict(task.model()) | {"result": "not optimal"}).items()).score == 1


def test_listing_several_conditions_is_wrong():
    assert codes(mark_text(TASK, SHEET.replace("D3", "D1, D2, D3"))) == ["conclusion"]


def test_a_vector_without_its_zeros_costs_a_quarter_of_its_part():
    assert mark_text(TASK, SHEET.replace("1; 2; 0", "1; 2")).score == F(7, 8)


def test_an_invented_vector_proves_no_optimum():
    task = make_task("slackness", outcome="optimal")
    assert mark_text(task, "y: 1; 1; 1\nresult: optimal").score == F(3, 20)
