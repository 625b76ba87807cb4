"""A problem as it stands in a textbook or on a blackboard."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from ..errors import InputError
from ..numbers import ONE, ZERO, parse_number
from ..phrases import Name
from ..problem import FREE, Bound, Relation
from . import keywords as words
from .expressions import Expression, check_names, parse_tokens
from .keywords import folded
from .limits import check_size
from .reading import Draft, Reading, at_line, excerpt
from .statements import Statement, outline
from .tokens import Names, Token, spelled, tokenize

_RELATIONS: dict[str, Relation] = {
    "<=": "<=", "=<": "<=", ">=": ">=", "=>": ">=", "=": "=", "==": "=",
}  # fmt: skip
_MIRRORED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}
_DOMAINS: dict[str, Bound] = {
    "free": FREE,
    "nonnegative": (ZERO, None),
    "nonpositive": (None, ZERO),
    "natural": (ZERO, None),
    "binary": (ZERO, ONE),
}
_INDEXED = re.compile(r"([^\W\d]+?)([0-9]{1,9})(\D*)")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_EVERY = "∀"
_COMMA = Token("sign", ",")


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
        self.has_decimal_commas = any(
            not _THOUSANDS.fullmatch(number)
            for number in re.findall(r"(?<![\w,])[0-9]+,[0-9]+(?![,0-9.])", whole)
        )
        self.spellings: dict[str, str] = {}
        self.first_lines: dict[str, int] = {}
        self.stated: dict[str, Bound] = {}
        self.signed: set[str] = set()
        self.below_zero: set[str] = set()
        # Conditions such as `x >= 0` and `x1, ..., xn >= 0` wait until all variables are known.
        self.waiting: list[tuple[int, list[str], Bound | None, bool]] = []
        self.line = self.outline.objective.line

    def read(self, assume_nonnegative: bool) -> Reading:
        draft = self.draft
        for line in self.outline.skipped[:1]:
            draft.note("title", line=line.line, text=excerpt(line.text)[1:-1])
        with at_line(self.line):
            if not self.outline.objective.text:
                raise InputError("the objective is empty", hint="Write `max 0` if there is none.")
            objective = self.expression(self.tokens(self.outline.objective.text))
        draft.costs, draft.constant = objective.coefficients, objective.constant
        for statement in self.outline.conditions:
            self.line = statement.line
            with at_line(self.line):
                self.statement(statement)
        used = set(draft.bounds)
        for number, items, bound, integer in self.waiting:
            self.line = number
            with at_line(self.line):
                self.restrict(self.expand(items, used), bound, integer)
        for name, number in self.first_lines.items():
            with at_line(number):
                check_names([name], self.known, draft.bounds)
        order = self.known.all if self.known else _ordered(list(draft.bounds))
        silent = [name for name in order if name not in self.signed]
        for name in order:
            low, high = self.stated.get(name, FREE)
            assumed = assume_nonnegative and not (name in self.signed or name in self.below_zero)
            draft.bounds[name] = (ZERO if assumed else low, high)
        if assume_nonnegative:
            draft.note_names("nonnegative", [n for n in silent if n not in self.below_zero])
            draft.note_names("below_zero", [n for n in silent if n in self.below_zero])
        if not self.known:
            draft.note_names("unused", [name for name in order if name not in used])
        return draft.finish(order)

    def tokens(self, text: str) -> list[Token]:
        tokens = tokenize(text, self.known, self.e_names)
        for token in tokens:
            if _THOUSANDS.fullmatch(token.text) and not self.has_decimal_commas:
                if token.text.endswith("0"):
                    whole, decimal = token.text.replace(",", ""), token.text.replace(",", ".")
                    cause = f"the comma in {token.text} may mark thousands or decimals"
                    raise InputError(cause, hint=f"Write {whole} or {decimal}.")
                value = parse_number(token.text)
                self.draft.note("decimal_comma", line=self.line, text=token.text, value=value)
        return [Token("name", self.spelling(t.text)) if t.sort == "name" else t for t in tokens]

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
        for token, following in pairwise([*tokens, _COMMA] if expression.coefficients else []):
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
                if name.swapcase() in self.first_lines.keys() - {name}:
                    self.draft.note("two_cases", names=[Name(name.swapcase()), Name(name)])
        self.draft.declare(*names)

    def statement(self, statement: Statement) -> None:
        text = _written_out(statement.text)
        if first := words.DOMAIN_FIRST.match(folded(text)):
            items = _items(self.tokens(text[first.end() :].rstrip(",;")))
            if items:
                self.domain(items, str(first.lastgroup))
                return
        start = 0
        subjects: list[str] = []
        for match in words.DOMAIN_LAST.finditer(folded(text)):
            before = text[start : match.start()].rstrip()
            if before.endswith(("+", "-", "*", "=")) and not (self.known and before[-2:-1].strip()):
                continue
            clauses = list(_clauses(self.tokens(before)))
            last = clauses.pop() if clauses and _items(clauses[-1]) else None
            for clause in clauses:
                subjects = self.clause(clause, statement.is_bound)
            subjects = _items(last) if last else subjects
            if not subjects and not start and not before:
                subjects = [_EVERY]
            if not subjects:
                raise InputError(f"it is not clear which variables are {excerpt(match[0])}")
            self.domain(subjects, str(match.lastgroup))
            start = match.end()
        rest = re.sub(r"^ (?:and|a|i|oraz) ", "", text[start:])
        for clause in _clauses(self.tokens(rest)):
            self.clause(clause, statement.is_bound)

    def domain(self, items: list[str], domain: str) -> None:
        integer = domain in ("integer", "natural", "binary")
        self.waiting.append((self.line, items, _DOMAINS.get(domain), integer))

    def clause(self, tokens: list[Token], is_bound: bool) -> list[str]:
        """Read one comparison or chain; return the variables whose sign it states."""
        sides, relations = _sides(tokens)
        subjects: list[str] = []
        for (left, right), relation in zip(pairwise(sides), relations, strict=True):
            if _items(right) and not any(_is_variable(token) for token in left):
                left, right, relation = right, left, _MIRRORED[relation]
            items = _items(left)
            if items and not any(_is_variable(token) for token in right):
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
            self.waiting.append((self.line, items, bound, False))
            return
        alone = len(items) == 1 and not re.fullmatch(rf"{_EVERY}|\w_?[ij]", items[0])
        for name in items if alone else self.expand(items, set(self.draft.bounds)):
            self.declare(name)
            self.draft.add_row({name: ONE}, relation, value)
            if relation == ">=" and value < 0:
                self.below_zero.add(name)

    def expand(self, items: list[str], used: set[str]) -> list[str]:
        """Write out `x1, ..., x4`, `x1,2`, `x_j` and the vector `x`."""
        names: list[str] = []
        for position, item in enumerate(items):
            last = _INDEXED.fullmatch(names[-1]) if names else None
            if item in used:
                names.append(item)
            elif item == _EVERY:
                names += self.draft.bounds
            elif item == "...":
                end = _INDEXED.fullmatch(items[position + 1]) if position + 1 < len(items) else None
                if last is None:
                    raise InputError("the dots must follow a variable with an index, such as x1")
                top = int(end[2]) if end else 10**9
                names += (n for n, j in _family(last[1], used) if int(last[2]) < j < top)
            elif (twice := re.fullmatch(r"(\D+)([0-9])([0-9])", item)) and used.issuperset(
                both := [twice[1] + twice[2], twice[1] + twice[3]]
            ):
                names += both  # x_{1,2} where there is no x12
            elif item[0].isdigit() and last:
                names += (last[1] + index for index in item.split(","))
            elif item[0].isdigit():
                raise InputError(f"{excerpt(item)} stands in a list of variables")
            elif family := _family(item, used) or _family(re.sub(r"_?[ijkn]+$", "", item), used):
                names += () if items[position - 1] == "..." else (name for name, _ in family)
            else:
                names.append(item)
        return names

    def restrict(self, names: list[str], bound: Bound | None, integer: bool) -> None:
        self.declare(*names)
        for name in names:
            if integer:
                self.draft.integers[name] = None
            if bound is None:
                continue
            low, high = self.stated.get(name, FREE)
            if bound == FREE and low == 0:
                raise InputError(f"{name} is said to be both nonnegative and free")
            # A positive upper bound alone says nothing about the sign.
            if bound[0] is not None or bound[1] is None or bound[1] <= 0:
                self.signed.add(name)
            self.stated[name] = _tighter(low, bound[0], 1), _tighter(high, bound[1], -1)


def _tighter(old: Fraction | None, new: Fraction | None, direction: int) -> Fraction | None:
    return new if old is None or (new is not None and direction * (new - old) > 0) else old


def _is_variable(token: Token) -> bool:
    return token.text == _EVERY or (
        token.sort == "name" and token.text.lower() not in words.INFINITIES
    )


def _family(stem: str, names: set[str]) -> list[tuple[str, int]]:
    matches = filter(None, map(_INDEXED.fullmatch, names))
    members = [(m[0], int(m[2])) for m in matches if m[1].lower() == stem.lower()]
    return sorted(members, key=lambda member: (member[1], member[0]))


def _written_out(text: str) -> str:
    """`all variables`, `x_{1,2}` and `x_j >= 0, j = 1, ..., 4` as plain lists."""
    text = re.sub(r"^\(([^()+*-]+,[^()+*-]+)\)(?= ?[<>∈])", r"\1", text)
    text = re.sub(r"_\{([0-9][0-9, .]{0,200})\}", r"\1", text)
    if every := words.EVERY_VARIABLE.search(folded(text)):
        text = text[: every.start()] + _EVERY + text[every.end() :]
    if span := words.INDEX_RANGE.search(folded(text)):
        text = text[: span.start()] + text[span.end() :]
        if span["index"]:
            indices = re.findall(r"[0-9]+|n|\.+", span["list"])
            text = re.sub(
                rf"(?<!\w)([^\W\d_])_?{span['index']}(?!\w)",
                lambda m: ", ".join("..." if i[0] == "." else m[1] + i for i in indices),
                text,
                count=1,
            )
    return text


def _clauses(tokens: list[Token]) -> Iterator[list[Token]]:
    """Split at semicolons, and at a comma or an `and` that follows a whole comparison."""
    clause: list[Token] = []
    compared = False
    for token, following in pairwise([*tokens, _COMMA]):
        if clause and token.sort == "name" and token.text.lower() in words.CONJUNCTIONS:
            ends = following.sort != "sign" or (following is _COMMA and len(token.text) > 1)
            token = (
                _COMMA if ends and (clause[-1].sort != "sign" or clause[-1] == _COMMA) else token
            )
        if token.sort == "sign" and token.text in ",;":
            # In `0 <= x1, x2` the list goes on; in `0 <= x1, x2 <= 4` as well.
            listing = compared and not any(map(_is_variable, clause[:-1])) and _items(clause[-1:])
            if listing and token.text == "," and _is_variable(following):
                clause.append(_COMMA)
            elif compared or (token.text == ";" and clause and not _items(clause)):
                yield clause
                clause, compared = [], False
            elif clause:
                clause.append(_COMMA)
        else:
            clause.append(token)
            compared = compared or token.text in _RELATIONS
    if clause:
        yield clause


def _items(tokens: Sequence[Token]) -> list[str]:
    """The members of a list of bare variables, or nothing if the tokens are anything else."""
    if not tokens or not _is_variable(tokens[0]):
        return []
    items = [tokens[0].text]
    for earlier, token in pairwise(tokens):
        if token.text in ("..", "..."):
            items.append("...")
        elif token.sort != "sign" and earlier.text in (",", "..", "..."):
            items.append(token.text)
        elif token != _COMMA:
            return []
    return items


def _sides(tokens: list[Token]) -> tuple[list[list[Token]], list[Relation]]:
    sides: list[list[Token]] = [[]]
    relations: list[Relation] = []
    for token in tokens:
        if token.text in ("<", ">", "≠", "!"):
            hint = "Use <=, >= or =: a linear program has a closed feasible set."
            raise InputError(f"{spelled(tokens)} is a strict inequality", hint=hint)
        if token.text in _RELATIONS:
            relations.append(_RELATIONS[token.text])
            sides.append([])
        else:
            sides[-1].append(token)
    if not relations:
        hint = "A constraint needs <=, >= or =. Start a comment with #."
        raise InputError(f"{spelled(tokens)} has no relation", hint=hint)
    if not all(sides):
        raise InputError(f"a side of {spelled(tokens)} is missing")
    # `x1 <= 4,2x1 + x2 <= 5` and `x1 <= 4 -x1 + x2 <= 5` are two constraints run together.
    run_together = any(map(_is_variable, sides[0])) and any(
        side[0].sort == "number"
        and any(map(_is_variable, side))
        and ("," in side[0].text or len(side) > 2 or side[1].text in ("+", "-"))
        for side in sides[1:-1]
    )
    if run_together or len(set(relations) - {"="}) > 1:
        hint = "Put each constraint on its own line."
        raise InputError(f"{spelled(tokens)} is not a double inequality", hint=hint)
    return sides, relations


def _ordered(names: list[str]) -> list[str]:
    """x1, x2, ... first and by index; x, y, z by the alphabet; words as they appeared."""
    if all(len(name) == 1 for name in names):
        return sorted(names, key=str.lower)
    parts = {n: (m[1], int(m[2])) if (m := _INDEXED.fullmatch(n)) else (n, 0) for n in names}
    stems = dict.fromkeys(["x", *(stem for stem, _ in parts.values())])
    rank = {stem: position for position, stem in enumerate(stems)}
    return sorted(names, key=lambda name: (rank[parts[name][0]], parts[name][1]))
