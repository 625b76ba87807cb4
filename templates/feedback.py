"""A student's feedback page: her own work, what is wrong in it, and where each point went."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise

from ..grader.marking import Task
from ..grader.rubric import Result
from ..grader.sheet import Line
from ..solver.phrases import Phrase
from ..solver.records import record
from .blocks import (
    Beside,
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
from .kind import pages
from .marked_steps import Priced, marked_steps, step_of, told

_MOST_LINES = 150
_LONGEST_LINE = 300
_SHORT_ANSWER, _SHORT_LINE = 12, 34


@record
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
    shows_answer: bool = False


@record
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
    elif paper.points is not None and paper.points != sum(t.points or 0 for t in paper.tasks):
        blocks.append(say.paragraph("feedback.rounding", style="note"))
    blocks += _remarks(paper.comment, paper.notes, say)
    for task in paper.tasks:
        blocks += task_feedback(task, say)
    title = f"{paper.title}: {say.text('feedback.title')}"
    return Document(title, say.language, blocks, f"{paper.student} · {paper.code}")


def task_feedback(marked: MarkedTask, say: Speaker, statement: bool = True) -> Iterator[Block]:
    task, result = marked.task, marked.result
    score = f"{_figure(marked.points, say)} / {say.decimal(marked.max_points)}"
    title = say("paper.task", number=marked.number, title=say(pages(task.kind).title))
    yield Heading(title, points=score)
    if marked.is_by_hand:
        yield say.paragraph("feedback.by_hand", style="strong")
    elif marked.is_provisional:
        yield say.paragraph("feedback.waiting", style="strong")
    yield from _remarks(marked.comment, marked.notes, say)
    # Faultless tableaus state the problem themselves. Findings quote any rule of the small print.
    if statement and not (result and result.marking.grids and not result.findings):
        blocks = pages(task.kind).statement(task.instance, task.setting, say)
        yield from (b for b in blocks if not (isinstance(b, Paragraph) and b.style == "note"))
    if result is None:
        return
    yield from _work(marked, result, say)
    if marked.shows_answer and result.score < 1 and not result.marking.by_hand:
        answer = pages(task.kind).summary(task.instance, task.setting, say)
        yield Paragraph(text(strong(say("feedback.right_answer")), answer, between=" "))


def _work(marked: MarkedTask, result: Result, say: Speaker) -> Iterator[Block]:
    grids, typed = result.marking.grids, _typed_lines(marked, result)
    if not grids and not typed:
        yield say.paragraph("feedback.no_answer", style="strong")
        return
    priced = list(zip(result.findings, _costs(result, marked.max_points), strict=True))
    yield Heading(say("feedback.your_work"), 2)
    yield from marked_steps(grids, priced, say)
    verdict: list[Block] = []
    if rest := [told(f, cost, say) for f, cost in priced if step_of(f, grids) is None]:
        verdict.append(Items(rest))
    if not result.marking.by_hand:
        verdict.append(_account(marked, priced, say))
    if not typed:
        yield from verdict
        return
    lines = [(str(line.number), code(_spaced(line.text))) for line in typed[:_MOST_LINES]]
    header = [say("feedback.line"), say("feedback.your_answer")]
    listing = LongTable(header, lines, (1, 5), small=True)
    if any(len(line.text) > _SHORT_LINE for line in typed):
        yield from (listing, *verdict)
    else:
        both = Beside([listing, Together(verdict)])
        yield Together([both]) if len(lines) <= _SHORT_ANSWER else both


def _typed_lines(marked: MarkedTask, result: Result) -> Sequence[Line]:
    """Her lines, without empty keywords and without the tableaus that are shown as such."""
    lines, fields = marked.lines, marked.task.all_fields
    if any(finding.code == "unreadable" for finding in result.findings):
        return lines
    repeats = {field.key for field in fields if field.repeat > 1 or field.widget == "tableau"}
    hidden = repeats if result.marking.grids else set()
    numbers: set[int] = set()
    place = {line.number: k for k, line in enumerate(lines)}
    entries = marked.task.read(lines).entries
    content = {line.number for entry in entries for line in entry.lines}
    for entry in (e for e in entries if e.key not in hidden):
        first = place[entry.line]
        alone = first and lines[first - 1].number not in content
        if alone and lines[first].text == entry.lines[0].text:
            numbers.add(lines[first - 1].number)  # Its keyword has a line to itself.
        numbers |= {line.number for line in entry.lines}
    return [line for line in lines if line.number in numbers]


def _spaced(line: str) -> str:
    """A typed matrix keeps its columns."""
    return line[:_LONGEST_LINE].replace("  ", "\u00a0\u00a0")


def _costs(result: Result, most: Fraction) -> list[Fraction]:
    """In hundredths that add up: each is the drop in the rounded points that are left."""
    left = accumulate(result.charges, lambda points, share: points - share * most, initial=most)
    shown = [Fraction(int(100 * points + Fraction(1, 2)), 100) for points in left]
    return [before - after for before, after in pairwise(shown)]


def _account(marked: MarkedTask, priced: Sequence[Priced], say: Speaker) -> Block:
    """The task's points, less what each kind of finding cost."""
    if not priced:
        return say.paragraph("feedback.faultless", style="strong")
    lost: dict[str, Fraction] = {}
    for finding, cost in priced:
        if cost:
            lost[finding.code] = lost.get(finding.code, Fraction(0)) + cost
    rows: list[list[Content]] = [[say("feedback.worth"), say.decimal(marked.max_points)]]
    rows += [[say(f"report.code_{name}"), say.decimal(-cost)] for name, cost in lost.items()]
    if marked.is_by_hand and marked.points is not None:
        change = Fraction(marked.points) - marked.max_points + sum(lost.values())
        rows.append([say("feedback.adjustment"), "+" * (change > 0) + say.decimal(change)])
    rows.append([strong(say("core.earned")), strong(_figure(marked.points, say))])
    return Table(rows, row_rules=(0, len(rows) - 1), caption=say("feedback.account"), align="lr")


def _remarks(comment: str, notes: Sequence[Phrase], say: Speaker) -> Iterator[Block]:
    if comment:
        yield Paragraph(text(strong(say("feedback.comment")), comment, between=" "))
    if notes:
        yield Items([say(note) for note in notes])


def _figure(points: Decimal | None, say: Speaker) -> str:
    return "?" if points is None else say.decimal(points)
