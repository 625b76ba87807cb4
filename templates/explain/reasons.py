"""The reason for a step, in a sentence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ...solver.big_m import BigM, combine
from ...solver.numbers import over
from ...solver.phrases import Division, Name, Phrase, name_of, phrase
from ...solver.rules import (
    RatioTest,
    entering_choices,
    has_equal_price,
    improving,
    squared_length,
    step_length,
)
from ...solver.trace import Step
from ...solver.view import View
from ..blocks import Content, Text, text
from ..catalogue import Speaker
from ..maths import maths, quotient
from .conventions import sign_words


def step_reason(step: Step, view: View, say: Speaker, dual: bool = False) -> Text:
    """`dual` tells that the step belongs to the dual method."""
    if step.action == "pivot" and not step.chosen and step.pivot and step.test:
        i, j = step.pivot
        first, second = _entering(step, view, j, say), _leaving(step, view, i, step.test, say)
        both = say("solution.step", first=first, second=second)
        moves = step.tableau.rows[i].nums[-1]
        return both if moves else text(both, " ", say("solution.degenerate"))
    return text(*map(say, _sentences(step, view, dual)), between=" ")


def ratio_remarks(step: Step, view: View) -> dict[str, Content]:
    """The primal ratio test, by row label."""
    if step.action != "pivot" or step.test is None or step.column is None:
        return {}
    names, column, basis = view.names, step.column, step.tableau.basis
    remarks: dict[str, Content] = {}
    for i, ratio in enumerate(step.test.ratios):
        if ratio is not None:
            row = step.tableau.rows[i]
            value = over(row.den)
            remarks[names[basis[i]]] = Division(value[row.nums[-1]], value[row.nums[column]], ratio)
    return remarks


def _sentences(step: Step, view: View, dual: bool) -> list[Phrase]:
    """For any step but a pivot by the primal rule."""
    tableau = step.tableau
    names: dict[str, object] = {"w": name_of(view.w), "z": name_of(view.z)}
    if step.column is not None:
        names["entering"] = name_of(view.names[step.column])
    if step.row is not None:
        names |= {"leaving": _basic(step, view, [step.row])[0], "value": tableau.b[step.row]}

    def said(key: str, **values: object) -> Phrase:
        return Phrase(f"solution.{key}", names | values)

    if step.chosen:
        return [said("chosen")]
    if step.pivot is not None and step.test is not None:
        first = said("dual_leave_bland" if step.policy.rule == "bland" else "dual_leave")
        ratios = [(k, r) for k, r in enumerate(step.test.ratios) if r is not None]
        second = said("dual_enter", ratios=_by_column(view, ratios))
        ties = _dual_ties(step, view, step.pivot[0], step.test)
        return [said("step", first=first, second=second), *ties]
    if step.action == "feasible":
        dropped = _basic(step, view, step.redundant)
        redundant = [said("redundant", names=dropped, count=len(dropped))] if dropped else []
        return [said("feasible_dual" if dual else "feasible"), *redundant]
    if dual:
        return [said(f"{step.action}_dual")]
    if step.action == "infeasible":
        rows = [i for i in tableau.artificial_rows if tableau.b[i]]
        pairs = zip(_basic(step, view, rows), rows, strict=True)
        return [
            said(
                "infeasible", values=[maths("{x} = {v} > 0", x=x, v=tableau.b[i]) for x, i in pairs]
            )
        ]
    key = {
        "auxiliary": "auxiliary_step",
        "drive-out": "drive_out",
        "unbounded": f"unbounded_{view.notation.layout}",
    }.get(step.action, step.action)
    at_zero = step.action != "drive-out" and tableau.artificial_rows
    return [said(key, **sign_words(view)), *([said("artificial_at_zero")] if at_zero else [])]


def _entering(step: Step, view: View, j: int, say: Speaker) -> Text:
    tableau, rule = step.tableau, step.policy.rule
    values: dict[str, object] = {
        "entering": name_of(view.names[j]),
        **sign_words(view, tableau.stage),
    }
    values["value"] = view.objective_entry(tableau, j)
    if tableau.stage == "big-m" and tableau.w is not None:
        # With no penalty to pay off, no column would have had to wait.
        paid = replace(tableau, w=replace(tableau.w, nums=(*tableau.w.nums[:-1], 0)))
        if entering_choices(paid, step.policy)[0] != j:
            return say("solution.enter_penalty", **values)
    if rule in ("largest-increase", "steepest-edge"):
        merits = [(k, _merit(step, view, k)) for k in improving(tableau)]
        return say(f"solution.enter_{rule}", merits=_by_column(view, merits), **values)
    if rule == "bland":
        return say("solution.enter_bland", **values)
    tied = has_equal_price(tableau, j)
    return say("solution.enter_best_tie" if tied else "solution.enter_best", **values)


def _merit(step: Step, view: View, j: int) -> object:
    tableau = step.tableau
    gain = combine((-view.entry_sign(tableau.stage), view.objective_entry(tableau, j)))
    if step.policy.rule == "steepest-edge":
        edge = squared_length(tableau, j)
        if isinstance(gain, BigM):
            return quotient(maths("({d})^2", d=gain), edge)
        return gain * gain / edge
    length = step_length(tableau, j)
    return maths("inf") if length is None else combine((length, gain))


def _leaving(step: Step, view: View, i: int, test: RatioTest, say: Speaker) -> Text:
    values = {"leaving": name_of(view.names[step.tableau.basis[i]]), "ratio": test.ratios[i]}
    if len(test.tied) == 1:
        return say("solution.leave", **values)
    tied = _basic(step, view, test.tied)
    if step.tableau.basis[i] == step.policy.first_out:
        why = phrase("solution.by_first_out")
    elif test.vectors:
        compared = [view.names[k] for k in step.policy.reference if k < step.tableau.width]
        columns = maths("{names}", names=[Name(name) for name in (view.side, *compared)])
        vectors = text(
            *(text(x, ": ", v) for x, v in zip(tied, test.vectors, strict=True)), between=", "
        )
        why = phrase("solution.by_vectors", columns=columns, vectors=vectors)
    else:
        why = phrase(
            "solution.by_row" if step.policy.rule == "dantzig-row" else "solution.by_index"
        )
    return say("solution.leave_tie", tied=tied, why=why, **values)


def _dual_ties(step: Step, view: View, i: int, test: RatioTest) -> Iterator[Phrase]:
    b, rule = step.tableau.b, step.policy.rule
    rows = [] if rule == "bland" else [k for k, value in enumerate(b) if value == b[i]]
    if len(rows) > 1:
        why = phrase("solution.by_row" if rule == "dantzig-row" else "solution.by_index")
        tied = _basic(step, view, rows)
        yield phrase("solution.tie", tied=tied, chosen=tied[rows.index(i)], why=why)
    if len(test.tied) > 1:
        tied = [Name(view.names[j]) for j in test.tied]
        yield phrase("solution.tie", tied=tied, chosen=tied[0], why=phrase("solution.by_index"))


def _basic(step: Step, view: View, rows: Iterable[int]) -> list[Name]:
    return [name_of(view.names[step.tableau.basis[i]]) for i in rows]


def _by_column(view: View, values: Iterable[tuple[int, object]]) -> Text:
    parts = (text(Name(view.names[j]), ": ", maths("{v}", v=value)) for j, value in values)
    return text(*parts, between="; ")
