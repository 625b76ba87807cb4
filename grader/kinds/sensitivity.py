"""Give shadow prices and ranges from an optimal tableau, and re-optimise after a change."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

from ...generator.kinds.sensitivity import SensitivityInstance, optimal_trace
from ...solver.analyses.ranging import Range, ranging
from ...solver.analyses.reoptimising import Reoptimisation
from ...solver.certificates import point_violation
from ...solver.equations import Naming
from ...solver.numbers import ONE, ZERO, Vector
from ...solver.phrases import Name, Phrase, phrase
from ...solver.problem import default_names
from ...solver.real_sets import RealSet, between
from ...solver.trace import Trace
from ..answers.range_check import change_range, mark_range
from ..answers.rounded_answers import is_right
from ..fields import Field, lettered
from ..findings import Part, Unreadable
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..scorecard import Scorecard
from ..sheet import Entry
from ..typed.numbers import Typed, matches_all, read_vector
from ..typed.sets import write_set
from ..typed.values import choice_in, number_in, vector_in
from ..vocabulary import recognise

PARTS = (
    Part("prices", Fraction(2), phrase("sensitivity.part_prices")),
    Part("ranges", Fraction(4), phrase("sensitivity.part_ranges")),
    Part("change", Fraction(4), phrase("sensitivity.part_change")),
)
_HALF, _QUARTER = Fraction(1, 2), Fraction(1, 4)


@dataclass(frozen=True)
class Key:
    """`ranges` go by the names of their numbers, such as `c1` and `b2`."""

    before: Trace
    y: Vector
    ranges: dict[str, Range]
    change: Reoptimisation

    @property
    def x(self) -> Vector:
        return self.change.trace.x or ()

    @property
    def value(self) -> Fraction:
        return self.change.trace.problem.value(self.x)


def key_of(task: SensitivityInstance, setting: Setting) -> Key:
    return _key(task, setting.notation.naming)


@lru_cache(maxsize=64)
def _key(task: SensitivityInstance, naming: Naming) -> Key:
    before = optimal_trace(task.problem, task.x, naming)
    found = ranging(before)
    ranges = {f"c{j + 1}": found.costs[j] for j in sorted(task.costs)}
    ranges |= {f"b{i + 1}": found.sides[i] for i in sorted(task.sides)}
    return Key(before, before.certificate.y or (), ranges, task.reoptimised(before, naming))


def moved_name(task: SensitivityInstance) -> str | None:
    """The number that the change sets anew."""
    return {"side": f"b{task.sides[0] + 1}", "cost": f"c{task.costs[0] + 1}"}.get(task.change)


def _fields(task: SensitivityInstance, setting: Setting) -> list[Field]:
    key = key_of(task, setting)
    after, share = key.change.trace, Fraction(1, len(key.ranges))
    slacks = tuple(column.name for column in after.equations.columns if column.role == "slack")
    duals, ask_y = default_names(task.problem.m, "y"), phrase("sensitivity.ask_prices")
    asked = {name: phrase("sensitivity.ask_range", name=Name(name)) for name in key.ranges}
    ask_x = phrase("sensitivity.ask_x")
    return [
        Field("y", "vector", ask_y, "prices", labels=duals, aliases=("prices",)),
        *(
            Field(
                f"range {n}",
                "text",
                ask,
                "ranges",
                share,
                aliases=(n,),
                cue=rf"(?<!\w){n} ?(?:∈|[<>]|in\b)|[<>]=? ?{n}\b",
            )
            for n, ask in asked.items()
        ),
        Field(
            "stays", "choice", phrase("sensitivity.ask_stays"), "change", _QUARTER, ("yes", "no")
        ),
        Field("x", "vector", ask_x, "change", _HALF, after.problem.names, spare=slacks),
        Field("value", "number", phrase("sensitivity.ask_value"), "change", _QUARTER),
    ]


def _model(task: SensitivityInstance, setting: Setting) -> Filled:
    key = key_of(task, setting)
    return [
        ("y", key.y),
        *((f"range {name}", write_set(between(r.low, r.high))) for name, r in key.ranges.items()),
        ("stays", "yes" if task.outcome == "stays" else "no"),
        ("x", key.x),
        ("value", key.value),
    ]


def _mark(task: SensitivityInstance, setting: Setting, card: Scorecard) -> None:
    key = key_of(task, setting)
    y = _mark_prices(card, key.y)
    ranges = {name: mark_range(card, f"range {name}", name, r) for name, r in key.ranges.items()}
    _mark_stays(task, card, ranges.get(moved_name(task) or ""))
    x = _mark_point(task, key, card)
    _mark_value(task, key, card, x, y)


def _mark_prices(card: Scorecard, right: Vector) -> Vector | None:
    typed = card.read("y", vector_in)
    if typed is None or is_right(card, "y", typed, right):
        return None
    if len(typed) != len(right):
        card.charge(
            "y", "conclusion", phrase("certificate.length", found=len(typed), wanted=len(right))
        )
        return None
    found = tuple(entry.simplest() for entry in typed)
    reason = phrase("sensitivity.prices", right=right, found=found)
    if found == tuple(-v for v in right):
        card.charge("y", "conclusion", reason, _HALF, diagnosis=phrase("diagnosis.dual_sign"))
    elif sorted(found) == sorted(right):
        card.charge("y", "conclusion", reason, _HALF, diagnosis=phrase("sensitivity.prices_order"))
    else:
        # Zeros alone are a guess, so each wrong entry costs the share of a nonzero one.
        wrong = sum(p != q for p, q in zip(found, right, strict=True))
        card.charge("y", "conclusion", reason, min(Fraction(wrong, sum(map(bool, right))), ONE))
    return found


def _stays_in(entry: Entry, field: Field) -> str:
    """`it changes` is as clear as `no`."""
    said = recognise(entry.text, ("stays", "basis-changes"))
    return {"stays": "yes", "basis-changes": "no"}[said] if said else choice_in(entry, field)


def _mark_stays(task: SensitivityInstance, card: Scorecard, own: RealSet | None) -> None:
    word = card.read("stays", _stays_in)
    if word is None or (word == "yes") == (task.outcome == "stays"):
        return
    if own is not None and (task.number in own) == (word == "yes"):
        card.charge("stays", "follow-through", phrase("sensitivity.stays_follows"))
    else:
        card.charge("stays", "conclusion", phrase(f"sensitivity.in_fact_{task.outcome}"))


def _point_in(old: int, entry: Entry, field: Field) -> list[tuple[Typed, ...]]:
    """Its fair readings. A new variable may stand after the slacks, or be left out as zero."""
    found = vector_in(entry, field)
    if len(field.labels) == old:
        return [found]
    with suppress(Unreadable):
        full = read_vector(entry.text, (*field.labels[:old], *field.spare, *field.labels[old:]))
        if len(full) == len(field.labels) + len(field.spare):
            return [found, (*full[:old], full[-1])]
    return [(*found[:old], Typed(ZERO))] if len(found) in (old, old + len(field.spare)) else [found]


def _mark_point(task: SensitivityInstance, key: Key, card: Scorecard) -> Vector | None:
    """Her point, if it is wrong but an attempt."""
    read = card.read("x", partial(_point_in, task.problem.n))
    if read is None or any(is_right(card, "x", typed, key.x) for typed in read):
        return None
    typed, changed = read[0], key.change.trace.problem
    x = tuple(entry.simplest() for entry in typed)
    if len(x) != changed.n:
        card.charge("x", "conclusion", phrase("certificate.length", found=len(x), wanted=changed.n))
        return None
    start = key.change.trace
    unpivoted = start.equations.point(start.steps[0].tableau.values())
    diagnosis: Phrase | None = point_violation(changed, x)
    diagnosis = diagnosis or phrase("result.not_optimal", value=changed.value(x))
    reason = phrase("sensitivity.point", right=key.x, found=x)
    if x[: task.problem.n] == task.x:
        card.charge("x", "conclusion", reason, diagnosis=phrase("sensitivity.old_point"))
        return None
    if matches_all(typed, unpivoted):
        card.charge("x", "conclusion", reason, _QUARTER, diagnosis=phrase("sensitivity.old_basis"))
        return x
    near = sum(p != q for p, q in zip(x, key.x, strict=True)) == 1 < sum(map(bool, key.x))
    card.charge("x", "conclusion", reason, _QUARTER if near else None, diagnosis=diagnosis)
    return x if list(map(bool, x)) == list(map(bool, key.x)) or near else None


def _mark_value(
    task: SensitivityInstance, key: Key, card: Scorecard, x: Vector | None, y: Vector | None
) -> None:
    typed = card.read("value", number_in)
    if typed is None or is_right(card, "value", [typed], (key.value,)):
        return
    old, i = task.problem.value(task.x), task.sides[0]
    step = task.number - task.problem.b[i] if task.change == "side" else ZERO
    own = [key.change.trace.problem.value(x)] if x else []
    own += [old + y[i] * step] if y and y[i] and step and task.outcome == "stays" else []
    if any(map(typed.matches, own)):
        card.charge("value", "follow-through", phrase("result.follows_value"))
        return
    diagnosis = None
    if step and typed.matches(old + key.y[i] * step):
        diagnosis = phrase("sensitivity.price_beyond_range")
    elif typed.matches(-key.value):
        diagnosis = phrase("diagnosis.value_sign")
    reason = phrase("result.value", right=key.value, found=typed.value)
    card.charge("value", "conclusion", reason, diagnosis=diagnosis)


def _specimens(task: SensitivityInstance, setting: Setting) -> Iterator[Specimen]:
    key, model = key_of(task, setting), _model(task, setting)
    name, own = next((n, r) for n, r in key.ranges.items() if None not in (r.low, r.high))
    field = f"range {name}"
    yield Specimen("inequalities", amended(model, {field: f"{own.low} <= {name} <= {own.high}"}))
    yield Specimen("angle brackets", amended(model, {field: f"<{own.low}; {own.high}>"}))
    wrong: dict[str, Filled] = {
        "range of the change": amended(model, {field: write_set(change_range(own))}),
        "open ends": amended(model, {field: f"({own.low}; {own.high})"}),
        "prices negated": amended(model, {"y": tuple(-v for v in key.y)}),
        "wrong verdict": amended(model, {"stays": "no" if task.outcome == "stays" else "yes"}),
        "wrong value": amended(model, {"value": key.value + 1}),
    }
    yield from (Specimen(label, filled, "conclusion") for label, filled in wrong.items())


MARKER = Marker[SensitivityInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda task: [field.key for field in _fields(task, Setting())],
    outline=Outline(("y", "prices", "x", "value"), (Choice("stays", ("yes", "no"), _stays_in),)),
)
