"""Words and formulas as Typst markup."""

from __future__ import annotations

import re

from ...solver.phrases import Division
from ..maths import NEGATIVE, Array, Atom, Barred, Maths, Node, Quotient, Scripts
from .characters import LINE_BREAK, substitute, tidy
from .inline import Writer, flattened, is_numeral

# What New Computer Modern, which the engine embeds, has glyphs for.
_UNKNOWN = re.compile(
    "[^ -~\u00a0-\u017f\u01a0\u01a1\u01af\u01b0\u0218-\u021b\u0386\u0388-\u038a\u038c\u038e-\u03a1"
    "\u03a3-\u03ce\u0400-\u045f\u0490\u0491\u1ea0-\u1ef9\u2003\u200b\u2028"
    "–—‘’‚“”„•…€⁰⁴-⁹₀-₉−≤≥≠≈→←⇒⇔∈∉⊆∪∩∞∅∑′∗⟨⟩ℝℤ✓]"
)
_LIGATURE = re.compile(r"([-,<>'`])(?=\1)|[!?](?=`)")
_ESCAPED = frozenset("()[]{},;/|.%?:<>=+")
_SYMBOLS = {"−": "-", "∅": "nothing", "…": "dots.h", "·": "dot.op", "∑": "sum"}
_LONE_SIGNS = frozenset("+−=≤≥")
_ITALIC = {chr(ord("a") + k): chr(ord("𝑎") + k) for k in range(26)} | {"h": "ℎ"}
_LONGEST_NUMBER = 20
_RUN_WITHOUT_BREAK = 6


def _string(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class TypstWriter(Writer):
    def __init__(self, language: str) -> None:
        super().__init__(language)
        self.substituted: dict[str, frozenset[str]] = {}
        self._ways[Division] = self._division

    def literal(self, text: str) -> str:
        """A string, in which nothing is markup."""
        text = tidy(text)
        known = _UNKNOWN.sub(
            lambda lost: substitute(lost[0], lambda c: not _UNKNOWN.match(c)), text
        )
        written = _string(_LIGATURE.sub("\\g<0>\u200c", known)).replace(LINE_BREAK, "\\n")
        if known != text:
            self.substituted[written] = frozenset(_UNKNOWN.findall(text))
        return written

    def words(self, text: str) -> str:
        return f"#{self.literal(text)};" if text else ""

    def styled(self, style: str, inner: str) -> str:
        function = {"strong": "strong", "emphasis": "emph", "code": "typed"}[style]
        return f"#{function}[{inner}];"

    def formula(self, formula: Maths) -> str:
        nodes = formula.nodes
        simple = self._without_equation(nodes)
        if simple is not None:
            return simple
        # Typst breaks an equation after operators only, so a long vector is several equations.
        runs: list[list[str]] = [[]]
        unbroken = 0
        for node, written in zip(nodes, self.nodes(formula), strict=True):
            role = node.role if isinstance(node, Atom) else None
            unbroken = 0 if role in ("operator", "relation") else unbroken + 1
            runs[-1].append(f"#narrow(${written}$)" if _may_be_wide(node) else written)
            if role in ("punctuation", "separator") and unbroken >= _RUN_WITHOUT_BREAK:
                runs.append([])
                unbroken = 0
        return "#gap;".join(f"${' '.join(run)}$" for run in runs if run)

    def _division(self, division: Division) -> str:
        """As text too: every tableau has some."""
        top, bottom, result = self(division.top), self(division.bottom), self(division.result)
        return f'{top}#"\u00a0:\u00a0";{bottom}#"\u00a0=\u00a0";{result}'

    def _without_equation(self, nodes: tuple[Node, ...]) -> str | None:
        """A lone sign, number or term as text, which Typst sets several times faster."""
        if len(nodes) == 1 and isinstance(nodes[0], Atom) and nodes[0].text in _LONE_SIGNS:
            return f'#"{nodes[0].text}";'
        if len(nodes) > 3 or any(map(_may_be_wide, nodes)):
            return None
        parts = []
        for node in nodes:
            base, below = (node.base, node.below) if isinstance(node, Scripts) else (node, None)
            if isinstance(node, Atom) and (node.role == "number" or node == NEGATIVE):
                parts.append(f'#"{node.text}";')
            elif isinstance(node, Quotient) and is_numeral(node.top) and is_numeral(node.bottom):
                glue = '#"\u2060";'
                stacked = f'#q("{self.body(node.top)}","{self.body(node.bottom)}");'
                parts.append(glue * bool(parts) + stacked + glue * (node is not nodes[-1]))
            elif (
                isinstance(base, Atom)
                and base.role == "letter"
                and base.text in _ITALIC
                and not (isinstance(node, Scripts) and node.above)
                and (below is None or (is_numeral(below) and self.body(below).isdigit()))
            ):
                parts.append(f'#var("{_ITALIC[base.text]}","{self.body(below) if below else ""}");')
            else:
                return None
        return "".join(parts).replace('";#"', "")

    def body(self, formula: Maths) -> str:
        return " ".join(self.nodes(formula)) or '""'

    def atom(self, atom: Atom) -> str:
        role, text = atom.role, atom.text
        if role in ("word", "name"):
            return f"#{role}({self.literal(text)})"
        if role == "function":
            return f'op("{text}")'
        if role == "space":
            return "thin" if text == " " else "quad"
        if role == "number":
            return text.replace(",", "\\,")
        written = " ".join(f"\\{c}" if c in _ESCAPED else _SYMBOLS.get(c, c) for c in text)
        return f'class("normal",{written})' if text in "/|" else written

    def scripts(self, node: Scripts) -> str:
        below = f"_({self.body(flattened(node.below))})" if node.below else ""
        above = f"^({self.body(flattened(node.above))})" if node.above else ""
        base = self.node(node.base)
        return (f"#{{{base[1:]}}}" if base[0] == "#" else base) + below + above

    def quotient(self, node: Quotient) -> str:
        return f"frac({self.body(flattened(node.top))},{self.body(flattened(node.bottom))})"

    def barred(self, node: Barred) -> str:
        return f"{'macron' if len(node.body.nodes) == 1 else 'overline'}({self.body(node.body)})"

    def array(self, node: Array) -> str:
        rows = " ; ".join(" , ".join(f"inline({self.body(c)})" for c in row) for row in node.rows)
        return f"display(mat({rows}))"


def _may_be_wide(node: Node) -> bool:
    if isinstance(node, Quotient):
        parts = (node.top.nodes, node.bottom.nodes)
        return any(len(part) > 8 or any(map(_may_be_wide, part)) for part in parts)
    if isinstance(node, Array):
        return any(len(row) > 4 for row in node.rows)
    return isinstance(node, Atom) and len(node.text) > _LONGEST_NUMBER
