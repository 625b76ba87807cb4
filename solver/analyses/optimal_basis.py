"""The optimal basis of a solved problem, and the dual solution that its tableau holds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from ..equations import Equations, Naming, to_equations
from ..errors import InputError
from ..linear_algebra import reduce_rows
from ..numbers import Vector
from ..problem import Problem, default_names
from ..proofs import optimum_proof
from ..records import record
from ..simplex import solve_from
from ..tableau import Tableau, tableau_for
from ..trace import Trace

Key = tuple[str, int, int]


@record
class Price:
    """y of `row`, read from `column`, which is `entry` in that row and zero in all others.

    `reduced` is z_j - c_j in the problem's own sense, so y = (reduced + cost) / entry.
    """

    row: int
    column: str
    entry: Fraction
    cost: Fraction
    reduced: Fraction


@record
class DualSolution:
    """Rows without a `Price` have no unit column; their y follows from yᵀB = c_Bᵀ."""

    equations: Equations
    tableau: Tableau
    y: Vector
    prices: tuple[Price, ...]


def optimal_basis(trace: Trace) -> tuple[Equations, Tableau]:
    """An optimal tableau of the trace's point, without artificials and with one row per equality.

    It is the last tableau itself, unless an artificial stayed basic or an equality was split.
    """
    if trace.status != "optimal":
        raise InputError(f"the problem is {trace.status}, so it has no optimal basis")
    old, last = trace.equations, trace.final
    split = len({(o.index, o.is_bound) for o in old.origins}) < len(old.origins)
    if not split and not last.artificial_rows:
        return old, last.second_phase()
    equations = matching_equations(old, trace.problem)
    # With the positive variables kept basic the point stays, so any further pivot is degenerate.
    positive = sorted(range(len(last.basis)), key=lambda i: not last.b[i])
    kept = matching_columns(old, [last.basis[i] for i in positive], equations)
    tableau = tableau_for(equations, completed(equations, kept))
    return equations, solve_from(equations, tableau, "bland", keep_tableaus=False).final


def dual_solution(trace: Trace) -> DualSolution:
    equations, tableau = optimal_basis(trace)
    prices: dict[int, Price] = {}
    # Slack columns come last, and they are the ones that a student is taught to look at.
    for j in reversed(range(equations.real)):
        held = [i for i, row in enumerate(equations.rows) if row.nums[j]]
        if len(held) == 1 and not (origin := equations.origins[held[0]]).is_bound:
            entry = origin.sign * equations.rows[held[0]][j]
            reduced = trace.problem.direction * tableau.z[j]
            price = Price(origin.index, equations.names[j], entry, equations.costs[j], reduced)
            prices.setdefault(origin.index, price)
    y = optimum_proof(equations, tableau).y or ()
    return DualSolution(equations, tableau, y, tuple(prices[i] for i in sorted(prices)))


def completed(equations: Equations, preferred: Iterable[int]) -> list[int]:
    """A basis with as many of `preferred` as are independent, then slacks, then the rest."""
    rest = sorted(range(equations.real), key=lambda j: equations.columns[j].role != "slack")
    return list(reduce_rows(equations.rows, dict.fromkeys([*preferred, *rest]))[1])


def matching_columns(old: Equations, columns: Iterable[int], new: Equations) -> list[int]:
    """Where columns of `old` stand in `new`, the equations of the same or a changed problem."""
    keys, places = _keys(old), {key: j for j, key in enumerate(_keys(new))}
    return [places[keys[j]] for j in columns if j < old.real and keys[j] in places]


def matching_equations(old: Equations, problem: Problem) -> Equations:
    """The equations of a changed problem, in which every old variable keeps its name."""
    stem = naming_of(old).slack
    new = to_equations(problem, naming=Naming(stem, "a"))
    names = dict(zip(_keys(old)[::-1], old.names[: old.real][::-1], strict=True))
    taken = {*names.values(), *problem.names}
    columns = list(new.columns)
    for j, key in enumerate(_keys(new)):
        name = names.get(key, columns[j].name)
        if key not in names and key[0] != "decision" and (name in taken or name[0] != stem):
            name = fresh_name(taken, stem)
        taken.add(name)
        columns[j] = replace(columns[j], name=name)
    return replace(new, columns=tuple(columns))


def naming_of(equations: Equations) -> Naming:
    """The naming that gives further slacks the letter of the present ones."""
    slacks = (column.name for column in equations.columns if column.role == "slack")
    numbered = equations.problem.names == default_names(equations.problem.n)
    return Naming(next(slacks, "x" if numbered else "s").rstrip("0123456789'"))


def fresh_name(taken: Iterable[str], stem: str = "x") -> str:
    """The next index after all that are in use with this letter."""
    ends = (name.removeprefix(stem).rstrip("+-'") for name in taken if name.startswith(stem))
    indices = (int(end) for end in ends if end.isdecimal() and len(end) < 10)
    return f"{stem}{max(indices, default=0) + 1}"


def _keys(equations: Equations) -> list[Key]:
    keys: list[Key] = []
    for column in equations.columns[: equations.real]:
        if column.role == "decision":
            keys.append(("decision", column.source, column.sign))
        else:
            origin = equations.origins[column.source]
            keys.append(("slack", origin.index, origin.is_bound))
    return keys
