import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import problems

from lpexam.solver.analyses.games import solve_game
from lpexam.solver.errors import InputError
from lpexam.solver.notation import CLASSIC, PRESETS
from lpexam.solver.problem import Problem
from lpexam.solver.readers.detect import parse_problem
from lpexam.solver.readers.matrices import read_payoffs
from lpexam.solver.simplex import solve
from lpexam.templates.analyses import offer
from lpexam.templates.analyses.games import solved_game_report
from lpexam.templates.blocks import System
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.render.terminal import render

SLIDES = solve(Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10]))
EN = Speaker("en")


def words(report, language="en"):
    return " ".join(render(report.blocks, language).split())


@settings(max_examples=50)
@given(
    problems(max_rows=3, max_variables=3),
    st.sampled_from(LANGUAGES),
    st.sampled_from(list(PRESETS.values())),
    st.sampled_from(["two-phase", "two-phase-all", "auxiliary", "big-m"]),
)
def test_every_analysis_of_any_problem_is_worded_and_has_exact_json(
    problem, language, notation, start
):
    trace, say = solve(problem, start=start, keep_tableaus=False), Speaker(language)
    ones = "; ".join(["1"] * problem.m)
    reports = [analysis(trace, notation, say) for analysis in offer.ANALYSES.values()]
    reports += [
        offer.point_report(trace, "; ".join(map(str, trace.x or [0] * problem.n)), notation, say),
        offer.point_report(trace, "; ".join(["1"] * problem.n), notation, say),
        offer.change_report(trace, notation, say, ["c1=-2"], ["x1 = 1"], [f"3; {ones}"]),
        *([offer.dual_point_report(trace, ones, notation, say)] if ones else []),
    ]
    for report in reports:
        assert words(report, language).startswith(
            " ".join(say.plain(report.blocks[0].content).split())
        )
        assert json.loads(json.dumps(report.data), parse_float=pytest.fail) == report.data


@pytest.mark.parametrize("name", PRESETS)
def test_the_dual_solution_of_the_slides_is_the_same_in_every_notation(name):
    report = offer.ANALYSES["dual"](SLIDES, PRESETS[name], EN)
    assert (report.data["y"], report.data["objective"]) == (["0", "1", "1"], "28")
    assert "9·0 + 18·1 + 10·1 = 28" in words(report)


def test_a_course_that_minimises_gets_its_forms_as_minimisations():
    report = offer.ANALYSES["forms"](SLIDES, PRESETS["rohn"], EN)
    assert "min c^T x, Ax ≥ b, x ≥ 0" in words(report)
    problem = report.data["nonnegative"]["problem"]
    assert (problem["sense"], problem["c"], problem["b"][0]) == ("min", ["-4", "-2"], "-9")
    assert problem["relations"] == [">="] * 3


@pytest.mark.parametrize("rows", [0, 1])
def test_no_analysis_shows_a_system_without_rows(rows):
    trace = solve(Problem.of("max", [0], [[0]] * rows, "=", [0] * rows))
    blocks = [b for r in offer.every_report(trace, CLASSIC, EN).values() for b in r.blocks]
    systems = [block for block in blocks if isinstance(block, System)]
    assert systems
    assert all(system.rows for system in systems)


def test_too_many_vertices_leave_the_other_analyses_standing():
    cube = Problem.of("max", [1] * 11, [], "<=", [], [(0, 1)] * 11)
    reports = offer.every_report(solve(cube), CLASSIC, EN)
    assert reports["vertices"].data == {"too_large": True}
    assert reports["optimal-set"].data["unique"] is True


def test_ranges_are_shown_with_the_conditions_that_give_them():
    report = offer.ANALYSES["ranging"](SLIDES, CLASSIC, EN)
    assert report.data["costs"][0] == {"value": "4", "low": "4/3", "high": None, "rate": "6"}
    assert "x4: 1 + 1/4 δ ≥ 0; x5: 1 − 1/4 δ ≥ 0 [−2, 6]" in words(report)


def test_a_vertex_that_is_not_optimal_is_told_which_dual_constraint_fails():
    report = offer.point_report(SLIDES, "5; 0", CLASSIC, EN)
    assert (report.data["outcome"], report.data["complementary"]) == (
        "not-optimal",
        ["0", "0", "2"],
    )
    assert "breaks dual constraint 2" in words(report)


def test_a_cut_is_solved_from_the_old_basis_and_its_own_slack():
    report = offer.change_report(SLIDES, CLASSIC, EN, rows=["x1 + x2 <= 7"])
    assert (report.data["method"], report.data["pivots"]) == ("dual", [["x4", "x6"]])
    assert "from 28 to 76/3" in words(report)


def test_a_change_to_a_row_that_is_not_there_is_refused():
    with pytest.raises(InputError, match="no row number 4"):
        offer.change_report(SLIDES, CLASSIC, EN, ["b4=1"])


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    ("matrix", "value", "saddles"),
    [("4 -1\n1 2", "3/2", []), ("2 5 2\n2 3 4", "2", [[1, 1], [2, 1]])],
)
def test_a_game_has_its_value_and_saddle_points(tmp_path, language, matrix, value, saddles):
    (tmp_path / "game.txt").write_text(matrix)
    game = solve_game(read_payoffs(tmp_path / "game.txt"))
    report = solved_game_report(game, PRESETS["rohn"], Speaker(language))
    assert (report.data["value"], report.data["saddle_points"]) == (value, saddles)
    assert f" {value}." in words(report, language)


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_long_list_of_assumed_signs_is_cut_short(language):
    (note,) = parse_problem("max " + " + ".join(f"x{j}" for j in range(1, 20))).notes
    assert "x12" in Speaker(language).text(note) and "x13" not in Speaker(language).text(note)
