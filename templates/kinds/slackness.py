"""Test a point by complementary slackness, or get one optimal solution from the other."""

from __future__ import annotations

from ...generator.kinds.slackness import SlacknessInstance
from ...grader.kind import Setting
from ...grader.kinds.slackness import Side, sides_of, verdict_of
from ...grader.typed.slackness import NONE
from ...solver.analyses.slackness import check_point
from ...solver.phrases import Name, linear
from ..analyses.report import lead, sentences, variables
from ..blocks import Block, Content, Items, Paragraph, Row, Space, System, Table, text
from ..catalogue import Speaker
from ..explain.substitution import substituted
from ..kind import Pages
from ..maths import maths


def _statement(task: SlacknessInstance, setting: Setting, say: Speaker) -> list[Block]:
    given, sought = sides_of(task)
    letters = {"x": Name(given.letter), "y": Name(sought.letter)}
    steps = {
        "substitution": say("slackness.do_left", rows=variables(given.rows), **letters),
        "solution": say(f"slackness.do_point_{task.question}", **letters),
        "result": say(f"slackness.do_result_{task.question}", **letters),
    }
    notes = ["convention", "naming_signs"] if task.question == "test" else ["convention"]
    return [
        say.paragraph("slackness.statement", keep_with_next=True),
        _labelled(given if task.given == "primal" else sought),
        say.paragraph(f"slackness.{task.question}_{task.given}", point=given.point),
        Items([step for part, step in steps.items() if setting.asks(part)], "letter"),
        Paragraph(text(*(say(f"slackness.{note}") for note in notes), between=" "), "note"),
    ]


def _labelled(side: Side) -> System:
    return System.of(side.problem, notes=[maths("({row})", row=Name(row)) for row in side.rows])


def _key(task: SlacknessInstance, setting: Setting, say: Speaker) -> list[Block]:
    given, sought = sides_of(task)
    if (
        check_point(given.problem, given.point).outcome.replace("not-optimal", "feasible")
        != task.outcome
    ):
        raise ArithmeticError(f"the point of a key is not {task.outcome}")
    letters = {"x": Name(given.letter), "y": Name(sought.letter)}
    unused = [j for j, value in enumerate(given.point) if not value]
    solved = [say("slackness.solved", point=sought.point, **letters)]
    solved += [say("slackness.remaining")] if unused else []
    reasons = [say(reason) for reason in (*given.broken.values(), *sought.broken.values())]
    verdict = say(f"slackness.so_{task.outcome}", value=task.problem.value(task.x), **letters)
    return [
        say.paragraph("slackness.dual_is", keep_with_next=True),
        _labelled(sought if task.given == "primal" else given),
        lead(say, "slackness.substitute", **letters),
        _tight_or_not(given, sought, say),
        lead(say, "slackness.equations", **letters),
        _equations(given, sought),
        Paragraph(text(*solved, between=" "), keep_with_next=bool(unused)),
        *([Table([_line(sought, j) for j in unused], align="lrl")] if unused else []),
        sentences([*reasons, verdict]),
    ]


def _line(side: Side, i: int) -> list[Content | None]:
    row, b = side.problem.A[i], side.problem.b[i]
    return [text(Name(side.rows[i]), ":"), *substituted(row, side.point, b)]


def _tight_or_not(given: Side, sought: Side, say: Speaker) -> Table:
    pairs = zip(sought.problem.names, sought.point, strict=True)
    remarks = [say("slackness.tight") if v else maths("=> {y} = 0", y=Name(y)) for y, v in pairs]
    return Table([[*_line(given, i), remark] for i, remark in enumerate(remarks)], align="lrl")


def _equations(given: Side, sought: Side) -> System:
    problem = sought.problem
    unknown = [i for i, value in enumerate(sought.point) if value]
    names = [problem.names[i] for i in unknown]
    rows = [
        Row(
            linear([problem.A[j][i] for i in unknown], names),
            "=",
            problem.b[j],
            note=maths("({row})", row=Name(sought.rows[j])),
        )
        for j, value in enumerate(given.point)
        if value
    ]
    return System(rows, variables=names)


def _summary(task: SlacknessInstance, setting: Setting, say: Speaker) -> Content:
    given, sought = sides_of(task)
    point = maths("{y} = {point}", y=Name(sought.letter), point=sought.point)
    if task.question == "complete":
        return text(point, maths("c^T x = {v}", v=task.problem.value(task.x)), between=", ")
    broken = variables(label for label in verdict_of(given, sought)[1] if label != NONE)
    return text(say(f"slackness.is_{task.outcome}"), *broken, point, between=", ")


PAGES = Pages[SlacknessInstance](
    title="slackness.title",
    statement=_statement,
    key=_key,
    summary=_summary,
    room=lambda *_: (Space(70),),
)
