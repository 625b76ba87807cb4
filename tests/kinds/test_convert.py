from fractions import Fraction as F

import pytest
from contract import codes, make_task, mark_text
from highs import highs_verdict

from lpexam.generator.kinds.convert import ConvertInstance, ConvertOptions
from lpexam.grader.kind import Setting
from lpexam.grader.kinds.convert import key_of
from lpexam.grader.marking import Task
from lpexam.solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem
from lpexam.templates.catalogue import LANGUAGES, Speaker
from lpexam.templates.findings import result_json

PROBLEM = Problem.of(
    "min",
    [5, 1, 2],
    [[1, -2, 2], [1, 5, 4], [1, 4, -1]],
    ["=", "<=", ">="],
    [2, 18, -3],
    [NONPOSITIVE, FREE, NONNEGATIVE],
)
EQUATIONS = """substitution: x1 = -u, x2 = p - q
problem:
max 5u - p + q - 2x3
-u - 2p + 2q + 2x3 = 2
-u + 5p - 5q + 4x3 + s = 18
-u + 4p - 4q - x3 - t = -3
u, p, q, x3, s, t >= 0
"""
NONNEGATIVES = """substitution: x1 = -u, x2 = p - q
problem:
max 5u - p + q - 2x3
-u - 2p + 2q + 2x3 <= 2
u + 2p - 2q - 2x3 <= -2
-u + 5p - 5q + 4x3 <= 18
u - 4p + 4q + x3 <= 3
u, p, q, x3 >= 0
"""
INEQUALITIES = """problem:
max -5x1 - x2 - 2x3
x1 - 2x2 + 2x3 <= 2
-x1 + 2x2 - 2x3 <= -2
x1 + 5x2 + 4x3 <= 18
-x1 - 4x2 + x3 <= 3
x1 <= 0
-x3 <= 0
"""
COPIED = """problem:
min 5x1 + x2 + 2x3
x1 - 2x2 + 2x3 = 2
x1 + 5x2 + 4x3 <= 18
x1 + 4x2 - x3 >= -3
x1 <= 0, x3 >= 0
"""
RIGHT = {"equation": EQUATIONS, "nonnegative": NONNEGATIVES, "inequality": INEQUALITIES}


def marked(text, form="equation", **target):
    instance = ConvertInstance(outcome=form, form=form, problem=PROBLEM, **target)
    result = mark_text(Task("convert", instance, Setting()), text)
    for language in LANGUAGES:
        assert all(f["message"] for f in result_json(result, Speaker(language))["findings"])
    return result


def changed(text, *pairs):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def named(u, p, q):
    head, problem = EQUATIONS.removeprefix("substitution").split("problem")
    table = str.maketrans({"u": u, "p": p, "q": q})
    return f"substitution{head.translate(table)}problem{problem.translate(table)}"


@pytest.mark.parametrize("form", RIGHT)
@pytest.mark.parametrize("sense", ["max", "min", "either"])
def test_the_key_has_the_form_and_the_optimum_of_the_problem(form, sense):
    for seed in range(6):
        options = {"relation": ["<=", ">="][seed % 2], "variables": 3 + seed % 3}
        options |= {"nonnegative_sides": form == "equation" and seed > 2, "rows": 1 + seed % 4}
        task = make_task("convert", seed, outcome=form, sense=sense, **options).instance
        new = key_of(task).problem
        assert set(new.relations) == {"=" if form == "equation" else task.relation}
        assert set(new.bounds) == {FREE if form == "inequality" else NONNEGATIVE}
        assert sense in ("either", new.sense) and (min(new.b) > 0 or not task.nonnegative_sides)
        (status, value), (due, best) = highs_verdict(new), highs_verdict(task.problem)
        assert status == due != "infeasible"
        if best is not None:
            assert value * new.direction == pytest.approx(best * task.problem.direction)


def test_variants_of_one_form_take_the_same_work():
    assert len({make_task("convert", seed).instance.work() for seed in range(20)}) == 1


@pytest.mark.parametrize(
    "options",
    [{"free": 2, "nonpositive": 2}, {"relations": ["="] * 3}, {"rows": 6}, {"outcome": "slack"}],
)
def test_impossible_options_are_refused(options):
    with pytest.raises(ValueError):
        ConvertOptions(**options)


