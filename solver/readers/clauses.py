"""A statement's tokens cut into comparisons, their sides, and lists of bare variables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..errors import InputError
from ..problem import Relation
from . import keywords as words
from .tokens import Token, spelled

EVERY = "∀"
COMMA = Token("sign", ",")
_RELATIONS: dict[str, Relation] = {
    "<=": "<=", "=<": "<=", ">=": ">=", "=>": ">=", "=": "=", "==": "=",
}  # fmt: skip


def is_variable(token: Token) -> bool:
    return token.text == EVERY or (
        token.sort == "name" and token.text.lower() not in words.INFINITIES
    )


def clauses_of(tokens: list[Token]) -> Iterator[list[Token]]:
    """Split at semicolons, and at a comma or an `and` that follows a whole comparison."""
    clause: list[Token] = []
    compared = False
    for token, following in pairwise([*_signs_apart(tokens), COMMA]):
        if clause and token.sort == "name" and token.text.lower() in words.CONJUNCTIONS:
            ends = following.sort != "sign" or (following is COMMA and len(token.text) > 1)
            token = COMMA if ends and (clause[-1].sort != "sign" or clause[-1] == COMMA) else token
        if token.sort == "sign" and token.text in ",;":
            # In `0 <= x1, x2` the list goes on; in `0 <= x1, x2 <= 4` as well.
            listing = compared and not any(map(is_variable, clause[:-1])) and listed(clause[-1:])
            if listing and token.text == "," and is_variable(following):
                clause.append(COMMA)
            elif compared or (token.text == ";" and clause and not listed(clause)):
                if token.text == "," and is_variable(following):
                    _refuse_lost_line_break(clause)
                yield clause
                clause, compared = [], False
            elif clause:
                clause.append(COMMA)
        else:
            clause.append(token)
            compared = compared or token.text in _RELATIONS
    if clause:
        yield clause


def listed(tokens: Sequence[Token]) -> list[str]:
    """The members of a list of bare variables, or nothing if the tokens are anything else."""
    if not tokens or not is_variable(tokens[0]):
        return []
    items = [tokens[0].text]
    for earlier, token in pairwise(tokens):
        if token.text in ("..", "..."):
            items.append("...")
        elif token.sort != "sign" and earlier.text in (",", "..", "..."):
            items.append(token.text)
        elif token != COMMA:
            return []
    return items


def sides_of(tokens: list[Token]) -> tuple[list[list[Token]], list[Relation]]:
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
    run_together = any(map(is_variable, sides[0])) and any(
        side[0].sort == "number"
        and any(map(is_variable, side))
        and ("," in side[0].text or len(side) > 2 or side[1].text in ("+", "-"))
        for side in sides[1:-1]
    )
    if run_together or len(set(relations) - {"="}) > 1:
        hint = "Put each constraint on its own line."
        raise InputError(f"{spelled(tokens)} is not a double inequality", hint=hint)
    return sides, relations


def _refuse_lost_line_break(clause: list[Token]) -> None:
    """In `x1 + x2 <= 4 x1, x2 >= 0` the second x1 more likely starts a list than ends the row."""
    if len(clause) > 3 and clause[-3].text in _RELATIONS and clause[-2].sort == "number":
        name = clause[-1]
        if is_variable(name) and any(token.text == name.text for token in clause[:-3]):
            cause = f"the last {name.text} of {spelled(clause)} may belong to what follows"
            raise InputError(cause, hint="Put each constraint on its own line.")


def _signs_apart(tokens: list[Token]) -> Iterator[Token]:
    """`x1 >= 0 x2 >= 0` lacks a comma: nobody compares x1 with zero times x2."""
    for at, token in enumerate(tokens):
        yield token
        if token.text == "0" and 0 < at < len(tokens) - 2:
            compared = {tokens[at - 1].text, tokens[at + 2].text} <= _RELATIONS.keys()
            if compared and is_variable(tokens[at + 1]):
                yield COMMA
