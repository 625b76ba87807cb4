"""Write the linear programs of a matrix game, and give its value and both strategies."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations
from typing import Annotated, Literal, Self, get_args

from pydantic import AliasChoices, Field, model_validator

from ...solver.analyses.games import saddle_points, scaled_problem, solve_game
from ...solver.effort import effort
from ...solver.numbers import Matrix, vector
from ...solver.simplex import solve
from ..fair_draws import fair_draw
from ..kind import Instance, Options, Recipe, Unsatisfiable
from ..run_options import listed
from ..stored import ANY_CASE, Count, StoredMatrix, one_or_more
from ..stream import Stream

Outcome = Literal["mixed", "saddle"]
Story = Literal["plain", "yao"]

OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
_ENTRIES: dict[Story, tuple[int, int]] = {"plain": (-4, 6), "yao": (1, 9)}
_MAX_SIZE = 5
_MAX_OWN_SIZE = 8
# By the number of pivots: the largest denominator of a strategy or the value, and of a tableau.
_LIMITS = {2: (10, 30), 3: (20, 120), 4: (60, 900)}


class GameInstance(Instance):
    """The row player wins the payoff. In Yao's story rows are inputs and columns algorithms."""

    payoffs: StoredMatrix
    story: Story = "plain"

    def fingerprint(self) -> str:
        """The order of the rows and of the columns does not count."""
        if len(self.payoffs[0]) > _MAX_SIZE:
            return super().fingerprint()
        rows = [[str(a) for a in row] for row in self.payoffs]
        orders = permutations(range(len(rows[0])))
        return str(min(sorted([row[j] for j in order] for row in rows) for order in orders))

    def work(self) -> int:
        """The comparisons in the search for a saddle point, and then the simplex method."""
        m, n = len(self.payoffs), len(self.payoffs[0])
        pivots = 0 if self.outcome == "saddle" else effort(solve(scaled_problem(self.payoffs)[1]))
        return 2 * (m * n - 1) + pivots


class GameOptions(Options):
    outcome: Annotated[Outcome | tuple[Outcome, ...], one_or_more(OUTCOMES)] | None = Field(
        None,
        description="mixed (the default) or saddle. A list is dealt evenly over the class, but a "
        "saddle point is far less work.",
    )
    story: Annotated[Story, ANY_CASE] = Field(
        "plain", description="plain, or yao for a table of running times and Yao's lower bound."
    )
    rows: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        2, description="The number of rows; in Yao's story, of inputs."
    )
    columns: Annotated[Count, Field(ge=2, le=_MAX_SIZE)] = Field(
        3,
        validation_alias=AliasChoices("columns", "variables"),
        description="The number of columns; in Yao's story, of algorithms. Also called variables.",
    )
    pivots: Annotated[Count, Field(ge=2, le=max(_LIMITS))] | None = Field(
        None,
        description="The number of pivots in the key of a mixed game; by default the shorter "
        "side, up to 3.",
    )
    max_denominator: Count | None = Field(
        None,
        description="The largest denominator in the value and the strategies; by default 10, or "
        "20 with three pivots.",
    )
    payoffs: StoredMatrix | None = Field(
        None, description="Your own matrix as a list of rows, which every student then gets."
    )

    @model_validator(mode="after")
    def _is_a_matrix(self) -> Self:
        if self.payoffs is not None:
            sizes = {len(self.payoffs), *map(len, self.payoffs)}
            if len(set(map(len, self.payoffs))) != 1 or min(sizes) < 2:
                raise ValueError(
                    "payoffs needs two or more rows of one length, which is at least 2"
                )
            if len({a for row in self.payoffs for a in row}) == 1:
                raise ValueError("the payoffs are all equal, so there is nothing to solve")
            if max(sizes) > _MAX_OWN_SIZE:
                raise ValueError(f"payoffs may have {_MAX_OWN_SIZE} rows and columns at most")
        return self

    @property
    def shared(self) -> bool:
        return self.payoffs is not None

    def deal(self) -> tuple[Self, ...]:
        return (self,) if self.shared else super().deal()


def generate(options: GameOptions, stream: Stream) -> GameInstance:
    if options.payoffs is not None:
        outcome = "saddle" if saddle_points(options.payoffs) else "mixed"
        if outcome not in (listed(options.outcome) or OUTCOMES):
            hint = "Check the payoffs, or leave outcome out."
            raise Unsatisfiable(f"your own game has the outcome {outcome}", hint=hint)
        return GameInstance(outcome=outcome, payoffs=options.payoffs, story=options.story)
    hint = "Raise max_denominator, leave pivots out, or change the size."
    return fair_draw(_draw, options, stream, (listed(options.outcome) or OUTCOMES)[:1], hint)


def _draw(options: GameOptions, stream: Stream) -> GameInstance | None:
    outcome, (low, high) = (listed(options.outcome) or OUTCOMES)[0], _ENTRIES[options.story]
    m, n = options.rows, options.columns
    if outcome == "saddle" and m * n == 4:
        high += 4  # Otherwise there are too few such games.
    whole = [[stream.integer(low, high) for _ in range(n)] for _ in range(m)]
    if outcome == "saddle":
        _plant_saddle(whole, low, high, stream)
    columns = list(zip(*whole, strict=True))
    if (max(map(min, whole)) == min(map(max, columns))) != (outcome == "saddle"):
        return None
    if _has_twins(whole) or _has_twins(columns):
        return None
    payoffs = tuple(map(vector, whole))
    if outcome == "mixed" and not _is_handy(payoffs, options):
        return None
    return GameInstance(outcome=outcome, payoffs=payoffs, story=options.story)


def _plant_saddle(whole: list[list[int]], low: int, high: int, stream: Stream) -> None:
    """Strictly least in its row and greatest in its column, so both strategies are unique."""
    row, j = stream.choice(whole), stream.below(len(whole[0]))
    value = stream.integer(low + 1, high - 1)
    for other in whole:
        other[j] = stream.integer(low, value - 1)
    row[:] = [value if k == j else stream.integer(value + 1, high) for k in range(len(row))]


def _has_twins(lines: Sequence[Sequence[int]]) -> bool:
    return len(set(map(tuple, lines))) < len(lines)


def _is_handy(payoffs: Matrix, options: GameOptions) -> bool:
    """The key has the pivots asked for and small numbers, and both strategies are unique."""
    pivots = options.pivots or min(options.rows, options.columns, 3)
    answer_limit, tableau_limit = _LIMITS[pivots]
    answer_limit = options.max_denominator or answer_limit
    trace = solve(scaled_problem(payoffs)[1])
    last = trace.final
    if (
        len(trace.pivots) != pivots
        or last.is_degenerate
        or not all(last.z[j] for j in last.nonbasic)
    ):
        return False
    rows = [row for step in trace.steps for row in (*step.tableau.rows, step.tableau.z)]
    if max(v.denominator for row in rows for v in row) > max(tableau_limit, 3 * answer_limit):
        return False
    game = solve_game(payoffs)
    return max(v.denominator for v in (game.value, *game.p, *game.q)) <= answer_limit


RECIPE = Recipe(
    "Write the linear programs of a matrix game, and give its value and both strategies.",
    GameOptions,
    GameInstance,
    OUTCOMES,
    generate,
)
