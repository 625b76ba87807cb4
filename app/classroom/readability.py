"""Tells a student what in her sheet cannot be read. It knows no exam, so it can reveal no marks.

Without the exam, a task's fields are not known. The words that most tasks share are checked in
full, a choice against the kinds that have the task's keywords, and under any other keyword only
what is plainly no number is reported.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from ...generator.registry import KINDS
from ...grader.fields import Field, Widget
from ...grader.findings import Unreadable
from ...grader.free_lines import LETTER
from ...grader.kind import marker
from ...grader.outline import Outline
from ...grader.sheet import Entry, Line, read_answer
from ...grader.steps.typed_dictionary import dictionary_row
from ...grader.typed.numbers import excerpt, label_form, read_number
from ...grader.typed.table_rows import split_row
from ...grader.typed.values import number_in, vector_in
from ...grader.vocabulary import _words, recognise, simplify, spellings
from ...solver.decoding import read_bytes
from ...solver.phrases import Phrase, phrase
from ...templates.catalogue import Speaker
from .reading import read_submission
from .submission import MAX_FILE_BYTES, Reading, Submission

_COMMON: dict[str, Widget] = {
    "tableau": "tableau",
    "dictionary": "tableau",
    "pivot": "text",
    "result": "choice",
    "value": "number",
    "x": "vector",
    "y": "vector",
    "ray": "vector",
}
_KEYWORD = re.compile(r"([^\W\d][^:=]{0,39}):")
_NUMERAL = re.compile(r"[-+]?[\d.,/]*\d[\d.,/]*|\?")
_NAME = re.compile(r"[^\W\dM]\w*'?")
_MOST_KEYWORDS = 100


@dataclass(frozen=True)
class Problem:
    message: str
    task: int | None = None
    line: int | None = None


@dataclass(frozen=True)
class Readability:
    """`notes` are worth knowing but no fault, such as which tasks have no answer."""

    problems: tuple[Problem, ...]
    notes: tuple[str, ...]

    @property
    def is_readable(self) -> bool:
        return not self.problems

    def to_text(self) -> str:
        return "\n".join([*(problem.message for problem in self.problems), *self.notes])

    def to_json(self) -> dict[str, Any]:
        findings = [
            {"code": "unreadable"} | {k: v for k, v in vars(problem).items() if v is not None}
            for problem in self.problems
        ]
        return {"readable": self.is_readable, "findings": findings, "notes": list(self.notes)}


def readability(path: Path | str, language: str = "en") -> Readability:
    data = read_bytes(Path(path), 10 * MAX_FILE_BYTES)
    return readability_of(read_submission(Submission(str(path), data)), language)


def readability_of(reading: Reading, language: str = "en") -> Readability:
    say, sheet = Speaker(language), reading.sheet
    if reading.fault:
        return Readability((Problem(say.text(reading.fault)),), ())
    problems = [Problem(say.text(doubt.reason), doubt.task) for doubt in reading.doubts]
    numbered = len(sheet.tasks) > 1
    if numbered and not (sheet.paper or sheet.student):
        problems.append(Problem(say.text("submission.no_identity")))
    if numbered and sheet.tasks[0]:
        line = sheet.tasks[0][0]
        outside = say.text("submission.outside", line=line.number, text=excerpt(line.text))
        problems.append(Problem(outside, None, line.number))
    empty = []
    for task, lines in sheet.tasks.items():
        if numbered and not task:
            continue
        fields = _fields(lines)
        answer = read_answer(lines, fields)
        empty += [str(task)] * bool(task and not answer.entries and not answer.strays)
        faults = list(answer.strays)
        outlines = _outlines(lines)
        for entry in answer.entries:
            faults += _choice_faults(entry, outlines)
            faults += _faults(entry, next(field for field in fields if field.key == entry.key))
        faults += _misspelt(lines, faults)
        told = any(doubt.task == task for doubt in reading.doubts)
        for fault in sorted(faults, key=lambda fault: fault.line or 0):
            if not (told and "?" in str(fault.reason.values.get("text"))):
                message = say.text("submission.at_line", line=fault.line, reason=fault.reason)
                problems.append(Problem(message, task or None, fault.line))
    notes = [say.text("submission.unanswered", numbers=empty)] if empty else []
    notes += [say.text("submission.readable")] * (not problems)
    return Readability(tuple(problems), tuple(notes))


def _fields(lines: Sequence[Line]) -> list[Field]:
    """The common keywords, and as free text any other word of the sheets' vocabulary."""
    fields = [
        Field(key, widget, Phrase(key), "", repeat=2 if key == "pivot" else 1)
        for key, widget in _COMMON.items()
    ]
    in_tableau = False
    letters = {"".join(m.groups("")).lower() for line in lines if (m := LETTER.match(line.text))}
    # Without an (a), `d:` is a ray and `f:` a row.
    if "a" in letters or any(re.match(r"\(?\w\)", line.text) for line in lines):
        fields += [Field(f"({k})", "lines", Phrase(k), "", item=k) for k in sorted(letters)]
    for line in lines:
        word = _keyword(line)
        common = recognise(re.sub(r"\s+(\d+|[IVX]+)$", "", word), [*_COMMON, "note"])
        if common:
            in_tableau = _COMMON.get(common) == "tableau" or (in_tableau and common == "note")
        elif word and not _close_word(word) and not (in_tableau and len(word) < 4):
            in_tableau = False
            if len(fields) < _MOST_KEYWORDS:
                fields.append(Field(simplify(word), "lines", Phrase(word), ""))
    return fields


def _keyword(line: Line) -> str:
    letter = LETTER.match(line.text)
    match = _KEYWORD.match(line.text, letter.end() if letter else 0)
    return match[1].strip("* ") if match else ""


