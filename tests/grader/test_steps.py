from fractions import Fraction

import pytest
from contract import codes
from shared_files import SHARED, needs_shared
from sheets import (
    CHVATAL,
    ENDING,
    FIRST,
    MIXED,
    PROBLEM,
    RIGHT,
    SECOND,
    THIRD,
    charged,
    check,
    diagnoses,
    model,
    places,
    steps,
    tableau,
)

from lpexam.grader.rubric import Rubric
from lpexam.solver.problem import Problem

SLIPPED = (
    FIRST
    + SECOND.replace("-1 8", "-1 12")
    + tableau("x3 0 0 1 -5/8 9/8 13/2; x2 0 1 0 1/4 -1/4 3; x1 1 0 0 1/8 3/8 13/2; z 0 0 0 1 1 32")
    + "result: optimal\nvalue: 32\nx: 13/2; 3\ny: 0; 1; 1\n"
)
TIE = Problem.of("max", [3, 2], [[1, 2], [1, 0]], "<=", [4, 2])


@needs_shared
def test_the_sample_sheets():
    right, slip = (
        check((SHARED / "samples" / f"answer-{name}.txt").read_text("utf-8"))
        for name in ("right", "one-slip")
    )
    assert (right.score, right.findings) == (1, ())
    assert places(slip) == [("arithmetic", 2, "x4", "b")]


def test_a_lone_slip_is_charged_once_and_keeps_most_points():
    result = check(SLIPPED)
    assert (places(result), charged(result)) == ([("arithmetic", 2, "x4", "b")], ["arithmetic"])
    assert (result.findings[0].right, result.score) == (8, Fraction(37, 40))


def test_a_slip_that_was_only_in_the_copy_does_not_spoil_the_next_tableau():
    assert places(check(RIGHT.replace("-1 8", "-1 12"))) == [("arithmetic", 2, "x4", "b")]


def test_a_slip_in_the_pivot_row_that_feeds_the_other_rows_is_one_slip():
    last = tableau(
        "x3 0 0 1 -5/8 9/8 13/2; x2 0 1 0 1/4 -1/4 3; x1 1 0 0 1/8 3/8 13/2; z 0 0 0 1 1 32"
    )
    assert places(steps(FIRST + SECOND + last, PROBLEM)) == [("arithmetic", 3, "x2", "b")]


def test_two_slips_are_two_findings_and_cost_more():
    result = check(RIGHT.replace("-1 8", "-1 12").replace("9/8 9", "7/8 9"))
    assert places(result) == [("arithmetic", 2, "x4", "b"), ("arithmetic", 3, "x3", "x5")]
    assert result.score < check(SLIPPED).score


def test_rubric_sets_weights_costs_and_follow_through():
    assert check(SLIPPED, rubric=Rubric(costs={"arithmetic": Fraction(1, 5)})).score == Fraction(
        4, 5
    )
    assert check(SLIPPED, rubric=Rubric(weights={"steps": Fraction(0)})).score == 1
    assert check(SLIPPED, rubric=Rubric(follow_through=False)).score == Fraction(97, 200)


@pytest.mark.parametrize(
    ("old", "new", "diagnosis"),
    [
        ("x2 0 1 0 1/4 -1/4 2", "x2 0 4 0 1 -1 8", "pivot_row_not_divided"),
        ("z 0 0 0 1 1 28", "z 0 -4 0 0 2 20", "objective_row_not_updated"),
        ("x3 0 0 1 -5/8 9/8 9", "x3 0 0 1 5/8 -1/8 19", "added_not_subtracted"),
        ("-5/8", "5/8", "sign_flipped"),
        ("3/8", "0.4", "rounding"),
    ],
)
def test_a_misconception_is_named_and_charged_once(old, new, diagnosis):
    result = check(RIGHT.replace(old, new))
    assert (diagnoses(result), charged(result)) == ({diagnosis}, ["arithmetic"])


def test_ratio_over_a_negative_entry():
    wrong = tableau("x1 1 -3 -1 0 0 -9; x4 0 9 2 1 0 36; x5 0 5 2 0 1 28; z 0 -14 -4 0 0 -36")
    result = steps(FIRST + wrong, PROBLEM)
    assert places(result)[0] == ("pivot-not-positive", 2, "x3", "x1")
    assert diagnoses(result) == {"negative_entry"}


