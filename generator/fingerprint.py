"""Tells when two problems are one problem in disguise."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import gcd

from ..solver.problem import Problem
from ..solver.rows import Row


@lru_cache(maxsize=8)
def fingerprint(problem: Problem) -> str:
    """Equal for problems that differ by the order or the scale of rows, variables or objective.

    Negating a row or the objective, with its relation or sense, is scaling too. Names and the
    objective's constant do not count. Different problems may, rarely, be called equal.

    >>> first = Problem.of("max", [4, 2], [[1, 3], [2, -1]], "<=", [9, 10])
    >>> second = Problem.of("min", [-1, -2], [[1, -2], [6, 2]], [">=", "<="], [-10, 18])
    >>> fingerprint(first) == fingerprint(second)
    True
    """
    lines = [("objective", _whole([*problem.c, 0], problem.direction))]
    for row, relation, side in zip(problem.A, problem.relations, problem.b, strict=True):
        sign = -1 if relation == ">=" else 1
        lines.append(("=" if relation == "=" else "<=", _whole([*row, side], sign)))
    for j, ends in enumerate(problem.bounds):
        for sign, end in zip((-1, 1), ends, strict=True):
            if end:
                lines.append(("<=", _whole([*(int(k == j) for k in range(problem.n)), end], sign)))
    turns = [-1 if high == 0 and low != 0 else 1 for low, high in problem.bounds] + [1]
    roles = [*[f"x{(low == 0) + (high == 0)}" for low, high in problem.bounds], "b"]
    kinds = [kind for kind, _ in lines]
    matrix = [[v * turn for v, turn in zip(line, turns, strict=True)] for _, line in lines]
    # An equation and a free variable can be negated at will, so their own signs say nothing.
    signs = [
        [
            0 if not v else 1 if v > 0 or kind == "=" or role == "x0" else -1
            for v, role in zip(line, roles, strict=True)
        ]
        for kind, line in zip(kinds, matrix, strict=True)
    ]
    rows = [
        repr((kind, sorted(zip(roles, s, strict=True))))
        for kind, s in zip(kinds, signs, strict=True)
    ]
    columns = [
        repr((role, sorted(zip(kinds, s, strict=True))))
        for role, s in zip(roles, zip(*signs, strict=True), strict=True)
    ]
    parts = sorted(rows), sorted(columns), _cross_ratios(matrix, _ranks(rows), _ranks(columns))
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _cross_ratios(
    matrix: list[list[int]], rows: list[int], columns: list[int]
) -> list[tuple[int, ...]]:
    """For every 2×2 submatrix ad / bc, which no scaling changes, with the sorts of its lines."""
    pairs = _ordered_pairs(columns)
    found = []
    for i, k, low, high in _ordered_pairs(rows):
        upper, lower = matrix[i], matrix[k]
        for j, h, left, right in pairs:
            p, q = upper[j] * lower[h], upper[h] * lower[j]
            if p and q:
                # Swapping two lines inverts the ratio, so lines of one sort must not fix it.
                if (low == high or left == right) and abs(p) > abs(q):
                    p, q = q, p
                common = gcd(p, q) if p > 0 else -gcd(p, q)
                found.append((low, high, left, right, p // common, q // common))
    return sorted(found)


def _ordered_pairs(sorts: list[int]) -> list[tuple[int, int, int, int]]:
    """Every two lines and their sorts, the lower sort first."""
    order = sorted(range(len(sorts)), key=sorts.__getitem__)
    return [(i, k, sorts[i], sorts[k]) for i, k in combinations(order, 2)]


def _whole(values: Sequence[Fraction | int], sign: int) -> list[int]:
    return [sign * value for value in Row.of(values).nums]


def _ranks(labels: list[str]) -> list[int]:
    order = sorted(labels)
    return [order.index(label) for label in labels]
