"""Typed or pasted mathematics as numbers, names and signs."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from ..errors import InputError
from ..numbers import plain
from ..records import record
from .limits import MAX_LINE
from .reading import excerpt

_COMMANDS = {
    **dict.fromkeys(("le", "leq", "leqslant", "leqq"), "<="),
    **dict.fromkeys(("ge", "geq", "geqslant", "geqq"), ">="),
    **dict.fromkeys(("cdot", "times"), "*"),
    **dict.fromkeys(("to", "rightarrow", "longrightarrow", "Rightarrow"), "->"),
    **dict.fromkeys(("dots", "ldots", "cdots"), "..."),
    **dict.fromkeys(("left", "right", "quad", "qquad", "displaystyle", "nonumber"), " "),
    **{"alpha": "α", "beta": "β", "gamma": "γ", "lambda": "λ", "mu": "μ", "pi": "π"},
    **{"notag": " ", "land": ",", "wedge": ",", "mid": "|", "langle": "⟨", "rangle": "⟩"},
    **{"max": " max ", "min": " min ", "in": "∈", "infty": "∞", "forall": "∀", "prime": "'"},
}
_SIGNS = str.maketrans(
    dict.fromkeys("→⟶⇒➔➝➜⇾", "->")
    | dict.fromkeys("&$~⎧⎨⎩⎪⎫⎬⎭", " ")
    | {"…": "...", "⋯": "...", "ℝ": "R", "ℤ": "Z", "ℕ": "N", "″": "''", "÷": "/", "∧": ","}
    | {"ᵢ": "i", "ⱼ": "j", "ₙ": "n", "₊": "+", "₋": "-"}
    | {power: f"^{digit}" for digit, power in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    # The Symbol font of word processors keeps its signs in the private use area.
    | {"\uf0a3": "<=", "\uf0b3": ">=", "\uf02d": "-", "\uf02b": "+", "\uf03d": "=", "\uf0ae": "->"}
)
_WIDE_OR_ITALIC = re.compile("[\uff01-\uff5e\U0001d400-\U0001d7ff\ufb00-\ufb04ℎ]")
_ENVIRONMENT = re.compile(
    r"\\(?:begin|end)\{[a-zA-Z*]+\}(?:\{(?:[lcr|0-9 ]|@\{[^{}]{0,9}\}){1,80}\})?|\\[\[\](),;:! ]"
    r"|\\(?:label|tag|[hv]?phantom|hspace)\*?\{[^{}]{0,80}\}"
)
_SPANNING = re.compile(r"\\multicolumn\{[0-9]+\}\{[lcr|]+\}\{((?:[^{}]|\{[^{}]*+\}){0,300}+)\}")
_WRAPPED = re.compile(r"\\(?:text[a-z]*|math[a-z]+|mbox|operatorname) ?\{([^{}\\]*)\}")
_SUBSCRIPT = re.compile(
    r"(?<=[^\W\d_])(?:_\{ ?(\w+) ?\}|_(?=[0-9]+(?![\w]))|\[([0-9]+)\])"
    r"|(?<=(?<![^\W\d])[xX])\(([0-9]+)\)"
)
_NUMBER = re.compile(
    r"[1-9][0-9]{0,2}(?: [0-9]{3})+(?:[.,][0-9]+)?(?![0-9/])"
    r"|[1-9][0-9]{0,2}(?:\.[0-9]{3}){2,}(?![0-9]|,[0-9])"
    r"|[1-9][0-9]{0,2}(?:(?:,[0-9]{3}){2,}(?:\.[0-9]+)?|,[0-9]{3}\.[0-9]+)(?![0-9])"
    r"|[0-9]+(?:[.,][0-9]+|\.(?!\.))?|\.[0-9]+"
)
_EXPONENT = re.compile(r"[eE][+-]?[0-9]+")
_WORD = re.compile(r"[^\W\d]\w*'*")
_SIGN = re.compile(r"<=|>=|=<|=>|==|\.\.\.?|\\[dt]?frac|\*\*|\S")
_OPERAND = re.compile(r" ?[\w(\\.]")


@record
class Token:
    sort: Literal["number", "name", "sign"]
    text: str


class Names:
    """Known variables, found however their case and subscripts are typed."""

    def __init__(self, names: Iterable[str]) -> None:
        self.all = tuple(names)
        self._exact = {tidy(name): name for name in self.all}
        self._lower = {key.lower(): name for key, name in reversed(self._exact.items())}
        self._lengths = sorted({len(key) for key in self._exact if key}, reverse=True)

    def find(self, text: str) -> str | None:
        return self._exact.get(text) or self._lower.get(text.lower())

    def match(self, text: str, start: int) -> tuple[str, int] | None:
        """The longest name at `start`, and its end."""
        for end in (start + length for length in self._lengths):
            name = self.find(text[start:end]) if end <= len(text) else None
            if name is None:
                continue
            if text[end - 1] in "+-":
                # In `x1+x2` the plus is an operator, even where `x1+` is a name too.
                if _OPERAND.match(text, end) and self.find(text[start : end - 1]):
                    continue
            elif end < len(text) and (text[end].isalnum() or text[end] in "_'"):
                continue
            return name, end
        return None


def tidy(text: str) -> str:
    """One line without typography or LaTeX: `\\le` and `≤` are `<=`; `x_{1}` and `x₁` are `x1`."""
    if len(text) > MAX_LINE:
        raise InputError(
            f"the line is longer than the limit of {MAX_LINE:,} characters",
            hint="Put each constraint on its own line, or use the CPLEX LP format.",
        )
    text = _WIDE_OR_ITALIC.sub(lambda m: unicodedata.normalize("NFKC", m[0]), text)
    if not text.isascii():
        # Polish TeX fonts keep their two inequality signs where Latin-1 has these.
        text = text.replace(" ¬ ", " <= ").replace(" \u00ad ", " >= ")
        text = re.sub(r"(?<![^\W\d])[\u0445\u0425](?![^\W\d_])", "x", text)  # the Cyrillic twin
    text = " ".join(plain(text).translate(_SIGNS).split())
    if "\\" in text:
        text = _WRAPPED.sub(r" \1 ", _ENVIRONMENT.sub(" ", _SPANNING.sub(r" \1 ", text)))
        text = re.sub(r"\\([a-zA-Z]+)", lambda m: _COMMANDS.get(m[1], m[0]), text)
        text = text.replace("\\{", "{").replace("\\}", "}")
    text = text.replace("{}", " ")
    text = re.sub(r"\^(?:\{([+'-]+)\}|([+'-])(?![0-9]))", lambda m: m[1] or m[2], text)
    text = re.sub(r"([+'-]{1,3})(_\{?[0-9]+\}?)", r"\2\1", text) if "_" in text else text
    text = re.sub(r"_\{([0-9]), ?([0-9])\}", r"\1\2", text)
    text = _SUBSCRIPT.sub(_subscript, text.replace("{,}", ","))
    return " ".join(re.sub(r"([<>]) =", r"\1=", text).split())


def tokenize(text: str, names: Names | None = None, e_names: Names | None = None) -> list[Token]:
    """Split tidy text. `3e1` is 30, unless `e1` is among `names` or `e_names`."""
    tokens: list[Token] = []
    known = names or e_names
    at = 0
    while at < len(text):
        if text[at] == " ":
            at += 1
        elif number := _NUMBER.match(text, at):
            digits, at = number[0].replace(" ", ""), number.end()
            if digits.count(",") + digits.count(".") > 1:
                digits = digits.replace("," if "," in digits else ".", "")
            exponent = _EXPONENT.match(text, at)
            if exponent and not (known and known.match(text, at)):
                digits, at = digits + exponent[0], exponent.end()
            tokens.append(Token("number", digits))
        elif names and (found := names.match(text, at)):
            tokens.append(Token("name", found[0]))
            at = found[1]
        elif word := _WORD.match(text, at):
            tokens.append(Token("name", word[0]))
            at = word.end()
        elif sign := _SIGN.match(text, at):
            tokens.append(Token("sign", sign[0]))
            at = sign.end()
        else:
            raise InputError(f"cannot read {excerpt(text[at:])}")
    return tokens


def spelled(tokens: Iterable[Token]) -> str:
    return excerpt(" ".join(token.text for token in tokens))


def _subscript(match: re.Match[str]) -> str:
    index = match[1] or match[2] or match[3] or ""
    return index if not index or index.isdigit() else f"_{index}"
