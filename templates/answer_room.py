"""Blank grids and answer boxes on a paper, drawn from a task's fields."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..grader.fields import Field
from ..grader.vocabulary import spell
from ..solver.phrases import Name
from ..solver.view import Grid
from . import blocks
from .blocks import AnswerBox, Beside, Block, Choice, Content, Paragraph, Table, Together, text
from .catalogue import Speaker
from .shared_blocks import made_once

# Two grids stand side by side while their cells stay at least 9 mm wide.
_HALF_LINE_COLUMNS = 9


@made_once
def answer_room(fields: tuple[Field, ...], say: Speaker) -> list[Block]:
    """Fields give no answer away, so a class mostly shares them."""
    room: list[Block] = []
    for repeat, group in groupby(fields, key=lambda field: field.repeat):
        room += (_repeated if repeat > 1 else _once)(list(group), say)
    return room


def _once(fields: Sequence[Field], say: Speaker) -> Iterator[Block]:
    for gridded, group in groupby(fields, key=_has_grid):
        if gridded:
            for field in group:
                prompt = Paragraph(text(say(field.prompt), ":"), keep_with_next=True)
                yield Together([prompt, _grid(field, labelled=True)])
        else:
            yield AnswerBox([_entry(field, say) for field in group])


def _repeated(fields: Sequence[Field], say: Speaker) -> Iterator[Block]:
    """Room for the group as many times as it repeats, two abreast where that fits."""
    one: list[Block]
    if [f.widget for f in fields] == ["tableau", "text"]:
        fields = fields[:1]  # On paper, the pivot is marked in the tableau itself.
    if len(fields) > 1:
        one = list(_once(fields, say))
    elif _has_grid(fields[0]):
        one = [_grid(fields[0], labelled=False)]
    elif fields[0].is_block:
        one = [AnswerBox([_entry(fields[0], say)])]
    else:
        yield AnswerBox([_entry(fields[0], say)] * fields[0].repeat)
        return
    widths = [len(_grid(field, False).rows[0]) for field in fields if _has_grid(field)]
    unit, count = one[0] if len(one) == 1 else Together(one), fields[0].repeat
    if max(widths, default=0) > _HALF_LINE_COLUMNS:
        yield from [unit] * count
    else:
        yield from [Beside([unit, unit])] * -(-count // 2)


def _has_grid(field: Field) -> bool:
    shape = field.blank
    return field.widget == "grid" or (shape is not None and not shape.notation.is_dictionary)


def _entry(field: Field, say: Speaker) -> blocks.Field | Choice:
    prompt: Content = say(field.prompt)
    if field.widget == "choice":
        return Choice(prompt, [spell(label, say.language) for label in field.labels])
    if field.height:
        return blocks.Field(prompt, lines=field.height)
    if field.blank is not None:
        return blocks.Field(prompt, lines=len(field.blank.rows) + 1)
    if field.widget == "system":
        return blocks.Field(prompt, lines=min(max(7, len(field.labels) + 2), 11))
    return blocks.Field(prompt, lines=4 if field.widget == "lines" else 1)


def _grid(field: Field, labelled: bool) -> Table:
    if field.blank is not None:
        return _tableau(field.blank, labelled)
    header: list[Content | None] = [None, *map(Name, field.labels)]
    rows: list[list[Content | None]] = [[Name(r), *[None] * len(field.labels)] for r in field.rows]
    return Table([header, *rows], 1, 1, (1,), (1,), writable=True)


def _tableau(grid: Grid, labelled: bool) -> Table:
    """In a run the basis changes, so only what never moves is printed."""
    fixed = labelled or grid.notation.columns == "all"
    named = grid.notation.basis_labels != "none" or grid.notation.cost_rows
    rows: list[list[Content | None]] = [
        [None, *(Name(c) if fixed or c == grid.side else None for c in grid.columns)]
    ]
    for row in grid.rows:
        label = grid.printed_label(row) if labelled else ""
        rows.append([Name(label) if label else None, *row.cells])
    basic = [row.role == "basic" for row in grid.rows]
    row_rules = [1, *(k + 1 for k in range(1, len(basic)) if basic[k] != basic[k - 1])]
    bar = grid.columns.index(grid.side) + (grid.notation.b_side == "left")
    if not named:
        return Table([row[1:] for row in rows], 1, 0, row_rules, (bar,), writable=True)
    return Table(rows, 1, 1, row_rules, (1, bar + 1), writable=True)
