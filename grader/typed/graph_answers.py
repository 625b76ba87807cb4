"""Reads a path, a matching, a cut or a cover as a point of the graph's program or of its dual.

Vertices are single digits, so `1-3`, `(1, 3)` and `x13` all name one arc. Each reader gives the
point, or a Phrase that says why the answer is no such thing, and raises Unreadable for the rest.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise

from ...generator.constructions.graphs import paths_from
from ...generator.kinds.network import NetworkInstance
from ...solver.phrases import Phrase, phrase
from ..findings import Unreadable
from ..vocabulary import recognise
from .numbers import Typed, excerpt, read_vector

Point = tuple[Typed, ...]
Pair = tuple[int, int]

_LEAD = re.compile(r"^(?:[^\W\d_]+|[^\W\d_xyzXYZ]_?[0-9])\*?\s*=\s*")
_MARKS = re.compile(r"(?:[0-9\s,;.|/(){}\[\]<>→_-]|[xyzv](?=[_{]*[0-9]))+", re.IGNORECASE)
_MEASURE = re.compile(r"[,;]? ?\(?\b([^\W\d]+)[ :=]+[0-9][0-9+= ]*\)?$")
_OF_CAPACITY = re.compile(r"([0-9]) ?/ ?([0-9]{1,3})")
_ARC_AMOUNT = re.compile(r"(?<![\w.,])\(?([0-9]) ?(?:->|→|-|,) ?([0-9])\)? ?[:=]")
_VALUES = re.compile(r"[xyzXYZ][_{]*[0-9]+\}?\s*=|(?<![0-9])0|[0-9][./][0-9]")
_JOINED = re.compile(r"[0-9]{2}|[0-9]\s*(?:-|→|>)|\)[\s,;]*\(")
_SIDES = re.compile(r"[|/]|\}[\s,;]*(?:\w+\s*=\s*)?\{")


def path_in(text: str, task: NetworkInstance) -> Point | Phrase:
    """`1 3 5`, `1-3-5`, its arcs, or the values of x."""
    if (point := _as_vector(text, task.problem.names)) is not None:
        return point
    digits = _digits(text)
    pairs = _in_twos(digits) if len(set(digits)) < len(digits) else []
    return _on_arcs(pairs or list(pairwise(digits)), task)


def flow_in(text: str, task: NetworkInstance) -> Point | Phrase:
    """The amounts. `3/5` is an amount and its capacity if every arc is written so."""
    text = _ARC_AMOUNT.sub(r"x\1\2 =", text)
    pairs = _OF_CAPACITY.findall(text)
    if sorted(int(capacity) for _, capacity in pairs) == sorted(arc[2] for arc in task.arcs):
        text = _OF_CAPACITY.sub(r"\1", text)
    return read_vector(text, task.problem.names)


def matching_in(text: str, task: NetworkInstance) -> Point | Phrase:
    """`1-5, 2-7`, with either end first, or the values of x."""
    if (point := _as_vector(text, task.problem.names)) is not None:
        return point
    return _on_arcs([(min(pair), max(pair)) for pair in _pairs(text)], task)


def potentials_in(text: str, task: NetworkInstance) -> Point | Phrase:
    return read_vector(text, task.programs.dual.names)


def cover_in(text: str, task: NetworkInstance) -> Point | Phrase:
    """Its vertices, or the values of y."""
    if (point := _as_vector(text, task.programs.dual.names)) is not None:
        return point
    chosen = _digits(text)
    return _stranger(chosen, task) or _marked(chosen, range(1, task.vertices + 1))


def cut_in(text: str, task: NetworkInstance) -> Point | Phrase:
    """The vertices of one side or of both, the arcs that are cut, or the values of y and z."""
    arcs, last = [arc[:2] for arc in task.arcs], task.vertices
    near_side = _SIDES.split(text)[0]
    if (point := _as_vector(text, task.programs.dual.names)) is not None:
        if any(v.value not in (0, 1) for v in point[last - 2 :]):
            return point
        cut = [arc for arc, v in zip(arcs, point[last - 2 :], strict=True) if v.value]
    elif _JOINED.search(text) or len(set(digits := _digits(near_side))) < len(digits):
        cut = _pairs(text)
        if isinstance(absent := _on_arcs(cut, task), Phrase):
            return absent
    else:
        side = set(digits)
        if fault := _stranger(side, task):
            return fault
        if 1 in side and last in side:
            return phrase("network.cut_both", last=last)
        near = set(range(1, last)) - side if last in side else {1, *side}
        cut = [(i, j) for i, j in arcs if i in near and j not in near]
    paths = paths_from(1, [arc for arc in arcs if arc not in cut])
    if last in paths:
        return phrase("network.cut_open", path=path_text(paths[last]))
    return _marked(paths, range(2, last)) + _marked(cut, arcs)


def bare_list(text: str) -> str:
    """`vertices 1, 2 and 4` as `1, 2 4`."""
    return " ".join(word for word in text.split() if not recognise(word, ["list-word"]))


def without_measure(text: str) -> str:
    """`1-3-5 (length 11)` as `1-3-5`."""
    end = _MEASURE.search(text)
    return text[: end.start()] if end and recognise(end[1], ["measure"]) else text


def path_text(path: Sequence[int], between: str = "→") -> str:
    return between.join(map(str, path))


def _as_vector(text: str, names: Sequence[str]) -> Point | None:
    """No vertex is 0 or a fraction, so a list with such an entry holds the variables' values."""
    if not _VALUES.search(text):
        return None
    if len(point := read_vector(text, names)) != len(names):
        raise Unreadable(phrase("network.not_vertices", text=excerpt(text)))
    return point


def _digits(text: str) -> list[int]:
    bare = bare_list(_LEAD.sub("", text))
    if not (_MARKS.fullmatch(bare) and (digits := re.findall("[0-9]", bare))):
        raise Unreadable(phrase("network.not_vertices", text=excerpt(text)))
    return list(map(int, digits))


def _pairs(text: str) -> list[Pair]:
    if pairs := _in_twos(_digits(text)):
        return pairs
    raise Unreadable(phrase("network.not_edges", text=excerpt(text)))


def _in_twos(digits: Sequence[int]) -> list[Pair]:
    return [] if len(digits) % 2 else list(zip(digits[::2], digits[1::2], strict=True))


def _on_arcs(pairs: Sequence[Pair], task: NetworkInstance) -> Point | Phrase:
    arcs = [arc[:2] for arc in task.arcs]
    for i, j in pairs:
        if (i, j) not in arcs:
            return phrase("network.backwards" if (j, i) in arcs else "network.no_edge", i=i, j=j)
    return _marked(pairs, arcs)


def _stranger(vertices: Collection[int], task: NetworkInstance) -> Phrase | None:
    highest = max(vertices)
    return phrase("network.no_vertex", vertex=highest) if highest > task.vertices else None


def _marked(chosen: Collection[object], among: Sequence[object]) -> Point:
    return tuple(Typed(Fraction(int(member in chosen))) for member in among)
