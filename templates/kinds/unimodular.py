"""Decide total unimodularity, and compare an integer program with its relaxation."""

from __future__ import annotations

from fractions import Fraction

from ...generator.constructions.unimodularity import bad_minor, class_sums, first_class
from ...generator.kinds.unimodular import UnimodularInstance
from ...grader.kind import Setting
from ...grader.kinds.unimodular import PARTS
from ...grader.vocabulary import spell
from ...solver.numbers import ZERO, Matrix
from ...solver.phrases import Phrase
from ...solver.simplex import solve
from ..blocks import Block, Content, Formula, Heading, Items, Space, System
from ..catalogue import Speaker
from ..explain.solution import solution_blocks
from ..kind import Pages
from ..maths import maths, set_of


def _statement(task: UnimodularInstance, setting: Setting, say: Speaker) -> list[Block]:
    asked = [say(f"unimodular.do_{part.name}") for part in PARTS if setting.asks(part.name)]
    return [
        say.paragraph("unimodular.statement", keep_with_next=True, n=task.problem.n),
        System.of(task.problem),
        Items(asked, "letter"),
    ]


def _key(task: UnimodularInstance, setting: Setting, say: Speaker) -> list[Block]:
    trace = solve(task.problem, naming=setting.notation.naming)
    best, whole = _values(task)
    values = {"x": task.whole, "best": best, "whole": whole, "gap": best - whole}
    return [
        Heading(say("unimodular.part_matrix"), 2),
        Formula(maths("A = {A}", A=task.problem.A)),
        say.paragraph("unimodular.criterion"),
        *_proof(task.problem.A, say),
        Heading(say("unimodular.part_relaxation"), 2),
        *solution_blocks(trace, setting.notation, say),
        Heading(say("unimodular.part_integer"), 2),
        say.paragraph(Phrase(f"unimodular.end_{task.outcome}", values)),
    ]


def _proof(matrix: Matrix, say: Speaker) -> list[Block]:
    if minor := bad_minor(matrix):
        rows, columns = ([k + 1 for k in indices] for indices in (minor.rows, minor.columns))
        return [
            say.paragraph("unimodular.witness", keep_with_next=True, rows=rows, columns=columns),
            Formula(maths("det {B} = {d}", B=minor.entries(matrix), d=minor.value(matrix))),
        ]
    chosen = first_class(matrix) or ()
    first, second = (
        set_of(i + 1 for i in range(len(matrix)) if (i in chosen) == inside)
        for inside in (True, False)
    )
    sums = tuple(class_sums(matrix, chosen, j)[0] for j in range(len(matrix[0])))
    return [say.paragraph("unimodular.classes", first=first, second=second, sums=sums)]


def _values(task: UnimodularInstance) -> tuple[Fraction, Fraction]:
    return solve(task.problem).objective or ZERO, task.problem.value(task.whole)


def _summary(task: UnimodularInstance, setting: Setting, say: Speaker) -> Content:
    best, whole = _values(task)
    verdict = spell("no" if bad_minor(task.problem.A) else "yes", say.language)
    return say("unimodular.summary", verdict=verdict, best=best, whole=whole)


PAGES = Pages[UnimodularInstance](
    title="unimodular.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(80),),
)
