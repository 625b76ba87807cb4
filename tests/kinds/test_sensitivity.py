"""The sensitivity kind: prices and ranges against HiGHS, and sheets as students type them."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_filled, mark_text
from highs import highs_verdict

from lpexam.generator.kinds.sensitivity import SensitivityInstance
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.sensitivity import key_of
from lpexam.grader.marking import Task
from lpexam.solver.analyses.changes import with_cost, with_side
from lpexam.solver.notation import PRESETS
from lpexam.solver.problem import Problem
from lpexam.templates.catalogue import Speaker
from lpexam.templates.kind import pages

# Hillier and Lieberman's Wyndor Glass: y = (0, 3/2, 1), 0 <= c1 <= 15/2 and 6 <= b2 <= 18.
WYNDOR = Problem.of("max", [3, 5], [[1, 0], [0, 2], [3, 2]], "<=", [4, 12, 18])
INSTANCE = SensitivityInstance(
    outcome="changes", problem=WYNDOR, x=(2, 6), costs=(0,), sides=(1,), change="side", number=24
)
TASK = Task("sensitivity", INSTANCE, Setting())
SHEET = "y: 0; 1,5; 1\nrange c1: [0; 7.5]\nrange b2: [6; 18]\nbasis stays: no\nx: 0; 9\nvalue: 45"


def marked(*changes, task=TASK):
    sheet = SHEET
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        sheet = sheet.replace(old, new)
    return mark_text(task, sheet)


def diagnoses(result):
    return [finding.diagnosis.key.partition(".")[2] for finding in result.findings]


@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_optimal_value_is_linear_exactly_on_each_range(sense):
    for seed in range(6):
        task = make_task("sensitivity", seed, sense=sense, ranges=3)
        problem, key = task.instance.problem, key_of(task.instance, task.setting)
        best = problem.value(task.instance.x)
        for name, own in key.ranges.items():
            k = int(name[1:]) - 1
            change, rate = (with_cost, task.instance.x) if "c" in name else (with_side, key.y)
            for end, out in ((own.low, -1), (own.high, 1)):
                inside = own.current + 100 * out if end is None else end
                for number in [inside] if end is None else [inside, end + F(out, 4)]:
                    linear = pytest.approx(float(best + rate[k] * (number - own.current)))
                    found = highs_verdict(change(problem, k, number))[1]
                    assert (found == linear) == (number == inside), (problem, name)


@pytest.mark.parametrize("change", ["side", "cost", "row", "column"])
@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_new_optimum_is_that_of_highs_in_every_notation(change, sense):
    for seed, notation in enumerate(PRESETS):
        options = {"change": change, "sense": sense, "outcome": ["stays", "changes"]}
        task = make_task("sensitivity", seed, notation, **options)
        key = key_of(task.instance, task.setting)
        assert highs_verdict(task.instance.changed()) == (
            "optimal",
            pytest.approx(float(key.value)),
        )
        assert len(key.change.trace.pivots) == seed % 2
        assert mark_filled(task, task.model()).findings == ()
        arguments = task.instance, task.setting, Speaker(("en", "cs", "pl")[seed % 3])
        assert pages("sensitivity").statement(*arguments) and pages("sensitivity").key(*arguments)


def test_variants_keep_to_one_band_of_work():
    works = {make_task("sensitivity", seed).instance.work() for seed in range(30)}
    assert works <= {*range(30, 41)}


@pytest.mark.parametrize(
    "change",
    [
        (),
        ("[6; 18]", "6 <= b2 <= 18"),
        ("range b2: [6; 18]", "interval pro b2: ⟨6, 18⟩"),
        ("range c1: [0; 7.5]", "c1: od 0 do 15/2"),
        ("y:", "ceny dualne:"),
        ("x: 0; 9", "x: 0 9 4 6 0"),
    ],
)
def test_the_published_answer_earns_all(change):
    assert marked(*change).findings == ()


def test_a_range_of_the_change_is_named_and_paid_for_once():
    result = marked("[0; 7.5]", "[-3; 4.5]", "[6; 18]", "[-6; 6]")
    assert (diagnoses(result), codes(result)) == (["change_range"] * 2, ["conclusion"])
    assert result.score == F(9, 10)
    assert marked("[6; 18]", "-6 <= Δb2 <= 6").score == F(19, 20)


@pytest.mark.parametrize(
    ("change", "diagnosis", "score"),
    [
        (("[6; 18]", "(6; 18)"), "open_ends", F(19, 20)),
        (("[6; 18]", "[6; 20]"), "low_right", F(9, 10)),
        (("[0; 7.5]", "[-7.5; 0]"), "negated_range", F(9, 10)),
        (("[6; 18]", "[1; 5]"), "not_around", F(4, 5)),
        (("0; 1,5; 1", "0; -1,5; -1"), "dual_sign", F(9, 10)),
        (("x: 0; 9", "x: 2; 6"), "old_point", F(4, 5)),
        (("value: 45", "value: 54"), "price_beyond_range", F(9, 10)),
    ],
)
def test_a_mistake_is_named(change, diagnosis, score):
    result = marked(*change)
    assert (diagnoses(result), result.score) == ([diagnosis], score)


def test_the_verdict_may_follow_from_her_own_range():
    result = marked("[6; 18]", "[6; inf)", "stays: no", "stays: yes")
    assert [finding.code for finding in result.findings] == ["conclusion", "follow-through"]


def test_the_whole_line_is_no_answer():
    assert mark_text(TASK, "y: 0 0 0\nrange c1: all\nrange b2: (-inf; inf)").score == 0


def test_rounding_costs_once_where_fractions_are_asked_for():
    task = Task("sensitivity", INSTANCE.model_copy(update={"number": F(16)}), Setting())
    task = replace(task, instance=task.instance.model_copy(update={"outcome": "stays"}))
    change = ("stays: no", "stays: yes", "x: 0; 9", "x: 0.67; 8", "45", "42")
    assert marked(*change, task=task).score == 1
    assert marked(*change, task=replace(task, setting=Setting(fractions=True))).score == F(9, 10)


@pytest.mark.parametrize("x", ["2; 6", "2; 6; 0", "2 6 2 0 0 0", "x1 = 2, x2 = 6, x3 = 2"])
def test_a_new_variable_may_stand_last_or_be_left_out_as_zero(x):
    update = {"outcome": "stays", "change": "column", "number": F(4), "line": (F(2), F(3), F(1))}
    task = Task("sensitivity", INSTANCE.model_copy(update=update), Setting())
    assert marked("stays: no", "stays: yes", "x: 0; 9", f"x: {x}", "45", "36", task=task).score == 1


def test_increase_and_decrease_mixed_up_are_named():
    result = marked("[0; 7.5]", "[-1.5; 6]")
    assert (diagnoses(result), float(result.score)) == (["mirrored_range"], 0.9)


@pytest.mark.parametrize("words", ["it changes", "nezůstane", "zmienia się"])
def test_the_basis_may_be_said_to_change(words):
    assert marked("stays: no", f"stays: {words}").findings == ()
