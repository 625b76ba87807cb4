"""The walk over words and formulas that every format shares."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import compress, count, repeat
from operator import is_
from typing import Any

from ...solver.phrases import Name, Phrase, Sign
from ..blocks import Content, Text
from ..catalogue import Speaker
from ..maths import (
    CLOSE,
    DOT,
    OPEN,
    SLASH,
    Array,
    Atom,
    Barred,
    Maths,
    Node,
    Quotient,
    Scripts,
    as_maths,
    number,
)
from .memo import MEMO_SIZE, Memo, Seen

_SHORT = 3
_TIED = frozenset({int, Fraction, Name})
_APART = ("sign", "operator", "relation", "punctuation", "separator", "open", "close")


def is_numeral(formula: Maths) -> bool:
    nodes = formula.nodes
    return len(nodes) == 1 and isinstance(nodes[0], Atom) and nodes[0].role == "number"


def flattened(formula: Maths) -> Maths:
    """Fractions with a slash, for places where stacked ones would be too small to read."""
    if Quotient not in map(type, formula.nodes):
        return formula
    nodes: list[Node] = []
    for k, node in enumerate(formula.nodes):
        if isinstance(node, Quotient) and is_numeral(node.top) and is_numeral(node.bottom):
            slashed = (*node.top.nodes, SLASH, *node.bottom.nodes)
            beside = formula.nodes[max(k - 1, 0) : k] + formula.nodes[k + 1 : k + 2]
            alone = all(isinstance(n, Atom) and n.role in _APART and n != DOT for n in beside)
            nodes += slashed if alone else (OPEN, *slashed, CLOSE)
        else:
            nodes.append(node)
    return Maths(tuple(nodes))


@lru_cache(maxsize=1024)
def _with_fixed_space(words: str) -> str:
    return words[:-1] + "\u00a0" if words[-1:] == " " and not words.isspace() else words


class Writer:
    """Calling a writer turns content into its format. `words` is the one place that escapes."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.say = Speaker(language)
        brackets = str(self.say("core.closed_interval").parts[0])
        self._brackets = dict(zip("⟦⟧", brackets, strict=True))
        self._separator = Atom("punctuation", str(self.say("core.vector_separator").parts[0]))
        self._words = Memo(self.words)
        self._formulas = Memo(self.formula)
        self._nodes = Memo(self._node)
        # Hashing a Fraction costs a modular inverse, so numbers go by their two integers.
        self._numbers: Memo[tuple[int, int]] = Memo(self.ratio)
        self._seen = Seen()
        self._ways: dict[type, Callable[[Any], str]] = {
            type(None): lambda nothing: self._remember(nothing, ""),
            str: lambda words: self._remember(words, self._words[words]),
            int: self._number,
            Fraction: self._number,
            Name: self._symbol,
            Sign: self._symbol,
            Maths: self._maths,
            Text: self._text,
            Phrase: lambda phrase: self._text(self.say(phrase)),
            list: lambda items: self._text(self.say.enumeration(items)),
        }

    def __call__(self, content: Content | None) -> str:
        if (seen := self._seen.get(id(content))) is not None:
            return seen
        return self._ways.get(type(content), self._other)(content)

    def many(self, contents: Sequence[Any], other: Callable[[Any], str]) -> list[str]:
        """For contents that have mostly been written before. `other` takes the rest."""
        written: list[Any] = list(map(self._seen.get, map(id, contents)))
        for k in compress(count(), map(is_, written, repeat(None))):
            written[k] = self._ways.get(type(contents[k]), other)(contents[k])
        return written

    def _remember(self, content: object, written: str) -> str:
        seen = self._seen
        if len(seen.objects) > MEMO_SIZE:
            seen = self._seen = Seen()
        seen.objects.append(content)
        seen[id(content)] = written
        return written

    def _number(self, value: int | Fraction) -> str:
        return self._remember(value, self._numbers[value.as_integer_ratio()])

    def _symbol(self, symbol: Name | Sign) -> str:
        return self._remember(symbol, self._formulas[as_maths(symbol)])

    def _maths(self, formula: Maths) -> str:
        """A short formula, such as a term, comes again; a long one belongs to its problem."""
        if len(formula.nodes) > _SHORT:
            return self.formula(formula)
        return self._remember(formula, self._formulas[formula])

    def _text(self, text: Text) -> str:
        parts = text.parts
        find, inner = self._seen.get, ""
        if len(parts) > 1 and (type(parts[-1]) in _TIED or type(parts[-2]) in _TIED):
            parts = self.tied(parts)
        for part in parts:
            inner += find(id(part)) or self._ways.get(type(part), self._other)(part)
        return inner if text.style == "plain" else self.styled(text.style, inner)

    def _other(self, content: object) -> str:
        if isinstance(content, str) and not isinstance(content, Name | Sign):
            return self.words(content)
        return self.formula(as_maths(content))

    def tied(self, parts: tuple[Content, ...]) -> tuple[Content, ...]:
        """A number or a name that ends a message stays on the line of the word before it."""
        end = len(parts) - (len(parts) > 2 and type(parts[-1]) is str and parts[-1] == ".")
        if end > 1 and type(parts[end - 1]) in _TIED and type(words := parts[end - 2]) is str:
            return (*parts[: end - 2], _with_fixed_space(words), *parts[end - 1 :])
        return parts

    def label(self, content: Content) -> Content:
        """A field's label, with a colon unless it ends in a sign of its own."""
        ending = self.say.plain(content).rstrip()[-1:]
        return content if ending in ":=?.∈≤≥<>" else Text((content, ":"))

    def nodes(self, formula: Maths) -> list[str]:
        return list(map(self._nodes.__getitem__, formula.nodes))

    def node(self, node: Node) -> str:
        return self._nodes[node]

    def _node(self, node: Node) -> str:
        if isinstance(node, Atom):
            if node.role == "separator":
                node = self._separator
            elif node.role in ("open", "close"):
                node = Atom(node.role, self._brackets.get(node.text, node.text))
            return self.atom(node)
        if isinstance(node, Scripts):
            return self.scripts(node)
        if isinstance(node, Quotient):
            return self.quotient(node)
        return self.barred(node) if isinstance(node, Barred) else self.array(node)

    def ratio(self, terms: tuple[int, int]) -> str:
        """A number by itself, from its numerator and denominator."""
        return self.formula(number(*terms))

    def words(self, text: str) -> str:
        raise NotImplementedError

    def styled(self, style: str, inner: str) -> str:
        raise NotImplementedError

    def formula(self, formula: Maths) -> str:
        raise NotImplementedError

    def atom(self, atom: Atom) -> str:
        raise NotImplementedError

    def scripts(self, node: Scripts) -> str:
        raise NotImplementedError

    def quotient(self, node: Quotient) -> str:
        raise NotImplementedError

    def barred(self, node: Barred) -> str:
        raise NotImplementedError

    def array(self, node: Array) -> str:
        raise NotImplementedError
