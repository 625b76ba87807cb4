"""The fields and marking of a solved problem's verdict, optimum and certificate."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import TYPE_CHECKING, get_args

from ..solver import certificates
from ..solver.numbers import ONE, ZERO, Vector
from ..solver.phrases import Phrase, phrase
from ..solver.problem import default_names
from ..solver.rules import Verdict
from ..solver.trace import Trace
from .fields import Field
from .findings import Code, Finding, Part
from .kind import Filled, Filling, Setting
from .outline import Choice, Outline
from .read_off import ReadOff, read_off
from .scorecard import Scorecard
from .typed.numbers import Typed, matches_all, readings
from .typed.values import choice_in, number_in, vector_in

if TYPE_CHECKING:  # A build asks only for fields and models, and loads nothing from `steps`.
    from .steps.follow import Work

PARTS = (
    Part("steps", Fraction(3), phrase("result.part_steps")),
    Part("result", ONE, phrase("result.part_result")),
    Part("certificate", ONE, phrase("result.part_certificate")),
)
VERDICT = Choice("result", get_args(Verdict))
RUN_OUTLINE = Outline(("tableau", "dictionary", "pivot", "value", "x", "y", "ray"), (VERDICT,))
_HALF = Fraction(1, 2)

Check = Callable[[Vector], Phrase | None]


def conclusion_fields(key: Trace, setting: Setting) -> list[Field]:
    """The same for every outcome, so that a blank sheet gives none away."""
    names, duals = key.problem.names, default_names(key.problem.m, "y")
    slacks = tuple(column.name for column in key.equations.columns if column.role == "slack")
    x_part = "result" if setting.asks("result") else "certificate"
    return [
        Field("result", "choice", phrase("result.ask_result"), "result", labels=get_args(Verdict)),
        Field("value", "number", phrase("result.ask_value"), "result"),
        Field("x", "vector", phrase("result.ask_x"), x_part, labels=names, spare=slacks),
        Field("y", "vector", phrase("result.ask_y"), "certificate", labels=duals),
        Field("ray", "vector", phrase("result.ask_ray"), "certificate", labels=names, spare=slacks),
    ]


def conclusion_model(key: Trace) -> Filled:
    proof = key.certificate
    given: dict[str, Filling | None] = {"result": key.status, "value": key.objective}
    given |= {"x": proof.x, "y": proof.y, "ray": proof.ray}
    return [(name, value) for name, value in given.items() if value not in (None, ())]


def unique_answers(key: Trace) -> tuple[str, ...]:
    """The fields that surely have one right answer: x without ties, y without degeneracy."""
    last, sure = key.final, ["result", "value"]
    if key.status == "optimal" and not last.artificial_rows:
        if all(any(last.price(j)) for j in last.nonbasic if j < last.real):
            sure.append("x")
        if all(last.b) and len(last.rows) == len(key.equations.rows) == key.problem.m:
            sure.append("y")
    return tuple(sure)


def mark_conclusion(card: Scorecard, key: Trace, work: Work | None) -> None:
    """Adds the work's own findings to the card as well, since they pay for what follows."""
    marker = _Conclusion(card, key, work if work and work.state and work.credit else None)
    marker.mark()
    if work is not None:
        steps = list(work.findings)
        forfeits = [k for k, f in enumerate(steps) if f.forfeit]
        for k in forfeits[-1:]:
            steps[k] = replace(steps[k], spill=marker.withheld)
        card.findings[:0] = steps
        card.grids |= work.grids


