"""Reads the list of students from a university system's export."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from ...solver.decoding import fold
from ...solver.errors import InputError
from ...solver.records import record
from ..choices import language_from
from .roster_columns import Mapping, find_columns
from .settings import MAX_PAPERS, Columns
from .tables import Table, read_table

MAX_CELL_LENGTH = 200

_TOTAL = re.compile(r"(?:total|count|celkem|pocet|razem|suma|lacznie|liczba)\b")


@record
class Person:
    """Without a `language`, she gets the exam's."""

    id: str
    name: str = ""
    group: str = ""
    language: str | None = None
    email: str = ""


@record
class Roster:
    """`notes` say what was assumed or left out."""

    people: tuple[Person, ...]
    notes: tuple[str, ...] = ()


def read_roster(path: Path, columns: Columns | None = None) -> Roster:
    try:
        roster = _roster(read_table(path), columns or Columns())
    except InputError as error:
        raise error.at(str(path)) from None
    return Roster(roster.people, tuple(f"{path}: {note}" for note in roster.notes))


def tidy_cell(cell: str) -> str:
    """One line without invisible characters, or the wrappers that keep Excel off leading zeros."""
    if not cell.isprintable():
        kept = (c for c in cell if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
        cell = "".join(kept)
    cell = " ".join(cell.split())
    wrapped = re.fullmatch(r"""="([^"]*)"|'([0-9]+)""", cell)
    return wrapped[1] or wrapped[2] or "" if wrapped else cell


def _roster(table: Table, columns: Columns) -> Roster:
    tidied = ([tidy_cell(cell) for cell in row] for row in table.rows)
    numbered = [(line, row) for line, row in zip(table.lines, tidied, strict=True) if any(row)]
    if not numbered:
        raise InputError("the roster is empty", hint="It needs a header `id,name` and students.")
    lines, rows = zip(*numbered, strict=True)
    mapping = find_columns(rows, lines, columns)
    header = rows[mapping.first - 1] if mapping.first else []
    notes = [*table.notes, *filter(None, [mapping.note])]
    people: dict[int, Person] = {}
    for line, row in numbered[mapping.first :]:
        if row == header:
            continue
        if _is_remark(row, header, last=line == lines[-1]):
            notes.append(f"line {line} was skipped, since it names no student: {max(row)[:40]!r}")
            continue
        try:
            if table.separator and len(header) > 1 and any(row[len(header) :]):
                cause = f"this row has more cells than the header's {len(header)}"
                raise InputError(
                    cause, hint=f"Put a cell that holds {table.separator!r} in quotes."
                )
            people[line] = _person(row, mapping)
        except InputError as error:
            raise error.at(line=line) from None
    if not people:
        raise InputError("the roster has a header but no students")
    if len(people) > MAX_PAPERS:
        raise InputError(f"the roster has more students than the limit of {MAX_PAPERS:,}")
    _refuse_duplicates(people)
    return Roster(tuple(people.values()), tuple(notes))


def _is_remark(row: Sequence[str], header: Sequence[str], last: bool) -> bool:
    """A comment, a ruled line, or the count of students under the table."""
    cells = [cell for cell in row if cell]
    if last and _TOTAL.match(fold(cells[0])) and not any(map(str.isalpha, "".join(cells[1:]))):
        return True
    if not any(char.isalnum() for cell in cells for char in cell):
        return True
    alone = len(cells) == 1 and bool(row[0])
    return alone and (row[0].startswith("#") or (last and len(header) > 1 and ": " in row[0]))


def _person(row: Sequence[str], mapping: Mapping) -> Person:
    def cell(column: int | None) -> str:
        text = "" if column is None or column >= len(row) else row[column]
        if len(text) > MAX_CELL_LENGTH:
            raise InputError(f"{text[:20]!r}… is over the limit of {MAX_CELL_LENGTH} characters")
        return text

    identifier, name = cell(mapping.id), " ".join(filter(None, map(cell, mapping.name)))
    if not identifier:
        hint = "Fill it in, or choose another column: columns = { id = ... } in the exam file."
        raise InputError(f"{name or max(row)!r} has no id", hint=hint)
    if re.fullmatch(r"[0-9][.,][0-9]+[Ee]\+[0-9]+", identifier):
        hint = "Export the roster again, with the column formatted as text."
        raise InputError(f"a spreadsheet has rounded the id {identifier!r}", hint=hint)
    language = language_from(cell(mapping.language)) if cell(mapping.language) else None
    return Person(identifier, name, cell(mapping.group), language, cell(mapping.email))


def _refuse_duplicates(people: dict[int, Person]) -> None:
    places: dict[str, list[int]] = {}
    for line, person in people.items():
        places.setdefault(person.id, []).append(line)
    repeated = {identifier: lines for identifier, lines in places.items() if len(lines) > 1}
    if repeated:
        cause = "; ".join(
            f"the id {identifier!r} stands on lines {' and '.join(map(str, lines[:5]))}"
            for identifier, lines in list(repeated.items())[:10]
        )
        hint = "Keep one row for each student."
        raise InputError(
            f"duplicate ids: {cause}", line=next(iter(repeated.values()))[1], hint=hint
        )
