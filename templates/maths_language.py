"""The parser of the formula language that `maths.py` describes."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import pairwise

from ..solver.big_m import BigM
from ..solver.phrases import Linear, Name
from ..solver.records import record
from .maths import (
    CLOSE,
    DOT,
    GREEK,
    MINUS,
    NEGATIVE,
    OPEN,
    PLUS,
    RELATIONS,
    SEPARATOR,
    SLASH,
    Atom,
    Barred,
    Maths,
    Node,
    Quotient,
    Scripts,
    as_maths,
    is_sum,
)

_TOKEN = re.compile(
    r"""\{\{|\}\}|\{\w+\}|"[^"]*"|[0-9]+(?:\.[0-9]+)?|[A-Za-z]+|\.\.\.|<=>|[<>!:~]=|=>|->|<-"""
    r"|\+-|,,|'+|\S"
)
ATOMS: dict[str, Atom] = {
    **{key: Atom("relation", text) for key, text in RELATIONS.items()},
    **{text: Atom("relation", text) for text in RELATIONS.values()},
    **{key: Atom("letter", text) for key, text in GREEK.items()},
    **{text: Atom("letter", text) for text in GREEK.values()},
    **{key: Atom("function", key) for key in ("max", "min", "det", "rank", "conv", "cone")},
    **{key: Atom("punctuation", key) for key in ",;"},
    **{key: Atom("open", key[0]) for key in ("(", "[", "{{")},
    **{key: Atom("close", key[0]) for key in (")", "]", "}}")},
    **{
        key: Atom("operator", text)
        for key, text in {"+-": "±", "union": "∪", "intersect": "∩", "times": "×"}.items()
    },
    **{
        key: Atom("symbol", text)
        for key, text in {
            "...": "…", "inf": "∞", "empty": "∅", "RR": "ℝ", "ZZ": "ℤ", "sum": "∑", "|": "|",
            ".": ".", "?": "?", "%": "%",
        }.items()
    },
    "+": PLUS, "-": MINUS, "−": MINUS, "*": DOT, "·": DOT, "/": SLASH, ",,": SEPARATOR,
    "quad": Atom("space", "  "),
}  # fmt: skip
_SCRIPT_MARKS = {"*": "∗", "+": "+", "-": "−"}
_UNARY_AFTER = {"relation", "operator", "open", "punctuation", "separator", "function", "space"}


@record
class _Slot:
    key: str


@record
class _Script:
    """`mark` is `_` or `^`, which attach to the item before, or `bar`."""

    mark: str
    items: tuple[_Item, ...]


_Item = Node | _Slot | _Script


def fill(source: str, values: Mapping[str, object]) -> Maths:
    return plan(source)(values)


@cache
def plan(source: str) -> Callable[[Mapping[str, object]], Maths]:
    """What makes the formula from its values.

    No parenthesis or sign depends on what stands across a relation. So a stretch between relations
    is built here once if it has no value, and needs no care if it is one value alone.
    """
    items = parse(source)
    if not _has_slot(items):
        constant = _build(items, {})
        return lambda _: constant
    stretches: list[tuple[tuple[Node, ...], str, tuple[_Item, ...]]] = []
    for part in _stretches(items):
        if not _has_slot(part):
            stretches.append((_build(part, {}).nodes, "", ()))
        elif len(part) == 1 and isinstance(part[0], _Slot):
            stretches.append(((), part[0].key, ()))
        else:
            stretches.append(((), "", part))

    def make(values: Mapping[str, object]) -> Maths:
        nodes: tuple[Node, ...] = ()
        for fixed, key, rest in stretches:
            nodes += as_maths(values[key]).nodes if key else fixed or _build(rest, values).nodes
        return Maths(nodes)

    return make


def _stretches(items: tuple[_Item, ...]) -> Iterator[tuple[_Item, ...]]:
    """Each relation by itself, and the runs between them."""
    start = 0
    for k, (item, following) in enumerate(pairwise((*items, None))):
        if isinstance(item, Atom) and item.role == "relation" and type(following) is not _Script:
            yield from filter(None, (items[start:k], (item,)))
            start = k + 1
    if items[start:]:
        yield items[start:]


def _has_slot(items: tuple[_Item, ...]) -> bool:
    return any(
        isinstance(item, _Slot) or (isinstance(item, _Script) and _has_slot(item.items))
        for item in items
    )


@cache
def parse(source: str) -> tuple[_Item, ...]:
    """Raises ValueError on what is not in the language."""
    tokens: list[str] = []
    end = -1
    for match in _TOKEN.finditer(source):
        indexed = match.start() == end and match[0].isdigit() and tokens[-1].isalpha()
        tokens += ["_", match[0]] if indexed and tokens[-2:-1] not in (["_"], ["^"]) else [match[0]]
        end = match.end()
    try:
        return _items(tokens[::-1])
    except (IndexError, ValueError) as error:
        raise ValueError(f"the formula {source!r} does not parse: {error}") from None


