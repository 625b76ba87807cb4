"""The dual problem, its solution from the last tableau, and the four cases."""

from __future__ import annotations

from ...solver.analyses.duality import Dual, dual_of, primal_dual_case
from ...solver.analyses.optimal_basis import DualSolution, dual_solution
from ...solver.notation import Notation
from ...solver.numbers import ONE
from ...solver.phrases import Name, Sign, linear, products
from ...solver.problem import FREE, Bound, Problem
from ...solver.trace import Trace
from ...solver.view import View
from ..blocks import Block, Content, Heading, Row, System, Table
from ..catalogue import Speaker
from ..explain.grids import grid_block
from ..explain.verdict import certificate_blocks
from ..maths import maths
from .report import Report, lead, listing, report, variables


def dual_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    pair = dual_of(trace.problem)
    blocks = dual_blocks(pair, say)
    y = value = None
    if trace.status == "optimal":
        found = dual_solution(trace)
        y = pair.complete(found.y)
        value = pair.problem.value(y)
        blocks += _solution_blocks(found, pair, notation, say)
        total = maths(
            "{sum} + {k}" if pair.problem.constant else "{sum}",
            sum=products(pair.problem.c, y),
            k=pair.problem.constant,
        )
        blocks.append(
            say.paragraph(
                "duality.dual_optimum",
                names=tuple(variables(pair.problem.names)),
                y=y,
                sum=total,
                value=value,
            )
        )
    else:
        blocks.append(say.paragraph("duality.dual_no_optimum"))
    return report(say, "dual", blocks, problem=pair.problem.to_json(), y=y, objective=value)


def dual_blocks(pair: Dual, say: Speaker) -> list[Block]:
    """How each row and each variable turns into its counterpart, and the result."""
    primal, dual = pair.primal, pair.problem
    rows: list[list[Content | None]] = [
        [
            say("duality.constraint_with", row=i + 1, sign=Sign(relation)),
            _sign(dual.names[i], dual.bounds[i], say),
        ]
        for i, relation in enumerate(primal.relations)
    ]
    rows += [
        [
            _sign(name, primal.bounds[j], say),
            say("duality.constraint_with", row=j + 1, sign=Sign(dual.relations[j])),
        ]
        for j, name in enumerate(primal.names)
    ]
    return [
        *bound_blocks(pair, say),
        lead(say, f"duality.dual_rule_{primal.sense}"),
        listing([say("duality.primal"), say("duality.dual")], rows),
        lead(say, "duality.dual_is"),
        System.of(dual),
    ]


def bound_blocks(pair: Dual, say: Speaker) -> list[Block]:
    if not pair.bounded:
        return []
    names = variables(dict.fromkeys(pair.primal.names[j] for j in pair.bounded))
    return [lead(say, "duality.dual_bounds", names=names), System.of(pair.primal)]


def cases_report(trace: Trace, notation: Notation, say: Speaker) -> Report:
    cases = primal_dual_case(trace.problem)
    pair, statuses = cases.pair, ("optimal", "unbounded", "infeasible")
    held = (cases.primal.status, cases.dual.status)
    possible = [("optimal",) * 2, statuses[1:], statuses[:0:-1], ("infeasible",) * 2]
    table = Table(
        [[say("duality.primal"), say("duality.dual")]]
        + [[say(f"duality.status_{status}") for status in case] for case in possible],
        header_rows=1,
        row_rules=(1,),
        side=[None, *(say("duality.this_case") if case == held else None for case in possible)],
        align="l",
    )
    blocks: list[Block] = [
        *bound_blocks(pair, say),
        lead(say, "duality.dual_is"),
        System.of(pair.problem),
        lead(say, "duality.cases_lead"),
        table,
        say.paragraph(f"duality.case_{cases.case}"),
        Heading(say("duality.proof_primal"), 3),
        *certificate_blocks(pair.primal, cases.primal, say),
    ]
    # An optimum's proof serves both problems, and a ray already rules out every dual point.
    if cases.primal.status == "infeasible":
        blocks += [
            Heading(say("duality.proof_dual"), 3),
            say.paragraph("duality.proof_letters", style="note"),
        ]
        blocks += certificate_blocks(pair.problem, cases.dual, say)
    return report(
        say,
        "cases",
        blocks,
        case=cases.case,
        primal={"status": cases.primal.status, "certificate": cases.primal.to_json()},
        dual={"status": cases.dual.status, "certificate": cases.dual.to_json()},
        problem=pair.problem.to_json(),
    )


def _solution_blocks(
    found: DualSolution, pair: Dual, notation: Notation, say: Speaker
) -> list[Block]:
    equations, names = found.equations, pair.problem.names
    view = View(equations, notation)
    blocks: list[Block] = [Heading(say("duality.dual_from_tableau"), 3)]
    if found.prices:
        rows: list[list[Content | None]] = [
            [
                Name(price.column),
                view.objective_entry(found.tableau, equations.names.index(price.column)),
                price.reduced,
                price.cost,
                price.entry,
                maths("{y} = {value}", y=Name(names[price.row]), value=found.y[price.row]),
            ]
            for price in found.prices
        ]
        header: list[Content | None] = [
            say("duality.column"),
            say("duality.in_tableau"),
            *map(maths, ("z_j - c_j", "c_j", "a_ij")),
            None,
        ]
        blocks += [
            grid_block(view.grid(found.tableau)),
            lead(say, "duality.dual_read"),
            listing(header, rows),
        ]
    tight = _tight_rows(pair.problem, found)
    if len(found.prices) < equations.problem.m and tight.rows:
        blocks += [lead(say, "duality.dual_equations"), tight]
    if pair.bounded:
        blocks.append(say.paragraph("duality.dual_bound_prices"))
    return blocks


def _tight_rows(dual: Problem, found: DualSolution) -> System:
    """One equation of yᵀB = c_Bᵀ for each basic variable."""
    equations, rows = found.equations, []
    for j in found.tableau.basis:
        column = equations.columns[j]
        if column.role == "decision":
            left = linear(dual.A[column.source], dual.names)
            rows.append(Row(left, "=", dual.b[column.source], note=Name(column.name)))
        elif not (origin := equations.origins[column.source]).is_bound:
            left = linear([ONE], [dual.names[origin.index]])
            rows.append(Row(left, "=", 0, note=Name(column.name)))
    return System(rows, variables=dual.names)


def _sign(name: str, bound: Bound, say: Speaker) -> Content:
    if bound == FREE:
        return say("core.free", names=[Name(name)], count=1)
    return maths("{x} {sign} 0", x=Name(name), sign=Sign(">=" if bound[1] is None else "<="))