@dataclass
class _Conclusion:
    """`withheld` is what answers that follow from unfinished work do not earn."""

    card: Scorecard
    key: Trace
    work: Work | None
    withheld: dict[str, Fraction] = field(default_factory=dict)

    @cached_property
    def own(self) -> ReadOff:
        """Answers are due for the problem as given, and not for her multiples of its lines."""
        own = self._unscaled
        if self.work is None or self.work.view.equations.problem is self.key.problem:
            return own
        from .steps.scaling import factor

        k = factor(self.key.problem.c, self.work.view.equations.problem.c)
        value, y = ([tuple(v / k for v in way) for way in ways] for ways in (own.value, own.y))
        return replace(own, value=tuple(value), y=tuple(y))

    @cached_property
    def _unscaled(self) -> ReadOff:
        """For the rows as given, but for her multiple of the objective."""
        if self.work is None or self.work.state is None:
            return ReadOff()
        before, equations = self.work.state.before, self.work.view.equations
        exact = read_off(equations, before.own)
        own = exact if before.typed is before.own else exact + read_off(equations, before.typed)
        if equations.problem is self.key.problem:
            return own
        from .steps.scaling import row_factors

        factors = row_factors(self.key.problem, equations.problem)
        y, farkas = ([tuple(map(mul, factors, v)) for v in ways] for ways in (own.y, own.farkas))
        return replace(own, y=tuple(y), farkas=tuple(farkas))

    @property
    def _credit(self) -> Fraction:
        return self.work.credit if self.work else ONE

    def mark(self) -> None:
        card, status = self.card, self.key.status
        implied = status == "optimal" and (card.has("value") or card.has("x"))
        claim = card.read("result", choice_in, Fraction(1, 5) if implied else ONE)
        if claim is None or claim == status:
            if status == "optimal" and (claim or implied):
                self._optimum()
            self._certificate(status)
            return
        named = {"found": phrase(f"result.is_{claim}"), "right": phrase(f"result.is_{status}")}
        if claim == self._own_verdict():
            self._follows(
                "result",
                ZERO if claim == "optimal" else ONE,
                phrase("result.verdict_follows", **named),
            )
            if claim == "optimal":
                self._optimum()
            start = len(card.findings)
            self._certificate(claim)
            # Half a proof of a false verdict may be valid, and is still worth only the work done.
            lost = sum(f.loss for f in card.findings[start:] if f.code != "follow-through")
            self.withheld["certificate"] = (ONE - lost) * (1 - self._credit)
            return
        from .steps.choices import unseen_ray

        state = self.work.state if self.work else None
        diagnosis = unseen_ray(self.work.view, state.own) if self.work and state else None
        wrong = Finding("conclusion", phrase("result.verdict", **named), "result", ONE)
        card.findings.append(replace(wrong, diagnosis=diagnosis))
        self._certificate_after_wrong_verdict(claim)

    def _own_verdict(self) -> str | None:
        """A student who stops too soon takes her last tableau for the end of its phase."""
        if self.work is None or self.work.state is None:
            return None
        own = self.work.state.own
        from .steps.pricing import verdict_of

        verdict = verdict_of(own, self.work.state.policy, self.key.method)
        return verdict or ("infeasible" if own.w is not None and own.w.nums[-1] else "optimal")

    def _certificate_after_wrong_verdict(self, claim: str) -> None:
        """A true certificate still counts. A false one is refuted; an absent one costs no more."""
        card, start = self.card, len(self.card.findings)
        self._certificate(self.key.status)
        if len(card.findings) > start:
            del card.findings[start:]
            self._certificate(claim)
            card.findings[start:] = [f for f in card.findings[start:] if f.code != "missing"]
            due = ONE - sum(f.loss for f in card.findings[start:] if f.code != "follow-through")
            card.findings[start - 1] = replace(card.findings[start - 1], spill={"certificate": due})

    def _optimum(self) -> None:
        problem, best = self.key.problem, self.key.objective

        def not_optimal(x: Vector) -> Phrase | None:
            value = problem.value(x) if len(x) == problem.n else None
            fault = certificates.point_violation(problem, x)
            if fault or value == best:
                return fault
            return phrase("result.not_optimal", value=value)

        def wrong_value(value: Vector) -> Phrase | None:
            right = phrase("result.is_" + self.key.status) if best is None else best
            key = "result.verdict_value" if best is None else "result.value"
            return None if value[0] == best else phrase(key, found=value[0], right=right)

        x = self._vector("x", "result", _HALF)
        found = self._check("conclusion", "result", _HALF, x, not_optimal, "x", self.key.x)
        typed = self.card.read("value", number_in, _HALF)
        # A value that was rightly worked out from a misread point is the same mistake.
        misread = [(problem.value(found),)] if found and len(found) == problem.n else []
        own = misread if self.work and self.work.credit == 1 else []
        right = None if best is None else (best,)
        value = None if typed is None else (typed,)
        self._check("conclusion", "result", _HALF, value, wrong_value, "value", right, own)

    def _certificate(self, claim: str) -> None:
        problem, proof, part = self.key.problem, self.key.certificate, "certificate"
        if claim == "unbounded":
            share = Fraction(1, 3)
            x, ray = self._vector("x", part, share), self._vector("ray", part, 1 - share)
            feasible = lambda x: certificates.point_violation(problem, x)  # noqa: E731
            self._check("certificate", part, share, x, feasible, "x", proof.x)
            improves = lambda ray: certificates.ray_violation(problem, ray)  # noqa: E731
            self._check("certificate", part, 1 - share, ray, improves, "ray", proof.ray)
        elif problem.m or not self.card.has("result"):  # Without rows there is no y to give.

            def fault(y: Vector) -> Phrase | None:
                if claim == "infeasible":
                    return certificates.farkas_violation(problem, y)
                return certificates.dual_violation(problem, y, self.key.objective)

            kind = "farkas" if claim == "infeasible" else "y"
            self._check(
                "certificate", part, ONE, self._vector("y", part, ONE), fault, kind, proof.y
            )

    def _vector(self, key: str, part: str, share: Fraction) -> tuple[Typed, ...] | None:
        typed = self.card.read(key, vector_in, share)
        if typed is None:
            self.card.findings[-1] = replace(self.card.findings[-1], part=part)
        return typed

    def _check(
        self,
        code: Code,
        part: str,
        share: Fraction,
        typed: Sequence[Typed] | None,
        check: Check,
        kind: str,
        right: Vector | None,
        also_follows: Sequence[Vector] = (),
    ) -> Vector | None:
        """Charges an answer that is neither valid nor read off her tableau, and returns it."""
        if typed is None:
            return None
        exact = tuple(entry.number for entry in typed)
        fault = check(exact)
        if fault is None:
            return None
        own = (*getattr(self.own, kind), *also_follows)
        if any(check(v) is None for v in readings(typed, filter(None, (right, *own)))[1:]):
            if not self.card.rounding:
                self._round_off(code, part, share)
            return None
        scaled = kind in ("ray", "farkas") and any(_is_multiple(exact, v) for v in own)
        if scaled or any(matches_all(typed, vector) for vector in own):
            self._follows(part, share, phrase(f"result.follows_{kind}"))
            return None
        diagnosis = None
        negated = tuple(-v for v in exact)
        if kind in ("value", "y", "farkas") and (check(negated) is None or negated in own):
            diagnosis = phrase("diagnosis.value_sign" if kind == "value" else "diagnosis.dual_sign")
        elif any(matches_all(typed, vector) for vector in getattr(self._unscaled, kind)):
            diagnosis = phrase("diagnosis.objective_scaled")
            share = ZERO if any(f.diagnosis == diagnosis for f in self.card.findings) else _HALF
        self.card.findings.append(Finding(code, fault, part, share, diagnosis=diagnosis))
        return exact

    def _round_off(self, code: Code, part: str, share: Fraction) -> None:
        """Rounding where fractions were asked for is one habit, wherever it shows."""
        earlier = (*self.card.findings, *(self.work.findings if self.work else ()))
        paid = any(finding.reason.key.endswith(".rounded") for finding in earlier)
        loss = ZERO if paid else share / 2
        self.card.findings.append(Finding(code, phrase("result.rounded"), part, loss))

    def _follows(self, part: str, share: Fraction, reason: Phrase) -> None:
        self.withheld[part] = self.withheld.get(part, ZERO) + share * (1 - self._credit)
        self.card.findings.append(Finding("follow-through", reason, part, share))


def _is_multiple(vector: Vector, other: Vector) -> bool:
    factor = next((a / b for a, b in zip(vector, other, strict=False) if b), ZERO)
    return factor > 0 and vector == tuple(factor * b for b in other)
