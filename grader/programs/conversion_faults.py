"""What is wrong with a converted problem: its form, its variables, its rows and its objective."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...generator.kinds.convert import ConvertInstance
from ...solver.linear_algebra import unit_vector
from ...solver.numbers import ONE, ZERO, Vector
from ...solver.phrases import Name, Phrase, Sign, linear, phrase
from ...solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem, Relation
from .equivalence import (
    MIRRORED,
    Constraint,
    breach,
    constraint_faults,
    constraints_of,
    objective_fit,
)
from .substitutions import Link, difference, without_slacks

_ENDS: tuple[Relation, Relation] = (">=", "<=")


@dataclass(frozen=True)
class Mistake:
    """`variable` is the original variable whose substitution is at fault, if one is."""

    reason: Phrase
    diagnosis: Phrase | None = None
    variable: str | None = None


@dataclass(frozen=True)
class Faults:
    """`objective` is wrong, or merely left with the other `sense`."""

    constraints: tuple[Mistake, ...]
    objective: Mistake | None
    sense: Mistake | None

    @property
    def count(self) -> int:
        return len(self.constraints) + bool(self.objective)


def faults_of(task: ConvertInstance, typed: Problem, link: Link) -> Faults:
    original = task.problem
    typed, mistakes = _signs(task, typed, link)
    mistakes += _row_forms(task, typed)
    gap = difference(original, typed, link)
    if gap is not None:
        mistakes += list(_explained(original, typed, link)) or [Mistake(gap)]
    sense = None
    if task.sense not in ("either", typed.sense):
        sense = Mistake(phrase("convert.other_sense", sense=task.sense))
    return Faults(tuple(mistakes), _objective(original, typed, link, gap is None), sense)


def range_fault(
    original: Problem, j: int, link: Link, system: Sequence[Constraint], names: Sequence[str]
) -> Mistake | None:
    """Whether variable j takes the signs that it should, under the conditions on its own parts."""
    name, row, shift = original.names[j], link.rows[j], link.shifts[j]
    if not any(row):
        return Mistake(phrase("convert.no_variable", name=Name(name)), variable=name)
    expression = linear(row, names, shift)
    variable: Name | Phrase = Name(name)
    if [term for term in expression.terms if term[0]] != [(ONE, name)]:
        variable = phrase("convert.equals", name=variable, expression=expression)
    for end, relation in zip(original.bounds[j], _ENDS, strict=True):
        is_held = breach(system, Constraint(row, relation, -shift)) is None
        if is_held != (end is not None):
            key = "convert.sign_added" if is_held else "convert.sign_lost"
            hint = {FREE: "convert.split", NONPOSITIVE: "convert.negate"}.get(original.bounds[j])
            diagnosis = phrase(hint) if hint and is_held else None
            return Mistake(phrase(key, sign=Sign(relation), variable=variable), diagnosis, name)
    return None


def _signs(task: ConvertInstance, typed: Problem, link: Link) -> tuple[Problem, list[Mistake]]:
    """The problem with forgotten sign conditions put in, so that they are charged only once."""
    if task.form == "inequality":
        allowed = (FREE, NONPOSITIVE if task.relation == "<=" else NONNEGATIVE)
        return typed, [
            Mistake(phrase("convert.sign_as_row", name=Name(name), sign=Sign(task.relation)))
            for name, bound in zip(typed.names, typed.bounds, strict=True)
            if bound not in allowed
        ]
    original, typed = task.problem, _with_signs_as_bounds(typed)
    kept = {
        row.index(ONE): (name, bound)
        for name, bound, row in zip(original.names, original.bounds, link.rows, strict=True)
        if name in typed.names and row == unit_vector(typed.n, typed.names.index(name))
    }
    bounds, forgotten, mistakes = list(typed.bounds), [], []
    for k, (name, bound) in enumerate(zip(typed.names, typed.bounds, strict=True)):
        source, due = kept.get(k, (None, NONNEGATIVE))
        if bound == FREE and due == NONNEGATIVE:
            bounds[k] = NONNEGATIVE
            forgotten.append(Name(name))
        elif bound != NONNEGATIVE:
            bounds[k] = due if source else bound
            mistakes.append(Mistake(phrase("convert.unconverted", name=Name(name)), None, source))
    if forgotten:
        mistakes.append(Mistake(phrase("convert.no_sign", names=forgotten)))
    return replace(typed, bounds=tuple(bounds)), mistakes


def _with_signs_as_bounds(typed: Problem) -> Problem:
    """The row -x1 <= 0 is as good as x1 >= 0."""
    bounds, rows = list(typed.bounds), []
    for row in constraints_of(typed)[: typed.m]:
        plain = row.normalised
        if row.is_sign and plain.relation == ">=":
            k = plain.a.index(ONE)
            bounds[k] = ZERO, bounds[k][1]
        else:
            rows.append(row)
    A, relations = tuple(row.a for row in rows), tuple(row.relation for row in rows)
    sides = tuple(row.b for row in rows)
    return replace(typed, A=A, relations=relations, b=sides, bounds=tuple(bounds))


def _row_forms(task: ConvertInstance, typed: Problem) -> Iterator[Mistake]:
    relation = "=" if task.form == "equation" else task.relation
    for row in constraints_of(typed)[: typed.m]:
        worded = row.worded(typed.names)
        if row.relation != relation:
            yield Mistake(phrase("convert.other_relation", row=worded, sign=Sign(relation)))
        elif task.nonnegative_sides and row.b < 0:
            yield Mistake(phrase("convert.negative_side", row=worded))


def _explained(original: Problem, typed: Problem, link: Link) -> Iterator[Mistake]:
    """Variable by variable, and then row by row, in the student's own variables."""
    rows, bounds = without_slacks(typed, link), constraints_of(typed)[typed.m :]
    for j, parts in enumerate(link.rows):
        own = [row for row in rows if not row.b and _is_within(row.a, parts)]
        rows = [row for row in rows if row not in own]
        if mistake := range_fault(original, j, link, [*bounds, *own], typed.names):
            yield mistake
    due = [link.pulled(row) for row in constraints_of(original)[: original.m]]
    # A row that she has right must not count as implied by, or at odds with, the others.
    shared = {row.normalised for row in due} & {row.normalised for row in rows}
    left = ([row for row in side if row.normalised not in shared] for side in (due, rows))
    faults = constraint_faults(*left)
    false = [fault.given for fault in faults if fault.given and not fault.due]
    for fault in faults:
        if fault.due is not None:
            # Of an equation's two halves, the one with another right-hand side is to blame.
            side = fault.due.normalised.b
            halves = [r for r in rows if _is_parallel(fault.due, r) and r.normalised.b != side]
            false = [given for given in false if given not in halves]
            yield _row_mistake(fault.due, (*halves, fault.given)[0], typed, rows)
    for given in false:
        written = constraints_of(typed)[given.row or 0]
        yield Mistake(phrase("convert.row_false", given=written.worded(typed.names)))


