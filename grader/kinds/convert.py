"""Bring a problem to a given form: the substitutions and the new problem."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ...generator.kinds.convert import ConvertInstance
from ...solver.analyses.forms import Conversion, convert
from ...solver.equations import DEFAULT_NAMING, Naming
from ...solver.numbers import ONE, ZERO, Vector
from ...solver.phrases import Name, linear, phrase
from ...solver.problem import FREE, NONNEGATIVE, Problem, default_names
from ...solver.readers.expressions import Expression
from ..fields import Field
from ..findings import Code, Part
from ..kind import Filled, Marker, Setting, Specimen, amended
from ..programs.conversion_faults import Faults, faults_of, range_fault
from ..programs.equivalence import constraints_of
from ..programs.substitutions import Link, inferred
from ..scorecard import Scorecard
from ..typed.conversion import Substitution, conversion_in, substitution_in

_SUBSTITUTION = Part("substitution", ONE, phrase("convert.part_substitution"))
_PROBLEM = Part("problem", Fraction(4), phrase("convert.part_problem"))
_OBJECTIVE = Fraction(1, 4)
# These spoil every row that they touch, although the work on each was done.
_HABITS = [phrase(f"convert.{name}") for name in ("slack_sign", "shared_slack", "side_sign")]


def key_of(task: ConvertInstance, naming: Naming = DEFAULT_NAMING) -> Conversion:
    sense = task.problem.sense if task.sense == "either" else task.sense
    found = convert(task.problem, task.form, sense, task.relation, naming)
    new = found.problem
    turned = [i for i, side in enumerate(new.b) if side < 0 and task.nonnegative_sides]
    for i in turned:
        new = _scaled(new, i, -ONE)
    steps = tuple(phrase("convert.step_side", row=i + 1) for i in turned)
    return replace(found, problem=new, steps=found.steps + steps)


def to_substitute(task: ConvertInstance) -> list[str]:
    pairs = zip(task.problem.names, task.problem.bounds, strict=True)
    return [name for name, bound in pairs if bound != NONNEGATIVE and task.form != "inequality"]


def _scaled(problem: Problem, i: int, factor: Fraction) -> Problem:
    A = (*problem.A[:i], tuple(factor * v for v in problem.A[i]), *problem.A[i + 1 :])
    return replace(problem, A=A, b=(*problem.b[:i], factor * problem.b[i], *problem.b[i + 1 :]))


def _fields(task: ConvertInstance, _: Setting) -> list[Field]:
    """Where no substitution is needed, a student may still make one."""
    height = key_of(task).problem.m + 3
    part, share = ("substitution", ONE) if to_substitute(task) else ("problem", ZERO)
    return [
        Field(
            "substitution",
            "lines",
            phrase("convert.ask_substitution"),
            part,
            share,
            height=1,
            cue=r"^(?:[^\W\d]+ )?x_?\d+ ?:?=",
        ),
        Field("converted", "system", phrase("convert.part_problem"), "problem", height=height),
    ]


def _filled(key: Conversion) -> Filled:
    lines = [
        f"{name} = {_signed_sum(row, key.problem.names)}"
        for name, row in zip(key.original.names, key.substitution, strict=True)
        if name not in key.problem.names
    ]
    return amended([], {"substitution": lines or None, "converted": key.problem})


def _signed_sum(signs: Vector, names: tuple[str, ...]) -> str:
    terms = [f"{'-' if v < 0 else '+'} {n}" for v, n in zip(signs, names, strict=True) if v]
    return " ".join([terms[0].replace(" ", "").removeprefix("+"), *terms[1:]])


def _mark(task: ConvertInstance, setting: Setting, card: Scorecard) -> None:
    original = task.problem
    read = card.read("converted", lambda e, field: conversion_in(e, field, original.names))
    typed, inline = read if read and setting.asks("problem") else (None, {})
    given = None
    if card.has("substitution") or (to_substitute(task) and not inline):
        given = card.read("substitution", lambda e, _: substitution_in(e, original.names))
    declared, signed = given or ({}, set())
    declared = inline | declared
    if typed is None:
        if given is not None:
            _mark_alone(card, task, declared)
        return
    typed = _with_signs(typed, signed)
    used, faults = _best_reading(task, typed, declared)
    wrong = _charge(card, task, faults, substituted=bool(set(typed.names) - set(original.names)))
    if given is not None or inline:
        _mark_declared(card, task, declared, used, wrong)


def _with_signs(typed: Problem, signed: set[str]) -> Problem:
    pairs = zip(typed.names, typed.bounds, strict=True)
    bounds = tuple(NONNEGATIVE if name in signed and own == FREE else own for name, own in pairs)
    return replace(typed, bounds=bounds)


def _best_reading(
    task: ConvertInstance, typed: Problem, declared: Substitution
) -> tuple[Substitution, Faults]:
    """Her own substitution, unless the one that her columns show leaves fewer mistakes."""
    original, shown = task.problem, inferred(task.problem, typed)
    same = {name: Expression({name: ONE}) for name in original.names if name in typed.names}
    usable = {n: e for n, e in declared.items() if set(e.coefficients) <= set(typed.names)}
    readings: list[tuple[Substitution, Faults]] = []
    for each in (shown | same | usable, usable | shown):
        if not readings or (readings[0][1].count and each != readings[0][0]):
            readings.append((each, faults_of(task, typed, Link.of(each, original, typed))))
    return min(readings, key=lambda reading: reading[1].count)


def _charge(card: Scorecard, task: ConvertInstance, faults: Faults, substituted: bool) -> set[str]:
    """Each mistake costs one step's share, so the problem copied out earns nothing."""
    needed = to_substitute(task)
    loss = (1 - _OBJECTIVE) / max(2, task.steps)
    for k, mistake in enumerate(faults.constraints):
        earlier = [other.diagnosis for other in faults.constraints[:k]]
        again = mistake.diagnosis in _HABITS and mistake.diagnosis in earlier
        spill = {"substitution": ONE / len(needed)} if mistake.variable in needed else {}
        more = {"diagnosis": mistake.diagnosis, "spill": spill}
        code: Code = "follow-through" if again else "conclusion"
        card.charge("converted", code, mistake.reason, loss, **more)
    if goal := faults.objective or faults.sense:
        loss = _OBJECTIVE / 2 if substituted and not faults.objective else _OBJECTIVE
        card.charge("converted", "conclusion", goal.reason, loss, diagnosis=goal.diagnosis)
    return {mistake.variable for mistake in faults.constraints if mistake.variable}


