"""Read a tableau: its state, its basic solution and the next step."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from ...generator.constructions.tableau_states import (
    Move,
    State,
    level_columns,
    moves_for,
    ray_columns,
    traps_in,
)
from ...generator.kinds.read_tableau import PRIMAL_STATES, STATES, ReadTableauInstance
from ...solver.numbers import ONE
from ...solver.phrases import Name, Phrase, phrase
from ...solver.view import View
from ..answers.given_tableau import basis_view, holds_in, one_name_in
from ..fields import Field, lettered
from ..findings import Part
from ..kind import Filled, Filling, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..scorecard import Scorecard
from ..sheet import Entry
from ..steps.choices import judge_dual, judge_primal
from ..typed.numbers import matches_all
from ..typed.unanswered import says_none
from ..typed.values import choice_in, number_in, vector_in
from ..vocabulary import recognise

PARTS = tuple(
    Part(name, ONE, phrase(f"read_tableau.part_{name}")) for name in ("state", "solution", "step")
)
WORDS: dict[State, str] = {state: state for state in STATES}
WORDS |= {"optimal": "unique-optimum", "alternative": "many-optima"}

_HALF, _QUARTER = Fraction(1, 2), Fraction(1, 4)
_SIDES = ("entering", "leaving")
_GOING_ON: dict[State, State] = {"unbounded": "improvable", "infeasible": "dual-step"}
_ROW_TRAPS = ("tie", "zero-ratio", "negative-entry")


def view_for(task: ReadTableauInstance, setting: Setting) -> View:
    return basis_view(task, setting, may_sort=task.rule != "dantzig-row")


def offered(task: ReadTableauInstance) -> tuple[State, ...]:
    return STATES if task.offers_dual else PRIMAL_STATES


def right_moves(task: ReadTableauInstance) -> list[Move]:
    """Where the rule passes the proving column or row by, its own pivot is a right step too."""
    states = (task.outcome, _GOING_ON.get(task.outcome, task.outcome))
    moves = (move for state in states for move in moves_for(state, task.tableau(), task.policy()))
    return list(dict.fromkeys(moves))


def move_names(task: ReadTableauInstance, view: View, move: Move) -> dict[str, str]:
    j, i = move
    columns = zip(_SIDES, (j, None if i is None else task.basis[i]), strict=True)
    return {side: view.names[k] for side, k in columns if k is not None}


def shown_value(task: ReadTableauInstance, view: View) -> Fraction:
    """The paper shows no problem, so the objective is the one that the notation displays."""
    return view.direction() * task.tableau().z[-1]


def state_reason(task: ReadTableauInstance, view: View) -> Phrase:
    names = {k: Name(name) for k, name in move_names(task, view, right_moves(task)[0]).items()}
    improving = phrase("rules.negative" if view.entry_sign() > 0 else "rules.positive")
    return phrase(f"read_tableau.why_{task.outcome}", improving=improving, **names)


def trap_notes(task: ReadTableauInstance, view: View) -> dict[str, Phrase]:
    tableau = task.tableau()
    harmless = [j for j in tableau.nonbasic if max(tableau.column(j)) <= 0]
    j = (*level_columns(tableau), *ray_columns(tableau), *harmless, 0)[0]
    return {
        trap: phrase(f"read_tableau.trap_{trap}", name=Name(view.names[j]))
        for trap in traps_in(tableau, task.policy())
    }


def _fields(task: ReadTableauInstance, setting: Setting) -> list[Field]:
    names = view_for(task, setting).names
    words = tuple(WORDS[state] for state in offered(task))
    ask = {k: phrase(f"read_tableau.ask_{k}") for k in ("result", "x", "value", "degenerate")}
    return [
        Field("result", "choice", ask["result"], "state", labels=words),
        Field("x", "vector", ask["x"], "solution", _HALF, names),
        Field("value", "number", ask["value"], "solution", _QUARTER),
        Field("degenerate", "choice", ask["degenerate"], "solution", _QUARTER, ("yes", "no")),
        *(Field(k, "text", phrase(f"read_tableau.ask_{k}"), "step", _HALF, names) for k in _SIDES),
    ]


def _model(task: ReadTableauInstance, setting: Setting) -> Filled:
    view, tableau = view_for(task, setting), task.tableau()
    # Without the verdict, an empty step could not be told from no answer.
    empty = {} if setting.asks("state") else dict.fromkeys(_SIDES, "{no-value}")
    return [
        ("result", WORDS[task.outcome]),
        ("x", tableau.values()),
        ("value", shown_value(task, view)),
        ("degenerate", "yes" if tableau.is_degenerate else "no"),
        *(empty | move_names(task, view, right_moves(task)[0])).items(),
    ]


def _mark(task: ReadTableauInstance, setting: Setting, card: Scorecard) -> None:
    view = view_for(task, setting)
    word = card.read("result", _state_in)
    claim = next((state for state in STATES if WORDS[state] == word), None)
    if claim not in (None, task.outcome):
        notes = [note for trap, note in trap_notes(task, view).items() if trap not in _ROW_TRAPS]
        found = phrase(f"read_tableau.is_{claim}")
        reason = phrase("read_tableau.wrong_state", found=found, why=state_reason(task, view))
        loss = _HALF if {claim, task.outcome} == {"optimal", "alternative"} else ONE
        card.charge("result", "conclusion", reason, loss, diagnosis=next(iter(notes), None))
    _mark_degeneracy(task, view, card, _mark_point(task, card))
    value, right = card.read("value", number_in), shown_value(task, view)
    if value is not None and not value.matches(right):
        reason = phrase("read_tableau.wrong_value", found=value.value, right=right)
        flipped = phrase("diagnosis.value_sign") if value.matches(-right) else None
        card.charge("value", "conclusion", reason, diagnosis=flipped)
    _mark_step(task, view, card, claim)


def _state_in(entry: Entry, field: Field) -> str:
    """`optimal` means a unique optimum only by itself: `optimal, but not unique` does not."""
    return WORDS["optimal"] if recognise(entry.text, ["optimal"]) else choice_in(entry, field)


def _mark_point(task: ReadTableauInstance, card: Scorecard) -> bool | None:
    """Whether her own point is degenerate, where it is a wrong one that can tell."""
    typed, tableau = card.read("x", vector_in), task.tableau()
    right = tableau.values()
    if typed is None or matches_all(typed, right):
        return None
    found, diagnosis = tuple(entry.number for entry in typed), None
    whole = len(found) == len(right)
    near = whole and sum(a != b for a, b in zip(found, right, strict=True)) == 1
    if found in (right[: task.problem.n], tuple(right[j] for j in sorted(task.basis)), tableau.b):
        near, diagnosis = True, phrase("read_tableau.too_few")
    elif found == (*tableau.b, *[0] * task.problem.n):
        diagnosis = phrase("read_tableau.by_rows")
    elif whole and any(found[j] for j in tableau.nonbasic):
        diagnosis = phrase("read_tableau.nonbasic_not_zero")
    reason = phrase("read_tableau.wrong_x", right=right)
    card.charge("x", "conclusion", reason, _QUARTER if near else _HALF, diagnosis=diagnosis)
    return any(not found[j] for j in task.basis) if whole and near else None


def _mark_degeneracy(
    task: ReadTableauInstance, view: View, card: Scorecard, own: bool | None
) -> None:
    claim = card.read("degenerate", holds_in)
    if claim in (None, task.tableau().is_degenerate):
        return
    if claim == own:
        card.charge("degenerate", "follow-through", phrase("read_tableau.degeneracy_follows"))
    else:
        card.charge("degenerate", "conclusion", degeneracy_reason(task, view))


def degeneracy_reason(task: ReadTableauInstance, view: View) -> Phrase:
    values = task.tableau().values()
    zero = next((view.names[j] for j in task.basis if not values[j]), None)
    if zero is None:
        return phrase("read_tableau.not_degenerate")
    return phrase("read_tableau.degenerate", name=Name(zero))


def _mark_step(task: ReadTableauInstance, view: View, card: Scorecard, claim: State | None) -> None:
    rights = [move_names(task, view, move) for move in right_moves(task)]
    share = ONE / max(len(rights[0]), 1)
    given = [side for side in _SIDES if not says_none(card, side)]
    named = {side: card.read(side, one_name_in, share) for side in given}
    if not named:
        # Silence is the right step only from one who has said that the work is over.
        said = claim == "optimal" or (claim is None and all(map(card.has, _SIDES)))
        if not (said and task.outcome == "optimal"):
            card.charge("entering", "missing", phrase("read_tableau.no_step"), ONE)
        return
    if named in rights:
        return
    own = moves_for(claim, task.tableau(), task.policy()) if claim else []
    if named in [move_names(task, view, move) for move in own]:
        card.charge("entering", "follow-through", phrase("read_tableau.step_follows"), ONE)
    elif not _judged_as_pivot(task, view, card, named):
        right = max(rights, key=lambda move: len(move.items() & named.items()))
        _compare_sides(card, named, right)


def _judged_as_pivot(
    task: ReadTableauInstance, view: View, card: Scorecard, named: dict[str, str | None]
) -> bool:
    """A whole pivot gets the reasons of a run: its second half is judged by its first."""
    judge = {"improvable": judge_primal, "dual-step": judge_dual}.get(task.outcome)
    columns = [view.names.index(name) for side in _SIDES if (name := named.get(side))]
    if judge is None or [j in task.basis for j in columns] != [False, True]:
        return False
    j, i = columns[0], task.basis.index(columns[1])
    for fault in judge(view, task.tableau(), task.policy(), i, j):
        card.charge("entering", fault.code, fault.reason, diagnosis=fault.diagnosis)
    return True


def _compare_sides(card: Scorecard, named: dict[str, str | None], right: dict[str, str]) -> None:
    """An empty side earns its half only beside a right one."""
    has_merit = bool(named.items() & right.items())
    for side in _SIDES:
        found, due = named.get(side), right.get(side)
        loss = _HALF if has_merit or len(right) == len(_SIDES) else ONE
        if side not in named and due:
            card.charge(
                side, "missing", phrase("sheet.missing", what=card.fields[side].prompt), loss
            )
        elif found and found != due:
            key = f"read_tableau.{'wrong' if due else 'no'}_{side}"
            reason = phrase(key, found=Name(found), right=Name(due or ""))
            card.charge(side, "conclusion", reason, loss)


def _specimens(task: ReadTableauInstance, setting: Setting) -> Iterator[Specimen]:
    view, model = view_for(task, setting), _model(task, setting)
    for move in right_moves(task):
        spelt: dict[str, Filling | None] = dict.fromkeys(_SIDES, "{no-value}")
        yield Specimen(
            "every side filled", amended(model, {**spelt, **move_names(task, view, move)})
        )
    other = "unbounded" if task.outcome != "unbounded" else "improvable"
    yield Specimen("wrong state", amended(model, {"result": other}), "conclusion")
    yield Specimen(
        "value negated", amended(model, {"value": -shown_value(task, view)}), "conclusion"
    )
    basic = view.names[task.basis[0]]
    yield Specimen("a basic variable enters", amended(model, {"entering": basic}), "conclusion")


def _unique(task: ReadTableauInstance) -> tuple[str, ...]:
    return ("result", "x", "value", "degenerate", *(_SIDES if len(right_moves(task)) == 1 else ()))


MARKER = Marker[ReadTableauInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=_unique,
    outline=Outline(
        ("x", "value", *_SIDES),
        (
            Choice("result", tuple(WORDS.values()), _state_in),
            Choice("degenerate", ("yes", "no"), holds_in),
        ),
    ),
)
