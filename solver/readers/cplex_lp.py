"""The CPLEX LP format."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..errors import InputError
from ..numbers import ONE, ZERO, parse_number, plain
from .expressions import Expression, nonlinear
from .limits import within_digits
from .reading import Draft, Reading, excerpt
from .solver_files import INFINITY_WORDS, add_range, limit_number, note_negative_uppers, set_bound

SECTIONS = {
    **dict.fromkeys(("max", "maximize", "maximise", "maximum"), "max"),
    **dict.fromkeys(("min", "minimize", "minimise", "minimum"), "min"),
    **dict.fromkeys(("subject to", "such that", "st", "s.t.", "st.", "lazy constraints"), "rows"),
    **dict.fromkeys(("bounds", "bound"), "bounds"),
    **dict.fromkeys(("general", "generals", "gen", "integer", "integers", "int"), "general"),
    **dict.fromkeys(("binary", "binaries", "bin"), "binary"),
    **dict.fromkeys(("semi-continuous", "semis", "semi"), "semi-continuous variables"),
    **dict.fromkeys(("general constraints", "gencons", "pwlobj", "pwl"), "general constraints"),
    **{"sos": "special ordered sets", "user cuts": "user cuts", "end": "end"},
}
_NAME = r"[^\s<>=+\-*^:\[\]]"
_TOKEN = re.compile(
    r"(?P<word>(?i:subject\s+to|such\s+that|semi-continuous|(?:lazy|general)\s+constraints"
    r"|user\s+cuts)\b)"
    rf"|(?P<label>(?<![^\s])[0-9]{_NAME}{{0,255}}(?=\s?:))"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?:/[0-9]+)?)"
    r"|(?P<relation>[<>]\s?=|=\s?[<>]|==|[<>=])"
    rf"|(?P<name>{_NAME}+(?:\[[^\s\[\]]*\]{_NAME}*)*)"
    r"|(?P<sign>->|\S)"
)


class _Token(NamedTuple):
    sort: str
    text: str
    line: int


def parse_lp(text: str) -> Reading:
    reader = _Reader(text)
    try:
        return reader.read()
    except InputError as error:
        raise error.at(line=reader.taken.line) from None


def _tokens(text: str) -> Iterator[_Token]:
    number = 1
    for number, line in enumerate(text.rstrip().split("\n"), 1):
        for match in _TOKEN.finditer(plain(line.partition("\\")[0])):
            yield _Token(str(match.lastgroup), match[0], number)
    while True:
        yield _Token("end", "", number)


class _Reader:
    def __init__(self, text: str) -> None:
        self.stream = _tokens(text)
        self.token, self.following = next(self.stream), next(self.stream)
        self.taken = _Token("end", "", self.token.line)
        self.draft = Draft()
        self.with_lower: set[str] = set()
        self.binaries: list[str] = []

    def take(self) -> _Token:
        self.taken, self.token, self.following = self.token, self.following, next(self.stream)
        return self.taken

    def section(self) -> str | None:
        """The section that opens here. A keyword may also be a label (`end:`) or a variable."""
        if self.token.sort == "end":
            return "end"
        section = SECTIONS.get(" ".join(self.token.text.lower().split()))
        after = self.following if self.following.line == self.token.line else None
        if after is None or self.token.sort == "word":
            return section
        if after.text == ":" or after.sort == "relation" or after.text.lower() == "free":
            return None
        return None if after.text in ("+", "-") and section != "rows" else section

    def read(self) -> Reading:
        draft = self.draft
        sense = SECTIONS.get(self.take().text.lower())
        if sense not in ("max", "min"):
            raise InputError("an LP file must begin with Maximize or Minimize")
        draft.sense = "max" if sense == "max" else "min"
        self.colon()
        self.label()
        objective = self.expression(may_be_empty=True)
        draft.costs, draft.constant = objective.coefficients, objective.constant
        readers = {"rows": self.row, "bounds": self.bound}
        readers |= {"general": self.integer, "binary": self.binary}
        while (section := self.section()) != "end":
            if section is None:
                raise self.unexpected("a sign or the next section")
            self.take()
            self.colon()
            if section in ("max", "min"):
                raise InputError("there is a second objective", hint="Keep one problem in a file.")
            while self.section() is None:
                if section not in readers:
                    raise InputError(f"{section} are no part of a linear program")
                readers[section]()
        if self.take().sort == "end":
            draft.note("no_end")
        elif self.token.sort != "end":
            raise self.unexpected("nothing after End")
        for name in self.binaries:
            low, high = draft.bounds[name]
            draft.bounds[name] = (max(low or ZERO, ZERO), ONE if high is None else min(high, ONE))
        note_negative_uppers(draft, self.with_lower)
        return draft.finish()

    def colon(self) -> None:
        if self.token.text == ":":
            self.take()

    def label(self) -> None:
        if self.following.text == ":" and self.token.sort != "word":
            self.take()
            self.take()

    def signs(self) -> int:
        sign = 1
        while self.token.text in ("+", "-"):
            sign *= -1 if self.take().text == "-" else 1
        return sign

    def expression(self, may_be_empty: bool = False) -> Expression:
        terms: dict[str, Fraction] = {}
        constant = ZERO
        more = not (may_be_empty and self.section()) and self.token.sort != "relation"
        while more:
            value = Fraction(self.signs())
            numbered = self.token.sort == "number"
            if numbered:
                value *= parse_number(self.take().text)
                if self.token.text == "*":
                    self.take()
            ends = numbered and self.token.line > self.taken.line and self.section()
            if self.token.sort == "name" and not ends and self.following.text != ":":
                name = self.variable()
                if name in terms:
                    self.draft.note("repeated_term", line=self.taken.line, name=name)
                terms[name] = within_digits(terms.get(name, ZERO) + value)
            elif numbered:
                constant = within_digits(constant + value)
            else:
                raise self.unexpected("a term")
            more = self.token.text in ("+", "-")
        return Expression(terms, constant)

    def variable(self) -> str:
        if self.token.sort != "name":
            raise self.unexpected("a variable")
        name = self.take().text
        if name[0] in ",/.":
            hint = "An LP file needs a decimal point, and the coefficient before the variable."
            raise InputError(f"{excerpt(name)} is not a name", hint=hint)
        if re.fullmatch(r"[a-zA-Z][0-9]*/[0-9.]+", name):
            self.draft.note("slash", line=self.taken.line, text=name)
        if re.match(r"(?i)(?:abs|sqrt|exp|log|sin|cos)\(|\|", name) or re.search("[²³]", name):
            raise nonlinear(excerpt(name))
        self.draft.declare(name)
        return name

    def limit(self) -> Fraction:
        sign = self.signs()
        if self.token.sort != "number" and self.token.text.lower() not in INFINITY_WORDS:
            raise self.unexpected("a number (variables belong on the left)")
        return sign * limit_number(self.take().text)

    def relation(self) -> int:
        """1 for an upper limit, -1 for a lower one and 0 for an equation."""
        if self.token.sort != "relation":
            raise self.unexpected("a sign, <=, >= or =")
        text = self.take().text
        return ("<" in text) - (">" in text)

    def row(self) -> None:
        self.label()
        left = self.expression()
        limits: dict[int, Fraction] = {}
        if not left.coefficients and self.taken.sort == "number":
            side = self.relation()
            first, left = left.constant, self.expression()
            limits = dict.fromkeys((-side,) if side else (-1, 1), first)
        if not limits or self.token.sort == "relation":
            side = self.relation()
            if limits and (not side or side in limits):
                raise InputError("the two relations of a ranged row must point the same way")
            limits |= dict.fromkeys((side,) if side else (-1, 1), self.limit())
        if self.token.line == self.taken.line and self.following.text != ":" and not self.section():
            raise self.unexpected("the end of the row (variables belong on the left)")
        if left.constant and left.coefficients:
            self.draft.note("left_constant", line=self.taken.line)
        moved = {side: value - left.constant for side, value in limits.items()}
        add_range(self.draft, left.coefficients, moved.get(-1), moved.get(1))

    def bound(self) -> None:
        limits = []
        if self.token.sort != "name" or self.token.text.lower() in INFINITY_WORDS:
            value = self.limit()
            limits.append((-self.relation(), value))
        name = self.variable()
        if not limits and self.token.text.lower() == "free":
            self.take()
            self.draft.bounds[name] = (None, None)
        elif not limits or self.token.sort == "relation":
            limits.append((self.relation(), self.limit()))
        for side, value in limits:
            for end in (side,) if side else (-1, 1):
                set_bound(self.draft, name, end, value)
            if side <= 0:
                self.with_lower.add(name)

    def integer(self) -> None:
        self.draft.integers[self.variable()] = None

    def binary(self) -> None:
        self.integer()
        self.binaries.append(self.taken.text)

    def unexpected(self, wanted: str) -> InputError:
        token = self.token
        if token.text in ("[", "^", "*"):
            return nonlinear("a quadratic term or a product").at(line=token.line)
        if token.text == "->":
            return InputError("an indicator constraint is not linear", line=token.line)
        found = excerpt(token.text) if token.text else "the end of the file"
        after = f" after {excerpt(self.taken.text)}" if self.taken.text else ""
        return InputError(f"found {found}{after}, but expected {wanted}", line=token.line)
