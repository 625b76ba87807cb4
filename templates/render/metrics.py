"""How much room content takes in Computer Modern, in ems, without asking an engine.

Widths are close for numbers and variables, and err on the large side for everything else.
"""

from __future__ import annotations

import unicodedata

from ...solver.phrases import Phrase
from ..blocks import Text
from ..catalogue import LANGUAGES, Speaker
from ..maths import Array, Atom, Barred, Maths, Node, Quotient, Scripts, as_maths
from .inline import flattened

LINE = 1.0
STACKED = 1.38

_UPRIGHT = {
    c: width
    for width, characters in (
        (0.28, "il.,;:!'|[]"),
        (0.34, "fj -\u00a0"),
        (0.39, "rst()I⟦⟧"),
        (0.45, "cez"),
        (0.5, "0123456789ago/–{}?*"),
        (0.56, "bdhknpquvxyJS"),
        (0.78, "ABCDEFGHKLNOPQRTUVXYZw+=−<>≤≥&_"),
        (0.92, "mM%#"),
    )
    for c in characters
}
_ITALIC = {"x": 0.57, "y": 0.53, "z": 0.51, "b": 0.43, "c": 0.44, "M": 1.08, "W": 1.08, "m": 0.88}
_ROOM = {
    "relation": 0.56,
    "operator": 0.45,
    "punctuation": 0.17,
    "separator": 0.17,
    "function": 0.17,
}
_STYLE = {"plain": 1, "strong": 1.16, "emphasis": 1.08, "code": 1.25}
_SCRIPT = 0.76


def extent(content: object, language: str | None = None) -> tuple[float, float]:
    """Width and height. Without a language, a message counts as its longest translation."""
    if content is None:
        return 0, LINE
    if type(content) is str:
        return _words(content), LINE
    if isinstance(content, Phrase):
        return max(
            extent(Speaker(one)(content), one) for one in ([language] if language else LANGUAGES)
        )
    if isinstance(content, list):
        return extent(Speaker(language or "en").enumeration(content), language)
    if isinstance(content, Text):
        parts = [extent(part, language) for part in content.parts]
        height = max((h for _, h in parts), default=LINE)
        return _STYLE[content.style] * sum(w for w, _ in parts), height
    formula = as_maths(content)
    return _width(formula), _height(formula)


def _words(text: str) -> float:
    return sum(_UPRIGHT.get(c) or _other(c) for c in text)


def _other(character: str) -> float:
    if character.isascii() or "\u2000" <= character < "\u2300":
        return 1.03
    if character < "\u0530" or "\u1e00" <= character < "\u1f00":
        bare = unicodedata.normalize("NFD", character)[0]
        return _UPRIGHT.get(bare, 0.9 if character.isupper() else 0.62) + 0.03
    return 4.8  # It is printed as its code.


def _width(formula: Maths | None) -> float:
    if formula is None:
        return 0
    nodes = formula.nodes
    alone = len(nodes) == 1 and isinstance(nodes[0], Atom) and nodes[0].role == "relation"
    return sum(map(_node_width, nodes)) - alone * _ROOM["relation"]


def _node_width(node: Node) -> float:
    if isinstance(node, Atom):
        if node.role == "letter":
            return _ITALIC.get(node.text, 0.85 if node.text.isupper() else 0.6)
        if node.role == "space":
            return 0.17 if node.text == " " else 1
        width = 0.28 if node.text == "·" else _words(node.text)
        return width * (1.08 if node.role == "name" else 1) + _ROOM.get(node.role, 0)
    if isinstance(node, Scripts):
        return _node_width(node.base) + _SCRIPT * max(_width(node.below), _width(node.above)) + 0.03
    if isinstance(node, Quotient):
        return _SCRIPT * max(_width(flattened(node.top)), _width(flattened(node.bottom))) + 0.22
    if isinstance(node, Barred):
        return _width(node.body)
    return sum(max(map(_width, column)) + 0.8 for column in zip(*node.rows, strict=False)) + 1.2


def _height(formula: Maths) -> float:
    heights = (
        1.7 * len(node.rows) if isinstance(node, Array) else STACKED
        for node in formula.nodes
        if isinstance(node, Array | Quotient)
    )
    return max(heights, default=LINE)
