"""Turn a story into a linear program, and solve it: the model, its optimum and its value."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache, partial

from ...generator.constructions.stories import STORIES
from ...generator.kinds.model import ModelInstance
from ...solver.certificates import HOLDS, point_violation
from ...solver.numbers import ONE, ZERO, Vector, dot
from ...solver.phrases import Phrase, phrase
from ...solver.problem import FREE, NONNEGATIVE, Problem
from ...solver.simplex import solve
from ..fields import Field
from ..findings import Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..programs.equivalence import constraints_of, objective_fit
from ..programs.formulation import mistakes_in, miswritten, rewritten, solves
from ..programs.mistakes import Mistake, charge_all, loss_of
from ..scorecard import Scorecard
from ..typed.amounts import amount_in, plan_in, story_model_in
from ..typed.numbers import Typed, readings
from ..vocabulary import recognise

PARTS = (
    Part("model", Fraction(3), phrase("model.part_model")),
    Part("solution", Fraction(2), phrase("model.part_solution")),
)
_SLIP = Fraction(1, 10)
_POWERS_OF_TEN = frozenset(Fraction(10) ** k for k in range(-3, 4))


@lru_cache(maxsize=64)
def optimum_of(problem: Problem) -> Vector:
    x = solve(problem).x
    assert x is not None
    return x


def row_titles(task: ModelInstance) -> list[Phrase]:
    return [phrase(f"story.row_{row}") for row in STORIES[task.story].rows]


def _fields(task: ModelInstance, setting: Setting) -> list[Field]:
    names, value = task.problem.names, phrase(f"story.ask_{STORIES[task.story].goal}")
    rest = ("x3", "x4") if task.outcome == "transport" else ()
    return [
        Field("own-model", "system", phrase("model.ask_model"), "model", labels=names),
        Field("x", "vector", phrase("model.ask_x"), "solution", Fraction(2, 3), names, spare=rest),
        Field("value", "number", value, "solution", Fraction(1, 3), aliases=("story-value",)),
    ]


def _model(task: ModelInstance, setting: Setting) -> Filled:
    return _solved(task.problem)


def _solved(problem: Problem) -> Filled:
    x = optimum_of(problem)
    return [("own-model", problem), ("x", x), ("value", problem.value(x))]


def _mark(task: ModelInstance, setting: Setting, card: Scorecard) -> None:
    typed, has_quotient = card.read("own-model", story_model_in) or (None, False)
    mistakes = [] if typed is None else _mistakes(task, typed)
    slips = [Mistake(phrase("model.not_linear"), _SLIP)] if has_quotient else []
    charge_all(card, "own-model", [*slips, *mistakes], "setup")
    own: list[Problem] = []
    if typed and mistakes and _is_attempt(task, typed, loss_of(mistakes)):
        # Who forgets to write x >= 0 mostly still draws the first quadrant.
        signed = tuple(NONNEGATIVE if bound == FREE else bound for bound in typed.bounds)
        own = [typed, replace(typed, bounds=signed)]
    _Solution(task, card, typed, own).mark()


def _in_thousands(task: ModelInstance) -> bool:
    return task.outcome == "investment"


def _mistakes(task: ModelInstance, typed: Problem) -> list[Mistake]:
    """Amounts in euros, where the story asks for thousands, are one mistake."""
    found = mistakes_in(task.problem, typed, row_titles(task))
    if not (found and _in_thousands(task)):
        return found
    in_euros = replace(task.problem, b=tuple(1000 * v for v in task.problem.b))
    rest = mistakes_in(in_euros, typed, row_titles(task))
    return min(found, [Mistake(phrase("model.in_euros"), _SLIP), *rest], key=loss_of)


def _is_attempt(task: ModelInstance, typed: Problem, loss: Fraction) -> bool:
    """Half right, or made of the story's numbers. An invented or copied model is neither."""
    if typed.m < 2 or not any(typed.c):
        return False
    hers = _numbers(typed)
    told = {*_numbers(task.problem), *map(Fraction, task.figures.values())}
    told |= {v * scale for v in told for scale in (Fraction(1, 100), 1000)}
    return 2 * loss <= 1 or (len(hers) > 3 and 5 * len(hers - told) <= len(hers))


def _numbers(problem: Problem) -> set[Fraction]:
    return {abs(v) for line in (problem.c, problem.b, *problem.A) for v in line} - {ZERO, ONE}


