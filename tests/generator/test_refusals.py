"""What cannot be had is refused with what to relax, and what can be had is not."""

import pytest
from exam_files import lpexam
from plain_simplex import plain_run
from promises import flags, generated

from lpexam.solver.problem import Problem


@pytest.mark.parametrize(
    ("request_", "hint"),
    [
        ({"outcome": "cycling", "rule": "bland"}, "Set rule"),
        ({"outcome": "cycling", "rule": "lexicographic"}, "Set rule"),
        ({"outcome": "cycling", "rule": "largest-increase"}, "Set rule"),
        ({"outcome": "cycling", "rule": "any"}, "Set rule"),
        ({"outcome": "cycling", "rule": "steepest-edge", "form": "mixed"}, "Set form"),
        ({"outcome": "cycling", "variables": 3}, "variables to 4"),
        ({"outcome": "cycling", "pivots": 4}, "Raise pivots"),
        ({"rows": 2, "variables": 2, "pivots": 9}, "Lower pivots"),
        ({"pivots": 0}, "Raise pivots"),
        ({"pivots": "4-2"}, "lower end first"),
        ({"outcome": "infeasible", "form": "standard"}, "Set form"),
        ({"outcome": "optimal,infeasible", "form": "standard"}, "Set form"),
        ({"form": "equality", "rows": 4, "variables": 3}, "Raise variables"),
        ({"trap": "tie", "outcome": "optimal"}, "degenerate"),
        ({"trap": "redundant-row", "start": "big-m"}, "Set start"),
        ({"trap": "artificial-stays", "start": "auxiliary"}, "Set start"),
        ({"trap": "klee-minty", "rule": "bland"}, "Set rule"),
        ({"outcome": "optiml"}, "did you mean 'optimal'"),
        # Only a search shows these.
        ({"max_numerator": 1}, "raise max_numerator"),
        ({"rows": 2, "variables": 2, "outcome": "unbounded", "pivots": 3}, "lower pivots"),
    ],
    ids=str,
)
def test_an_impossible_request_names_what_to_relax(request_, hint):
    ran = lpexam("generate", "--json", *flags(seed=1, **request_))
    assert (ran.status, ran.out) == (2, "")
    assert hint in ran.err


@pytest.mark.parametrize(
    ("outcome", "form", "c", "rows", "relations", "b"),
    [
        ("optimal", "standard", [3, 3], [[1, 0], [2, 1]], "<=", [1, 6]),
        ("degenerate", "standard", [2, 2, 1, 0], [[1, 0, 2, 1], [2, 1, 2, -1]], "<=", [1, 2]),
        ("infeasible", "equality", [3, 0], [[2, 1], [0, 1], [1, 2]], "=", [6, 1, 3]),
        ("unbounded", "equality", [-1, 3, 1], [[-2, 2, 1], [1, -1, 0]], "=", [1, 1]),
    ],
)
def test_a_request_that_a_known_problem_barely_meets_is_served(
    outcome, form, c, rows, relations, b
):
    known = plain_run(Problem.of("max", c, rows, relations, b).to_json())
    assert known.status == ("optimal" if outcome == "degenerate" else outcome)
    denominator, numerator = known.largest_numbers
    [problem] = generated(
        outcome=outcome,
        form=form,
        rows=len(b),
        variables=len(c),
        pivots=len(known.pivots),
        max_denominator=denominator,
        max_numerator=numerator,
    )
    run = plain_run(problem.to_json())
    assert (run.status, len(run.pivots)) == (known.status, len(known.pivots))
    assert run.largest_numbers[0] <= denominator and run.largest_numbers[1] <= numerator


def test_a_long_first_phase_gets_enough_artificials():
    [problem] = generated(outcome="infeasible", rows=6, variables=6, pivots=9, max_denominator=12)
    run = plain_run(problem.to_json())
    assert (run.status, len(run.pivots)) == ("infeasible", 9) and run.largest_numbers[0] <= 12
