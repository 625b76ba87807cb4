"""Total unimodularity with a witness either way, and the optima with and without integrality."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...generator.constructions.unimodularity import (
    Minor,
    bad_minor,
    class_sums,
    first_class,
    unbalanced_column,
)
from ...generator.kinds.unimodular import UnimodularInstance
from ...solver.certificates import point_violation
from ...solver.numbers import ONE, ZERO, Matrix, Vector
from ...solver.phrases import Name, Phrase, phrase
from ...solver.problem import Problem
from ...solver.simplex import solve
from ..fields import Field, lettered
from ..findings import Part, Unreadable
from ..kind import Filled, Filling, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..programs.formulation import solves
from ..scorecard import Scorecard
from ..sheet import Answer, Entry
from ..typed.graph_answers import bare_list
from ..typed.numbers import excerpt
from ..typed.values import choice_in, number_in, vector_in
from ..vocabulary import recognise

PARTS = (
    Part("matrix", Fraction(2), phrase("unimodular.part_matrix")),
    Part("relaxation", Fraction(2), phrase("unimodular.part_relaxation")),
    Part("integer", ONE, phrase("unimodular.part_integer")),
)
_QUARTER, _HALF = Fraction(1, 4), Fraction(1, 2)
_WITNESS = ("bad-rows", "bad-columns", "determinant")
_INDICES = re.compile(r"(?:[0-9\s,;.(){}\[\]]|[a-z]_?(?=\{?[0-9]))+", re.IGNORECASE)
_RANGE = re.compile(r"\b([0-9]) ?(?:-|\.\.+) ?([0-9])\b(?! ?-)")
_CLASSES = re.compile(r"[|/]|(?<=[})\]])(?=.*[{(\[])")


def _fields(task: UnimodularInstance, setting: Setting) -> list[Field]:
    def ask(key: str) -> Phrase:
        return phrase(f"unimodular.ask_{key}")

    names = task.problem.names
    slacks = tuple(f"x{task.problem.n + i + 1}" for i in range(task.problem.m))
    return [
        Field("unimodular", "choice", ask("unimodular"), "matrix", _QUARTER, ("yes", "no")),
        Field("row-class", "text", ask("class"), "matrix", 1 - _QUARTER),
        Field("bad-rows", "text", ask("rows"), "matrix", _QUARTER),
        Field("bad-columns", "text", ask("columns"), "matrix", _QUARTER),
        Field("determinant", "number", ask("determinant"), "matrix", _QUARTER),
        Field("x", "vector", ask("x"), "relaxation", Fraction(2, 3), names, spare=slacks),
        Field("value", "number", ask("value"), "relaxation", Fraction(1, 3)),
        Field("integer-x", "vector", ask("integer_x"), "integer", _HALF, names, spare=slacks),
        Field("integer-value", "number", ask("integer_value"), "integer", _QUARTER),
        Field("integrality-gap", "number", ask("gap"), "integer", _QUARTER),
    ]


def _numbered(indices: Sequence[int]) -> str:
    return ", ".join(str(k + 1) for k in indices)


def _model(task: UnimodularInstance, setting: Setting) -> Filled:
    problem, x = task.problem, solve(task.problem).x or ()
    best, whole = problem.value(x), problem.value(task.whole)
    verdict: Filled
    if minor := bad_minor(problem.A):
        verdict = [
            ("unimodular", "no"),
            ("bad-rows", _numbered(minor.rows)),
            ("bad-columns", _numbered(minor.columns)),
            ("determinant", minor.value(problem.A)),
        ]
    else:
        verdict = [("unimodular", "yes"), ("row-class", _numbered(first_class(problem.A) or ()))]
    return [
        *verdict,
        ("x", x),
        ("value", best),
        ("integer-x", task.whole),
        ("integer-value", whole),
        ("integrality-gap", best - whole),
    ]


def _mark(task: UnimodularInstance, setting: Setting, card: Scorecard) -> None:
    problem = task.problem
    _mark_matrix(problem.A, card)
    best, whole = solve(problem).objective or ZERO, problem.value(task.whole)
    card.answer = _with_same(card.answer)
    x = _mark_relaxed_point(problem, card)
    relaxed = _mark_value(card, "value", best, None if x is None else problem.value(x))
    integer = _mark_value(card, "integer-value", whole, _mark_integer_point(task, card, x))
    gap = card.read("integrality-gap", _gap_in)
    if gap is None or gap == best - whole:
        return
    if relaxed is not None and integer is not None and gap == relaxed - integer > 0:
        card.charge("integrality-gap", "follow-through", phrase("result.follows_value"))
    else:
        reason = phrase("unimodular.wrong_gap", best=best, whole=whole, gap=best - whole)
        card.charge("integrality-gap", "conclusion", reason)


def _with_same(answer: Answer) -> Answer:
    """`the same` for the integer optimum repeats the relaxation's answer."""
    entries = []
    for entry in answer.entries:
        earlier = answer.all(entry.key.removeprefix("integer-"))
        same = earlier and recognise(entry.text, ["the-same"])
        entries.append(replace(earlier[0], key=entry.key) if same else entry)
    return replace(answer, entries=tuple(entries))


