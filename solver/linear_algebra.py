"""Exact linear algebra on small matrices, all through one Gauss-Jordan elimination."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction

from .numbers import ONE, ZERO, Matrix, Vector, dot
from .rows import Row, pivot_rows

Rows = Sequence[Sequence[Fraction]]


def reduce_rows(
    rows: Sequence[Row], columns: Iterable[int]
) -> tuple[Sequence[Row], dict[int, int]]:
    """Make each of `columns` a unit column if it can be. Gives the rows and column -> its row."""
    free = list(range(len(rows)))
    placed: dict[int, int] = {}
    for j in columns:
        i = next((i for i in free if rows[i].nums[j]), None)
        if i is not None:
            rows = pivot_rows(rows, i, j)
            free.remove(i)
            placed[j] = i
    return rows, placed


def solve_linear(matrix: Rows, sides: Sequence[Fraction], unknowns: int) -> Vector | None:
    """One solution of `matrix x = sides`, with free unknowns at zero; None when there is none."""
    augmented = [Row.of([*row, side]) for row, side in zip(matrix, sides, strict=True)]
    rows, placed = reduce_rows(augmented, range(unknowns))
    used = set(placed.values())
    if any(row.nums[-1] for i, row in enumerate(rows) if i not in used):
        return None
    return tuple(rows[placed[j]][-1] if j in placed else ZERO for j in range(unknowns))


def independent_rows(matrix: Rows) -> tuple[int, ...]:
    """The first rows, from the top, that span all of them. Their number is the rank."""
    return tuple(reduce_rows([Row.of(c) for c in transpose(matrix)], range(len(matrix)))[1])


def rank(matrix: Rows) -> int:
    return len(independent_rows(matrix))


def inverse(matrix: Rows) -> Matrix | None:
    n = len(matrix)
    augmented = [Row.of([*row, *unit_vector(n, i)]) for i, row in enumerate(matrix)]
    rows, placed = reduce_rows(augmented, range(n))
    return tuple(tuple(rows[placed[j]])[n:] for j in range(n)) if len(placed) == n else None


def null_space(matrix: Rows, unknowns: int) -> Matrix:
    """A basis of the solutions of `matrix x = 0`."""
    rows, placed = reduce_rows([Row.of(row) for row in matrix], range(unknowns))
    return tuple(
        tuple(-rows[placed[j]][k] if j in placed else Fraction(j == k) for j in range(unknowns))
        for k in range(unknowns)
        if k not in placed
    )


def transpose(matrix: Rows) -> Matrix:
    return tuple(zip(*matrix, strict=True))


def multiply(matrix: Rows, x: Sequence[Fraction]) -> Vector:
    return tuple(dot(row, x) for row in matrix)


def unit_vector(length: int, position: int) -> Vector:
    return tuple(ONE if j == position else ZERO for j in range(length))
