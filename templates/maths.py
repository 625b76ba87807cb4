"""Formulas as data, and the small language in which we write them.

>>> from fractions import Fraction
>>> print(maths("B^-1 b = {v} >= 0", v=(1, Fraction(5, 2))))
B^-1 b = (1, 5/2) ≥ 0
>>> print(maths("{a} - {b} * {c}", a=1, b=-2, c=3))
1 − (−2)·3

The language, which is also what stands between `$` signs in a message:

    x1  x_j  a_ij  x_(n+1)  x_{k}   subscripts; the parentheses of a group are not printed
    B^-1  y^T  x^*  x^+  x'         superscripts and primes
    +  -  *  /  +-  ...             `*` is a centred dot; `1/2` in digits is a stacked fraction
    =  !=  <  >  <=  >=  :=  ~=     relations, with  ->  <-  =>  <=>  in  notin  subset
    ( )  [ ]  {{ }}  |  ,  ;  :     braces are doubled; `,,` is the language's vector separator
    lambda  Delta  inf  empty  RR  ZZ  sum  union  intersect  times  bar(x)  quad
    max  min  det  rank  conv  cone  "upright words"
    {name}                          a value: anything that `as_maths` takes

Other runs of letters are products (`Ax`). Only our own literals go into the format string; a
user's name goes in as a `Name` value. Values never print as `+ -3x` or `1x`: a coefficient merges
with the sign before it, and any other negative or compound operand gets parentheses.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, Literal, NamedTuple

from ..solver.big_m import BigM, Value
from ..solver.phrases import Division, Linear, Name, Products, Sign
from ..solver.records import record

Role = Literal[
    "number", "letter", "name", "word", "function", "symbol", "sign", "operator", "relation",
    "punctuation", "separator", "open", "close", "space",
]  # fmt: skip


# Nodes are tuples because writers look each one up, and a tuple is the quickest to hash.
class Atom(NamedTuple):
    """One symbol. A "name" is an italic word, a "word" an upright one, a "sign" is unary."""

    role: Role
    text: str


class Quotient(NamedTuple):
    top: Maths
    bottom: Maths


class Scripts(NamedTuple):
    base: Node
    below: Maths | None = None
    above: Maths | None = None


class Barred(NamedTuple):
    body: Maths


class Array(NamedTuple):
    """A matrix in parentheses."""

    rows: tuple[tuple[Maths, ...], ...]


Node = Atom | Quotient | Scripts | Barred | Array


@record
class Maths:
    """A formula. Build one with `maths` or the functions below; `a + b` sets them side by side."""

    nodes: tuple[Node, ...]
    _hash = 0

    def __hash__(self) -> int:
        # Renderers look formulas up in caches, so the hash of the tree is worth keeping.
        if not self._hash:
            object.__setattr__(self, "_hash", hash(self.nodes))
        return self._hash

    def __reduce__(self) -> tuple[type[Maths], tuple[tuple[Node, ...]]]:
        return Maths, (self.nodes,)  # Another process hashes strings differently.

    def __add__(self, other: Maths) -> Maths:
        return Maths(self.nodes + other.nodes)

    def __str__(self) -> str:
        from .render.plain import plain_maths

        return plain_maths(self, "en")


PLUS, MINUS, DOT = Atom("operator", "+"), Atom("operator", "−"), Atom("operator", "·")
NEGATIVE, SLASH = Atom("sign", "−"), Atom("symbol", "/")
OPEN, CLOSE = Atom("open", "("), Atom("close", ")")
COMMA, SEPARATOR = Atom("punctuation", ","), Atom("separator", ",")
INFINITY = Atom("symbol", "∞")
RELATIONS = {
    "=": "=", "<": "<", ">": ">", "<=": "≤", ">=": "≥", "!=": "≠", ":=": "≔", "~=": "≈",
    "->": "→", "<-": "←", "=>": "⇒", "<=>": "⇔", "in": "∈", "notin": "∉", "subset": "⊆", ":": ":",
}  # fmt: skip
GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "theta": "θ", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π",
    "rho": "ρ", "sigma": "σ", "tau": "τ", "phi": "φ", "psi": "ψ", "omega": "ω",
    "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Sigma": "Σ", "Omega": "Ω",
}  # fmt: skip

_NAME = re.compile(r"([^\W\d_]+)(?:_?([0-9]+(?:[,_][0-9]+)*)|_([^\W_]+))?([+-]|'+|\*)?")
_REDUCED_COST = re.compile(r"([cz])_?j ?- ?([cz])_?j|([cz])_?([jB])")


def maths(source: str, /, **values: object) -> Maths:
    """The formula that `source`, in the language above, gives with these values."""
    return _plan(source)(values)


@cache
def _plan(source: str) -> Callable[[Mapping[str, object]], Maths]:
    from .maths_language import plan  # It imports this module.

    return plan(source)


def as_maths(value: object) -> Maths:
    """Any value as a formula: a number, Maths, or a value of `solver/phrases.py`; a tuple is a
    vector, a tuple of tuples a matrix, a list a run with commas, and a plain str an upright word.
    """
    return (_FORMS.get(type(value)) or _inherited_form(value))(value)


def word(text: str) -> Maths:
    """Upright text inside a formula."""
    return Maths((Atom("word", str(text)),))


@lru_cache(maxsize=4096)
def name(text: str) -> Maths:
    """Any text as a variable: `x1` and `x_12` get a subscript, `x2+` a superscript too."""
    text = str(text)
    if cost := _REDUCED_COST.fullmatch(text):
        return maths(f"{cost[1]}_j - {cost[2]}_j" if cost[1] else f"{cost[3]}_{cost[4]}")
    if text.isascii() and text.isdigit():
        return Maths((Atom("number", text),))
    if text[:1] == "-" and _NAME.fullmatch(text[1:]):
        return Maths((NEGATIVE, *name(text[1:]).nodes))
    match = _NAME.fullmatch(text)
    if match is None or (match[3] and len(match[1]) > 1 and match[1] not in GREEK):
        return Maths((Atom("name", text),))
    stem, digits, letters, mark = match.groups()
    base = _identifier(GREEK.get(stem, stem))
    below = above = None
    if digits or letters:
        below = Maths(
            (Atom("number", digits.replace("_", ",")) if digits else _identifier(letters),)
        )
    if mark:
        above = Maths((Atom("symbol", mark.translate(str.maketrans("-'*", "−′∗"))),))
    return Maths((Scripts(base, below, above) if below or above else base,))


def quotient(top: object, bottom: object) -> Maths:
    """A stacked quotient, not worked out, as in a ratio test."""
    return Maths((Quotient(as_maths(top), as_maths(bottom)),))


def matrix(rows: Iterable[Iterable[object]]) -> Maths:
    return Maths((Array(tuple(tuple(map(as_maths, row)) for row in rows)),))


def column(entries: Iterable[object]) -> Maths:
    """A column vector."""
    return matrix((entry,) for entry in entries)


def set_of(members: Iterable[object]) -> Maths:
    """Members in braces, or the sign of the empty set."""
    nodes = _joined(members, SEPARATOR)
    return Maths(
        (Atom("open", "{"), *nodes, Atom("close", "}")) if nodes else (Atom("symbol", "∅"),)
    )


def interval(low: object, high: object, low_closed: bool = True, high_closed: bool = True) -> Maths:
    """An end that is None is infinite, and so open. Czech prints closed ends as angle brackets."""
    left = (NEGATIVE, INFINITY) if low is None else as_maths(low).nodes
    right = (INFINITY,) if high is None else as_maths(high).nodes
    opening = Atom("open", "⟦") if low_closed and low is not None else OPEN
    closing = Atom("close", "⟧") if high_closed and high is not None else CLOSE
    return Maths((opening, *left, SEPARATOR, *right, closing))


def joined(parts: Iterable[object], between: str) -> Maths:
    """The parts with a symbol of the language between them: `joined(intervals, "union")`."""
    values: Mapping[str, object] = {f"v{k}": part for k, part in enumerate(parts)}
    return maths(f" {between} ".join(f"{{{key}}}" for key in values), **values)


def term(coefficient: Value | int, variable: str | None) -> tuple[bool, Maths]:
    """Whether a term is subtracted, and the rest of it. Without a variable it is a constant."""
    if isinstance(coefficient, BigM):
        negative = not coefficient.constant and coefficient.m < 0
        size = as_maths(BigM(coefficient.constant, -coefficient.m) if negative else coefficient)
        nodes = (OPEN, *size.nodes, CLOSE) if coefficient.constant else size.nodes
        return negative, Maths(nodes + (name(variable).nodes if variable else ()))
    top, bottom = coefficient.as_integer_ratio()
    return top < 0, _term(abs(top), bottom, variable)


def operand(value: object) -> tuple[Node, ...]:
    """The value as a factor: in parentheses when it is negative or a sum."""
    nodes = as_maths(value).nodes
    return (OPEN, *nodes, CLOSE) if nodes[:1] == (NEGATIVE,) or is_sum(nodes) else nodes


def is_sum(nodes: tuple[Node, ...]) -> bool:
    depth = 0
    for node in nodes:
        if isinstance(node, Atom):
            depth += (node.role == "open") - (node.role == "close")
            if not depth and node.role == "operator" and node.text in "+−":
                return True
    return False


@lru_cache(maxsize=16384)
def number(top: int, bottom: int) -> Maths:
    """A fraction in lowest terms, with `bottom` positive."""
    size: Node
    if bottom == 1:
        size = Atom("number", str(abs(top)))
    else:
        size = Quotient(number(abs(top), 1), number(bottom, 1))
    return Maths((NEGATIVE, size) if top < 0 else (size,))


@lru_cache(maxsize=16384)
def _term(top: int, bottom: int, variable: str | None) -> Maths:
    if variable is None:
        return number(top, bottom)
    nodes = name(variable).nodes
    if top == bottom:
        return Maths(nodes)
    first = nodes[0].base if isinstance(nodes[0], Scripts) else nodes[0]
    if isinstance(first, Atom) and first.role != "letter":
        nodes = (Atom("space", " ") if first.text[:1].isalpha() else DOT, *nodes)
    return Maths(number(top, bottom).nodes + nodes)


def _linear(expression: Linear) -> Maths:
    terms = [term(c, variable) for c, variable in expression.terms if c]
    constant = expression.constant
    if constant or not terms:
        parts = [term(constant, None)]
        if isinstance(constant, BigM) and constant.constant:
            parts = [term(constant.constant, None), term(constant.m, "M")]
        terms = parts + terms if expression.constant_first else terms + parts
    nodes: list[Node] = []
    for negative, body in terms:
        if nodes or negative:
            nodes.append((MINUS if negative else PLUS) if nodes else NEGATIVE)
        nodes += body.nodes
    return Maths(tuple(nodes))


def _products(products: Products) -> Maths:
    nodes: list[Node] = []
    for a, b in products.pairs:
        nodes += (PLUS, *_factor(a), DOT, *_factor(b))
    return Maths(tuple(nodes[1:])) if nodes else number(0, 1)


def _factor(value: object) -> tuple[Node, ...]:
    if type(value) is not Fraction:
        return operand(value)
    top, bottom = value.as_integer_ratio()
    nodes = number(top, bottom).nodes
    return (OPEN, *nodes, CLOSE) if top < 0 else nodes


def _vector(entries: tuple[Any, ...]) -> Maths:
    if entries and all(isinstance(row, tuple) for row in entries):
        return matrix(entries)
    return Maths((OPEN, *_joined(entries, SEPARATOR), CLOSE))


@lru_cache(maxsize=64)
def _relation(sign: str) -> Maths:
    return Maths((Atom("relation", RELATIONS.get(sign, str(sign))),))


def _identifier(text: str) -> Atom:
    single = len(text) == 1 and (text.isascii() or text in GREEK.values())
    return Atom("letter" if single else "name", text)


def _joined(values: Iterable[object], between: Atom) -> tuple[Node, ...]:
    nodes: list[Node] = []
    for value in values:
        nodes += (between, *as_maths(value).nodes)
    return tuple(nodes[1:])


def _inherited_form(value: object) -> Callable[[Any], Maths]:
    for base in type(value).__mro__:
        if base in _FORMS:
            return _FORMS[base]
    raise TypeError(f"{value!r} cannot be set as mathematics")


_FORMS: dict[type, Callable[[Any], Maths]] = {
    Maths: lambda formula: formula,
    int: lambda value: number(value, 1),
    Fraction: lambda value: number(*value.as_integer_ratio()),
    BigM: lambda value: _linear(Linear(((value.m, "M"),), value.constant, constant_first=True)),
    Name: name,
    Sign: _relation,
    str: word,
    Linear: _linear,
    Products: _products,
    Division: lambda division: maths("{top} : {bottom} = {result}", **vars(division)),
    tuple: _vector,
    list: lambda members: Maths(_joined(members, COMMA)),
}