def _outlines(lines: Sequence[Line]) -> list[Outline]:
    """Those of the kinds that know the most of the task's keywords, empty ones included."""
    words = {re.sub(r"\s+\d+$", "", _keyword(line)) for line in lines[: 20 * _MOST_KEYWORDS]}
    outlines = [marker(kind).outline for kind in KINDS]
    fits = [sum(bool(recognise(word, outline.keys)) for word in words) for outline in outlines]
    return [outline for outline, fit in zip(outlines, fits, strict=True) if fit == max(fits)]


def _choice_faults(entry: Entry, outlines: Sequence[Outline]) -> list[Unreadable]:
    """A value is readable if any of the kinds can read it, or takes no choice under that word."""
    if any(recognise(entry.key, outline.keywords) for outline in outlines):
        return []
    faults = []
    for choice in (c for o in outlines for c in o.choices if recognise(entry.key, [c.key])):
        try:
            # A keyword that is not a common one was read as a block, with all that follows it.
            choice.read(Entry(entry.key, entry.lines[:1]))
            return []
        except Unreadable as fault:
            faults.append(Unreadable(fault.reason, entry.line))
    return faults[:1]


def _close_word(word: str) -> str | None:
    """The common keyword of which this is a misspelling."""
    typed = simplify(word)
    if len(typed) < 4 or not word.isalpha() or recognise(word, _words()):
        return None
    known = sorted(spelling for key in _COMMON for spelling in spellings(key))
    return next(iter(get_close_matches(typed, known, 1, 0.75)), None)


def _misspelt(lines: Sequence[Line], known: Sequence[Unreadable]) -> Iterator[Unreadable]:
    reported = {fault.line for fault in known}
    for line in lines[: 20 * _MOST_KEYWORDS]:
        match = _KEYWORD.match(line.text)
        if match and line.number not in reported and (close := _close_word(match[1].strip())):
            yield Unreadable(phrase("sheet.misspelt", word=match[1], close=close), line.number)


def _faults(entry: Entry, field: Field) -> Iterator[Unreadable]:
    if field.widget == "tableau":
        yield from _tableau_faults(entry.lines)
        return
    try:
        if field.widget == "number":
            number_in(entry, field)
        elif field.widget == "vector":
            _read_vector(entry, field)
    except Unreadable as fault:
        yield Unreadable(fault.reason, entry.line)
    for line in entry.lines if field.widget == "lines" else ():
        words = [word for word in split_row(line.text) if word.count(",") < 2]
        if all(map(_NUMERAL.fullmatch, words)):
            yield from _number_faults(words, line)


def _read_vector(entry: Entry, field: Field) -> None:
    """Which commas are decimal may be settled by the vector's length, which is not known here."""
    try:
        for named in re.split(
            r"[^\s=;,]+\s*=", entry.text.strip("()[] ") if entry.text.count("=") > 1 else entry.text
        ):
            vector_in(Entry(entry.key, (Line(entry.line, named.rstrip(",; ")),)), field)
    except Unreadable as fault:
        if fault.reason.key != "sheet.commas":
            raise


def _tableau_faults(lines: Sequence[Line]) -> Iterator[Unreadable]:
    header: list[str] = []
    rows: list[tuple[Line, list[str]]] = []
    for line in lines:
        words = split_row(line.text)
        numeric = [word for word in words if re.match(r"[\[({*]*[-+]?[\d.,?]", word)]
        counting = numeric == [str(k + 1) for k in range(len(numeric))]
        if "=" in line.text and "=" not in words[-2:-1]:
            yield from _equation_faults(line)
        elif len(words) > 1 and counting and words[-1:] != numeric[-1:]:
            yield from _width_faults(header, rows)
            header, rows = words, []
        elif words:
            labelled = words[0] not in numeric
            second = len(words) > 1 and re.fullmatch(r"[a-z]\d+", label_form(words[1]))
            faults = list(_number_faults(words[2 if second else labelled :], line))
            yield from faults
            rows += [] if faults else [(line, words)]
    yield from _width_faults(header, rows)


def _width_faults(
    header: list[str], rows: Sequence[tuple[Line, list[str]]]
) -> Iterator[Unreadable]:
    """Rows of costs are shorter by right, and a column of ratios has no entry in some rows."""
    titles = [label_form(word) for word in header]
    if "cb" in titles:
        rows = [(line, words) for line, words in rows if not re.match(r"(?i)[czw]", words[0])]
    is_ratio = len(titles) > 2 and recognise(titles[-2], ["side"]) is not None
    sizes = [len(words) - bool(_NAME.match(words[0].lstrip("-"))) for _, words in rows]
    usual = Counter(sizes).most_common(1)[0][0] if sizes else 0
    for (line, words), size in zip(rows, sizes, strict=True):
        indexed = words[0].isdigit() or usual == len(titles) + 1
        fits = size == usual or (abs(size - usual) == 1 and is_ratio)
        if not fits and not (indexed and size == len(titles) + words[0].isdigit()):
            lead = int(words[0].isdigit() and usual == len(titles) + 1)
            reason = phrase("sheet.cell_count", found=size - lead, wanted=usual - lead)
            yield Unreadable(reason, line.number)


def _equation_faults(line: Line) -> Iterator[Unreadable]:
    right = line.text.partition("=")[2]
    names = {name: name for name in re.findall(r"[a-ln-z][a-z]*\d*'?", label_form(right))}
    if dictionary_row(right, names or {"x": "x"}) is None:
        yield Unreadable(phrase("sheet.not_equation", text=excerpt(line.text)), line.number)


def _number_faults(words: Sequence[str], line: Line) -> Iterator[Unreadable]:
    try:
        for word in words:
            read_number(word, True)
    except Unreadable as fault:
        yield Unreadable(fault.reason, line.number)
