"""Turns findings into a score under the instructor's rubric."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from fractions import Fraction
from functools import cached_property
from typing import get_args

from ..solver.numbers import ONE, ZERO
from ..solver.records import record
from .findings import Code, Finding, Marking, Part

# The other codes stand for absent work, which always costs what it was worth.
PRICED_CODES = tuple(
    code
    for code in get_args(Code)
    if code not in ("stopped-early", "follow-through", "missing", "unreadable")
)


@record
class Rubric:
    """`weights` replace those of the parts that they name.

    `costs` give, by code, the share of the whole task that one finding costs; a finding never
    takes more than its part has left.
    """

    weights: Mapping[str, Fraction] = field(default_factory=dict)
    costs: Mapping[str, Fraction] = field(default_factory=dict)
    follow_through: bool = True


@record
class Result:
    """`charges` holds, for each of the marking's findings, the share of the task that it cost."""

    marking: Marking
    charges: tuple[Fraction, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        return self.marking.findings

    @cached_property
    def score(self) -> Fraction:
        return ZERO if self.marking.by_hand else ONE - sum(self.charges)

    @property
    def needs_review(self) -> bool:
        return self.marking.by_hand or any(f.code == "unreadable" for f in self.findings)


def apply_rubric(marking: Marking, rubric: Rubric) -> Result:
    """The result's parts carry their final weights, which sum to one."""
    weights = {part.name: rubric.weights.get(part.name, part.weight) for part in marking.parts}
    if not any(weights.values()):
        weights = {part.name: part.weight for part in marking.parts}
    total = sum(weights.values())
    parts = tuple(Part(p.name, weights[p.name] / total, p.title) for p in marking.parts)
    shares = {part.name: part.weight for part in parts}
    left = dict(shares)
    charges = []
    for finding in marking.findings:
        due = {name: shares.get(name, ZERO) * loss for name, loss in finding.spill.items()}
        due[finding.part] = shares.get(finding.part, ZERO) * finding.loss
        if finding.code == "follow-through" and rubric.follow_through:
            due = {}
        elif finding.code in rubric.costs and finding.loss:
            least = due[finding.part] if finding.forfeit else ZERO
            due[finding.part] = max(rubric.costs[finding.code], least)
        paid = {name: min(amount, left[name]) for name, amount in due.items() if name in left}
        left |= {name: left[name] - amount for name, amount in paid.items()}
        charges.append(sum(paid.values(), ZERO))
    return Result(replace(marking, parts=parts), tuple(charges))
