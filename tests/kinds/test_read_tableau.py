from dataclasses import replace
from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import highs_verdict
from pydantic import ValidationError
from sympy_tableau import sympy_tableau

from lpexam.generator.constructions.tableau_states import PITFALLS, traps_in
from lpexam.generator.kind import Unsatisfiable
from lpexam.generator.kinds.read_tableau import STATES, ReadTableauInstance, ReadTableauOptions
from lpexam.grader.kind import Setting
from lpexam.grader.marking import Task
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem

KIND = "read-tableau"


def given(outcome, c, rows, b, basis, notation="classic", **more):
    problem = Problem.of("max", c, rows, "<=", b)
    instance = ReadTableauInstance(outcome=outcome, problem=problem, basis=basis, **more)
    return Task(KIND, instance, Setting(PRESETS[notation]))


def textbook(notation="classic"):
    """x3 = 14, x4 = 8, x1 = 5 and z = 20; x2 enters with the ratios 28/5 and 2."""
    return given("improvable", [4, 2], [[-1, 3], [2, 3], [2, -1]], [9, 18, 10], (2, 3, 0), notation)


RIGHT = (
    "result: not optimal\nx: 5; 0; 14; 8; 0\nvalue: 20\ndegenerate: no\nentering: x2\nleaving: x4"
)


def has_other_optima(problem, value):
    """Whether some coordinate varies over the optimal face, by HiGHS."""
    rows, sides = [*problem.A, problem.c], [*problem.b, value]
    face = Problem.of("max", problem.c, rows, [*problem.relations, "="], sides)
    for j in range(problem.n):
        unit = tuple(F(k == j) for k in range(problem.n))
        high, low = (highs_verdict(replace(face, c=unit, sense=s))[1] for s in ("max", "min"))
        if high is None or high - low > 1e-6:
            return True
    return False


@pytest.mark.parametrize("trap", [None, "any"])
@pytest.mark.parametrize("state", STATES)
def test_the_state_is_what_highs_finds(state, trap):
    for seed in range(6):
        sense = ("max", "min")[seed % 2]
        task = make_task(KIND, seed, outcome=state, trap=trap, sense=sense)
        problem = task.instance.problem
        _, values, _, value = sympy_tableau(problem, task.instance.basis)
        status, best = highs_verdict(problem)
        assert status == (state if state in ("unbounded", "infeasible") else "optimal")
        assert (min(values) < 0) == (state in ("infeasible", "dual-step"))
        assert dict(task.model())["value"] == problem.direction * value
        assert task.instance.work() <= 3
        if status == "optimal":
            is_best = abs(problem.direction * best - value) < 1e-6
            assert is_best == (state in ("optimal", "alternative"))
            if is_best:
                more = has_other_optima(problem, F(int(problem.direction * value)))
                assert more == (state == "alternative")


@pytest.mark.parametrize("trap", PITFALLS)
def test_a_tableau_sets_just_the_trap_asked_for(trap):
    for seed in range(2):
        instance = make_task(KIND, seed, trap=trap.upper()).instance
        assert traps_in(instance.tableau(), instance.policy()) == [trap]


def test_traps_show_in_the_numbers():
    def pivot_column(trap):
        instance = make_task(KIND, 1, trap=trap).instance
        body, values, prices, _ = sympy_tableau(instance.problem, instance.basis)
        j = min((j for j in range(6) if j not in instance.basis), key=prices.__getitem__)
        ratios = sorted(b / a for a, b in zip(body[:, j], values, strict=True) if a > 0)
        return list(body[:, j]), prices[j], ratios

    assert len(set(pivot_column("tie")[2][:2])) == 1 < len(pivot_column("tie")[2])
    assert pivot_column("zero-ratio")[2][0] == 0
    assert max(pivot_column("zero-in-unbounded-column")[0]) == 0
    assert pivot_column("hidden-ray")[2]
    _, price, ratios = pivot_column("false-alternative")
    assert (price, ratios[0]) == (0, 0)


def test_the_answers_on_offer_are_the_same_for_the_whole_class():
    tasks = [make_task(KIND, seed, outcome=["optimal", "infeasible"]) for seed in (0, 1)]
    assert tasks[0].fields == tasks[1].fields
    assert len(tasks[0].fields[0].labels) == 6
    assert len(make_task(KIND).fields[0].labels) == 4


def test_impossible_requests_name_what_to_change():
    with pytest.raises(ValidationError, match="needs the outcome improvable"):
        ReadTableauOptions(outcome="optimal", trap="tie")
    with pytest.raises(Unsatisfiable, match="no 3×3 tableau"):
        make_task(KIND, outcome="unbounded", max_numerator=1, max_denominator=1)


@pytest.mark.parametrize(
    "sheet",
    [
        RIGHT,
        "výsledek: primární krok\nx: x1 = 5, x3 = 14, x4 = 8\nhodnota: z = 20\n"
        "degenerované: ne\nvstupuje: x_2\nvystupuje: 4",
        "Wynik: krok prymalny\nx: (5, 0, 14, 8, 0)\nwartość: 20,0\nzdegenerowane: nie\n"
        "wchodzi: X2\nwychodzi: x₄",
    ],
)
def test_right_answers_as_typed(sheet):
    assert mark_text(textbook(), sheet).score == 1


