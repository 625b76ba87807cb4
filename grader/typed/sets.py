"""Sets of real numbers as students type them: intervals, inequalities, points and unions."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import reduce
from operator import or_

from ...solver.decoding import fold
from ...solver.phrases import Name, Phrase, Sign, phrase
from ...solver.real_sets import EMPTY, REALS, Interval, RealSet
from ..fields import Field
from ..findings import Unreadable
from ..sheet import Entry
from ..vocabulary import recognise
from .numbers import Typed, excerpt, label_form, read_number, tidy, without_remarks

_MAX_LENGTH = 240
_SYMBOLS = (
    (r"\\(?:mathbb|mathrm|text)\s*(?:\{([^{}]*)\})?", r" \1 "),
    (r"\\langle|[⟨〈〈‹]", "<"),
    (r"\\rangle|[⟩〉〉›]", ">"),
    (r"\\leq?(?:slant)?", "<="),
    (r"\\geq?(?:slant)?|=>", ">="),
    (r"\b(?:is )?at least\b|\b(?:je )?(?:alespon|aspon)\b|\bco najmniej\b", ">="),
    (r"\b(?:is )?at most\b|\b(?:je )?nejvyse\b|\bco najwyzej\b", "<="),
    (r"\\neq?|≠|<>", "!="),
    (r"\\infty|∞|(?<![a-z])(?:inf(?:ty|inity)?|oo|nekonecno|nieskonczonosc)(?![a-z])", "∞"),
    (r"\\(?:emptyset|varnothing)|[ø⌀]|\\?\{\s*\\?\}", "∅"),
    (r"\\(?:cup|vee|lor)|[∨⋃]|(?<![a-z])(?:or|u|v|nebo|lub|albo)(?![a-z])", "∪"),
    (r"\\(?:cap|wedge|land)|[∩∧]|&+|\b(?:and|a zaroven|a|i|oraz)\b", "&"),
    (r"\\in\b|[∊ϵε€]|\b(?:in|z|w)\b(?!\s*[<>!=])", "∈"),
    (r"\\(?=[{}])|\b(?:for|when|if|only|pro|pouze|jen|dla|tylko)\b", ""),
    (r"\\delta|[δ∆]", "delta"),
    (r"\\setminus|∖|\bexcept\b|\bkrome\b|\boprocz\b|-(?=\s*\{)", r"\\"),
    (r"ℝ", "r"),
    (r"^([-\d.,/]*\d) - (?=-?\d[\d.,/]*$)", r"\1 to "),
    (r"([+-])\s+", r"\1"),
    (r"\s*/\s*", "/"),
)
_END = r"[+-]?(?:∞|(?:\d+ (?=\d+/))?(?:\d+(?:[.,]\d+)?|\.\d+)(?:/\d+)?)"
_NAME = r"[^\W\d](?:\w| (?=[^\W\d]))*(?:_\{\w+\})?'?"
_BRACKETS = re.compile(r"([(\[\]<])((?:[-+\d.,;/∞\s]|\.\.)*[,;\s.][-+\d.,;/∞\s]*)([)\]\[>])")
_RANGE = re.compile(
    rf"(?:from|od|between)\s*({_END})\s*(?:to|do|&)\s*({_END})"
    rf"|({_END})\s*(?:to|do|az|\.{{2,3}}|…)\s*({_END})"
    rf"|min\w*[ :=]*({_END})[,;&\s]+max\w*[ :=]*({_END})"
)
_RELATION = re.compile(r"\s*(<=|>=|=<|!=|==|<|>|=)\s*")
_TURNED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


@dataclass(frozen=True)
class TypedSet:
    """`name` is what she called the parameter, if anything, in `label_form`; Δ is `delta`.

    `others` are further fair readings: `{1,5}` has two members or one, and a bare `2; 5` is an
    interval or two points.
    """

    value: RealSet
    others: tuple[RealSet, ...] = field(default=(), compare=False)
    rounded: tuple[Typed, ...] = field(default=(), compare=False)
    name: str | None = field(default=None, compare=False)

    def matches(self, exact: RealSet, rounding: bool = True) -> bool:
        return self.nearest(exact, rounding) == exact

    def nearest(self, exact: RealSet, rounding: bool = True) -> RealSet:
        """The reading that is `exact`, or else the first; rightly rounded ends are made exact."""
        ends = {t.number: e for t in self.rounded for e in exact.ends if t.matches(e, rounding)}
        readings = [with_ends(read, ends) for read in (self.value, *self.others)]
        return exact if exact in readings else readings[0]


def with_ends(members: RealSet, ends: Mapping[Fraction, Fraction]) -> RealSet:
    """The set with some of its ends moved."""

    def moved(end: Fraction | None) -> Fraction | None:
        return None if end is None else ends.get(end, end)

    return RealSet.of(
        *(replace(i, low=moved(i.low), high=moved(i.high)) for i in members.intervals)
    )


def set_in(entry: Entry, field: Field) -> TypedSet:
    """The field's labels, if it has any, are the names that the parameter may have."""
    try:
        return read_set(entry.text, field.labels)
    except Unreadable:
        # The last step of a derivation, less a closing remark that takes nothing back.
        text = re.split(
            r", (?:so|hence|tedy|takže|więc|czyli) |⇒|⇔|<=>|=>(?!\s*-?\d[\d.,/]*\s*$)", entry.text
        )[-1]
        head, bracket, tail = text.rpartition(" (")
        amends = any(recognise(word, ("negation", "amending")) for word in re.findall(r"\w+", tail))
        text = head + without_remarks(f".{bracket}{tail}")[1:] if head and not amends else text
        return read_set(text, field.labels)


