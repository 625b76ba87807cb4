"""Numbers and vectors as students type them, with what their rounding allows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from ...solver.big_m import BigM, Value, with_m
from ...solver.errors import InputError
from ...solver.numbers import ONE, ZERO, Vector, fraction, parse_number, plain
from ...solver.phrases import phrase
from ..findings import Unreadable
from ..vocabulary import recognise
from .clauses import without_reason

MIN_DECIMALS = 2
MAX_LENGTH = 60

_FRAC = re.compile(r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))")
_TEX_NOISE = re.compile(r"\\(?:left|right|mathbf|boxed|,|;|!|\(|\))|[$`]|\*\*")
_DECIMALS = re.compile(r"[+-]?\d*[.,](\d+)")
_MIXED = re.compile(r"([+-]?)(\d+) (\d+/\d+)")
_M_TERM = re.compile(r"([+-]?)\(?([\d.,/]*)\)?\*?(M?)(?:/(\d+))?")
_NAME = re.compile(r"(?<![^\s=;,])([^\s=:;,]+)\s*[=:]")
_NAME_LIST = re.compile(r"[(\[]([^\W\d][^()\[\]=]*)[)\]](?:\^?T)?\s*=[^=]*$")
_REMARK = re.compile(r"(?<=[^\s=:(])\s+\((?=[^()=]*[^\W\d_]{3})[^()]*\)")
_OTHERS = re.compile(r"[,;]\s*(?:the |all )*([^\W\d]+)\s*(?:=|are|jsou|są)?\s*0\.?$")
# In `(0, 1, 1), b^T y = 28` the vector is what stands in brackets.
_CHECK = re.compile(
    r"^((?:[^=()\[\]]{1,9}= ?)?[(\[][-\d\s.,;/]*[)\]])"
    r"[,;] (?!(?:or|nebo|lub|albo) )[^\W\d][^()\[\]=]*=[^()\[\]]*$"
)
_MULTIPLE = re.compile(r"(-?[\d.,/]+|[a-zαλ])\s*[*·]?\s*([(\[].*[)\]])")


@dataclass(frozen=True, slots=True)
class Typed:
    """A typed number. `decimals` is how many decimal places it shows, if enough to be rounded."""

    value: Value
    decimals: int = 0

    def matches(self, exact: Value, rounding: bool = True) -> bool:
        """Equal, or a decimal that is right to its last digit."""
        if self.value is exact or self.value == exact:
            return True
        if not (rounding and self.decimals) or isinstance(exact, BigM):
            return False
        return abs(self.number - exact) <= Fraction(1, 2 * 10**self.decimals)

    @property
    def number(self) -> Fraction:
        return self.value.constant if isinstance(self.value, BigM) else self.value

    def simplest(self) -> Fraction:
        """The fraction with the least denominator among those that round to this."""
        for limit in range(1, min(10**self.decimals, 1000) + 1 if self.decimals else 0):
            candidate = Fraction(round(self.number * limit), limit)
            if self.matches(candidate):
                return candidate
        return self.number


def tidy(text: str) -> str:
    """Typography and LaTeX as plain text."""
    text = plain(text.replace("{,}", ","))
    if "\\" in text or "$" in text or "*" in text or "`" in text:
        text = _FRAC.sub(lambda m: f"{m[1] or m[2]}/{m[3] or m[4]}", _TEX_NOISE.sub("", text))
    return text.strip()


@lru_cache(maxsize=4096)
def read_number(text: str, with_big_m: bool = False) -> Typed:
    """One number; with `with_big_m` also `3-2M` or `M/2+1`. A pivot's brackets are ignored."""
    bare = tidy(text).strip("[]{}*").strip()
    if bare.startswith("(") and bare.endswith(")"):
        bare = bare[1:-1]
    try:
        if len(bare) > MAX_LENGTH:
            raise InputError("too long")
        if with_big_m and "M" in bare.upper():
            return Typed(_with_m(bare.upper().replace(" ", "")))
        if mixed := _MIXED.fullmatch(bare):
            size = parse_number(mixed[2]) + parse_number(mixed[3])
            return Typed(-size if mixed[1] == "-" else size)
        if bare.endswith("%") and bare.count("%") == 1:
            share = read_number(bare[:-1])
            places = len(match[1]) if (match := _DECIMALS.fullmatch(bare[:-1].strip())) else 0
            return Typed(share.number / 100, places + 2)
        value = parse_number(bare)
        if abs(value) > 10**MAX_LENGTH or value.denominator > 10**MAX_LENGTH:
            raise InputError("too large")
    except InputError:
        raise Unreadable(phrase("sheet.not_number", text=excerpt(text))) from None
    places = len(match[1]) if (match := _DECIMALS.fullmatch(bare)) else 0
    value = fraction(*value.as_integer_ratio())  # The same object as in a tableau, if it is small.
    return Typed(value, places if places >= MIN_DECIMALS else 0)


