"""Splits an answer sheet into tasks, and a task's lines into entries under their keywords."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from functools import lru_cache

from ..solver.phrases import phrase
from ..solver.records import record
from .fields import Field
from .findings import Unreadable
from .free_lines import LETTER, FreeLines, Piece, is_plain_row
from .typed.numbers import excerpt, label_form, tidy
from .vocabulary import recognise, simplify, spellings

FORMAT = 1
MAX_SHEET_BYTES = 1_000_000
MAX_TASK_LINES = 2000
MAX_LINE_LENGTH = 2000

_MOST_ROWS = 30
_HEAD = ("paper", "student", "name", "format")
_HALVES = ("entering", "leaving")
_TASK = re.compile(r"[#*\s]*\\?\[\s*([^\W\d]*)\s*([0-9]{1,3})\s*\.?\\?\]\**\s*(?:[#(].*)?")
_KEYWORD = re.compile(r"([^:=]{1,40})([:=])\**(.*)")
_ROW = re.compile(r"[0-9] +[-0-9|]")
_BARE_ROW = re.compile(r"(?=.*?[0-9] +[-0-9|])(?:[bwxz]?[-0-9/| ]++)++b?")
_WORD = re.compile(r"[^\W\d_]{3}")
_NEXT_ITEM = re.compile(r"[,;.] +(?=\(?[b-f]\) )")
_ENTRY = re.compile(r"-?[0-9]+(?:[.,/][0-9]+)?")
_NUMBERING = re.compile(r"^[0-9]+\.?\s*|\s*(?:[0-9]+|\b[IVX]+)$")


@record
class Line:
    number: int
    text: str


@record
class Sheet:
    """`tasks` holds each `[n]`'s lines without comments; 0 holds those before the first."""

    paper: str | None
    student: str | None
    tasks: dict[int, tuple[Line, ...]]
    format: int = FORMAT


@record
class Entry:
    """The nonempty lines under one keyword, starting with the rest of the keyword's own line.

    `is_loose` marks words that were put here without a keyword, and may say more than was read.
    """

    key: str
    lines: tuple[Line, ...]
    is_loose: bool = False

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def line(self) -> int:
        return self.lines[0].number


@record
class Answer:
    """A task's entries in the order written. `strays` tell of lines that belong to no keyword."""

    entries: tuple[Entry, ...]
    strays: tuple[Unreadable, ...] = ()

    def all(self, key: str) -> tuple[Entry, ...]:
        return tuple(entry for entry in self.entries if entry.key == key)


def read_sheet(text: str) -> Sheet:
    """Never fails: what cannot be understood is left for the task that it stands in."""
    return _read(text, answers=True)


def read_head(text: str) -> Sheet:
    """The sheet without its tasks, which take far longer to read."""
    return replace(_read(text, answers=False), tasks={})


def _read(text: str, answers: bool) -> Sheet:
    head: dict[str, str] = {}
    tasks: dict[int, list[Line]] = {0: []}
    task = 0
    for number, raw in enumerate(text.split("\n"), 1):
        if task and not answers and "[" not in raw:
            continue
        raw = raw[: MAX_LINE_LENGTH + 1].strip()
        opening = _TASK.fullmatch(raw) if "[" in raw else None
        if opening and (not opening[1] or recognise(opening[1], ["task"])):
            task = int(opening[2])
            tasks.setdefault(task, [])
            continue
        if not task and (key := recognise(raw.partition(":")[0], _HEAD)):
            head[key] = re.sub(r"(^|\s)#.*", "", raw.partition(":")[2].lstrip("*")).strip()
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
    known = {s: fields[k] for s, k in _keywords(tuple((f.key, f.aliases) for f in fields)).items()}

    def keyed() -> dict[str, int]:
        entries = _Sorter(known).sort(lines).entries
        return {entry.key: entry.line for entry in entries if not LETTER.match(entry.text)}

    return _Sorter(known, FreeLines(fields, known, keyed)).sort(lines)


