"""Test a point by complementary slackness, or get one optimal solution from the other."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from ...generator.kinds.slackness import OUTCOMES, SlacknessInstance
from ...solver.analyses.duality import dual_of
from ...solver.certificates import HOLDS
from ...solver.linear_algebra import multiply
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import Name, Phrase, Sign, phrase, products
from ...solver.problem import NONPOSITIVE, Problem, default_names
from ..answers.rounded_answers import is_right
from ..fields import Field, lettered
from ..findings import Code, Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..programs.equivalence import Constraint, constraints_of
from ..scorecard import Scorecard
from ..typed.numbers import Typed, matches_all
from ..typed.slackness import (
    NONE,
    NOT_OPTIMAL,
    any_condition_in,
    any_verdict_in,
    conditions_in,
    left_sides_in,
    verdict_in,
)
from ..typed.values import number_in, vector_in
from ..vocabulary import recognise

PARTS = (
    Part("substitution", Fraction(2), phrase("slackness.part_substitution")),
    Part("solution", Fraction(5), phrase("slackness.part_solution")),
    Part("result", Fraction(3), phrase("result.part_result")),
)
_HALF, _MOST = Fraction(1, 2), Fraction(3, 4)


@dataclass(frozen=True)
class Side:
    """One problem of the pair with its point. `rows` are the labels of its constraints."""

    problem: Problem
    point: Vector
    rows: tuple[str, ...]

    @property
    def letter(self) -> str:
        return self.problem.names[0][0]

    @property
    def left_sides(self) -> Vector:
        return multiply(self.problem.A, self.point)

    @property
    def labelled(self) -> dict[str, tuple[tuple[str, ...], Constraint]]:
        rows = zip(self.rows, constraints_of(self.problem), strict=False)
        return {label: (self.problem.names, row) for label, row in rows}

    @property
    def broken(self) -> dict[str, Phrase]:
        """The conditions that the point breaks, by label, each with its numbers."""
        found = {}
        for row in constraints_of(self.problem):
            if row.holds(self.point):
                continue
            numbers = {"value": dot(row.a, self.point), "sign": Sign(row.relation), "side": row.b}
            label = self.problem.names[row.a.index(ONE)] if row.row is None else self.rows[row.row]
            key = "slackness.breaks_sign" if row.row is None else "slackness.breaks_row"
            found[label] = phrase(key, name=Name(label), sum=products(row.a, self.point), **numbers)
        return found


def sides_of(task: SlacknessInstance) -> tuple[Side, Side]:
    """The side whose point is given, and the side whose point is sought."""
    problem = task.problem
    primal = Side(problem, task.x, default_names(problem.m, "P"))
    dual = Side(dual_of(problem).problem, task.y, default_names(problem.n, "D"))
    return (primal, dual) if task.given == "primal" else (dual, primal)


def verdict_of(given: Side, sought: Side) -> tuple[str, list[str]]:
    """The outcome, and the broken conditions that show it."""
    if given.broken:
        return "infeasible", list(given.broken)
    return ("feasible", list(sought.broken)) if sought.broken else ("optimal", [NONE])


def _fields(task: SlacknessInstance, setting: Setting) -> list[Field]:
    given, sought = sides_of(task)
    ask_point = phrase("slackness.ask_point", y=Name(sought.letter))
    fields = [
        Field(
            "left-sides", "vector", phrase("slackness.ask_left"), "substitution", ONE, given.rows
        ),
        Field(sought.letter, "vector", ask_point, "solution", labels=sought.problem.names),
    ]
    if task.question == "complete":
        return [*fields, Field("value", "number", phrase("result.ask_value"), "result")]
    # With no loose row, only a sign can make the given point infeasible.
    own_signs = given.problem.names if all(sought.point) else ()
    conditions = (NONE, *given.rows, *own_signs, *sought.rows, *sought.problem.names)
    verdicts = tuple(f"point-{outcome}" for outcome in OUTCOMES)
    return [
        *fields,
        Field("result", "choice", phrase("slackness.ask_result"), "result", _HALF, verdicts),
        Field(
            "violated",
            "choice",
            phrase("slackness.ask_violated"),
            "result",
            _HALF,
            conditions,
            cue=r"\b[PD][0-9]\b(?! ?[=:])",
        ),
    ]


def _model(task: SlacknessInstance, setting: Setting) -> Filled:
    given, sought = sides_of(task)
    work: Filled = [("left-sides", given.left_sides), (sought.letter, sought.point)]
    if task.question == "complete":
        return [*work, ("value", task.problem.value(task.x))]
    outcome, [label] = verdict_of(given, sought)
    return [*work, ("result", f"point-{outcome}"), ("violated", label)]


def _mark(task: SlacknessInstance, setting: Setting, card: Scorecard) -> None:
    given, sought = sides_of(task)
    left = _mark_left_sides(card, given)
    point = _mark_point(card, given, sought, left)
    own = None if point is None else replace(sought, point=point)
    if task.question == "complete":
        _mark_value(card, given.problem.value(given.point), own)
    else:
        _mark_verdict(card, given, sought, left, own)


def _mark_left_sides(card: Scorecard, given: Side) -> Vector:
    """Her left sides, or the right ones where she gives none that can be used."""
    typed, right = card.read("left-sides", left_sides_in), given.left_sides
    if typed is None or not _has_length(card, "left-sides", typed, len(right)):
        return right
    found = tuple(entry.number for entry in typed)
    slacks = tuple(abs(b - v) for b, v in zip(given.problem.b, right, strict=True))
    if found != right and tuple(map(abs, found)) == slacks:
        reason = phrase("slackness.left_sides", right=right)
        card.charge("left-sides", "conclusion", reason, _HALF, diagnosis=phrase("slackness.slacks"))
        return right
    for label, row, own, due in zip(given.rows, given.problem.A, found, right, strict=True):
        if own != due:
            numbers = {"sum": products(row, given.point), "right": due, "found": own}
            reason = phrase("slackness.left_side", name=Name(label), **numbers)
            card.charge("left-sides", "arithmetic", reason, Fraction(1, len(right)))
    return found


def _mark_point(card: Scorecard, given: Side, sought: Side, left: Vector) -> Vector | None:
    """Her point if it is a real attempt, with the zeros that her own left sides call for."""
    key, right = sought.letter, sought.point
    typed = card.read(key, vector_in)
    if typed and not all(right) and matches_all(typed, [v for v in right if v]):
        reason = phrase("slackness.zeros_left_out", y=Name(key), right=right)
        card.charge(key, "conclusion", reason, _HALF / 2)
        return right
    if typed is None or not _has_length(card, key, typed, len(right)):
        return None
    # Turning a row round first gives its multiplier the other sign.
    turns = [-1 if bound == NONPOSITIVE else 1 for bound in sought.problem.bounds]
    turned = tuple(turn * v for turn, v in zip(turns, right, strict=True))
    if is_right(card, key, typed, right) or is_right(card, key, typed, turned):
        return right
    point = tuple(entry.simplest() for entry in typed)
    equation = _unmet_equation(given, replace(sought, point=point))
    reason = phrase("slackness.point", y=Name(key), right=right, found=point)
    if equation is None and _not_zero(given, point, left) is None:
        card.charge(key, "follow-through", phrase("slackness.point_follows", y=Name(key)))
        return point
    if point == tuple(-v for v in right):
        card.charge(key, "conclusion", reason, _HALF / 2, diagnosis=phrase("diagnosis.dual_sign"))
        return point
    if (i := _not_zero(given, point, given.left_sides)) is not None:
        names = {"row": Name(given.rows[i]), "name": Name(sought.problem.names[i])}
        card.charge(key, "conclusion", reason, diagnosis=phrase("slackness.not_zero", **names))
        return None
    zeros = list(map(bool, point)) == list(map(bool, right))
    near = zeros and _is_near(given, replace(sought, point=point), right)
    loss = _HALF if near else _MOST if zeros else ONE
    card.charge(key, "conclusion", reason, loss, diagnosis=equation)
    return point if near else None


def _is_near(given: Side, own: Side, right: Vector) -> bool:
    """Whether one of her unknowns is right, or one of the equations is met."""
    rows = zip(given.point, own.left_sides, own.problem.b, strict=True)
    met = any(used and value == side for used, value, side in rows)
    return met or any(p and p == q for p, q in zip(own.point, right, strict=True))


def _not_zero(given: Side, point: Vector, left: Vector) -> int | None:
    """A row that is not tight, and yet has a nonzero multiplier."""
    return next((i for i, b in enumerate(given.problem.b) if left[i] != b and point[i]), None)


def _unmet_equation(given: Side, own: Side) -> Phrase | None:
    for j, (value, side) in enumerate(zip(own.left_sides, own.problem.b, strict=True)):
        if given.point[j] and value != side:
            names = {"name": Name(given.problem.names[j]), "row": Name(own.rows[j])}
            numbers = {"sum": products(own.problem.A[j], own.point), "value": value, "side": side}
            return phrase("slackness.not_tight", **names, **numbers)
    return None


def _mark_value(card: Scorecard, right: Fraction, own: Side | None) -> None:
    typed = card.read("value", number_in)
    if typed is None or is_right(card, "value", [typed], (right,)):
        return
    if own is not None and typed.matches(own.problem.value(own.point)):
        card.charge("value", "follow-through", phrase("result.follows_value"))
    else:
        card.charge("value", "conclusion", phrase("result.value", right=right, found=typed.value))


def _mark_verdict(
    card: Scorecard, given: Side, sought: Side, left: Vector, own: Side | None
) -> None:
    outcome, labels = verdict_of(given, sought)
    own_outcome, own_labels = _own_verdict(given, sought, left, own)
    claim = card.read("result", partial(verdict_in, given.letter))
    if claim == NOT_OPTIMAL:
        # This fits two outcomes, and only the condition that she names tells them apart.
        named = re.findall(r"\w+", " ".join(e.text for e in card.answer.all("violated")))
        own_conditions = (*given.rows, *given.problem.names)
        claim = "infeasible" if named and recognise(named[0], own_conditions) else "feasible"
    evidence = {**sought.broken, **given.broken}.get(labels[0], phrase("slackness.all_hold"))
    if claim and claim != outcome:
        words = {
            "found": phrase(f"slackness.is_{claim}"),
            "right": phrase(f"slackness.is_{outcome}"),
        }
        if claim != own_outcome:
            reason = phrase("slackness.verdict", **words)
            card.charge("result", "conclusion", reason, ONE, diagnosis=evidence)
            return
        card.charge("result", "follow-through", phrase("slackness.verdict_follows", **words))
    unread = any(f.code == "unreadable" and f.part == "solution" for f in card.findings)
    if claim == "optimal" and own is None and not unread:
        code: Code = "conclusion" if card.has(sought.letter) else "missing"
        card.charge("violated", code, phrase("slackness.no_proof", y=Name(sought.letter)))
        return
    if claim == "optimal" and not card.has("violated"):
        listed: frozenset[str] | None = frozenset([NONE])
    else:
        listed = card.read("violated", partial(conditions_in, given.labelled | sought.labelled))
    if listed is None or listed <= {*labels}:
        return
    if listed <= {*own_labels} and claim == own_outcome:
        card.charge("violated", "follow-through", phrase("slackness.condition_follows"))
    else:
        card.charge("violated", "conclusion", phrase("slackness.condition"), diagnosis=evidence)


def _own_verdict(
    given: Side, sought: Side, left: Vector, own: Side | None
) -> tuple[str, list[str]]:
    """What her own numbers say. A guess at the left sides leads to no verdict of its own."""
    problem = given.problem
    if sum(p != q for p, q in zip(left, given.left_sides, strict=True)) > 1:
        return verdict_of(given, sought)
    rows = zip(given.rows, problem.relations, left, problem.b, strict=True)
    broken = [label for label, relation, value, side in rows if not HOLDS[relation](value, side)]
    broken += [label for label in given.broken if label not in given.rows]
    if broken:
        return "infeasible", broken
    if own is None:
        return verdict_of(given, sought)
    return ("feasible", list(own.broken)) if own.broken else ("optimal", [NONE])


def _has_length(card: Scorecard, key: str, typed: tuple[Typed, ...], wanted: int) -> bool:
    if len(typed) != wanted:
        card.charge(
            key, "conclusion", phrase("certificate.length", found=len(typed), wanted=wanted)
        )
    return len(typed) == wanted


def _specimens(task: SlacknessInstance, setting: Setting) -> Iterator[Specimen]:
    (given, sought), model = sides_of(task), _model(task, setting)
    key, left = sought.letter, given.left_sides
    pairs = zip(sought.problem.names, sought.point, strict=True)
    yield Specimen("by name", amended(model, {key: ", ".join(f"{n} = {v}" for n, v in pairs if v)}))
    slip = (left[0] + 1, *left[1:])
    yield Specimen("slip in a left side", amended(model, {"left-sides": slip}), "arithmetic")
    doubled = tuple(2 * v for v in sought.point)
    yield Specimen("equations not met", amended(model, {key: doubled}), "conclusion")
    yield Specimen("all zeros", amended(model, {key: (ZERO,) * len(doubled)}), "conclusion")
    if task.question == "test":
        other = "point-feasible" if task.outcome == "optimal" else "point-optimal"
        yield Specimen("wrong verdict", amended(model, {"result": other}), "conclusion")


MARKER = Marker[SlacknessInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda task: [field.key for field in _fields(task, Setting())],
    outline=Outline(
        ("left-sides", "x", "y", "value"),
        (Choice("result", (), any_verdict_in), Choice("violated", (NONE,), any_condition_in)),
    ),
)
