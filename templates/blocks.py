"""The document model. Kinds build these blocks and never write markup.

Wherever a block takes `Content`, give it any of: a plain `str` (always text, never markup), what
`say(...)` returns, a formula from `maths.py`, or a value of `solver/phrases.py` (a number, Name,
Linear, a tuple as a vector, a Phrase, ...). `text(...)` joins several. Sequences may be lists or
tuples. Lengths are in millimetres; a line is `LINE_WIDTH` long, and anything wider shrinks to fit.

    [
        Heading(say("core.task", number=1), points=say.points(10)),
        say.paragraph("simplex.statement", keep_with_next=True),
        System.of(problem),
        Space(50),
        AnswerBox([Choice(say("simplex.outcome"), options), Field(maths("x^* ="))]),
    ]
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from ..solver.big_m import BigM
from ..solver.phrases import Division, Linear, Name, Phrase, Products, Sign, linear
from ..solver.problem import FREE, NONNEGATIVE, NONPOSITIVE, Problem
from ..solver.records import record
from .figures import Figure
from .maths import Maths, maths

LINE_WIDTH = 170


@record
class Text:
    """A run of words and formulas. `a + b` joins it with any other content."""

    parts: tuple[Content, ...]
    style: Literal["plain", "strong", "emphasis", "code"] = "plain"

    def __add__(self, other: Content) -> Text:
        return Text((self, other))

    def __radd__(self, other: Content) -> Text:
        return Text((other, self))


@record
class Written:
    """Content as the LaTeX writer has set it before. No other format takes it."""

    latex: str


Content = (
    str | Text | Maths | Phrase | int | Fraction | BigM | Linear | Products | Division
    | Written | tuple[object, ...] | list["Content"]
)  # fmt: skip


def text(*parts: Content, between: str = "") -> Text:
    """The parts one after another: `text(first, second, between=" ")` joins two sentences."""
    if not between or len(parts) < 2:
        return Text(parts)
    spaced: list[Content] = [between] * (2 * len(parts) - 1)
    spaced[::2] = parts
    return Text(tuple(spaced))


def strong(*parts: Content) -> Text:
    return Text(parts, "strong")


def emphasis(*parts: Content) -> Text:
    return Text(parts, "emphasis")


def code(typed: str) -> Text:
    """Typewriter text, for what is typed on an answer sheet."""
    return Text((typed,), "code")


@record
class Heading:
    """Level 1 opens a task, 2 a part of it, 3 a step. It always stays with what follows."""

    content: Content
    level: Literal[1, 2, 3] = 1
    points: Content | None = None


@record
class Paragraph:
    """A "note" is small print. `keep_with_next` is for a sentence that introduces a display."""

    content: Content
    style: Literal["plain", "strong", "note"] = "plain"
    keep_with_next: bool = False


@record
class Formula:
    """A centred formula on a line of its own. Several stand side by side: `text(a, ", ", b)`."""

    content: Content


@record
class Items:
    """A list, marked with bullets, with (a), (b), ... or with 1., 2., ..."""

    items: Sequence[Content]
    marker: Literal["bullet", "letter", "number"] = "bullet"


def item_mark(marker: str, index: int) -> str:
    if marker == "letter":
        return f"({chr(ord('a') + index % 26) * (index // 26 + 1)})"
    return f"{index + 1}." if marker == "number" else "•"


@record
class Row:
    """A row of a System: `label  lead  left  relation  right  note`.

    An objective has no relation; its `lead` may be `maths("z =")`. `relation` is `<=`, `>=`, `=`,
    or `->` with `right=maths("max")`.
    """

    left: Linear
    relation: str | None = None
    right: Content | None = None
    label: Content | None = None
    note: Content | None = None
    lead: Content | None = None


@record
class System:
    """Rows with their terms aligned by variable, and a last line of sign conditions.

    Columns follow `variables`, and then the order in which the rows name any others.
    """

    rows: Sequence[Row]
    conditions: Sequence[Content] = ()
    variables: Sequence[str] = ()

    @staticmethod
    def of(
        problem: Problem, objective: str | None = None, notes: Sequence[Content | None] = ()
    ) -> System:
        """The problem as given. `objective` names its value ("z"); `notes` go beside its rows."""
        names = problem.names
        goal = Row(
            linear(problem.c, names, problem.constant),
            label=Phrase(f"core.{problem.sense}"),
            lead=equated(objective) if objective else None,
        )
        rows = [
            Row(
                linear(problem.A[i], names),
                problem.relations[i],
                problem.b[i],
                label=None if i else Phrase("core.subject_to"),
                note=notes[i] if i < len(notes) else None,
            )
            for i in range(problem.m)
        ]
        return System((goal, *rows), sign_conditions(problem), names)


def sign_conditions(problem: Problem) -> tuple[Content, ...]:
    """The bounds, with variables of one sign together: `x1, x2 ≥ 0`, `x3 free`."""
    if problem.bounds == (NONNEGATIVE,) * problem.n:
        return (nonnegative(problem.names),)
    groups: dict[tuple[Fraction | None, Fraction | None], list[Content]] = {}
    for variable, bound in zip(problem.names, problem.bounds, strict=True):
        groups.setdefault(bound, []).append(Name(variable))
    conditions: list[Content] = []
    for bound, names in groups.items():
        low, high = bound
        if bound == FREE:
            conditions.append(Phrase("core.free", {"names": names, "count": len(names)}))
        elif bound in (NONNEGATIVE, NONPOSITIVE):
            conditions.append(maths("{x} {s} 0", x=names, s=Sign(">=" if high is None else "<=")))
        else:
            form = "{low} <= {x} <= {high}" if low != high else "{x} = {low}"
            form = "{x} >= {low}" if high is None else "{x} <= {high}" if low is None else form
            conditions += [maths(form, x=x, low=low, high=high) for x in names]
    return tuple(conditions)


@lru_cache(maxsize=16)
def equated(objective: str) -> Maths:
    return maths("{z} =", z=Name(objective))


@lru_cache(maxsize=256)
def nonnegative(variables: tuple[str, ...]) -> Maths:
    return maths("{x} >= 0", x=[Name(name) for name in variables])


@record
class Dictionary:
    """Rows `name = constant + terms`, aligned by variable.

    `rules` holds k for a rule above row k. `pivot` is a row and the variable whose term is boxed.
    `side` has a remark (a ratio) or None for each row. `wrong` marks terms as (row, variable,
    the right coefficient), with None as the variable of the constant.
    """

    rows: Sequence[tuple[str, Linear]]
    rules: Sequence[int] = ()
    pivot: tuple[int, str] | None = None
    side: Sequence[Content | None] = ()
    caption: Content | None = None
    variables: Sequence[str] = ()
    wrong: Sequence[tuple[int, str | None, Content]] = ()


@record
class Cell:
    """A marked cell: boxed, shaded, struck out beside its `correction`, or an empty box to fill."""

    content: Content | None = None
    mark: Literal["pivot", "shaded", "wrong", "gap"] | None = None
    correction: Content | None = None


@record
class Table:
    """A tableau or any small table. It is centred, and never split over pages.

    Rows and columns count from 0, headers included; None is an empty cell. `row_rules` holds k for
    a rule above row k, and `column_rules` k for one left of column k; 0 and the count give a frame.
    `pivot` boxes a cell and shades its row and column. `side` stands right of the table, outside
    its rules, with an entry or None for each row (the ratios). `align` has `l`, `c` or `r` for each
    column, its last letter serving the rest. A `writable` table has lined cells big enough to
    write in.
    """

    rows: Sequence[Sequence[Content | Cell | None]]
    header_rows: int = 0
    header_columns: int = 0
    row_rules: Sequence[int] = ()
    column_rules: Sequence[int] = ()
    pivot: tuple[int, int] | None = None
    side: Sequence[Content | None] = ()
    caption: Content | None = None
    align: str = "r"
    writable: bool = False


@record
class LongTable:
    """A table of text across the whole line. Cells wrap, and the header repeats on each page.

    `widths` are the columns' shares of the line, equal by default. `small` sets it in small print.
    """

    header: Sequence[Content]
    rows: Sequence[Sequence[Content | None]]
    widths: Sequence[float] = ()
    small: bool = False


@record
class Field:
    """A label and its value; without a value, that many lines to write on.

    The label gets a colon, unless it ends in a sign of its own such as `=`, `:` or `?`.
    """

    label: Content
    value: Content | None = None
    lines: int = 1


@record
class Choice:
    """A label and check boxes, with the one at index `chosen` ticked."""

    label: Content
    options: Sequence[Content]
    chosen: int | None = None


@record
class AnswerBox:
    """A frame for the final answer."""

    entries: Sequence[Field | Choice]
    title: Content | None = None


@record
class TitleBlock:
    """The head of a paper. `points` is a table under it; `qr` has True for each dark module."""

    title: Content
    subtitle: Content | None = None
    date: Content | None = None
    fields: Sequence[Field] = ()
    points: Table | None = None
    qr: Sequence[Sequence[bool]] | None = None


def points_table(tasks: Sequence[tuple[Content, Content]], total: Content) -> Table:
    """Each task's label and points, and an empty row for the marker."""
    rows: list[list[Content | None]] = [
        [Phrase("core.task_label"), *(label for label, _ in tasks), Phrase("core.total")],
        [Phrase("core.points_label"), *(points for _, points in tasks), total],
        [Phrase("core.earned"), *[None] * (len(tasks) + 1)],
    ]
    return Table(rows, 1, 1, (1,), (1, len(tasks) + 1), align="lc", writable=True)


@record
class Space:
    """Empty room to work in, `height` millimetres high. Screens leave it out."""

    height: float


@record
class Together:
    """Blocks that stay on one page, unless they are longer than a page."""

    blocks: Sequence[Block]


@record
class Beside:
    """Blocks side by side (use Together for several in a column), with `widths` as their shares."""

    blocks: Sequence[Block]
    widths: Sequence[float] = ()


@record
class PageBreak:
    pass


Block = (
    TitleBlock | Heading | Paragraph | Formula | Items | System | Dictionary | Table | LongTable
    | Figure | AnswerBox | Space | Together | Beside | PageBreak
)  # fmt: skip


@record
class Document:
    """One paper, key or feedback page. Its pages count from 1, with `footer` beside the number.

    `title` is the name of the PDF or web page; a TitleBlock prints one.
    """

    title: str
    language: str
    blocks: Sequence[Block]
    footer: str = ""
