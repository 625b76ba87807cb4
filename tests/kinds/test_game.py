"""The game kind: its values against HiGHS, and every way to write a player's program."""

from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import highs_verdict
from pydantic import ValidationError

from lpexam.generator.kind import Unsatisfiable
from lpexam.solver.analyses.games import scaled_problem
from lpexam.solver.simplex import solve
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.findings import result_json

# The value is 1/7, with p = (3/7, 4/7) and q = (2/7, 5/7, 0).
PAYOFFS = [[3, -1, 4], [-2, 1, 0]]
ROW = "max v\n3p1 - 2p2 >= v\n-p1 + p2 >= v\n4p1 >= v\np1 + p2 = 1\np1, p2 >= 0"
COLUMN = "min w\n3q1 - q2 + 4q3 <= w\n-2q1 + q2 <= w\nq1 + q2 + q3 = 1\nq >= 0"


def marked(row=ROW, column=COLUMN, value="1/7", p="3/7; 4/7", q="2/7; 5/7; 0", payoffs=PAYOFFS):
    sheet = f"row LP:\n{row}\ncolumn LP:\n{column}\nvalue: {value}\np: {p}\nq: {q}"
    result = mark_text(make_task("game", payoffs=payoffs), sheet)
    for language in LANGUAGES:
        assert all(f["message"] for f in result_json(result, Speaker(language))["findings"])
    return result


def named(result):
    return [(f.diagnosis or f.reason).key.partition(".")[2] for f in result.findings]


@pytest.mark.parametrize("story", ["plain", "yao"])
@pytest.mark.parametrize("size", [(2, 2), (2, 3), (3, 3)])
def test_both_programs_have_the_value_of_the_key(story, size):
    for seed in range(8):
        options = {"story": story, "rows": size[0], "variables": size[1]}
        task = make_task("game", seed, outcome=["mixed", "saddle"], **options)
        model, payoffs = dict(task.model()), task.instance.payoffs
        for key in ("row-program", "column-program"):
            assert highs_verdict(model[key])[1] == pytest.approx(float(model["value"]))
        assert (1 in model["p"]) == (task.instance.outcome == "saddle")
        assert story == "plain" or min(map(min, payoffs)) > 0
        assert mark_filled(task, task.model(), "cs").findings == ()


def test_variants_have_two_pivots_and_one_band_of_work():
    games = [make_task("game", seed).instance for seed in range(30)]
    assert {len(solve(scaled_problem(game.payoffs)[1]).pivots) for game in games} == {2}
    works = [game.work() for game in games]
    assert max(works) <= 1.36 * min(works)


@pytest.mark.parametrize("payoffs", [[], [[1, 2]], [[1, 2], [3]], [[4, 4], [4, 4]]])
def test_her_own_game_must_be_a_matrix_with_something_to_solve(payoffs):
    with pytest.raises(ValidationError, match="payoffs"):
        make_task("game", payoffs=payoffs)


def test_her_own_game_must_have_the_outcome_that_she_names():
    with pytest.raises(Unsatisfiable, match="outcome mixed"):
        make_task("game", payoffs=PAYOFFS, outcome="saddle")


@pytest.mark.parametrize(
    "row",
    [
        ROW,
        ROW + "\nv >= 0",
        ROW + "\np1 <= 1, p2 <= 1",
        ROW.replace("= 1", "<= 1"),
        ROW.replace("v", "t").replace("p", "x"),
        ROW.replace("v", "x0").replace("p", "x"),
        ROW.replace("v", "x3").replace("p", "x"),
        ROW.replace("v", "(v+ - v-)") + "\nv+, v- >= 0",
        "max v\n6p1 + p2 >= v\n2p1 + 4p2 >= v\n7p1 + 3p2 >= v\np1 + p2 = 1\np1, p2, v >= 0",
        "min u\n-3p1 + 2p2 <= u\np1 - p2 <= u\n-4p1 <= u\np1 + p2 = 1\np >= 0",
        "max v\nv <= 5p - 2\nv <= 1 - 2p\nv <= 4p\n0 <= p <= 1",
        "max v\nv <= 3p1 - 2(1 - p1)\nv <= -p1 + (1 - p1)\nv <= 4p1\n0 <= p1 <= 1",
        "min x1 + x2\n6x1 + x2 >= 1\n2x1 + 4x2 >= 1\n7x1 + 3x2 >= 1\nx >= 0",
        "min p1 + p2\n13p1 + 8p2 >= 1\n9p1 + 11p2 >= 1\n14p1 + 10p2 >= 1\np >= 0",
        "min u1 + u2\n3u1 - 2u2 >= 1\n-u1 + u2 >= 1\n4u1 >= 1\nu1, u2 >= 0",
        "max x1 + x2\n2x1 + 7x2 <= 1\n6x1 + 4x2 <= 1\nx1 + 5x2 <= 1\nx >= 0",
    ],
)
def test_any_valid_program_earns_all(row):
    assert marked(row=row).findings == ()


