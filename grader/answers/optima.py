"""The fields and marking of "all optimal solutions": their shape, description and value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial

from ...solver.analyses.optimal_set import optimal_face
from ...solver.analyses.polyhedra import Polyhedron, polyhedron
from ...solver.certificates import point_violation, violation
from ...solver.linear_algebra import rank
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import Phrase, phrase
from ...solver.problem import Problem, default_names
from ...solver.simplex import solve
from ..fields import Field
from ..findings import Unreadable
from ..kind import Filled, Filling, Specimen, amended
from ..scorecard import Scorecard
from ..typed.points import Named
from ..typed.polyhedra import description_in, directions_in
from ..typed.unanswered import read_needed, says_none
from ..typed.values import choice_in, number_in
from .point_lists import (
    charge_rounding,
    leaving_fault,
    settled,
    slip_reason,
    slips,
)

SHAPES = ("one-point", "segment", "half-line")
_SET, _VALUE = Fraction(2, 3), Fraction(1, 3)


@dataclass(frozen=True)
class Optima:
    """`verdict` is one of SHAPES, `unbounded` or `infeasible`; `best` is empty for the last two."""

    problem: Problem
    feasible: Polyhedron
    verdict: str
    best: Polyhedron

    @property
    def value(self) -> Fraction | None:
        return self.problem.value(self.best.points[0]) if self.best.points else None


@lru_cache(maxsize=64)
def optima_of(problem: Problem) -> Optima:
    """For a problem whose optima, if any, lie on one line."""
    proof, feasible = solve(problem, keep_tableaus=False).certificate, polyhedron(problem)
    if fault := violation(problem, proof):
        raise ArithmeticError(f"a key's certificate is invalid: {fault}")
    if proof.status != "optimal":
        return Optima(problem, feasible, proof.status, Polyhedron(()))
    best = polyhedron(optimal_face(problem, proof))
    return Optima(problem, feasible, SHAPES[2 if best.rays else len(best.points) - 1], best)


def point_field(problem: Problem, key: str, prompt: str, part: str, share: Fraction = ONE) -> Field:
    """A list of points, to which the student may append the slacks."""
    spare = default_names(problem.n + problem.m)[problem.n :]
    return Field(key, "lines", phrase(prompt), part, share, problem.names, spare=spare, height=1)


def optima_fields(problem: Problem, verdicts: tuple[str, ...]) -> list[Field]:
    ray = point_field(problem, "ray", "optima.ask_ray", "optimum", ZERO)
    return [
        Field("result", "choice", phrase("result.ask_result"), "result", labels=verdicts),
        Field("value", "number", phrase("result.ask_value"), "optimum", _VALUE),
        replace(point_field(problem, "optima", "optima.ask_set", "optimum", _SET), aliases=("x",)),
        replace(ray, widget="vector"),
    ]


def listed(points: Sequence[Vector]) -> list[str]:
    """Points as the filling of a `lines` field."""
    return [", ".join(map(written, points)) or "{no-value}"]


def written(point: Vector) -> str:
    return f"({'; '.join(map(str, point))})"


def optima_model(truth: Optima) -> Filled:
    filled: list[tuple[str, Filling]] = [("result", truth.verdict)]
    if truth.value is not None:
        filled += [("value", truth.value), ("optima", listed(truth.best.points))]
    return [*filled, *(("ray", ray) for ray in truth.best.rays)]


def optima_specimens(truth: Optima, model: Filled) -> Iterator[Specimen]:
    other = SHAPES[truth.verdict == SHAPES[0]]
    yield Specimen("another verdict", amended(model, {"result": other}), "conclusion")
    if truth.value is None:
        return
    first, last = map(written, (truth.best.points[0], truth.best.points[-1]))
    formula = f"x = t {last} + (1 - t) {first}, 0 <= t <= 1"
    for ray in truth.best.rays:
        formula = f"{first} + t {written(tuple(2 * v for v in ray))}, t >= 0"
        backwards = amended(model, {"ray": tuple(-v for v in ray)})
        yield Specimen("the ray reversed", backwards, "conclusion")
    yield Specimen("a formula", amended(model, {"optima": [formula], "ray": None}))
    yield Specimen("a wrong value", amended(model, {"value": truth.value + 1}), "conclusion")
    if truth.verdict == "segment":
        yield Specimen("one end only", amended(model, {"optima": [first]}), "conclusion")


def claims(card: Scorecard, verdict: str) -> bool:
    """Whether that is her verdict. Nothing is charged here."""
    try:
        return [choice_in(e, card.fields["result"]) for e in card.answer.all("result")] == [verdict]
    except Unreadable:
        return False


def mark_verdict(card: Scorecard, truth: Optima, start: int, own: Sequence[Vector] = ()) -> None:
    """Comes last: the findings from `start` on are those of the part `optimum`.

    What is absent there only because of a wrong verdict is charged with the verdict.
    """
    details = card.findings[start:]
    shown = truth.value is not None and card.has("optima") and not details
    claim = card.read("result", choice_in, Fraction(1, 5) if shown else ONE)
    if claim is None or claim == truth.verdict:
        return
    found, right = phrase(f"optima.is_{claim}"), phrase(f"optima.is_{truth.verdict}")
    reason = phrase("optima.verdict", found=found, right=right)
    if 0 < len(own) < 3 and claim == SHAPES[len(own) - 1]:
        card.charge("result", "follow-through", phrase("points.follows", fault=reason))
        return
    absent = [f for f in details if f.code == "missing" or f.reason.key.startswith("optima.lacks")]
    card.findings[start:] = [f for f in details if f not in absent]
    spill = {"optimum": sum((f.loss for f in absent), ZERO)}
    # At a point that is not optimal, she has overlooked no optimal edge.
    diagnosis = _confusion(truth, claim) if absent == details or claim != SHAPES[0] else None
    card.charge("result", "conclusion", reason, spill=spill, diagnosis=diagnosis)


def mark_optima(
    card: Scorecard, truth: Optima, named: Named | None = None, own: Sequence[Vector] = ()
) -> None:
    """`own` are the best of the student's own vertices, where those differ from the true optima."""
    problem, points = truth.problem, _mark_set(card, truth, named or {}, own)
    typed, value = read_needed(card, "value", number_in), truth.value or ZERO
    if typed is None or typed.matches(value):
        if typed is not None and typed.value != value:
            charge_rounding(card, "value")
        return
    reason = phrase("result.value", found=typed.value, right=value)
    # Her point must be work, though: a vertex, or a true optimum with one entry miscalculated.
    worked = [
        x
        for x in points
        if x in (*truth.feasible.points, *own)
        or any(sum(p != q for p, q in zip(x, v, strict=True)) == 1 for v in truth.best.points)
    ]
    if any(typed.matches(problem.value(x)) for x in worked if any(x)):
        card.charge("value", "follow-through", phrase("result.follows_value"))
    else:
        diagnosis = phrase("diagnosis.value_sign") if typed.matches(-value) else None
        card.charge("value", "conclusion", reason, diagnosis=diagnosis)


