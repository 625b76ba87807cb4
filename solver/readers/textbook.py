"""A problem as it stands in a textbook or on a blackboard."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise

from ..errors import InputError
from ..numbers import ONE, parse_number
from ..phrases import Name
from ..problem import Bound, Relation
from . import keywords as words
from .clauses import COMMA, EVERY, clauses_of, is_variable, listed, sides_of
from .expressions import Expression, check_names, parse_tokens
from .keywords import folded
from .limits import check_size
from .lines import Statement
from .reading import Draft, Reading, at_line, excerpt
from .remarks import drop_labels, drop_units
from .separators import decimal_marks, settled
from .signs import Signs
from .statements import outline
from .tokens import Names, Token, spelled, tokenize
from .variable_lists import expand, ordered, written_out

_MIRRORED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}


def parse_textbook(
    text: str,
    file: str | None = None,
    names: Sequence[str] | None = None,
    assume_nonnegative: bool = True,
) -> Reading:
    """`names` fixes the variables and their order.

    Without `assume_nonnegative`, a variable that has no sign condition is free.
    """
    try:
        return _Reader(text, names).read(assume_nonnegative)
    except InputError as error:
        raise error.at(file) from None


class _Reader:
    def __init__(self, text: str, names: Sequence[str] | None) -> None:
        self.outline = outline(text)
        given = names or self.outline.declared
        check_size(0, len(given))
        self.known = Names(dict.fromkeys(given)) if given else None
        self.draft = Draft(self.outline.sense)
        self.draft.declare(*given)
        whole = "\n".join(s.text for s in (self.outline.objective, *self.outline.conditions))
        self.e_names = Names(set(re.findall(r"(?<![\w.])[eE][0-9]{0,4}(?!\w)", whole)))
        self.marks = decimal_marks(whole)
        self.spellings: dict[str, str] = {}
        self.first_lines: dict[str, int] = {}
        self.signs = Signs(self.draft)
        # Conditions such as `x >= 0` and `x1, ..., xn >= 0` wait until all variables are known.
        self.waiting: list[tuple[int, list[str], Bound | str]] = []
        self.line = self.outline.objective.line

    def read(self, assume_nonnegative: bool) -> Reading:
        draft = self.draft
        for key, line in self.outline.notes:
            draft.note(key, line=line.line, text=excerpt(line.text)[1:-1])
        drop_labels(self.outline, self.known.all if self.known else ())
        if not self.known:
            drop_units(self.outline, draft)
        with at_line(self.line):
            if not self.outline.objective.text:
                raise InputError("the objective is empty", hint="Write `max 0` if there is none.")
            objective = self.expression(self.tokens(self.outline.objective.text))
        draft.costs, draft.constant = objective.coefficients, objective.constant
        for statement in self.outline.conditions:
            self.line = statement.line
            with at_line(self.line):
                self.statement(statement)
        used = dict.fromkeys(draft.bounds)
        for number, items, condition in self.waiting:
            self.line = number
            with at_line(self.line):
                names = expand(items, used)
                self.declare(*names)
                for name in names:
                    self.signs.restrict(name, condition)
        for name, number in self.first_lines.items():
            with at_line(number):
                check_names([name], self.known, draft.bounds)
        order = self.known.all if self.known else ordered(list(draft.bounds))
        self.signs.settle(order, assume_nonnegative)
        if not self.known:
            draft.note_names("unused", [name for name in order if name not in used])
        return draft.finish(order)

    def tokens(self, text: str) -> list[Token]:
        tokens = tokenize(text, self.known, self.e_names)
        for at, token in enumerate(tokens):
            if token.sort == "number":
                tokens[at] = Token("number", settled(token.text, self.marks, self.draft, self.line))
            elif token.sort == "name":
                tokens[at] = Token("name", self.spelling(token.text))
        return tokens

    def spelling(self, name: str) -> str:
        """`X1` is x1, and `Tables` is tables. Single letters in two cases stay two variables."""
        if self.known:
            return name
        if re.fullmatch(r"X[0-9]+'*", name):
            return name.lower()
        return name if len(name) == 1 else self.spellings.setdefault(name.lower(), name)

    def expression(self, tokens: Sequence[Token]) -> Expression:
        expression = parse_tokens(tokens)
        self.declare(*expression.coefficients)
        for token, following in pairwise([*tokens, COMMA] if expression.coefficients else []):
            ambiguous = token.sort == "number" and re.search(r"[eE][0-9]", token.text)
            if ambiguous and following.text in ("+", "-", ","):
                value = parse_number(token.text)
                self.draft.note("exponent", line=self.line, text=token.text, value=value)
        return expression

    def declare(self, *names: str) -> None:
        for name in names:
            if name not in self.first_lines:
                self.first_lines[name] = self.line
                if name.lower() in words.INFINITIES:
                    raise InputError("infinity can only be the bound of a single variable")
                if name != name.swapcase() and name.swapcase() in self.first_lines:
                    self.draft.note("two_cases", names=[Name(name.swapcase()), Name(name)])
        self.draft.declare(*names)

    def statement(self, statement: Statement) -> None:
        text = written_out(statement.text)
        if first := words.DOMAIN_FIRST.match(folded(text)):
            items = listed(self.tokens(text[first.end() :].rstrip(",;")))
            if items:
                self.domain(items, str(first.lastgroup))
                return
        start = 0
        subjects: list[str] = []
        for match in words.DOMAIN_LAST.finditer(folded(text)):
            before = text[start : match.start()].rstrip()
            if before.endswith(("+", "-", "*", "=")) and not (self.known and before[-2:-1].strip()):
                continue
            clauses = list(clauses_of(self.tokens(before)))
            last = clauses.pop() if clauses and listed(clauses[-1]) else None
            for clause in clauses:
                subjects = self.clause(clause, statement.is_bound)
            subjects = listed(last) if last else subjects
            if not subjects and not start and not before:
                subjects = [EVERY]
            if not subjects:
                raise InputError(f"it is not clear which variables are {excerpt(match[0])}")
            self.domain(subjects, str(match.lastgroup))
            start = match.end()
        rest = re.sub(r"^ (?:and|a|i|oraz) ", "", text[start:])
        for clause in clauses_of(self.tokens(rest)):
            self.clause(clause, statement.is_bound)

    def domain(self, items: list[str], domain: str) -> None:
        self.waiting.append((self.line, items, domain))

    def clause(self, tokens: list[Token], is_bound: bool) -> list[str]:
        """Read one comparison or chain; return the variables whose sign it states."""
        sides, relations = sides_of(tokens)
        subjects: list[str] = []
        for (left, right), relation in zip(pairwise(sides), relations, strict=True):
            if listed(right) and not any(is_variable(token) for token in left):
                left, right, relation = right, left, _MIRRORED[relation]
            items = listed(left)
            if items and not any(is_variable(token) for token in right):
                self.single(items, relation, right, is_bound)
                subjects = items
                continue
            first, second = self.expression(left), self.expression(right)
            if not first.coefficients and not second.coefficients:
                raise InputError(f"{spelled(tokens)} compares two numbers and has no variable")
            if not first.coefficients:
                first, second, relation = second, first, _MIRRORED[relation]
            row = first.minus(second)
            self.draft.add_row(row.coefficients, relation, -row.constant)
        return subjects

    def single(
        self, items: list[str], relation: Relation, side: list[Token], is_bound: bool
    ) -> None:
        """Bare variables against a number: a sign condition, a bound, or one row each."""
        if side and side[-1].text.lower() in words.INFINITIES:
            if relation != (">=" if side[0].text == "-" else "<="):
                raise InputError(f"no number is {relation} {spelled(side)}")
            if relation == ">=":
                self.domain(items, "free")
            return
        value = parse_tokens(side).constant
        if is_bound or (not value and relation != "="):
            bound = (None if relation == "<=" else value, None if relation == ">=" else value)
            self.waiting.append((self.line, items, bound))
            return
        alone = len(items) == 1 and not re.fullmatch(rf"{EVERY}|\w_?(?:[ij]|ij)", items[0])
        for name in items if alone else expand(items, self.draft.bounds):
            self.declare(name)
            self.draft.add_row({name: ONE}, relation, value)
            if relation == ">=" and value < 0:
                self.signs.below_zero.add(name)
