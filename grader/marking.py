"""Marks one task of any kind, and gives its fields and model answer."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from ..generator.kind import Instance
from ..solver.errors import InputError
from ..solver.records import record
from .fields import Field
from .findings import Finding, Marking, Part
from .kind import Filled, Setting, marker
from .rubric import Result, Rubric, apply_rubric
from .scorecard import Scorecard
from .sheet import Answer, Line, read_answer


@record
class Task:
    """One student's task, ready to be printed, answered and marked."""

    kind: str
    instance: Instance
    setting: Setting

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The parts that are asked for."""
        every = marker(self.kind).parts(self.instance)
        asked = tuple(part for part in every if self.setting.asks(part.name))
        if not asked:
            hint = f"Choose from {', '.join(part.name for part in every)}."
            raise InputError(f"this task has no part {self.setting.parts[0]!r}", hint=hint)
        return asked

    @cached_property
    def all_fields(self) -> tuple[Field, ...]:
        """With those of parts that are not asked for, which a student may still fill in."""
        return tuple(marker(self.kind).fields(self.instance, self.setting))

    @cached_property
    def fields(self) -> tuple[Field, ...]:
        return tuple(field for field in self.all_fields if self.setting.asks(field.part))

    def model(self) -> Filled:
        keys = {field.key for field in self.fields}
        return [e for e in marker(self.kind).model(self.instance, self.setting) if e[0] in keys]

    def read(self, lines: Sequence[Line]) -> Answer:
        """The last answer is kept, since the feedback page asks for it after the marking."""
        lines, last = tuple(lines), self._last_answer[0]
        if last is None or last[0] is not lines:
            last = self._last_answer[0] = lines, read_answer(lines, self.all_fields)
        return last[1]

    @cached_property
    def _last_answer(self) -> list[tuple[tuple[Line, ...], Answer] | None]:
        return [None]

    def mark(self, lines: Sequence[Line], rubric: Rubric | None = None) -> Result:
        answer = self.read(lines)
        card = Scorecard(self.all_fields, answer, rounding=not self.setting.fractions)
        marker(self.kind).mark(self.instance, self.setting, card)
        first = self.parts[0].name
        findings = [Finding("unreadable", s.reason, first, line=s.line) for s in answer.strays]
        findings += [finding for finding in card.findings if self.setting.asks(finding.part)]
        marking = Marking(self.parts, tuple(findings), card.grids, card.by_hand)
        return apply_rubric(marking, rubric or Rubric())
