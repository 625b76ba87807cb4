"""A problem written as CPLEX LP or as textbook text, exactly in both."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import lcm

from ..errors import InputError
from ..linear_algebra import unit_vector
from ..numbers import ZERO
from ..problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, default_names
from .cplex_lp import SECTIONS
from .solver_files import INFINITE
from .textbook import parse_textbook

# C's strtod, which solvers use, reads a name that starts with inf or nan as a number.
_LP_NAME = re.compile(r"(?!(?i:inf|nan))[A-Za-z_][A-Za-z0-9_.'()]{0,200}")
_RESERVED = (*SECTIONS, "free", "subject", "such")
_GLUE = "\0"


def write_lp(problem: Problem) -> str:
    """The format has only decimals, so a third is cleared away.

    A row is multiplied out, a bound becomes a row, and an objective gets a variable of its own,
    which one more row defines. GLPK reads neither a constant nor a file without rows, so a
    constant is the cost of a variable fixed at 1, and no rows are written as the row 0 >= 0.
    """
    names, lines = list(problem.names), []
    if not all(_LP_NAME.fullmatch(n) and n.lower() not in _RESERVED for n in names):
        names = list(default_names(problem.n))
        pairs = zip(names, problem.names, strict=True)
        lines += [f"\\ {new} stands for {' '.join(old.split())}" for new, old in pairs]
    rows = [(a, str(r), b) for a, r, b in zip(problem.A, problem.relations, problem.b, strict=True)]
    bounds = []
    for j, (name, ends) in enumerate(zip(names, problem.bounds, strict=True)):
        written = ["-inf", "+inf"]
        for side, (end, relation) in enumerate(zip(ends, (">=", "<="), strict=True)):
            if end is not None and _is_decimal(end) and abs(end) < INFINITE:
                written[side] = _decimal(end)
            elif end is not None:
                rows.append((unit_vector(problem.n, j), relation, end))
        if written == ["-inf", "+inf"]:
            bounds.append(f" {name} free")
        elif written != ["0", "+inf"]:
            bounds.append(f" {written[0]} <= {name} <= {written[1]}")
    costs, constant = problem.c, problem.constant
    if not all(map(_is_decimal, (*costs, constant))):
        names.append(_fresh("objective", names))
        rows = [((*a, ZERO), relation, b) for a, relation, b in rows]
        rows.append(((*costs, Fraction(-1)), "=", -constant))
        bounds.append(f" {names[-1]} free")
        costs, constant = unit_vector(len(names), problem.n), ZERO
    if constant:
        names.append(_fresh("Constant", names))
        rows = [((*a, ZERO), relation, b) for a, relation, b in rows]
        bounds.append(f" {names[-1]} = 1")
        costs = (*costs, constant)
    rows = rows or [((ZERO,) * len(names), ">=", ZERO)]
    lines.append("Maximize" if problem.sense == "max" else "Minimize")
    # Zero costs are written too: a reader numbers the variables as it meets them.
    lines.append(_wrapped(f" obj: {_sum(zip(costs, names, strict=True), ZERO, _decimal)}"))
    lines.append("Subject To")
    for i, (a, relation, b) in enumerate(rows, 1):
        scale = _scale(a, b)
        left = _sum(_nonzero([scale * v for v in a], names), ZERO, _decimal)
        lines.append(_wrapped(f" c{i}: {left}{_GLUE}{relation}{_GLUE}{_decimal(scale * b)}"))
    return "\n".join([*lines, *(["Bounds", *bounds] if bounds else []), "End", ""])


def write_text(problem: Problem) -> str:
    """Text that reads back as the same problem. Names that text cannot hold become x1, x2, ..."""
    plain = _text(problem)
    for text in (plain, f"variables: {', '.join(problem.names)}\n{plain}"):
        try:
            if parse_textbook(text).problem == problem:
                return text
        except InputError:
            continue
    renamed = replace(problem, names=default_names(problem.n))
    pairs = zip(renamed.names, problem.names, strict=True)
    legend = [f"# {new} stands for {' '.join(old.split())}\n" for new, old in pairs if new != old]
    return "".join(legend) + _text(renamed)


def _fresh(name: str, taken: Sequence[str]) -> str:
    return name + "_" * max(map(len, taken)) * (name in taken)


def _scale(a: Sequence[Fraction], b: Fraction) -> Fraction:
    """A factor that makes the row decimal, with a right-hand side that is not read as infinite."""
    scale = Fraction(
        1 if all(map(_is_decimal, (*a, b))) else lcm(*(v.denominator for v in (*a, b)))
    )
    while abs(scale * b) >= INFINITE:
        scale /= 10
    return scale


def _text(problem: Problem) -> str:
    names = problem.names
    costs = [
        (c, n)
        for j, (c, n) in enumerate(zip(problem.c, names, strict=True))
        if c or not any(problem.column(j))
    ]
    lines = [f"{problem.sense} {_sum(costs or [(ZERO, names[0])], problem.constant, str)}"]
    lines.append("subject to")
    for a, relation, b in zip(problem.A, problem.relations, problem.b, strict=True):
        left = _sum(_nonzero(a, names), ZERO, str)
        # A bare `x1 >= 0` would be read as a sign condition, and not as a row.
        lines.append(f"  {'1 ' if left in names and not b else ''}{left} {relation} {b}")
    signs = {NONNEGATIVE: ">= 0", NONPOSITIVE: "<= 0", FREE: "free"}
    for bound, words in signs.items():
        if alike := [n for n, own in zip(names, problem.bounds, strict=True) if own == bound]:
            lines.append(f"  {', '.join(alike)} {words}")
    others = [(n, b) for n, b in zip(names, problem.bounds, strict=True) if b not in signs]
    lines += ["bounds"] if others else []
    for name, (low, high) in others:
        upper = "" if high is None else f" <= {high}"
        lines.append(f"  {'-inf' if low is None else low} <= {name}{upper}")
    return "\n".join([*lines, ""]).replace(_GLUE, " ")


def _nonzero(values: Sequence[Fraction], names: Sequence[str]) -> list[tuple[Fraction, str]]:
    return [pair for pair in zip(values, names, strict=True) if pair[0]] or [(ZERO, names[0])]


def _sum(
    terms: Iterable[tuple[Fraction, str]], constant: Fraction, show: Callable[[Fraction], str]
) -> str:
    text = ""
    for value, name in (*terms, *([(constant, "")] if constant else [])):
        size = (
            name if abs(value) == 1 and name else _GLUE.join(filter(None, (show(abs(value)), name)))
        )
        sign = "-" if value < 0 else "+"
        text += f" {sign}{_GLUE}{size}" if text else sign.strip("+") + size
    return text


def _wrapped(line: str) -> str:
    parts = textwrap.wrap(
        line, 100, subsequent_indent="   ", break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(parts).replace(_GLUE, " ")


def _places(value: Fraction) -> int | None:
    """How many decimal places hold the value exactly, if any number does."""
    powers = range(value.denominator.bit_length())
    return next((k for k in powers if 10**k % value.denominator == 0), None)


def _is_decimal(value: Fraction) -> bool:
    return _places(value) is not None


def _decimal(value: Fraction) -> str:
    places = _places(value)
    if not places:
        return str(value)
    digits = str(abs(value) * 10**places).rjust(places + 1, "0")
    return f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"