@pytest.mark.parametrize(
    ("old", "new", "code", "lost", "diagnosis"),
    [
        ("leaving: x4", "leaving: x3", "leaving-ratio", F(1, 6), None),
        ("leaving: x4", "leaving: x1", "pivot-not-positive", F(1, 6), "negative_entry"),
        ("x2\nleaving: x4", "x5\nleaving: x1", "entering-not-improving", F(1, 6), None),
        ("\nleaving: x4", "", "missing", F(1, 6), None),
        ("5; 0; 14; 8; 0", "14; 8; 5; 0; 0", "conclusion", F(1, 6), "by_rows"),
        ("5; 0; 14; 8; 0", "5; 0", "conclusion", F(1, 12), "too_few"),
        ("value: 20", "value: -20", "conclusion", F(1, 12), "value_sign"),
    ],
)
def test_one_mistake_is_named_and_charged_once(old, new, code, lost, diagnosis):
    result = mark_text(textbook(), RIGHT.replace(old, new))
    [finding] = result.findings
    assert (finding.code, 1 - result.score) == (code, lost)
    assert (finding.diagnosis and finding.diagnosis.key.partition(".")[2]) == diagnosis


def test_the_value_is_that_of_the_objective_on_display():
    assert mark_text(textbook("rohn"), RIGHT.replace("20", "-20")).score == 1


def test_a_false_alternative_is_diagnosed_and_its_pivot_follows():
    task = given("optimal", [1, 1], [[1, 1], [1, 2]], [2, 2], (0, 3))
    sheet = "x: 2 0 0 0\nvalue: 2\ndegenerate: yes\nresult: "
    assert mark_text(task, sheet + "unique").score == 1
    assert mark_text(task, sheet + "unique\nentering: -\nleaving: none").score == 1
    result = mark_text(task, sheet + "many optima\nentering: x2\nleaving: x4")
    assert (codes(result), result.score) == (["conclusion"], F(5, 6))
    assert result.findings[0].diagnosis.key == "read_tableau.trap_false-alternative"


def test_every_tied_row_is_right_only_under_the_rule_any():
    data = "improvable", [3, 1], [[1, 1], [2, 1]], [2, 4], (2, 3)
    sheet = "result: improvable\nx: 0 0 2 4\nvalue: 0\ndegenerate: no\nentering: x1\nleaving: x4"
    assert codes(mark_text(given(*data), sheet)) == ["leaving-rule"]
    assert mark_text(given(*data, rule="any"), sheet).score == 1


def test_a_guess_earns_little():
    guess = [("result", "unique-optimum"), ("degenerate", "no")]
    scores = [mark_filled(make_task(KIND, seed), guess).score for seed in range(12)]
    assert sum(scores) / len(scores) < F(3, 10)


def test_the_step_alone_tells_none_from_no_answer():
    task = replace(make_task(KIND, outcome="optimal"), setting=Setting(parts=("step",)))
    assert mark_filled(task, task.model()).score == 1
    assert mark_text(task, "").score == 0


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("not optimal", "Primal step (x2 enters)"),
        ("not optimal", "je třeba udělat primární krok"),
        ("degenerate: no", "degenerate: No, no basic variable is zero"),
        ("degenerate: no", "degenerate: it isn't degenerate"),
        ("degenerate: no", "degenerate: nedegenerované"),
        ("degenerate: no", "degenerate: nie jest"),
        ("entering: x2", "entering: x2 (its -4 is below the 2 of x5)"),
        ("leaving: x4", "leaving: x_4 leaves."),
    ],
)
def test_a_few_words_of_her_own_do_no_harm(old, new):
    assert mark_text(textbook(), RIGHT.replace(old, new)).findings == ()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("entering: x2", "entering: x2 or x5"),
        ("entering: x2", "entering: x5, not x2"),
        ("degenerate: no", "degenerate: I do not know"),
        ("not optimal", "optimální, ale ne jediné"),
    ],
)
def test_words_that_leave_the_answer_open_go_to_review(old, new):
    assert codes(mark_text(textbook(), RIGHT.replace(old, new))) == ["unreadable"]


def test_optimal_but_not_unique_means_many_optima():
    task = make_task(KIND, outcome="alternative")
    result = mark_text(task, "result: optimal, but not unique")
    assert [finding for finding in result.findings if finding.part == "state"] == []


def test_beside_a_hidden_ray_the_rules_own_pivot_is_right_too():
    task = given("unbounded", [3, 1], [[1, -1], [2, -1]], [2, 6], (2, 3))
    sheet = "x: 0 0 2 6\nvalue: 0\ndegenerate: no\nentering: x1\nresult: "
    assert mark_text(task, sheet + "unbounded\nleaving: x3").findings == ()
    assert mark_text(task, sheet + "unbounded\nleaving: x4").score == F(5, 6)
    [finding] = mark_text(task, sheet + "primal step\nleaving: x3").findings
    assert finding.diagnosis.key == "read_tableau.trap_hidden-ray"
