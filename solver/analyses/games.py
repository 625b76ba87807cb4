"""Matrix games through the pair of dual linear programs. The row player wins the payoff."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import floor

from ..errors import InputError
from ..linear_algebra import multiply, transpose
from ..numbers import ONE, ZERO, Matrix, Vector, vector
from ..problem import FREE, NONNEGATIVE, Problem, default_names
from ..simplex import solve
from .changes import with_row
from .optimal_set import another_point


@dataclass(frozen=True)
class Game:
    """`p` and `q` are optimal strategies for the rows and the columns; pure at a saddle point.

    `other_p` and `other_q` are further optimal strategies, or None where there is only one.
    """

    payoffs: Matrix
    value: Fraction
    p: Vector
    q: Vector
    other_p: Vector | None
    other_q: Vector | None

    @property
    def row_minima(self) -> Vector:
        return tuple(map(min, self.payoffs))

    @property
    def column_maxima(self) -> Vector:
        return tuple(map(max, transpose(self.payoffs)))

    @property
    def saddle_points(self) -> tuple[tuple[int, int], ...]:
        return saddle_points(self.payoffs)


def solve_game(matrix: Iterable[Iterable[object]]) -> Game:
    """
    >>> game = solve_game([[4, -1], [1, 2]])
    >>> str(game.value), [str(v) for v in game.p], [str(v) for v in game.q]
    ('3/2', ['1/6', '5/6'], ['1/2', '1/2'])
    """
    payoffs = tuple(map(vector, matrix))
    if not payoffs or not payoffs[0] or len(set(map(len, payoffs))) > 1:
        raise InputError("a payoff matrix needs rows of one length, and at least one entry")
    m, n = len(payoffs), len(payoffs[0])
    if saddles := saddle_points(payoffs):
        i, j = saddles[0]
        value = payoffs[i][j]
        p, q = (tuple(Fraction(k == at) for k in range(size)) for at, size in ((i, m), (j, n)))
    else:
        shift, scaled = scaled_problem(payoffs)
        proof = solve(scaled, keep_tableaus=False).certificate
        total = sum(proof.x or (), ZERO)
        value = 1 / total - shift
        p, q = (tuple(v / total for v in part or ()) for part in (proof.y, proof.x))
    if not min(guarantees(payoffs, p)) == value == max(multiply(payoffs, q)):
        raise ArithmeticError("the strategies do not prove the value of the game")
    other_p = _another_strategy(transpose(payoffs), ">=", value, p)
    return Game(payoffs, value, p, q, other_p, _another_strategy(payoffs, "<=", value, q))


def saddle_points(payoffs: Matrix) -> tuple[tuple[int, int], ...]:
    """Entries that are least in their row and greatest in their column."""
    minima, maxima = list(map(min, payoffs)), list(map(max, transpose(payoffs)))
    return tuple(
        (i, j) for i, low in enumerate(minima) for j, high in enumerate(maxima) if low == high
    )


def guarantees(payoffs: Matrix, p: Vector) -> Vector:
    """What the row player's strategy wins against each column."""
    return multiply(transpose(payoffs), p)


def row_problem(payoffs: Matrix) -> Problem:
    """max v, where p is a distribution that wins at least v against every column."""
    return _player("max", transpose(payoffs), ">=", "p", "v")


def column_problem(payoffs: Matrix) -> Problem:
    """min w, where q is a distribution that loses at most w against every row."""
    return _player("min", payoffs, "<=", "q", "w")


def scaled_problem(payoffs: Matrix) -> tuple[Fraction, Problem]:
    """A shift that makes all payoffs positive, and max Σx with (A + shift) x <= 1.

    Its optimum is 1 / (value + shift); x and the shadow prices are q and p times that optimum.
    """
    lowest = min(map(min, payoffs))
    shift = ZERO if lowest > 0 else Fraction(floor(-lowest) + 1)
    rows = [[a + shift for a in row] for row in payoffs]
    return shift, Problem.of("max", [1] * len(rows[0]), rows, "<=", [1] * len(rows))


def _player(sense: str, rows: Matrix, relation: str, letter: str, value: str) -> Problem:
    n = len(rows[0])
    return Problem.of(
        sense,
        [*[0] * n, 1],
        [*([*row, -1] for row in rows), [*[1] * n, 0]],
        [*[relation] * len(rows), "="],
        [*[0] * len(rows), 1],
        [*[NONNEGATIVE] * n, FREE],
        names=(*default_names(n, letter), value),
    )


def _another_strategy(rows: Matrix, relation: str, value: Fraction, known: Vector) -> Vector | None:
    safe = Problem.of("max", [0] * len(known), rows, relation, [value] * len(rows))
    return another_point(with_row(safe, (ONE,) * len(known), "=", ONE), known)