@pytest.mark.parametrize(
    "text",
    [
        EQUATIONS,
        named("x1'", "x2'", "x2''"),
        named("x1′", "x2′", "x2″"),
        named("x1'", "x2'", 'x2"'),
        named("x1-", "x2+", "x2-"),
        named("x_1^-", "x_2^{+}", "x_2^{-}"),
        named("x₁⁻", "x₂⁺", "x₂⁻"),
        named("x₁⁻", "x₂⁺", "x₂⁻").replace(" - ", "-").replace(" + ", "+"),
        named("x'_1", "x'_2", "x''_2"),
        named("x'1", "x'2", "x''2"),
        named("x1", "x2", "x4"),
        named("x4", "x5", "x6"),
        named("X4", "X5", "X6"),
        changed(EQUATIONS, "x1 = -u, ", "\n- x1 = -u\n- "),
        changed(EQUATIONS, "x1 = -u, ", "\n- x1 = u\n"),
        named("x1*", "x2p", "x2m"),
        changed(EQUATIONS, "x1 = -u, ", "let x1 = -u (u >= 0) a "),
        changed(EQUATIONS, "x1 = -u, ", "\n1) x1 <= 0, so x1 = -u\nslacks: s, t\nx2 free: "),
        changed(EQUATIONS, "x1 = -u, ", "\nmin z = -max(-z)\nx1 = -u\n"),
        named("y1", "y3", "y2"),
        changed(EQUATIONS, "x1 = -u", "u = -x1"),
        changed(EQUATIONS, "x1 = -u, ", "\nx1 := -u\n"),
        changed(EQUATIONS, "x1 = -u, ", "x1 = -u and "),
        changed(EQUATIONS, "x1 = -u, ", "x1 -> -u; z' = -z; s = 18 - x1 - 5x2 - 4x3; "),
        changed(EQUATIONS, "p - q\n", "p - q, where u, p, q >= 0\n", "u, p, q, x3,", "x3,"),
        EQUATIONS.partition("\n")[2] + "x1 = -u\nwhere x2 = p - q",
        changed(EQUATIONS, "substitution", "SUBSTITUCE", "problem", "úloha"),
        changed(EQUATIONS, "max 5u", "-max 5u"),
        changed(EQUATIONS, "max 5u", "min z = -max 5u"),
        changed(EQUATIONS, "max 5u", "max -z = 5u"),
        changed(EQUATIONS, "max 5u", "max (-z) = 5u"),
        changed(
            EQUATIONS, "max 5u - p + q - 2x3", "z' = 5u - (p - q) - 2x3 + 0s + 0t -> max\ns.t."
        ),
        changed(EQUATIONS, "max 5u - p + q - 2x3", "max -(-5u + p - q + 2x3)"),
        changed(EQUATIONS, "max 5u - p + q - 2x3", "max 4u - 3p + 3q - 2"),
        changed(EQUATIONS, "-u + 4p - 4q - x3 - t = -3", "0,5u - 2p + 2q + 0,5x3 + t = 1,5"),
        changed(EQUATIONS, "-u + 4p - 4q - x3 - t = -3", "6p - 6q - 3x3 - t = -5"),
        changed(EQUATIONS, "2x3 = 2", "2x3 + v = 2\nu + 2p - 2q - 2x3 + w = -2\nv, w >= 0"),
        changed(EQUATIONS, "u, p, q, x3, s, t >= 0", "all variables >= 0"),
        # The free variable is eliminated by the equation.
        "substitution: x1 = -u, x2 = -u/2 + x3 - 1\nproblem:\nmax 11/2 u - 3x3 + 1\n"
        "-7/2 u + 9x3 + s = 23\n-3u + 3x3 - t = 1\nu, x3, s, t >= 0",
        # The nonpositive variable is split too, and its sign becomes a row.
        named("(v - u)", "p", "q")
        .replace("(v - u), p", "v, u, w, p")
        .replace("max 5(v - u) - p + q - 2x3", "max 5(v - u) - p + q - 2x3\nv - u - w = 0"),
    ],
)
def test_every_valid_equation_form_earns_all(text):
    assert marked(text).findings == ()


@pytest.mark.parametrize(
    ("form", "pairs"),
    [
        ("nonnegative", ()),
        ("nonnegative", ("u, p, q, x3 >= 0", "-u <= 0\np, q, x3 nonnegative")),
        ("nonnegative", ("u - 4p + 4q + x3 <= 3", "2u - 8p + 8q + 2x3 ≤ 6")),
        ("inequality", ()),
        ("inequality", ("-x3 <= 0", "-2x3 <= 0\nx1, x2, x3 free")),
        ("inequality", ("problem:", "substitution: none\nproblem:")),
        ("inequality", ("x1 <= 0", "-y <= 0", "x1", "(-y)")),
    ],
)
def test_every_valid_form_with_inequalities_earns_all(form, pairs):
    assert marked(changed(RIGHT[form], *pairs), form).findings == ()


