"""How a problem becomes the equations that the method starts from."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise

from ...solver.equations import Equations
from ...solver.phrases import Linear, Name, linear, name_of, phrase
from ...solver.view import View
from ..blocks import Block, Content, Paragraph, Row, System, equated, nonnegative, text
from ..catalogue import Speaker
from ..maths import Maths, maths
from .conventions import sense_word


def conversion_blocks(view: View, say: Speaker, artificials: bool = True) -> list[Block]:
    """`artificials` is false where the work starts from a given basis."""
    equations = view.equations
    width = len(view.names) if artificials else equations.real
    sentences = _changes(view, say)
    added = [Name(name) for name in view.names[equations.real : width]]
    if added and equations.start == "auxiliary":
        sentences.append(say("solution.auxiliary", name=added[0]))
    elif added:
        sentences.append(say("solution.artificials", names=added, count=len(added)))
    big_m = bool(added) and equations.start == "big-m"
    if big_m:
        sentences.append(say("solution.penalty"))
    names, costs = view.names[:width], view.costs("big-m" if big_m else "two")[:width]
    same = view.direction() == equations.problem.direction
    constant = equations.constant if same else -equations.constant
    goal = Row(
        linear(costs, names, constant),
        label=phrase(f"core.{sense_word(view)}"),
        lead=equated(view.z),
    )
    rows = [Row(linear(list(row)[:width], names), "=", row[-1]) for row in equations.rows]
    intro = Paragraph(text(*sentences, between=" "), keep_with_next=True)
    return [intro, System([goal, *rows], [nonnegative(names)], names)]


def _changes(view: View, say: Speaker) -> list[Content]:
    equations, problem = view.equations, view.equations.problem
    uses = [origin.index for origin in equations.origins if not origin.is_bound]
    negated = [
        o.index + 1
        for o in equations.origins
        if o.sign < 0 and uses.count(o.index) == 1 and not o.is_bound
    ]
    bounded = [Name(problem.names[o.index]) for o in equations.origins if o.is_bound]
    slacks = [name_of(column.name) for column in equations.columns if column.role == "slack"]
    sentences: list[Content] = []
    if view.direction() != problem.direction:
        sentences.append(say("solution.negated", z=Name(view.z)))
    if substitutions := _substitutions(equations):
        sentences.append(say("solution.substitute", substitutions=substitutions))
    lists = {
        "bound_rows": bounded,
        "split_rows": [index + 1 for index, following in pairwise(uses) if index == following],
        "negated_rows": negated,
        "slacks": slacks,
    }
    for key, items in lists.items():
        if isinstance(items, list) and items:
            sentences.append(say(f"solution.{key}", names=items, rows=items, count=len(items)))
    if not slacks and problem.m:
        sentences.append(say("solution.no_slacks"))
    return sentences


def _substitutions(equations: Equations) -> list[Maths]:
    found: list[Maths] = []
    if equations.names[: equations.problem.n] == equations.problem.names:
        return found
    for j, name in enumerate(equations.problem.names):
        parts = [c for c in equations.columns if c.role == "decision" and c.source == j]
        if parts[0].name != name:
            terms = tuple((Fraction(part.sign), part.name) for part in parts)
            value = Linear(terms, equations.shifts[j], constant_first=True)
            found.append(maths("{x} = {value}", x=Name(name), value=value))
    return found
