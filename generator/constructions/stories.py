"""The stories of the `model` kind: plausible figures, and the linear program that they describe.

Each is told in `templates/messages/story.toml`, whose placeholders name its figures.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ...solver.problem import Relation, Sense
from ..stream import Stream

Figures = dict[str, int]
Row = tuple[int, int, Relation, int]


@dataclass(frozen=True)
class Draft:
    """Figures for the text, and their program. `constant` belongs to the objective."""

    figures: Figures
    sense: Sense
    c: tuple[int, int]
    rows: Sequence[Row]
    constant: int = 0


@dataclass(frozen=True)
class Story:
    """`goal` and `rows` name the objective and the constraints, as messages of `story.toml`."""

    topic: str
    goal: str
    rows: tuple[str, ...]
    draw: Callable[[Stream], Draft]


def _resources(
    sense: Sense,
    plan: range,
    prices: range,
    needs: Sequence[range],
    unit: Sequence[int],
    stream: Stream,
) -> Draft:
    """Limits to keep or needs to meet. Two are tight at a plan; `unit` rounds the third."""
    x, y = stream.choice(plan), stream.choice(plan)
    c = stream.choice(prices), stream.choice(prices)
    figures, loose = {"c1": c[0], "c2": c[1]}, stream.below(len(needs))
    rows: list[Row] = []
    for i, choices in enumerate(needs):
        p, q = stream.choice(choices), stream.choice(choices)
        side = p * x + q * y
        if i == loose:
            steps = stream.integer(1, 3)
            side = (side // unit[i] + (steps if sense == "max" else -steps)) * unit[i]
        figures |= {f"a{i + 1}1": p, f"a{i + 1}2": q, f"b{i + 1}": side}
        rows.append((p, q, "<=" if sense == "max" else ">=", side))
    return Draft(figures, sense, c, rows)


def _blend(
    relation: Relation, good: range, poor: range, dear: range, cheap: range, stream: Stream
) -> Draft:
    """The dearer ingredient is the better one, and is in short supply."""
    first, second = stream.choice(good), stream.choice(poor)
    share = stream.integer(min(first, second) + 1, max(first, second) - 1)
    share -= share % good.step
    c, total = (stream.choice(dear), stream.choice(cheap)), 10 * stream.integer(3, 15)
    stock = total + 10 * stream.integer(-4, 4)
    figures = {"c1": c[0], "c2": c[1], "p1": first, "p2": second, "p": share}
    rows: list[Row] = [
        (1, 1, ">=", total),
        (first - share, second - share, relation, 0),
        (1, 0, "<=", stock),
    ]
    return Draft(figures | {"total": total, "stock": stock}, "min", c, rows)


def _deliveries(amounts: range, costs: range, stream: Stream) -> Draft:
    """The variables are what the first source sends; the second one sends the rest."""
    d1, d2, s1, s2 = (stream.choice(amounts) for _ in range(4))
    s1, s2 = s1 + 2 * amounts.step, s2 + 2 * amounts.step
    c11, c12, c21, c22 = (stream.choice(costs) for _ in range(4))
    figures = {"d1": d1, "d2": d2, "s1": s1, "s2": s2}
    figures |= {"c11": c11, "c12": c12, "c21": c21, "c22": c22}
    rows: list[Row] = [
        (1, 1, "<=", s1),
        (1, 1, ">=", d1 + d2 - s2),
        (1, 0, "<=", d1),
        (0, 1, "<=", d2),
    ]
    return Draft(figures, "min", (c11 - c21, c12 - c22), rows, c21 * d1 + c22 * d2)


def _staff(skilled: range, new: range, stream: Stream) -> Draft:
    """The work to be done is that of a whole team, so that the optimum can be in whole people."""
    p, q, ratio = stream.choice(skilled), stream.choice(new), stream.integer(2, 4)
    c = 10 * stream.integer(11, 18), 5 * stream.integer(10, 18)
    x, y = stream.integer(3, 12), stream.integer(4, 20)
    places = x + y
    if stream.chance(1, 2):
        y, places = ratio * x, (ratio + 1) * x + stream.integer(2, 9)
    figures = {"c1": c[0], "c2": c[1], "a1": p, "a2": q, "work": p * x + q * y}
    rows: list[Row] = [(p, q, ">=", p * x + q * y), (1, 1, "<=", places), (-ratio, 1, "<=", 0)]
    return Draft(figures | {"places": places, "ratio": ratio}, "min", c, rows)


def _portfolio(budgets: range, stream: Stream) -> Draft:
    """Amounts are in thousands, and the return is in euros. The second asset is the risky one."""
    yields = stream.integer(2, 5), stream.integer(6, 12)
    risks = stream.choice((2, 4, 5, 10)), stream.choice((15, 20, 25, 30, 40))
    budget, share = stream.choice(budgets), stream.choice((20, 25, 30, 40, 50))
    loss = budget * stream.integer(8, 20) // 100
    figures = {"r1": yields[0], "r2": yields[1], "l1": risks[0], "l2": risks[1]}
    rows: list[Row] = [
        (1, 1, "<=", budget),
        (risks[0], risks[1], "<=", 100 * loss),
        (100 - share, -share, ">=", 0),
    ]
    figures |= {"budget": budget, "loss": loss, "share": share}
    return Draft(figures, "max", (10 * yields[0], 10 * yields[1]), rows)


def _upto(first: int, last: int, step: int = 1) -> range:
    return range(first, last + 1, step)


def _production(plan: range, profits: range, *needs: range) -> Callable[[Stream], Draft]:
    return partial(_resources, "max", plan, profits, needs, (10, 10, 10))


def _diet(plan: range, prices: range, *needs: range) -> Callable[[Stream], Draft]:
    return partial(_resources, "min", plan, prices, needs, [2 * need.step for need in needs])


STORIES: Mapping[str, Story] = {
    "joinery": Story(
        "production",
        "profit",
        ("boards", "assembly", "varnishing"),
        _production(_upto(10, 40, 5), _upto(30, 90, 10), _upto(2, 6), _upto(1, 5), _upto(1, 3)),
    ),
    "bicycles": Story(
        "production",
        "profit",
        ("tubing", "welding", "assembly"),
        _production(_upto(10, 50, 5), _upto(60, 180, 20), _upto(2, 5), _upto(1, 4), _upto(1, 5)),
    ),
    "sweets": Story(
        "production",
        "profit",
        ("cocoa", "sugar", "nuts"),
        _production(_upto(10, 60, 10), _upto(20, 60, 5), _upto(2, 6), _upto(1, 5), _upto(1, 4)),
    ),
    "herd": Story(
        "diet",
        "cost",
        ("protein", "calcium", "phosphorus"),
        _diet(_upto(2, 9), _upto(8, 18), _upto(2, 7), _upto(50, 300, 50), _upto(40, 200, 20)),
    ),
    "hike": Story(
        "diet",
        "cost",
        ("protein", "fibre", "iron"),
        _diet(_upto(2, 7), _upto(2, 7), _upto(10, 35, 5), _upto(4, 16, 2), _upto(2, 8)),
    ),
    "foundry": Story(
        "blending",
        "cost",
        ("amount", "copper", "stock"),
        partial(_blend, ">=", _upto(75, 90, 5), _upto(40, 60, 5), _upto(6, 9), _upto(3, 5)),
    ),
    "coal": Story(
        "blending",
        "cost",
        ("amount", "ash", "stock"),
        partial(_blend, "<=", _upto(5, 10), _upto(16, 26), _upto(140, 200, 10), _upto(80, 120, 10)),
    ),
    "gravel": Story(
        "transport",
        "cost",
        ("first_pit", "second_pit", "first_site", "second_site"),
        partial(_deliveries, _upto(40, 150, 10), _upto(3, 12)),
    ),
    "flour": Story(
        "transport",
        "cost",
        ("first_mill", "second_mill", "first_bakery", "second_bakery"),
        partial(_deliveries, _upto(15, 60, 5), _upto(10, 30, 2)),
    ),
    "helpline": Story(
        "staffing",
        "wages",
        ("calls", "places", "supervision"),
        partial(_staff, _upto(50, 80, 10), _upto(30, 45, 5)),
    ),
    "warehouse": Story(
        "staffing",
        "wages",
        ("parcels", "places", "supervision"),
        partial(_staff, _upto(120, 200, 20), _upto(60, 100, 20)),
    ),
    "foundation": Story(
        "investment",
        "return",
        ("budget", "loss", "bonds"),
        partial(_portfolio, _upto(100, 900, 50)),
    ),
    "savings": Story(
        "investment",
        "return",
        ("budget", "loss", "cautious"),
        partial(_portfolio, _upto(30, 120, 5)),
    ),
}
