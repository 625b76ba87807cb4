"""Lists of points, and combinations of them, as students type them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ...solver.errors import InputError
from ...solver.phrases import phrase
from ...solver.readers.expressions import parse_linear
from ..fields import Field
from ..findings import Unreadable
from ..sheet import Entry, Line
from .numbers import Typed, excerpt, label_form, read_vector
from .unanswered import is_none

MAX_POINTS = 60

# A student's own names for points, each with the text that it stands for.
Named = Mapping[str, str]

# Innermost brackets with two entries or more. `(1 - t)` and `(1/2)` are factors.
VECTOR = re.compile(
    r"[(\[](?=[^()\[\]]*(?:[;,]|[0-9] +-?[0-9]))([^()\[\]]*)[)\]](?: ?\^\{?T\}?|ᵀ|T\b)?"
)
_NAME = r"[^\W\d]\w*'*"
_DEFINITION = re.compile(
    rf"(?<![\w'])(?![xX]\b)({_NAME}) ?[=:]? ?({VECTOR.pattern})(?= ?(?:$|[^\s+*/-]))", re.MULTILINE
)
_LOOSE_NUMBER = re.compile(r"(?<![\w.])[0-9]")
_ITEM_MARK = re.compile(r"^(?:[0-9]{1,2}[.)] |[-*•] (?=[(\[A-Za-z]))")
# Numbers that may stand beside a point: a label, those of its lines, and the objective's value.
_BESIDE = re.compile(
    r"^[^:+]*:(?!=)|\([1-9]\)|(?:\b[zf]\*? ?(?:\([^=]*\))? ?=|->|→|\b(?:value|hodnot|warto)\w*) ?"
    r"-?[0-9][0-9.,/]*",
    re.IGNORECASE,
)
_BASIS = re.compile(
    r"[(\[{] ?[^\W\d]\w*(?:[,; ]+[^\W\d]\w*)* ?[)\]}]|[(\[{][0-9,; ]+[)\]}](?= ?(?::|->).*[(\[])"
)


@dataclass(frozen=True)
class TypedPoint:
    """`label` is the word in front of it, if any."""

    entries: tuple[Typed, ...]
    label: str = ""


def points_in(entry: Entry, field: Field, named: Named | None = None) -> tuple[TypedPoint, ...]:
    """`(0; 3), B = [4, 0]`, or one bare point a line. Words and bases beside them are skipped."""
    if is_none(entry.text):
        return ()
    points: list[TypedPoint] = []
    equation = rf"[^=()]+[-+] ?(?:{'|'.join(field.spare)}|s[0-9]) ?= ?-?[0-9]+"  # With its slack.
    lines = [line for line in entry.lines if not re.fullmatch(equation, line.text)]
    for line in _rejoined(lines, field):
        try:
            points += _line_points(spelled_out(_ITEM_MARK.sub("", line.text), named or {}), field)
        except Unreadable as error:
            raise Unreadable(error.reason, line.number) from None
    if not points:
        raise Unreadable(phrase("points.not_points", text=excerpt(entry.text)))
    if len(points) > MAX_POINTS:
        raise Unreadable(phrase("points.too_many", limit=MAX_POINTS))
    return tuple(points)


def names_given(entry: Entry, field: Field, letter: str = "") -> dict[str, str]:
    """The names in `A = (0; 3)`. Points without any are `letter` 1, 2, ... in the order listed."""
    if found := list(filter(_is_definition, _DEFINITION.finditer(entry.text))):
        return {match[1].replace("_", ""): match[2] for match in found}
    try:
        points = points_in(entry, field) if letter else ()
    except Unreadable:
        return {}
    texts = ("; ".join(str(typed.value) for typed in point.entries) for point in points)
    return {f"{letter}{k}": f"({text})" for k, text in enumerate(texts, 1)}


def without_definitions(text: str) -> str:
    """What is left of `A = (0; 3), x = tA` once its names are known."""
    return _DEFINITION.sub(lambda m: "" if "=" in m[0] and _is_definition(m) else m[0], text)


def spelled_out(text: str, named: Named) -> str:
    """Each name as its point, also in the segment `AB` and the product `tA`."""

    def replacement(match: re.Match[str]) -> str:
        word = match[0].replace("_", "")
        if word in named or all(letter in named for letter in word):
            return named.get(word) or ", ".join(named[letter] for letter in word)
        factor = re.fullmatch(r"((?:lambda|mu|[^\W\dA-Z])[0-9]?)(.+)", word)
        return factor[1] + named[factor[2]] if factor and factor[2] in named else match[0]

    return re.sub(rf"{_NAME}(?![\w']| ?[=:(\[])", replacement, text) if named else text


def combination_in(entry: Entry, field: Field, named: Named) -> list[tuple[Fraction, TypedPoint]]:
    """The terms of `x = 1/2 (0; 3) + 1/2 B + 2 (1; 1)`. The result may stand on either side."""
    named = {**named, **names_given(entry, field)}
    text = " ".join(without_definitions(entry.text).split())
    text = re.sub(r"(?<=[0-9]) ?x ?(?=[(\[])", " ", text)
    sides = (spelled_out(side, named).strip(" ,;.") for side in text.split("="))
    longest = max(sides, key=lambda side: len(VECTOR.findall(side)))
    points: dict[str, TypedPoint] = {}

    def token(match: re.Match[str]) -> str:
        points[name := f"p{len(points)}"] = TypedPoint(coordinates(match[1], field))
        return f" {name} "

    try:
        total = parse_linear(VECTOR.sub(token, longest), points)
    except InputError:
        total = None
    if total is None or total.constant or not 0 < len(points) <= MAX_POINTS:
        raise Unreadable(phrase("points.not_combination", text=excerpt(entry.text)))
    return list(zip(total.vector(points), points.values(), strict=True))


def _is_definition(match: re.Match[str]) -> bool:
    """`A(0; 3)` names a point, but `t1 (0; 3)` is a product."""
    is_name = re.fullmatch(r"[A-Z]'*|[^\W\d_]_?[0-9]{1,2}|[bcdpquv]", match[1])
    return bool(is_name and (match[1][0].isupper() or re.search("[=:]", match[0])))


def _rejoined(lines: Sequence[Line], field: Field) -> list[Line]:
    """`x1 = 6` and `x2 = 2` on two lines are one point. A name that comes again starts the next."""
    known = {label_form(name) for name in (*field.labels, *field.spare)}
    joined: list[Line] = []
    held: set[str] = set()
    for line in lines:
        names = {label_form(name) for name in re.findall(r"([^\s=;,]+) ?=", line.text)}
        names = names if names <= known and not VECTOR.search(line.text) else set()
        if names and held and not names & held:
            joined[-1] = Line(joined[-1].number, f"{joined[-1].text.rstrip(',;')}; {line.text}")
            held |= names
        else:
            joined.append(line)
            held = names
    return joined


def _line_points(text: str, field: Field) -> Iterator[TypedPoint]:
    if is_none(text.rpartition(":")[2]):  # `x2 = x4 = 0: no solution`
        return
    text = _BASIS.sub(" ", text)
    rest = VECTOR.sub(" ", text)
    if rest != text:
        rest = _BESIDE.sub(" ", rest)
        if _LOOSE_NUMBER.search(rest) or re.search(r"[+<∈]|(?<!-)>|\bin *$", rest):
            raise Unreadable(phrase("points.not_points", text=excerpt(text)))
        for match in VECTOR.finditer(text):
            label = re.findall(r"\w+", text[: match.start()].rpartition(")")[2])
            yield TypedPoint(coordinates(match[1], field), "".join(label[-1:]))
    elif _LOOSE_NUMBER.search(text):
        pieces = (text := text.rpartition(":")[2]).split(";")
        several = "=" not in text and all(
            len(piece.split()) == len(field.labels) for piece in pieces
        )
        yield from (
            TypedPoint(coordinates(piece, field)) for piece in (pieces if several else [text])
        )


def coordinates(text: str, field: Field) -> tuple[Typed, ...]:
    entries = read_vector(text, field.labels, field.spare)
    if len(entries) != len(field.labels):
        raise Unreadable(phrase("points.length", text=excerpt(text), wanted=len(field.labels)))
    return entries