def _mark_declared(
    card: Scorecard,
    task: ConvertInstance,
    declared: Substitution,
    used: Substitution,
    wrong: set[str],
) -> None:
    """The substitutions that she states must be those that she made."""
    needed = to_substitute(task)
    for name in (name for name in needed if name in used and name not in wrong):
        terms, constant = used[name].coefficients, used[name].constant
        if declared.get(name) != used[name]:
            key = "convert.other_substitution" if name in declared else "convert.unstated"
            reason = phrase(key, name=Name(name), used=linear(terms.values(), terms, constant))
            card.charge("substitution", "conclusion", reason, ONE / len(needed))


def _mark_alone(card: Scorecard, task: ConvertInstance, declared: Substitution) -> None:
    """Without the new problem, each substitution must work with nonnegative variables."""
    original, needed = task.problem, to_substitute(task)
    names = dict.fromkeys(n for each in declared.values() for n in each.coefficients) or ["y"]
    space = Problem.of("max", [0] * len(names), [], "<=", [], names=names)
    link = Link.of(declared, original, space)
    for j in map(original.names.index, needed):
        if mistake := range_fault(original, j, link, constraints_of(space), space.names):
            loss = ONE / len(needed)
            card.charge(
                "substitution", "conclusion", mistake.reason, loss, diagnosis=mistake.diagnosis
            )


def _specimens(task: ConvertInstance, setting: Setting) -> Iterator[Specimen]:
    key = key_of(task, setting.notation.naming)
    new, model = key.problem, _filled(key)
    renamed = replace(key, problem=replace(new, names=default_names(new.n, "u")))
    yield Specimen("other names", _filled(renamed))
    backwards = replace(new, A=new.A[::-1], relations=new.relations[::-1], b=new.b[::-1])
    scaled = _scaled(backwards, 0, Fraction(2))
    yield Specimen("rows reordered and scaled", amended(model, {"converted": scaled}))
    mistakes = {
        "objective not negated": replace(new, c=tuple(-v for v in new.c)),
        "a side's sign": replace(new, b=(-new.b[0], *new.b[1:])),
        "a row left out": replace(new, A=new.A[1:], relations=new.relations[1:], b=new.b[1:]),
    }
    for name, problem in mistakes.items():
        yield Specimen(name, amended(model, {"converted": problem}), "conclusion")


MARKER = Marker[ConvertInstance](
    part_names=(_SUBSTITUTION.name, _PROBLEM.name),
    parts=lambda task: (_SUBSTITUTION, _PROBLEM) if to_substitute(task) else (_PROBLEM,),
    fields=_fields,
    model=lambda task, setting: _filled(key_of(task, setting.notation.naming)),
    mark=_mark,
    specimens=_specimens,
)
