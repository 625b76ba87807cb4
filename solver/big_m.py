"""Numbers of the form a + bM, where M is larger than any number in sight."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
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
    return (value.constant, value.m) if isinstance(value, BigM) else (value, Fraction(0))


def combine(*terms: tuple[int | Fraction, Value]) -> Value:
    """The sum of `factor * value` over the terms."""
    constant = m = Fraction(0)
    for factor, value in terms:
        a, b = split_m(value)
        constant += factor * a
        m += factor * b
    return with_m(constant, m)