def _mark_matrix(matrix: Matrix, card: Scorecard) -> None:
    """A witness without a verdict speaks for itself. One for the wrong verdict is refuted."""
    truth = "no" if bad_minor(matrix) else "yes"
    implied = {"yes": card.has("row-class"), "no": any(map(card.has, _WITNESS))}
    clear = implied["yes"] != implied["no"]
    claim = card.read("unimodular", _verdict_in, None if clear else ONE)
    if claim is None and not clear:
        return
    claim = claim or ("yes" if implied["yes"] else "no")
    if claim != truth:
        card.charge("unimodular", "conclusion", phrase(f"unimodular.is_{truth}"), ONE)
    if claim == truth or implied[claim]:
        (_mark_class if claim == "yes" else _mark_minor)(matrix, card)


def _mark_class(matrix: Matrix, card: Scorecard) -> None:
    chosen = card.read("row-class", partial(_class_in, len(matrix)))
    if chosen is not None and (j := unbalanced_column(matrix, chosen)) is not None:
        inside, outside = class_sums(matrix, chosen, j)
        reason = phrase("unimodular.unbalanced", column=j + 1, inside=inside, outside=outside)
        card.charge("row-class", "certificate", reason)


def _mark_minor(matrix: Matrix, card: Scorecard) -> None:
    """The determinant counts only for a submatrix that is a witness."""
    rows = card.read("bad-rows", partial(_indices_in, len(matrix)), 1 - _QUARTER)
    columns = card.read(
        "bad-columns", partial(_indices_in, len(matrix[0])), (1 - _QUARTER) * bool(rows)
    )
    if rows is None or columns is None:
        card.read("determinant", number_in, ZERO)
        return
    if len(rows) != len(columns):
        reason = phrase("unimodular.not_square", rows=len(rows), columns=len(columns))
        card.charge("bad-rows", "certificate", reason, 1 - _QUARTER)
        return
    value = Minor(tuple(sorted(rows)), tuple(sorted(columns))).value(matrix)
    if abs(value) <= 1:
        reason = phrase("unimodular.harmless", value=value)
        card.charge("bad-rows", "certificate", reason, 1 - _QUARTER)
        return
    typed = card.read("determinant", number_in)
    if typed is not None and typed.value not in (value, Minor(rows, columns).value(matrix)):
        reason = phrase("unimodular.wrong_determinant", found=typed.value, right=value)
        card.charge("determinant", "arithmetic", reason, _QUARTER / (1 + (typed.value == -value)))


def _mark_relaxed_point(problem: Problem, card: Scorecard) -> Vector | None:
    """Gives her point."""
    typed = card.read("x", vector_in)
    if typed is None:
        return None
    x = tuple(v.number for v in typed)
    if not solves(problem, typed, card.rounding):
        card.charge("x", "conclusion", _refuted(problem, x))
    return x if len(x) == problem.n else None


def _mark_integer_point(
    task: UnimodularInstance, card: Scorecard, own: Vector | None
) -> Fraction | None:
    """Gives the value at her point. `own` is her optimum of the relaxation."""
    typed, problem = card.read("integer-x", vector_in), task.problem
    if typed is None:
        return None
    x = tuple(v.number for v in typed)
    if len(x) != problem.n:
        card.charge("integer-x", "conclusion", _refuted(problem, x))
        return None
    broken = [(Name(n), v) for n, v in zip(problem.names, x, strict=True) if v.denominator > 1]
    if broken:
        reason = phrase("unimodular.not_whole", name=broken[0][0], value=broken[0][1])
        card.charge("integer-x", "conclusion", reason)
        return None
    best, value = problem.value(task.whole), problem.value(x)
    if x == own and value != best and _is_near(value, best):
        card.charge("integer-x", "follow-through", phrase("unimodular.point_follows"))
    elif point_violation(problem, x) or value != best:
        relaxed = solve(problem).x or ()
        rounded = all(abs(p - q) < 1 for p, q in zip(x, relaxed, strict=True))
        diagnosis = phrase("unimodular.only_rounded") if rounded else None
        card.charge("integer-x", "conclusion", _refuted(problem, x), diagnosis=diagnosis)
    return value


