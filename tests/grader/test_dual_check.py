"""A typed program is judged as a dual in whatever form it is written."""

from dataclasses import replace
from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lpexam.grader.fields import Field
from lpexam.grader.findings import Unreadable
from lpexam.grader.programs.dual_check import dual_mistakes
from lpexam.grader.sheet import Entry, Line
from lpexam.grader.typed.programs import program_in
from lpexam.solver.analyses.duality import dual_of
from lpexam.solver.phrases import phrase
from lpexam.solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem
from lpexam.templates.catalogue import LANGUAGES, Speaker

PRIMAL = Problem.of(
    "max",
    [3, -2, 4],
    [[1, 2, -1], [4, -3, 5], [2, 6, 3]],
    ["<=", ">=", "="],
    [7, 8, 9],
    [NONNEGATIVE, NONPOSITIVE, FREE],
)
DUAL = """min 7y1 + 8y2 + 9y3
y1 + 4y2 + 2y3 >= 3
2y1 - 3y2 + 6y3 <= -2
-y1 + 5y2 + 3y3 = 4
y1 >= 0, y2 <= 0, y3 free"""
SPLIT = """min 7y1 + 8y2 + 9P - 9M
y1 + 4y2 + 2P - 2M >= 3
2y1 - 3y2 + 6(P - M) <= -2
-y1 + 5y2 + 3P - 3M = 4
y1, P, M >= 0
y2 <= 0"""


def judged(text, primal=PRIMAL):
    pair = dual_of(primal)
    field = Field("dual", "system", phrase("dual.title"), "dual", labels=pair.problem.names)
    entry = Entry("dual", tuple(Line(k, line) for k, line in enumerate(text.split("\n"), 1)))
    mistakes = dual_mistakes(pair, program_in(entry, field))
    for say in map(Speaker, LANGUAGES):
        assert all(say.text(m.reason) and say.text(m.diagnosis or m.reason) for m in mistakes)
    return mistakes


@pytest.mark.parametrize(
    "text",
    [
        DUAL,
        DUAL.replace(", y3 free", ""),
        DUAL.replace("y", "u"),
        DUAL.replace("y1", "a").replace("y2", "b").replace("y3", "c"),
        DUAL.replace("y1", "Y_1").replace("y2", "y₂").replace("<=", "≤"),
        DUAL.replace("y1", "t").replace("y3", "y1").replace("t", "y3"),
        DUAL.replace("y1 + 4y2 + 2y3 >= 3", "6 <= 2y1 + 8y2 + 4y3"),
        DUAL.replace("2y1 - 3y2 + 6y3 <= -2", "-y1 + 1,5y2 - 3y3 - 1 >= 0"),
        DUAL.replace("-y1 + 5y2 + 3y3 = 4", "-y1 + 5y2 + 3y3 >= 4\ny1 - 5y2 - 3y3 >= -4"),
        DUAL.replace("min 7y1 + 8y2 + 9y3", "max -7y1 - 8y2 - 9y3"),
        DUAL.replace("min 7y1 + 8y2 + 9y3", "-max -7y1 - 8y2 - 9y3"),
        DUAL.replace("min 7y1 + 8y2 + 9y3", "g = 7y1 + 8y2 + 9y3 -> min"),
        DUAL.replace("y2 <= 0", "-y2 >= 0"),
        DUAL.replace("2y3 >= 3", "2y3 - s1 = 3") + "\ns1 >= 0",
        "min 7y1 - 8y2 + 9y3\ny1 - 4y2 + 2y3 >= 3\n2y1 + 3y2 + 6y3 <= -2\n"
        "-y1 - 5y2 + 3y3 = 4\ny1, y2 >= 0",
        *(
            SPLIT.replace("P", plus).replace("M", minus)
            for plus, minus in [
                ("y3+", "y3-"),
                ("y3^+", "y3^-"),
                ("y_3^{+}", "y_3^{-}"),
                ("y3⁺", "y3⁻"),
                ("y3'", "y3''"),
                ("y3", "y4"),
                ("u", "v"),
                ("y3p", "y3m"),
            ]
        ),
    ],
)
def test_an_equivalent_form_has_no_mistake(text):
    assert judged(text) == []


