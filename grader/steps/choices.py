"""Judges the choice of a pivot on the tableau where it was made."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ...solver.dual_rules import dual_ratio_test, leaving_choices
from ...solver.phrases import Name, Phrase, phrase
from ...solver.rules import (
    Policy,
    entering_choices,
    improving,
    is_unbounded_column,
    ratio_test,
    verdict_shown,
)
from ...solver.stepping import needs_auxiliary_pivot
from ...solver.tableau import Tableau
from ...solver.view import View
from ..findings import Code
from .labels import by_index


@dataclass(frozen=True)
class Fault:
    code: Code
    reason: Phrase
    diagnosis: Phrase | None = None


def judge_primal(view: View, tableau: Tableau, policy: Policy, i: int, j: int) -> list[Fault]:
    """What is wrong with column `j` entering in row `i`: at most one fault for each."""
    row = tableau.rows[i].nums
    if needs_auxiliary_pivot(tableau, policy):
        return _judge_auxiliary(view, tableau, policy, i, j)
    if row[-1] < 0 and row[j] < 0:
        return []  # It repairs a negative value that an earlier mistake left behind.
    at_zero = tableau.w is None or not tableau.w.nums[-1]
    if at_zero and row[j] and tableau.basis[i] >= tableau.real > j:
        return []  # An artificial at zero may be driven out on any nonzero entry.
    faults = _entering_fault(view, tableau, policy, j), _leaving_fault(view, tableau, policy, i, j)
    return [fault for fault in faults if fault]


def judge_dual(view: View, tableau: Tableau, policy: Policy, i: int, j: int) -> list[Fault]:
    row, names = tableau.rows[i], _names(view, tableau, i, j)
    rows, test = leaving_choices(tableau, policy), dual_ratio_test(tableau, i, policy)
    faults = []
    if row.nums[-1] >= 0:
        faults.append(
            Fault("leaving-ratio", phrase("steps.dual_not_negative", value=row[-1], **names))
        )
    elif i not in rows:
        right = Name(view.names[tableau.basis[rows[0]]])
        faults.append(Fault("leaving-rule", phrase("steps.dual_row_rule", right=right, **names)))
    if row.nums[j] >= 0:
        reason = phrase(
            f"steps.dual_pivot_{view.notation.layout}", value=view.body_sign * row[j], **names
        )
        faults.append(Fault("pivot-not-positive", reason))
    elif j not in test.allowed and test.allowed:
        best = test.allowed[0]
        key = "steps.dual_tie" if j in test.tied else "steps.dual_ratio"
        ratios = {"ratio": test.ratios[j], "least": test.ratios[best]}
        faults.append(
            Fault("entering-rule", phrase(key, right=Name(view.names[best]), **ratios, **names))
        )
    return faults


def unseen_ray(view: View, tableau: Tableau) -> Phrase | None:
    """The diagnosis for passing over an unbounded column because it holds a zero."""
    if tableau.w is None:
        for j in improving(tableau):
            if is_unbounded_column(tableau, j) and 0 in tableau.column(j):
                return phrase("diagnosis.zero_in_unbounded_column", name=Name(view.names[j]))
    return None


def _entering_fault(view: View, tableau: Tableau, policy: Policy, j: int) -> Fault | None:
    entering, entry = Name(view.names[j]), view.objective_entry(tableau, j)
    if j not in improving(tableau):
        if not entry and verdict_shown(tableau) == "optimal":
            return None  # A step to another optimum.
        reason = phrase("steps.not_improving", entering=entering, value=entry)
        return Fault("entering-not-improving", reason)
    choices = entering_choices(tableau, policy)
    if j in choices or policy.rule == "any":
        return None
    key = "steps.entering_after_cycle" if policy.after_cycle else "steps.entering_rule"
    rule = phrase(f"rules.name_{policy.rule}")
    reason = phrase(key, entering=entering, right=Name(view.names[choices[0]]), rule=rule)
    stopped = is_unbounded_column(tableau, choices[0])
    return Fault("entering-rule", reason, unseen_ray(view, tableau) if stopped else None)


def _leaving_fault(view: View, tableau: Tableau, policy: Policy, i: int, j: int) -> Fault | None:
    entry, names = tableau.rows[i][j], _names(view, tableau, i, j)
    if entry <= 0:
        reason = phrase(
            f"steps.pivot_{view.notation.layout}", value=view.body_sign * entry, **names
        )
        diagnosis = unseen_ray(view, tableau) if is_unbounded_column(tableau, j) else None
        if diagnosis is None and entry:
            diagnosis = phrase("diagnosis.negative_entry")
        return Fault("pivot-not-positive", reason, diagnosis)
    test = ratio_test(tableau, j, policy)
    if i in test.allowed:
        return None
    if not tableau.is_feasible and tableau.rows[i].nums[-1] >= 0:
        # The method says nothing of negative values, so their rows may fairly be left out.
        sound = [k for k, row in enumerate(tableau.rows) if row.nums[-1] >= 0]
        return _leaving_fault(view, tableau.with_rows(sound), policy, sound.index(i), j)
    best = test.allowed[0]
    right = Name(view.names[tableau.basis[best]])
    if i not in test.tied:
        ratios = {"ratio": test.ratios[i], "least": test.ratios[best]}
        skipped = phrase("diagnosis.zero_ratio_skipped") if test.ratios[best] == 0 else None
        return Fault(
            "leaving-ratio", phrase("steps.ratio", right=right, **ratios, **names), skipped
        )
    tie = "first_out" if tableau.basis[best] == policy.first_out else policy.rule
    indexed = tie in ("bland", "dantzig", "largest-increase", "steepest-edge")
    if indexed and i == min(
        test.tied, key=lambda k: by_index(view).index(view.names[tableau.basis[k]])
    ):
        return None  # In her numbering an artificial comes before the slack.
    reason = phrase(
        "steps.tie", right=right, rule=phrase(f"rules.tie_{'index' if indexed else tie}"), **names
    )
    by_row = indexed and i == test.tied[0]
    return Fault("leaving-rule", reason, phrase("diagnosis.tie_by_row") if by_row else None)


def _judge_auxiliary(view: View, tableau: Tableau, policy: Policy, i: int, j: int) -> list[Fault]:
    if j != policy.first_out:
        reason = phrase("steps.auxiliary_enters", right=Name(view.names[tableau.real]))
        return [Fault("entering-rule", reason)]
    lowest: Fraction = min(tableau.b)
    if tableau.b[i] == lowest:
        return []
    right = Name(view.names[tableau.basis[tableau.b.index(lowest)]])
    return [Fault("leaving-ratio", phrase("steps.auxiliary_row", right=right, value=lowest))]


def _names(view: View, tableau: Tableau, i: int, j: int) -> dict[str, Name]:
    return {"entering": Name(view.names[j]), "leaving": Name(view.names[tableau.basis[i]])}
