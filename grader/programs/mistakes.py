"""Words and prices the differences between a typed linear program and the right one."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Name, Phrase, Sign, linear, phrase
from ...solver.problem import FREE, Relation
from ..findings import Code
from ..scorecard import Scorecard
from .equivalence import MIRRORED
from .matching import Match, Pair

NUMBER, CONDITION, LINE, HABIT = Fraction(1, 8), Fraction(1, 6), Fraction(1, 4), Fraction(1, 3)

Topic = Literal["sense", "objective", "relation", "number", "absent", "extra", "sign", "variable"]
# Why a line must be as it is, from the topic and the index of the right row or variable.
Explain = Callable[[Topic, int | None], Phrase | None]


@dataclass(frozen=True)
class Mistake:
    """`loss` is the share of the program's worth that it costs, unless it `follows` another."""

    reason: Phrase
    loss: Fraction
    diagnosis: Phrase | None = None
    follows: bool = False


def loss_of(mistakes: Sequence[Mistake]) -> Fraction:
    return min(ONE, sum((mistake.loss for mistake in mistakes if not mistake.follows), ZERO))


def charge_all(card: Scorecard, key: str, mistakes: Sequence[Mistake], code: Code) -> None:
    """Together they cost no more than the field is worth."""
    for k, mistake in enumerate(mistakes):
        loss = min(mistake.loss, ONE - loss_of(mistakes[:k])) * card.fields[key].share
        own: Code = "follow-through" if mistake.follows else code
        card.charge(key, own, mistake.reason, loss, diagnosis=mistake.diagnosis)


def mistakes_in(found: Match, explain: Explain) -> list[Mistake]:
    """A habit, such as reversing every inequality, is one mistake."""
    return [
        *_variables(found, explain),
        *_objective(found, explain),
        *_rows(found, explain),
        *_relations(found, explain),
        *_signs(found, explain),
    ]


def sign_phrase(name: str, relation: Relation | None) -> Phrase:
    if relation is None:
        return phrase("core.free", names=[Name(name)], count=1)
    return phrase("equivalence.constraint", left=Name(name), sign=Sign(relation), side=0)


def _variables(found: Match, explain: Explain) -> Iterator[Mistake]:
    for j in found.unused:
        reason = phrase("program.no_variable", name=Name(found.right.names[j]))
        yield Mistake(reason, HABIT, explain("variable", j))
    if found.strangers:
        reason = phrase("program.strangers", names=[Name(name) for name in found.strangers])
        yield Mistake(reason, HABIT, explain("variable", None))


def _objective(found: Match, explain: Explain) -> Iterator[Mistake]:
    pair, names = found.objective, found.right.names
    if any(pair.due.a) and not any(pair.given.a):
        yield Mistake(phrase("program.no_objective"), HABIT, explain("objective", None))
        return
    if pair.turned:
        key = "program.sense_max" if pair.due.relation == "<=" else "program.sense_min"
        yield Mistake(phrase(key), LINE, explain("sense", None))
    if count := _slips(pair, found.unused):
        due, given = linear(pair.due.a, names), linear(pair.given.a, names)
        reason = phrase("program.objective", right=due, found=given)
        yield Mistake(reason, min(count * NUMBER, LINE), explain("objective", None))


def _rows(found: Match, explain: Explain) -> Iterator[Mistake]:
    names = found.right.names
    for pair in found.rows:
        if count := _slips(pair, found.unused):
            reason = phrase("program.row", **_both(pair, names))
            yield Mistake(reason, min(count * NUMBER, LINE), explain("number", pair.due.row))
    for row in found.absent:
        reason = phrase("program.absent", right=row.worded(names))
        yield Mistake(reason, HABIT, explain("absent", row.row))
    # The same bound on several variables is one idea.
    ideas: dict[object, list[Phrase]] = {}
    for row in found.extra:
        idea = (row.relation, row.b) if sum(map(bool, row.a)) == 1 else row
        ideas.setdefault(idea, []).append(row.worded(names))
    for rows in ideas.values():
        reason = phrase("program.extras" if rows[1:] else "program.extra", found=rows)
        yield Mistake(reason, LINE, explain("extra", None))


def _relations(found: Match, explain: Explain) -> Iterator[Mistake]:
    turned = [pair for pair in found.rows if pair.turned]
    mirrored = [pair for pair in turned if pair.given.relation == MIRRORED[pair.due.relation]]
    if len(mirrored) == sum(relation != "=" for relation in found.right.relations) > 1:
        first = mirrored[0]
        reason = phrase("program.all_reversed", **_both(first, found.right.names))
        yield Mistake(reason, HABIT, explain("relation", first.due.row))
        turned = [pair for pair in turned if pair not in mirrored]
    for pair in turned:
        given = pair.given.worded(found.right.names)
        reason = phrase("program.relation", found=given, sign=Sign(pair.due.relation))
        yield Mistake(reason, CONDITION, explain("relation", pair.due.row))


def _signs(found: Match, explain: Explain) -> Iterator[Mistake]:
    names = found.right.names
    wrong = [sign for sign in found.signs if sign.index not in found.unused]
    signed = sum(bound != FREE for bound in found.right.bounds)
    habits = {
        "no_signs": [sign for sign in wrong if sign.given is None],
        "signs_reversed": [sign for sign in wrong if sign.due and sign.given == MIRRORED[sign.due]],
    }
    for key, signs in habits.items():
        if len(signs) == signed > 1:
            due = [sign_phrase(names[sign.index], sign.due) for sign in signs]
            yield Mistake(
                phrase(f"program.{key}", right=due), LINE, explain("sign", signs[0].index)
            )
            wrong = [sign for sign in wrong if sign not in signs]
    for sign in wrong:
        name = names[sign.index]
        key = "no_sign" if sign.given is None else "not_free" if sign.due is None else "sign"
        both = {"right": sign_phrase(name, sign.due), "found": sign_phrase(name, sign.given)}
        reason = phrase(f"program.{key}", name=Name(name), **both)
        yield Mistake(reason, CONDITION, explain("sign", sign.index))


def _slips(pair: Pair, unused: Sequence[int]) -> int:
    """The wrong numbers, less those of a variable that is absent altogether."""
    return pair.numbers - sum(bool(pair.due.a[j]) for j in unused)


def _both(pair: Pair, names: Sequence[str]) -> dict[str, Phrase]:
    return {"right": pair.due.worded(names), "found": pair.given.worded(names)}
