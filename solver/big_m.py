"""Numbers of the form a + bM, where M is larger than any number in sight."""

from __future__ import annotations

from fractions import Fraction

from .numbers import ZERO, dot, negative
from .records import record


@record
class BigM:
    """`constant + m * M`, with `m` never zero: `with_m` gives a plain Fraction then."""

    constant: Fraction
    m: Fraction

    def __str__(self) -> str:
        """As typed on an answer sheet, without spaces: `3-2M`, `M/2`."""
        size = abs(self.m)
        term = "M" if size.numerator == 1 else f"{size.numerator}M"
        term += "" if size.denominator == 1 else f"/{size.denominator}"
        sign = "-" if self.m < 0 else "+" if self.constant else ""
        return f"{self.constant or ''}{sign}{term}"


Value = Fraction | BigM


def with_m(constant: Fraction, m: Fraction) -> Value:
    return BigM(constant, m) if m else constant


def split_m(value: Value) -> tuple[Fraction, Fraction]:
    """The constant and the coefficient of M."""
    return (value.constant, value.m) if isinstance(value, BigM) else (value, ZERO)


def negated(value: Value) -> Value:
    if isinstance(value, BigM):
        return BigM(negative(value.constant), negative(value.m))
    return negative(value)


def combine(*terms: tuple[int | Fraction, Value]) -> Value:
    """The sum of `factor * value` over the terms."""
    factors = [factor for factor, _ in terms]
    parts = [split_m(value) for _, value in terms]
    constant = dot(factors, [a for a, _ in parts])
    return with_m(constant, dot(factors, [m for _, m in parts]))
