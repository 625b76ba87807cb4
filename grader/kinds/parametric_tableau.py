"""A tableau with a parameter: one set of values for each question."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from ...generator.constructions.parametric import Parametric, Question, needs_feasibility
from ...generator.kinds.parametric_tableau import QUESTIONS, ParametricTableauInstance
from ...solver.equations import to_equations
from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Name, Phrase, phrase
from ...solver.real_sets import REALS, Interval, RealSet
from ...solver.rules import improving
from ...solver.view import View
from ..fields import Field, lettered
from ..findings import Code, Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..outline import Outline
from ..scorecard import Scorecard
from ..typed.sets import TypedSet, set_in, set_phrase, with_ends, write_set

PARAMETER = "t"
KEYS: dict[Question, str] = {question: question for question in QUESTIONS}
KEYS["alternative"] = "many-optima"

_HALF = Fraction(1, 2)


def views_of(task: ParametricTableauInstance, setting: Setting) -> tuple[View, View]:
    """At t = 0 and at t = 1; a notation that shows the costs shows other ones at each."""
    zero, one = (View(to_equations(p), setting.notation) for p in (task.at_zero, task.at_one))
    return zero, one


def _parts(task: ParametricTableauInstance) -> list[Part]:
    return [Part(q, ONE, phrase(f"parametric_tableau.ask_{q}")) for q in task.questions]


def _fields(task: ParametricTableauInstance, _: Setting) -> list[Field]:
    return [
        Field(KEYS[q], "text", phrase(f"parametric_tableau.ask_{q}"), q) for q in task.questions
    ]


def _model(task: ParametricTableauInstance, _: Setting) -> Filled:
    tableau = task.parametric()
    return [(KEYS[question], write_set(tableau.answer(question))) for question in task.questions]


def _mark(task: ParametricTableauInstance, setting: Setting, card: Scorecard) -> None:
    marker = _Marker(task.parametric(), views_of(task, setting)[0], card)
    for question in QUESTIONS:
        if question in task.questions and setting.asks(question):
            typed = card.read(KEYS[question], set_in)
            if typed is not None:
                marker.mark(question, typed)


@dataclass
class _Marker:
    """`hers` holds her wrong answers so far, and `habits` the misconceptions already paid for.

    `moved` are the ends that she has miscalculated. Nothing follows from mere guesses, so she must
    have `worked` out an end of some answer, or all its ends with the wrong sign.
    """

    tableau: Parametric
    view: View
    card: Scorecard
    hers: dict[Question, RealSet] = field(default_factory=dict)
    habits: set[str] = field(default_factory=set)
    moved: dict[Fraction, Fraction] = field(default_factory=dict)
    worked: bool = False

    def mark(self, question: Question, typed: TypedSet) -> None:
        key, right = KEYS[question], self.tableau.answer(question)
        found = typed.nearest(right)
        mirrored = found.ends and sorted(-end for end in found.ends) == list(right.ends)
        self.worked |= bool(mirrored or {*found.ends} & {*right.ends})
        if found == right:
            return
        if right.is_finite:  # `2; 5` is then two points.
            found = next((read for read in (found, *typed.others) if read.is_finite), found)
        self.hers[question] = found
        values = {"what": self.card.fields[key].prompt, "right": set_phrase(right, PARAMETER)}
        if found and self.worked and any(map(typed.matches, self._consequences(question))):
            self.card.charge(key, "follow-through", phrase("parametric_tableau.follows", **values))
            return
        moved = dict(zip(right.ends, found.ends, strict=False))
        if with_ends(right, moved) == found:
            self.moved |= moved
        witness = self._witness(question, found, right)
        reason = phrase("parametric_tableau.wrong", witness=witness, **values)
        habit = self._habit(question, found, right)
        if habit is None:
            self.card.charge(key, "conclusion", reason, ONE - _merit(found, right))
            return
        code: Code = "follow-through" if habit in self.habits else "conclusion"
        self.habits.add(habit)
        diagnosis = phrase(f"parametric_tableau.{habit}")
        self.card.charge(key, code, reason, _HALF, diagnosis=diagnosis)

    def _consequences(self, question: Question) -> Iterator[RealSet]:
        """What her own earlier answers make of this one."""
        yield with_ends(self.tableau.answer(question), self.moved)
        feasible, optimal = self.hers.get("feasible"), self.hers.get("optimal")
        if feasible and needs_feasibility(question):
            yield feasible & self.tableau.condition(question)
            if question == "degenerate":
                yield _points(feasible.ends) & feasible
        if optimal and question == "alternative":
            degenerate = feasible.ends if feasible else self.tableau.answer("degenerate").ends
            yield (_points(optimal.ends) & optimal) - _points(degenerate)

    def _habit(self, question: Question, found: RealSet, right: RealSet) -> str | None:
        if needs_feasibility(question) and found == self.tableau.condition(question):
            return "feasibility_forgotten"
        if not right.is_finite and found.ends == right.ends and (found ^ right).is_finite:
            return "ends_included" if found - right else "ends_left_out"
        return None

    def _witness(self, question: Question, found: RealSet, right: RealSet) -> Phrase:
        """One value on which the two sets differ, and what the tableau is like there."""
        if not found - right:
            claim = phrase(f"parametric_tableau.is_{question}")
            return phrase("parametric_tableau.left_out", t=(right - found).example(), claim=claim)
        t = (found - right).example()
        at, names = self.tableau.at(t), self.view.names
        if question != "infeasible" and not at.is_feasible:
            value, j = min(zip(at.b, at.basis, strict=True))
            return phrase("parametric_tableau.negative", t=t, name=Name(names[j]), value=value)
        if question in ("optimal", "alternative") and (columns := improving(at)):
            entry, name = self.view.objective_entry(at, columns[0]), Name(names[columns[0]])
            return phrase("parametric_tableau.improves", t=t, name=name, value=entry)
        return phrase(f"parametric_tableau.not_{question}", t=t)


def _points(values: tuple[Fraction, ...]) -> RealSet:
    return RealSet.of(*(Interval(t, t) for t in values))


def _merit(found: RealSet, right: RealSet) -> Fraction:
    """For points, those found less those invented. For a segment, a third for one right end."""
    if not found or not right:
        return ZERO
    if right.is_finite:
        hits = len((found & right).ends) - len((found - right).ends) if found.is_finite else 0
        return Fraction(max(hits, 0), len(right.ends))
    own, due = found.intervals[0], right.intervals[0]
    if len(found.intervals) > 1 or len(right.ends) < 2 or own.is_point:
        return ZERO
    return Fraction(own.low == due.low or own.high == due.high, 3)


def _specimens(task: ParametricTableauInstance, setting: Setting) -> Iterator[Specimen]:
    tableau, model = task.parametric(), _model(task, setting)
    yield Specimen("in the opposite order", model[::-1])
    for question in task.questions:
        key, right = KEYS[question], tableau.answer(question)
        pieces = " U ".join(write_set(RealSet((part,))) for part in right.intervals[::-1] * 2)
        yield Specimen("parts repeated", amended(model, {key: pieces or "∅"}))
        others = write_set(REALS - right)
        yield Specimen("the complement", amended(model, {key: others}), "conclusion")
        if not right.is_finite:
            turned = write_set(right ^ _points(right.ends[:1]))
            yield Specimen("an end turned", amended(model, {key: turned}), "conclusion")


MARKER = Marker[ParametricTableauInstance](
    part_names=QUESTIONS,
    parts=_parts,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    outline=Outline(tuple(KEYS.values())),
)