def _row_mistake(
    due: Constraint, given: Constraint | None, typed: Problem, rows: Sequence[Constraint]
) -> Mistake:
    names, number = typed.names, (due.row or 0) + 1
    if given is None:
        half = due.relation == "=" and any(_is_parallel(due, row) for row in rows)
        reason = phrase("convert.row_absent", number=number, row=due.worded(names))
        return Mistake(reason, phrase("convert.half_equation") if half else None)
    written = constraints_of(typed)[given.row or 0]
    values = {"number": number, "row": due.worded(names), "given": written.worded(names)}
    slacks = [k for k, v in enumerate(written.a) if v and not due.a[k] and not typed.c[k]]
    is_shared = any(sum(map(bool, typed.column(k))) > 1 for k in slacks)
    why = phrase("convert.shared_slack") if is_shared else _misconception(due, given, written)
    return Mistake(phrase("convert.row_wrong", **values), why)


def _misconception(due: Constraint, given: Constraint, written: Constraint) -> Phrase | None:
    if not _is_parallel(due, given):
        return None
    wanted, found = due.normalised, given.normalised
    if wanted.b != found.b:
        return phrase("convert.side_sign") if wanted.b == -found.b else None
    if found.relation == "=":
        return phrase("convert.no_slack")
    if wanted.relation == "=":
        return phrase("convert.half_equation" if written == given else "convert.idle_slack")
    is_turned = found.relation == MIRRORED[wanted.relation]
    return phrase("convert.slack_sign" if is_turned and written != given else "convert.not_turned")


def _objective(original: Problem, typed: Problem, link: Link, same_set: bool) -> Mistake | None:
    """Her equations may be used to rewrite the objective, but only if they are right."""
    goal = link.pulled(Constraint(original.c, "=", ZERO))
    right = replace(typed, sense=original.sense, c=goal.a, constant=-goal.b)
    if not same_set:
        right = replace(right, A=(), relations=(), b=(), bounds=(FREE,) * typed.n)
    fit = objective_fit(right, typed) if any(goal.a) else None
    if fit is not None and fit.agrees:
        return None
    turn = original.direction * typed.direction
    due = linear((turn * v for v in right.c), typed.names, turn * right.constant)
    found = linear(typed.c, typed.names, typed.constant)
    reason = phrase("convert.objective", sense=typed.sense, right=due, found=found)
    return Mistake(reason, phrase("convert.not_negated") if fit else None)


def _is_within(a: Vector, parts: Vector) -> bool:
    return any(a) and all(part or not v for v, part in zip(a, parts, strict=True))


def _is_parallel(first: Constraint, second: Constraint) -> bool:
    return first.normalised.a == second.normalised.a