def test_zero_ratio_skipped():
    problem, head = Problem.of("max", [1], [[1], [1]], "<=", [0, 2]), "x1 x2 x3 b"
    text = tableau("x2 1 1 0 0; x3 1 0 1 2; z -1 0 0 0", head)
    result = steps(text + tableau("x2 0 1 -1 -2; x1 1 0 1 2; z 0 0 1 2", head), problem)
    assert (codes(result), diagnoses(result)) == (["leaving-ratio"], {"zero_ratio_skipped"})


def test_blands_tie_broken_by_row():
    problem, head = Problem.of("max", [1], [[1], [1]], "<=", [2, 2]), "x1 x2 x3 b"
    text = tableau("x3 1 0 1 2; x2 1 1 0 2; z -1 0 0 0", head)
    text += tableau("x1 1 0 1 2; x2 0 1 -1 0; z 0 0 1 2", head)
    result = steps(text, problem, rule="bland")
    assert (codes(result), diagnoses(result)) == (["leaving-rule"], {"tie_by_row"})
    assert steps(text, problem, rule="any").score == 1


def test_column_with_a_zero_not_seen_as_unbounded():
    problem = Problem.of("max", [1, 0], [[0, 1], [-1, 1]], "<=", [2, 1])
    text = tableau("x3 0 1 1 0 2; x4 -1 1 0 1 1; z -1 0 0 0 0", "x1 x2 x3 x4 b")
    result = check(text + "result: optimal\nvalue: 0\nx: 0 0\ny: 0 0", problem)
    assert diagnoses(result) == {"zero_in_unbounded_column"}


def test_pivot_on_zero_is_illegal():
    head = "x1 x2 x3 x4 b"
    text = tableau("x3 1 2 1 0 4; x4 1 0 0 1 2; z -3 -2 0 0 0", head)
    text += tableau("x3 1 2 1 0 4; x2 1 1 0 1 2; z -1 0 0 2 4", head)
    assert "pivot-not-positive" in codes(steps(text, TIE, rule="any"))


def test_another_rule_used_throughout_is_paid_for_once():
    problem = Problem.of("max", [1, 2, 3], [[1, 1, 1]], "<=", [2])
    result = check(model(problem, "bland"), problem)
    assert (codes(result), charged(result)) == (["entering-rule"] * 2, ["entering-rule"])
    assert check(model(problem, "bland"), problem, "any").score == 1


def test_a_cycle_must_be_shown_before_blands_rule_takes_over():
    assert check(model(CHVATAL), CHVATAL).findings == ()
    result = check(model(CHVATAL, "bland"), CHVATAL)
    assert codes(result) == ["entering-rule"] and result.score < Fraction(9, 10)


def test_points_are_for_progress():
    scores = [check(text).score for text in ("", FIRST, FIRST + SECOND, FIRST + SECOND + THIRD)]
    assert scores == [0, Fraction(3, 25), Fraction(9, 25), Fraction(3, 5)]
    assert check(FIRST * 4).score == check(FIRST).score
    assert places(check(FIRST + SECOND + ENDING)) == [("stopped-early", 2, None, None)]


def test_calling_an_unfinished_tableau_optimal_is_one_mistake():
    result = check(FIRST + SECOND + "result: optimal\nvalue: 20\nx: 5; 0\ny: 0; 0; 2")
    assert (codes(result), result.score) == (["stopped-early"], Fraction(23, 50))


@pytest.mark.parametrize(
    "rows",
    [
        "x3 0 0 1 0 0 0; x4 0 0 0 1 0 0; x5 0 0 0 0 1 0; z 0 0 0 0 0 0",
        "x3 1 1 1 0 0 1; x4 1 1 0 1 0 1; x5 1 1 0 0 1 1; z 1 1 0 0 0 0",
        "x3 -1 3 1 0 0 9; x4 2 3 0 1 0 18; x5 2 -1 0 0 1 10; z 0 0 0 0 0 0",
        "x1 1 0 0 0 0 0; x2 0 1 0 0 0 0; x3 0 0 1 0 0 0; z 0 0 0 0 0 0",
    ],
)
def test_an_invented_tableau_earns_nothing(rows):
    result = check(tableau(rows) + "result: optimal\nvalue: 0\nx: 0; 0\ny: 0; 0; 0")
    assert (result.score, codes(result)[0]) == (0, "setup")


