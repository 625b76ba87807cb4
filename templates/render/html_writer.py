"""Words and formulas for the web: MathML, TeX for MathJax, and the text of an SVG label."""

from __future__ import annotations

from html import escape

from ..maths import Array, Atom, Barred, Maths, Quotient, Scripts
from .inline import Writer, flattened
from .latex_writer import TexMaths
from .plain import PlainWriter

_TAGS = {"strong": "strong", "emphasis": "em", "code": "code"}
_RUN_WITHOUT_BREAK = 5
_NO_CONTROLS = dict.fromkeys((*range(9), 11, 12, *range(14, 32), 127), " ")


def _words(text: str) -> str:
    return escape(text.translate(_NO_CONTROLS)).replace("\n\n", "<br>")


class MathmlWriter(Writer):
    def words(self, text: str) -> str:
        return _words(text)

    def styled(self, style: str, inner: str) -> str:
        return f"<{_TAGS[style]}>{inner}</{_TAGS[style]}>"

    def formula(self, formula: Maths) -> str:
        """Browsers never break a `math` element, so a long formula is several."""
        runs: list[list[str]] = [[]]
        for node, written in zip(formula.nodes, self.nodes(formula), strict=True):
            runs[-1].append(written)
            role = node.role if isinstance(node, Atom) and node.text != "·" else None
            breaks = role in ("operator", "relation", "punctuation", "separator")
            if breaks and len(runs[-1]) >= _RUN_WITHOUT_BREAK:
                runs[-1].append("<mrow></mrow>")  # Keeps the operator infix, with its spaces.
                runs.append([])
        return "<wbr>".join(f"<math>{''.join(run)}</math>" for run in runs if run)

    def row(self, formula: Maths) -> str:
        return f"<mrow>{''.join(self.nodes(formula))}</mrow>"

    def atom(self, atom: Atom) -> str:
        role, text = atom.role, escape(atom.text)
        if role == "space":
            return f'<mspace width="{"0.17em" if text == " " else "1em"}"></mspace>'
        if role == "name":
            return f'<mi class="name">{text}</mi>'
        if role == "function":
            return f'<mo lspace="0" rspace="0.17em" movablelimits="false">{text}</mo>'
        if role in ("sign", "symbol", "open", "close"):
            return f'<mo lspace="0" rspace="0" stretchy="false">{text}</mo>'
        tag = {"number": "mn", "letter": "mi", "word": "mtext"}.get(role, "mo")
        return f"<{tag}>{text.replace(' ', '&#160;')}</{tag}>"

    def scripts(self, node: Scripts) -> str:
        tag = "m" + "sub" * bool(node.below) + "sup" * bool(node.above)
        scripts = "".join(self.row(flattened(part)) for part in (node.below, node.above) if part)
        return (
            f"<{tag}>{self.node(node.base)}{scripts}</{tag}>" if scripts else self.node(node.base)
        )

    def quotient(self, node: Quotient) -> str:
        return f"<mfrac>{self.row(flattened(node.top))}{self.row(flattened(node.bottom))}</mfrac>"

    def barred(self, node: Barred) -> str:
        return f'<mover accent="true">{self.row(node.body)}<mo>¯</mo></mover>'

    def array(self, node: Array) -> str:
        rows = "".join(
            f"<mtr>{''.join(f'<mtd>{self.row(cell)}</mtd>' for cell in row)}</mtr>"
            for row in node.rows
        )
        # The style sheet draws the parentheses: they stretch only where a maths font is installed.
        return f'<mtable class="matrix">{rows}</mtable>'


class MathJaxWriter(TexMaths):
    def words(self, text: str) -> str:
        """A word joiner keeps a user's `\\(` or `$$` from opening a formula."""
        return _words(text).replace("\\", "\\&#8288;").replace("$", "$&#8288;")

    def styled(self, style: str, inner: str) -> str:
        return f"<{_TAGS[style]}>{inner}</{_TAGS[style]}>"

    def formula(self, formula: Maths) -> str:
        return f"\\({escape(self.body(formula))}\\)"


class SvgWriter(PlainWriter):
    """One line of `tspan` elements, with fractions slashed."""

    def words(self, text: str) -> str:
        return escape(super().words(text))

    def formula(self, formula: Maths) -> str:
        return "".join(self.nodes(flattened(formula)))

    def atom(self, atom: Atom) -> str:
        if atom.role in ("letter", "name"):
            return f'<tspan font-style="italic">{self.words(atom.text)}</tspan>'
        return f" {self.words(atom.text)} " if atom.role == "relation" else super().atom(atom)

    def scripts(self, node: Scripts) -> str:
        written = self.node(node.base)
        for part, shift in ((node.below, 0.7), (node.above, -1.1)):
            if part:
                written += f'<tspan dy="{shift}" font-size="72%">{self.formula(part)}</tspan>'
                written += f'<tspan dy="{-shift}">\u200b</tspan>'
        return written

    def quotient(self, node: Quotient) -> str:
        return f"({self.formula(node.top)})/({self.formula(node.bottom)})"

    def barred(self, node: Barred) -> str:
        return f'<tspan text-decoration="overline">{self.formula(node.body)}</tspan>'
