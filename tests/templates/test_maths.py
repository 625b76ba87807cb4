import doctest
import pickle
import re
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpexam.solver.big_m import BigM
from lpexam.solver.phrases import Linear, Name, linear, products
from lpexam.templates import maths as module
from lpexam.templates.maths import Atom, Scripts, as_maths, interval, joined, maths, name, set_of
from lpexam.templates.render.plain import plain_text

numbers = st.fractions(-9, 9, max_denominator=4)


def value_of(formula, **variables):
    """The printed formula, read back by Python's own arithmetic."""
    source = str(formula).replace("−", "-").replace("·", "*")
    source = re.sub(r"([\d)M]) ?(?=[xyM(])", r"\1*", source)
    return eval(re.sub(r"\d+", r"F(\g<0>)", source), {"F": F}, variables)


def test_the_examples_in_the_module_hold():
    assert doctest.testmod(module).failed == 0


@given(numbers, numbers, numbers)
def test_a_linear_expression_keeps_its_value_and_reads_as_a_teacher_writes_it(a, b, c):
    printed = as_maths(linear((a, b), "xy", c))
    assert value_of(printed, x=7, y=11) == 7 * a + 11 * b + c
    assert not re.search(r"[+−] −|(?<![\d/])[01][xy]", str(printed))


@given(numbers, numbers, numbers.filter(bool))
def test_values_keep_their_meaning_between_operators(a, b, c):
    inner = linear((a,), "x", b)
    formula = maths(
        "{a} - {b} * {e} + {c} y - {e} + {e} + {a} / {c} - 2 {e}", a=a, b=b, c=c, e=inner
    )
    e = 7 * a + b
    assert value_of(formula, x=7, y=11) == a - b * e + 11 * c + a / c - 2 * e
    assert not re.search(r"[+−] −|(?<![\d/])1y", str(formula))


@given(numbers, numbers.filter(bool), numbers)
def test_big_m_coefficients_keep_their_value(a, m, c):
    printed = as_maths(Linear(((c, "y"), (BigM(a, m), "x")), BigM(c, m)))
    assert value_of(printed, x=7, y=11, M=1000) == 11 * c + 7 * (a + 1000 * m) + c + 1000 * m


def test_a_scalar_product_puts_negative_factors_in_parentheses():
    assert str(as_maths(products((2, -1), (3, 4)))) == "2·3 + (−1)·4"


@pytest.mark.parametrize(
    ("given_name", "below", "above"),
    [
        ("x1", "1", None),
        ("x_12", "12", None),
        ("x2+", "2", "+"),
        ("x2-", "2", "−"),
        ("x3'", "3", "′"),
    ],
)
def test_a_name_gets_its_scripts(given_name, below, above):
    (node,) = name(given_name).nodes
    assert isinstance(node, Scripts)
    assert (str(node.below), node.above and str(node.above)) == (below, above)


@pytest.mark.parametrize("odd", ["tables", "R&D_1", "a b", "{x}", "\\alpha"])
def test_any_other_name_stays_whole(odd):
    assert maths("{x}", x=Name(odd)).nodes == (Atom("name", odd),)


def test_sets_follow_the_language():
    answer = joined(
        [interval(None, -1), interval(F(1, 2), 3, high_closed=False), set_of([])], "union"
    )
    assert plain_text(answer, "en") == "(−∞, −1] ∪ [1/2, 3) ∪ ∅"
    assert plain_text(answer, "cs") == "(−∞; −1⟩ ∪ ⟨1/2; 3) ∪ ∅"


@pytest.mark.parametrize("source", ["\\frac{1}{2}", "x_(1", "^2", "x_"])
def test_what_is_not_in_the_language_is_refused(source):
    with pytest.raises(ValueError, match="does not parse"):
        maths(source)


def test_a_formula_does_not_carry_its_hash_to_another_process():
    formula = maths("x_1 + 2")
    hash(formula)
    copy = pickle.loads(pickle.dumps(formula))
    assert copy == formula
    assert copy._hash == 0
