"""Judges a typed linear program as that of one player of a matrix game.

It may have a variable for the value, or be normalised so that it has none; and it may be written
for any matrix `scale * A + shift`, which has the same optimal strategies.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

from ...solver.analyses.games import column_problem, row_problem
from ...solver.linear_algebra import transpose
from ...solver.numbers import ONE, ZERO, Matrix, Vector
from ...solver.phrases import Phrase, phrase
from ...solver.problem import NONNEGATIVE, Problem, Relation, default_names
from ...solver.simplex import solve
from .matching import Match, closest, forgiven
from .mistakes import Mistake, Topic, mistakes_in
from .own_variables import condensed, with_columns

Player = Literal["row", "column"]


@dataclass(frozen=True)
class Form:
    """One way to write a player's program, for the matrix `scale * A + shift`."""

    problem: Problem
    scale: Fraction
    shift: Fraction
    style: Literal["value", "substituted", "normalised"]


@dataclass(frozen=True)
class Judged:
    """`strategy` and `value` are what her own program gives, where it is a near miss."""

    mistakes: tuple[Mistake, ...]
    shift: Fraction = ZERO
    strategy: Vector | None = None
    value: Fraction | None = None


def program_of(payoffs: Matrix, player: Player) -> Problem:
    return row_problem(payoffs) if player == "row" else column_problem(payoffs)


def judge_program(payoffs: Matrix, value: Fraction, player: Player, typed: Problem) -> Judged:
    form, found = _nearest(payoffs, value, player, typed)
    found = forgiven(found)
    if found.distance > 2 and (muddle := _muddle(payoffs, value, player, typed, found)):
        return Judged((muddle,))
    slips = _wrong_payoffs(form, found)
    if found.is_unrelated or 3 * slips > len(payoffs) * len(payoffs[0]):
        return Judged((Mistake(phrase("game.unrelated"), ONE, phrase(f"game.recipe_{player}")),))
    level = form.scale * value + form.shift
    mistakes = mistakes_in(found, lambda topic, k: _explanation(form, level, player, topic, k))
    if form.style == "normalised" and level <= 0:
        mistakes.append(Mistake(phrase("game.not_positive", value=level), Fraction(1, 3)))
    if not mistakes or slips > 1 or sum(mistake.loss for mistake in mistakes) > Fraction(1, 2):
        return Judged(tuple(mistakes), form.shift)
    return Judged(tuple(mistakes), form.shift, *_own_solution(form, found.typed))


def _wrong_payoffs(form: Form, found: Match) -> int:
    """The rest of a program is the same for every game, so it shows no work on this one."""
    last = None if form.style == "normalised" else form.problem.m - 1
    return sum(pair.numbers for pair in found.rows if pair.due.row != last)


def _nearest(
    payoffs: Matrix, value: Fraction, player: Player, typed: Problem
) -> tuple[Form, Match]:
    right = program_of(payoffs, player)
    typed = _value_last(condensed(typed, right.names), right)
    tried = []
    for scale, shift in _transformations(payoffs, typed):
        for form in _forms(payoffs, value, player, typed, scale, shift):
            tried.append((form, closest(form.problem, typed)))
            if not tried[-1][1].distance:
                return tried[-1]
    # An unshifted program may be the right one in disguise, by way of the sum of probabilities.
    if not (plain := forgiven(tried[0][1])).distance:
        return tried[0][0], plain
    return min(tried, key=lambda pair: pair[1].distance)


def _value_last(typed: Problem, right: Problem) -> Problem:
    """The lone variable of the objective is the value, whatever she calls it."""
    used = [j for j in range(typed.n) if typed.c[j] or any(typed.column(j))]
    goal = [j for j in used if typed.c[j]]
    order = [j for j in used if j not in goal] + goal if len(goal) == 1 else used
    return with_columns(typed, order) if order else typed


def _has_value(typed: Problem) -> bool:
    """A normalised program has every variable in its objective."""
    return sum(map(bool, typed.c)) < max(typed.n, 2)