def read_set(text: str, names: Sequence[str] = ()) -> TypedSet:
    """Without `names`, any one name may stand for the parameter. Raises Unreadable.

    >>> read_set("<2; 5)") == read_set("2 <= t < 5") == read_set("t ∈ [2, 3] ∪ (3, 5)")
    True
    """
    reader = _Reader(text, [_normalised(label_form(name)) for name in names])
    if len(text) > _MAX_LENGTH:
        raise reader.failure()
    first, *others = reader.readings(_normalised(text))
    return TypedSet(first, tuple(others), tuple(reader.rounded), reader.name)


def write_set(members: RealSet) -> str:
    """The set as the filling of a `text` field."""
    parts = []
    for part in members.intervals:
        low = "(-inf" if part.low is None else f"{'(['[part.low_closed]}{part.low}"
        high = "inf)" if part.high is None else f"{part.high}{')]'[part.high_closed]}"
        parts.append(f"{{{part.low}}}" if part.is_point else f"{low}; {high}")
    return " U ".join(parts) or "{no-value}"


def set_phrase(members: RealSet, name: str) -> Phrase:
    """The set as a condition on the parameter: "t ≤ 1 or 2 < t < 3", "no t", "every t"."""
    t = Name(name)
    if members in (EMPTY, REALS):
        return phrase("sets.every" if members else "sets.none", t=t)
    parts = []
    for part in members.intervals:
        left, right = (Sign("<=" if c else "<") for c in (part.low_closed, part.high_closed))
        if part.is_point:
            parts.append(phrase("sets.one_side", t=t, sign=Sign("="), end=part.low))
        elif part.low is None:
            parts.append(phrase("sets.one_side", t=t, sign=right, end=part.high))
        elif part.high is None:
            parts.append(phrase("sets.one_side", t=t, sign=Sign(_TURNED[left]), end=part.low))
        else:
            ends = {"low": part.low, "high": part.high}
            parts.append(phrase("sets.two_sides", t=t, left=left, right=right, **ends))
    return phrase("sets.union", parts=parts)


def _normalised(text: str) -> str:
    # Folding takes the stroke off a relation, as it takes the accent off a letter.
    text = fold(tidy(text).replace("≠", "!=").replace("∉", "?"))
    for pattern, symbol in _SYMBOLS:
        text = re.sub(pattern, symbol, text)
    return text.strip().rstrip(". ")