class _Sorter:
    """Puts each line under its field: by keywords alone, or with the help of `free`."""

    def __init__(self, known: dict[str, Field], free: FreeLines | None = None) -> None:
        self.known, self.free = known, free
        self.groups: list[tuple[Field, list[Line], bool]] = []
        self.current: Field | None = None
        self.held: list[Line] = []
        self.strays: list[Unreadable] = []
        self.hints: dict[str, Line] = {}
        self.is_lost = False

    @property
    def block(self) -> Field | None:
        return self.current if self.current and self.current.is_block else None

    def sort(self, lines: Sequence[Line]) -> Answer:
        for line in lines:
            # Most lines are a tableau's rows, in which no keyword, letter or note can hide.
            if self.current and self.current.widget == "tableau" and _BARE_ROW.fullmatch(line.text):
                self.held.append(line)
                continue
            for item in self._items(line.text):
                text = item
                if self.free:
                    self.free.line = line.number
                    if (rest := self.free.after_letter(text, self.block)) is not None:
                        text, self.current, self.held, self.is_lost = rest, None, [], False
                if text:
                    self._take(line, text)
        entries = [Entry(f.key, tuple(held), loose) for f, held, loose in self.groups if held]
        # A verdict in a sentence that the list above it swallowed must not pass for no verdict.
        for key in self.hints.keys() - {entry.key for entry in entries}:
            self.strays.append(_stray(self.hints[key], None, self.known, None))
        return Answer(tuple(entries), tuple(self.strays))

    def _items(self, text: str) -> list[str]:
        """`a) t >= 1, b) t = 2` is two lines."""
        is_lettered = self.free and LETTER.match(text) and any(f.item for f in self.free.fields)
        return _NEXT_ITEM.split(text) if is_lettered else [text]

    def _take(self, line: Line, text: str) -> None:
        current, block, free = self.current, self.block, self.free
        word, mark, rest = m.groups() if (m := _KEYWORD.match(text)) else (text, "", "")
        if field := self._keyword(text, word, mark):
            self._open(line, self._divided(free.opened(field) if free else field, rest.strip()))
            return
        goes_on = current is not None and _continues(current, self.held, text, word, mark)
        pieces: list[Piece] = []
        if free and (block or not goes_on) and not is_plain_row(text, block):
            pieces = free.pieces(text, current, [own.text for own in self.held[-_MOST_ROWS:]])
        if pieces:
            self._open(line, pieces, inferred=True)
        elif mark != "=" and _is_note(word, block):
            return
        elif current and goes_on:
            (_, text), *pieces = self._divided(current, text)
            if free and current.widget == "lines":
                self.hints |= dict.fromkeys((field.key for field in free.hints_at(text)), line)
            self.held.append(line if text == line.text else Line(line.number, text))
            self._open(line, pieces, inferred=True)
        else:
            if not self.is_lost:
                self.strays.append(_stray(line, word if mark == ":" else None, self.known, free))
            self.current, self.held, self.is_lost = None, [], True

    def _keyword(self, text: str, word: str, mark: str) -> Field | None:
        if not mark and (len(word) <= 3 or _ROW.search(word)):
            return None
        field, block = _field(word, self.known), self.block
        if field is None or mark == ":":
            return field
        if not mark:
            return None if block and not field.is_block else field
        # Inside a system or a dictionary, `x = ...` is content, not a keyword.
        if block and block.widget != "grid":
            return None
        is_objective = self.free and field.widget == "number" and self.free.is_objective(text)
        return None if is_objective else field

    def _divided(self, field: Field, text: str) -> list[Piece]:
        return self.free.divided(field, text) if self.free else [(field, text)]

    def _open(self, line: Line, pieces: Sequence[Piece], inferred: bool = False) -> None:
        for field, said in pieces:
            self.current, self.is_lost = field, False
            self.held = [Line(line.number, said)] if said else []
            is_loose = inferred and " " in said and _WORD.search(said) is not None
            self.groups.append((field, self.held, is_loose))


@lru_cache(maxsize=256)
def _keywords(fields: tuple[tuple[str, tuple[str, ...]], ...]) -> dict[str, int]:
    """Spellings -> the place of their field. Keys go before aliases, earlier before later."""
    places = list(enumerate(fields))[::-1]
    # The two halves of a pivot may have a line each.
    halves = [(k, half) for k, (key, _) in places if key == "pivot" for half in _HALVES]
    aliases = [(k, alias) for k, (_, aliases) in places for alias in aliases]
    keys = [(k, key) for k, (key, _) in places]
    return {spelling: k for k, key in (*halves, *aliases, *keys) for spelling in spellings(key)}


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


def _stray(
    line: Line, word: str | None, known: dict[str, Field], free: FreeLines | None
) -> Unreadable:
    if word and (close := get_close_matches(simplify(word), known, 1, 0.7)):
        return Unreadable(phrase("sheet.misspelt", word=word.strip(), close=close[0]), line.number)
    if free and free.is_fresh:
        reason = phrase("sheet.which_answer", text=excerpt(line.text), letter=free.item)
        return Unreadable(reason, line.number)
    return Unreadable(phrase("sheet.stray", text=excerpt(line.text)), line.number)
