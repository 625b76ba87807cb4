"""The one mistake in a worked solution: its place, its type and its correction."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache, partial

from ...generator.constructions.flawed_runs import (
    CHOICES,
    ENTERING,
    LEAVING,
    SLIPS,
    Mistake,
    flawed_run,
)
from ...generator.constructions.tableau_states import moves_for
from ...generator.kinds.find_error import MISTAKES, FindErrorInstance
from ...solver.numbers import ONE
from ...solver.phrases import Name, Phrase, phrase
from ...solver.simplex import solve
from ...solver.trace import Step, Trace
from ...solver.view import SUMS_ROW, Cell, View, view_of
from ..answers.given_tableau import one_name_in
from ..fields import Field, lettered
from ..findings import Part, Unreadable
from ..kind import Filled, Filling, Marker, Setting, Specimen, amended
from ..outline import Choice, Outline
from ..scorecard import Scorecard
from ..sheet import Entry
from ..steps.choices import judge_primal
from ..typed.numbers import excerpt, label_form
from ..typed.unanswered import read_unneeded, says_none
from ..typed.values import choice_in, number_in
from ..vocabulary import recognise

PARTS = tuple(
    Part(name, Fraction(weight), phrase(f"find_error.part_{name}"))
    for name, weight in (("place", 1), ("type", 1), ("correction", 2))
)
_NAMES = ("copy", "sum", "column", "rule", "sign", "ratio", "tie", "stop", "reading")
WORDS: dict[Mistake, str] = {m: f"bad-{name}" for m, name in zip(MISTAKES, _NAMES, strict=True)}

_HALF = Fraction(1, 2)
_OBJECTIVE_ROW = re.compile(r"-?[zf]|[cz]j(-[cz]j)?")


@dataclass(frozen=True)
class Case:
    """The right solution, the one on the paper, and how they differ in a notation."""

    task: FindErrorInstance
    key: Trace
    view: View

    @cached_property
    def run(self) -> tuple[Step, ...]:
        return flawed_run(self.key, self.task.outcome, self.task.flaw)

    @property
    def number(self) -> int:
        return self.task.flaw.step + 1

    @property
    def right_step(self) -> Step:
        return self.key.steps[self.task.flaw.step]

    @property
    def is_about_a_pivot(self) -> bool:
        return self.task.flaw.value is None

    def cell(self, i: int, j: int) -> Cell:
        view = self.view
        row = view.z if i < 0 else view.names[self.right_step.tableau.basis[i]]
        if i < 0 and j < 0 and view.notation.cost_rows:
            row = SUMS_ROW
        return row, view.side if j < 0 else view.names[j]

    @cached_property
    def cells(self) -> list[Cell]:
        """The wrong cell, or every right pivot with the key's first."""
        step = self.right_step
        if not self.is_about_a_pivot:
            return [self.cell(self.task.flaw.row, self.task.flaw.column)]
        moves = moves_for("improvable", step.tableau, step.policy)
        return [self.cell(i, j) for j, i in moves if i is not None and j is not None]

    def entry(self, step: Step, cell: Cell | None = None) -> Fraction:
        value = self.view.grid(step.tableau).cells[cell or self.cells[0]]
        assert isinstance(value, Fraction)
        return value

    @cached_property
    def reason(self) -> Phrase:
        """What is wrong, with its numbers."""
        flaw, step = self.task.flaw, self.right_step
        row, column = map(Name, self.cells[0])
        if self.task.outcome in CHOICES:
            [fault] = judge_primal(self.view, step.tableau, step.policy, flaw.row, flaw.column)
            return fault.reason
        if self.task.outcome == "stopped-early":
            value = self.view.objective_entry(step.tableau, flaw.column)
            return phrase("fill_tableau.improvable", name=column, value=value)
        if self.task.outcome == "conclusion":
            return phrase("find_error.misread", name=row, found=flaw.value, right=self.entry(step))
        numbers = {"found": self.entry(self.run[flaw.step]), "right": self.entry(step)}
        message = "steps.cell" if flaw.step else "steps.setup_cell"
        return phrase(message, row=row, column=column, **numbers)


@lru_cache(maxsize=64)
def case_of(task: FindErrorInstance, setting: Setting) -> Case:
    key = solve(task.problem, task.rule, naming=setting.notation.naming)
    return Case(task, key, view_of(key, setting.notation))


def _fields(task: FindErrorInstance, setting: Setting) -> list[Field]:
    view = case_of(task, setting).view
    ask = {
        key: phrase(f"find_error.ask_{key}")
        for key in ("step", "mistake", "row", "column", "value")
    }
    return [
        Field("step", "number", ask["step"], "place", aliases=("tableau", "dictionary")),
        Field("mistake", "choice", ask["mistake"], "type", labels=tuple(WORDS.values())),
        Field("row", "text", ask["row"], "correction", _HALF, (*view.names, view.z)),
        Field("column", "text", ask["column"], "correction", _HALF, (*view.names, view.side)),
        Field("value", "number", ask["value"], "correction", _HALF, aliases=("right-value",)),
    ]


def _model(task: FindErrorInstance, setting: Setting) -> Filled:
    case = case_of(task, setting)
    row, column = case.cells[0]
    filled: list[tuple[str, Filling]] = [
        ("step", Fraction(case.number)),
        ("mistake", WORDS[task.outcome]),
        ("row", case.view.z if row == SUMS_ROW else row),
        ("column", column),
    ]
    return filled if case.is_about_a_pivot else [*filled, ("value", case.entry(case.right_step))]