def test_an_invented_end_earns_nothing_beyond_the_honest_start():
    invented = tableau("x3 0 1 1 0 1 1; x4 0 1 0 1 1 1; x1 1 1 0 0 1 1; z 0 1 0 0 1 4")
    text = FIRST + invented + "result: optimal\nvalue: 4\nx: 1; 0\ny: 0; 0; 1"
    assert check(text).score == check(FIRST).score


def test_a_skipped_tableau_costs_its_share():
    result = check(FIRST + THIRD + ENDING)
    assert (codes(result), result.score) == (["missing"], Fraction(19, 25))
    assert codes(check(SECOND + THIRD + ENDING)) == ["setup"]


def test_an_unreadable_tableau_costs_only_itself_and_asks_for_review():
    result = check(RIGHT.replace("5/2", "5/?"))
    assert (codes(result), result.findings[0].line) == (["unreadable"], 9)
    assert (result.needs_review, result.score) == (True, Fraction(19, 25))


def test_labels_left_unchanged_are_one_small_mistake():
    result = check(RIGHT.replace("x1 1 ", "x5 1 "))
    assert charged(result) == ["arithmetic"] and result.score > Fraction(9, 10)


def test_rows_in_any_order_and_columns_by_their_header():
    rows = "z 20 0 -4 2 0 0; x1 5 1 -1/2 1/2 0 0; x3 14 0 5/2 1/2 1 0; x4 8 0 4 -1 0 1"
    assert check(FIRST + tableau(rows, "b x1 x2 x5 x3 x4") + THIRD + ENDING).findings == ()


@pytest.mark.parametrize(("asked", "used"), [("classic", "hlineny"), ("hlineny", "classic")])
def test_another_sign_convention_is_one_finding(asked, used):
    text = model(MIXED, notation={"preset": used, "basis_labels": "names"})
    result = check(text, MIXED, notation=asked)
    assert [f.reason.key for f in result.findings] == ["steps.other_signs"]


def test_a_minimum_may_be_sought_as_the_maximum_of_its_negative():
    problem = Problem.of("min", [2, 3], [[1, 2], [2, 1]], ">=", [4, 5])
    assert check(model(problem, notation={"form": "max"}), problem).findings == ()
    assert check(model(MIXED, notation={"first_phase": "min"}), MIXED).findings == ()


@pytest.mark.parametrize("start", ["two-phase-all", "auxiliary", "big-m"])
def test_another_start_is_followed_and_costs_only_where_one_was_named(start):
    text = model(MIXED, start=start)
    assert check(text, MIXED).findings == ()
    assert [f.reason.key for f in check(text, MIXED, start="two-phase").findings] == [
        "steps.other_method"
    ]


@pytest.mark.parametrize("notation", ["classic", "chvatal", "condensed"])
def test_added_variables_may_have_the_students_own_letters(notation):
    text = model(MIXED, notation={"preset": notation, "slack_name": "s", "artificial_name": "a"})
    assert check(text, MIXED, notation=notation).findings == ()


def test_two_phases_as_a_student_shortens_them():
    problem = Problem.of("min", [2, 3], [[1, 2], [1, 1]], [">=", "<="], [4, 5])
    raw = tableau("x5 1 2 -1 0 1 4; x4 1 1 0 1 0 5; z 0 0 0 0 -1 0")
    priced = tableau("x5 1 2 -1 0 1 4; x4 1 1 0 1 0 5; z 1 2 -1 0 0 4")
    second = tableau("x2 1/2 1 -1/2 0 2; x4 1/2 0 1/2 1 3; z -1/2 0 -3/2 0 6", "x1 x2 x3 x4 b")
    assert steps(raw + priced + "Phase 2:\n" + second, problem).findings == ()
    result = steps(raw + second, problem)
    assert (diagnoses(result), charged(result)) == ({"not_priced_out"}, ["setup"])


