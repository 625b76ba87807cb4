"""Prove a bound, infeasibility or unboundedness, or which primal and dual case holds."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

from ...generator.kinds.certificate import CertificateInstance
from ...solver import certificates
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import Name, Phrase, Sign, phrase, products
from ...solver.problem import Problem, default_names
from ..answers.rounded_answers import fault_in
from ..fields import Field
from ..findings import Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..scorecard import Scorecard
from ..typed.values import choice_in, vector_in

_RESULT = Part("result", ONE, phrase("result.part_result"))
_PROOF = Part("certificate", Fraction(4), phrase("result.part_certificate"))
_CLAIMS = {"bound": "bound-holds", "infeasible": "infeasible", "unbounded": "unbounded"}
_STATUSES = ("optimal", "infeasible", "unbounded")
_CASES = {
    "both-optimal": ("optimal", "optimal"),
    "primal-unbounded": ("unbounded", "infeasible"),
    "dual-unbounded": ("infeasible", "unbounded"),
    "both-infeasible": ("infeasible", "infeasible"),
}
_HALF, _QUARTER = Fraction(1, 2), Fraction(1, 4)

Check = Callable[[Vector], Phrase | None]


@dataclass(frozen=True)
class _Piece:
    """One vector of a proof: its field, its share of the proof, its test, and the key's own."""

    key: str
    share: Fraction
    check: Check
    model: Vector | None


def verdicts_of(task: CertificateInstance) -> dict[str, str]:
    """The right word for each field of the verdict."""
    if task.asks_cases:
        return dict(zip(("primal", "dual"), _CASES[task.outcome], strict=True))
    return {"result": _CLAIMS[task.outcome]}


def _proof(task: CertificateInstance, outcome: str) -> list[_Piece]:
    """What would prove `outcome`, whether or not it is the true one."""
    problem = task.problem
    point = partial(certificates.point_violation, problem)
    ray = partial(certificates.ray_violation, problem)
    dual_point = _in_any_convention(problem, partial(certificates.dual_violation, problem))
    farkas = _in_any_convention(problem, partial(certificates.farkas_violation, problem), True)
    bound = _in_any_convention(problem, partial(_bound_fault, problem, task.bound))
    proofs = {
        "bound": [_Piece("x", _QUARTER, point, task.x), _Piece("y", 1 - _QUARTER, bound, task.y)],
        "infeasible": [_Piece("y", ONE, farkas, task.farkas)],
        "unbounded": [
            _Piece("x", _QUARTER, point, task.x),
            _Piece("ray", 1 - _QUARTER, ray, task.ray),
        ],
        "dual-unbounded": [
            _Piece("y", _QUARTER, dual_point, task.y),
            _Piece("r", 1 - _QUARTER, farkas, task.farkas),
        ],
        "both-infeasible": [
            _Piece("ray", _HALF, ray, task.ray),
            _Piece("r", _HALF, farkas, task.farkas),
        ],
    }
    if outcome == "both-optimal":
        best = problem.value(task.x) if task.x and task.y else None
        optimum = _in_any_convention(
            problem, partial(certificates.dual_violation, problem, value=best)
        )
        return [
            _Piece("x", _HALF, partial(_optimum_fault, problem, best), task.x),
            _Piece("y", _HALF, optimum, task.y),
        ]
    if outcome == "bound" and task.reveal:
        return [_Piece("y", ONE, bound, task.y)]
    return proofs[outcome.removeprefix("primal-")]


def _in_any_convention(problem: Problem, check: Check, negated: bool = False) -> Check:
    """Multipliers of rows that were first turned to one relation prove the same.

    With `negated`, so do those that add the rows up to the opposite inequality.
    """

    def checked(y: Vector) -> Phrase | None:
        fault = check(y)
        if fault is None or len(y) != problem.m:
            return fault
        unusual = ">=" if negated or problem.sense == "max" else "<="
        turned = tuple(-v if r == unusual else v for v, r in zip(y, problem.relations, strict=True))
        others = [turned, *([tuple(-v for v in y)] if negated else [])]
        return None if any(check(other) is None for other in others) else fault

    return checked


def _bound_fault(problem: Problem, bound: Fraction | None, y: Vector) -> Phrase | None:
    if fault := certificates.dual_violation(problem, y):
        return fault
    value = dot(y, problem.b)
    if bound is None or problem.direction * (value - bound) <= 0:
        return None
    sign = Sign("<=" if problem.sense == "max" else ">=")
    return phrase("proving.weak", sum=products(y, problem.b), value=value, sign=sign, bound=bound)


def _optimum_fault(problem: Problem, best: Fraction | None, x: Vector) -> Phrase | None:
    if fault := certificates.point_violation(problem, x):
        return fault
    value = problem.value(x)
    return None if best in (None, value) else phrase("result.not_optimal", value=value)