@pytest.mark.parametrize(
    ("row", "name"),
    [
        (ROW.replace("max", "min"), "recipe_row"),
        (ROW.replace("\np1 + p2 = 1", ""), "why_sum"),
        (ROW.replace("\np1, p2 >= 0", ""), "why_nonnegative"),
        (ROW.replace(">= v", "<= v"), "recipe_row"),
        (ROW.replace("3p1", "2p1"), "row"),
        ("min x1 + x2\n6x1 + x2 >= 1\n2x1 + 5x2 >= 1\n7x1 + 3x2 >= 1\nx >= 0", "row"),
        (COLUMN, "recipe_row"),
        ("max v\nv <= 7", "recipe_row"),
    ],
)
def test_a_mistake_in_a_program_is_one_finding(row, name):
    result = marked(row=row)
    assert named(result) == [name]
    assert F(4, 5) <= result.score < 1


def test_a_negative_value_forbids_its_sign_condition_and_normalising_without_a_shift():
    game = {"payoffs": [[1, -3], [-4, 2]], "value": "-1", "p": "0,6; 0,4", "q": "1/2 1/2"}
    row = "max v\np1 - 4p2 >= v\n-3p1 + 2p2 >= v\np1 + p2 = 1\np >= 0"
    column = "max y1 + y2\n6y1 + 2y2 <= 1\ny1 + 7y2 <= 1\ny >= 0"
    assert marked(row, column, **game).findings == ()
    assert named(marked(row + "\nv >= 0", column, **game)) == ["why_free"]
    unshifted = "max y1 + y2\ny1 - 3y2 <= 1\n-4y1 + 2y2 <= 1\ny >= 0"
    assert named(marked(row, unshifted, **game)) == ["not_positive"]
    transposed = "max v\np1 - 3p2 >= v\n-4p1 + 2p2 >= v\np1 + p2 = 1\np >= 0"
    assert marked(transposed, column, **game).findings[0].reason.key == "game.transposed"


def test_a_habit_in_both_programs_is_paid_for_once():
    result = marked(ROW.replace("\np1 + p2 = 1", ""), COLUMN.replace("\nq1 + q2 + q3 = 1", ""))
    assert [finding.code for finding in result.findings] == ["conclusion", "follow-through"]


def test_what_solves_her_miscopied_program_costs_no_more():
    result = marked(row=ROW.replace("3p1", "2p1"), value="0", p="1/2; 1/2")
    assert (codes(result), result.score) == (["conclusion"], F(39, 40))


@pytest.mark.parametrize(
    ("answer", "name"),
    [
        ({"value": "22/7"}, "still_shifted"),
        ({"value": "7/22"}, "reciprocal"),
        ({"value": "1"}, "pure_value"),
        ({"p": "3/22; 4/22"}, "not_normalised"),
        ({"p": "1/2; 1/2"}, "beaten_row"),
        ({"q": "1/3 1/3 1/3"}, "beaten_column"),
    ],
)
def test_a_wrong_value_or_strategy_is_named(answer, name):
    assert named(marked(**answer)) == [name]


def test_decimals_may_be_rounded():
    assert marked(value="0.14", p="0,43; 0,57", q="0.286 0.714 0").findings == ()


@pytest.mark.parametrize("q", ["1; 0; 0", "0 1 0", "1/3; 2/3; 0", "column 2", "A1"])
def test_any_optimal_strategy_is_right(q):
    task = make_task("game", payoffs=[[2, 2, 5], [1, 0, -3]])
    assert mark_text(task, f"value: 2\np: 1; 0\nq: {q}").score == F(3, 5)


def test_a_classmates_answer_earns_little():
    tasks = [make_task("game", seed) for seed in range(12)]
    scores = [mark_filled(tasks[0], other.model()).score for other in tasks[1:]]
    assert sum(scores) / len(scores) < F(1, 5)


def test_a_normalised_program_may_say_what_it_stands_for():
    rows = "6x1 + x2 >= 1\n2x1 + 4x2 >= 1\n7x1 + 3x2 >= 1\nx >= 0"
    assert marked(row=f"min 1/v = x1 + x2\n{rows}\nwhere p = x/(x1 + x2)").findings == ()


def test_a_strategy_without_its_zeros_earns_half():
    result = marked(q="2/7; 5/7")
    assert (named(result), float(result.score)) == (["zeros_left_out"], 0.9)
