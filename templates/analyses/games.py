"""A matrix game: pure strategies first, then the pair of linear programs."""

from __future__ import annotations

from ...solver.analyses.games import Game, column_problem, guarantees, row_problem, scaled_problem
from ...solver.linear_algebra import multiply
from ...solver.notation import Notation
from ...solver.simplex import solve
from ...solver.view import view_of
from ..blocks import Block, Cell, Content, Heading, System, Table
from ..catalogue import Speaker
from ..explain.solution import step_blocks
from ..maths import maths
from .report import Report, lead, report, sentences
from .sensitivity import MOST_CELLS_SHOWN


def solved_game_report(game: Game, notation: Notation, say: Speaker) -> Report:
    saddles = [(i + 1, j + 1) for i, j in game.saddle_points]
    low, high = max(game.row_minima), min(game.column_maxima)
    row, column = row_problem(game.payoffs), column_problem(game.payoffs)
    pure = say(f"games.{'saddle' if saddles else 'no_saddle'}", places=saddles)
    blocks: list[Block] = [
        lead(say, "games.lead"),
        payoff_table(game),
        sentences([say("games.pure", low=low, high=high), pure]),
        Heading(say("games.programs"), 3),
        lead(say, "games.row"),
        System.of(row),
        lead(say, "games.column"),
        System.of(column),
        *([] if saddles else _simplex_blocks(game, notation, say)),
        Heading(say("games.solution"), 3),
        say.paragraph("games.result", value=game.value, p=game.p, q=game.q),
        say.paragraph(
            "games.check",
            wins=guarantees(game.payoffs, game.p),
            losses=multiply(game.payoffs, game.q),
            value=game.value,
        ),
    ]
    others = {"p": game.other_p, "q": game.other_q}
    more = [say(f"games.other_{key}", other=other) for key, other in others.items() if other]
    blocks.append(sentences(more or [say("games.unique")]))
    return report(
        say,
        "game",
        blocks,
        value=game.value,
        row_strategy=game.p,
        column_strategy=game.q,
        other_row_strategy=game.other_p,
        other_column_strategy=game.other_q,
        saddle_points=saddles,
        maximin=low,
        minimax=high,
        row_problem=row.to_json(),
        column_problem=column.to_json(),
    )


def payoff_table(game: Game) -> Table:
    """The payoffs with row minima and column maxima. Saddle points are boxed."""
    m, n, saddles = len(game.p), len(game.q), set(game.saddle_points)
    rows: list[list[Content | Cell | None]] = [[None, *range(1, n + 1), maths("min")]]
    for i, (row, least) in enumerate(zip(game.payoffs, game.row_minima, strict=True)):
        cells = [Cell(a, "pivot" if (i, j) in saddles else None) for j, a in enumerate(row)]
        rows.append([i + 1, *cells, least])
    rows.append([maths("max"), *game.column_maxima, None])
    return Table(rows, 1, 1, (1, m + 1), (1, n + 1))


def _simplex_blocks(game: Game, notation: Notation, say: Speaker) -> list[Block]:
    shift, problem = scaled_problem(game.payoffs)
    small = problem.m * (problem.m + problem.n) <= MOST_CELLS_SHOWN
    trace = solve(problem, naming=notation.naming, keep_tableaus=small)
    first = [say("games.shift", shift=shift)] if shift else []
    return [
        Heading(say("games.simplex"), 3),
        sentences([*first, say("games.scale")]),
        System.of(problem),
        *(step_blocks(trace, view_of(trace, notation), say) if small else []),
        say.paragraph(
            "games.back",
            total=trace.objective,
            x=trace.x,
            y=trace.certificate.y,
            w=game.value + shift,
        ),
        *([say.paragraph("games.unshift", shift=shift)] if shift else []),
    ]
