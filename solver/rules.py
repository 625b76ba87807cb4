"""Pivot rules: which column enters, which row leaves, and when a tableau ends the work."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from .numbers import Vector, over
from .records import record
from .tableau import Tableau

Rule = Literal[
    "dantzig",
    "dantzig-row",
    "bland",
    "lexicographic",
    "lexicographic-right",
    "largest-increase",
    "steepest-edge",
    "any",
]
Verdict = Literal["optimal", "infeasible", "unbounded"]

# Largest increase is Bland's rule wherever no step gains anything, so it cannot cycle either.
FINITE_RULES = ("bland", "lexicographic", "lexicographic-right", "largest-increase")


@record
class Policy:
    """A rule with what it remembers.

    `reference` lists the columns that a lexicographic tie compares. `first_out` wins every tie to
    leave (the auxiliary x0). `after_cycle` is set once a basis has repeated.
    """

    rule: Rule
    reference: tuple[int, ...] = ()
    first_out: int | None = None
    after_cycle: bool = False

    def starting_at(self, tableau: Tableau) -> Policy:
        """The policy for a phase that starts at `tableau`."""
        columns = sorted(tableau.basis, reverse=self.rule == "lexicographic-right")
        return Policy(self.rule, tuple(columns), self.first_out, self.after_cycle)

    def on_cycle(self) -> Policy:
        return replace(self, rule="bland", after_cycle=True)


@record
class RatioTest:
    """`ratios` has None where a place cannot hold the pivot. Places are rows; in the dual, columns.

    `tied` are those with the least ratio and `allowed` those that the rule accepts, its own choice
    first. `vectors` are what a lexicographic rule compared, one for each tied place.
    """

    ratios: tuple[Fraction | None, ...]
    tied: tuple[int, ...]
    allowed: tuple[int, ...]
    vectors: tuple[Vector, ...] = ()


def improving(tableau: Tableau) -> list[int]:
    """The nonbasic columns whose objective entry promises a gain."""
    basis = tableau.basis
    return [j for j, price in enumerate(_prices(tableau)) if price < 0 and j not in basis]


def has_equal_price(tableau: Tableau, j: int) -> bool:
    """Whether another column that may enter has the same objective entry as column `j`."""
    prices = _prices(tableau)
    return prices.count(prices[j]) > 1


def is_unbounded_column(tableau: Tableau, j: int) -> bool:
    return all(row.nums[j] <= 0 for row in tableau.rows)


def entering_choices(tableau: Tableau, policy: Policy) -> list[int]:
    """The columns that the rule accepts, its own choice first. Empty when none improves."""
    candidates = improving(tableau)
    if tableau.stage == "big-m" and tableau.w is not None and tableau.w.nums[-1]:
        # A ray proves nothing while an artificial is positive, so such columns wait. After a
        # cycle all wait that leave the M part alone: that keeps Bland's argument intact.
        urgent = [j for j in candidates if tableau.w.nums[j] < 0]
        if urgent and policy.after_cycle:
            candidates = urgent
        elif urgent:
            candidates = [j for j in candidates if not is_unbounded_column(tableau, j)] or urgent
    if policy.rule == "bland" or len(candidates) < 2:
        return candidates[:1]
    if policy.rule in ("largest-increase", "steepest-edge"):
        ranked = sorted(candidates, key=lambda j: _merit_key(tableau, j, policy.rule))
    else:
        ranked = sorted(candidates, key=_prices(tableau).__getitem__)
    return ranked if policy.rule == "any" else ranked[:1]


def step_length(tableau: Tableau, j: int) -> Fraction | None:
    """How far column `j` can grow; None when nothing stops it."""
    ratios = _ratios(tableau, j)
    tied = least(ratios)
    return ratios[tied[0]] if tied else None


def squared_length(tableau: Tableau, j: int) -> Fraction:
    """The squared length of the edge along column `j`, in the space of all variables."""
    return sum((value * value for value in tableau.column(j)), Fraction(1))


def ratio_test(tableau: Tableau, j: int, policy: Policy) -> RatioTest:
    ratios = _ratios(tableau, j)
    tied = least(ratios)
    if len(tied) < 2:
        return RatioTest(ratios, tied, tied)
    for i in tied:
        if tableau.basis[i] == policy.first_out:
            return RatioTest(ratios, tied, (i,))
    if policy.rule == "dantzig-row":
        return RatioTest(ratios, tied, tied[:1])
    if policy.rule.startswith("lexicographic"):
        columns = (-1, *(k for k in policy.reference if k < tableau.width))
        rows = [tableau.rows[i].nums for i in tied]
        vectors = tuple(tuple(Fraction(row[k], row[j]) for k in columns) for row in rows)
        return RatioTest(ratios, tied, (tied[vectors.index(min(vectors))],), vectors)
    ranked = tuple(sorted(tied, key=tableau.basis.__getitem__))
    return RatioTest(ratios, tied, ranked if policy.rule == "any" else ranked[:1])


def verdict_shown(tableau: Tableau) -> Verdict | None:
    """What the tableau proves by itself under the primal method, whichever rule is in use."""
    columns = improving(tableau)
    if tableau.w is not None and tableau.w.nums[-1]:
        stuck = all(tableau.w.nums[j] >= 0 or j in tableau.basis for j in range(tableau.real))
        return "infeasible" if stuck and tableau.w.nums[-1] < 0 else None
    if tableau.stage == "one":
        return None
    if any(is_unbounded_column(tableau, j) for j in columns):
        return "unbounded"
    return None if columns else "optimal"


def least(ratios: tuple[Fraction | None, ...]) -> tuple[int, ...]:
    """The places of the least ratio."""
    places: tuple[int, ...] = ()
    top, bottom = 1, 0  # Infinity.
    for k, ratio in enumerate(ratios):
        if ratio is not None:
            p, q = ratio.as_integer_ratio()
            excess = p * bottom - top * q
            if excess < 0:
                places, top, bottom = (k,), p, q
            elif not excess:
                places += (k,)
    return places


def _ratios(tableau: Tableau, j: int) -> tuple[Fraction | None, ...]:
    return tuple(
        [over(row.nums[j])[row.nums[-1]] if row.nums[j] > 0 else None for row in tableau.rows]
    )


def _prices(tableau: Tableau) -> Sequence[int]:
    """Integers with the signs and the order of `Tableau.price`, for the columns that may enter."""
    if tableau.stage == "two":
        return tableau.z.nums[: tableau.real]
    if tableau.stage == "big-m" and tableau.w is not None:
        m = 2 * max(map(abs, tableau.z.nums)) + 1  # More than any two entries of z differ by.
        return [m * w + z for w, z in zip(tableau.w.nums[:-1], tableau.z.nums, strict=False)]
    return tableau.objective.nums[:-1]


def _merit_key(tableau: Tableau, j: int, rule: Rule) -> tuple[Fraction, ...]:
    """Least for the best column. Slopes are compared by signed squares, which keeps them exact."""
    if rule == "steepest-edge":
        length = squared_length(tableau, j)
        return tuple(part * abs(part) / length for part in tableau.price(j))
    step = step_length(tableau, j)
    if step is None:
        return (Fraction(-1),)
    return (Fraction(0), *(part * step for part in tableau.price(j)))
