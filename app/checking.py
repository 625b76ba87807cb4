"""Marks one answer to one problem, outside any exam."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, get_args

from ..grader.kind import Setting, marker
from ..grader.kinds.simplex import check_task
from ..grader.rubric import Result
from ..grader.sheet import Line
from ..solver.decoding import read_bytes
from ..solver.equations import Start
from ..solver.errors import InputError
from ..solver.notation import notation_from
from ..solver.rules import Rule
from ..templates.catalogue import Speaker
from ..templates.findings import result_json
from .choices import choice, language_from
from .classroom.reading import read_submission
from .classroom.submission import MAX_FILE_BYTES, Submission
from .problems import Source, reading_of


@dataclass(frozen=True)
class Marks:
    """`notes` say what was assumed in reading the problem."""

    result: Result
    language: str
    notes: tuple[str, ...]

    @property
    def score(self) -> Fraction:
        """From 0 to 1."""
        return self.result.score

    @property
    def findings(self) -> list[dict[str, Any]]:
        """Each with `code`, `message` and `cost`, and its place where it has one."""
        return list(self.to_json()["findings"])

    def to_json(self) -> dict[str, Any]:
        notes = {"notes": list(self.notes)} if self.notes else {}
        return result_json(self.result, Speaker(self.language)) | notes


def check(
    problem: Source,
    sheet: Path | str,
    rule: str = "dantzig",
    *,
    start: str | None = None,
    notation: str | Mapping[str, object] = "classic",
    parts: str | Sequence[str] = (),
    fractions: bool = False,
    language: str = "en",
    task: int | None = None,
) -> Marks:
    """Mark a sheet: a file, or a string of several lines. `task` picks one of its `[n]`.

    Without a `start`, the student may find her first basis in any of the known ways.
    """
    say, reading = Speaker(language_from(language)), reading_of(problem)
    names = parts.replace(",", " ").split() if isinstance(parts, str) else parts
    rules: tuple[Rule, ...] = get_args(Rule)
    starts: tuple[Start, ...] = get_args(Start)
    way = choice("rule", rule, rules), choice("start", start, starts) if start else None
    whole = check_task(reading.problem, *way, Setting(notation_from(notation), fractions))
    asked = tuple(choice("part", name, marker(whole.kind).part_names) for name in names)
    own = replace(whole, setting=replace(whole.setting, parts=asked))
    return Marks(own.mark(_lines(sheet, task)), say.language, tuple(map(say.text, reading.notes)))


def _lines(source: Path | str, task: int | None) -> Sequence[Line]:
    if isinstance(source, str) and "\n" in source:
        file, data = None, source.encode(errors="replace")
    else:
        file, data = str(source), read_bytes(Path(source), MAX_FILE_BYTES)
    reading = read_submission(Submission(file or "", data))
    # An empty sheet is an answer, and earns nothing.
    if reading.fault and reading.fault.key != "submission.empty":
        hint = "Give a text sheet, or a filled-in XLSX sheet."
        raise InputError(Speaker("en").text(reading.fault), file, hint=hint)
    sheet = reading.sheet
    numbered = [number for number in sheet.tasks if number]
    if task is not None:
        if task not in numbered:
            raise InputError(f"the sheet has no line [{task}]", file)
        return sheet.tasks[task]
    answered = [number for number in numbered if sheet.tasks[number]]
    if len(answered) > 1:
        cause = f"the sheet holds the tasks {', '.join(map(str, answered))}"
        raise InputError(cause, file, hint="Choose one with --task N, or use `lpexam grade`.")
    return [line for number in (0, *answered) for line in sheet.tasks[number]]