def with_places(typed: Typed, places: int) -> Typed:
    """Among rounded decimals, `0.1` is `0.10` less the zero that a calculator drops."""
    if typed.decimals or isinstance(typed.value, BigM) or 10**places % typed.value.denominator:
        return typed
    return Typed(typed.value, places)


def read_vector(text: str, names: Sequence[str], spare: Sequence[str] = ()) -> tuple[Typed, ...]:
    """Entries for `names`, listed or given as `x1 = 6, x2 = 2`. Values for `spare` are dropped.

    A list of another length is returned as it is: that is a wrong answer, not an unreadable one.
    """
    text = tidy(text)
    if len(text) > 100 * MAX_LENGTH:
        raise Unreadable(phrase("sheet.not_number", text=excerpt(text)))
    text = _CHECK.sub(r"\1", without_reason(without_remarks(text))).replace(" %", "%")
    if (named := _named(text.strip("()[]{} "), names, spare)) is not None:
        return named
    order = _listed_places(text, names, spare)
    text = re.sub(r"\^?\{?[Tᵀ]\}?$", "", _right_sides(text)).strip()
    if order is not None:
        listed = read_vector(text, [str(place) for place in order])
        if len(listed) != len(order):
            raise Unreadable(phrase("sheet.cell_count", found=len(listed), wanted=len(order)))
        values = dict(zip(order, listed, strict=True))
        return tuple(values.get(place, Typed(ZERO)) for place in range(len(names)))
    if (multiple := _MULTIPLE.fullmatch(text)) and not re.search(r"[(\[]", multiple[2][1:]):
        # A letter is the parameter of a direction, which any positive number may stand for.
        factor = ONE if multiple[1].isalpha() else read_number(multiple[1]).number
        return tuple(Typed(factor * e.number) for e in read_vector(multiple[2], names, spare))
    if text[:1] in "([{<" and text[-1:] in ")]}>":
        text = text[1:-1]
    lengths = (len(names), len(names) + len(spare)) if names else ()
    entries = _entries(re.sub(r"\s*/\s*", "/", text), lengths)
    return entries[: len(names)] if len(entries) in lengths else entries


def without_remarks(text: str) -> str:
    """`28 (the maximum)` is `28`."""
    return _REMARK.sub("", text) if "(" in text else text


def readings(
    typed: Sequence[Typed], likely: Iterable[Vector], rounding: bool = True
) -> list[Vector]:
    """The exact vectors that a typed one may stand for: itself, a likely one, the simplest one."""
    found = [tuple(entry.number for entry in typed)]
    if rounding and any(entry.decimals for entry in typed):
        found += [vector for vector in likely if matches_all(typed, vector)]
        found.append(tuple(entry.simplest() for entry in typed))
    return found


def matches_all(typed: Sequence[Typed], exact: Sequence[Value], rounding: bool = True) -> bool:
    pairs = zip(typed, exact, strict=False)
    return len(typed) == len(exact) and all(t.matches(value, rounding) for t, value in pairs)


@lru_cache(maxsize=4096)
def label_form(text: str) -> str:
    """The form in which typed variable names are compared: `X_{1}` and `x₁` are `x1`."""
    return tidy(text).lower().translate({ord(mark): None for mark in "_{}^ :"})


def excerpt(text: str) -> str:
    text = " ".join(text[:200].split())
    return text if len(text) <= 40 else text[:39] + "…"


def _entries(text: str, lengths: tuple[int, ...]) -> tuple[Typed, ...]:
    if ";" in text:
        return tuple(read_number(entry) for entry in text.split(";") if entry.strip())
    text = re.sub(r"(?<![^\s,])([+-])\s+", r"\1", text)
    separate = text.replace(",", " ").split()
    decimal = re.sub(r",(\s|$)", " ", text).split()
    # A comma between two digits is a decimal comma or a separator. Only the length can tell.
    options = [separate]
    if decimal != separate and all(entry.count(",") + entry.count(".") < 2 for entry in decimal):
        options.insert(0, decimal)
    fitting = [option for length in lengths for option in options if len(option) == length]
    if not fitting and decimal != separate and (lengths or len(options) > 1):
        raise Unreadable(phrase("sheet.commas", text=excerpt(text)))
    return tuple(map(read_number, (fitting or options)[0]))


