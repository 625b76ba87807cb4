"""The walk over words and formulas that every format shares."""

from __future__ import annotations

from fractions import Fraction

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
)

_CACHE_SIZE = 50_000
_APART = ("sign", "operator", "relation", "punctuation", "separator", "open", "close")


def is_numeral(formula: Maths) -> bool:
    nodes = formula.nodes
    return len(nodes) == 1 and isinstance(nodes[0], Atom) and nodes[0].role == "number"


def flattened(formula: Maths) -> Maths:
    """Fractions with a slash, for places where stacked ones would be too small to read."""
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


class Writer:
    """Calling a writer turns content into its format. `words` is the one place that escapes."""

    def __init__(self, language: str) -> None:
        self.language = language
        self.say = Speaker(language)
        brackets = str(self.say("core.closed_interval").parts[0])
        self._brackets = dict(zip("⟦⟧", brackets, strict=True))
        self._separator = Atom("punctuation", str(self.say("core.vector_separator").parts[0]))
        self._done: dict[object, str] = {}
        self._atoms: dict[tuple[str, str], str] = {}

    def __call__(self, content: Content | None) -> str:
        if content is None:
            return ""
        key: object
        if type(content) is Fraction or type(content) is int:
            key = content.as_integer_ratio()  # Hashing a Fraction costs a modular inverse.
        elif isinstance(content, str):
            key = content if type(content) is str else (type(content), content)
        elif isinstance(content, Text):
            inner = "".join([self(part) for part in self.tied(content.parts)])
            return inner if content.style == "plain" else self.styled(content.style, inner)
        elif isinstance(content, Maths):
            key = content
        elif isinstance(content, Phrase):
            return self(self.say(content))
        elif isinstance(content, list):
            return self(self.say.enumeration(content))
        else:
            return self.formula(as_maths(content))
        done = self._done.get(key)
        if done is None:
            if len(self._done) > _CACHE_SIZE:
                self._done.clear()
            if isinstance(content, str) and not isinstance(content, Name | Sign):
                done = self.words(content)
            else:
                done = self.formula(as_maths(content))
            self._done[key] = done
        return done

    def tied(self, parts: tuple[Content, ...]) -> tuple[Content, ...]:
        """A number or a name that ends a message stays on the line of the word before it."""
        end = len(parts) - (len(parts) > 2 and type(parts[-1]) is str and parts[-1] == ".")
        if end > 1:
            words, last = parts[end - 2 : end]
            after_word = type(words) is str and words[-1:] == " " and not words.isspace()
            if after_word and isinstance(last, int | Fraction | Name):
                return (*parts[: end - 2], str(words)[:-1] + "\u00a0", *parts[end - 1 :])
        return parts

    def label(self, content: Content) -> Content:
        """A field's label, with a colon unless it ends in a sign of its own."""
        ending = self.say.plain(content).rstrip()[-1:]
        return content if ending in ":=?.∈≤≥<>" else Text((content, ":"))

    def nodes(self, formula: Maths) -> list[str]:
        return [self.node(node) for node in formula.nodes]

    def node(self, node: Node) -> str:
        if isinstance(node, Atom):
            key = node.role, node.text
            done = self._atoms.get(key)
            if done is None:
                if node.role == "separator":
                    node = self._separator
                elif node.role in ("open", "close"):
                    node = Atom(node.role, self._brackets.get(node.text, node.text))
                done = self._atoms[key] = self.atom(node)
            return done
        if isinstance(node, Scripts):
            return self.scripts(node)
        if isinstance(node, Quotient):
            return self.quotient(node)
        return self.barred(node) if isinstance(node, Barred) else self.array(node)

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
