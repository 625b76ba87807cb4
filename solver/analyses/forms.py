"""A problem in inequality, nonnegative or equation form, with the way there and back."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import Literal

from ..equations import DEFAULT_NAMING, Naming, to_equations
from ..linear_algebra import unit_vector
from ..numbers import ZERO, Vector, dot
from ..phrases import Linear, Name, Phrase, Sign, linear, phrase
from ..problem import FREE, NONNEGATIVE, Problem, Relation, Sense
from ..records import record

# inequality: Ax <= b. nonnegative: Ax <= b, x >= 0. equation: Ax = b, x >= 0.
Form = Literal["inequality", "nonnegative", "equation"]
FORMS: tuple[Form, ...] = ("inequality", "nonnegative", "equation")


@record
class Conversion:
    """Original variable j is `shifts[j] + substitution[j] · (the new variables)`."""

    original: Problem
    form: Form
    problem: Problem
    substitution: tuple[Vector, ...]
    shifts: Vector
    steps: tuple[Phrase, ...]

    def back(self, x: Vector) -> Vector:
        """A point of the new problem in the original variables."""
        return tuple(s + dot(row, x) for s, row in zip(self.shifts, self.substitution, strict=True))

    def original_value(self, value: Fraction) -> Fraction:
        return value if self.problem.sense == self.original.sense else -value

    def expression(self, j: int) -> Linear:
        terms = linear(self.substitution[j], self.problem.names).terms
        return Linear(tuple(term for term in terms if term[0]), self.shifts[j], constant_first=True)


def convert(
    problem: Problem,
    form: Form,
    sense: Sense = "max",
    relation: Relation = "<=",
    naming: Naming = DEFAULT_NAMING,
) -> Conversion:
    """`relation` is that of the inequalities; the equation form has no use for it.

    >>> given = Problem.of("min", [1, 2], [[1, 1]], ">=", [3], [[None, None], [0, None]])
    >>> convert(given, "equation").problem.names
    ('x1+', 'x1-', 'x2', 'x3')
    """
    result = (
        _with_free_variables(problem) if form == "inequality" else _equations(problem, form, naming)
    )
    new, steps = result.problem, list(result.steps)
    if new.sense != sense:
        new = replace(new, sense=sense, c=_negated(new.c), constant=-new.constant)
        steps.insert(0, phrase(f"forms.step_to_{sense}"))
    if form != "equation":
        rows: list[tuple[Vector, Fraction]] = []
        for i, (a, own, b) in enumerate(zip(new.A, new.relations, new.b, strict=True)):
            rows += [(a, b)] if own in (relation, "=") else []
            rows += [(_negated(a), -b)] if own != relation else []
            if own != relation:
                key = "split_row" if own == "=" else "negate_row"
                row = _row_name(problem, new, i)
                steps.append(phrase(f"forms.step_{key}", row=row, sign=Sign(relation)))
        A, sides = tuple(a for a, _ in rows), tuple(b for _, b in rows)
        new = replace(new, A=A, relations=(relation,) * len(rows), b=sides)
    return replace(result, problem=new, steps=tuple(steps))


def with_bound_rows(problem: Problem, keep_signs: bool) -> tuple[Problem, tuple[int, ...]]:
    """Bounds as further rows, and the variable of each. `keep_signs` spares a bound at zero."""
    A, relations, b = list(problem.A), list(problem.relations), list(problem.b)
    bounds, variables = [], []
    for j, (low, high) in enumerate(problem.bounds):
        keep_low = keep_signs and low == 0
        keep_high = keep_signs and high == 0 and not keep_low
        bounds.append((ZERO if keep_low else None, ZERO if keep_high else None))
        for end, kept, lower in ((low, keep_low, True), (high, keep_high, False)):
            if end is not None and not kept:
                A.append(unit_vector(problem.n, j))
                relations.append(">=" if lower else "<=")
                b.append(end)
                variables.append(j)
    rows = replace(problem, A=tuple(A), relations=tuple(relations), b=tuple(b))
    return replace(rows, bounds=tuple(bounds)), tuple(variables)


def _with_free_variables(problem: Problem) -> Conversion:
    new, variables = with_bound_rows(problem, keep_signs=False)
    names = [Name(problem.names[j]) for j in dict.fromkeys(variables)]
    steps = (phrase("forms.step_bound_rows", names=names),) if names else ()
    identity = tuple(unit_vector(problem.n, j) for j in range(problem.n))
    return Conversion(problem, "inequality", new, identity, (ZERO,) * problem.n, steps)


def _equations(problem: Problem, form: Form, naming: Naming) -> Conversion:
    """The simplex method's own equations, with each row turned back to the sign it was given in."""
    equations = to_equations(problem, naming=naming)
    roles = ("decision", "slack") if form == "equation" else ("decision",)
    columns = [column for column in equations.columns if column.role in roles]
    width = len(columns)
    rows = [
        [o.sign * v for v in row] for row, o in zip(equations.rows, equations.origins, strict=True)
    ]
    given: tuple[Relation, ...] = tuple(
        "<=" if origin.is_bound else problem.relations[origin.index] for origin in equations.origins
    )
    new = Problem(
        problem.sense,
        equations.costs[:width],
        tuple(tuple(row[:width]) for row in rows),
        tuple("=" if form == "equation" else own for own in given),
        tuple(row[-1] for row in rows),
        (NONNEGATIVE,) * width,
        equations.constant,
        equations.names[:width],
    )
    substitution = tuple(
        tuple(Fraction(c.sign if (c.role, c.source) == ("decision", j) else 0) for c in columns)
        for j in range(problem.n)
    )
    result = Conversion(problem, form, new, substitution, equations.shifts, ())
    steps = []
    for j, (low, high) in enumerate(problem.bounds):
        name, expression = Name(problem.names[j]), result.expression(j)
        parts = [Name(part) for _, part in expression.terms]
        if low != 0:
            key = "forms.step_free" if (low, high) == FREE else "forms.step_shift"
            steps.append(phrase(key, name=name, expression=expression, parts=parts))
        if low is not None and high is not None:
            steps.append(phrase("forms.step_upper", name=name, part=parts[0], side=high - low))
    for column in columns:
        if column.role == "slack":
            key = "forms.step_slack" if given[column.source] == "<=" else "forms.step_surplus"
            row = _row_name(problem, replace(new, relations=given), column.source)
            steps.append(phrase(key, row=row, name=Name(column.name)))
    return replace(result, steps=tuple(steps))


def _row_name(original: Problem, new: Problem, i: int) -> Phrase:
    if i < original.m:
        return phrase("forms.row_numbered", row=i + 1)
    name = next(name for name, a in zip(new.names, new.A[i], strict=True) if a)
    return phrase("forms.row_bound", name=Name(name), sign=Sign(new.relations[i]), side=new.b[i])


def _negated(values: Vector) -> Vector:
    return tuple(-v for v in values)
