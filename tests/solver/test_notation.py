from dataclasses import replace
from fractions import Fraction
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import problems

from lpexam.solver.equations import Start
from lpexam.solver.errors import InputError
from lpexam.solver.notation import PRESETS, Notation, notation_from
from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve
from lpexam.solver.view import view_of

MIXES = st.builds(
    Notation,
    layout=st.just("tableau"),
    **dict.fromkeys(["form", "first_phase", "objective_row", "row_sign", "corner", "b_side"], ...),
    **dict.fromkeys(["columns", "z_column", "cost_rows", "both_objectives", "sort_rows"], ...),
    slack_name=st.sampled_from("xs"),
    artificial_name=st.sampled_from("xaw"),
)
ROHN = Problem.of(
    "min",
    [0, 0, 0, 0, "-0.4", "-0.4", "1.8"],
    [
        [1, 0, 0, 0, "0.6", "-6.4", "4.8"],
        [0, 1, 0, 0, "0.2", "-1.8", "0.6"],
        [0, 0, 1, 0, "0.4", "-1.6", "0.2"],
        [0, 0, 0, 1, 0, 1, 0],
    ],
    "=",
    [0, 0, 0, 1],
)


def shown(problem, preset, rule="dantzig"):
    """Each displayed tableau as lines of `label cells`."""
    trace = solve(problem, rule)
    grids = view_of(trace, PRESETS[preset]).grids(step.tableau for step in trace.steps)
    return [
        [" ".join([g.printed_label(row), *map(str, row.cells)]).strip() for row in g.rows]
        for g in grids
    ]


def table(text):
    """Tableaus split by blank lines, with decimals turned into fractions."""

    def cell(word):
        return word if word[0] in "xz" else str(Fraction(word).limit_denominator(20))

    blocks = text.strip().split("\n\n")
    return [
        [" ".join(map(cell, row.split())) for row in b.replace(";", "\n").splitlines()]
        for b in blocks
    ]


@settings(max_examples=150)
@given(problems(), st.sampled_from(get_args(Start)), st.sampled_from([*PRESETS.values()]) | MIXES)
def test_display_and_reading_back_are_inverse(problem, start, notation):
    trace = solve(problem, start=start, naming=notation.naming)
    view = view_of(trace, notation)
    tableaus = [step.tableau for step in trace.steps]
    for tableau, grid in zip(tableaus, view.grids(tableaus), strict=True):
        back = view.tableau(grid)
        assert back.with_rows([back.basis.index(j) for j in tableau.basis]) == tableau


def test_rohn_1_14_cell_by_cell():
    assert shown(ROHN, "rohn", "bland") == table("""
1 1 0 0 0 .6 -6.4 4.8 0; 2 0 1 0 0 .2 -1.8 .6 0; 3 0 0 1 0 .4 -1.6 .2 0
4 0 0 0 1 0 1 0 1; z 0 0 0 0 -.4 -.4 1.8 0

5 1.667 0 0 0 1 -10.667 8 0; 2 -.333 1 0 0 0 .333 -1 0; 3 -.667 0 1 0 0 2.667 -3 0
4 0 0 0 1 0 1 0 1; z .667 0 0 0 0 -4.667 5 0

5 -9 32 0 0 1 0 -24 0; 6 -1 3 0 0 0 1 -3 0; 3 2 -8 1 0 0 0 5 0
4 1 -3 0 1 0 0 3 1; z -4 14 0 0 0 0 -9 0

5 0 -4 4.5 0 1 0 -1.5 0; 6 0 -1 .5 0 0 1 -.5 0; 1 1 -4 .5 0 0 0 2.5 0
4 0 1 -.5 1 0 0 .5 1; z 0 -2 2 0 0 0 1 0

5 0 0 2.5 4 1 0 .5 4; 6 0 0 0 1 0 1 0 1; 1 1 0 -1.5 4 0 0 4.5 4
2 0 1 -.5 1 0 0 .5 1; z 0 0 1 2 0 0 2 2""")


def test_rohn_1_14_cycle_cell_by_cell():
    tableaus = shown(ROHN, "rohn", "dantzig-row")
    assert tableaus[6] == tableaus[0]
    assert tableaus[3:6] == table("""
5 .6 -6.4 4.8 0 1 0 0 0; 6 .2 -1.8 .6 0 0 1 0 0; 7 .4 -1.6 .2 0 0 0 1 0
4 -.2 1.8 -.6 1 0 0 0 1; z -.4 -.4 1.8 0 0 0 0 0

1 1 -10.667 8 0 1.667 0 0 0; 6 0 .333 -1 0 -.333 1 0 0; 7 0 2.667 -3 0 -.667 0 1 0
4 0 -.333 1 1 .333 0 0 1; z 0 -4.667 5 0 .667 0 0 0

1 1 0 -24 0 -9 32 0 0; 2 0 1 -3 0 -1 3 0 0; 7 0 0 5 0 2 -8 1 0
4 0 0 0 1 0 1 0 1; z 0 0 -9 0 -4 14 0 0""")


