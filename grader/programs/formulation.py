"""Marks a linear program that a student set up herself, from a story or a graph.

The objective is worth a quarter and the sign conditions a tenth. The constraints that are not
redundant share the rest equally, and a false one costs as much as an absent one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ...solver.certificates import point_violation
from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Name, Phrase, linear, phrase
from ...solver.problem import FREE, Problem
from ...solver.simplex import solve
from ..fields import Field
from ..findings import Unreadable
from ..sheet import Entry
from ..typed.numbers import Typed, readings
from ..typed.programs import program_in
from .equivalence import (
    MIRRORED,
    Constraint,
    Fault,
    constraint_faults,
    constraints_of,
    fault_evidence,
    objective_fit,
    set_faults,
)
from .mistakes import Mistake
from .own_variables import in_variables

OBJECTIVE, SIGNS = Fraction(1, 4), Fraction(1, 10)
_HABITS = (phrase("formulation.reversed"), phrase("formulation.relation"))


def model_in(entry: Entry, field: Field) -> Problem:
    """A program in the field's variables that is small enough to be compared."""
    typed = in_variables(program_in(entry, field), field.labels)
    if typed is None:
        raise Unreadable(phrase("formulation.other_variables", names=[*map(Name, field.labels)]))
    constraint_faults(rows := constraints_of(typed), rows)
    return typed


def mistakes_in(right: Problem, typed: Problem, titles: Sequence[Phrase]) -> list[Mistake]:
    """Empty when both say the same. `titles` tell what each row of `right` stands for."""
    faults = set_faults(right, typed)
    signs = [fault for fault in faults if _is_about_sign(fault)]
    found = list(_objective(right, typed))
    for fault in (fault for fault in faults if fault not in signs):
        mistake = _constraint(fault, right, titles)
        again = mistake.diagnosis in _HABITS and mistake.diagnosis in [m.diagnosis for m in found]
        found.append(replace(mistake, follows=again))
    return [*found, *_signs(signs, right.names)]


def solves(problem: Problem, point: Sequence[Typed], rounding: bool = True) -> bool:
    """Whether the typed point, or one that rounds to it, is an optimum of the program."""
    trace = solve(problem)
    return any(
        point_violation(problem, x) is None and problem.value(x) == trace.objective
        for x in readings(point, [trace.x] if trace.x else [], rounding)
    )


def rewritten(problem: Problem) -> Problem:
    """The same program in other words: rows reversed in order, negated and doubled."""
    return replace(
        problem,
        A=tuple(tuple(-2 * v for v in row) for row in problem.A[::-1]),
        relations=tuple(MIRRORED[relation] for relation in problem.relations[::-1]),
        b=tuple(-2 * v for v in problem.b[::-1]),
    )


def miswritten(problem: Problem) -> Iterator[tuple[str, Problem]]:
    """The program with one mistake each."""
    yield "wrong sense", replace(problem, sense="min" if problem.sense == "max" else "max")
    yield "wrong number", replace(problem, b=(*problem.b[:-1], -ONE))
    yield "no constraints", replace(problem, A=(), relations=(), b=())


def _objective(right: Problem, typed: Problem) -> Iterator[Mistake]:
    fit = objective_fit(right, typed)
    goal = phrase(f"formulation.{right.sense}")
    if not any(typed.c):
        yield Mistake(phrase("program.no_objective"), OBJECTIVE)
    elif fit is None:
        due, given = (linear(p.c, right.names, p.constant) for p in (right, typed))
        yield Mistake(phrase("formulation.objective", goal=goal, due=due, given=given), OBJECTIVE)
    elif not fit.agrees:
        due = linear(right.c, right.names, right.constant)
        yield Mistake(phrase("formulation.sense", goal=goal, due=due), OBJECTIVE / 2)


def _is_about_sign(fault: Fault) -> bool:
    return all(c is None or (c.is_sign and c.row is None) for c in (fault.due, fault.given))


def _signs(faults: Sequence[Fault], names: Sequence[str]) -> Iterator[Mistake]:
    """However many variables it touches, this is one mistake."""
    if absent := [fault.due.worded(names) for fault in faults if fault.due]:
        yield Mistake(phrase("formulation.signs_absent", conditions=absent), SIGNS)
    if false := [fault.given.worded(names) for fault in faults if fault.given and not fault.due]:
        reason = phrase("formulation.signs_false", conditions=false)
        yield Mistake(reason, ZERO if absent else SIGNS)


def _constraint(fault: Fault, right: Problem, titles: Sequence[Phrase]) -> Mistake:
    given, names = fault.given, right.names
    # A reversed limit on one variable also implies its sign, but is no attempt at that.
    doubtful = fault.due is None or (fault.due.is_sign and not fault.admitted)
    due = (_meant(given, right) if doubtful else None) or fault.due
    values = {name: c.worded(names) for name, c in (("due", due), ("given", given)) if c}
    if due is not None:
        values["title"] = phrase("formulation.sign") if due.row is None else titles[due.row]
    key = "false" if due is None else "absent" if given is None else "wrong"
    reason = phrase(f"formulation.{key}", **values)
    if evidence := fault_evidence(fault, names):
        reason = phrase("formulation.shown", reason=reason, evidence=evidence)
    return Mistake(reason, _row_share(right), _diagnosis(due, given) if due and given else None)


def _meant(given: Constraint | None, right: Problem) -> Constraint | None:
    """A redundant row is never missed, yet a false one with its left side is an attempt at it."""
    rows = (row for row in constraints_of(right) if row.row is not None)
    alike = [row for row in rows if given and row.normalised.a == given.normalised.a]
    return alike[0] if len(alike) == 1 else None


def _diagnosis(due: Constraint, given: Constraint) -> Phrase | None:
    factor = next((p / q for p, q in zip(due.a, given.a, strict=True) if p * q), ONE)
    own = given.scaled(factor)
    if (own.a, own.b) == (due.a, due.b):
        turned = own.relation == MIRRORED[due.relation]
        return phrase("formulation.reversed" if turned else "formulation.relation")
    if (own.a, own.relation) == (due.a, due.relation):
        return phrase("formulation.side")
    if len(due.a) == 2 and replace(given, a=given.a[::-1]).normalised == due.normalised:
        return phrase("formulation.swapped")
    return None


@lru_cache(maxsize=64)
def _row_share(right: Problem) -> Fraction:
    """What is left for the rows once a program of bare sign conditions has had its due."""
    bare = replace(right, A=(), relations=(), b=())
    signed = any(bound != FREE for bound in right.bounds)
    return (ONE - OBJECTIVE - SIGNS * signed) / max(1, len(set_faults(right, bare)))
