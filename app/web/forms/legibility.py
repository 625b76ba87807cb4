"""What cannot be read in an answer, told before it is submitted.

A grader reads only the fields that the right answer needs, such as the ray of an unbounded problem.
So its own findings would give the outcome away, and wherever a widget has a reader of its own, that
one is asked instead. Lines, programs and runs are the kind's to read, whatever the answer is.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from ....grader.fields import Field
from ....grader.findings import Unreadable
from ....grader.kind import marker
from ....grader.marking import Task
from ....grader.sheet import Entry, Line
from ....grader.typed.values import choice_in, matrix_in, number_in, vector_in

Reader = Callable[[Entry, Field], object]

_READERS: dict[str, Reader] = {
    "number": number_in,
    "vector": vector_in,
    "choice": choice_in,
    "grid": matrix_in,
}


def unreadable_parts(task: Task, lines: Sequence[Line]) -> list[Unreadable]:
    lines = tuple(lines)  # So that marking finds them read.
    answer = task.read(lines)
    fields = {field.key: field for field in task.fields}
    own = {choice.key: choice.reader for choice in marker(task.kind).outline.choices}
    faults, left_to_grader = list(answer.strays), set[int]()
    for entry in (entry for entry in answer.entries if entry.key in fields):
        field = fields[entry.key]
        if field.widget in _READERS and field.repeat == 1:
            reader = (
                own.get(field.key, choice_in)
                if field.widget == "choice"
                else _READERS[field.widget]
            )
            faults += _faults(entry, field, reader)
        else:
            left_to_grader |= {line.number for line in entry.lines}
    for finding in task.mark(lines).findings if left_to_grader else ():
        if finding.code == "unreadable" and finding.line in left_to_grader:
            faults.append(Unreadable(finding.reason, finding.line))
    return sorted(faults, key=lambda fault: fault.line or 0)


def _faults(entry: Entry, field: Field, reader: Reader) -> Iterator[Unreadable]:
    try:
        reader(entry, field)
    except Unreadable as fault:
        yield Unreadable(fault.reason, fault.line or entry.line)
