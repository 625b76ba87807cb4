"""Lists of variables as textbooks abbreviate them, and the order of the variables."""

from __future__ import annotations

import re
from collections.abc import Collection
from itertools import product
from math import prod

from ..errors import InputError
from . import keywords as words
from .clauses import EVERY
from .keywords import folded
from .limits import check_size
from .reading import excerpt

_INDEXED = re.compile(r"([^\W\d]+?)([0-9]{1,9})(\D*)")
_NAME = r"[^\W\d]\w{0,40}"
_INTERVAL = (
    rf"(?P<start>^|[,;] ?)(?P<names>{_NAME}(?:, ?{_NAME}){{0,50}}) ?(?:∈| in) ?"
    r"(?P<open>[\[⟨〈<(])(?P<ends>[^\[\]()⟨⟩〈〉<>]{3,60})(?P<close>[\]⟩〉>)])"
)


def written_out(text: str) -> str:
    """`all variables`, `x_{1,2}`, `x ∈ [0, 5]` and `x_j >= 0, j = 1, ..., 4` in plain signs."""
    text = re.sub(r"^\(([^()+*-]+,[^()+*-]+)\)(?= ?[<>∈])", r"\1", text)
    text = re.sub(r"_\{([0-9][0-9, .]{0,200})\}", r"\1", text)
    if every := words.EVERY_VARIABLE.search(folded(text)):
        text = text[: every.start()] + EVERY + text[every.end() :]
    ranges: dict[str, list[str]] = {}
    while len(ranges) < 3 and (span := words.INDEX_RANGE.search(folded(text))):
        if span["index"] in ranges:
            break
        text = text[: span.start()] + text[span.end() :]
        if not span["index"]:
            break
        ranges[span["index"]] = re.findall(r"[0-9]+|[mn]|\.+", span["list"])
    if ranges:
        indexed = rf"(?<!\w)([^\W\d_])_?([{''.join(ranges)}]{{1,3}})(?!\w)"
        text = re.sub(indexed, lambda match: _members(match, ranges), text, count=1)
    return re.sub(_INTERVAL, _between, text) if "∈" in text or " in " in text else text


def expand(items: list[str], used: Collection[str]) -> list[str]:
    """Write out `x1, ..., x4`, `x1,2`, `x_j` and the vector `x`."""
    names: list[str] = []
    for position, item in enumerate(items):
        last = _INDEXED.fullmatch(names[-1]) if names else None
        if item in used:
            names.append(item)
        elif item == EVERY:
            names += used
        elif item == "...":
            end = _INDEXED.fullmatch(items[position + 1]) if position + 1 < len(items) else None
            if last is None:
                raise InputError("the dots must follow a variable with an index, such as x1")
            top = int(end[2]) if end else 10**9
            names += (n for n, j in _family(last[1], used) if int(last[2]) < j < top)
        elif (twice := re.fullmatch(r"(\D+)([0-9])([0-9])", item)) and all(
            twice[1] + index in used for index in twice.groups()[1:]
        ):
            names += (twice[1] + twice[2], twice[1] + twice[3])  # x_{1,2} where there is no x12
        elif item[0].isdigit() and last:
            names += (last[1] + index for index in item.split(","))
        elif item[0].isdigit():
            raise InputError(f"{excerpt(item)} stands in a list of variables")
        elif family := _family(item, used) or _family(re.sub(r"_?[ijkn]+$", "", item), used):
            names += () if items[position - 1] == "..." else (name for name, _ in family)
        else:
            names.append(item)
    return names


def ordered(names: list[str]) -> list[str]:
    """x1, x2, ... first and by index; x, y, z by the alphabet; words as they appeared."""
    if all(len(name) == 1 for name in names):
        return sorted(names, key=str.lower)
    parts = {n: (m[1], int(m[2])) if (m := _INDEXED.fullmatch(n)) else (n, 0) for n in names}
    stems = dict.fromkeys(["x", *(stem for stem, _ in parts.values())])
    rank = {stem: position for position, stem in enumerate(stems)}
    return sorted(names, key=lambda name: (rank[parts[name][0]], parts[name][1]))


def _family(stem: str, names: Collection[str]) -> list[tuple[str, int]]:
    matches = filter(None, map(_INDEXED.fullmatch, names))
    members = [(m[0], int(m[2])) for m in matches if m[1].lower() == stem.lower()]
    return sorted(members, key=lambda member: (member[1], member[0]))


def _members(match: re.Match[str], ranges: dict[str, list[str]]) -> str:
    """`xj` or `xij` for each value of its indices."""
    lists = [ranges[index] for index in match[2]]
    if len(lists) == 1:
        return ", ".join("..." if i[0] == "." else match[1] + i for i in lists[0])
    if not all(values[-1].isdigit() for values in lists):
        return match[0]
    spans = [range(int(v[0]), int(v[-1]) + 1) if any(i[0] == "." for i in v) else v for v in lists]
    check_size(0, prod(map(len, spans)))
    return ", ".join(match[1] + "".join(map(str, indices)) for indices in product(*spans))


def _between(match: re.Match[str]) -> str:
    ends = match["ends"].split(next((s for s in (";", ", ") if s in match["ends"]), ","))
    if len(ends) != 2:
        hint = "Put a semicolon between them: [0; 1,5]."
        raise InputError(f"the interval {excerpt(match['ends'])} needs two ends", hint=hint)
    low, high = (
        "<" if bracket in "()" and not re.search("∞|inf", end) else "<="
        for bracket, end in zip((match["open"], match["close"]), ends, strict=True)
    )
    start = "; " if match["start"] else ""
    return f"{start}{ends[0]} {low} {match['names']} {high} {ends[1]}"