def test_hlineny_8_4_as_the_notes_print_it_with_no_header_or_label():
    A = [[20, 15, 1, 0, 0], [4, 2, 0, 1, 0], [1, 0, 0, 0, -1]]
    problem = Problem.of("max", [80, 50, 0, 0, 0], A, "=", [1000, 160, 30])
    body = "80 50 0 0 0 0 0; 20 15 1 0 0 0 1000; 4 2 0 1 0 0 160; 1 0 0 0 -1 1 30"
    tableaus = [
        f"0 0 0 0 0 -1 0; {body}",
        f"1 0 0 0 -1 0 30; {body}",
        "0 0 0 0 0 -1 0; 0 50 0 0 80 -80 -2400; "
        "0 15 1 0 20 -20 400; 0 2 0 1 4 -4 40; 1 0 0 0 -1 1 30",
        "0 50 0 0 80 -2400; 0 15 1 0 20 400; 0 2 0 1 4 40; 1 0 0 0 -1 30",
        "0 10 0 -20 0 -3200; 0 5 1 -5 0 200; 0 0.5 0 0.25 1 10; 1 0.5 0 0.25 0 40",
        "0 0 0 -25 -20 -3400; 0 0 1 -7.5 -10 100; 0 1 0 0.5 2 20; 1 0 0 0 -1 30",
    ]
    text = "".join(tableau(rows, "") for rows in tableaus)
    assert steps(text, problem, rule="dantzig-row", notation="hlineny").findings == ()


def test_rounded_decimals_count_unless_fractions_are_demanded():
    text = RIGHT.replace("-5/8 9/8", "-0,63 1.125").replace("1/8 3/8", "0.13 0.38")
    assert check(text).findings == ()
    assert charged(check(text, fractions=True)) == ["arithmetic"]
    assert codes(check(RIGHT.replace("3/8", "0.36"))) == ["arithmetic"]


def test_calculating_on_from_rounded_numbers_is_no_mistake():
    problem, head = Problem.of("max", [3, 2], [[3, 1], [1, 2]], "<=", [7, 6]), "x1 x2 x3 x4 b"
    text = tableau("x3 3 1 1 0 7; x4 1 2 0 1 6; z -3 -2 0 0 0", head)
    text += tableau("x1 1 0.33 0.33 0 2.33; x4 0 1.67 -0.33 1 3.67; z 0 -1 1 0 7", head)
    text += tableau(
        "x1 1 0 0.395 -0.198 1.605; x2 0 1 -0.198 0.599 2.198; z 0 0 0.802 0.599 9.198", head
    )
    assert steps(text, problem).findings == ()


def test_a_step_to_another_optimum_is_no_mistake():
    problem, head = Problem.of("max", [1, 1], [[1, 1]], "<=", [2]), "x1 x2 x3 b"
    rows = ["x3 1 1 1 2; z -1 -1 0 0", "x1 1 1 1 2; z 0 0 1 2", "x2 1 1 1 2; z 0 0 1 2"]
    assert steps("".join(tableau(r, head) for r in rows), problem).findings == ()


@pytest.mark.parametrize("start", ["auxiliary", None])
@pytest.mark.parametrize(
    "first",
    [
        tableau(
            "x3 -1 -2 1 0 -1 -4; x4 -3 -1 0 1 -1 -7; z 2 3 0 0 0 0; w 0 0 0 0 1 0",
            "x1 x2 x3 x4 x0 | b",
        ),
        tableau("x3 -1 -2 1 0 -4; x4 -3 -1 0 1 -7; z 2 3 0 0 0", "x1 x2 x3 x4 | b"),
    ],
)
def test_an_infeasible_first_tableau_is_no_end_however_good_its_costs(first, start):
    problem = Problem.of("max", [-2, -3], [[1, 2], [3, 1]], ">=", [4, 7])
    result = check(first, problem, start=start, parts=("steps",))
    assert result.score < Fraction(1, 3) and result.findings
