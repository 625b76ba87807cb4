"""A paper, its key and the marker's summary, for tasks of any kind."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ..grader.fields import Field as AskedField
from ..grader.marking import Task
from ..solver.records import record
from .answer_room import answer_room
from .blocks import (
    AnswerBox,
    Block,
    Content,
    Document,
    Field,
    Heading,
    LongTable,
    Paragraph,
    Table,
    TitleBlock,
    Together,
    points_table,
    strong,
    text,
)
from .catalogue import Speaker
from .kind import pages
from .shared_blocks import made_once

_TASKS_ACROSS = 4


@record
class Head:
    """What stands at the top of a paper. Without a `name` or `student` there is a line to fill."""

    title: str
    code: str
    student: str | None = None
    name: str | None = None
    group: str | None = None
    subtitle: str | None = None
    date: str | None = None
    instructions: str | None = None
    link: str | None = None

    @property
    def footer(self) -> str:
        return " · ".join(filter(None, (self.code, self.student)))


Tasks = Sequence[tuple[Task, Fraction]]


def paper(head: Head, tasks: Tasks, say: Speaker) -> Document:
    """`tasks` pairs each task with its points."""
    [table] = _points_table(tuple(points for _, points in tasks), say)
    qr = _qr(head.link) if head.link else None
    blocks: list[Block] = [
        TitleBlock(head.title, head.subtitle, head.date, _fields(head, say, True), table, qr)
    ]
    if head.instructions is None:
        blocks.append(say.paragraph("paper.instructions", style="note"))
    else:
        blocks += [Paragraph(part, "note") for part in head.instructions.split("\n\n") if part]
    if head.link:
        blocks.append(say.paragraph("paper.scan", style="note"))
    for number, (task, points) in enumerate(tasks, 1):
        stated = list(_stated(number, task, points, say))
        if task.setting.fractions and not _says(stated, "rules.fractions", say):
            stated.append(say.paragraph("rules.fractions", style="note"))
        own = pages(task.kind).room(task.instance, task.setting, say)
        boxes = _answer_room(task.fields, number, say)
        room = [*own, *boxes] if boxes else _titled(own, number, say)
        # The student starts to write on the page where she reads the task.
        blocks += [Together([*stated, *room[:1]]), *room[1:]]
    return Document(f"{head.title} ({head.code})", say.language, blocks, head.footer)


def key(head: Head, tasks: Tasks, say: Speaker) -> Document:
    title = say.text("paper.key_title", title=head.title)
    blocks: list[Block] = [TitleBlock(title, head.subtitle, head.date, _fields(head, say, False))]
    told: list[Block] = []
    for number, (task, points) in enumerate(tasks, 1):
        # The marker needs each instruction only once.
        stated = [b for b in _stated(number, task, points, say) if not (_is_note(b) and b in told)]
        told += filter(_is_note, stated)
        blocks += stated
        blocks += pages(task.kind).key(task.instance, task.setting, say)
    return Document(f"{title} ({head.code})", say.language, blocks, head.footer)


def summary(title: str, papers: Sequence[tuple[Head, Sequence[Content]]], say: Speaker) -> Document:
    """A row for each paper: whose it is, and the `answer` to each task."""
    name = say.text("paper.summary_title", title=title)
    blocks: list[Block] = [TitleBlock(title, say("paper.summary"))]
    count = len(papers[0][1])
    tables = -(-count // _TASKS_ACROSS)
    for part in range(tables):
        chosen = range(part * count // tables, (part + 1) * count // tables)
        header = [say("paper.paper"), *(say("core.task", number=k + 1) for k in chosen)]
        rows = [[_owner(head), *(answers[k] for k in chosen)] for head, answers in papers]
        blocks.append(LongTable(header, rows, [0.2, *[0.8 / len(chosen)] * len(chosen)], True))
    return Document(name, say.language, blocks, say.text("paper.summary"))


def answer(task: Task, say: Speaker) -> Content:
    return pages(task.kind).summary(task.instance, task.setting, say)


def _stated(number: int, task: Task, points: Fraction, say: Speaker) -> Iterator[Block]:
    own = pages(task.kind)
    yield from _heading(number, own.title, points, say)
    yield from own.statement(task.instance, task.setting, say)


@made_once
def _heading(number: int, title: str, points: Fraction, say: Speaker) -> list[Heading]:
    return [Heading(say("paper.task", number=number, title=say(title)), points=say.points(points))]


@made_once
def _points_table(points: tuple[Fraction, ...], say: Speaker) -> list[Table]:
    scores = [(str(k), say.decimal(share)) for k, share in enumerate(points, 1)]
    return [points_table(scores, say.decimal(sum(points)))]


@made_once
def _answer_room(fields: tuple[AskedField, ...], number: int, say: Speaker) -> Sequence[Block]:
    return _titled(answer_room(fields, say), number, say)


def _titled(room: Sequence[Block], number: int, say: Speaker) -> Sequence[Block]:
    """The last box names its task, since it may land on the next page."""
    if room and isinstance(box := room[-1], AnswerBox):
        return [*room[:-1], replace(box, title=say("paper.answer_to", number=number))]
    return room


def _is_note(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.style == "note"


def _says(blocks: Sequence[Block], message: str, say: Speaker) -> bool:
    words = (say.plain(block.content) for block in blocks if isinstance(block, Paragraph))
    return any(say.text(message) in paragraph for paragraph in words)


def _owner(head: Head) -> Content:
    return text(strong(head.code), *filter(None, (head.student, head.name)), between=" ")


def _fields(head: Head, say: Speaker, to_fill: bool) -> list[Field]:
    values = {"name": head.name, "student": head.student}
    fields = [Field(say(f"paper.{k}"), v or None) for k, v in values.items() if v or to_fill]
    if head.group:
        fields.append(Field(say("paper.group"), head.group))
    return [*fields, Field(say("paper.code"), strong(head.code))]


def _qr(link: str) -> list[list[bool]]:
    import segno

    return [[bool(module) for module in row] for row in segno.make_qr(link, error="m").matrix]
