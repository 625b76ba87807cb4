"""Splits one typed table row into cells: spaced, tabbed, Markdown or LaTeX."""

from __future__ import annotations

import re

_RULE = re.compile(r"[-=+|:_\s─━┼]*|\\(?:hline|(?:begin|end)\{.*)")
_PLAIN = re.compile(r"(?:-?[bwxz0-9]++(?:/[0-9]++)?+(?: ++(?:\| ++)?+|$))++")
_SPACED_LABEL = re.compile(r"\b([cz])_?\{?j\}?\s*-\s*([cz])_?\{?j\}?", re.IGNORECASE)


def split_row(text: str) -> list[str]:
    """The nonempty cells of a row; none for a horizontal rule."""
    if _PLAIN.fullmatch(text):
        return text.replace("|", " ").split()
    if _RULE.fullmatch(text):
        return []
    text = text.replace("\\hline", "").replace("\\\\", "").replace("│", "|")
    if "j" in text.lower():
        text = _SPACED_LABEL.sub(r"\1j-\2j", text)
    # Where every cell has its own separator, a cell may hold spaces: `3 - 2M`, `1 1/2`.
    for mark, enough in (("&", 1), (";", 2), ("\t", 2), ("|", 4)):
        if text.count(mark) >= enough:
            cells = [cell.strip() for cell in text.replace("|", mark).split(mark) if cell.strip()]
            if not any(
                re.search(r"[\w)]\s+[-+]?[\w(]", re.sub(r"^-?\d+ (?=\d+/\d+$)", "", c))
                for c in cells
            ):
                return cells
    text = re.sub(r"\s*/\s*", "/", text)
    text = re.sub(r"(?<=\S) ([-+]) (?=\S*[Mm])|(?<=[Mm]) ([-+]) (?=\S)", r"\1\2", text)
    text = re.sub(r"(?<!\S)- (?=[\d.,Mm])", "-", text)
    return [cell for word in re.split(r"[\s|&;]+", text) if (cell := word.rstrip(","))]
