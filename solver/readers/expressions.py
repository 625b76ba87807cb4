"""One linear expression, as people type it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction

from ..errors import InputError
from ..numbers import ONE, ZERO, Vector, parse_number
from ..records import record
from .limits import MAX_DEPTH, check_size, within_digits
from .reading import excerpt
from .tokens import Names, Token, spelled, tidy, tokenize

_CLOSING = {"(": ")", "[": "]", "{": "}"}
_FRACTIONS = ("\\frac", "\\dfrac", "\\tfrac")
_FUNCTIONS = ("abs", "sqrt", "exp", "log", "ln", "sin", "cos", "tan", "tg", "min", "max", "pow")
_LINEAR_HINT = "Each term must be a number, or a number times one variable."


@record
class Expression:
    """Coefficients by name, in the order of appearance. A term that cancels stays, as zero."""

    coefficients: dict[str, Fraction]
    constant: Fraction = ZERO

    def vector(self, names: Iterable[str]) -> Vector:
        return tuple(self.coefficients.get(name, ZERO) for name in names)

    def times(self, factor: Fraction) -> Expression:
        terms = {name: within_digits(factor * a) for name, a in self.coefficients.items()}
        return Expression(terms, within_digits(factor * self.constant))

    def minus(self, other: Expression) -> Expression:
        return _total((self, other.times(-ONE)))


def parse_linear(text: str, names: Iterable[str] | None = None) -> Expression:
    """With `names`, only those variables are allowed, in any case, the longest match first.

    >>> parse_linear("9 - x_2/4 + 2(x1 + 1,5)").vector(["x1", "x2"])
    (Fraction(2, 1), Fraction(-1, 4))
    """
    known = None if names is None else Names(names)
    expression = parse_tokens(tokenize(tidy(text), known))
    check_names(expression.coefficients, known)
    return expression


def parse_tokens(tokens: Sequence[Token]) -> Expression:
    if not tokens:
        raise InputError("an expression is missing")
    parser = _Parser(tokens)
    expression = parser.sum(0)
    if parser.at < len(tokens):
        raise parser.unexpected()
    return expression


def check_names(found: Iterable[str], known: Names | None, others: Collection[str] = ()) -> None:
    """Refuse unknown variables, and names such as `x1x2` that are products of two."""
    for name in found:
        if known and known.find(name):
            continue
        factors = known.all if known else others
        if re.fullmatch(r"([a-zA-Z])_?[0-9]+\1_?[0-9]+", name) or any(
            name[:cut] in factors and name[cut:] in factors for cut in range(1, min(len(name), 9))
        ):
            raise nonlinear(f"{excerpt(name)} is a product of variables")
        if known:
            hint = f"The variables are {', '.join(known.all[:20])}."
            raise InputError(f"{excerpt(name)} is not a variable of this problem", hint=hint)


def nonlinear(cause: str) -> InputError:
    return InputError(f"nonlinear term: {cause}", hint=_LINEAR_HINT)


def _total(parts: Iterable[Expression]) -> Expression:
    terms: dict[str, Fraction] = {}
    constant = ZERO
    for part in parts:
        for name, a in part.coefficients.items():
            terms[name] = within_digits(terms[name] + a) if name in terms else a
        constant = within_digits(constant + part.constant) if part.constant else constant
    check_size(0, len(terms))
    return Expression(terms, constant)


class _Parser:
    """Recursive descent. Products go left to right, so `3/4x` is three quarters of x."""

    def __init__(self, tokens: Sequence[Token]) -> None:
        self.tokens = list(tokens)
        self.at = 0

    def peek(self) -> Token:
        return self.tokens[self.at] if self.at < len(self.tokens) else Token("sign", "")

    def take(self, *signs: str) -> str:
        token = self.peek()
        if token.sort != "sign" or token.text not in signs:
            return ""
        self.at += 1
        return token.text

    def sum(self, depth: int) -> Expression:
        if depth > MAX_DEPTH:
            raise InputError(f"brackets are nested deeper than the limit of {MAX_DEPTH}")
        parts = [self.product(depth)]
        while self.peek().text in ("+", "-"):
            parts.append(self.product(depth))
        return _total(parts)

    def product(self, depth: int) -> Expression:
        start = self.at
        value = self.signed(depth)
        number = value.constant if not value.coefficients else ONE
        scaled = value if value.coefficients else None
        while True:
            operator, token = self.take("*", "/"), self.peek()
            if not operator and token.sort != "name" and token.text not in (*_CLOSING, *_FRACTIONS):
                break
            factor = self.signed(depth)
            if not factor.coefficients:
                if operator == "/" and not factor.constant:
                    raise InputError(f"{spelled(self.tokens[start : self.at])} divides by zero")
                step = 1 / factor.constant if operator == "/" else factor.constant
                number = within_digits(number * step)
            elif operator == "/":
                raise nonlinear(f"{spelled(self.tokens[start : self.at])} divides by a variable")
            elif scaled is not None:
                raise nonlinear(f"{spelled(self.tokens[start : self.at])} multiplies variables")
            else:
                scaled = factor
        if scaled is None:
            return Expression({}, number)
        return scaled if number == 1 else scaled.times(number)

    def signed(self, depth: int) -> Expression:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        start = self.at
        value = self.atom(depth)
        if self.take("^", "**"):
            term = spelled(self.tokens[start : self.at + (3 if self.peek().text == "{" else 1)])
            if value.coefficients or self.peek().sort == "name":
                raise nonlinear(f"{term} is a power")
            raise InputError(f"the power {term} is not read", hint="Write the number out.")
        return value.times(-ONE) if negative else value

    def atom(self, depth: int) -> Expression:
        token = self.peek()
        if token.sort == "number":
            self.at += 1
            return Expression({}, parse_number(token.text))
        if token.sort == "name":
            self.at += 1
            if token.text.lower() in _FUNCTIONS and self.peek().text in _CLOSING:
                raise nonlinear(f"the function {token.text}")
            return Expression({token.text: ONE})
        if self.take(*_FRACTIONS):
            start = self.at - 1
            top, bottom = self.argument(depth), self.argument(depth)
            if bottom.coefficients:
                raise nonlinear(f"{spelled(self.tokens[start : self.at])} divides by a variable")
            if not bottom.constant:
                raise InputError(f"{spelled(self.tokens[start : self.at])} divides by zero")
            return top.times(1 / bottom.constant)
        if opening := self.take(*_CLOSING):
            value = self.sum(depth + 1)
            if not self.take(_CLOSING[opening]):
                if self.at < len(self.tokens):
                    raise self.unexpected()
                raise InputError(f"a bracket is not closed in {spelled(self.tokens)}")
            return value
        raise self.unexpected()

    def argument(self, depth: int) -> Expression:
        """In LaTeX an argument without braces is one digit: `\\frac12`."""
        token = self.peek()
        if token.sort == "number" and token.text.isdigit() and len(token.text) == 2:
            self.tokens[self.at] = Token("number", token.text[1])
            return Expression({}, parse_number(token.text[0]))
        if token.text in _FRACTIONS:
            raise self.unexpected()
        return self.atom(depth)

    def unexpected(self) -> InputError:
        token, near = self.peek(), spelled(self.tokens[max(0, self.at - 3) : self.at + 4])
        if token.text == "|":
            return nonlinear(f"the absolute value in {near}")
        if token.text == "√" or (token.text == "\\" and "sqrt" in near):
            return nonlinear(f"the root in {near}")
        if not token.text:
            return InputError(f"a term is missing after {near}")
        if token.sort == "number":
            hint = "Write a variable as x1, a mixed number as 3/2, and one constraint a line."
            return InputError(f"a sign is missing before {token.text[:20]} in {near}", hint=hint)
        return InputError(f"unexpected {token.text!r} in {near}")
