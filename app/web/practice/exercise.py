"""A practice problem as its link names it, and the task that the link always gives."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields

from ....generator.kind import Instance, recipe
from ....generator.registry import DEFAULT_KIND
from ....generator.stream import Stream
from ....grader.kind import Setting
from ....grader.marking import Task
from ....solver.errors import InputError
from ....solver.notation import PRESETS
from ....solver.problem import Problem
from ....solver.readers.detect import parse_problem
from ...validation import BadKey, validate
from ..limits import MAX_PROBLEM_CHARACTERS, MAX_PROBLEM_DIGITS, MAX_PROBLEM_SIZE
from ..refusal import refuse
from .offer import CHOICES, Offer, option_value

_LONGEST_SEED = 40


@dataclass(frozen=True)
class Exercise:
    """An empty `outcome` is a surprise. `problem` is the visitor's own, as she typed it."""

    kind: str = DEFAULT_KIND
    notation: str = next(iter(PRESETS))
    outcome: str = ""
    variables: str = ""
    rule: str = ""
    start: str = ""
    seed: str = ""
    problem: str = ""

    @property
    def query(self) -> dict[str, str]:
        return {name: value for name, value in vars(self).items() if value}


def exercise_from(query: Mapping[str, str], offered: Sequence[Offer]) -> Exercise:
    """Choices that the kind does not have are dropped: one form serves all kinds."""
    given = {f.name: value for f in fields(Exercise) if (value := query.get(f.name, "").strip())}
    offer = next((o for o in offered if o.kind == given.get("kind", DEFAULT_KIND)), None)
    if offer is None:
        raise refuse(404, "no_such_exercise")
    allowed = {"notation": tuple(PRESETS), "outcome": offer.outcomes, **offer.choices}
    for name, values in allowed.items():
        if not values:
            given.pop(name, None)
        elif given.get(name, values[0]) not in values:
            raise refuse(404, "no_such_exercise")
    if len(given.get("seed", "")) > _LONGEST_SEED:
        raise refuse(404, "no_such_exercise")
    if "problem" in given:
        if not offer.takes_problem:
            raise refuse(422, "no_own_problem")
        if len(given["problem"]) > MAX_PROBLEM_CHARACTERS:
            raise refuse(413, "problem_too_long", limit=str(MAX_PROBLEM_CHARACTERS))
        given = {name: v for name, v in given.items() if name not in ("outcome", "variables")}
    return Exercise(**given)


def make_task(exercise: Exercise, offer: Offer) -> Task:
    stream = Stream("practice", exercise.kind, exercise.seed)
    hindrance = ""
    for options in _wishes(exercise, offer, stream):
        try:
            instance = _generate(exercise.kind, options, stream)
        except (BadKey, InputError) as error:
            hindrance = error.cause
        else:
            return Task(exercise.kind, instance, Setting(PRESETS[exercise.notation]))
    raise refuse(422, "unsuitable" if exercise.problem else "unsatisfiable", hindrance)


def own_problem(text: str) -> Problem:
    try:
        problem = parse_problem(text).problem
    except InputError as error:
        raise refuse(422, "unreadable_problem", str(error)) from None
    bounds = [end for ends in problem.bounds for end in ends if end]
    numbers = [*problem.c, *problem.b, *bounds, problem.constant, *sum(problem.A, ())]
    is_long = any(max(abs(v.numerator), v.denominator) >= 10**MAX_PROBLEM_DIGITS for v in numbers)
    if is_long or max(problem.m, problem.n) > MAX_PROBLEM_SIZE:
        raise refuse(413, "problem_too_large", size=MAX_PROBLEM_SIZE, digits=MAX_PROBLEM_DIGITS)
    return problem


def _wishes(exercise: Exercise, offer: Offer, stream: Stream) -> Iterator[dict[str, object]]:
    """The options to try. A surprise takes the first outcome that the other choices allow."""
    chosen: dict[str, object] = {
        name: option_value(value) for name in CHOICES if (value := getattr(exercise, name))
    }
    if exercise.problem:
        # Always data: a string in this place would name a file on the server.
        yield chosen | {"problem": own_problem(exercise.problem).to_json()}
        return
    has_form = "form" in recipe(exercise.kind).options.model_fields
    # A start matters only with a first phase. And a first phase must not betray a surprise.
    mixed = bool(exercise.start) or (not exercise.outcome and stream.chance(1, 3))
    for outcome in (
        [exercise.outcome] if exercise.outcome else stream.shuffled(offer.outcomes) or [""]
    ):
        options = chosen | ({"outcome": outcome} if outcome else {})
        if has_form and mixed:
            yield options | {"form": "mixed"}
        yield options


def _generate(kind: str, options: Mapping[str, object], stream: Stream) -> Instance:
    own = recipe(kind)
    instance: Instance = own.generate(stream.choice(validate(own.options, options).deal()), stream)
    return instance
