"""Exact numbers from what people and programs write. `0.6` is 3/5."""

from __future__ import annotations

import numbers
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import gcd

from .errors import InputError

Vector = tuple[Fraction, ...]
Matrix = tuple[Vector, ...]

ZERO = Fraction(0)
ONE = Fraction(1)
MAX_DIGITS = 200
MAX_EXPONENT = 308

_COMMON_TOP, _COMMON_BOTTOM, _KEPT = 10_000, 256, 500

_DECIMAL = r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eEdD][+-]?[0-9]+)?"
_NUMBER = re.compile(rf"([+-]?)\s*({_DECIMAL})(?:\s*/\s*([+-]?{_DECIMAL}))?")
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200c\u200d\u200e\u200f\u2060\u00ad", "")
    | dict.fromkeys("·×⋅∙∗", "*")
    | dict.fromkeys("≤⩽≦", "<=")
    | dict.fromkeys("≥⩾≧", ">=")
    | dict.fromkeys("⁄∕", "/")
    | dict.fromkeys("′’", "'")
    | dict(zip("₀₁₂₃₄₅₆₇₈₉⁺⁻", "0123456789+-", strict=True))
    | {c: unicodedata.normalize("NFKD", c).replace("⁄", "/") for c in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"}
)
_MIXED = re.compile(r"([0-9]+)([½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞])")


class _Over(dict[int, Fraction]):
    """The fractions over one denominator, by numerator."""

    def __init__(self, bottom: int) -> None:
        self.bottom = bottom

    def __missing__(self, top: int) -> Fraction:
        if not -_COMMON_TOP < top < _COMMON_TOP or not 0 < self.bottom < _COMMON_BOTTOM:
            return Fraction(top, self.bottom)
        common = gcd(top, self.bottom)
        if common > 1:
            value = over(self.bottom // common)[top // common]
        else:
            value = Fraction(top, self.bottom) if top else ZERO
        if len(self) > _KEPT:
            self.clear()
        self[top] = value
        return value


# `over(8)[5]` is 5/8. Small numbers recur, and looking one up is many times faster than making it.
over: Callable[[int], Mapping[int, Fraction]] = lru_cache(maxsize=2 * _COMMON_BOTTOM)(_Over)


def fraction(top: int, bottom: int) -> Fraction:
    return over(bottom)[top]


def plain(text: str) -> str:
    """Typographic minus signs, spaces, subscripts and relations as their ASCII twins."""
    if text.isascii():
        return text
    # 2½ is five halves; replacing the sign alone would make it 21/2.
    text = _MIXED.sub(lambda m: str(parse_number(m[1]) + parse_number(m[2])), text)
    return text.translate(_TYPOGRAPHY)


@lru_cache(maxsize=4096)
def parse_number(text: str) -> Fraction:
    """An integer, a fraction, or a decimal with a point or a comma and perhaps an exponent.

    >>> parse_number("−1,5"), parse_number("5/8"), parse_number("1.0D3")
    (Fraction(-3, 2), Fraction(5, 8), Fraction(1000, 1))
    """
    if len(text) > MAX_DIGITS:
        raise InputError(f"the number {text[:20]}… is longer than the limit of {MAX_DIGITS} digits")
    match = _NUMBER.fullmatch(plain(text).strip())
    if match is None:
        raise InputError(f"{text!r} is not a number", hint="Write 3, -5/8 or 0.25.")
    value = _decimal(match[2])
    if match[3]:
        divisor = _decimal(match[3])
        if not divisor:
            raise InputError(f"{text!r} divides by zero")
        value /= divisor
    return negative(value) if match[1] == "-" else value


def exact(value: object) -> Fraction:
    """A Fraction from any number or numeral. A float counts as the decimal that it prints as."""
    if type(value) is int:
        return over(1)[value]
    if type(value) is str:
        return parse_number(value)
    if isinstance(value, Fraction):
        return value
    if isinstance(value, bool):
        raise InputError(f"{value!r} is not a number")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | numbers.Real):
        return parse_number(str(value))
    raise InputError(f"{value!r} is not a number")


def vector(values: Iterable[object]) -> Vector:
    return tuple(map(exact, values))


def negative(value: Fraction) -> Fraction:
    top, bottom = value.as_integer_ratio()
    return over(bottom)[-top]


def dot(left: Iterable[Fraction | int], right: Iterable[Fraction]) -> Fraction:
    top, bottom = dot_ratio(left, right)
    return over(bottom)[top]


def dot_ratio(left: Iterable[Fraction | int], right: Iterable[Fraction]) -> tuple[int, int]:
    """A scalar product as a numerator and a positive denominator, not in lowest terms."""
    top, bottom = 0, 1
    for a, b in zip(left, right, strict=True):
        if a is not ZERO and b is not ZERO:  # Most zeros are this one object.
            p, q = a.as_integer_ratio()
            r, s = b.as_integer_ratio()
            size = q * s
            if size == bottom:
                top += p * r
            else:
                common = gcd(size, bottom)
                top = top * (size // common) + p * r * (bottom // common)
                bottom *= size // common
    return top, bottom


def _decimal(text: str) -> Fraction:
    if text.isdigit():
        return over(1)[int(text)]
    mantissa, _, exponent = text.lower().replace("d", "e").replace(",", ".").partition("e")
    if exponent and abs(int(exponent)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {text} is beyond the limit of {MAX_EXPONENT}")
    return Fraction(mantissa) * Fraction(10) ** int(exponent or 0)