def _items(stack: list[str]) -> tuple[_Item, ...]:
    items: list[_Item] = []
    while stack:
        token = stack.pop()
        if token in ("_", "^") or (token == "bar" and stack[-1] == "("):
            if not items and token != "bar":
                raise ValueError(f"nothing stands before {token}")
            items.append(_Script(token, _argument(stack)))
        elif token[0] == "'":
            items.append(_Script("^", (Atom("symbol", "′" * len(token)),)))
        elif token.isdigit() and stack[-1:] == ["/"] and stack[-2].isdigit():
            stack.pop()
            items += as_maths(Fraction(int(token), int(stack.pop()))).nodes
        else:
            items += _simple(token)
    return tuple(items)


def _argument(stack: list[str]) -> tuple[_Item, ...]:
    token = stack.pop()
    if token == "(":
        inner, depth = [], 1
        while depth := depth + (stack[-1] == "(") - (stack[-1] == ")"):
            inner.append(stack.pop())
        stack.pop()
        return _items(inner[::-1])
    if token == "-" and stack and stack[-1].isdigit():
        return NEGATIVE, Atom("number", stack.pop())
    if token in _SCRIPT_MARKS:
        return (Atom("symbol", _SCRIPT_MARKS[token]),)
    return (Atom("word", "T"),) if token == "T" else _simple(token)


def _simple(token: str) -> tuple[_Item, ...]:
    if token in ATOMS:
        return (ATOMS[token],)
    if token[0].isdigit():
        return (Atom("number", token),)
    if len(token) > 1 and token[0] in '{"':
        return (_Slot(token[1:-1]) if token[0] == "{" else Atom("word", token[1:-1]),)
    if token.isascii() and token.isalpha():
        return tuple(Atom("letter", letter) for letter in token)
    raise ValueError(f"{token} is not a symbol")


def _build(items: tuple[_Item, ...], values: Mapping[str, object]) -> Maths:
    nodes: list[Node] = []
    for k, item in enumerate(items):
        if isinstance(item, _Slot):
            _place(nodes, values[item.key], items[k + 1] if k + 1 < len(items) else None, values)
        elif isinstance(item, _Script):
            body = _build(item.items, values)
            nodes.append(Barred(body) if item.mark == "bar" else _attach(nodes.pop(), item, body))
        elif (item is MINUS or item is PLUS) and _starts_operand(nodes):
            nodes.append(Atom("sign", item.text))
        else:
            nodes.append(item)
    return Maths(tuple(nodes))


def _starts_operand(nodes: list[Node]) -> bool:
    return not nodes or (isinstance(nodes[-1], Atom) and nodes[-1].role in _UNARY_AFTER)


def _attach(base: Node, script: _Script, body: Maths) -> Scripts:
    old = base if isinstance(base, Scripts) else Scripts(base)
    if script.mark == "_":
        return Scripts(old.base, old.below + body if old.below else body, old.above)
    return Scripts(old.base, old.below, old.above + body if old.above else body)


def _place(
    nodes: list[Node], value: object, following: _Item | None, values: Mapping[str, object]
) -> None:
    """Append a value so that it keeps its meaning between its neighbours."""
    new = as_maths(value).nodes
    before = nodes[-1] if nodes else None
    multiplies = (isinstance(following, Atom) and following.role == "letter") or (
        isinstance(following, _Slot) and isinstance(values[following.key], Name)
    )
    if multiplies and isinstance(value, int | Fraction):
        if value < 0 and before in (PLUS, MINUS, NEGATIVE):
            nodes.pop()
            nodes += {PLUS: [MINUS], MINUS: [PLUS]}.get(before, [])
            new = new[1:]
        elif value < 0 and before in (DOT, SLASH):
            new = (OPEN, *new, CLOSE)
        nodes += new[:-1] if abs(value) == 1 and new[-1] != CLOSE else new
        return
    negative = new[:1] == (NEGATIVE,)
    if negative and before == PLUS and isinstance(value, Linear | BigM) and following != DOT:
        nodes[-1], new, negative = MINUS, new[1:], False
    powered = isinstance(following, _Script)
    factor = isinstance(before, Scripts | Quotient | Barred) or (
        isinstance(before, Atom) and before.role in ("number", "letter")
    )
    if isinstance(before, Scripts) and isinstance(before.base, Atom):
        factor = before.base.role != "function"
    tight = multiplies or powered or factor or following in (DOT, SLASH, OPEN)
    if (
        (negative and (powered or factor or before in (PLUS, MINUS, NEGATIVE, DOT, SLASH)))
        or ((tight or before in (MINUS, NEGATIVE, DOT, SLASH)) and is_sum(new))
        or (isinstance(value, Fraction) and value.denominator > 1 and SLASH in (before, following))
    ):
        new = (OPEN, *new, CLOSE)
    if factor and new and (isinstance(new[0], Quotient) or getattr(new[0], "role", "") == "number"):
        nodes.append(DOT)  # Side by side, 2 and 3 would read as 23.
    nodes += new
