"""The test of a point by complementary slackness."""

from __future__ import annotations

from typing import Any

from ...solver.analyses.slackness import Slackness
from ...solver.certificates import HOLDS
from ...solver.numbers import Vector, dot
from ...solver.phrases import Name, Sign, linear, products
from ...solver.problem import Problem
from ..blocks import Block, Content, Row, System
from ..catalogue import Speaker
from ..maths import maths
from .duality import bound_blocks
from .report import lead, listing, sentences, variables


def slackness_blocks(result: Slackness, say: Speaker) -> list[Block]:
    primal, dual, x = result.pair.primal, result.pair.problem, result.x
    names = tuple(variables(primal.names))
    blocks: list[Block] = [say.paragraph("complementarity.point", names=names, x=x)]
    if result.outcome == "infeasible" and result.violation:
        return [*blocks, sentences([say(result.violation), say("complementarity.infeasible")])]
    rows: list[list[Content | None]] = [
        [
            i + 1,
            maths(
                "{sum} = {value} {sign} {side}" if i in result.loose else "{sum} = {value}",
                sum=products(a, x),
                value=dot(a, x),
                sign=Sign(primal.relations[i][0]),
                side=primal.b[i],
            ),
            maths("{y} = 0", y=Name(dual.names[i]))
            if i in result.loose
            else say("complementarity.tight"),
        ]
        for i, a in enumerate(primal.A)
    ]
    header = [
        say("complementarity.constraint"),
        say("complementarity.left_side"),
        say("complementarity.consequence"),
    ]
    blocks += [*bound_blocks(result.pair, say), lead(say, "complementarity.dual"), System.of(dual)]
    blocks += [lead(say, "complementarity.rows"), listing(header, rows)]
    if result.tight:
        blocks += [lead(say, "complementarity.columns"), _equations(result)]
    else:
        blocks.append(say.paragraph("complementarity.no_columns"))
    return [*blocks, sentences(_conclusion(result, say))]


def slackness_data(result: Slackness) -> dict[str, Any]:
    return {
        "point": result.x,
        "outcome": result.outcome,
        "loose_rows": [i + 1 for i in result.loose],
        "tight_dual_rows": [j + 1 for j in result.tight],
        "complementary": result.y,
        "improving_direction": result.direction,
    }


def _equations(result: Slackness) -> System:
    primal, dual = result.pair.primal, result.pair.problem
    unknown = [i for i in range(dual.n) if i not in result.loose]
    names = [dual.names[i] for i in unknown]
    rows = [
        Row(
            linear([dual.A[j][i] for i in unknown], names),
            "=",
            dual.b[j],
            note=maths("({x} = {value})", x=Name(primal.names[j]), value=result.x[j]),
        )
        for j in result.tight
    ]
    return System(rows, variables=names)


def _conclusion(result: Slackness, say: Speaker) -> list[Content]:
    dual, y = result.pair.problem, result.y
    optimal = result.outcome == "optimal"
    key = result.solutions
    parts: list[Content] = [
        say(
            f"complementarity.{key}" + ("_feasible" if key == "many" and optimal else ""),
            names=tuple(variables(dual.names)),
            y=y,
        )
    ]
    if optimal:
        return [*parts, say("complementarity.optimal", value=result.pair.primal.value(result.x))]
    parts += [_broken(dual, y, say)] if y else []
    return [*parts, say("complementarity.not_optimal", direction=result.direction)]


def _broken(dual: Problem, y: Vector, say: Speaker) -> Content:
    for name, value, (low, high) in zip(dual.names, y, dual.bounds, strict=True):
        if (low is not None and value < 0) or (high is not None and value > 0):
            return say(
                "complementarity.sign", name=Name(name), sign=Sign(">=" if value < 0 else "<=")
            )
    j = next(j for j, a in enumerate(dual.A) if not HOLDS[dual.relations[j]](dot(a, y), dual.b[j]))
    numbers = {"sum": products(dual.A[j], y), "value": dot(dual.A[j], y), "side": dual.b[j]}
    return say("complementarity.row", row=j + 1, sign=Sign(dual.relations[j]), **numbers)
