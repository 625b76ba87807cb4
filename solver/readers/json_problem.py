"""The JSON problem format, with every number read from its digits."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from ..errors import InputError
from ..numbers import parse_number
from ..phrases import phrase
from ..problem import Problem
from .limits import check_size
from .reading import Reading, excerpt

_KEYS = {key.lower(): key for key in ("sense", "c", "A", "relations", "b", "bounds", "constant")}
_KEYS["names"] = "names"
_REQUIRED = ("sense", "c", "A", "relations", "b")
_SHAPE = (
    'A problem is {"sense": "max", "c": ["4", "2"], "A": [["1", "3"]], '
    '"relations": ["<="], "b": ["9"]}.'
)
_PIECE = re.compile(r'"(?:[^"\\]|\\.)*"|[\[\]{},:]|[^\s\[\]{},:"]+')

Place = tuple[str | int, ...]


def load_json(text: str) -> object:
    """JSON in which numbers stay the text that they were written as."""
    try:
        return json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_unique
        )
    except json.JSONDecodeError as error:
        hint = 'Use double quotes, also round fractions ("5/8"), and no comma before a bracket.'
        cause = f"not valid JSON: {error.msg.lower()} (column {error.colno})"
        raise InputError(cause, line=error.lineno, hint=hint) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply", hint=_SHAPE) from None


def parse_json(text: str) -> Reading:
    data = load_json(text)
    root: Place = ()
    # `generate --json --count 1` prints an array of one problem.
    if isinstance(data, list) and len(data) == 1:
        data, root = data[0], (0,)
    if isinstance(data, list) and data and all(isinstance(item, dict) for item in data):
        cause = f"the file holds {len(data)} problems"
        raise InputError(cause, line=1, hint="Keep one problem in a file.")
    if not isinstance(data, dict):
        raise InputError("the JSON is not an object", line=1, hint=_SHAPE)
    return _Fields(text, root, data).read()


class _Fields:
    def __init__(self, text: str, root: Place, data: dict[str, object]) -> None:
        self.text, self.root = text, root
        self.data = {_KEYS.get(key.strip().lower(), key): value for key, value in data.items()}

    def read(self) -> Reading:
        for key in _REQUIRED:
            if key not in self.data:
                raise InputError(f'the key "{key}" is missing', line=1, hint=_SHAPE)
        costs, rows = self.items(self.data["c"], ("c",)), self.items(self.data["A"], ("A",))
        check_size(len(rows), len(costs))
        n, m = len(costs), len(rows)
        c = self.numbers(costs, ("c",), n)
        A = [self.numbers(row, ("A", i), n) for i, row in enumerate(rows)]
        b = self.numbers(self.data["b"], ("b",), m)
        given = self.data["relations"]
        signs = self.items([given] * m if isinstance(given, str) else given, ("relations",), m)
        relations: list[str] = []
        for i, sign in enumerate(signs):
            with self.blame(("relations", i)):
                relations += Problem.of("max", [0], [[0]], [self.word(sign)], [0]).relations
        bounds = [
            self.bound(pair, ("bounds", j)) for j, pair in enumerate(self.optional("bounds", n))
        ]
        with self.blame(("names",)):
            names = [self.word(name).strip() for name in self.optional("names", n)]
            if len(set(names)) < len(names) or not all(n and n.isprintable() for n in names):
                raise InputError("each variable needs a printable name of its own")
        with self.blame(("constant",)):
            constant = parse_number(self.word(self.data.get("constant") or "0"))
        with self.blame(("sense",) if n else ("c",)):
            sense = self.word(self.data["sense"])
            problem = Problem.of(sense, c, A, relations, b, bounds or None, constant, names or None)
        unknown = [excerpt(key) for key in self.data if key not in _KEYS.values()]
        return Reading(problem, (phrase("reading.keys", keys=unknown[:12]),) if unknown else ())

    def optional(self, key: str, length: int) -> list[object]:
        return [] if self.data.get(key) is None else self.items(self.data[key], (key,), length)

    def items(self, value: object, place: Place, length: int | None = None) -> list[object]:
        with self.blame(place):
            if not isinstance(value, list):
                raise InputError("a list is expected", hint=_SHAPE)
            if length is not None and len(value) != length:
                raise InputError(f"the list has length {len(value)}, but {length} is expected")
            return value

    def numbers(self, value: object, place: Place, length: int) -> list[Fraction]:
        entries = self.items(value, place, length)
        found: list[Fraction] = []
        try:
            for entry in entries:
                found.append(parse_number(self.word(entry)))
        except InputError:
            with self.blame((*place, len(found))):
                raise
        return found

    def bound(self, value: object, place: Place) -> tuple[Fraction | None, Fraction | None]:
        ends = self.items(value, place, 2)
        with self.blame(place):
            pair = [None if end is None else self.word(end) for end in ends]
            return Problem.of("max", [0], [], [], [], [pair]).bounds[0]

    @staticmethod
    def word(value: object) -> str:
        if not isinstance(value, str):
            what = "a list or an object" if isinstance(value, list | dict) else json.dumps(value)
            raise InputError(f"{what} cannot stand here", hint=_SHAPE)
        return value

    @contextmanager
    def blame(self, place: Place) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            where = ", ".join(f'"{p}"' if isinstance(p, str) else f"item {p + 1}" for p in place)
            line = _line_of(self.text, (*self.root, *place))
            raise InputError(f"{where}: {error.cause}", line=line, hint=error.hint) from None


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    data: dict[str, object] = {}
    for key, value in pairs:
        if key in data:
            raise InputError(f"the key {excerpt(key)} is given twice")
        data[key] = value
    return data


def _line_of(text: str, place: Place) -> int | None:
    """Where the value at this path begins in valid JSON; `json` itself keeps no positions."""
    wanted = [step.lower() if isinstance(step, str) else step for step in place]
    path: list[str | int] = []
    previous = ""
    for piece in _PIECE.finditer(text):
        mark = piece[0]
        if mark in ("]", "}"):
            path.pop()
        elif mark == ",":
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else ""
        elif path and isinstance(path[-1], str) and previous in ("{", ","):
            path[-1] = mark[1:-1].strip().lower()
        elif mark != ":":
            if path == wanted:
                return text.count("\n", 0, piece.start()) + 1
            if mark in ("[", "{"):
                path.append(0 if mark == "[" else "")
        previous = mark
    return None
