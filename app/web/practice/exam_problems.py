"""Keeps an exam's problems out of practice, which would work them out for anyone who asks."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from ....generator.fingerprint import fingerprint
from ....generator.kind import recipe
from ....generator.stored import problem_from
from ....grader.marking import Task
from ....solver.errors import InputError
from ....solver.problem import Problem
from ..refusal import refuse
from ..served_exam import Edition, exam_of
from .exercise import Exercise, make_task, own_problem
from .offer import Offer


@dataclass(frozen=True)
class _Guarded:
    """`is_answer` tells that students are to find one of these problems, as from a story."""

    fingerprints: frozenset[str]
    is_answer: bool


def permitted_task(exercise: Exercise, offer: Offer, edition: Edition | None) -> Task:
    """`edition` is the exam to protect, if there is one that is not over."""
    if edition is None:
        return make_task(exercise, offer)
    guarded = _guarded(edition)
    if exercise.problem:
        if guarded.is_answer:  # To refuse just the right program would be to mark it.
            raise refuse(403, "no_pasting")
        if fingerprint(own_problem(exercise.problem)) in guarded.fingerprints:
            raise refuse(403, "exam_problem")
    task = make_task(exercise, offer)
    stored = task.instance.model_dump(mode="json")
    if not guarded.fingerprints.isdisjoint(_fingerprints(task.kind, stored)):
        raise refuse(403, "exam_problem")
    return task


@lru_cache(maxsize=1)
def _guarded(edition: Edition) -> _Guarded:
    exam = exam_of(edition)
    fingerprints = frozenset(
        mark
        for student in exam.students
        for own, issued in zip(exam.settings.tasks, student.problems, strict=True)
        for mark in _fingerprints(own.kind, issued.instance)
    )
    answers = (value for own in exam.tasks(exam.students[0]) for _, value in own.task.model())
    programs = (fingerprint(value) for value in answers if isinstance(value, Problem))
    return _Guarded(fingerprints, not fingerprints.isdisjoint(programs))


def _fingerprints(kind: str, instance: dict[str, Any]) -> set[str]:
    """Those of its linear programs, which another kind could solve too; else its own."""
    programs = set(map(fingerprint, _problems_in(instance)))
    return programs or {recipe(kind).instance.model_validate(instance).fingerprint()}


def _problems_in(data: object) -> Iterator[Problem]:
    if isinstance(data, dict):
        with suppress(InputError):
            yield problem_from(data)
            return
        data = list(data.values())
    for item in data if isinstance(data, list) else ():
        yield from _problems_in(item)
