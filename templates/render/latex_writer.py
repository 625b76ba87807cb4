"""Words and formulas as LaTeX."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from functools import cache

from ...solver.phrases import Division
from ...solver.precompiled import library_file, precompiled
from ..blocks import Written
from ..maths import GREEK, Array, Atom, Barred, Maths, Node, Quotient, Scripts
from .characters import LINE_BREAK, substitute, tidy
from .inline import Writer, flattened, is_numeral
from .memo import Memo

_NAMED = (
    "εvarepsilon φvarphi ιiota χchi υupsilon ςvarsigma ΠPi ΦPhi ΨPsi ΞXi ≤le ≥ge ≠ne ≈approx →to "
    "←gets ⇒Rightarrow ⇔Leftrightarrow ∈in ∉notin ⊆subseteq ·cdot ×times ±pm ∪cup ∩cap …ldots "
    "∞infty ∅emptyset ∑sum ′prime ∗ast ⟨langle ⟩rangle"
)
SYMBOLS = {
    **{letter: f"\\{name} " for name, letter in GREEK.items()},
    **{pair[0]: f"\\{pair[1:]} " for pair in _NAMED.split()},
    "−": "-", "≔": ":=", "ℝ": r"\mathbb{R}", "ℤ": r"\mathbb{Z}", "{": r"\{", "}": r"\}", "%": r"\%",
}  # fmt: skip

# Slots of Latin Modern's Vietnamese fonts, from 128, and of the AMS Cyrillic ones, from 0.
_VIETNAMESE = ("ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈ", "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸ")
_CYRILLIC = {
    0: "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя",
    65: "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ",
    94: "ЬЪ",
    97: "абцдефгхијклмнопчрстувщшыз",
    126: "ьъ",
}
_AS_TYPED = frozenset(
    {c for c in map(chr, range(0xC0, 0x17F)) if c.isalpha()} - set("ĦħĸĿŀŉŦŧ") | set("„“”‘’–—«»")
)
_PLAIN = re.compile(r"[A-Za-z0-9 .,;:!?()/+*=@-]*")
_LIGATURE = re.compile(r"([-,‘’–])(?=[-,‘’])|([!?])(?=‘)")
_LONGEST_NUMBER = 20
_SHORT_FRACTION = 10**12


def _escapes() -> dict[str, str]:
    from pylatex.utils import escape_latex

    return {c: str(escape_latex(c)) for c in "&%$#_{}~\\[]\u00a0"}


@cache
def _commands() -> dict[str, str]:
    slots = {c: 128 + k for k, c in enumerate("".join(row + row.lower() for row in _VIETNAMESE))}
    slots |= dict(zip("ỶỷỴỵ", range(26, 30), strict=True))
    commands = {
        **{sign: f"\\ensuremath{{{command}}}" for sign, command in SYMBOLS.items()},
        **{c: f"\\lpviet{{{n}}}{{{unicodedata.normalize('NFD', c)[0]}}}" for c, n in slots.items()},
        **{
            c: f"\\lpcyr{{\\char{start + k}}}"
            for start, letters in _CYRILLIC.items()
            for k, c in enumerate(letters)
        },
        **{c: c for c in (*_AS_TYPED, *map(chr, range(32, 127)))},
        **precompiled("escapes", [__file__, library_file("pylatex")], _escapes),
        **{c: f"\\textsuperscript{{{d}}}" for c, d in zip("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789", strict=True)},
        **{c: f"\\textsubscript{{{d}}}" for d, c in enumerate("₀₁₂₃₄₅₆₇₈₉")},
        "<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}",
        "'": r"\textquotesingle{}", "`": r"\textasciigrave{}", "…": r"\dots{}", "‚": ",",
        "•": r"\ensuremath{\bullet}", "°": r"\ensuremath{^\circ}", "€": r"\texteuro{}",
        "£": r"\textsterling{}", "§": r"\textsection{}", "✓": r"\checkmark{}",
        "ș": r"\textcommabelow{s}", "Ș": r"\textcommabelow{S}",
        "ț": r"\textcommabelow{t}", "Ț": r"\textcommabelow{T}",
        "ї": r"\lpcyr{\accent32\char61}", "Ї": r"\lpcyr{\accent32\char4}",
        "\u2003": r"\quad{}", "\u200b": r"\lpcut{}", LINE_BREAK: r"\lpnewline{}",
        "^": r"\textasciicircum{}",
    }  # fmt: skip
    for c, command in commands.items():
        if command.startswith((r"\lpcyr", r"\textcommabelow")):
            commands[c] = f"\\lpreads{{{ord(c):04X}}}{{{command}}}"
    return commands


class TexMaths(Writer):
    """Formulas in the TeX that MathJax reads too."""

    def __init__(self, language: str) -> None:
        super().__init__(language)
        self._small: Memo[Maths] = Memo(lambda formula: self.body(flattened(formula)))

    def body(self, formula: Maths) -> str:
        return "".join(self.nodes(formula))

    def atom(self, atom: Atom) -> str:
        role, text = atom.role, atom.text
        if role in ("word", "name"):
            if text == "T":
                return r"\mathrm{T}"
            return f"\\{'text' if role == 'word' else 'textit'}{{{self.in_maths(text)}}}"
        if role == "function":
            return f"\\mathop{{\\mathrm{{{text}}}}}\\nolimits "
        if role == "space":
            return r"\," if text == " " else r"\quad "
        if role == "number":
            return text.replace(",", "{,}")
        written = "".join(SYMBOLS.get(c, c) for c in text)
        return f"{{{written}}}" if role == "sign" else written

    def in_maths(self, text: str) -> str:
        """MathJax has no escapes in text, so its special characters give way to their twins."""
        return text.translate(str.maketrans("\\{}$%#&_^~", "＼｛｝＄％＃＆＿＾～"))

    def scripts(self, node: Scripts) -> str:
        below = f"_{{{self._small[node.below]}}}" if node.below else ""
        above = f"^{{{self._small[node.above]}}}" if node.above else ""
        return self.node(node.base) + below + above

    def quotient(self, node: Quotient) -> str:
        return f"\\frac{{{self._small[node.top]}}}{{{self._small[node.bottom]}}}"

    def barred(self, node: Barred) -> str:
        return f"\\{'bar' if len(node.body.nodes) == 1 else 'overline'}{{{self.body(node.body)}}}"

    def array(self, node: Array) -> str:
        rows = r"\\ ".join("&".join(map(self.body, row)) for row in node.rows)
        return f"\\begin{{pmatrix}}{rows}\\end{{pmatrix}}"


class LatexWriter(TexMaths):
    def __init__(self, language: str) -> None:
        super().__init__(language)
        self.substituted: dict[str, frozenset[str]] = {}
        self._in_line = Memo(self._breakable)
        self._ways |= {
            Fraction: lambda value: self._remember(value, self.ratio(value.as_integer_ratio())),
            Division: self._division,
            Written: lambda written: written.latex,
        }

    def words(self, text: str) -> str:
        text = tidy(text)
        lost: frozenset[str] = frozenset()
        if not _PLAIN.fullmatch(text):
            commands = _commands()
            lost = frozenset(text).difference(commands)
            text = "".join([commands.get(c) or self._substitute(c) for c in text])
        written = _LIGATURE.sub(r"\g<0>\\kern0pt{}", text)
        if lost:
            self.substituted[written] = lost
        return written

    def _substitute(self, character: str) -> str:
        return r"\lpcut{}" + self.words(substitute(character, _commands().__contains__))

    def in_maths(self, text: str) -> str:
        return self.words(text)

    def styled(self, style: str, inner: str) -> str:
        command = {"strong": "bfseries", "emphasis": "itshape", "code": "ttfamily"}[style]
        return f"{{\\{command}{{}}{inner}}}"

    def formula(self, formula: Maths) -> str:
        nodes = formula.nodes
        if len(nodes) == 1 and is_numeral(formula):
            digits = self.node(nodes[0])
            if len(digits) <= _LONGEST_NUMBER:
                return digits  # As text it is quicker to set, and bold in a heading.
        return f"${''.join(map(self._in_line.__getitem__, nodes))}$" if nodes else ""

    def ratio(self, terms: tuple[int, int]) -> str:
        """What `formula` would give. Every tableau has new fractions, so they skip the tree."""
        top, bottom = terms
        if abs(top) * bottom > _SHORT_FRACTION:
            return super().ratio(terms)
        if bottom == 1:
            return f"${{-}}{-top}$" if top < 0 else str(top)
        return f"${'{-}' if top < 0 else ''}\\frac{{{abs(top)}}}{{{bottom}}}$"

    def _division(self, division: Division) -> str:
        """What `formula` would give, from numbers that its tableau has mostly written already."""
        top, bottom, result = self(division.top), self(division.bottom), self(division.result)
        return f"${top.strip('$')}:{bottom.strip('$')}={result.strip('$')}$"

    def _breakable(self, node: Node) -> str:
        """A node at the top level of a formula, where the line may break."""
        written = self._node(node)
        if isinstance(node, Atom) and node.role in ("punctuation", "separator", "space"):
            return written + r"\lpbreak "
        if len(written) > _LONGEST_NUMBER and _may_be_wide(node, written):
            return f"\\lpnarrow{{{written}}}"
        return written

    def array(self, node: Array) -> str:
        rows = "".join("&".join(map(self.body, row)) + r"\cr " for row in node.rows)
        return f"\\lpmatrix{{{rows}}}"


def _may_be_wide(node: object, written: str) -> bool:
    """Whether a piece that cannot break might be longer than a narrow column."""
    if isinstance(node, Atom):
        return node.role != "function"  # In a box, max would lose the space after it.
    return isinstance(node, Array) or len(written) > 2 * _LONGEST_NUMBER