@dataclass(frozen=True)
class _Solution:
    """`own` holds the readings of a wrong model whose right solution is follow-through."""

    task: ModelInstance
    card: Scorecard
    typed: Problem | None
    own: list[Problem]

    def mark(self) -> None:
        entries = (*self.card.answer.all("x"), *self.card.answer.all("value"))
        said = [recognise(entry.text, ("infeasible", "unbounded")) for entry in entries]
        if verdict := next(filter(None, said), None):
            self._no_optimum(verdict)
            return
        best = optimum_of(self.task.problem)
        point = self.card.read("x", partial(plan_in, best))
        if point is not None:
            self._point(point)
        value = self.card.read("value", partial(amount_in, self.task.problem.value(best)))
        if value is not None:
            self._value(value, point or ())

    def _no_optimum(self, verdict: str) -> None:
        named = {"found": phrase(f"result.is_{verdict}"), "right": phrase("result.is_optimal")}
        if any(solve(problem).status == verdict for problem in self.own):
            reason = phrase("model.verdict_follows", **named)
            self.card.charge("x", "follow-through", reason, ONE)
        else:
            self.card.charge("x", "conclusion", phrase("result.verdict", **named), ONE)

    def _point(self, point: tuple[Typed, ...]) -> None:
        exact = tuple(entry.number for entry in point)
        best = optimum_of(self.task.problem)
        if exact == best or (_in_thousands(self.task) and exact == tuple(1000 * v for v in best)):
            return
        if any(solves(problem, point) for problem in self.own):
            self.card.charge("x", "follow-through", phrase("model.x_follows", right=best))
        else:
            swapped = phrase("model.swapped") if exact[::-1] == best else None
            self.card.charge("x", "conclusion", self._refuted(exact), diagnosis=swapped)

    def _refuted(self, x: Vector) -> Phrase:
        problem = self.task.problem
        if len(x) == problem.n:
            for row, title in zip(constraints_of(problem), row_titles(self.task), strict=False):
                if not HOLDS[row.relation](left := dot(row.a, x), row.b):
                    worded = row.worded(problem.names)
                    return phrase("model.breaks", constraint=worded, title=title, left=left)
        best = optimum_of(problem)
        return point_violation(problem, x) or phrase(
            "model.not_optimal", value=problem.value(x), best=best, right=problem.value(best)
        )

    def _value(self, value: Typed, point: tuple[Typed, ...]) -> None:
        problem, card = self.task.problem, self.card
        best = problem.value(optimum_of(problem))
        fit = objective_fit(problem, self.typed) if self.typed else None
        in_her_terms = fit is not None and value.matches(fit.factor * best + fit.offset)
        other_unit = fit is not None and not fit.offset and abs(fit.factor) in _POWERS_OF_TEN
        if value.matches(best) or (in_her_terms and other_unit):
            return
        reason = phrase("result.value", found=value.value, right=best)
        if in_her_terms:
            half = card.fields["value"].share / 2
            card.charge("value", "conclusion", reason, half, diagnosis=phrase("model.not_restored"))
        elif any(map(value.matches, self._following(point))):
            card.charge("value", "follow-through", phrase("model.value_follows", right=best))
        else:
            card.charge("value", "conclusion", reason)

    def _following(self, point: tuple[Typed, ...]) -> Iterator[Fraction]:
        """The optimum of her own model, and the value at her own point if that is a vertex."""
        yield from (v for problem in self.own if (v := solve(problem).objective) is not None)
        if len(point) == self.task.problem.n:
            for x in readings(point, ()):
                if any(solves(p, point) for p in self.own) or (
                    x in self.task.vertices() and any(x)
                ):
                    yield from (problem.value(x) for problem in (self.task.problem, *self.own))


def _specimens(task: ModelInstance, setting: Setting) -> Iterator[Specimen]:
    problem, model = task.problem, _model(task, setting)
    yield Specimen("rewritten", amended(model, {"own-model": rewritten(problem)}))
    for name, wrong in miswritten(problem):
        yield Specimen(name, amended(model, {"own-model": wrong}), "setup")
    dearer = replace(problem, c=(9 * problem.c[0], problem.c[1]))
    yield Specimen("a wrong model, rightly solved", _solved(dearer), "setup")
    other = next(x for x in task.vertices() if x != optimum_of(problem))
    yield Specimen("another vertex", amended(model, {"x": other}), "conclusion")


MARKER = Marker[ModelInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=_fields,
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda _: ("x", "value"),
)
