"""A set of points as students describe it: by a list, a formula with parameters, or equations."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...solver.analyses.polyhedra import polyhedron
from ...solver.errors import InputError
from ...solver.numbers import Vector
from ...solver.phrases import phrase
from ...solver.readers.textbook import parse_textbook
from ..fields import Field
from ..findings import Unreadable
from ..sheet import Entry
from ..vocabulary import recognise
from .numbers import Typed, excerpt, label_form, read_number
from .points import (
    VECTOR,
    Named,
    TypedPoint,
    coordinates,
    names_given,
    points_in,
    spelled_out,
    without_definitions,
)

_MAX_UNKNOWNS, _MAX_ROWS = 12, 24
_ROUNDED_DENOMINATOR = 9

_END = r"[^;()\[\]<>⟨⟩]+?"
_INTERVAL = re.compile(
    rf"(\w+) ?(?:∈|\\in\b|\bin\b) ?([\[<⟨(]) ?({_END}) ?(?:;|,(?![^;\])>⟩]*;)) ?({_END}) ?([\]>⟩)])"
)
_GREEK = re.compile(r"\\(?=lambda|mu|alpha|beta|theta|tau)")
_SEPARATOR = re.compile(r"(?:[;:|\n]|,(?![0-9])|(?<![0-9]),)(?![^()\[\]]*[)\]])")
_POINT = re.compile(r"(?:[^=()]*= ?)?[(\[][-0-9.,;/ ]+[)\]]")
_DECIMAL = re.compile(r"(?<![\w.])[0-9]+[.,][0-9]{2,}")


@dataclass(frozen=True)
class Description:
    """conv(points) + cone(rays) + span(lines). It is `rounded` if a formula's decimals were."""

    points: tuple[TypedPoint, ...] = ()
    rays: tuple[TypedPoint, ...] = ()
    lines: tuple[Vector, ...] = ()
    rounded: bool = False


def description_in(entry: Entry, field: Field, named: Named, ray: str = "") -> Description:
    """`(1; 2), (3; 0)`; `(1; 2) + t (1; 1), t >= 0`; or `x1 + x2 = 3, 1 <= x1 <= 3`.

    `ray` is the direction from the sheet's own line for it. A formula may call it d, and need not
    say again that it goes one way only.
    """
    try:
        listed = points_in(entry, field, named)
    except Unreadable:
        named = {"d": ray, **named} if ray else named
        try:
            found = _formula(entry, field, named, one_way=False)
            return _formula(entry, field, named, one_way=True) if ray and found.lines else found
        except InputError:
            raise Unreadable(phrase("points.not_set", text=excerpt(entry.text))) from None
    rays = tuple(point for point in listed[1:] if recognise(point.label, ["along"]))
    return Description(tuple(point for point in listed if point not in rays), rays)


def directions_in(entry: Entry, field: Field) -> tuple[TypedPoint, ...]:
    """Directions, or the formula of a whole ray."""
    try:
        return points_in(entry, field)
    except Unreadable:
        if rays := description_in(entry, field, {}, ray="d").rays:
            return rays
        raise


def _formula(entry: Entry, field: Field, named: Named, one_way: bool) -> Description:
    """The set is the shadow of a polyhedron in the variables and the parameters together."""
    text = _INTERVAL.sub(_inequalities, _GREEK.sub("", without_definitions(entry.text)))
    text = spelled_out(text, {**named, **names_given(entry, field)})
    text = re.sub(r"^[^={]*= ?\\?\{|^\\?\{|\\?\}\.?$", "", text.strip())
    text = re.sub(r"\w{3,}", lambda m: "," if recognise(m[0], ["where"]) else m[0], text)
    if re.search(r"\ba ?[*(\[]", text):  # The reader would take it for the Czech "and".
        text = re.sub(r"(?<![^\W\d])a\b", "alpha", text)
    pieces = [piece.strip() for piece in _SEPARATOR.split(text) if piece.strip()]
    ends = [piece for piece in pieces if _POINT.fullmatch(piece)]
    pieces = [piece for piece in pieces if piece not in ends]
    if not any(VECTOR.search(piece) or set(field.labels) & _names(piece) for piece in pieces):
        raise InputError("no formula")
    formulas = [piece.rpartition("=")[2] for piece in pieces if VECTOR.search(piece)]
    if len(formulas) > 1:
        raise InputError("several formulas")
    rows = [
        f"{name} = {_coordinate(formula, j, field)}"
        for formula in formulas
        for j, name in enumerate(field.labels)
    ]
    rows.append(", ".join(piece for piece in pieces if not VECTOR.search(piece)))
    typed = "\n".join([f"max {' + '.join(field.labels)}", "subject to", *rows])
    exact = _DECIMAL.sub(_unrounded, typed)
    system = parse_textbook(exact, assume_nonnegative=one_way).problem
    if system.n > _MAX_UNKNOWNS or not 0 < system.m <= _MAX_ROWS:
        raise InputError("no description of hand size")
    shape, places = polyhedron(system), [system.names.index(name) for name in field.labels]
    points, rays, lines = (
        [tuple(v[j] for j in places) for v in part]
        for part in (shape.points, shape.rays, shape.lines)
    )
    if not points:
        raise InputError("conditions that contradict each other")
    beside = [TypedPoint(coordinates(end, field)) for end in ends]
    found = (*_typed(points), *beside), _typed(rays), tuple(filter(any, lines))
    return Description(*found, rounded=exact != typed)


def _names(text: str) -> set[str]:
    return set(map(label_form, re.findall(r"[^\W\d][\w{}]*", text)))


def _coordinate(formula: str, j: int, field: Field) -> str:
    """The formula with each vector's entry j in its place."""

    def entry(match: re.Match[str]) -> str:
        for separator in (";", r",\s", ",", r"\s+"):
            entries = re.split(separator, match[1].strip())
            if len(entries) in (len(field.labels), len(field.labels) + len(field.spare)):
                return f"(({entries[j]}))"  # A lone `(3)` at the end would be a row's number.
        raise InputError("a vector of another length")

    return VECTOR.sub(entry, formula)


def _inequalities(match: re.Match[str]) -> str:
    name, opening, low, high, closing = match.groups()
    ends = [(low, ">=", opening == "("), (high, "<=", closing == ")")]
    finite = [end for end in ends if not re.search("∞|inf|oo", end[0])]
    if any(is_open for _, _, is_open in finite):
        raise InputError("an open end")
    return ", ".join(f"{name} {sign} {end}" for end, sign, _ in finite) or f"{name} free"


def _unrounded(match: re.Match[str]) -> str:
    typed = read_number(match[0])
    simple = typed.simplest()
    is_rounded = simple != typed.number and simple.denominator <= _ROUNDED_DENOMINATOR
    return f"({simple})" if is_rounded else match[0]


def _typed(vectors: list[Vector]) -> tuple[TypedPoint, ...]:
    return tuple(TypedPoint(tuple(map(Typed, vector))) for vector in vectors)
