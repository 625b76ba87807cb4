"""Marks the iterations of the revised method. Points are for progress; a slip is charged once."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from ...solver.numbers import ONE, ZERO
from ...solver.phrases import Phrase, phrase
from ...solver.rules import Policy, entering_choices, verdict_shown
from ...solver.simplex import walk
from ...solver.trace import Trace
from ..answers.given_tableau import names_mentioned
from ..fields import Field
from ..findings import Code, Finding, Unreadable
from ..sheet import Entry
from ..steps.cells import Before
from ..steps.choices import judge_primal
from ..steps.follow import Work
from ..steps.pricing import PART, SETUP, Tariff
from ..steps.walk import State
from .checking import Compared, Track, agreement, compare, place_of
from .routes import ITEMS, Iteration, Routes
from .typed_iterations import Cells, basis_in, numbers_in, pricing_in

T = TypeVar("T")
Entries = Mapping[str, Entry]

# Eighths of an iteration's points. At the slack basis only pricing is more than copying.
_WORTH = {"inverse": 3, "xB": 1, "multipliers": 1, "pricing": 2, "column": 1}
_FIRST_WORTH = {"pricing": 2}
_LONGEST_RUN = 60


def follow_iterations(
    iterations: Sequence[Entries],
    fields: Mapping[str, Field],
    key: Trace,
    routes: Routes,
    rounding: bool,
) -> Work:
    if not iterations:
        return Work(routes.view, (Finding("missing", phrase("steps.none"), PART, ONE),))
    marker = _Marker(fields, routes, Tariff(len(key.pivots)), key.steps[0].policy, rounding)
    return marker.mark(iterations[:_LONGEST_RUN])


@dataclass
class _Marker:
    """`habits` are the misconceptions already paid for, and `seen` the bases reached.

    `is_astray` while the work rests on data that are mostly not those of the problem.
    """

    fields: Mapping[str, Field]
    routes: Routes
    tariff: Tariff
    policy: Policy
    rounding: bool
    number: int = 0
    is_astray: bool = False
    findings: list[Finding] = field(default_factory=list)
    habits: set[str] = field(default_factory=set)
    seen: set[frozenset[int]] = field(default_factory=set)

    def mark(self, iterations: Sequence[Entries]) -> Work:
        last: Track | None = None
        basis: tuple[int, ...] | None = self.routes.view.equations.basis
        done = shown = 0
        for self.number, entries in enumerate(iterations, 1):
            basis = self._basis(entries, basis)
            truth = None if basis is None else self.routes.truth(basis)
            if basis is None or truth is None:
                if basis is not None and not any(
                    f.code == "pivot-not-positive" for f in self.findings
                ):
                    self._note("pivot-not-positive", phrase("steps.no_basis"), self.tariff.choice)
                break
            is_new = frozenset(basis) not in self.seen
            moved = len(set(basis) - set(last.own.basis if last else self._slack_basis))
            if (skipped := moved - (last is not None)) > 0:
                copying = 1 - Fraction(sum(_FIRST_WORTH.values()), 8) if last is None else 0
                loss = (skipped - copying) * self.tariff.step
                self._note("missing", phrase("steps.skipped", count=skipped), loss, forfeit=True)
            self.seen.add(frozenset(basis))
            done += moved * is_new
            following = iterations[self.number] if self.number < len(iterations) else {}
            last, basis, sound = self._iteration(entries, following, basis, last)
            shown += sound
        return self._ending(last if shown and not self.is_astray else None, done)

    @property
    def _slack_basis(self) -> tuple[int, ...]:
        return self.routes.view.equations.basis

    def _basis(self, entries: Entries, implied: tuple[int, ...] | None) -> tuple[int, ...] | None:
        """A basis may be typed as a set, so the rows' order is the one that fits her numbers."""
        size = len(self._slack_basis)
        typed = self._read(entries, "basis", lambda e, f: basis_in(e, f, size), ZERO)
        if typed is None:
            if implied is None and "basis" not in entries:
                self._missing("basis", ZERO)
            return implied
        orders = [typed, *([implied] if implied and set(implied) == set(typed) else [])]

        def fit(order: tuple[int, ...]) -> int:
            truth = self.routes.truth(order)
            reader = partial(numbers_in, rows=[self.routes.view.names[j] for j in order])
            cells = {item: self._quietly(entries, item, reader) for item in ("inverse", "xB")}
            return sum(agreement(c, truth.values[k]) for k, c in cells.items() if c and truth)

        return max(dict.fromkeys([*orders, tuple(sorted(typed))]), key=fit)

    def _iteration(
        self, entries: Entries, following: Entries, basis: tuple[int, ...], before: Track | None
    ) -> tuple[Track, tuple[int, ...] | None, bool]:
        """Her numbers, the basis that her pivot leads to, and whether any of it is her own work."""
        entering, row = self._choice(entries, following, basis)
        now = Track(Iteration(basis), Iteration(basis))
        first = set(basis) == set(self._slack_basis)
        room, echoes, sound = max(self.tariff.step, 2 * self.tariff.slip), 0, False
        slips = 0
        for item in ITEMS:
            if item == "column":
                entering = self._column_shown(entries, now.own) if entering is None else entering
                if entering is None:
                    break
                now = Track(*(replace(it, entering=entering) for it in (now.own, now.typed)))
            truth = self.routes.truth(basis, entering)
            assert truth is not None
            worth = self.tariff.step * (_FIRST_WORTH if first else _WORTH).get(item, 0) / 8
            cells = self._cells(entries, item, truth, worth)
            compared = compare(self.routes, item, cells, now, before, truth)
            room -= self._charge(item, compared, now.typed, worth, room)
            echoes += compared.echoes
            slips += 0 if compared.habit else len(compared.slips)
            sound |= bool(worth) and sum(c is not None for c in cells) > 2 * len(compared.slips)
            sound |= compared.habit is not None
        if first:  # Its data are the values, the costs and one column.
            self.is_astray = 2 * slips > len(basis) + len(self.routes.costs)
        elif not slips and not echoes and sound:
            self.is_astray = False
        if echoes:
            self._note("follow-through", phrase("steps.echo", count=echoes), self.tariff.step)
        if entering is None or row is None:
            return now, None, sound
        self._judge(now.own, row, entering)
        return now, (*basis[:row], entering, *basis[row + 1 :]), sound

    def _choice(
        self, entries: Entries, following: Entries, basis: tuple[int, ...]
    ) -> tuple[int | None, int | None]:
        """The entering column and the leaving row: from the next basis, or else the pivot line."""
        after = self._quietly(following, "basis", lambda e, f: basis_in(e, f, len(basis)))
        changed = set(after or basis) ^ set(basis)
        if len(changed) != 2:
            read = self._quietly(entries, "pivot", names_mentioned) or ()
            if following and after is None:
                read = self._read(entries, "pivot", names_mentioned, ZERO) or ()
            changed = set(map(self.routes.view.names.index, read))
        entering, leaving = sorted(changed - set(basis)), sorted(changed & set(basis))
        if len(entering) != 1:
            return None, None
        return entering[0], basis.index(leaving[0]) if len(leaving) == 1 else None

    def _column_shown(self, entries: Entries, now: Iteration) -> int | None:
        """Where no pivot is named, the column that hers resembles most, or else the rule's."""
        tableau = self.routes.tableau(now)
        choices = entering_choices(tableau, self.policy)
        cells = self._quietly(entries, "column", numbers_in)
        if choices and cells:
            return max(
                (*choices, *tableau.nonbasic), key=lambda j: agreement(cells, tableau.column(j))
            )
        return choices[0] if choices and verdict_shown(tableau) else None

    def _cells(self, entries: Entries, item: str, truth: Iteration, worth: Fraction) -> Cells:
        true = truth.values[item]
        if item not in entries and worth:
            self._missing(item, worth)
        if item != "pricing":
            reader = partial(numbers_in, rows=[self.routes.view.names[j] for j in truth.basis])
            return self._read(entries, item, reader, worth) or (None,) * len(true)
        nonbasic = [j for j in range(len(true)) if j not in truth.basis]
        # A leaving variable may also take the entering one's place in the list.
        slots = [j for j in range(len(true)) if j not in self._slack_basis]
        swaps = dict(zip(truth.basis, self._slack_basis, strict=True))
        swapped = [swaps.get(j, j) for j in slots]
        orders = [nonbasic, *([swapped] if sorted(swapped) == nonbasic else [])]
        readings = self._read(entries, item, lambda e, f: pricing_in(e, f, orders), worth)
        if readings is None:
            return (None,) * len(true)
        cells = max(readings, key=lambda reading: agreement(reading, true))
        absent = sum(cells[j] is None for j in nonbasic)
        may_stop = self.policy.rule in ("bland", "any") and truth.entering is not None
        if absent and not may_stop:
            reason = phrase("revised_simplex.not_all_priced")
            self._note("missing", reason, worth * absent / len(nonbasic), forfeit=True)
        return cells

    def _charge(
        self, item: str, compared: Compared, typed: Iteration, worth: Fraction, room: Fraction
    ) -> Fraction:
        slip, due = self.tariff.slip, compared.due
        if compared.rounded and not self.rounding and "steps.rounded" not in self.habits:
            self._habit("arithmetic", phrase("steps.rounded", right=due[compared.rounded[0]]), slip)
        if compared.habit:
            self._habit("arithmetic", compared.habit, slip)
            return ZERO
        # With most of an inverse wrong, nothing that rests on it shows the method.
        invented = item == "inverse" and 2 * len(compared.slips) > len(due)
        cost = left = min(room, room if invented else max(worth, slip), slip * len(compared.slips))
        for k in compared.slips:
            found, place = typed.values[item][k], place_of(self.routes, item, typed, k)
            reason = phrase(f"revised_simplex.wrong_{item}", found=found, right=due[k], **place)
            flipped = phrase("diagnosis.sign_flipped") if found == -due[k] else None
            loss = min(slip, left)
            left -= loss
            row = str(place.get("row", place.get("name")))
            self._note(
                "arithmetic", reason, loss, diagnosis=flipped, row=row, column=item, right=due[k]
            )
        return cost

    def _judge(self, now: Iteration, row: int, entering: int) -> None:
        """A choice is right if it is so on her own numbers or on the true ones."""
        view, truth = self.routes.view, self.routes.truth(now.basis, entering)
        faults = [
            judge_primal(view, self.routes.tableau(numbers), self.policy, row, entering)
            for numbers in (now, truth or now)
        ]
        place = {"row": view.names[now.basis[row]], "column": view.names[entering]}
        for fault in faults[0] if all(faults) else ():
            note = self._habit if fault.code.endswith("-rule") else self._note
            note(fault.code, fault.reason, self.tariff.choice, diagnosis=fault.diagnosis, **place)

    def _ending(self, last: Track | None, done: int) -> Work:
        view, tariff, findings = self.routes.view, self.tariff, self.findings
        if last is None:
            if not findings:
                self._missing("pricing", ZERO)
            findings[0] = replace(findings[0], loss=ONE, forfeit=True)
            return Work(view, tuple(findings))
        own, numbers = self.routes.tableau(last.own), self.routes.truth(last.own.basis)
        truth = self.routes.tableau(numbers) if numbers else None
        state = State(Before(own, own, own, {}), truth, own.basis, self.policy)
        really = truth is not None and truth.is_feasible and verdict_shown(truth)
        credit = ONE
        if not really and not verdict_shown(own):
            steps = islice(walk(view.equations, own, self.policy), _LONGEST_RUN)
            left = sum(step.pivot is not None for step in steps) or 1
            loss = left / (SETUP + max(tariff.pivots, done + left))
            self._note("stopped-early", phrase("steps.stopped_two"), loss, forfeit=True)
            credit = Fraction(done, 2 * (done + left))
        elif not really and done < tariff.pivots:
            # The mistake made the task shorter, and half of the work that it spared is not earned.
            k = next((k for k, f in enumerate(findings) if f.code != "follow-through"), None)
            spared = (tariff.pivots - done) * tariff.step / 2 if done else ONE
            if k is not None:
                findings[k] = replace(findings[k], loss=findings[k].loss + spared, forfeit=True)
            credit = ONE if done else ZERO
        return Work(view, tuple(findings), state, credit)

    def _read(
        self, entries: Entries, key: str, reader: Callable[[Entry, Field], T], loss: Fraction
    ) -> T | None:
        try:
            return reader(entries[key], self.fields[key]) if key in entries else None
        except Unreadable as fault:
            self._note("unreadable", fault.reason, loss, line=fault.line or entries[key].line)
            return None

    def _quietly(self, entries: Entries, key: str, reader: Callable[[Entry, Field], T]) -> T | None:
        count = len(self.findings)
        value = self._read(entries, key, reader, ZERO)
        del self.findings[count:]
        return value

    def _missing(self, key: str, loss: Fraction) -> None:
        reason = phrase("sheet.missing", what=self.fields[key].prompt)
        self._note("missing", reason, loss, forfeit=True)

    def _habit(self, code: Code, reason: Phrase, loss: Fraction, **more: Any) -> None:
        self._note(code, reason, ZERO if reason.key in self.habits else loss, **more)
        self.habits.add(reason.key)

    def _note(self, code: Code, reason: Phrase, loss: Fraction, **more: Any) -> None:
        self.findings.append(Finding(code, reason, PART, loss, tableau=self.number, **more))
