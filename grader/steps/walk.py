"""Goes through the typed tableaus in one convention and records what each one shows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice

from ...solver.records import record
from ...solver.rules import Policy
from ...solver.simplex import walk as run_method
from ...solver.stepping import needs_auxiliary_pivot
from ...solver.tableau import Tableau
from ...solver.trace import Method
from ...solver.view import COSTS_COLUMN, Cell, View
from ..findings import Unreadable
from ..sheet import Line
from .cells import Before, Checked, check_cells
from .choices import Fault, judge_dual, judge_primal
from .labels import variable_names
from .placing import Placed, pivot_to, place, reach
from .typed_tableau import read_tableau

LONGEST_RUN = 200


@record
class State:
    """Where the student stands. `truth` is the faultless tableau of her basis, if it has one."""

    before: Before
    truth: Tableau | None
    order: tuple[int, ...]
    policy: Policy
    seen: frozenset[frozenset[int]] = frozenset()

    @property
    def own(self) -> Tableau:
        return self.before.own


@record
class Record:
    """One typed tableau. Without `checked` it was unreadable, or its basis is none.

    `pivots` is how many lie between it and the one before, and `pivot` the cell chosen where that
    is one. `is_new` is false for a basis met before that does not close the cycle. `excused` marks
    a choice that is wrong on her own numbers but right on the true ones.
    """

    number: int
    state: State
    checked: Checked | None = None
    unreadable: Unreadable | None = None
    faults: tuple[Fault, ...] = ()
    pivots: int = 0
    pivot: Cell | None = None
    is_first: bool = False
    is_new: bool = True
    excused: bool = False
    mislabelled: bool = False
    left_first_phase_early: bool = False


def walk(
    blocks: Sequence[Sequence[Line]], view: View, first: Tableau, policy: Policy, method: Method
) -> list[Record]:
    """A tableau written again for the same basis replaces the first and all that came after it."""
    names = variable_names(blocks[0], view)
    start = State(Before(first, first, first, {}), first, first.basis, policy)
    states, records = [start], list[Record]()
    for number, lines in enumerate(blocks, 1):
        state = states[-1]
        try:
            typed = read_tableau(lines, view, names)
            placed = place(typed, view, _sources(state), state.order)
            if again := _written_again(placed, states, records, view, method):
                if again == len(states) - 1 and (not placed.misses or _only_divided(placed, view)):
                    states[-1] = replace(state, order=placed.order)
                    continue
                placed = place(typed, view, _sources(states[again - 1]), states[again - 1].order)
                del records[[k for k, r in enumerate(records) if r.checked][again - 1] :]
                del states[again:]
        except Unreadable as fault:
            records.append(Record(number, state, unreadable=fault))
            continue
        step = _record(number, view, states[-1], placed, first, method)
        is_first = number == 1 or (len(states) == 1 and not step.pivots)
        records.append(replace(step, is_first=True) if is_first else step)
        if step.checked:
            states.append(step.state)
    return records


def _written_again(
    placed: Placed, states: Sequence[State], records: Sequence[Record], view: View, method: Method
) -> int | None:
    """The state that she goes back to. A basis that a pivot or a cycle leads to is a new step."""
    basis, last = frozenset(placed.order), states[-1]
    for k in reversed(range(1, len(states))):
        if basis == set(states[k].order) and placed.stage == states[k].own.stage:
            if states[k] is last:
                return k if records[-1].checked else None
            is_far = len(basis.difference(last.order)) > 1 or placed.stage != last.own.stage
            return k if is_far and not _way_to(basis, view, last, method) else None
    return None


def _only_divided(placed: Placed, view: View) -> bool:
    """Whether it is the tableau before with one row divided through, on the way to a pivot."""
    due = placed.grid.cells if placed.grid else {}
    cells = [(cell, value) for cell, value in placed.cells.items() if cell in due]
    changed = {row for (row, column), value in cells if not value.matches(due[row, column])}
    row = [
        (value, due[cell])
        for cell, value in cells
        if cell[0] in changed and cell[1] != COSTS_COLUMN
    ]
    numbers = [(value, old) for value, old in row if isinstance(old, Fraction)]
    is_one_row = len(changed) == 1 and changed <= set(view.names) and placed.misses > 1
    return is_one_row and any(
        all(value.matches(old / pivot) for value, old in numbers)
        for one, pivot in numbers
        if one.value == 1 and pivot
    )


def _sources(state: State) -> list[Tableau]:
    return [state.own, state.before.mended, *filter(None, [state.truth]), state.before.typed]


def _record(
    number: int, view: View, state: State, placed: Placed, first: Tableau, method: Method
) -> Record:
    own, expected = state.own, placed.expected
    entering = [j for j in placed.order if j not in own.basis]
    leaving = [j for j in own.basis if j not in placed.order]
    if len(leaving) > len(entering) == 1:  # A redundant row went at the same time.
        leaving.sort(
            key=lambda j: (
                entering[0] >= own.width or not own.rows[own.basis.index(j)].nums[entering[0]]
            )
        )
    faults: tuple[Fault, ...] = ()
    pivots, pivot, excused, mislabelled = len(entering), None, False, placed.mislabelled
    if len(entering) == 1:
        faults, excused = _judge(view, state, placed, leaving[0], entering[0], method)
        pivot = view.names[leaving[0]], view.names[entering[0]]
        faults = () if excused else faults
    if expected is None:
        return Record(
            number,
            state,
            faults=faults,
            pivots=pivots,
            pivot=pivot,
            excused=excused,
            mislabelled=mislabelled,
        )
    policy, seen, key = state.policy, state.seen, frozenset(placed.order)
    if len(entering) > (number > 1) and (way := _way_to(key, view, state, method)):
        pivots, policy = way
    truth = expected if state.truth is own else reach(first, placed.order, placed.stage)
    checked = check_cells(view, placed, expected, state.before, truth)
    mine = checked.tableau
    before = Before(mine, expected if checked.slips else mine, checked.typed, checked.grid.cells)
    if placed.stage != own.stage or (entering and needs_auxiliary_pivot(own, policy)):
        opening = own if entering and _first_phase_is_over(own) else mine
        policy, seen = policy.starting_at(opening), frozenset()
    is_new = key not in seen or not (policy.after_cycle or faults)
    if key in seen and not policy.after_cycle and not faults:
        policy, seen = policy.on_cycle(), frozenset()
    is_true = mine is truth or mine == truth
    return Record(
        number,
        State(before, mine if is_true else truth, placed.order, policy, seen | {key}),
        checked,
        faults=faults,
        pivots=pivots,
        pivot=pivot,
        is_new=is_new,
        excused=excused,
        mislabelled=mislabelled,
        left_first_phase_early=_left_early(state, placed),
    )


def _way_to(
    basis: frozenset[int], view: View, state: State, method: Method
) -> tuple[int, Policy] | None:
    """How many pivots the rule takes to a basis, and the policy there. None if it never arrives.

    They may be many more than the variables that differ: a cycle changes none.
    """
    if state.policy.rule == "any":
        return None
    pivots = 0
    for step in islice(run_method(view.equations, state.own, state.policy, method), LONGEST_RUN):
        if basis.issubset(step.tableau.basis):
            return pivots, step.policy
        pivots += step.pivot is not None
    return None


def _judge(
    view: View, state: State, placed: Placed, leaving: int, entering: int, method: Method
) -> tuple[tuple[Fault, ...], bool]:
    """The faults on her own tableau, and whether the choice is right on a corrected one."""
    own = state.own
    same = state.order == own.basis
    as_written = own if same else own.with_rows([own.basis.index(j) for j in state.order])
    judge = judge_dual if method == "dual" else judge_primal
    verdicts = []
    for tableau in (as_written, *_sources(state)):
        policy = state.policy
        if placed.stage != tableau.stage and _first_phase_is_over(tableau):
            tableau = tableau.second_phase()
            policy = policy.starting_at(tableau)
        if entering < tableau.width:
            verdicts.append(judge(view, tableau, policy, tableau.basis.index(leaving), entering))
            if not verdicts[-1]:
                return tuple(verdicts[0]), len(verdicts) > 1
    return tuple(verdicts[0]) if verdicts else (), False


def _first_phase_is_over(tableau: Tableau) -> bool:
    return tableau.stage == "one" and not tableau.artificial_rows and tableau.is_feasible


def _left_early(state: State, placed: Placed) -> bool:
    """Whether the second phase starts, or a row goes, while an artificial is still needed."""
    if placed.stage == state.own.stage and len(placed.order) == len(state.order):
        return False
    if needs_auxiliary_pivot(state.own, state.policy):
        reached = pivot_to(state.own, placed.order)
        return reached is None or not reached.is_feasible
    for whole in filter(None, (pivot_to(source, placed.order) for source in _sources(state))):
        rows = zip(whole.basis, whole.rows, strict=True)
        needed = any(whole.rows[i].nums[-1] for i in whole.artificial_rows)
        needed = needed and (whole.w is None or whole.w.nums[-1] != 0)
        if not needed and not any(
            any(r.nums[: whole.real]) for j, r in rows if j not in placed.order
        ):
            return False
    return True