@pytest.mark.parametrize(
    ("old", "new", "reason", "diagnosis", "loss"),
    [
        ("min", "max", "sense_min", "why_sense", F(1, 4)),
        (">= 3", "<= 3", "relation", "why_relation", F(1, 6)),
        ("= 4", ">= 4", "relation", "why_equation", F(1, 6)),
        ("y2 <= 0", "y2 >= 0", "sign", "why_sign", F(1, 6)),
        ("y1 >= 0, ", "", "no_sign", "why_sign", F(1, 6)),
        ("y3 free", "y3 >= 0", "not_free", "why_sign", F(1, 6)),
        ("\ny1 >= 0, y2 <= 0, y3 free", "", "no_signs", "why_sign", F(1, 4)),
        ("y1 >= 0, y2 <= 0", "y1 <= 0, y2 >= 0", "signs_reversed", "why_sign", F(1, 4)),
        ("5y2", "6y2", "row", "why_row", F(1, 8)),
        ("8y2", "-8y2", "objective", "why_objective", F(1, 8)),
        ("-y1 + 5y2 + 3y3 = 4\n", "", "absent", "why_row", F(1, 3)),
        ("y3 free", "y3 free\ny1 + y2 >= 50", "extra", "why_extra", F(1, 4)),
        (
            ">= 3\n2y1 - 3y2 + 6y3 <=",
            "<= 3\n2y1 - 3y2 + 6y3 >=",
            "all_reversed",
            "why_relation",
            F(1, 3),
        ),
    ],
)
def test_one_mistake_is_named_and_charged_once(old, new, reason, diagnosis, loss):
    [mistake] = judged(DUAL.replace(old, new))
    assert (mistake.reason.key, mistake.diagnosis.key) == (f"program.{reason}", f"dual.{diagnosis}")
    assert mistake.loss == loss


@pytest.mark.parametrize(
    ("lines", "diagnosis", "loss"),
    [
        ("7y1+8y2+9y3;y1+2y2-y3>=3;4y1-3y2+5y3<=-2;2y1+6y2+3y3=4", "not_transposed", F(1, 2)),
        ("3y1-2y2+4y3;y1+4y2+2y3>=7;2y1-3y2+6y3<=8;-y1+5y2+3y3=9", "b_and_c_swapped", F(1, 2)),
        ("3y1-2y2+4y3;y1+2y2-y3>=7;4y1-3y2+5y3<=8;2y1+6y2+3y3=9", "primal_copied", 1),
        ("y1+y2+y3;y1+y2>=1", "recipe", 1),
    ],
)
def test_a_step_left_out_of_the_recipe_is_named(lines, diagnosis, loss):
    [mistake] = judged("min " + lines.replace(";", "\n") + "\ny1 >= 0, y2 <= 0")
    assert (mistake.diagnosis.key, mistake.loss) == (f"dual.{diagnosis}", loss)


def test_a_mistake_is_worded_in_her_own_sign_convention():
    flipped = "min 7u1 - 8u2 + 9u3\nu1 - 4u2 + 2u3 >= 3\n2u1 + 3u2 + 6u3 <= -2\n-u1 - 5u2 + 3u3 = 4"
    [mistake] = judged(flipped + "\nu1 >= 0")
    assert Speaker("en").text(mistake.reason) == "The sign condition u2 ≥ 0 is missing."


def test_an_infeasible_dual_does_not_make_every_infeasible_program_right():
    primal = Problem.of("max", [1, 1], [[1, -1], [-1, 1]], "<=", [2, 3])
    assert judged("min 2y1 + 3y2\ny1 - y2 >= 1\ny2 - y1 >= 1\ny >= 0", primal) == []
    assert judged("min 2y1 + 3y2\ny1 - y2 >= 5\ny2 - y1 >= 1\ny >= 0", primal)


