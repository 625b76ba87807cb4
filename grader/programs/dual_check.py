"""Judges a typed linear program as the dual of a given one, and names its mistakes.

>>> primal = Problem.of("max", [3, 1], [[1, 2], [5, 7]], ["<=", ">="], [4, 6])
>>> flipped = Problem.of("min", [4, -6], [[1, -5], [2, -7]], ">=", [3, 1])
>>> dual_mistakes(dual_of(primal), flipped)
[]
>>> careless = Problem.of("min", [4, 6], [[1, 5], [2, 7]], ">=", [3, 1])
>>> [mistake.reason.key for mistake in dual_mistakes(dual_of(primal), careless)]
['program.sign']
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...solver.analyses.duality import Dual, dual_of
from ...solver.linear_algebra import transpose
from ...solver.numbers import ONE
from ...solver.phrases import Name, Phrase, Sign, phrase
from ...solver.problem import FREE, NONNEGATIVE, Problem, Relation, default_names
from ..scorecard import Scorecard
from ..typed.programs import program_in
from .equivalence import MIRRORED, objective_fit
from .matching import Match, closest, match
from .mistakes import NUMBER, Mistake, Topic, charge_all, loss_of, mistakes_in, sign_phrase
from .own_variables import merged

# With fewer wrong numbers than this, slips explain them better than a misconception does.
_FEW = 2
_HALF = Fraction(1, 2)


def mark_dual(card: Scorecard, key: str, primal: Problem) -> None:
    """Marks the `system` field `key`, whose labels name the dual variables row by row."""
    pair = dual_of(primal, card.fields[key].labels)
    mistakes = card.read(key, lambda entry, field: dual_mistakes(pair, program_in(entry, field)))
    charge_all(card, key, mistakes or (), "conclusion")


def dual_mistakes(pair: Dual, typed: Problem) -> list[Mistake]:
    """Empty exactly when `typed` is the dual in some equivalent form."""
    typed, slips = _in_one_letter(pair, typed)
    found, first = match(pair.problem, typed), []
    if found.numbers >= _FEW:
        for muddled, mistake in _muddles(pair.problem):
            other = closest(muddled, typed)
            if other.numbers < found.numbers and other.numbers < _FEW:
                found, first = other, [mistake]
    if first and first[0].loss == ONE:
        return first
    if found.is_unrelated:
        return [Mistake(phrase("dual.unrelated"), ONE, phrase("dual.recipe"))]
    explain = partial(_explanation, pair.primal)
    mistakes = [*first, *mistakes_in(found, (lambda *_: None) if first else explain)]
    if not first and len(mistakes) > 1:
        mistakes = min([mistakes, *_by_wrong_rules(pair, typed)], key=loss_of)
    return [*slips, *mistakes, *_constant(found)]


def _in_one_letter(pair: Dual, typed: Problem) -> tuple[Problem, list[Mistake]]:
    """`x3` beside all the dual's own variables is `y3`, written from habit."""
    meant = {x: y for x in pair.primal.names for y in pair.problem.names if x[1:] == y[1:]}
    strays = [name for name in typed.names if name not in pair.problem.names]
    if typed.n - len(strays) < pair.problem.n or not strays or not {*strays} <= {*meant}:
        return typed, []
    for name in strays:
        typed = merged(typed, name, meant[name])
    reason = phrase("dual.primal_letter", found=Name(strays[0]), right=Name(meant[strays[0]]))
    return typed, [Mistake(reason, NUMBER)]


def _by_wrong_rules(pair: Dual, typed: Problem) -> Iterator[list[Mistake]]:
    """Her mistakes if one misconception has set all her relations and signs."""
    dual, goal = pair.problem, phrase(f"dual.of_{pair.primal.sense}")
    usual: Relation = ">=" if dual.sense == "min" else "<="
    rules = {
        "other_sense": (map(MIRRORED.__getitem__, dual.relations), (b[::-1] for b in dual.bounds)),
        "symmetric": ([usual] * dual.m, [NONNEGATIVE] * dual.n),
    }
    for key, (relations, bounds) in rules.items():
        found = closest(replace(dual, relations=tuple(relations), bounds=tuple(bounds)), typed)
        if not found.signs and not any(row.turned for row in found.rows):
            habit = Mistake(phrase("dual.wrong_rules"), _HALF, phrase(f"dual.{key}", goal=goal))
            yield [habit, *mistakes_in(found, lambda *_: None)]


def _constant(found: Match) -> Iterator[Mistake]:
    """Without it the two problems would not have the same value."""
    if (fit := objective_fit(found.right, found.typed)) and fit.offset:
        due, given = found.typed.constant - fit.offset, found.typed.constant
        yield Mistake(phrase("dual.constant", right=due, found=given), NUMBER)


def _muddles(dual: Problem) -> Iterator[tuple[Problem, Mistake]]:
    """What the dual looks like when a step of the recipe is left out."""
    reason = phrase("dual.wrong_numbers")
    if dual.m == dual.n:
        untransposed = Mistake(reason, _HALF, phrase("dual.not_transposed"))
        yield replace(dual, A=transpose(dual.A)), untransposed
        swapped = Mistake(reason, _HALF, phrase("dual.b_and_c_swapped"))
        yield replace(dual, c=dual.b, b=dual.c), swapped
    names = default_names(dual.m, "y")
    copy = Problem.of(dual.sense, dual.b, transpose(dual.A), "=", dual.c, names=names)
    yield copy, Mistake(reason, ONE, phrase("dual.primal_copied"))


def _explanation(primal: Problem, topic: Topic, index: int | None) -> Phrase | None:
    goal = phrase(f"dual.of_{primal.sense}")
    if topic in ("sense", "objective", "variable", "extra"):
        return phrase(f"dual.why_{topic}", goal=goal)
    if index is None:
        return None
    if topic == "sign":
        sign = Sign(primal.relations[index])
        return phrase("dual.why_sign", row=index + 1, sign=sign, goal=goal)
    name, bound = primal.names[index], primal.bounds[index]
    if topic != "relation":
        return phrase("dual.why_row", name=Name(name))
    if bound == FREE:
        return phrase("dual.why_equation", name=Name(name))
    condition = sign_phrase(name, ">=" if bound == NONNEGATIVE else "<=")
    return phrase("dual.why_relation", condition=condition, goal=goal)
