"""An instructor's text as blocks. Between `$` signs stands a formula; all else is plain text."""

from __future__ import annotations

import re
from math import gcd

from ..solver.errors import InputError
from .blocks import Block, Content, Formula, Paragraph, Text
from .maths import Maths
from .maths_language import fill

_BREAK = re.compile(r"\n\s*\n|\n(?=[ \t]*(?:[-•]|\(?[a-z]\)|\([ivx]+\)|[0-9]{1,2}[.)]) )")
_DISPLAY = re.compile(r"(\$\$?)([^$]+)\1")
_PIECE = re.compile(r"(\$\$|\$[^$]+\$)")
_BRACED_SCRIPT = re.compile(r"([_^])\{([^{}]*)\}")
_DOUBLE_SCRIPT = re.compile(r"([_^])(?:[A-Za-z]+|[0-9]+|\([^()]*\))\1")
_FRACTION = re.compile(r"(?<![\w.^])([0-9]+)\s*/\s*([0-9]+)(?![0-9.^])")
_SPELLED = str.maketrans(
    {"{": "{{", "}": "}}", "…": "...", "±": "+-", "–": "-"}
    | {"∞": " inf ", "∅": " empty ", "ℝ": " RR ", "ℤ": " ZZ ", "∑": " sum ", "ᵀ": "^T "}
    | {"∪": " union ", "∩": " intersect ", "×": " times "}
)
_NOT_LATEX = "Formulas are not LaTeX: write $x_1 <= 3/2$, $A^T y >= c$ or $lambda in RR$."


def prose(source: str) -> list[Block]:
    """An empty line or a list's mark starts a paragraph. A formula alone in one is centred.

    >>> [type(block).__name__ for block in prose("Let\\n\\n$Ax <= b$\\n\\n(a) Why?\\n(b) How?")]
    ['Paragraph', 'Formula', 'Paragraph', 'Paragraph']
    """
    paragraphs = (" ".join(part.split()) for part in _BREAK.split(source))
    return [
        Formula(_formula(alone[2])) if (alone := _DISPLAY.fullmatch(p)) else Paragraph(_line(p))
        for p in paragraphs
        if p
    ]


def _line(paragraph: str) -> Text:
    parts: list[Content] = []
    for k, piece in enumerate(_PIECE.split(paragraph)):
        if k % 2:
            parts.append("$" if piece == "$$" else _formula(piece[1:-1]))
        elif "$" in piece:
            cause = f"a formula is not closed at {piece[piece.index('$') :][:30]!r}"
            raise InputError(cause, hint="End it with $, or write $$ for a dollar sign.")
        elif piece:
            parts.append(piece)
    return Text(tuple(parts))


def _formula(source: str) -> Maths:
    """Braces are those of a set or a script here, never the placeholders of our own messages."""
    pieces = re.split(r'("[^"]*")', source)
    pieces[::2] = map(_in_our_language, pieces[::2])
    try:
        if any(map(_DOUBLE_SCRIPT.search, pieces[::2])):
            raise ValueError("a double script needs parentheses")
        return fill("".join(pieces), {})
    except (ValueError, RecursionError) as error:
        why = str(error).rpartition("does not parse: ")[2]
        why = why if re.search("symbol|script|stands", why) else "it is incomplete"
        cause = f"the formula ${source[:60]}$ cannot be read: {why}"
        raise InputError(cause, hint=_NOT_LATEX) from None


def _in_our_language(source: str) -> str:
    """The language would cancel 2/4, so a fraction that is not reduced keeps its slash."""
    source = _BRACED_SCRIPT.sub(r"\1(\2)", source).translate(_SPELLED)
    return _FRACTION.sub(lambda m: m[0] if _is_reduced(m[1], m[2]) else f'{m[1]}""/{m[2]}', source)


def _is_reduced(top: str, bottom: str) -> bool:
    return len(top + bottom) < 20 and int(bottom) > 1 and gcd(int(top), int(bottom)) == 1
