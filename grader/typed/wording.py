"""Puts what students write in a linear program into the words that the problem reader knows."""

from __future__ import annotations

import re
from collections.abc import Sequence

_SUM = re.compile(
    r"(?<![^\W\d])(?:\\?sum(?:a| of)?|sou[čc]et|[Σ∑])"
    r"(?:_\{[^{}]*\}|_?[ijk]\b)?(?:\^\{?\w\}?)?"
    r" ?(\()?([a-z])(?:_?\{?[ijk]\}?)?(?(1)\))(?= ?[<>=])",
    re.IGNORECASE,
)
_FREE = re.compile(
    r"(?<=[\w'}])(?::| -| is| are| je| jest| can be)? "
    r"(?:any(?: real)?(?: number| value)?|anything|unbounded|(?:has )?no (?:sign )?"
    r"(?:restriction|constraint|condition)s?|lib\.?|jak[éeýyáa]koliv?|cokoliv?|bez podm[íi]nky"
    r"|dow\.?|jak[ia]e?kolwiek|bez warunku)(?= ?(?:$|[,;]))",
    re.IGNORECASE,
)
_EVERY = re.compile(
    r"(?:^|(?<=[,;] ))(?:all vars|everything|v[šs]e(?:chno|chny)?|wszystk(?:o|ie))"
    r"(?: is| je| jsou| jest| są)?(?= (?:[<>]=|n[oei]))",
    re.IGNORECASE,
)


def in_plain_terms(line: str, program: str, labels: Sequence[str] = ()) -> str:
    """Without `sum q = 1`, `y2 any` or `everything >= 0`. `program` is the whole answer."""

    def total(sign: re.Match[str]) -> str:
        """Over the variables of that letter: the task's, or else those that she names."""
        own = sorted(set(re.findall(rf"(?<![^\W\d]){sign[2]}[_{{]*([0-9]+)", program)))
        names = [name for name in labels if name[0] == sign[2] and name[1:].isdigit()]
        return " + ".join(names or [f"{sign[2]}{k}" for k in own]) or sign[0]

    return _EVERY.sub("all variables", _FREE.sub(" free", _SUM.sub(total, line)))
