"""Describe all optimal solutions of a problem."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ...generator.kinds.optimal_set import OptimalSetInstance
from ...solver.numbers import ONE
from ...solver.phrases import phrase
from ..answers.optima import (
    SHAPES,
    mark_optima,
    mark_verdict,
    optima_fields,
    optima_model,
    optima_of,
    optima_specimens,
)
from ..findings import Part
from ..kind import Marker, Setting, Specimen
from ..outline import Choice, Outline
from ..scorecard import Scorecard

_PARTS = (
    Part("result", ONE, phrase("result.part_result")),
    Part("optimum", Fraction(5), phrase("optima.part_optimum")),
)


def _mark(task: OptimalSetInstance, _: Setting, card: Scorecard) -> None:
    truth = optima_of(task.problem)
    mark_optima(card, truth)
    mark_verdict(card, truth, 0)


def _specimens(task: OptimalSetInstance, _: Setting) -> Iterator[Specimen]:
    truth = optima_of(task.problem)
    return optima_specimens(truth, optima_model(truth))


MARKER = Marker[OptimalSetInstance](
    part_names=tuple(part.name for part in _PARTS),
    parts=lambda _: _PARTS,
    fields=lambda task, _: optima_fields(task.problem, SHAPES),
    model=lambda task, _: optima_model(optima_of(task.problem)),
    mark=_mark,
    specimens=_specimens,
    unique=lambda _: ("result", "value"),
    outline=Outline(("value", "optima", "x", "ray"), (Choice("result", SHAPES),)),
)