def _mark(task: FindErrorInstance, setting: Setting, card: Scorecard) -> None:
    case = case_of(task, setting)
    number, word = card.read("step", _step_in), card.read("mistake", choice_in)
    claim = next((mistake for mistake in MISTAKES if WORDS[mistake] == word), None)
    # A wrong pivot is marked in one tableau and shows in the next, so either locates it.
    late = task.outcome in CHOICES and claim in CHOICES
    found = number in (case.number, case.number + late)
    mended = _mark_correction(case, card, found or not setting.asks("place"))
    if number is not None and not found:
        shown = number in range(1, len(case.run) + 1)
        side = "before" if number < case.number else "after"
        reason = phrase("find_error.wrong_place", number=case.number, why=case.reason)
        diagnosis = phrase(f"find_error.{side}") if shown else None
        card.charge("step", "conclusion", reason, diagnosis=diagnosis)
    if claim is None:
        return
    grounded = found or mended or not setting.asks("place")
    if claim != task.outcome:
        akin = any({claim, task.outcome} <= set(family) for family in (SLIPS, ENTERING, LEAVING))
        types = {
            k: phrase(f"find_error.is_{m}") for k, m in (("found", claim), ("right", task.outcome))
        }
        loss = _HALF if akin and grounded else ONE
        card.charge("mistake", "conclusion", phrase("find_error.wrong_type", **types), loss)
    elif not grounded:
        card.charge("mistake", "conclusion", phrase("find_error.type_unfounded"))


def _mark_correction(case: Case, card: Scorecard, is_placed: bool) -> bool:
    """Whether all of it is right. Half of it counts only in the right tableau."""
    view = case.view
    label_in = partial(_label_in, view=view)
    row, column = (read_unneeded(card, key, label_in) for key in ("row", "column"))
    value = read_unneeded(card, "value", number_in)
    rights = [(view.z if r == SUMS_ROW else r, c) for r, c in case.cells]
    if case.task.outcome == "conclusion":
        column = view.side
    if case.task.outcome in LEAVING and says_none(card, "column"):
        column = view.names[case.task.flaw.column]  # It was right, and needs no correction.
    whole = (row, column) in rights
    names = dict(zip(("row", "column"), map(Name, rights[0]), strict=True))
    if case.is_about_a_pivot:
        whole = whole or (column, row) in rights  # The same two variables change places.
        half = case.task.outcome not in LEAVING and column in [c for _, c in rights]
        reason = phrase("find_error.right_pivot", **names)
    else:
        # Where z_j has a row of its own, the same slip stands there too.
        cell, step = case.cells[0], case.right_step
        sums = [(SUMS_ROW, cell[1])] if cell[0] == view.z and view.notation.cost_rows else []
        numbers = [case.entry(step, c) for c in (cell, *sums)]
        fits = value is not None and any(value.matches(v, card.rounding) for v in numbers)
        half, whole = whole or fits, whole and fits
        reason = phrase("find_error.right_cell", right=numbers[0], **names)
    if whole:
        return True
    loss = _HALF if half and is_placed else ONE
    if all(says_none(card, key) for key in ("row", "column", "value")):
        card.charge("row", "missing", phrase("find_error.no_correction"), ONE)
    else:
        card.charge("row", "conclusion", reason, loss)
    return False


def _step_in(entry: Entry, _: Field) -> int:
    """`2`, `step 2` or `2nd`. A mistake on the way `1 -> 2` shows in the later one."""
    numbers = [
        int(n) for n in re.findall(r"(?<![\w/.,])[0-9]{1,3}(?![0-9/]|[.,][0-9])", entry.text)
    ]
    between = re.search(r"-|→|\b(?:to|do|na|between|mezi|między)\b", entry.text)
    if len(numbers) == 1 or (between and len(numbers) == 2 and numbers[1] == numbers[0] + 1):
        return numbers[-1]
    raise Unreadable(phrase("sheet.not_number", text=excerpt(entry.text)))


def _label_in(entry: Entry, field: Field, view: View) -> str:
    """A row's or a column's label. The objective row and the right-hand side have many names."""
    form, is_row = label_form(entry.text), field.key == "row"
    if is_row and (_OBJECTIVE_ROW.fullmatch(form) or recognise(form, ["objective-row"])):
        return view.z
    if not is_row and recognise(form, ["side", "constant-term"]):
        return view.side
    if is_row and form.isdigit() and view.notation.basis_labels != "indices":
        raise Unreadable(phrase("find_error.row_number", text=excerpt(entry.text)))
    return one_name_in(entry, field)


def _specimens(task: FindErrorInstance, setting: Setting) -> Iterator[Specimen]:
    case, model = case_of(task, setting), _model(task, setting)
    yield Specimen("in the opposite order", model[::-1])
    if task.outcome in CHOICES:
        yield Specimen("placed where it shows", amended(model, {"step": Fraction(case.number + 1)}))
    elsewhere = Fraction(case.number - 1 or len(case.run) + 1)
    yield Specimen("wrong place", amended(model, {"step": elsewhere}), "conclusion")
    other = WORDS["setup" if task.outcome != "setup" else "conclusion"]
    yield Specimen("wrong type", amended(model, {"mistake": other}), "conclusion")
    nonbasic = case.view.names[case.right_step.tableau.nonbasic[0]]
    yield Specimen("wrong row", amended(model, {"row": nonbasic}), "conclusion")


MARKER = Marker[FindErrorInstance](
    part_names=tuple(part.name for part in PARTS),
    parts=lambda _: PARTS,
    fields=lambda task, setting: lettered(_fields(task, setting), setting.asks),
    model=_model,
    mark=_mark,
    specimens=_specimens,
    unique=lambda task: ("step", "mistake", *(() if task.rule == "any" else ("row", "column"))),
    outline=Outline(
        ("step", "row", "column", "value"), (Choice("mistake", tuple(WORDS.values())),)
    ),
)
