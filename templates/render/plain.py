"""Words and formulas as one line of plain text."""

from __future__ import annotations

from functools import cache

from ..blocks import Content
from ..maths import Array, Atom, Barred, Maths, Quotient, Scripts
from .inline import Writer


class PlainWriter(Writer):
    def words(self, text: str) -> str:
        # Control characters could drive the terminal that shows them.
        return "".join(c if c >= " " and not "\x7f" <= c <= "\x9f" else " " for c in text)

    def tied(self, parts: tuple[Content, ...]) -> tuple[Content, ...]:
        return parts

    def styled(self, style: str, inner: str) -> str:
        return inner

    def formula(self, formula: Maths) -> str:
        parts = self.nodes(formula)
        for k, node in enumerate(formula.nodes[:-1]):
            following = parts[k + 1][:1]
            apart = isinstance(node, Quotient) or (isinstance(node, Scripts) and "^" in parts[k])
            named = isinstance(node, Scripts) or (isinstance(node, Atom) and node.role == "word")
            if (apart or named) and following.isalnum() and not parts[k].endswith(" "):
                parts[k] += " "
        return "".join(parts).replace("  ", " ").strip()

    def atom(self, atom: Atom) -> str:
        if atom.role == "relation" or (atom.role == "operator" and atom.text != "·"):
            return f" {atom.text} "
        return self.words(atom.text) + " " * (atom.role in ("punctuation", "function"))

    def scripts(self, node: Scripts) -> str:
        written = self.node(node.base).rstrip()
        if node.below:
            below = self.formula(node.below).replace(" ", "")
            written += below if below.isdigit() else f"_{_grouped(below)}"
        if node.above:
            above = self.formula(node.above).translate(str.maketrans("−′∗", "-'*", " "))
            written += above if not above.strip("+-'*") else f"^{_grouped(above)}"
        return written

    def quotient(self, node: Quotient) -> str:
        return f"{_grouped(self.formula(node.top))}/{_grouped(self.formula(node.bottom))}"

    def barred(self, node: Barred) -> str:
        inner = self.formula(node.body)
        return f"{inner[:1]}\u0304{inner[1:]}"

    def array(self, node: Array) -> str:
        return "[" + "; ".join(" ".join(map(self.formula, row)) for row in node.rows) + "]"


def _grouped(text: str) -> str:
    return text if text.removeprefix("-").isalnum() else f"({text})"


plain_writer = cache(PlainWriter)


def plain_text(content: Content | None, language: str) -> str:
    return plain_writer(language)(content)


def plain_maths(formula: Maths, language: str) -> str:
    return plain_writer(language).formula(formula)
