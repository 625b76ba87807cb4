"""Whether `1,500` and `1.500` hold decimals or thousands, judged by a text's other numbers."""

from __future__ import annotations

import re

from ..errors import InputError
from ..numbers import parse_number
from .reading import Draft

_DOUBTFUL = re.compile(r"[1-9][0-9]{0,2}[,.][0-9]{3}")


def decimal_marks(text: str) -> set[str]:
    """The marks that stand in a number where they can only be decimal."""
    found = re.finditer(r"(?<![\w,.])[0-9]+([,.])[0-9]+(?![,.]?[0-9])", text)
    return {number[1] for number in found if not _DOUBTFUL.fullmatch(number[0])}


def settled(number: str, marks: set[str], draft: Draft, line: int) -> str:
    """The numeral as it is to be read. Every guess leaves a note."""
    if not _DOUBTFUL.fullmatch(number) or number[-4] in marks:
        return number
    whole = number[:-4] + number[-3:]
    if number[-4] == ".":
        if number.endswith("00"):
            draft.note("decimal_point", line=line, text=number, value=parse_number(number))
    elif not number.endswith("0"):
        draft.note("decimal_comma", line=line, text=number, value=parse_number(number))
    elif marks:
        draft.note("thousands", line=line, text=number, value=int(whole))
        return whole
    else:
        cause = f"the comma in {number} may mark thousands or decimals"
        raise InputError(cause, hint=f"Write {whole} or {number.replace(',', '.')}.")
    return number