@pytest.mark.parametrize(
    ("form", "pairs", "named_as"),
    [
        ("equation", ("- t = -3", "+ t = -3"), "slack_sign"),
        ("equation", (" + s = 18", " = 18", "s, t", "t"), "no_slack"),
        ("equation", ("2x3 = 2", "2x3 + v = 2", "s, t", "s, t, v"), "idle_slack"),
        ("equation", (" + s = 18", " <= 18", "s, t", "t"), "other_relation"),
        ("equation", ("x3, s, t >= 0", "x3 >= 0"), "no_sign"),
        ("equation", ("u, p, q, x3, s, t >= 0", ""), "no_sign"),
        ("equation", ("- 2p + 2q", "- 2p - 2q"), "row_wrong"),
        ("equation", ("4x3 + s = 18", "4x3 + s = 81"), "row_wrong"),
        ("equation", ("max 5u - p + q - 2x3", "max -5u + p - q + 2x3"), "not_negated"),
        ("equation", ("max 5u - p + q - 2x3", "min -5u + p - q + 2x3"), "other_sense"),
        ("equation", ("max 5u", "max -5u"), "objective"),
        ("equation", ("max 5u - p + q - 2x3\n", ""), "objective"),
        ("equation", ("x1 = -u, ", ""), "unstated"),
        ("equation", ("x1 = -u", "x1 = u"), "other_substitution"),
        ("equation", ("\n-u", "\nu", "max 5u", "max -5u"), "negate"),
        ("equation", (" - q\n", "\n", " + q", "", " + 2q", "", " - 5q", "", " - 4q", ""), "split"),
        ("equation", ("-u + 5p - 5q + 4x3 + s = 18\n", "", "s, t", "t"), "row_absent"),
        ("nonnegative", ("u + 2p - 2q - 2x3 <= -2\n", ""), "half_equation"),
        ("nonnegative", ("2x3 <= -2", "2x3 <= 2"), "side_sign"),
        ("nonnegative", ("x3 <= 3", "x3 <= -3"), "side_sign"),
        ("nonnegative", ("u - 4p + 4q + x3 <= 3", "-u + 4p - 4q - x3 <= -3"), "not_turned"),
        ("nonnegative", ("u - 4p + 4q + x3 <= 3", "-u + 4p - 4q - x3 >= -3"), "other_relation"),
        ("inequality", ("-x3 <= 0", "x3 >= 0"), "sign_as_row"),
        ("inequality", ("x1 <= 0", ""), "sign_lost"),
        ("inequality", ("-x3 <= 0", "-x3 <= 0\n-x2 <= 0"), "sign_added"),
    ],
)
def test_a_mistake_is_named_and_charged_once(form, pairs, named_as):
    result = marked(changed(RIGHT[form], *pairs), form)
    [finding] = result.findings
    assert f"convert.{named_as}" in (
        finding.reason.key,
        finding.diagnosis and finding.diagnosis.key,
    )
    assert F(7, 10) <= result.score < 1


@pytest.mark.parametrize("form", RIGHT)
def test_the_problem_copied_out_earns_nothing(form):
    assert marked(COPIED, form).score == 0
    assert marked("problem: max x1", form).score == 0


def test_a_negative_side_counts_only_where_the_form_forbids_it():
    [finding] = marked(EQUATIONS, nonnegative_sides=True).findings
    assert finding.reason.key == "convert.negative_side"


def test_each_part_earns_its_share_without_the_other():
    substitution, _, problem = EQUATIONS.partition("\n")
    assert (marked(substitution).score, marked(problem).score) == (F(1, 5), F(4, 5))
    assert marked("substitution: x1 = u, x2 = p - q").score == F(1, 10)
    assert codes(marked(problem)) == ["missing"]


def test_an_unreadable_row_is_reported_with_its_line():
    [finding] = marked(changed(EQUATIONS, "5p - 5q", "5p q")).findings
    assert (finding.code, finding.line) == ("unreadable", 5)


@pytest.mark.parametrize(
    ("pairs", "habit"),
    [
        (("+ s =", "- s =", "- t =", "+ t ="), "slack_sign"),
        (("- t", "- s", ", t", ""), "shared_slack"),
    ],
)
def test_one_misconception_in_two_rows_is_charged_once(pairs, habit):
    result = marked(changed(EQUATIONS, *pairs))
    assert [f.diagnosis.key for f in result.findings] == [f"convert.{habit}"] * 2
    assert codes(result) == ["conclusion"]
