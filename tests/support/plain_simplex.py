"""The two-phase method on lists of Fractions, from the manual's words and with none of lpexam's
code. It takes a problem as `generate --json` prints it, in nonnegative variables."""

from dataclasses import dataclass, field
from fractions import Fraction


@dataclass
class Run:
    """`tableaus` hold the constraint rows, then z, then w in a first phase; b comes last."""

    rows: list
    basis: list
    objectives: list
    status: str = ""
    cycle: tuple | None = None
    pivots: list = field(default_factory=list)
    steps: list = field(default_factory=list)
    ties: int = 0
    degenerate: bool = False
    tableaus: list = field(default_factory=list)

    def note(self):
        self.tableaus.append([list(row) for row in self.rows + self.objectives])
        self.degenerate |= any(row[-1] == 0 for row in self.rows)

    def pivot(self, i, j):
        self.pivots.append([f"x{j + 1}", f"x{self.basis[i] + 1}"])
        unit = [v / self.rows[i][j] for v in self.rows[i]]
        self.steps.append(unit[-1])
        for row in self.rows + self.objectives:
            row[:] = [v - row[j] * u for v, u in zip(row, unit, strict=True)]
        self.rows[i], self.basis[i] = unit, j
        self.note()

    def optimise(self, rule):
        seen = {}
        while True:
            if frozenset(self.basis) in seen and not self.cycle:
                start = seen[frozenset(self.basis)]
                self.cycle = start, len(self.pivots) - start
            seen[frozenset(self.basis)] = len(self.pivots)
            rule, prices = "bland" if self.cycle else rule, self.objectives[-1][:-1]
            improving = [j for j, price in enumerate(prices) if price < 0]
            if not improving:
                return "optimal"
            j = improving[0] if rule == "bland" else min(improving, key=prices.__getitem__)
            ratios = {i: row[-1] / row[j] for i, row in enumerate(self.rows) if row[j] > 0}
            if not ratios:
                return "unbounded"
            tied = [i for i in ratios if ratios[i] == min(ratios.values())]
            self.ties += len(tied) > 1
            self.pivot(min(tied, key=None if rule == "dantzig-row" else self.basis.__getitem__), j)

    @property
    def largest_numbers(self):
        """The largest denominator and numerator of any cell."""
        cells = [v for tableau in self.tableaus for row in tableau for v in row]
        return max(v.denominator for v in cells), max(abs(v.numerator) for v in cells)


def plain_run(data, rule="dantzig"):
    run, real = _first_tableau(data)
    run.note()
    if len(run.objectives) == 2:
        run.optimise(rule)
        if run.objectives[-1][-1]:
            run.status = "infeasible"
            return run
        for i in range(len(run.rows)):
            usable = [j for j in range(real) if run.rows[i][j]]
            if run.basis[i] >= real and usable:
                run.pivot(i, usable[0])
        kept = [i for i, j in enumerate(run.basis) if j < real]
        run.basis = [run.basis[i] for i in kept]
        run.rows = [run.rows[i][:real] + run.rows[i][-1:] for i in kept]
        run.objectives = [run.objectives[0][:real] + run.objectives[0][-1:]]
    run.status = run.optimise(rule)
    return run


def _first_tableau(data):
    """Slacks, and unit columns of equations, start basic. The other rows get artificials."""
    rows = [[Fraction(v) for v in row] for row in data["A"]]
    sides, n = [Fraction(v) for v in data["b"]], len(data["c"])
    assert min(sides) >= 0
    basis = {}

    def add(i, value):
        for k, row in enumerate(rows):
            row.append(Fraction(value * (k == i)))
        if value > 0:
            basis[i] = len(rows[i]) - 1

    for i, relation in enumerate(data["relations"]):
        if relation == ">=" and sides[i] == 0:
            rows[i], relation = [-v for v in rows[i]], "<="
        if relation != "=":
            add(i, 1 if relation == "<=" else -1)
        elif units := [j for j in range(n) if all(r[j] == (r is rows[i]) for r in rows)]:
            basis[i] = units[0]
    real = len(rows[0])
    for i in sorted(set(range(len(rows))) - set(basis)):
        add(i, 1)
    width, sign = len(rows[0]), 1 if data["sense"] == "max" else -1
    rows = [[*row, side] for row, side in zip(rows, sides, strict=True)]
    objectives = [[-sign * Fraction(v) for v in data["c"]] + [Fraction(0)] * (width - n + 1)]
    if width > real:
        objectives.append([Fraction(real <= j < width) for j in range(width + 1)])
    for objective in objectives:
        for i, j in basis.items():
            objective[:] = [v - objective[j] * u for v, u in zip(objective, rows[i], strict=True)]
    return Run(rows, [basis[i] for i in range(len(rows))], objectives), real
