"""A typed vector, and a payoff matrix from text, CSV or JSON."""

from __future__ import annotations

import re
from pathlib import Path

from ..decoding import read_text
from ..errors import InputError
from ..numbers import Matrix, Vector, parse_number, plain
from .json_problem import load_json
from .limits import MAX_BYTES, check_size
from .reading import at_line, excerpt

_HINT = "Write one row a line, such as `4 -1`, with spaces or semicolons between the numbers."
_BRACKETS = str.maketrans(dict.fromkeys('[](){}|"', " "))
_LATEX = re.compile(r"\\(?:begin|end)\{\w+\*?\}(?:\{[lcr|]+\})?|\\hline")


def parse_vector(text: str, length: int) -> Vector:
    """`6; 2`, `6 2`, `(6, 2)` and `1,5; 2`. The length tells a separator from a decimal comma.

    >>> parse_vector("1,5", 1), parse_vector("1,5", 2)
    ((Fraction(3, 2),), (Fraction(1, 1), Fraction(5, 1)))
    """
    body = re.sub(r"^\s*\w{1,20}\*?\s*=(?!.*=)", "", plain(text))
    cells = [body.translate(_BRACKETS).strip(" \t;")] if length == 1 else _cells(body)
    if len(cells) != length:
        cause = f"{excerpt(text)} has length {len(cells)}, but {length} is expected"
        raise InputError(cause, hint="Separate the numbers with semicolons: 6; 1/2; 0,5.")
    return tuple(map(parse_number, cells))


def read_payoffs(path: Path | str) -> Matrix:
    return parse_payoffs(read_text(Path(path), MAX_BYTES).text, str(path))


def parse_payoffs(text: str, file: str | None = None) -> Matrix:
    """What the row player wins. Names of strategies may stand above and left of the numbers."""
    try:
        rows: list[Vector] = []
        for line, cells in _json_rows(text) if text.lstrip()[:1] == "{" else _text_rows(text):
            with at_line(line):
                check_size(len(rows) + 1, len(cells))
                if rows and len(cells) != len(rows[0]):
                    cause = f"the row has length {len(cells)}, but the first has {len(rows[0])}"
                    raise InputError(cause, hint=_HINT)
                try:
                    rows.append(tuple(map(parse_number, cells)))
                except InputError as error:
                    raise InputError(error.cause, hint=_HINT) from None
        if not rows or not rows[0]:
            raise InputError("there is no payoff matrix", hint=_HINT)
        return tuple(rows)
    except InputError as error:
        raise error.at(file) from None


def _json_rows(text: str) -> list[tuple[int, list[str]]]:
    data = load_json(text)
    rows = data.get("payoffs", data.get("A")) if isinstance(data, dict) else None
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise InputError('the key "payoffs" must hold a list of rows', line=1)
    if isinstance(data, dict) and "sense" in data:
        raise InputError("this is a linear program and not a payoff matrix", line=1, hint=_HINT)
    return [(0, [cell if isinstance(cell, str) else "?" for cell in row]) for row in rows]


def _text_rows(text: str) -> list[tuple[int, list[str]]]:
    bare = re.sub(r"#.*", "", _LATEX.sub("", plain(text.lstrip("\ufeff"))))
    bare = re.sub(r"\A(\s*+)\w{1,20} ?=", r"\1", bare)
    if "[" in bare:
        bare = _one_row_a_line(bare)
    one_line = "\n" not in bare.strip() and re.search(r"[0-9],? +[0-9+-]", bare)
    rows: list[tuple[int, list[str]]] = []
    for number, line in enumerate(bare.split("\n"), 1):
        for part in re.split(r"\\\\|;" if one_line else r"\\\\", line):
            cells = _cells(part)
            if not rows and not any(map(_is_numeral, cells)):
                continue
            labelled = (
                cells and cells[0][:1].isalpha() and (not rows or len(cells) > len(rows[0][1]))
            )
            if any(cell.strip("-=+: ") for cell in cells):
                rows.append((number, cells[1:] if labelled else cells))
    return rows


def _one_row_a_line(text: str) -> str:
    """In `[[4, -1], [1, 2]]` the brackets end the rows, wherever the lines break."""
    if not re.match(r"\s*+\[\s*+\[", text):
        return text
    return re.sub(
        r"\[([^\[\]]*+)\]\s*+,?", lambda m: "".join(m[1].split("\n")).replace(",", ";") + "\n", text
    )


def _is_numeral(cell: str) -> bool:
    return bool(re.fullmatch(r"[+-]?[0-9.,][0-9.,/eE+-]*", cell))


def _cells(line: str) -> list[str]:
    line = re.sub(r" ?/ ?", "/", line.translate(_BRACKETS)).strip(" \t;&,")
    if re.search(r"[;&\t]", line):
        return [cell.strip() for cell in re.split(r"[;&]|\t+", line)]
    if ", " in line:
        return [cell.strip() for cell in line.split(", ")]
    return line.split() if " " in line or not line else line.split(",")