def _transformations(payoffs: Matrix, typed: Problem) -> list[tuple[Fraction, Fraction]]:
    """The likely (scale, shift), from the least and the greatest of her payoffs."""
    own: list[Fraction] = []
    for row, side in zip(typed.A, typed.b, strict=True):
        if _has_value(typed) and row[-1] and any(row[:-1]):
            own += [(side - a) / row[-1] for a in row[:-1]]
        elif not _has_value(typed) and side:
            own += [a / side for a in row]
    entries = [a for row in payoffs for a in row]
    if len(set(own)) < 2 or len(set(entries)) < 2:
        return [(ONE, ZERO)]

    def overlap(pair: tuple[Fraction, Fraction]) -> int:
        return (Counter(pair[0] * a + pair[1] for a in entries) & Counter(own)).total()

    def shifted(scale: Fraction) -> list[tuple[Fraction, Fraction]]:
        return [(scale, end(own) - end(scale * a for a in entries)) for end in (min, max)]

    stretch = (max(own) - min(own)) / (max(entries) - min(entries))
    # Any two numbers fit some scale, so only a perfect fit speaks for one.
    scaled = [pair for pair in (*shifted(stretch), *shifted(-stretch)) if overlap(pair) == len(own)]
    likely = [*shifted(ONE), *shifted(-ONE), *scaled]
    most = max(map(overlap, likely))
    return list(dict.fromkeys([(ONE, ZERO), *(p for p in likely if overlap(p) == most > 2)]))


def _forms(
    payoffs: Matrix,
    value: Fraction,
    player: Player,
    typed: Problem,
    scale: Fraction,
    shift: Fraction,
) -> Iterator[Form]:
    lines = transpose(payoffs) if player == "row" else payoffs
    lines = tuple(tuple(scale * a + shift for a in line) for line in lines)
    wins, level = (player == "row") == (scale > 0), scale * value + shift
    names = program_of(payoffs, player).names[:-1]
    if not _has_value(typed):
        sense, relation = ("min", ">=") if wins else ("max", "<=")
        ones, names = [1] * len(lines), default_names(len(names), names[0][0])
        problem = Problem.of(sense, [1] * len(names), lines, relation, ones, names=names)
        yield Form(problem, scale, shift, "normalised")
        return
    problem = row_problem(transpose(lines)) if wins else column_problem(lines)
    goal = typed.names[-1] if typed.c[-1] and typed.names[-1] not in names else problem.names[-1]
    problem = replace(problem, names=(*names, goal))
    if level >= 0 and typed.bounds[-1] == NONNEGATIVE:
        problem = replace(problem, bounds=(NONNEGATIVE,) * problem.n)
    yield Form(problem, scale, shift, "value")
    if level and "=" not in typed.relations:
        # The value is proportional to the sum, so only one side of the equation binds.
        bounded: Relation = "<=" if wins == (level > 0) else ">="
        relaxed = (*problem.relations[:-1], bounded)
        yield Form(replace(problem, relations=relaxed), scale, shift, "value")
    if typed.n == len(names):
        yield Form(_substituted(problem), scale, shift, "substituted")


def _substituted(problem: Problem) -> Problem:
    """With the last probability written as one less the others."""
    k, rows = problem.n - 2, problem.A[:-1]
    return Problem.of(
        problem.sense,
        (*problem.c[:k], ONE),
        [*([*(a - row[k] for a in row[:k]), row[-1]] for row in rows), [*[1] * k, 0]],
        (*problem.relations[:-1], "<="),
        [*(-row[k] for row in rows), 1],
        (*problem.bounds[:k], problem.bounds[-1]),
        names=(*problem.names[:k], problem.names[-1]),
    )


def _muddle(
    payoffs: Matrix, value: Fraction, player: Player, typed: Problem, found: Match
) -> Mistake | None:
    other: Player = "column" if player == "row" else "row"
    if not _nearest(payoffs, value, other, typed)[1].distance:
        return Mistake(phrase("game.other_player"), Fraction(1, 2), phrase(f"game.recipe_{player}"))
    if found.numbers and not _nearest(transpose(payoffs), value, player, typed)[1].distance:
        return Mistake(phrase("game.transposed"), Fraction(1, 2), phrase(f"game.recipe_{player}"))
    return None


def _explanation(
    form: Form, level: Fraction, player: Player, topic: Topic, index: int | None
) -> Phrase | None:
    problem, has_value = form.problem, form.style != "normalised"
    if topic == "sign":
        if has_value and index == problem.n - 1:
            return phrase("game.why_free", value=level)
        return phrase("game.why_nonnegative")
    if has_value and index == problem.m - 1 and topic != "variable":
        return phrase("game.why_sum")
    plain = has_value and form.scale > 0 and topic in ("sense", "relation", "absent")
    return phrase(f"game.recipe_{player}") if plain else None


def _own_solution(form: Form, typed: Problem) -> tuple[Vector | None, Fraction | None]:
    trace = solve(typed, keep_tableaus=False)
    if trace.status != "optimal" or trace.x is None:
        return None, None
    *strategy, level = trace.x
    if form.style == "substituted":
        strategy.append(1 - sum(strategy, ZERO))
    elif form.style == "normalised":
        if not (total := sum(trace.x, ZERO)):
            return None, None
        strategy, level = [v / total for v in trace.x], 1 / total
    return tuple(strategy), (level - form.shift) / form.scale