@dataclass
class _Reader:
    """Brackets are read first and kept in `held`; the text then has `@0`, `@1`, ... for them."""

    typed: str
    names: Sequence[str]
    name: str | None = None
    rounded: list[Typed] = field(default_factory=list)
    held: list[RealSet] = field(default_factory=list)

    def failure(self, key: str = "sets.not_set") -> Unreadable:
        return Unreadable(phrase(key, text=excerpt(self.typed)))

    def readings(self, text: str) -> list[RealSet]:
        if "@" in text:
            raise self.failure()
        if word := recognise(text, ("no-value", "every-value")):
            return [EMPTY if word == "no-value" else REALS]
        pair = re.fullmatch(rf"({_END})(?:\s*;\s*|,?\s+)({_END})", text)
        if pair and not re.fullmatch(_END, text):
            return self._bare_pair(pair[1], pair[2])
        if pair := re.fullmatch(r"(?:\w+\s*[=∈]\s*)?\{\s*(-?\d+),(\d+)\s*\}", text):
            return [self._points(pair.groups()), self._points([f"{pair[1]},{pair[2]}"])]
        text = re.sub(rf"^\{{\s*{_NAME}\s*(?:∈\s*r\s*)?[|:](.*)\}}$", r"\1", text)
        text = _RANGE.sub(lambda m: f"[{';'.join(filter(None, m.groups()))}]", text)
        text = _BRACKETS.sub(lambda m: self._hold(self._interval(*m.groups())), text)
        text = re.sub(r"(?<!_)\{([^{}]*)\}", lambda m: self._hold(self._listed(m[1])), text)
        found = EMPTY
        for alternative in text.replace("(", " ").replace(")", " ").split("∪"):
            found |= self._conjunction(alternative)
        return [found]

    def _bare_pair(self, first: str, second: str) -> list[RealSet]:
        if "∞" in first + second:
            return [self._interval("[", f"{first};{second}", "]")]
        points = self._points((first, second))
        return [RealSet.of(Interval(points.ends[0], points.ends[-1])), points]

    def _conjunction(self, text: str) -> RealSet:
        """Conditions that exclude each other can only be meant as a list: `t = 1 and t = 2`."""
        groups: list[RealSet] = []
        for part in re.split(r"[&;]|(?<!\d),|,(?!\d)", text):
            members, *removed = map(self._condition, part.split("\\"))
            members -= reduce(or_, removed, EMPTY)
            groups.append(groups.pop() & members if groups and groups[-1] & members else members)
        return reduce(or_, groups)

    def _condition(self, text: str) -> RealSet:
        text = text.strip()
        if member := re.fullmatch(rf"({_NAME})\s*(?:∈|=(?=\s*(?:[@∅]|r$))|(?=@))(.+)", text):
            self._note_name(member[1])
            text = member[2].strip()
        if re.fullmatch(r"@\d+", text):
            return self.held[int(text[1:])]
        if re.fullmatch(_END, text):
            return self._points([text])
        words = _RELATION.split(text)
        if len(words) == 1:
            return self._word(text)
        at = [k for k in range(0, len(words), 2) if not re.fullmatch(_END, words[k])]
        if len(at) != 1 or len(words) not in ((3, 5) if at[0] == 2 else (3,)):
            raise self.failure()
        self._note_name(words[at[0]])
        found = self._side(words[-2], words[-1]) if at[0] < len(words) - 1 else REALS
        return found & self._side(words[1], words[0], True) if at[0] else found

    def _side(self, sign: str, word: str, turned: bool = False) -> RealSet:
        sign = {"=<": "<=", "==": "="}.get(sign, sign)
        sign = _TURNED.get(sign, sign) if turned else sign
        if sign in ("=", "!="):
            return self._points([word]) if sign == "=" else REALS - self._points([word])
        if sign[0] == "<":
            return self._interval("(", f"-∞;{word}", ")]"["=" in sign])
        return self._interval("(["["=" in sign], f"{word};∞", ")")

    def _word(self, text: str) -> RealSet:
        """`none`, and also `no such t`."""
        if text in ("∅", "r"):
            return EMPTY if text == "∅" else REALS
        bare = re.sub(r"(?:\s+of)?\s+[a-z]\d*(?:\s*∈\s*r)?$", "", text)
        if word := recognise(bare, ("no-value", "every-value")):
            return EMPTY if word == "no-value" else REALS
        raise self.failure()

    def _interval(self, opening: str, inside: str, closing: str) -> RealSet:
        inside = inside.strip()
        cuts = [
            (inside[: m.start()], inside[m.end() :])
            for m in re.finditer(r"\s*(?:[;,]|\.{2,3})\s*|\s+", inside)
        ]
        pairs = [pair for pair in cuts if all(re.fullmatch(_END, end) for end in pair)]
        if len(pairs) != 1:
            raise self.failure("sheet.commas" if pairs else "sets.not_set")
        first, second = pairs[0]
        low, high = (None if "∞" in end else self._number(end) for end in pairs[0])
        crossed = low is not None and high is not None and low > high
        if crossed or first in ("∞", "+∞") or second == "-∞":
            raise self.failure("sets.crossed")
        return RealSet.of(Interval(low, high, opening in "[<", closing in "]>"))

    def _listed(self, text: str) -> RealSet:
        spaced = ";" in text or ", " in text
        words = re.split(r";|,\s" if spaced else ",", text)
        return self._points([word.strip() for word in words])

    def _points(self, words: Sequence[str]) -> RealSet:
        return RealSet.of(*(Interval(t, t) for t in map(self._number, words)))

    def _number(self, word: str) -> Fraction:
        typed = read_number(word)
        if typed.decimals:
            self.rounded.append(typed)
        return typed.number

    def _hold(self, members: RealSet) -> str:
        self.held.append(members)
        return f" @{len(self.held) - 1} "

    def _note_name(self, word: str) -> None:
        name = label_form(word)
        known = self.names or [self.name or name]
        if not re.fullmatch(_NAME, word) or name not in known:
            raise self.failure()
        self.name = name