def _fields(task: CertificateInstance, setting: Setting) -> list[Field]:
    names, m, part = task.problem.names, task.problem.m, _PROOF.name
    slacks = default_names(len(names) + sum(r != "=" for r in task.problem.relations))[len(names) :]
    ask_y = phrase("proving.ask_dual_point" if task.asks_cases else "result.ask_y")
    vectors = [
        Field("x", "vector", phrase("result.ask_x"), part, labels=names, spare=slacks),
        Field("y", "vector", ask_y, part, labels=default_names(m, "y")),
        Field("ray", "vector", phrase("result.ask_ray"), part, labels=names, spare=slacks),
        Field("r", "vector", phrase("proving.ask_r"), part, labels=default_names(m, "r")),
    ]
    if task.reveal:
        needed = [piece.key for piece in _proof(task, task.outcome)]
        return [field for field in vectors if field.key in needed]
    if not task.asks_cases:
        claims = tuple(_CLAIMS.values())
        return [
            Field("result", "choice", phrase("proving.ask_claim"), "result", ONE, claims),
            *vectors[:3],
        ]
    statuses = [
        Field(key, "choice", phrase(f"proving.ask_{key}"), "result", _HALF, _STATUSES)
        for key in ("primal", "dual")
    ]
    return [*statuses, *vectors]


def _model(task: CertificateInstance, setting: Setting) -> Filled:
    proof = [(piece.key, piece.model or ()) for piece in _proof(task, task.outcome)]
    return [*({} if task.reveal else verdicts_of(task)).items(), *proof]


def _mark(task: CertificateInstance, setting: Setting, card: Scorecard) -> None:
    claimed = task.outcome if task.reveal else _mark_verdict(task, card)
    attempted = {piece.key: piece for piece in _proof(task, claimed)} if claimed else {}
    misled = claimed not in (None, task.outcome)
    for piece in _proof(task, task.outcome):
        # Most books call Farkas' multipliers y, and this proof has no other use for the letter.
        if piece.key == "r" and task.y is None and not (misled or card.has("r")) and card.has("y"):
            piece = replace(piece, key="y")
        if misled and not card.has(piece.key):
            reason = phrase(
                "proving.not_proved", name=Name("d" if piece.key == "ray" else piece.key)
            )
            card.charge(piece.key, "certificate", reason, piece.share, forfeit=True)
        else:
            _mark_piece(card, piece, attempted.get(piece.key) if misled else None)


def _mark_piece(card: Scorecard, piece: _Piece, meant: _Piece | None) -> None:
    """A vector that was `meant` to prove something else is refuted as that, where it can be."""
    typed = card.read(piece.key, vector_in, piece.share)
    if typed is None:
        return
    fault = fault_in(card, piece.key, typed, piece.check, [piece.model or ()], piece.share)
    if fault is None:
        return
    exact, loss, diagnosis = tuple(entry.number for entry in typed), piece.share, None
    if piece.check(tuple(-v for v in exact)) is None and piece.key != "x":
        loss, diagnosis = loss / 2, phrase("diagnosis.dual_sign")
    elif fault.key in ("proving.weak", "certificate.gap", "result.not_optimal"):
        loss *= 1 - _QUARTER  # It is feasible, which is a start.
    if meant is not None and diagnosis is None:
        fault = meant.check(exact) or fault
    if piece.key == "r" and diagnosis is None:
        diagnosis = phrase("proving.y_is_r")
    card.charge(piece.key, "certificate", fault, loss, diagnosis=diagnosis)


def _mark_verdict(task: CertificateInstance, card: Scorecard) -> str | None:
    """The outcome that she claims, if her words make one."""
    right = verdicts_of(task)
    found = {key: card.read(key, choice_in) for key in right}
    words = tuple(found.values())
    claimed = next((case for case, pair in _CASES.items() if pair == words), None)
    claimed = claimed or next((claim for claim, word in _CLAIMS.items() if (word,) == words), None)
    impossible = phrase("proving.impossible") if all(words) and not claimed else None
    for key, word in found.items():
        if word and word != right[key]:
            both = {"found": status_phrase(word), "right": status_phrase(right[key])}
            reason = phrase(
                "result.verdict" if key == "result" else f"proving.verdict_{key}", **both
            )
            card.charge(key, "conclusion", reason, diagnosis=impossible)
            impossible = None
    return claimed


def status_phrase(word: str) -> Phrase:
    return phrase("proving.is_bounded" if word == _CLAIMS["bound"] else f"result.is_{word}")


def _specimens(task: CertificateInstance, setting: Setting) -> Iterator[Specimen]:
    model = _model(task, setting)
    last = _proof(task, task.outcome)[-1]
    vector = last.model or ()
    scalable = task.ray is not None or task.farkas is not None
    other = tuple(v * 3 / 2 for v in vector) if scalable else f"({', '.join(map(str, vector))})"
    yield Specimen("another proof", amended(model, {last.key: other}))
    if last.check(zeros := (ZERO,) * len(vector)):
        yield Specimen("zero vector", amended(model, {last.key: zeros}), "certificate")
    yield Specimen("no proof", amended(model, {last.key: None}), "missing")
    for key, word in () if task.reveal else verdicts_of(task).items():
        wrong = "unbounded" if word == "infeasible" else "infeasible"
        yield Specimen("wrong verdict", amended(model, {key: wrong}), "conclusion")


MARKER = Marker[CertificateInstance](
    part_names=(_RESULT.name, _PROOF.name),
    parts=lambda task: (_PROOF,) if task.reveal else (_RESULT, _PROOF),
    fields=_fields,
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda task: () if task.reveal else tuple(verdicts_of(task)),
    outline=Outline(
        ("x", "y", "ray", "r"),
        (
            Choice("result", tuple(_CLAIMS.values())),
            Choice("primal", _STATUSES),
            Choice("dual", _STATUSES),
        ),
    ),
)