def test_hlineny_8_4_cell_by_cell():
    A = [[20, 15, 1, 0, 0], [4, 2, 0, 1, 0], [1, 0, 0, 0, -1]]
    problem = Problem.of("max", [80, 50, 0, 0, 0], A, "=", [1000, 160, 30])
    assert shown(problem, "hlineny", "dantzig-row") == table("""
1 0 0 0 -1 0 30; 80 50 0 0 0 0 0; 20 15 1 0 0 0 1000; 4 2 0 1 0 0 160; 1 0 0 0 -1 1 30

0 0 0 0 0 -1 0; 0 50 0 0 80 -80 -2400; 0 15 1 0 20 -20 400; 0 2 0 1 4 -4 40; 1 0 0 0 -1 1 30

0 50 0 0 80 -2400; 0 15 1 0 20 400; 0 2 0 1 4 40; 1 0 0 0 -1 30

0 10 0 -20 0 -3200; 0 5 1 -5 0 200; 0 .5 0 .25 1 10; 1 .5 0 .25 0 40

0 0 0 -25 -20 -3400; 0 0 1 -7.5 -10 100; 0 1 0 .5 2 20; 1 0 0 0 -1 30""")


def test_kowalik_3_1_cell_by_cell():
    problem = Problem.of("max", [3, 1, 2], [[1, 1, 3], [2, 2, 5], [4, 1, 2]], "<=", [30, 24, 36])
    assert shown(problem, "kowalik") == table("""
z 0 3 1 2; x4 30 -1 -1 -3; x5 24 -2 -2 -5; x6 36 -4 -1 -2

z 27 1/4 1/2 -3/4; x1 9 -1/4 -1/2 -1/4; x4 21 -3/4 -5/2 1/4; x5 6 -3/2 -4 1/2

z 111/4 1/16 -1/8 -11/16; x1 33/4 -1/16 1/8 -5/16; x3 3/2 -3/8 -1/4 1/8; x4 69/4 3/16 5/8 -1/16

z 28 -1/6 -1/6 -2/3; x1 8 1/6 1/6 -1/3; x2 4 -8/3 -2/3 1/3; x4 18 -1/2 1/2 0""")


SLIDES = Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10])


def test_slides_cell_by_cell():
    assert shown(SLIDES, "classic-z") == table("""
x3 0 -1 3 1 0 0 9; x4 0 2 3 0 1 0 18; x5 0 2 -1 0 0 1 10; z 1 -4 -2 0 0 0 0

x3 0 0 2.5 1 0 .5 14; x4 0 0 4 0 1 -1 8; x1 0 1 -.5 0 0 .5 5; z 1 0 -4 0 0 2 20

x3 0 0 0 1 -5/8 9/8 9; x2 0 0 1 0 1/4 -1/4 2; x1 0 1 0 0 1/8 3/8 6; z 1 0 0 0 1 1 28""")


def test_condensed_tableau_swaps_the_two_variables_in_place():
    trace = solve(SLIDES)
    grids = view_of(trace, PRESETS["condensed"]).grids(step.tableau for step in trace.steps)
    assert [g.columns[:2] for g in grids] == [("x1", "x2"), ("x5", "x2"), ("x5", "x4")]


def test_cost_rows_show_big_m_in_the_problems_own_sense():
    trace = solve(Problem.of("min", [2, 3], [[1, 2]], ">=", [4]), start="big-m")
    grid = view_of(trace, PRESETS["cj-zj"]).grid(trace.steps[0].tableau)
    assert [[str(c) for c in row.cells if c is not None] for row in grid.rows] == [
        ["2", "3", "0", "M"],
        ["M", "1", "2", "-1", "1", "4"],
        ["M", "2M", "-M", "M", "4M"],
        ["2-M", "3-2M", "M", "0"],
    ]


def test_own_mix_starts_from_a_preset_and_rejects_slips():
    mix = notation_from({"preset": "Rohn", "slack_name": "s", "b_side": "LEFT"})
    assert mix == replace(PRESETS["rohn"], slack_name="s", b_side="left")
    with pytest.raises(InputError, match="Did you mean 'corner'"):
        notation_from({"cornr": "z"})
    with pytest.raises(InputError, match="hides its basis"):
        notation_from({"preset": "hlineny", "columns": "nonbasic"})
