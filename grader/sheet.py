"""Splits an answer sheet into tasks, and a task's lines into entries under their keywords."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches

from ..solver.phrases import phrase
from .fields import Field
from .findings import Unreadable
from .typed.numbers import excerpt, label_form, tidy
from .vocabulary import recognise, simplify, spellings

FORMAT = 1
MAX_SHEET_BYTES = 1_000_000
MAX_TASK_LINES = 2000
MAX_LINE_LENGTH = 2000

_TASK = re.compile(r"[#*\s]*\\?\[\s*([^\W\d]*)\s*([0-9]{1,3})\s*\.?\\?\]\**\s*(?:[#(].*)?")
_KEYWORD = re.compile(r"([^:=]{1,40})([:=])\**(.*)")
_ROW = re.compile(r"[0-9] +[-0-9|]")
_ENTRY = re.compile(r"-?[0-9]+(?:[.,/][0-9]+)?")
_NUMBERING = re.compile(r"^[0-9]+\.?\s*|\s*(?:[0-9]+|\b[IVX]+)$")


@dataclass(frozen=True)
class Line:
    number: int
    text: str


@dataclass(frozen=True)
class Sheet:
    """`tasks` holds each `[n]`'s lines without comments; 0 holds those before the first."""

    paper: str | None
    student: str | None
    tasks: dict[int, tuple[Line, ...]]
    format: int = FORMAT


@dataclass(frozen=True)
class Entry:
    """The nonempty lines under one keyword, starting with the rest of the keyword's own line."""

    key: str
    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def line(self) -> int:
        return self.lines[0].number


@dataclass(frozen=True)
class Answer:
    """A task's entries in the order written. `strays` tell of lines that belong to no keyword."""

    entries: tuple[Entry, ...]
    strays: tuple[Unreadable, ...] = ()

    def all(self, key: str) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if entry.key == key)


def read_sheet(text: str) -> Sheet:
    """Never fails: what cannot be understood is left for the task that it stands in."""
    head: dict[str, str] = {}
    tasks: dict[int, list[Line]] = {0: []}
    task = 0
    for number, raw in enumerate(text.split("\n"), 1):
        raw = raw[: MAX_LINE_LENGTH + 1].strip()
        opening = _TASK.fullmatch(raw) if "[" in raw else None
        if opening and (not opening[1] or recognise(opening[1], ["task"])):
            task = int(opening[2])
            tasks.setdefault(task, [])
            continue
        word, _, rest = raw.partition(":")
        if not task and (key := recognise(word, ("paper", "student", "name", "format"))):
            head[key] = re.sub(r"(^|\s)#.*", "", rest.lstrip("*")).strip()
        elif content := tidy(raw.partition("#")[0]):
            tasks[task].append(Line(number, content))
    version = head.get("format", "")
    return Sheet(
        head.get("paper") or None,
        head.get("student") or None,
        {task: tuple(lines) for task, lines in tasks.items()},
        int(version) if re.fullmatch("[0-9]{1,3}", version) else FORMAT,
    )


def read_answer(lines: Sequence[Line], fields: Sequence[Field]) -> Answer:
    """Keywords are matched in every language and letter case. An empty entry counts as absent."""
    too_long = next((line for line in lines if len(line.text) > MAX_LINE_LENGTH), None)
    if too_long or len(lines) > MAX_TASK_LINES:
        reason = phrase("sheet.too_long", lines=MAX_TASK_LINES, length=MAX_LINE_LENGTH)
        return Answer((), (Unreadable(reason, (too_long or lines[0]).number),))
    known = {s: f for f in reversed(fields) for key in f.aliases for s in spellings(key)}
    known |= {s: f for f in reversed(fields) for s in spellings(f.key)}
    groups: list[tuple[Field, list[Line]]] = []
    strays: list[Unreadable] = []
    current: tuple[Field, list[Line]] | None = None
    lost = False
    for line in lines:
        block = current[0] if current and current[0].is_block else None
        word, mark, rest = m.groups() if (m := _KEYWORD.match(line.text)) else (line.text, "", "")
        field = _field(word, known) if mark or (len(word) > 3 and not _ROW.search(word)) else None
        # Inside a system or a dictionary, `x = ...` is content, not a keyword.
        has_equations = block is not None and block.widget != "grid"
        if field and (has_equations if mark == "=" else block and not mark and not field.is_block):
            field = None
        if field:
            current, lost = (
                (field, [Line(line.number, rest.strip())] if rest.strip() else []),
                False,
            )
            groups.append(current)
        elif mark != "=" and _is_note(word, block):
            continue
        elif current and _continues(*current, line.text, word, mark):
            current[1].append(line)
        else:
            if not lost:
                strays.append(_stray(line, word if mark == ":" else None, known))
            current, lost = None, True
    return Answer(tuple(Entry(f.key, tuple(held)) for f, held in groups if held), tuple(strays))


def _field(word: str, known: dict[str, Field]) -> Field | None:
    """`tableau 2` is `tableau`, where that field repeats."""
    if field := known.get(simplify(word)):
        return field
    field = known.get(simplify(bare := _NUMBERING.sub("", word.strip("* "))))
    return field if field and len(bare) > 2 and (field.repeat > 1 or field.is_block) else None


def _is_note(word: str, block: Field | None) -> bool:
    if len(word) > 20 or (block and block.widget == "lines"):
        return False
    return simplify(_NUMBERING.sub("", word.strip("* "))) in spellings("note")


def _continues(field: Field, held: list[Line], text: str, word: str, mark: str) -> bool:
    """A block runs on to the next keyword, and a vector while it gives an entry a line."""
    if field.widget == "vector":
        names = {label_form(name) for name in (*field.labels, *field.spare)}
        if mark and label_form(word) in names:
            return not held or any(sign in held[0].text for sign in ":=")
        if held and all(_ENTRY.fullmatch(entry) for entry in (held[0].text, text)):
            return True
    return (field.is_block or not held) and not _is_foreign(word, mark, field)


def _is_foreign(word: str, mark: str, field: Field) -> bool:
    """A misspelt keyword must not be swallowed by the field above it. Row labels are short."""
    if mark != ":" or field.widget in ("lines", "system"):
        return False
    return not field.is_block or (
        len(word) > 3 and word.strip().isalpha() and word not in field.labels
    )


def _stray(line: Line, word: str | None, known: dict[str, Field]) -> Unreadable:
    if word and (close := get_close_matches(simplify(word), known, 1, 0.7)):
        return Unreadable(phrase("sheet.misspelt", word=word.strip(), close=close[0]), line.number)
    return Unreadable(phrase("sheet.stray", text=excerpt(line.text)), line.number)