def _mark_set(card: Scorecard, truth: Optima, named: Named, own: Sequence[Vector]) -> list[Vector]:
    """Optimal points between the ends do no harm. Returns her points."""
    problem, best = truth.problem, truth.best
    loss = _SET / (len(best.points) + len(best.rays))
    extra = () if says_none(card, "ray") else card.read("ray", directions_in, loss * len(best.rays))
    ray = written(tuple(entry.number for entry in extra[0].entries)) if extra else ""
    typed = read_needed(card, "optima", partial(description_in, named=named, ray=ray))
    if typed is None:
        return []
    if typed.rounded:
        charge_rounding(card, "optima")
    points = settled(card, "optima", typed.points, (*truth.feasible.points, *own))
    if typed.lines:
        _charge_line(card, best, points, typed.lines)
        return points
    if len(points) > 1 and claims(card, "segment"):
        extra = ()  # A segment has a direction too, and its ends settle it.
    rays = settled(card, "ray", (*typed.rays, *(extra or ())), best.rays, directions=True)
    if own and sorted(points) == sorted(own) and not rays:
        card.charge("optima", "follow-through", phrase("optima.follows"))
        return points
    false = [x for x in points if point_violation(problem, x) or problem.value(x) != truth.value]
    lacks = "optima.lacks_end" if len(best.points) + len(best.rays) > 1 else "optima.lacks_point"
    for slip in slips(false, [x for x in best.points if x not in points]):
        reason = slip_reason(slip, lambda x: _point_fault(truth, x), lacks)
        card.charge("optima", "conclusion", reason, loss, diagnosis=_worst(truth, slip.false))
    absent = [d for d in best.rays if d not in rays and extra is not None]
    for slip in slips([d for d in rays if any(d) and d not in best.rays], absent):
        reason = slip_reason(slip, lambda d: _ray_fault(problem, d), "optima.lacks_ray")
        turned = slip.false and tuple(-v for v in slip.false) == slip.absent
        diagnosis = phrase("points.reversed") if turned else None
        card.charge("optima", "conclusion", reason, min(loss, _SET / 2), diagnosis=diagnosis)
    return points


def _charge_line(
    card: Scorecard, best: Polyhedron, points: Sequence[Vector], lines: Sequence[Vector]
) -> None:
    """The right line with its parameter's range forgotten earns half."""
    cone = [(*p, ONE) for p in (*points, *best.points)] + [(*d, ZERO) for d in (*lines, *best.rays)]
    is_near = rank(cone) == 2 and len(best.points) + len(best.rays) == 2
    card.charge("optima", "conclusion", phrase("optima.whole_line"), _SET / (1 + is_near))


def _point_fault(truth: Optima, x: Vector) -> Phrase:
    if broken := point_violation(truth.problem, x):
        return phrase("points.outside", point=x, why=broken)
    return phrase("optima.not_optimal", point=x, value=truth.problem.value(x), best=truth.value)


def _ray_fault(problem: Problem, d: Vector) -> Phrase:
    return leaving_fault(problem, d) or phrase("optima.changes", point=d, gain=dot(problem.c, d))


def _worst(truth: Optima, x: Vector | None) -> Phrase | None:
    problem, corners = truth.problem, truth.feasible.points
    worst = min(corners, key=lambda v: problem.direction * problem.value(v))
    return phrase("optima.wrong_way") if x == worst and problem.n == 2 else None


def _confusion(truth: Optima, claim: str) -> Phrase | None:
    if claim == "unbounded" and truth.value is not None and truth.feasible.rays:
        return phrase("optima.set_not_objective")
    if claim == "one-point" and truth.verdict in SHAPES:
        return phrase("optima.edge_unseen")
    if (claim, truth.verdict) == ("segment", "half-line"):
        return phrase("optima.no_end")
    return None
