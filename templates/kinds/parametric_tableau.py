"""Say for which values of a parameter a tableau is feasible, optimal, unbounded or degenerate."""

from __future__ import annotations

from fractions import Fraction

from ...generator.constructions.parametric import Parametric, Question, needs_feasibility
from ...generator.kinds.parametric_tableau import ParametricTableauInstance
from ...grader.kind import Setting
from ...grader.kinds.parametric_tableau import PARAMETER, views_of
from ...grader.typed.sets import set_phrase
from ...solver.big_m import combine
from ...solver.phrases import Linear, Name, Sign, phrase
from ...solver.view import Cell as Place
from ...solver.view import View
from ..blocks import Block, Content, Items, Paragraph, Space, Table, text
from ..catalogue import Speaker
from ..explain.conventions import sign_words
from ..explain.given_tableau import lettered_block, reading_text
from ..kind import Pages
from ..maths import maths


def _asked(task: ParametricTableauInstance, setting: Setting) -> list[Question]:
    return [question for question in task.questions if setting.asks(question)]


def _formulas(task: ParametricTableauInstance, setting: Setting) -> dict[Place, Linear]:
    """Every cell on display is affine in t, so its values at 0 and 1 give its formula."""
    tableau, (first, second) = task.parametric(), views_of(task, setting)
    zero, one = first.grid(tableau.zero).cells, second.grid(tableau.one).cells
    slopes = {place: combine((1, one[place]), (-1, value)) for place, value in zero.items()}
    return {
        place: Linear(((slope, PARAMETER),), zero[place], isinstance(slope, Fraction) and slope < 0)
        for place, slope in slopes.items()
        if slope
    }


def _statement(task: ParametricTableauInstance, setting: Setting, say: Speaker) -> list[Block]:
    view = views_of(task, setting)[0]
    opening = say(f"parametric_tableau.statement_{view.notation.layout}")
    return [
        Paragraph(text(opening, " ", reading_text(view, say)), keep_with_next=True),
        lettered_block(view.grid(task.parametric().zero), _formulas(task, setting)),
        say.paragraph("parametric_tableau.find", keep_with_next=True),
        Items([say(f"parametric_tableau.is_{q}") for q in _asked(task, setting)], "letter"),
        say.paragraph("parametric_tableau.how", style="note"),
    ]


def _key(task: ParametricTableauInstance, setting: Setting, say: Speaker) -> list[Block]:
    tableau, view, formulas = (
        task.parametric(),
        views_of(task, setting)[0],
        _formulas(task, setting),
    )
    lines: list[list[Content | None]] = []
    for (i, j), root in sorted(tableau.roots.items(), key=lambda r: (r[0][1] >= 0, r[0][0] >= 0)):
        row = view.z if i < 0 else view.names[task.basis[i]]
        column = view.side if j < 0 else view.names[j]
        what = "value_of" if j < 0 else "price_of" if i < 0 else "entry_of"
        # Each line states the sign that keeps the basis feasible or optimal, or sets no limit.
        turn = 1 if j < 0 else view.entry_sign() if i < 0 else -view.body_sign
        formula = formulas[row, column]
        rises = not formula.constant_first
        condition = maths(
            "{formula} {sign} 0 <=> t {side} {root}",
            formula=formula,
            sign=Sign(">=" if turn > 0 else "<="),
            side=Sign(">=" if rises == (turn > 0) else "<="),
            root=root,
        )
        label = say(f"parametric_tableau.{what}", row=Name(row), column=Name(column))
        lines.append([text(label, ":"), condition])
    return [
        say.paragraph("parametric_tableau.signs", keep_with_next=True),
        Table(lines, align="l"),
        Items([_reasoning(tableau, q, view, say) for q in _asked(task, setting)], "letter"),
    ]


def _reasoning(tableau: Parametric, question: Question, view: View, say: Speaker) -> Content:
    own, feasible = (set_phrase(tableau.condition(q), PARAMETER) for q in (question, "feasible"))
    sentences = [phrase(f"parametric_tableau.why_{question}", own=own, **sign_words(view))]
    if needs_feasibility(question):
        sentences.append(phrase("parametric_tableau.and_feasible", feasible=feasible))
    right = set_phrase(tableau.answer(question), PARAMETER)
    return text(*map(say, sentences), say("parametric_tableau.answer", right=right), between=" ")


def _summary(task: ParametricTableauInstance, setting: Setting, say: Speaker) -> Content:
    tableau = task.parametric()
    answers = (
        text(
            say(f"parametric_tableau.ask_{q}"), ": ", say(set_phrase(tableau.answer(q), PARAMETER))
        )
        for q in _asked(task, setting)
    )
    return text(*answers, between="; ")


PAGES = Pages[ParametricTableauInstance](
    title="parametric_tableau.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(35),),
)
