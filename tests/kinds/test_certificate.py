"""The certificate kind: its cases against HiGHS, and proofs other than the key's."""

from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import highs_verdict
from pydantic import ValidationError

from lpexam.generator.kinds.certificate import CertificateInstance
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.solver.analyses.duality import dual_of, primal_dual_case
from lpexam.solver.problem import Problem
from lpexam.solver.simplex import solve
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages

SHAPES = [{}, {"sense": "min"}, {"form": "equality"}, {"rows": 2, "variables": 2, "sense": "min"}]
# The optimum is 11, and the bound to prove is 12.
PROBLEM = Problem.of("max", [2, 3], [[1, 1], [1, -1]], ["<=", ">="], [5, 3])
BOUND = Task(
    "certificate",
    CertificateInstance(outcome="bound", problem=PROBLEM, x=(4, 1), y=("5/2", "-1/2"), bound=12),
    Setting(),
)


@pytest.mark.parametrize("options", SHAPES)
def test_the_true_claim_is_the_one_that_highs_finds(options):
    for seed in range(15):
        task = make_task("certificate", seed, **options)
        own = task.instance
        status, value = highs_verdict(own.problem)
        assert status == own.outcome.replace("bound", "optimal", own.outcome == "bound")
        assert value is None or own.problem.direction * (own.bound - value) > -1e-9
        proof = solve(own.problem).certificate
        vectors = [(key, v) for key in ("x", "y", "ray") if (v := getattr(proof, key))]
        assert mark_filled(task, [task.model()[0], *vectors]).findings == ()


@pytest.mark.parametrize("options", SHAPES)
def test_both_problems_are_in_the_case_that_highs_finds(options):
    for seed in range(16):
        task = make_task("certificate", seed, question="cases", **options)
        problem, model = task.instance.problem, dict(task.model())
        assert model["primal"] == highs_verdict(problem)[0]
        assert model["dual"] == highs_verdict(dual_of(problem).problem)[0]
        assert task.instance.outcome == primal_dual_case(problem).case
        assert mark_filled(task, task.model(), "cs").findings == ()
        assert pages("certificate").key(task.instance, task.setting, Speaker("en"))


@pytest.mark.parametrize("question", ["claim", "cases"])
def test_neither_fields_nor_signs_nor_work_tell_the_outcome(question):
    tasks = [make_task("certificate", seed, question=question) for seed in range(24)]
    assert all(task.fields == tasks[0].fields for task in tasks)
    assert {tuple(sorted(t.instance.problem.relations)) for t in tasks} == {("<=", "<=", ">=")}
    assert {task.instance.work() for task in tasks} <= {*range(10, 15)}


@pytest.mark.parametrize("question", ["claim", "cases"])
def test_a_revealed_outcome_asks_only_for_its_proof(question):
    for seed in range(4):
        task = make_task("certificate", seed, question=question, reveal=True)
        assert [field.key for field in task.fields] == [key for key, _ in task.model()]
        assert mark_filled(task, task.model()).score == 1
        for language in ("en", "cs", "pl"):
            assert pages("certificate").statement(task.instance, task.setting, Speaker(language))


def test_claims_and_cases_are_not_mixed():
    with pytest.raises(ValidationError, match="one question"):
        make_task("certificate", outcome=["bound", "both-infeasible"])


@pytest.mark.parametrize("y", ["2,5; -0,5", "5/2; 1/2", "2.67 -0.67", "3; -1"])
def test_any_multipliers_that_prove_the_bound_count(y):
    assert mark_text(BOUND, f"result: bounded\nx: 3; 0\ny: {y}").score == 1


def test_multipliers_of_a_weaker_bound_get_its_value():
    result = mark_text(BOUND, "result: bounded\nx: 3; 0\ny: 3; 0")
    [finding] = result.findings
    assert (finding.reason.values["value"], result.score) == (15, F(11, 20))


def test_a_false_claim_is_refuted_with_her_own_numbers():
    result = mark_text(BOUND, "result: infeasible\ny: 1; -1")
    assert result.score == 0
    assert "certificate.farkas" in [finding.reason.key for finding in result.findings]


def test_a_contradiction_may_be_added_up_either_way():
    task = make_task("certificate", outcome="infeasible")
    y = task.instance.farkas
    for other in (tuple(-v for v in y), tuple(map(abs, y))):
        assert mark_filled(task, [("result", "infeasible"), ("y", other)]).score == 1


def test_a_bare_verdict_earns_a_fifth_and_an_impossible_pair_is_named():
    task = make_task("certificate", outcome="primal-unbounded")
    assert mark_text(task, "primal: unbounded\ndual: infeasible").score == F(1, 5)
    result = mark_text(task, "primal: unbounded\ndual: unbounded")
    assert codes(result)[0] == "conclusion"
    assert result.findings[0].diagnosis.key == "proving.impossible"


def test_farkas_multipliers_may_be_called_y_where_no_dual_point_is_needed():
    task = make_task("certificate", outcome="both-infeasible")
    renamed = [("y" if key == "r" else key, value) for key, value in task.model()]
    assert mark_filled(task, renamed).findings == ()
