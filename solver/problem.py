"""A linear program exactly as it was given."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any, Literal

from .errors import InputError
from .numbers import ONE, ZERO, Matrix, Vector, dot, exact, plain, vector

Sense = Literal["max", "min"]
Relation = Literal["<=", ">=", "="]
Bound = tuple[Fraction | None, Fraction | None]

NONNEGATIVE: Bound = (ZERO, None)
NONPOSITIVE: Bound = (None, ZERO)
FREE: Bound = (None, None)

_SENSES: dict[str, Sense] = {
    **dict.fromkeys(("max", "maximize", "maximise"), "max"),
    **dict.fromkeys(("min", "minimize", "minimise"), "min"),
}
_RELATIONS: dict[str, Relation] = {
    **dict.fromkeys(("<=", "=<"), "<="),
    **dict.fromkeys((">=", "=>"), ">="),
    **dict.fromkeys(("=", "=="), "="),
}


@dataclass(frozen=True)
class Problem:
    """Optimise `c·x + constant` subject to `A x (relations) b` and the bounds (None is infinite).

    Build one with `Problem.of`, which converts and checks its arguments.
    """

    sense: Sense
    c: Vector
    A: Matrix
    relations: tuple[Relation, ...]
    b: Vector
    bounds: tuple[Bound, ...]
    constant: Fraction
    names: tuple[str, ...]

    def __hash__(self) -> int:
        """Caches look problems up often, and hashing every Fraction costs more than solving."""
        return hash(tuple([value.numerator for value in (*self.c, *self.b)]))

    @staticmethod
    def of(
        sense: str,
        c: Iterable[object],
        A: Iterable[Iterable[object]],
        relations: str | Iterable[str],
        b: Iterable[object],
        bounds: Iterable[Iterable[object]] | None = None,
        constant: object = 0,
        names: Iterable[str] | None = None,
    ) -> Problem:
        """Take lists or numpy arrays of any exact numbers; one relation may stand for all rows.

        >>> Problem.of("max", [4, 2], [[-1, 3], [2, 3], [2, -1]], "<=", [9, 18, 10]).names
        ('x1', 'x2')
        """
        costs, rows, sides = vector(c), tuple(map(vector, A)), vector(b)
        n = len(costs)
        signs = [relations] * len(rows) if isinstance(relations, str) else list(relations)
        limits = (NONNEGATIVE,) * n if bounds is None else tuple(map(_bound, bounds))
        labels = default_names(n) if names is None else tuple(map(str, names))
        if not n:
            raise InputError("the problem has no variables")
        for i, row in enumerate(rows, 1):
            if len(row) != n:
                _expect(len(row), n, f"row {i} of A", "c")
        _expect(len(sides), len(rows), "b", "A")
        _expect(len(signs), len(rows), "relations", "A")
        _expect(len(limits), n, "bounds", "c")
        _expect(len(labels), n, "names", "c")
        if len(set(labels)) < n:
            raise InputError("two variables have the same name")
        goal = _SENSES.get(str(sense).strip().lower())
        if goal is None:
            raise InputError(f"the sense {sense!r} is neither max nor min")
        return Problem(
            goal, costs, rows, tuple(map(_relation, signs)), sides, limits, exact(constant), labels
        )

    @property
    def m(self) -> int:
        return len(self.b)

    @property
    def n(self) -> int:
        return len(self.c)

    @property
    def direction(self) -> int:
        """1 when maximising and -1 when minimising."""
        return 1 if self.sense == "max" else -1

    def column(self, j: int) -> Vector:
        return tuple([row[j] for row in self.A])

    def value(self, x: Vector) -> Fraction:
        return dot((*self.c, self.constant), (*x, ONE))

    def to_json(self) -> dict[str, Any]:
        """The problem file format. `constant` and `names` appear only where they say something."""
        data: dict[str, Any] = {
            "sense": self.sense,
            "c": [str(v) for v in self.c],
            "A": [[str(v) for v in row] for row in self.A],
            "relations": list(self.relations),
            "b": [str(v) for v in self.b],
            "bounds": [[None if v is None else str(v) for v in pair] for pair in self.bounds],
        }
        if self.constant:
            data["constant"] = str(self.constant)
        if self.names != default_names(self.n):
            data["names"] = list(self.names)
        return data


@lru_cache(maxsize=256)
def default_names(count: int, letter: str = "x") -> tuple[str, ...]:
    return tuple(f"{letter}{j}" for j in range(1, count + 1))


def _expect(found: int, wanted: int, what: str, other: str) -> None:
    if found != wanted:
        raise InputError(f"{what} has length {found}, but {other} has length {wanted}")


def _relation(text: object) -> Relation:
    relation = _RELATIONS.get(plain(str(text)).strip())
    if relation is None:
        raise InputError(f"{text!r} is not a relation", hint="Use <=, >= or =.")
    return relation


def _bound(pair: Iterable[object]) -> Bound:
    ends = list(pair)
    if len(ends) != 2:
        raise InputError("a bound needs a lower and an upper end", hint='Write ["0", null].')
    return _end(ends[0], ("-inf", "-infinity")), _end(ends[1], ("inf", "infinity"))


def _end(value: object, infinite: tuple[str, ...]) -> Fraction | None:
    if value is None or str(value).lower().removeprefix("+") in infinite:
        return None
    return exact(value)
