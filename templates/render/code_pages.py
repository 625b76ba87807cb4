"""Text for a console that is not UTF-8."""

from __future__ import annotations

import unicodedata

from ..maths import GREEK, RELATIONS

_ASCII = str.maketrans(
    {sign: typed for typed, sign in (RELATIONS | GREEK).items()}
    | dict(zip("−–—·×′∗⟨⟩„“”‚‘’łŁđĐøØ•│─┼═", "---*x'*<>\"\"\"'''lLdDoO-|-+=", strict=True))
    | {"…": "...", "∞": "inf", "∅": "{}", "∪": "U", "∩": "n", "±": "+-", "∑": "sum", "ß": "ss"}
)


def nearest(text: str, encoding: str) -> str:
    """What the encoding lacks gives way to ASCII: `<=` for ≤, and a letter without its accent.

    >>> nearest("ř ≤ ł", "cp1250"), nearest("ř ≤ ł", "ascii")
    ('ř <= ł', 'r <= l')
    """
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        return _in_ascii(text) if len(text) == 1 else "".join(nearest(c, encoding) for c in text)
    return text


def _in_ascii(character: str) -> str:
    letters = unicodedata.normalize("NFKD", character.translate(_ASCII))
    bare = "".join(c for c in letters if not unicodedata.combining(c))
    return bare.encode("ascii", "replace").decode()
