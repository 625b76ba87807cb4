"""Model sheets write a problem in their own language, and the readers read it back."""

import pytest

from lpexam.grader.fields import Field
from lpexam.grader.writing import write_value
from lpexam.solver.phrases import phrase
from lpexam.solver.problem import FREE, NONNEGATIVE, Problem
from lpexam.solver.readers.textbook import parse_textbook

FIELD = Field("program", "system", phrase("result.ask_x"), "result")


def problem_with(*bounds, names=None):
    return Problem.of("min", [0, 2, 3], [[1, 1, -1]], "<=", [4], bounds, names=names)


@pytest.mark.parametrize(
    ("language", "subject_to", "free"),
    [
        ("en", "subject to", "free"),
        ("cs", "za podmínek", "volná"),
        ("pl", "przy warunkach", "dowolnego znaku"),
    ],
)
def test_a_problem_is_written_in_the_sheets_language(language, subject_to, free):
    lines = write_value(FIELD, problem_with(NONNEGATIVE, NONNEGATIVE, FREE), language).split("\n")
    assert (lines[1], lines[-1]) == (subject_to, f"  x3 {free}")


@pytest.mark.parametrize("language", ["en", "cs", "pl"])
@pytest.mark.parametrize("names", [None, ["v", "p1", "a"]])
@pytest.mark.parametrize("bounds", [(FREE, FREE, (1, 5)), (FREE, NONNEGATIVE, (None, 0))])
def test_a_problem_reads_back_in_every_language(language, names, bounds):
    problem = problem_with(*bounds, names=names)
    assert parse_textbook(write_value(FIELD, problem, language)).problem == problem
