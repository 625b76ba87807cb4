from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from lpexam.solver.numbers import ZERO, dot, fraction
from lpexam.solver.rules import least

integers = st.integers(-20, 20) | st.integers()
numbers = st.just(ZERO) | st.fractions(-5, 5, max_denominator=6) | st.fractions()


@given(integers, integers.filter(bool))
def test_a_looked_up_fraction_is_in_lowest_terms(top, bottom):
    assert fraction(top, bottom).as_integer_ratio() == Fraction(top, bottom).as_integer_ratio()


@given(st.lists(st.tuples(numbers, numbers)))
def test_a_scalar_product_in_integers_is_the_one_in_fractions(pairs):
    assert dot([a for a, _ in pairs], [b for _, b in pairs]) == sum(a * b for a, b in pairs)


@given(st.lists(st.none() | numbers))
def test_the_least_ratios_are_all_found(ratios):
    best = min((ratio for ratio in ratios if ratio is not None), default="none")
    assert least(tuple(ratios)) == tuple(k for k, ratio in enumerate(ratios) if ratio == best)
