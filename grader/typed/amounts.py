"""Reads the answers to a story as people write amounts: with words, currencies and thousands."""

from __future__ import annotations

import re
from fractions import Fraction

from ...solver.numbers import Vector
from ...solver.phrases import phrase
from ...solver.problem import Problem
from ..fields import Field
from ..findings import Unreadable
from ..programs.formulation import model_in
from ..sheet import Entry, Line
from ..vocabulary import recognise
from .numbers import Typed, excerpt, matches_all, read_number, read_vector

_WORD = re.compile(r"€|,-|(?<![^\W\d_])(?<![\^{])(?![xX][_{]*[0-9]|[eE][-+]?[0-9])[^\W\d_]+\b\.?")
_GROUPED = re.compile(r"-?[1-9][0-9]{0,2}(?:[ ,.][0-9]{3})+")
_SHARE = re.compile(r"\(([^()]+)\) ?/ ?(\([^()]*x[^()]*\)) ?([<>]?=) ?([0-9.,/% ]+)$")
_LONE_SHARE = re.compile(r"(?<![\w)])(x_?[0-9])(?= ?/ ?\([^()]*x)")


def story_model_in(entry: Entry, field: Field) -> tuple[Problem, bool]:
    """Her model, and whether a quotient had to be multiplied out to make it linear."""
    texts = (_LONE_SHARE.sub(r"(\1)", line.text) for line in entry.lines)
    linear = [_SHARE.subn(r"\1 \3 (\4)*\2", text) for text in texts]
    lines = (Line(old.number, new) for old, (new, _) in zip(entry.lines, linear, strict=True))
    return model_in(Entry(entry.key, tuple(lines)), field), any(count for _, count in linear)


def plan_in(best: Vector, entry: Entry, field: Field) -> tuple[Typed, ...]:
    """`30 tables and 40 cabinets`, `x = 30, y = 40`, `x1 = 255 000 €, x2 = 45 000 €`."""
    text = re.sub(r"(?<=[0-9])[ ,]000\b", "000", entry.text)
    text = re.sub(r"^x ?=([^=]+)\by ?=", r"x1 =\1x2 =", text)
    plan = read_vector(_bare(text), field.labels, field.spare)
    # In `40 cabinets, 30 tables` only the words say that the order is meant.
    worded = len({*_WORD.findall(text)}) > 1 and "=" not in text
    if worded and best != best[::-1] and matches_all(plan, best[::-1]):
        raise Unreadable(phrase("model.name_them", text=excerpt(text)))
    return plan


def amount_in(likely: Fraction, entry: Entry, field: Field) -> Typed:
    """`3 850 €`, `3.85 thousand`. Of the two meanings of `3,850` it gives the likelier one."""
    text = re.sub(r"(?<!=) \([^()]*\)$", "", entry.text).rpartition("=")[2]
    bare = _bare(text).rstrip(".")
    if any(recognise(word, ["thousand"]) for word in _WORD.findall(text)):
        return Typed(1000 * read_number(bare).number)
    if not _GROUPED.fullmatch(bare):
        return read_number(bare)
    meanings = [read_number(re.sub("[ ,.]", "", bare))]
    meanings += [read_number(bare)] if re.fullmatch("-?[0-9]+[,.][0-9]+", bare) else []
    return min(meanings, key=lambda typed: abs(typed.number - likely))


def _bare(text: str) -> str:
    """Text with no number is left as it is, to be quoted as unreadable."""
    bare = re.sub(r"\([\s,]*\)", "", _WORD.sub("", text))
    return " ".join(bare.split()) if re.search("[0-9]", bare) else text
