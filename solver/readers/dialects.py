"""Formats that are not read, recognised so that the refusal can name them."""

from __future__ import annotations

import re

from ..errors import InputError

_AS_LP = "Export it as CPLEX LP or MPS, or type it as text: `max 4x1 + 2x2`, then a row a line."
_START = r"(?im)^[ \t]{0,40}"
_DIALECTS = (
    ("GNU MathProg or AMPL", r"(?:var|param|set)[ \t]+\w[^\n;]{0,200};", _AS_LP),
    ("GAMS", r"(?:equations?\b[^\n;]{0,200};|[^\n]{0,300}=[lge]=)", _AS_LP),
    ("LINGO", r"(?:model:|@(?:gin|bin|free|for)\(|(?:max|min) ?=[^\n;]{1,300};[ \t]*$)", _AS_LP),
    ("OPL", r"dvar[ \t]", _AS_LP),
    ("Python", r"(?:import \w|from [\w.]{1,80} import )", _AS_LP),
    ("XML or HTML", r"<(?:\?xml|!doctype|html|osil)", _AS_LP),
    ("PDF", r"%pdf-", "Copy the problem into a plain text file."),
    ("RTF", r"\{\\rtf", "Save it as plain text."),
    (
        "LINDO",
        r"(?:!|[0-9]{1,4}\)[^\n<>=]{1,300}[<>][^=][\s\S]{0,2000}?^[ \t]{0,40}end\b"
        r"|(?:gin|slb|sub)[ \t]+\w|end\s{1,40}(?:free|int)[ \t])",
        "Start comments with #, drop END, and write `x free` or `x <= 5` among the constraints.",
    ),
)
_LP_SOLVE_HINT = (
    "Convert it with `lp_solve -S3 -parse FILE -wfmps OUT.mps`, or drop the semicolons and the "
    "/* */ comments and write <= and >= to have it read as text."
)


def refuse_other_dialects(text: str) -> None:
    for name, pattern, hint in _DIALECTS:
        if match := re.search(_START + pattern, text):
            raise _refusal(name, text, match, hint)
    match = re.search(_START + r"/\*", text)
    if match is None and re.sub(r"//.*", "", text).rstrip().endswith((";", "*/")):
        match = re.search(_START + r"(?:max|min)(?:imi[sz]e)?[ \t]?:", text)
    if match:
        raise _refusal("lp_solve", text, match, _LP_SOLVE_HINT)


def _refusal(name: str, text: str, match: re.Match[str], hint: str) -> InputError:
    line = text.count("\n", 0, match.start()) + 1
    return InputError(f"this looks like the {name} format, which is not read", line=line, hint=hint)
