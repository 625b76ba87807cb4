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

from ..solver.analyses.duality import Dual, dual_of
from ..solver.linear_algebra import transpose
from ..solver.numbers import ONE
from ..solver.phrases import Name, Phrase, Sign, phrase
from ..solver.problem import FREE, NONNEGATIVE, Problem, default_names
from .program_match import closest, match
from .program_mistakes import Mistake, Topic, mistakes_in, sign_phrase
from .scorecard import Scorecard
from .typed_programs import program_in

# With fewer wrong numbers than this, slips explain them better than a misconception does.
_FEW = 2


def mark_dual(card: Scorecard, key: str, primal: Problem) -> None:
    """Marks the `system` field `key`, whose labels name the dual variables row by row."""
    field = card.fields[key]
    pair = dual_of(primal, field.labels)
    left = ONE
    for mistake in card.read(key, lambda e, f: dual_mistakes(pair, program_in(e, f))) or ():
        loss = min(mistake.loss, left)
        left -= loss
        card.charge(
            key, "conclusion", mistake.reason, loss * field.share, diagnosis=mistake.diagnosis
        )


def dual_mistakes(pair: Dual, typed: Problem) -> list[Mistake]:
    """Empty exactly when `typed` is the dual in some equivalent form."""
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
    return [*first, *mistakes_in(found, (lambda *_: None) if first else explain)]


def _muddles(dual: Problem) -> Iterator[tuple[Problem, Mistake]]:
    """What the dual looks like when a step of the recipe is left out."""
    reason = phrase("dual.wrong_numbers")
    if dual.m == dual.n:
        untransposed = Mistake(reason, Fraction(1, 2), phrase("dual.not_transposed"))
        yield replace(dual, A=transpose(dual.A)), untransposed
        swapped = Mistake(reason, Fraction(1, 2), phrase("dual.b_and_c_swapped"))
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
