from contextlib import suppress
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpexam.grader.findings import Unreadable
from lpexam.grader.typed.sets import read_set, set_phrase, write_set
from lpexam.solver.real_sets import EMPTY, REALS, Interval, RealSet, between
from lpexam.templates.catalogue import Speaker

TWO = between(F(2), F(2))
SPELLINGS = {
    RealSet.of(Interval(F(2), F(5), True, False)): "[2; 5)|[2,5)|<2; 5)|⟨2; 5)|[2;5[|2 <= t < 5|"
    "5 > t ≥ 2|t >= 2 and t < 5|t>=2, t<5|t ∈ <2, 5)|t in [2 5)|t=<2;5)|[2; 3] U [3; 5)|"
    r"$t \in \langle 2; 5)$|pro t ≥ 2 a t < 5|[2; 5] \ {5}|{t : 2 <= t < 5}",
    between(F(3, 2), F(5, 2)): "[1,5; 2,5]|⟨1,5; 2,5⟩|<1.5,2.5>|[1,5, 2,5]|[3/2, 5/2]|"
    "1,5 ≤ t ≤ 2,5|1.5..2.5|from 1.5 to 2.5|od 1,5 do 2,5|1,5; 2,5|[1 1/2; 2½]",
    between(None, F(-3)): r"(-inf, -3]|(−∞; −3⟩|t <= -3|-3 >= t|(-oo,-3]|(-\infty, -3]|-inf; -3|"
    r"t \leq - 3|-inf < t <= -3|[-Infinity; -3]",
    TWO: "{2}|t = 2|2|t=2.|[2; 2]|t ∈ {2}|tylko dla t = 2",
    TWO | between(F(5), F(5)): "{2; 5}|{2, 5}|{2,5}|t = 2 or t = 5|t = 2, t = 5|2; 5|"
    "t = 2 a t = 5|t = 2; 5",
    between(None, F(2)) | between(F(5), None): "(-inf; 2] ∪ [5; +inf)|t <= 2 nebo t >= 5|"
    "t<=2, t>=5|t ≤ 2 lub t ≥ 5|(-inf,2]u[5,inf)|R \\ (2; 5)|(t <= 2) or (t >= 5)",
    REALS - TWO: "t != 2|t ≠ 2|R - {2}|ℝ∖{2}|t<2; t>2",
    EMPTY: r"none|∅|{}|Ø|\emptyset|no such t|pro žádné t|ZADNE|brak|dla żadnego t|"
    "t ∈ ∅|zbiór pusty",
    REALS: r"all|R|ℝ|t ∈ R|\mathbb{R}|(-inf; inf)|for all t|všechna t|dla każdego t|"
    "all values of t",
}  # fmt: skip
ends = st.none() | st.fractions(-3, 3, max_denominator=2)
intervals = st.lists(st.builds(Interval, ends, ends, st.booleans(), st.booleans()), max_size=3)


@pytest.mark.parametrize(
    ("text", "members"), [(text, k) for k, texts in SPELLINGS.items() for text in texts.split("|")]
)
def test_every_usual_spelling_gives_its_set(text, members):
    assert read_set(text, ["t"]).matches(members)


@pytest.mark.parametrize(
    "text", ["", "?", "[5; 2]", "[0,5,2]", "s < 3", "t < ", "1 < 2", "not all", "@0", "2t < 3"]
)
def test_what_is_no_set_is_unreadable(text):
    with pytest.raises(Unreadable):
        read_set(text, ["t"])


def test_a_rounded_end_counts_unless_fractions_are_asked_for():
    third = between(F(1, 3), None)
    assert read_set("t >= 0,33").matches(third)
    assert not read_set("t >= 0,33").matches(third, rounding=False)
    assert not any(read_set(text).matches(third) for text in ("t >= 0.3", "t > 0.33"))


def test_the_parameter_may_have_any_name():
    names = [read_set(text).name for text in ("1 <= c_1 <= 4", "Δb2 >= -3", "b_{2} in [1; 2]", "R")]
    assert names == ["c1", "deltab2", "b2", None]


@given(intervals, intervals, st.fractions(-4, 4, max_denominator=4))
def test_set_operations_agree_with_membership(first, second, t):
    a, b = RealSet.of(*first), RealSet.of(*second)
    p, q = any(t in i for i in first), any(t in i for i in second)
    assert [t in s for s in (a | b, a & b, a - b, a ^ b)] == [p or q, p and q, p and not q, p != q]
    assert not a or a.example() in a


@given(intervals, st.sampled_from(["en", "cs", "pl"]))
def test_written_and_worded_sets_read_back(parts, language):
    members = RealSet.of(*parts)
    assert read_set(write_set(members).replace("{no-value}", "none")).value == members
    assert read_set(Speaker(language).text(set_phrase(members, "t"))).value == members


@given(st.text("t12,;.()[]<>={}-∞U\\/ @", max_size=12))
def test_no_text_crashes_the_reader(text):
    with suppress(Unreadable):
        assert isinstance(read_set(text).value, RealSet)
