"""A solution's conclusion, with its certificate multiplied out."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache

from ...solver import certificates
from ...solver.certificates import Certificate
from ...solver.numbers import ZERO, Vector, dot
from ...solver.phrases import Name, linear, products
from ...solver.problem import Problem, default_names
from ...solver.rules import step_length
from ...solver.trace import Trace
from ...solver.view import View
from ..blocks import Block, Content, Paragraph, Table, Text, Together, text
from ..catalogue import Speaker
from ..maths import Maths, maths

Line = list[Content | None]


def verdict_blocks(trace: Trace, view: View, say: Speaker) -> list[Block]:
    problem, value = trace.problem, trace.objective
    sentences = [say(f"solution.is_{trace.status}", x=trace.x, value=value)]
    if trace.x and problem.names != default_names(problem.n):
        sentences.append(say("solution.order", names=[Name(name) for name in problem.names]))
    if value is not None:
        sentences += _other_optimum(trace, view, say)
        if view.direction() != problem.direction:
            sentences.append(say("solution.negated_value", z=Name(view.z), shown=-value))
    proof = certificate_blocks(problem, trace.certificate, say)
    return [Together([Paragraph(text(*sentences, between=" ")), *proof])]


def verdict_summary(trace: Trace, say: Speaker) -> Text:
    proof = trace.certificate
    values = {"value": trace.objective, "x": proof.x, "y": proof.y, "ray": proof.ray}
    verdict = say(f"solution.summary_{trace.status}", **values)
    if trace.cycle is None:
        return verdict
    return text(say("solution.summary_cycle", length=trace.cycle.length), " ", verdict)


def certificate_blocks(problem: Problem, proof: Certificate, say: Speaker) -> list[Block]:
    """Refuses to print a certificate that the independent checker does not pass."""
    if fault := certificates.violation(problem, proof):
        raise ArithmeticError(f"a key's certificate is invalid: {fault}")
    x, y, ray = proof.x or (), proof.y or (), proof.ray or ()
    if proof.status == "unbounded":
        rows = zip(problem.A, problem.relations, strict=True)
        lines = [
            _line(_label("(Ad)_{k}", i), a, ray, sign, ZERO) for i, (a, sign) in enumerate(rows, 1)
        ]
        lines.append(
            _line(maths("c^T d"), problem.c, ray, ">" if problem.sense == "max" else "<", ZERO)
        )
        return _displayed(say("solution.proof_unbounded", x=x, ray=ray), lines)
    if proof.status == "infeasible":
        return _infeasibility(problem, y, say)
    if not y:
        return []
    lines = [
        _line(
            _label("y^T A_{k}", j + 1),
            y,
            problem.column(j),
            certificates.column_relation(problem, j, problem.direction),
            cost,
        )
        for j, cost in enumerate(problem.c)
    ]
    rest = certificates.dual_rest(problem, y)
    lines.append(_line(maths("y^T b"), y, problem.b, extra=rest))
    lines.append(_line(maths("c^T x^*"), problem.c, x, extra=problem.constant))
    note = [say.paragraph("solution.with_bounds", style="note")] if rest else []
    return [*_displayed(say("solution.proof_optimal", y=y), lines), *note]


def _infeasibility(problem: Problem, y: Vector, say: Speaker) -> list[Block]:
    for name, (low, high) in zip(problem.names, problem.bounds, strict=True):
        if low is not None and high is not None and low > high:
            return [say.paragraph("solution.crossed_bounds", name=Name(name))]
    columns = [problem.column(j) for j in range(problem.n)]
    lines = [_line(_label("y^T A_{k}", j), y, column) for j, column in enumerate(columns, 1)]
    lines.append(_line(maths("y^T b"), y, problem.b))
    sums = [dot(y, column) for column in columns]
    contradiction = say.paragraph(
        "solution.contradiction" if any(sums) else "solution.plain_contradiction",
        left=linear(sums, problem.names),
        side=dot(y, problem.b),
        floor=certificates.farkas_floor(problem, y),
    )
    return [*_displayed(say("solution.proof_infeasible", y=y), lines), contradiction]


def _line(
    label: Maths,
    left: Vector,
    right: Vector,
    sign: str | None = None,
    side: Fraction = ZERO,
    extra: Fraction = ZERO,
) -> Line:
    """`label = a1·b1 + ... = value`, and how that stands to `side`. `extra` is added to both."""
    terms, total = products(left, right), dot(left, right)
    if extra:
        label, total = maths("{label} + {extra}", label=label, extra=extra), total + extra
    return [
        label,
        maths("= {sum} + {extra}" if extra else "= {sum}", sum=terms, extra=extra),
        maths(f"= {{v}} {sign} {{side}}" if sign else "= {v}", v=total, side=side),
    ]


@lru_cache(maxsize=256)
def _label(source: str, k: int) -> Maths:
    return maths(source, k=k)


def _displayed(intro: Text, lines: list[Line]) -> list[Block]:
    return [Paragraph(intro, keep_with_next=True), Table(lines, align="rll")]


def _other_optimum(trace: Trace, view: View, say: Speaker) -> list[Text]:
    """A zero in the objective row counts only where its edge really leads somewhere else."""
    tableau, equations = trace.final, trace.equations
    for j in tableau.nonbasic:
        if j >= tableau.real or tableau.objective.nums[j] or any(tableau.price(j)):
            continue
        length, direction = step_length(tableau, j), equations.direction(tableau.edge(j))
        if length is None and any(direction):
            return [say("solution.other_ray", ray=direction)]
        if length and any(direction):
            x = tuple(a + length * d for a, d in zip(trace.x or (), direction, strict=True))
            return [say("solution.other_point", name=Name(view.names[j]), x=x)]
    return []
