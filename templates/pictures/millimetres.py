"""Arithmetic on places on paper."""

from __future__ import annotations

import math

from ..figures import XY


def distance(p: XY, start: XY, end: XY) -> float:
    dx, dy = end[0] - start[0], end[1] - start[1]
    t = ((p[0] - start[0]) * dx + (p[1] - start[1]) * dy) / (dx * dx + dy * dy or 1)
    return math.dist(p, between(start, end, min(1, max(0, t))))


def scaled(v: XY, factor: float) -> XY:
    return v[0] * factor, v[1] * factor


def moved(p: XY, direction: XY, length: float) -> XY:
    return p[0] + direction[0] * length, p[1] + direction[1] * length


def between(p: XY, q: XY, t: float) -> XY:
    return moved(p, (q[0] - p[0], q[1] - p[1]), t)
