"""Write the dual of a linear program."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...generator.kinds.dual import DualInstance
from ...solver.analyses.duality import dual_of
from ...solver.linear_algebra import transpose
from ...solver.numbers import ONE, Vector
from ...solver.phrases import phrase
from ...solver.problem import FREE, NONNEGATIVE, Problem
from ..fields import Field
from ..findings import Part
from ..kind import Marker, Setting, Specimen
from ..outline import Outline
from ..programs.dual_check import mark_dual
from ..programs.equivalence import MIRRORED

PARTS = (Part("dual", ONE, phrase("dual.title")),)


def _dual(task: DualInstance) -> Problem:
    return dual_of(task.problem).problem


def _specimens(task: DualInstance, setting: Setting) -> Iterator[Specimen]:
    dual = _dual(task)
    negated = replace(dual, sense=task.problem.sense, c=_minus(dual.c))
    valid = {
        "rows in reverse": replace(
            dual, A=dual.A[::-1], relations=dual.relations[::-1], b=dual.b[::-1]
        ),
        "negated objective": negated,
        "every variable negated": replace(
            dual,
            c=_minus(dual.c),
            A=tuple(map(_minus, dual.A)),
            bounds=tuple(bound[::-1] for bound in dual.bounds),
        ),
    }
    first_sign = NONNEGATIVE if dual.bounds[0] == FREE else FREE
    wrong = {
        "sense kept": replace(dual, sense=task.problem.sense),
        "wrong sign": replace(dual, bounds=(first_sign, *dual.bounds[1:])),
    }
    if set(dual.relations) != {"="}:
        wrong["reversed"] = replace(dual, relations=tuple(MIRRORED[r] for r in dual.relations))
    if dual.m == dual.n and transpose(dual.A) != dual.A:
        wrong["not transposed"] = replace(dual, A=transpose(dual.A))
    yield from (Specimen(name, [("dual", own)]) for name, own in valid.items())
    yield from (Specimen(name, [("dual", own)], "conclusion") for name, own in wrong.items())


def _minus(values: Vector) -> Vector:
    return tuple(-v for v in values)


MARKER = Marker[DualInstance](
    part_names=("dual",),
    parts=lambda _: PARTS,
    fields=lambda task, _: [
        Field("dual", "system", phrase("dual.title"), "dual", labels=_dual(task).names)
    ],
    model=lambda task, _: [("dual", _dual(task))],
    mark=lambda task, _, card: mark_dual(card, "dual", task.problem),
    specimens=_specimens,
    outline=Outline(("dual",)),
)
