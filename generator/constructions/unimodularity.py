"""Total unimodularity of a matrix of 0 and ±1 with at most two nonzeros in a column.

Such a matrix is totally unimodular exactly when its rows fall into two classes so that a column's
two entries lie in different classes if they are equal, and in one class if they are opposite.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from ...solver.numbers import ONE, ZERO, Matrix


@dataclass(frozen=True)
class Minor:
    """Rows and columns count from 0."""

    rows: tuple[int, ...]
    columns: tuple[int, ...]

    def entries(self, matrix: Matrix) -> Matrix:
        return tuple(tuple(matrix[i][j] for j in self.columns) for i in self.rows)

    def value(self, matrix: Matrix) -> Fraction:
        return _determinant(self.entries(matrix))


def bad_minor(matrix: Matrix) -> Minor | None:
    """A smallest one that is not 0 or ±1. It has two nonzeros in each of its columns."""
    for size in range(2, len(matrix) + 1):
        for rows in combinations(range(len(matrix)), size):
            full = [j for j in range(len(matrix[0])) if sum(matrix[i][j] != 0 for i in rows) == 2]
            for columns in combinations(full, size):
                if abs((minor := Minor(rows, columns)).value(matrix)) > 1:
                    return minor
    return None


def first_class(matrix: Matrix) -> tuple[int, ...] | None:
    """The class of the first row; None where the rows cannot be split."""
    for size in range(len(matrix)):
        for others in combinations(range(1, len(matrix)), size):
            if unbalanced_column(matrix, (0, *others)) is None:
                return 0, *others
    return None


def unbalanced_column(matrix: Matrix, chosen: Collection[int]) -> int | None:
    """The first column whose sums in the class and outside it differ by more than 1."""
    sums = (class_sums(matrix, chosen, j) for j in range(len(matrix[0])))
    return next((j for j, (inside, outside) in enumerate(sums) if abs(inside - outside) > 1), None)


def class_sums(matrix: Matrix, chosen: Collection[int], j: int) -> tuple[int, int]:
    inside = sum(row[j].numerator for i, row in enumerate(matrix) if i in chosen)
    return inside, sum(row[j].numerator for row in matrix) - inside


def _determinant(matrix: Sequence[Sequence[Fraction]]) -> Fraction:
    """By expansion along the first column, which has at most two terms."""
    if not matrix:
        return ONE
    terms = (
        (-1) ** i * row[0] * _determinant([other[1:] for other in (*matrix[:i], *matrix[i + 1 :])])
        for i, row in enumerate(matrix)
        if row[0]
    )
    return sum(terms, ZERO)
