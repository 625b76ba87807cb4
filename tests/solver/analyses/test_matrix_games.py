from fractions import Fraction

from highs import agrees_with_highs
from hypothesis import given
from hypothesis import strategies as st

from lpexam.solver.analyses.games import column_problem, guarantees, row_problem, solve_game

MATRICES = st.integers(1, 4).flatmap(
    lambda n: st.lists(st.lists(st.integers(-3, 3), min_size=n, max_size=n), min_size=1, max_size=4)
)


@given(MATRICES)
def test_the_value_is_the_optimum_of_both_players_programs(matrix):
    game = solve_game(matrix)
    assert agrees_with_highs(row_problem(game.payoffs), "optimal", game.value)
    assert agrees_with_highs(column_problem(game.payoffs), "optimal", game.value)
    assert bool(game.saddle_points) == (max(game.row_minima) == min(game.column_maxima))
    for p in filter(None, (game.p, game.other_p)):
        assert sum(p) == 1 and min(p) >= 0 and min(guarantees(game.payoffs, p)) == game.value


def test_rock_paper_scissors_is_fair_and_has_one_strategy():
    game = solve_game([[0, 1, -1], [-1, 0, 1], [1, -1, 0]])
    assert (game.value, game.saddle_points, game.other_p, game.other_q) == (0, (), None, None)
    assert game.p == game.q == (Fraction(1, 3),) * 3


def test_all_saddle_points_are_listed():
    game = solve_game([[2, 5, 2], [1, 0, -4]])
    assert (game.saddle_points, game.p, game.other_q) == (((0, 0), (0, 2)), (1, 0), (0, 0, 1))
