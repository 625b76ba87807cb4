"""Every glyph that lpexam itself writes, set first in each run and thrown away.

Engines embed only the glyphs that a run uses, and number fonts and glyphs in order of first use.
After these pages all runs have the same fonts. So a student's PDF does not depend on who shares the
run, and a joined file needs each font once.
"""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from string import ascii_letters, ascii_lowercase, digits, punctuation

from ...solver.phrases import Name, Sign
from ...templates.blocks import (
    Block,
    Content,
    Document,
    Heading,
    Paragraph,
    TitleBlock,
    code,
    emphasis,
    strong,
    text,
)
from ...templates.maths import Atom, Maths, Scripts, column, interval, maths, quotient
from ...templates.maths_language import ATOMS

_ASCII = " ".join(ascii_letters + digits + punctuation)
_LETTERS = "áčďéěíňóřšťúůýžąćęłńśźżäöüľô"
_MARKS = "ff fi fl ffi ffl „ “ ” ’ – — € … a\u00a0a\u2003a"
_TEXT = f"{_ASCII} {' '.join(_LETTERS + _LETTERS.upper())} {_MARKS}"


@cache
def specimen() -> Document:
    symbols = maths(" + ".join([*ascii_letters, *digits, *ATOMS, "x' x^* x^T bar(x)"]))
    scripts = [
        Maths((Scripts(Atom("letter", "x"), None, Maths((node,))),)) for node in symbols.nodes
    ]
    tall = [column([entry] * rows) for rows in range(1, 8) for entry in (1, Fraction(1, 2))]
    formulas: list[Content] = [symbols, interval(0, 1), quotient(-1, Fraction(1, 2)), -1, *tall]
    formulas += [*map(Name, ascii_lowercase), Sign("<="), Sign(">=")]
    faces = text(_TEXT, strong(_TEXT), emphasis(_TEXT), code(_TEXT), between=" ")
    # LuaLaTeX, and a TeX without Latin Modern, have another font for each size.
    blocks: list[Block] = [
        TitleBlock(_TEXT, _TEXT),
        Heading(_TEXT, points="A"),
        Paragraph(text(faces, "•", "°", "−", *formulas, *dict.fromkeys(scripts), between=" ")),
        Paragraph(text(faces, scripts[0], between=" "), "note"),
    ]
    return Document("", "cs", blocks, "A")
