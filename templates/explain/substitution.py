"""A vector put into a system of constraints, multiplied out line by line."""

from __future__ import annotations

from fractions import Fraction

from ...solver.numbers import Vector, dot
from ...solver.phrases import Sign, products
from ..blocks import Content
from ..maths import maths


def substituted(row: Vector, point: Vector, side: Fraction | None = None) -> list[Content | None]:
    """Two cells of a table: the sum, and its value with how that truly stands to `side`."""
    value = dot(row, point)
    total = maths("= {value}", value=value)
    if side is not None and value != side:
        total += maths("{sign} {side}", sign=Sign("<" if value < side else ">"), side=side)
    return [products(row, point), total]