def test_the_line_that_cannot_be_read_is_named():
    with pytest.raises(Unreadable) as error:
        judged(DUAL.replace("y", "u").replace("<= -2", "< -2"))
    assert error.value.line == 3


def lists(values, size):
    return st.lists(values, min_size=size, max_size=size)


@st.composite
def disguised(draw):
    m, n, numbers = draw(st.integers(1, 5)), draw(st.integers(1, 5)), st.integers(-4, 4)
    primal = Problem.of(
        draw(st.sampled_from(["max", "min"])),
        draw(lists(numbers, n)),
        draw(lists(lists(numbers, n), m)),
        draw(lists(st.sampled_from(["<=", ">=", "="]), m)),
        draw(lists(numbers, m)),
        draw(lists(st.sampled_from([NONNEGATIVE, NONPOSITIVE, FREE]), n)),
    )
    dual, signs = dual_of(primal).problem, st.sampled_from([1, -1])
    flips, turn = draw(lists(signs, m)), draw(signs)
    scales = draw(lists(st.sampled_from([1, -1, 2, F(-1, 3)]), n))
    order, mirror = draw(st.permutations(range(n))), {"<=": ">=", ">=": "<=", "=": "="}
    return primal, replace(
        dual,
        sense=dual.sense if turn > 0 else primal.sense,
        c=tuple(turn * f * v for f, v in zip(flips, dual.c, strict=True)),
        A=tuple(
            tuple(scales[j] * f * a for f, a in zip(flips, dual.A[j], strict=True)) for j in order
        ),
        relations=tuple(
            dual.relations[j] if scales[j] > 0 else mirror[dual.relations[j]] for j in order
        ),
        b=tuple(scales[j] * dual.b[j] for j in order),
        bounds=tuple(bound[::f] for bound, f in zip(dual.bounds, flips, strict=True)),
    )


@settings(max_examples=300, derandomize=True, deadline=None)
@given(disguised())
def test_any_mix_of_negating_scaling_and_reordering_is_accepted(case):
    primal, typed = case
    assert dual_mistakes(dual_of(primal), typed) == []


def priced(text, primal=PRIMAL):
    return [((m.diagnosis or m.reason).key, m.loss) for m in judged(text, primal)]


def test_the_constant_of_the_primal_stays_in_the_dual():
    primal = replace(PRIMAL, constant=F(5))
    assert priced(DUAL, primal) == [("dual.constant", F(1, 8))]
    assert priced(DUAL.replace("9y3", "9y3 + 5"), primal) == []
    assert priced(DUAL.replace("min 7y1 + 8y2 + 9y3", "max -7y1 - 8y2 - 9y3 - 5"), primal) == []
    assert priced(DUAL.replace("9y3", "9y3 + 5")) == [("dual.constant", F(1, 8))]


def test_one_misconception_about_all_relations_and_signs_is_one_mistake():
    mirrored = DUAL.replace(">=", "@").replace("<=", ">=").replace("@", "<=")
    assert priced(mirrored) == [("dual.other_sense", F(1, 2))]
    symmetric = DUAL.replace("<=", ">=").replace(" = ", " >= ").replace("free", ">= 0")
    assert priced(symmetric) == [("dual.symmetric", F(1, 2))]


@pytest.mark.parametrize("change", [("6y3", "6x3"), ("y1 >= 0, y2 <= 0", "x1 >= 0, x2 <= 0")])
def test_the_letter_of_the_primal_is_one_slip(change):
    assert priced(DUAL.replace(*change)) == [("dual.primal_letter", F(1, 8))]


def test_constraints_without_an_objective_earn_their_share():
    [mistake] = judged(DUAL.partition("\n")[2])
    assert (mistake.reason.key, mistake.loss) == ("program.no_objective", F(1, 3))
