"""Generated cycles are real, hand-sized and new."""

from itertools import permutations

import pytest
from exam_files import lpexam
from highs import agrees_with_highs
from plain_simplex import plain_run
from promises import assert_form, assert_outcome, generated, largest_numbers

from lpexam.app.generating import generate


def degenerate_block(problem):
    """The rows with b = 0, in a form that no permutation and no scaling of a row changes."""
    rows = [row for row, side in zip(problem.A, problem.b, strict=True) if side == 0]
    scaled = [[v / max(map(abs, row)) for v in row] for row in rows]
    orders = permutations(range(problem.n))
    return min(tuple(sorted(tuple(row[j] for j in order) for row in scaled)) for order in orders)


@pytest.mark.parametrize("rule", ["dantzig", "dantzig-row"])
def test_a_class_gets_new_cycles_from_the_slack_basis(rule):
    request = {"rows": 3, "variables": 4, "max_denominator": 12, "max_numerator": 250}
    problems = generated(100, outcome="cycling", rule=rule, **request)
    for problem in problems:
        assert_form(problem, "standard")
        run = plain_run(problem.to_json(), rule)
        assert run.cycle == (0, 6) and run.tableaus[6] == run.tableaus[0]
        assert len(run.pivots) == 10 and run.status == "optimal"
        assert agrees_with_highs(problem, "optimal", run.objectives[0][-1])
        denominator, numerator = run.largest_numbers
        assert denominator <= 12 and numerator <= 250
    assert len(set(map(degenerate_block, problems))) >= 50


@pytest.mark.parametrize(
    "request_",
    [
        {"rows": 2},
        {"form": "mixed"},
        {"form": "equality"},
        {"form": "equality", "rows": 2, "variables": 6},
        {"form": "mixed", "start": "big-m"},
        {"form": "mixed", "start": "two-phase-all"},
        {"rule": "steepest-edge"},
    ],
    ids=str,
)
def test_other_forms_starts_and_rules_cycle_too(request_):
    [task] = generate(seed=1, outcome="cycling", **request_)
    assert_form(task.problem, request_.get("form", "standard"))
    trace = assert_outcome(task)
    assert agrees_with_highs(task.problem, trace.status, trace.objective)
    assert trace.cycle.length == 6 and largest_numbers(trace)[0] <= 24


@pytest.mark.parametrize("outcome", ["cycling", "optimal"])
def test_every_paper_under_a_rule_that_can_cycle_says_what_to_do_then(outcome):
    said = " ".join(lpexam("generate", "--outcome", outcome, "--seed", 1).out.split())
    assert "show the whole cycle and then finish under Bland's rule" in said