def _is_near(value: Fraction, best: Fraction) -> bool:
    """A point that is further off is a guess, and nothing follows from it."""
    return abs(value - best) <= best / 4


def _refuted(problem: Problem, x: Vector) -> Phrase:
    return point_violation(problem, x) or phrase("result.not_optimal", value=problem.value(x))


def _mark_value(card: Scorecard, key: str, best: Fraction, own: Fraction | None) -> Fraction | None:
    """The value at her own point follows through."""
    typed = card.read(key, number_in)
    if typed is None:
        return None
    if typed.matches(best):
        return best
    if own is not None and typed.matches(own) and _is_near(own, best):
        card.charge(key, "follow-through", phrase("result.follows_value"))
    else:
        card.charge(key, "conclusion", phrase("result.value", found=typed.value, right=best))
    return typed.number


def _gap_in(entry: Entry, field: Field) -> Fraction:
    return ZERO if recognise(entry.text, ["no-value"]) else number_in(entry, field).number


def _verdict_in(entry: Entry, field: Field) -> str:
    """`TU` is `yes`, and `it is not totally unimodular` is `no`."""
    words = re.findall(r"\w+", entry.text[:200])
    denied = any(recognise(word, ["negation"]) for word in words)
    if words and recognise(words[-1], ["unimodular"]) and not recognise(words[0], field.labels):
        return "no" if denied else "yes"
    return choice_in(entry, field)


def _class_in(count: int, entry: Entry, field: Field) -> tuple[int, ...]:
    """Of both classes, as in `{1, 2} and {3, 4}`, `1 2 | 3 4` or `1, 2; 3, 4`, the first."""
    first = _CLASSES.split(entry.text)[0]
    chosen = _indices(count, first)
    if len(chosen) == count and "," in first:
        return _indices(count, re.split(r";| [^\W\d]+ (?=[0-9],)", first)[0])
    return chosen


def _indices_in(count: int, entry: Entry, field: Field) -> tuple[int, ...]:
    return _indices(count, entry.text)


def _indices(count: int, typed: str) -> tuple[int, ...]:
    """`1, 2, 4`, `1-3` or `x1 x2 x4`, from 0."""
    text = bare_list(typed.rpartition("=")[2])
    text = _RANGE.sub(lambda m: " ".join(map(str, range(int(m[1]), int(m[2]) + 1))), text)
    numbers = [int(digit) for digit in re.findall("[0-9]", text)]
    if not (numbers and _INDICES.fullmatch(text)) or not all(1 <= k <= count for k in numbers):
        raise Unreadable(phrase("unimodular.not_indices", text=excerpt(typed), last=count))
    return tuple(k - 1 for k in dict.fromkeys(numbers))


def _specimens(task: UnimodularInstance, setting: Setting) -> Iterator[Specimen]:
    problem, model = task.problem, _model(task, setting)
    if minor := bad_minor(problem.A):
        turned = Minor(minor.rows[::-1], minor.columns)
        other: dict[str, Filling | None] = {
            "bad-rows": _numbered(turned.rows),
            "determinant": turned.value(problem.A),
        }
        yield Specimen("rows in another order", amended(model, other))
        harmless = amended(model, {"bad-rows": "1", "bad-columns": "1"})
        yield Specimen("a harmless submatrix", harmless, "certificate")
    else:
        first = first_class(problem.A) or ()
        second = [i for i in range(problem.m) if i not in first]
        yield Specimen("the other class", amended(model, {"row-class": _numbered(second)}))
        mixed = amended(model, {"row-class": _numbered([*second, 0])})
        yield Specimen("a row in the wrong class", mixed, "certificate")
    wrong = amended(model, {"unimodular": "yes" if minor else "no"})
    yield Specimen("the other verdict", wrong, "conclusion")
    for key in ("x", "integer-x"):
        yield Specimen(
            f"{key} at the origin", amended(model, {key: (ZERO,) * problem.n}), "conclusion"
        )


MARKER = Marker[UnimodularInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda _: ("unimodular", "value", "integer-value", "integrality-gap"),
    outline=Outline(
        (
            "row-class",
            "bad-rows",
            "bad-columns",
            "determinant",
            "x",
            "value",
            "integer-x",
            "integer-value",
            "integrality-gap",
        ),
        (Choice("unimodular", ("yes", "no"), _verdict_in),),
    ),
)
