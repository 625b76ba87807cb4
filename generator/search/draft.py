"""What one attempt fixes before it looks for numbers: relations, dependent rows, a cycle's path.

The numbers are "genes": an integer array with the rows of [A b] and then [c 0], for maximising,
and with the candidates along its last axis.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np

from ...solver.numbers import ZERO
from ...solver.problem import NONNEGATIVE, Problem, Relation, default_names
from ...solver.records import record
from ..stream import Stream
from .batch import Batch, Ints
from .request import Form, Request

_fraction = lru_cache(maxsize=512)(Fraction)

_WEIGHTS = ((1, 1), (1, -1), (2, 1), (1, 2), (2, -1), (-1, 2))
_HALVES = {"<=": (1,), ">=": (-1,), "=": (1, -1)}
# A cycle's rows are "<=" in mixed form, except where their slacks would not start basic at zero.
_LOOP_RELATIONS: dict[str, list[Relation]] = {
    "two-phase-all": ["=", "="],
    "auxiliary": [">=", ">="],
}


@record
class Dependence:
    """Equation `row` is a weighted sum of two others."""

    row: int
    sources: tuple[int, int]
    weights: tuple[int, int]


@record
class Loop:
    """A cycle of six pivots that alternates between two rows and runs through four columns.

    The two rows count in units of 1 / `scale`: the pivots of a cycle multiply to one. Under the
    auxiliary start they become degenerate when x0 enters at row `base`, whose b they share.
    """

    rows: tuple[int, int]
    columns: tuple[int, ...]
    scale: int
    base: int | None = None

    def place(self, step: int) -> tuple[int, int]:
        return self.rows[step % 2], self.columns[step % 4]


@record
class Draft:
    """`negatives` is how many entries of A and of c should be negative.

    `ray` is to be an improving direction, and `point` a solution of the equations. Where these
    leave only a line, `line` is its direction: the column at its first 1 follows from the others.
    With `slacks_written`, the problem gets each "<=" row's slack as a variable of its own.
    """

    request: Request
    relations: tuple[Relation, ...]
    negatives: tuple[int, int]
    dependences: tuple[Dependence, ...] = ()
    loop: Loop | None = None
    ray: tuple[int, ...] | None = None
    point: tuple[int, ...] | None = None
    line: tuple[int, ...] | None = None
    slacks_written: bool = False

    def completed(self, genes: Ints) -> Ints:
        """The genes with all that follows from the others worked out, and b >= 0."""
        if self.loop and self.loop.base is not None:
            genes[list(self.loop.rows), -1] = self.loop.scale * genes[self.loop.base, -1]
        if self.line:
            # Along an edge of optima the objective is level too.
            rows = genes if self.request.outcome == "alternative" else genes[:-1]
            rows[:, self.line.index(1)] -= (rows[:, :-1] * np.array(self.line)[:, None]).sum(1)
        if self.point:
            genes[:-1, -1] = (genes[:-1, :-1] * np.array(self.point)[:, None]).sum(1)
            genes[:-1] *= np.where(genes[:-1, -1:] < 0, -1, 1)
        for each in self.dependences:
            (i, k), (p, q) = each.sources, each.weights
            row = p * genes[i] + q * genes[k]
            genes[each.row] = np.where(row[-1] < 0, -row, row)
        return genes

    def problem(self, genes: Ints) -> Problem:
        """One candidate as a problem."""
        *lines, costs = genes.tolist()
        scales = dict.fromkeys(self.loop.rows, self.loop.scale) if self.loop else {}
        rows = [[_fraction(v, scales.get(i)) for v in line] for i, line in enumerate(lines)]
        sense, relations = self.request.sense, self.relations
        if self.slacks_written:
            units = [i for i, r in enumerate(relations) if r == "<="]
            for i, row in enumerate(rows):
                row[-1:-1] = [Fraction(i == k) for k in units]
            costs, relations = costs + [0] * len(units), _all("=", len(rows))
        n = len(costs) - 1
        return Problem(
            sense,
            tuple([_fraction(v if sense == "max" else -v) for v in costs[:-1]]),
            tuple(tuple(row[:-1]) for row in rows),
            relations,
            tuple(row[-1] for row in rows),
            (NONNEGATIVE,) * n,
            ZERO,
            default_names(n),
        )

    def first_tableaus(self, genes: Ints) -> Batch:
        """What `to_equations` and `first_tableau` give, when no equation has a unit column."""
        n, count, start, unit = self.request.variables, genes.shape[2], self.request.start, 1
        if self.loop:
            unit = self.loop.scale**2
            genes = genes * unit
            genes[list(self.loop.rows)] //= self.loop.scale
        lines, relations = genes[:-1], self.relations
        if start == "auxiliary":
            halves = [(i, s) for i, r in enumerate(relations) for s in _HALVES[r]]
            lines = np.stack([sign * lines[i] for i, sign in halves])
            relations = _all("<=", len(halves))
        m = len(relations)
        slacks = {i: n + k for k, i in enumerate(i for i in range(m) if relations[i] != "=")}
        real = n + len(slacks)
        helped = [i for i in range(m) if relations[i] != "<=" or start == "two-phase-all"]
        basis = [real + helped.index(i) if i in helped else slacks[i] for i in range(m)]
        spare = [i for i in helped if i in slacks]
        with_x0 = start == "auxiliary" and self.request.form != "standard"
        nonbasic = [*range(n), *(slacks[i] for i in spare), *[real] * with_x0]
        cells = np.zeros((m + 1 + bool(helped or with_x0), len(nonbasic) + 1, count), np.int64)
        cells[:m, :n], cells[:m, -1], cells[m, :n] = lines[:, :-1], lines[:, -1], -genes[-1, :-1]
        for j, i in enumerate(spare, n):
            cells[i, j] = unit if relations[i] == "<=" else -unit
        if helped:
            cells[-1] = -cells[helped].sum(0)
        if with_x0:
            cells[:m, n], cells[-1, n] = -unit, unit
        labels = np.array([*basis, *nonbasic, unit], np.int64)[:, None].repeat(count, 1)
        first_phase = np.full(count, len(cells) > m + 1 and start != "big-m")
        return Batch(cells, labels[-1], labels[:m], labels[m:-1], first_phase, real)


def draw_draft(request: Request, stream: Stream, pivots: int, any_relations: bool) -> Draft:
    """The relations and the signs come from the stream alike for every outcome in a disguise."""
    if units := _units(request, pivots):
        return _with_units(request, units, stream)
    relations = _relations(request, stream, pivots, any_relations)
    draft = Draft(request, relations, _negatives(request, stream))
    if request.outcome == "cycling":
        return _with_loop(draft, stream)
    if request.trap == "both-infeasible":
        ray = stream.shuffled([1, stream.integer(1, 2), *[0] * (request.variables - 2)])
        if request.form == "equality":
            ray = [value or 1 for value in ray]
        draft = replace(draft, ray=tuple(ray))
    if request.form == "equality" and request.rank > 3 and request.outcome != "infeasible":
        # Many equations stay feasible under random changes only if b follows from a point.
        point = [stream.choice((1, 1, 2, 2, 3)) for _ in range(request.variables)]
        if request.outcome == "degenerate" and request.rows == request.variables == request.rank:
            point[stream.below(request.variables)] = 0
        draft = replace(draft, point=tuple(point))
    if request.form == "equality" and request.rank == request.variables - 1 > 1:
        line = _line(request, stream)
        draft = replace(draft, line=line, ray=draft.ray and (line or draft.ray))
    if request.rank == request.rows or request.outcome == "infeasible":
        return draft
    equations = stream.shuffled(i for i, r in enumerate(draft.relations) if r == "=")
    extra = request.rows - request.rank
    pairs = stream.shuffled(combinations(equations[extra:], 2))
    sums = [(pair, weights) for weights in _WEIGHTS for pair in pairs]
    chosen = stream.sample(sums[: max(extra, 2 * len(pairs))], extra)
    dependences = (Dependence(i, *how) for i, how in zip(equations, chosen, strict=False))
    return replace(draft, dependences=tuple(dependences))


def _units(request: Request, pivots: int) -> int:
    """None, unless there are too few pivots to remove an artificial from every equation."""
    if request.outcome == "cycling":
        return request.most_units
    if pivots >= request.rows or request.outcomes == ("infeasible",):
        return 0
    # Infeasibility needs an artificial; one more unit column leaves a pivot for the second phase.
    most = min(request.most_units, request.rows - ("infeasible" in request.outcomes))
    return min(request.rows - pivots + 1, most)


def _with_units(request: Request, units: int, stream: Stream) -> Draft:
    """Unit columns at the end run exactly as slacks do, so the search is for fewer variables."""
    form: Form = "standard" if units == request.rows else "mixed"
    inner = replace(request, variables=request.variables - units, form=form)
    relations = stream.shuffled(_all("<=", units) + _all("=", request.rows - units))
    draft = Draft(inner, tuple(relations), _negatives(inner, stream), slacks_written=True)
    return _with_loop(draft, stream) if request.outcome == "cycling" else draft


def _line(request: Request, stream: Stream) -> tuple[int, ...] | None:
    """With three entries or more, so that no two columns are multiples of each other."""
    if request.outcome == "alternative":
        some = [1, stream.choice((-1, -1, -2)), stream.choice((-1, 1, 2))]
    elif request.rank > 3 and (request.outcome == "unbounded" or request.trap == "both-infeasible"):
        some = [1, 1, stream.integer(1, 2)]
    else:
        return None
    return tuple(stream.shuffled(some + [stream.below(2) for _ in range(request.variables - 3)]))


def _relations(
    request: Request, stream: Stream, pivots: int, any_relations: bool
) -> tuple[Relation, ...]:
    m, n = request.rows, request.variables
    if request.form != "mixed":
        return _all("<=" if request.form == "standard" else "=", m)
    hard: list[Relation] = [">="]
    if request.trap == "redundant-row":
        hard = ["=", "=", "="]
    elif request.outcome == "cycling":
        hard += _LOOP_RELATIONS.get(request.start, [])
    elif any_relations:
        hard += [stream.choice((">=", ">=", "=")) for _ in range(stream.below(min(m, pivots)))]
    elif m > 2 and pivots > 2:
        # Each phase gets about half of the pivots. An equation in two variables would leave only
        # a line, and x0 would split it in two.
        equation = n > 2 and request.start != "auxiliary" and request.trap != "both-infeasible"
        hard.append("=" if equation and stream.chance(1, 2) else ">=")
        hard += [">="] * (min(m - 1, (pivots + 1) // 2) - 2)
    return tuple(stream.shuffled([*hard, *_all("<=", m - len(hard))]))


def _all(relation: Relation, count: int) -> tuple[Relation, ...]:
    return (relation,) * count


def _negatives(request: Request, stream: Stream) -> tuple[int, int]:
    m, n = request.rows, request.variables
    open_ended = "unbounded" in request.outcomes
    costs = stream.below(2) if n > 2 else int(open_ended and m <= 2)
    if open_ended:
        entries = min(max(m, m * n // 3) + stream.below(2), m * (n - 1))
    else:
        entries = stream.integer(m * n // 8, m * n // 4)
    if request.sense == "min" and request.form != "standard":
        costs = n - (1 if open_ended else costs)
    return entries, costs


def _with_loop(draft: Draft, stream: Stream) -> Draft:
    request = draft.request
    wanted, base = "=" if "=" in draft.relations else "<=", None
    if request.start == "auxiliary" and request.form == "mixed":
        wanted, base = ">=", draft.relations.index(">=")
    free = [i for i, r in enumerate(draft.relations) if r == wanted and i != base]
    upper, lower = sorted(stream.sample(free, 2))
    columns = stream.sample(range(request.variables), 4)
    if request.rule != "dantzig-row":
        # Every other pivot is a tie, which the variable that entered first has to win.
        columns = sorted(columns[:2]) + sorted(columns[2:])
    scale = stream.choice((2, 2, 3, 4))
    return replace(draft, loop=Loop((upper, lower), tuple(columns), scale, base))
