"""Numbers and vectors as students type them, with what their rounding allows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from ..solver.big_m import BigM, Value, with_m
from ..solver.errors import InputError
from ..solver.numbers import ONE, ZERO, Vector, parse_number, plain
from ..solver.phrases import phrase
from .findings import Unreadable

MIN_DECIMALS = 2
MAX_LENGTH = 60

_FRAC = re.compile(r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))")
_TEX_NOISE = re.compile(r"\\(?:left|right|mathbf|boxed|,|;|!|\(|\))|[$`]|\*\*")
_DECIMALS = re.compile(r"[+-]?\d*[.,](\d+)")
_MIXED = re.compile(r"([+-]?)(\d+) (\d+/\d+)")
_M_TERM = re.compile(r"([+-]?)\(?([\d.,/]*)\)?\*?(M?)(?:/(\d+))?")
_PAIR = re.compile(r"([^\s=;,]+)\s*=\s*([^=]*?)(?=[\s;,]+[^\s=;,]+\s*=|[\s;,]*$)")


@dataclass(frozen=True, slots=True)
class Typed:
    """A typed number. `decimals` is how many decimal places it shows, if enough to be rounded."""

    value: Value
    decimals: int = 0

    def matches(self, exact: Value, rounding: bool = True) -> bool:
        """Equal, or a decimal that is right to its last digit."""
        if self.value == exact:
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
        value = parse_number(bare)
        if abs(value) > 10**MAX_LENGTH or value.denominator > 10**MAX_LENGTH:
            raise InputError("too large")
    except InputError:
        raise Unreadable(phrase("sheet.not_number", text=excerpt(text))) from None
    places = len(match[1]) if (match := _DECIMALS.fullmatch(bare)) else 0
    return Typed(value, places if places >= MIN_DECIMALS else 0)


def read_vector(text: str, names: Sequence[str], spare: Sequence[str] = ()) -> tuple[Typed, ...]:
    """Entries for `names`, listed or given as `x1 = 6, x2 = 2`. Values for `spare` are dropped.

    A list of another length is returned as it is: that is a wrong answer, not an unreadable one.
    """
    text = tidy(text)
    if len(text) > 100 * MAX_LENGTH:
        raise Unreadable(phrase("sheet.not_number", text=excerpt(text)))
    if (named := _named(text.strip("()[]{} "), names, spare)) is not None:
        return named
    text = re.sub(r"\^?\{?[Tᵀ]\}?$", "", text.rpartition("=")[2].strip()).strip()
    if text[:1] in "([{<" and text[-1:] in ")]}>":
        text = text[1:-1]
    lengths = (len(names), len(names) + len(spare)) if names else ()
    entries = _entries(re.sub(r"\s*/\s*", "/", text), lengths)
    return entries[: len(names)] if len(entries) in lengths else entries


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


def _named(text: str, names: Sequence[str], spare: Sequence[str]) -> tuple[Typed, ...] | None:
    pairs = (
        [(label_form(name), value) for name, value in _PAIR.findall(text)] if "=" in text else []
    )
    known = [label_form(name) for name in (*names, *spare)]
    if not pairs or any(name not in known for name, _ in pairs):
        return None
    values = {name: read_number(value) for name, value in pairs}
    if len(values) < len(pairs):
        raise Unreadable(phrase("sheet.twice", word=excerpt(text)))
    return tuple(values.get(name, Typed(ZERO)) for name in known[: len(names)])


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
