from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpexam.grader.findings import Unreadable
from lpexam.grader.programs.equivalence import objective_fit, same_set, set_faults
from lpexam.solver.analyses.polyhedra import polyhedron
from lpexam.solver.certificates import point_violation
from lpexam.solver.problem import Problem
from lpexam.solver.readers.textbook import parse_textbook


def lp(text):
    lines = text.replace("; ", "\n")
    return parse_textbook(lines, names=("x1", "x2"), assume_nonnegative=False).problem


RIGHT = lp("max 3x1 + 2x2; x1 + x2 <= 4; x1 + 3x2 <= 6; x1, x2 >= 0")


def test_order_scale_and_redundant_rows_do_not_matter():
    assert same_set(RIGHT, lp("max x1; -x1 <= 0; 6 - x1 >= 3x2; x1 <= 9; 2x1 + 2x2 <= 8; x2 >= 0"))


def test_a_wrong_coefficient_is_one_fault():
    (fault,) = set_faults(RIGHT, lp("max x1; x1 + x2 <= 4; 3x1 + x2 <= 6; x1, x2 >= 0"))
    assert (fault.due.row, fault.given.row) == (1, 1)


def test_a_false_constraint_hides_no_omission():
    faults = set_faults(RIGHT, lp("max x1; x1 + x2 <= -1; x1, x2 >= 0"))
    assert [fault.due.row for fault in faults] == [0, 1]


def test_objectives_are_compared_on_the_feasible_set():
    line = lp("max 3x1 + 2x2; x1 + x2 <= 4; x1 + x2 >= 4; x1, x2 >= 0")
    fit = objective_fit(line, lp("max x1"))
    assert (fit.factor, fit.offset, fit.agrees) == (1, -8, True)
    assert not objective_fit(line, lp("max x2")).agrees
    assert objective_fit(line, lp("max x1 + x2")) is None
    assert objective_fit(RIGHT, lp("max x1")) is None


def test_a_huge_program_is_refused():
    with pytest.raises(Unreadable):
        set_faults(RIGHT, Problem.of("max", [1, 1], [[1, k] for k in range(99)], "<=", [9] * 99))


SMALL = st.integers(-2, 2)
ROWS = st.lists(st.tuples(SMALL, SMALL, st.sampled_from(["<=", ">=", "="]), SMALL), max_size=3)


def system(rows):
    return Problem.of(
        "max", [0, 0], [r[:2] for r in rows], [r[2] for r in rows], [r[3] for r in rows]
    )


@given(ROWS, ROWS, st.booleans())
def test_sets_are_equal_when_their_vertices_and_directions_are(first, second, extend):
    right, typed = system(first), system(first + second if extend else second)
    faults = set_faults(right, typed)
    assert (not faults) == (polyhedron(right) == polyhedron(typed))
    for fault in (f for f in faults if f.point is not None):
        inside, outside = (typed, right) if fault.admitted else (right, typed)
        assert not point_violation(inside, fault.point) and point_violation(outside, fault.point)


def test_turning_the_sense_alone_is_no_agreement():
    assert not objective_fit(RIGHT, replace(RIGHT, sense="min")).agrees
