"""Reasons as data: a message key and its values. The wording lives in `templates/messages`.

A value is a number (int, Fraction, BigM), a tuple (a vector), a list (an enumeration: "a, b and
c"), a plain `str` (text, never markup), another Phrase, or one of the classes below.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field
from fractions import Fraction
from functools import lru_cache

from .big_m import Value
from .numbers import ZERO
from .records import record


class Name(str):
    """A variable or label, to be set as mathematics: `x1`, `x2+`, `x3'`, `z`, `tables`."""

    __slots__ = ()


# One object for each name, which a writer then knows at a glance.
name_of: Callable[[str], Name] = lru_cache(maxsize=4096)(Name)


class Sign(str):
    """A relation to be set as mathematics: `<=`, `>=`, `=`, `<`, `>` or `!=`."""

    __slots__ = ()


@record
class Linear:
    """A linear expression. Printers leave out zero terms and unit coefficients."""

    terms: tuple[tuple[Value, str], ...]
    constant: Value = ZERO
    constant_first: bool = False


@record
class Products:
    """A scalar product multiplied out, such as 2·3 + (−1)·4."""

    pairs: tuple[tuple[Fraction, Fraction], ...]


@record
class Division:
    """A division with its result, as in a ratio test: 12 : 8 = 3/2."""

    top: Fraction
    bottom: Fraction
    result: Fraction


@record
class Phrase:
    """`key` is `file.name`: the message `name` in `templates/messages/file.toml`."""

    key: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)


def phrase(key: str, /, **values: object) -> Phrase:
    return Phrase(key, values)


def linear(coefficients: Iterable[Value], names: Iterable[str], constant: Value = ZERO) -> Linear:
    return Linear(tuple(zip(coefficients, names, strict=True)), constant)


def products(left: Iterable[Fraction], right: Iterable[Fraction]) -> Products:
    return Products(tuple(zip(left, right, strict=True)))
