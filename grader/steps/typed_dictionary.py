"""Reads the right side of a dictionary row, keeping M and the digits of rounded decimals."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache

from ...solver.big_m import combine
from ...solver.errors import InputError
from ...solver.numbers import ONE, parse_number
from ...solver.readers.expressions import parse_linear
from ..findings import Unreadable
from ..typed.numbers import Typed, label_form, read_number


def dictionary_row(text: str, names: Mapping[str, str]) -> dict[str, Typed] | None:
    """Coefficients by variable, with the constant under "". None when the text is not linear."""
    try:
        return _plain_terms(text, names) or _any_expression(text, names)
    except (InputError, Unreadable):
        return None


def _plain_terms(text: str, names: Mapping[str, str]) -> dict[str, Typed] | None:
    """A sum of `coefficient variable` terms, each variable once."""
    if re.search(r"[\d.,]\s+\d", text):
        return None
    rest, pattern = label_form(text), _term_pattern(tuple(names))
    terms: dict[str, Typed] = {}
    while rest:
        match = pattern.match(rest)
        if match is None or not (match[2] or match[3]) or (terms and not match[1]):
            return None
        name = names[match[3]] if match[3] else ""
        try:
            size = read_number(match[2], True) if match[2] else Typed(ONE)
        except Unreadable:
            return None
        factor = parse_number(f"{match[1]}1/{match[4] or 1}")
        value = combine((factor, size.value))
        if name in terms:
            value = combine((1, value), (1, terms[name].value))
        terms[name] = Typed(value, 0 if match[4] else size.decimals)
        rest = rest[match.end() :]
    return terms


def _any_expression(text: str, names: Mapping[str, str]) -> dict[str, Typed]:
    expression = parse_linear(text, list(names))
    terms = {names[name]: Typed(value) for name, value in expression.coefficients.items()}
    return terms | {"": Typed(expression.constant)}


@lru_cache(maxsize=64)
def _term_pattern(names: tuple[str, ...]) -> re.Pattern[str]:
    variable = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    number = r"[\d.,]+(?:/\d+)?"
    size = rf"\([-+\d.,/m*]+\)|(?:{number}\*?)?m(?:/\d+)?|{number}"
    return re.compile(rf"([+-]?)({size})??\*?(?:({variable})(?:/(\d+))?)?(?=[+-]|$)")
