"""Arithmetic on places on paper."""

from __future__ import annotations

import math

from ..figures import XY


def distance(p: XY, start: XY, end: XY) -> float:
    (x, y), (u, v) = p, start
    dx, dy = end[0] - u, end[1] - v
    t = ((x - u) * dx + (y - v) * dy) / (dx * dx + dy * dy or 1)
    t = 0.0 if t < 0.0 else 1.0 if t > 1.0 else t
    return math.hypot(x - (u + dx * t), y - (v + dy * t))


def scaled(v: XY, factor: float) -> XY:
    return v[0] * factor, v[1] * factor


def moved(p: XY, direction: XY, length: float) -> XY:
    return p[0] + direction[0] * length, p[1] + direction[1] * length


def between(p: XY, q: XY, t: float) -> XY:
    return p[0] + (q[0] - p[0]) * t, p[1] + (q[1] - p[1]) * t
