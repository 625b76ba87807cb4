"""Exact numbers from what people and programs write. `0.6` is 3/5."""

from __future__ import annotations

import numbers
import re
import unicodedata
from collections.abc import Callable, Iterable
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


# The numbers of an exam recur, and looking one up is ten times faster than making it.
fraction: Callable[[int, int], Fraction] = lru_cache(maxsize=16384)(Fraction)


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
    return -value if match[1] == "-" else value


def exact(value: object) -> Fraction:
    """A Fraction from any number or numeral. A float counts as the decimal that it prints as."""
    if type(value) is int:
        return fraction(value, 1)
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
    return fraction(-top, bottom)


def dot(left: Iterable[Fraction | int], right: Iterable[Fraction]) -> Fraction:
    return fraction(*dot_ratio(left, right))


def dot_ratio(left: Iterable[Fraction | int], right: Iterable[Fraction]) -> tuple[int, int]:
    """A scalar product as a numerator and a positive denominator, not in lowest terms."""
    top, bottom = 0, 1
    for a, b in zip(left, right, strict=True):
        p, q = a.as_integer_ratio()
        if p:
            r, s = b.as_integer_ratio()
            size = q * s
            if size == bottom:
                top += p * r
            elif r:
                common = gcd(size, bottom)
                top = top * (size // common) + p * r * (bottom // common)
                bottom *= size // common
    return top, bottom


def _decimal(text: str) -> Fraction:
    if text.isdigit():
        return Fraction(int(text))
    mantissa, _, exponent = text.lower().replace("d", "e").replace(",", ".").partition("e")
    if exponent and abs(int(exponent)) > MAX_EXPONENT:
        raise InputError(f"the exponent of {text} is beyond the limit of {MAX_EXPONENT}")
    return Fraction(mantissa) * Fraction(10) ** int(exponent or 0)
