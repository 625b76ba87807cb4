"""The result of a problem that is too large for its steps to be of use."""

from __future__ import annotations

from collections.abc import Sequence

from ..solver.numbers import Vector
from ..solver.phrases import Name
from ..solver.problem import default_names
from ..solver.trace import Trace
from .blocks import Block, LongTable, Paragraph, text
from .catalogue import Speaker


def brief_blocks(trace: Trace, say: Speaker) -> list[Block]:
    """The verdict, and the nonzero entries of its certificate."""
    problem, proof, value = trace.problem, trace.certificate, trace.objective
    sentences = [say(f"commands.{trace.status}", value=value)]
    if value is not None and value.denominator > 1:
        sentences.append(say("commands.roughly", value=say.decimal(value, 6)))
    sentences.append(say("commands.size", m=problem.m, n=problem.n, pivots=len(trace.pivots)))
    return [
        Paragraph(text(*sentences, between=" ")),
        *_entries("point", problem.names, proof.x, say),
        *_entries("multipliers", default_names(problem.m, "y"), proof.y, say),
        *_entries("ray", problem.names, proof.ray, say),
    ]


def _entries(what: str, names: Sequence[str], vector: Vector | None, say: Speaker) -> list[Block]:
    if not vector:
        return []
    title = say(f"commands.{what}")
    rows = [(Name(name), value) for name, value in zip(names, vector, strict=True) if value]
    if not rows:
        return [say.paragraph("commands.all_zero", what=title)]
    return [LongTable([title, say("commands.nonzero")], rows, (0.25, 0.75))]
