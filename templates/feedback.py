"""A student's feedback page: her own work, what is wrong in it, and where each point went."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from ..grader.findings import Finding
from ..grader.marking import Task
from ..grader.rubric import Result
from ..grader.sheet import Line, read_answer
from ..solver.phrases import Phrase
from .blocks import (
    Block,
    Content,
    Document,
    Field,
    Heading,
    Items,
    LongTable,
    Paragraph,
    Table,
    TitleBlock,
    Together,
    code,
    strong,
    text,
)
from .catalogue import Speaker
from .explain.grids import grid_block
from .findings import finding_text
from .kind import pages

_MOST_LINES = 150
_LONGEST_LINE = 300


@dataclass(frozen=True)
class MarkedTask:
    """`points` are None until someone gives them. `is_by_hand` where the instructor set them."""

    number: int
    task: Task
    max_points: Fraction
    points: Decimal | None
    result: Result | None
    lines: Sequence[Line] = ()
    is_by_hand: bool = False
    is_provisional: bool = False
    comment: str = ""
    notes: Sequence[Phrase] = ()


@dataclass(frozen=True)
class MarkedPaper:
    """`points` are None while nothing has been marked."""

    title: str
    student: str
    code: str
    tasks: Sequence[MarkedTask]
    points: Decimal | None
    grade: str | None = None
    is_by_hand: bool = False
    is_provisional: bool = False
    comment: str = ""
    notes: Sequence[Phrase] = ()


def feedback(paper: MarkedPaper, say: Speaker) -> Document:
    most = sum((task.max_points for task in paper.tasks), Fraction(0))
    fields = [Field(say("feedback.student"), paper.student), Field(say("report.paper"), paper.code)]
    if paper.grade:
        fields.append(Field(say("report.grade"), strong(paper.grade)))
    earned = [_figure(task.points, say) for task in paper.tasks]
    rows: list[list[Content]] = [
        [say("core.task_label"), *(str(task.number) for task in paper.tasks), say("core.total")],
        [say("report.most"), *(say.decimal(t.max_points) for t in paper.tasks), say.decimal(most)],
        [say("core.earned"), *earned, strong(_figure(paper.points, say))],
    ]
    table = Table(rows, 1, 1, (1,), (1, len(paper.tasks) + 1), align="lc")
    blocks: list[Block] = [TitleBlock(paper.title, say("feedback.title"), None, fields, table)]
    if paper.is_provisional:
        blocks.append(say.paragraph("feedback.provisional", style="strong"))
    if paper.is_by_hand:
        blocks.append(say.paragraph("feedback.total_by_hand"))
    blocks += _remarks(paper.comment, paper.notes, say)
    for task in paper.tasks:
        blocks += task_feedback(task, say)
    title = f"{paper.title}: {say.text('feedback.title')}"
    return Document(title, say.language, blocks, f"{paper.student} · {paper.code}")


def task_feedback(marked: MarkedTask, say: Speaker, statement: bool = True) -> Iterator[Block]:
    task, result = marked.task, marked.result
    score = f"{_figure(marked.points, say)} / {say.decimal(marked.max_points)}"
    yield Heading(say("core.task", number=marked.number), points=score)
    if marked.is_by_hand:
        yield say.paragraph("feedback.by_hand", style="strong")
    elif marked.is_provisional:
        yield say.paragraph("feedback.waiting", style="strong")
    yield from _remarks(marked.comment, marked.notes, say)
    if statement:
        yield from pages(task.kind).statement(task.instance, task.setting, say)
    if result is None:
        return
    priced = list(zip(result.findings, result.charges, strict=True))
    grids = result.marking.grids
    typed = _typed_lines(marked, result)
    yield Heading(say("feedback.your_work"), 2)
    if not grids and not typed:
        yield say.paragraph("feedback.no_answer")
        return
    for number, grid in grids.items():
        own = [(finding, charge) for finding, charge in priced if finding.tableau == number]
        wrong = {
            (f.row, f.column): f.right
            for f, _ in own
            if f.row and f.column and f.right is not None and f.code != "follow-through"
        }
        shown = grid_block(grid, say("feedback.step", number=number), wrong)
        # The caption has said which step it is.
        told = [_told(replace(f, tableau=None, line=None), c, marked, say) for f, c in own]
        yield Together([shown, Items(told)]) if told else shown
    if typed:
        lines = [(str(line.number), code(line.text[:_LONGEST_LINE])) for line in typed]
        header = [say("feedback.line"), say("feedback.your_answer")]
        yield LongTable(header, lines[:_MOST_LINES], (1, 9))
    if rest := [_told(f, c, marked, say) for f, c in priced if f.tableau not in grids]:
        yield Items(rest)
    if not result.marking.by_hand:
        yield from _account(marked, result, say)


def _typed_lines(marked: MarkedTask, result: Result) -> Sequence[Line]:
    """Her lines, without empty keywords and without the tableaus that are shown as such."""
    lines, fields = marked.lines, marked.task.all_fields
    if any(finding.code == "unreadable" for finding in result.findings):
        return lines
    repeats = {field.key for field in fields if field.repeat > 1 or field.widget == "tableau"}
    hidden = repeats if result.marking.grids else set()
    numbers: set[int] = set()
    place = {line.number: k for k, line in enumerate(lines)}
    for entry in (e for e in read_answer(lines, fields).entries if e.key not in hidden):
        first = place[entry.line]
        if first and lines[first].text == entry.lines[0].text:
            numbers.add(lines[first - 1].number)  # Its keyword has a line to itself.
        numbers |= {line.number for line in entry.lines}
    return [line for line in lines if line.number in numbers]


def _told(finding: Finding, charge: Fraction, marked: MarkedTask, say: Speaker) -> Content:
    cost = charge * marked.max_points
    price = strong("(−", say.points(cost), ")") if cost else text("(", say("feedback.free"), ")")
    return text(finding_text(finding, say), price, between=" ")


def _account(marked: MarkedTask, result: Result, say: Speaker) -> Iterator[Block]:
    """The task's points, less what each kind of finding cost."""
    if not result.findings:
        yield say.paragraph("feedback.faultless")
        return
    lost: dict[str, Fraction] = {}
    for finding, charge in zip(result.findings, result.charges, strict=True):
        if charge:
            lost[finding.code] = lost.get(finding.code, Fraction(0)) + charge * marked.max_points
    rows: list[list[Content]] = [[say("feedback.worth"), say.decimal(marked.max_points)]]
    rows += [[say(f"report.code_{name}"), say.decimal(-cost)] for name, cost in lost.items()]
    automatic = result.score * marked.max_points
    if marked.is_by_hand and marked.points is not None:
        change = Fraction(marked.points) - automatic
        rows.append([say("feedback.adjustment"), "+" * (change > 0) + say.decimal(change)])
    rows.append([strong(say("core.earned")), strong(_figure(marked.points, say))])
    yield Table(rows, row_rules=(len(rows) - 1,), caption=say("feedback.account"), align="lr")


def _remarks(comment: str, notes: Sequence[Phrase], say: Speaker) -> Iterator[Block]:
    if comment:
        yield Paragraph(text(strong(say("feedback.comment")), comment, between=" "))
    if notes:
        yield Items([say(note) for note in notes])


def _figure(points: Decimal | None, say: Speaker) -> str:
    return "?" if points is None else say.decimal(points)
