"""Runs of tableaus as students write them, where that is not how a key does."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from contract import codes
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
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem

SEVENTHS = Problem.of("max", [5, 4, 3], [[7, 3, 1], [3, 9, 2], [3, 4, 11]], "<=", [50, 61, 73])
KLEE_MINTY = Problem.of(
    "max", [100, 10, 1], [[1, 0, 0], [20, 1, 0], [200, 20, 1]], "<=", [1, 100, 10000]
)


def on_a_calculator(places, slip=0):
    """SEVENTHS with every number rounded before the next is worked out from it."""
    rows = [[7, 3, 1, 1, 0, 0, 50], [3, 9, 2, 0, 1, 0, 61], [3, 4, 11, 0, 0, 1, 73]]
    rows = [[Fraction(v) for v in row] for row in (*rows, [-5, -4, -3, 0, 0, 0, 0])]
    labels, text = ["x4", "x5", "x6", "z"], ""
    for k in range(4):
        lines = (
            " ".join([label, *(f"{float(v):g}" for v in row)])
            for label, row in zip(labels, rows, strict=True)
        )
        text += tableau("; ".join(lines), "x1 x2 x3 x4 x5 x6 b")
        if k < 3:
            unit = [round(v / rows[k][k], places) for v in rows[k]]
            unit[-1] += slip * (k == 1)
            rows = [
                [round(v - r[k] * u, places) for v, u in zip(r, unit, strict=True)] for r in rows
            ]
            rows[k], labels[k] = unit, f"x{k + 1}"
    x1, x2, x3, value = (float(row[-1]) for row in rows)
    y = "; ".join(str(float(v)) for v in rows[3][3:6])
    return text + f"result: optimal\nvalue: {value}\nx: {x1}; {x2}; {x3}\ny: {y}\n"


def only(text, *kept):
    blocks = text.partition("result")[0].split("tableau:")[1:]
    return "".join(f"tableau:{blocks[k]}" for k in kept)


@pytest.mark.parametrize("digits", [2, 3, 4])
def test_rounding_every_number_as_a_calculator_does_loses_nothing(digits):
    assert check(on_a_calculator(digits), SEVENTHS, "bland").score == 1
    assert (
        charged(check(on_a_calculator(digits), SEVENTHS, "bland", fractions=True))[0]
        == "arithmetic"
    )


@pytest.mark.parametrize("slip", [Fraction(1, 10), 1, -3])
def test_a_slip_among_rounded_numbers_is_still_found_once(slip):
    result = check(on_a_calculator(2, slip), SEVENTHS, "bland")
    assert places(result) == [("arithmetic", 3, "x2", "b")]


def test_skipped_steps_are_counted_along_the_rules_path():
    # The optimum is one exchange from the start, but seven pivots by Dantzig's rule.
    assert steps(only(model(KLEE_MINTY), -1), KLEE_MINTY).score == Fraction(2, 15)
    assert steps(only(model(KLEE_MINTY), 0, 4, 5, 6, 7), KLEE_MINTY).score == Fraction(9, 15)
    assert steps(only(model(CHVATAL), 0, -1), CHVATAL).score < Fraction(1, 2)


def test_the_answer_to_a_similar_problem_earns_no_steps():
    hers = Problem.of("max", [3, 4], [[1, -3], [-2, 1], [1, -5]], ["<=", "<=", ">="], [2, 3, 1])
    his = Problem.of("max", [3, 4], [[1, -3], [-2, 3], [1, -1]], ["<=", "<=", ">="], [4, 12, 5])
    assert steps(model(his), hers).score == 0


def test_a_zeroed_objective_earns_nothing_where_the_true_one_shows_a_ray():
    problem = Problem.of("max", [4, 3], [[2, -1], [2, 0]], "<=", [8, 9])
    text = tableau("x3 2 -1 1 0 8; x4 2 0 0 1 9; z 0 0 0 0 0", "x1 x2 x3 x4 b")
    assert check(text + "result: optimal\nvalue: 0\nx: 0 0\ny: 0 0", problem).score == 0


def test_a_lone_slip_that_leaves_nothing_to_do_keeps_a_little():
    problem = Problem.of("max", [3, -1], [[2, 1], [-1, 1]], "<=", [8, 9])
    text = tableau("x3 -2 1 1 0 8; x4 -1 1 0 1 9; z -3 1 0 0 0", "x1 x2 x3 x4 b")
    result = check(text + "result: unbounded\nx: 0 0\nray: 1 0", problem)
    assert places(result) == [("setup", 1, "x3", "x1")]
    assert Fraction(1, 4) < result.score < Fraction(1, 2)


def test_the_auxiliary_start_is_known_without_its_first_dictionary():
    blocks = model(MIXED, notation="kowalik", start="auxiliary").split("dictionary:")
    text = "dictionary:".join(["", *blocks[2:]])
    assert places(check(text, MIXED, notation="kowalik")) == [("setup", 1, None, None)]


def test_starting_afresh_replaces_the_first_attempt():
    spoilt = FIRST + SECOND.replace("-1 8", "-1 12") + THIRD
    assert check(spoilt + RIGHT).findings == ()
    assert codes(steps(spoilt + FIRST, PROBLEM)) == ["stopped-early"]


def test_wrong_choices_do_not_pass_for_a_flipped_objective_row():
    problem, head = Problem.of("min", [-1, -5], [[1, 1], [0, 4]], "<=", [4, 4]), "x1 x2 x3 x4 b"
    start = "x3 1 1 1 0 4; x4 0 4 0 1 4; z -1 -5 0 0 0"
    rows = [start, "x3 1 0 1 -1/4 3; x2 0 1 0 1/4 1; z -1 0 0 5/4 5", start]
    rows += ["x1 1 1 1 0 4; x4 0 4 0 1 4; z 0 -4 1 0 4"]
    rows += ["x1 1 0 1 -1/4 3; x2 0 1 0 1/4 1; z 0 0 1 1 8"]
    text = "".join(tableau(r, head) for r in rows)
    assert codes(steps(text, problem)) == ["entering-not-improving", "entering-rule"]


@pytest.mark.parametrize("relations", [["<=", "<=", ">="], ["<="] * 3, ["=", ">=", ">="]])
def test_a_misread_relation_is_one_finding(relations):
    result = check(model(Problem.of("max", MIXED.c, MIXED.A, relations, MIXED.b)), MIXED)
    assert places(result) == [("setup", 1, None, None)]
    assert Fraction(1, 2) < result.score < 1


def test_a_rubric_can_raise_the_cost_of_a_mistake_that_shortens_the_task():
    text = model(CHVATAL, "bland")
    usual = check(text, CHVATAL).score
    for cost, score in ((Fraction(1, 2), Fraction(1, 2)), (Fraction(0), usual)):
        assert check(text, CHVATAL, rubric=Rubric(costs={"entering-rule": cost})).score == score


def test_both_objective_rows_may_be_shown_before_they_are_priced_out():
    problem = Problem.of("max", [-1, 3], [[2, 0], [4, 1]], ["<=", ">="], [6, 8])
    short = "x1 x2 x3 x4 b"
    text = tableau("x3 2 0 1 0 0 6; x5 4 1 0 -1 1 8; w 0 0 0 0 1 0")
    text += tableau("x3 2 0 1 0 0 6; x5 4 1 0 -1 1 8; w -4 -1 0 1 0 -8")
    text += tableau("x3 0 -1/2 1 1/2 -1/2 2; x1 1 1/4 0 -1/4 1/4 2; w 0 0 0 0 1 0")
    text += tableau("x3 0 -1/2 1 1/2 2; x1 1 1/4 0 -1/4 2; z 1 -3 0 0 0", short)
    text += tableau("x3 0 -1/2 1 1/2 2; x1 1 1/4 0 -1/4 2; z 0 -13/4 0 1/4 -2", short)
    text += tableau("x3 2 0 1 0 6; x2 4 1 0 -1 8; z 13 0 0 -3 24", short)
    assert steps(text, problem).findings == ()


def test_pricing_over_a_spoilt_unit_column_is_no_second_slip():
    problem = Problem.of("min", [-2, -1, 2], [[0, 2, -3], [-3, 2, 2]], "<=", [-2, 6])
    long = "x1 x2 x3 x4 x5 x6 b"
    text = tableau("x6 0 -2 3 -1 0 1 2; x5 -3 2 2 0 1 0 6; w 0 2 -3 1 0 0 -2", long)
    body = "x3 0 -2/3 1 -1/3 2 {}2/3; x5 -3 10/3 0 2/3 1 {}14/3; "
    text += tableau(body.format("1/3 ", "-2/3 ") + "w 0 0 0 0 0 1 0", long)
    text += tableau(body.format("", "") + "z -2 1/3 0 2/3 -4 -4/3")
    assert places(steps(text, problem)) == [("arithmetic", 2, "x3", "x5")]


@pytest.mark.parametrize("halves", [("'", "''"), ("′", "″"), ("p", "m"), ("^+", "^-")])
@pytest.mark.parametrize("notation", ["classic", "chvatal"])
def test_the_halves_of_a_free_variable_have_several_spellings(halves, notation):
    problem = Problem.of("min", [1, -1], [[-1, 1], [2, 1]], "<=", [2, 4], [(None, None), (0, 1)])
    text = model(problem, notation=notation)
    text = text.replace("x1+", "x1" + halves[0]).replace("x1-", "x1" + halves[1])
    assert check(text, problem, notation=notation).findings == ()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\nz ", "\nx0 "),
        ("\nz ", "\nmax z = "),
        ("\nz ", "\n(0) "),
        ("| b", "| β"),
        ("| b", "| x0"),
        ("0 0 1 10", "0 0 1 10 <-"),
        ("0 0 1 10", "0 0 1 | 10  10/2 = 5"),
        ("1 -1 8", "1 -1 8 (R2 - 2R3)"),
        ("0 0 0 0\n", "0 0 0 0\n↑\nmin(18/2, 10/2) = 5\n"),
        ("1 1 28\n", "1 1 28\nAll entries are nonnegative, so this is optimal.\n"),
    ],
)
def test_other_labels_and_notes_in_the_margin_are_read(old, new):
    assert old in RIGHT and check(RIGHT.replace(old, new)).findings == ()


@pytest.mark.parametrize("row", ["x5 2 -1 0 0 0 1 10", "x5 2 -1 0 0 0 1 | 10", "some other words"])
def test_a_row_that_does_not_fit_is_unreadable_and_never_cut_to_size(row):
    assert codes(check(RIGHT.replace("x5 2 -1 0 0 1 10", row))) == ["unreadable"]


def test_an_unreadable_first_tableau_does_not_change_the_start():
    text = re.sub(r"(?m)^(x3 +)1", r"\1?", model(MIXED), count=1)
    assert places(check(text, MIXED)) == [("unreadable", 1, None, None)]


@pytest.mark.parametrize(
    ("old", "new"), [("^ *cj ", " "), ("^ *cj ", "c "), ("^zj ", "z "), ("cB", ""), ("cB", "ci")]
)
def test_cost_rows_are_known_by_their_places_too(old, new):
    text, count = re.subn(old, new, model(notation="cj-zj"), flags=re.MULTILINE)
    assert count == 3 and check(text, notation="cj-zj").findings == ()


def test_another_layout_is_followed():
    assert steps(FIRST + SECOND + THIRD, PROBLEM, notation="kowalik").findings == ()
    assert places(check(model(notation="cj-zj"))) == [("setup", 1, None, None)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x: 6; 2", "x:\nx1 = 6\nx2 = 2"),
        ("x: 6; 2", "x:\nx1: 6\nx2: 2"),
        ("x: 6; 2", "x:\n6\n2"),
        ("x: 6; 2", "x: x1 = 6 (chairs), x2 = 2 (tables)"),
        ("x: 6; 2", "x: x1 = 12/2 = 6, x2 = 2, s1 = 9"),
        ("x: 6; 2", "x: 2*(3; 1)"),
        ("x: 6; 2", "x: (x2, x1) = (2, 6)"),
        ("x: 6; 2", "x: x_B = (x3, x2, x1) = (9, 2, 6)"),
        ("optimal", "úloha má optimální řešení"),
        ("0; 1; 1", "y2 = y3 = 1"),
        ("0; 1; 1", "y2 = 1, y3 = 1, others 0"),
        ("0; 1; 1", "u3 = 1, u1 = 0, u2 = 1"),
        ("0; 1; 1", "y3 = 0, y4 = 1, y5 = 1"),
        ("0; 1; 1", "1-1=0; 3-2=1; 2/2=1"),
        ("0; 1; 1", "0%; 100%; 100%"),
        ("value: 28", "value: 28 (the maximum)"),
        ("optimal", "optimal, because no entry is negative"),
    ],
)
def test_a_right_conclusion_in_other_words(old, new):
    assert old in RIGHT and check(RIGHT.replace(old, new)).findings == ()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("0; 1; 1", "0 <= 1; 1 = 1; 1 = 1"),
        ("x: 6; 2", "x: x2 = 6, q = 2"),
        ("optimal", "optimal, or else it is unbounded"),
        ("optimal", "optimal: no"),
    ],
)
def test_a_conclusion_in_doubt_is_flagged_and_not_guessed(old, new):
    assert codes(check(RIGHT.replace(old, new))) == ["unreadable"]


RUN = FIRST + SECOND + THIRD


@pytest.mark.parametrize(
    "text",
    [
        RUN.replace("tableau:\n", ""),
        RUN.replace("tableau:", "Iteration 1:"),
        RUN.replace("tableau:", "Výchozí tabulka:", 1).replace("tableau:", "2. tabulka"),
        RUN.replace("x3", "s").replace("x4", "t").replace("x5", "u"),
        FIRST + "entering: x1\nleaving: x5\n" + SECOND + THIRD,
        FIRST + "R3 = R3/2\nR1 = R1 + R3\n" + SECOND + "R2/4 -> R2\n" + THIRD,
        FIRST + "18/2 = 9, 10/2 = 5\n" + SECOND + THIRD,
        FIRST + FIRST.replace("2 -1 0 0 1 10", "1 -1/2 0 0 1/2 5") + SECOND + THIRD,
    ],
)
def test_headings_and_working_between_the_tableaus_cost_nothing(text):
    assert check(text + ENDING).findings == ()


def test_sign_conditions_under_a_dictionary_are_no_row_of_it():
    text = model(notation="chvatal").replace("pivot:", "x1, x2, x3, x4, x5 >= 0\npivot:")
    assert check(text, notation="chvatal").findings == ()


@pytest.mark.parametrize(
    "draft",
    [
        tableau("x5 1 2 -1 0 1 4; x4 1 1 0 1 0 5; z -2 -3 0 0 0 0"),
        tableau("x3 -1 -2 1 0 -4; x4 1 1 0 1 5; z -2 -3 0 0 0", "x1 x2 x3 x4 b"),
    ],
)
def test_the_problems_own_tableau_may_stand_before_the_first_phase(draft):
    problem = Problem.of("min", [2, 3], [[1, 2], [1, 1]], [">=", "<="], [4, 5])
    assert check(draft + model(problem), problem).findings == ()
    slipped = model(problem).replace("1/2", "1/4", 1)
    assert places(check(draft + slipped, problem))[0][:2] == ("arithmetic", 3)


def test_a_constraint_may_be_divided_through_but_its_price_is_due_as_given():
    halved = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [1, "-1/2"]], "<=", [9, 18, 5])
    assert check(model(halved).partition("result")[0] + ENDING).findings == ()
    assert charged(check(model(halved))) == ["certificate"]


def with_objective_times(problem, factor):
    return replace(problem, c=tuple(Fraction(factor) * c for c in problem.c))


def tableaus_and_ending(text):
    at = text.index("result")
    return text[:at], text[at:]


@pytest.mark.parametrize("notation", PRESETS)
@pytest.mark.parametrize(
    ("problem", "start", "factor"),
    [
        (PROBLEM, None, "1/2"),
        (SEVENTHS, None, 10),
        (Problem.of("min", [4, 2], [[2, 1], [1, 3]], [">=", "<="], [4, 9]), "two-phase", "1/2"),
        *((MIXED, start, "1/6") for start in ("two-phase", "two-phase-all", "auxiliary", "big-m")),
    ],
)
def test_the_objective_may_be_divided_through(problem, start, factor, notation):
    ways = {"notation": notation, "start": start}
    work, unscaled = tableaus_and_ending(model(with_objective_times(problem, factor), **ways))
    _, ending = tableaus_and_ending(model(problem, **ways))
    assert check(work + ending, problem, **ways).findings == ()
    forgotten = check(work + unscaled, problem, **ways)
    assert [f.code for f in forgotten.findings] == ["conclusion", "certificate"]
    assert (diagnoses(forgotten), forgotten.score) == ({"objective_scaled"}, Fraction(9, 10))


def test_prices_of_a_divided_objective_alone_cost_what_both_answers_do():
    work, _ = tableaus_and_ending(model(with_objective_times(PROBLEM, "1/2")))
    result = check(work + ENDING.replace("0; 1; 1", "0; 1/2; 1/2"))
    assert (charged(result), result.score) == (["certificate"], Fraction(9, 10))


def test_a_slip_under_a_divided_objective_is_followed_back_to_the_given_one():
    work, _ = tableaus_and_ending(model(with_objective_times(PROBLEM, "1/2")))
    assert work.count("| 14\n") == 2  # The second tableau has that right-hand side too.
    slipped = "| 15\n".join(work.rsplit("| 14\n", 1))
    result = check(slipped + ENDING.replace("28", "30"))
    assert (places(result), charged(result)) == ([("arithmetic", 3, "z", "b")], ["arithmetic"])


def test_the_objective_and_a_constraint_may_both_be_divided_through():
    halved = Problem.of("max", [2, 1], [[-1, 3], [2, 3], [1, "-1/2"]], "<=", [9, 18, 5])
    assert check(tableaus_and_ending(model(halved))[0] + ENDING).findings == ()


def test_a_divided_objective_in_another_sign_convention_is_one_finding():
    work, _ = tableaus_and_ending(model(with_objective_times(PROBLEM, "1/2"), notation="hlineny"))
    asked = {"preset": "hlineny", "row_sign": "z-c"}
    assert charged(check(work + ENDING, notation=asked)) == ["setup"]


def test_costs_miscopied_by_different_factors_are_still_slips():
    work, _ = tableaus_and_ending(model(replace(PROBLEM, c=(Fraction(3), Fraction(1)))))
    assert places(steps(work, PROBLEM)) == [("setup", 1, "z", "x1"), ("setup", 1, "z", "x2")]


@pytest.mark.parametrize("word", ["at", "for", "v bodě", "pro", "dla", "w punkcie"])
@pytest.mark.parametrize(("point", "found"), [("(6, 2)", []), ("(5, 2)", ["conclusion"])])
def test_a_point_named_after_the_value_is_the_answer_for_x(word, point, found):
    ending = f"result: optimal\nvalue: 28 {word} x = {point}\ny: 0; 1; 1\n"
    assert charged(check(RIGHT.replace(ENDING, ending))) == found