def _right_sides(text: str) -> str:
    """What follows the equals sign: once for the whole vector, or in each of its entries."""
    if re.search("[<>]=", text):
        raise Unreadable(phrase("sheet.not_number", text=excerpt(text)))
    entries = re.split(r"[;\n]|,\s", text)
    if len(entries) > 1 and all(re.match(r"\s*-?\d[^(]*=", entry) for entry in entries):
        return ";".join(entry.rpartition("=")[2] for entry in entries)
    left, _, right = text.rpartition("=")
    if re.search(r"=\s*-?[\d./]+\s*[;,\s]\s*[^\W\d]", left):  # Named entries, but not all.
        raise Unreadable(phrase("sheet.not_number", text=excerpt(text)))
    return right.strip()


def _named(text: str, names: Sequence[str], spare: Sequence[str]) -> tuple[Typed, ...] | None:
    """`x1 = 5, x3 = x4 = 1`. Entries that are not named are zero."""
    if (rest := _OTHERS.search(text)) and recognise(rest[1], ["others"]):
        text = text[: rest.start()]
    marks = [m for m in _NAME.finditer(text) if not re.match(r"[-+(.]*\d", m[1])]
    typed = [label_form(mark[1]).rstrip("*") for mark in marks]
    if not marks or marks[0].start() or (places := _places(typed, names, spare)) is None:
        return None
    if len(set(places)) < len(places):
        raise Unreadable(phrase("sheet.twice", word=excerpt(text)))
    values: dict[int, Typed] = {}
    value, end = None, len(text)
    for mark, place in zip(reversed(marks), reversed(places), strict=True):
        written = text[mark.end() : end].rpartition("=")[2].strip()
        if written or value is None:
            value = read_number(written.rstrip(";, \n"))
        values[place], end = value, mark.start()
    return tuple(values.get(place, Typed(ZERO)) for place in range(len(names)))


def _listed_places(text: str, names: Sequence[str], spare: Sequence[str]) -> list[int] | None:
    """Where the entries of `(x2, x1) = (2, 6)` belong."""
    match = _NAME_LIST.search(text)
    typed = re.split(r"[\s;,]+", match[1].strip()) if match else []
    places = _places([label_form(n).rstrip("*") for n in typed], names, spare) if typed else None
    return places if places and len(set(places)) == len(places) else None


def _places(typed: list[str], names: Sequence[str], spare: Sequence[str]) -> list[int] | None:
    """Where the named entries belong. A full run such as u1, u2 or y4, y5 goes by its order."""
    known = [label_form(name) for name in (*names, *spare)]
    if names and set(known[: len(names)]) <= set(typed):
        known += typed  # All that was asked for is there, so the rest is extra: `s1 = 9, z = 28`.
    if all(name in known for name in typed):
        return [known.index(name) for name in typed]
    pairs = [(m[1], int(m[2])) for name in typed if (m := re.fullmatch(r"(\D)(\d{1,3})", name))]
    if not pairs or len(pairs) != len(typed) or len(typed) not in (len(names), len(known)):
        return None
    letter, first = min(pairs)
    is_run = sorted(pairs) == [(letter, first + k) for k in range(len(pairs))]
    return [index - first for _, index in pairs] if is_run else None


def _with_m(text: str) -> Value:
    if grouped := re.fullmatch(r"(-?)\((.+)\)/(\d+)", text):
        terms, scale = grouped[2], parse_number(f"{grouped[1]}1/{grouped[3]}")
    else:
        terms, scale = text, ONE
    parts = [ZERO, ZERO]
    for term in re.split(r"(?<=.)(?=[+-])", terms):
        match = _M_TERM.fullmatch(term)
        if match is None or not (match[2] or match[3]):
            raise InputError("not a term")
        size = parse_number(match[2] or "1") * parse_number(f"1/{match[4] or 1}")
        parts[bool(match[3])] += scale * (-size if match[1] == "-" else size)
    return with_m(*parts)
