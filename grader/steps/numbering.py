"""Finds the numbers that a student gave her added variables, where they are not the paper's."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace

from ...solver.equations import Equations
from ...solver.rows import Row
from ...solver.tableau import first_tableau
from ...solver.view import View
from ..findings import Unreadable
from ..sheet import Line
from .labels import Renumbered, variable_names
from .placing import split_rows, whole_grid
from .typed_tableau import TypedRow, read_tableau


def renumbered(lines: Sequence[Line], view: View) -> View | None:
    """The view in the numbering of her first tableau. None where that shows no other one."""
    equations, first = view.equations, first_tableau(view.equations)
    try:
        typed = read_tableau(lines, view, variable_names(lines, view))
        body, _ = split_rows(typed, view, first.stage, len(first.rows))
    except Unreadable:
        return None
    if len(body) != len(first.rows):
        return None
    due = whole_grid(view, first).cells
    given = [view.side, *(c.name for c in equations.columns if c.role == "decision")]
    # x0 belongs to no row.
    added = [j for j, c in enumerate(equations.columns) if c.role != "decision" and c.source >= 0]
    names = [view.names[j] for j in added]

    def misses(i: int, row: TypedRow) -> int:
        label = view.names[first.basis[i]]
        return sum(c not in row.cells or not row.cells[c].matches(due[label, c]) for c in given)

    # Rows may stand in any order, so each is known by the problem's own numbers in it.
    pairs = sorted((misses(i, row), i, k) for k, row in enumerate(body) for i in range(len(body)))
    rows: dict[int, int] = {}
    for _, i, k in pairs:
        if i not in rows and k not in rows.values():
            rows[i] = k
    called: dict[int, str] = {}
    for i, k in rows.items():
        own = [j for j in added if equations.columns[j].source == i]
        own.sort(key=lambda j: j != first.basis[i])
        called |= zip(own, _added_in(body[k], names), strict=False)
    if sorted(called.values()) != sorted(names) or all(view.names[j] == called[j] for j in added):
        return None
    return View(_renamed(equations, called), view.notation)


def _added_in(row: TypedRow, names: Sequence[str]) -> list[str]:
    """The added variables of a row, its basic one first. Numbers say more than the label."""
    shown = [name for name in reversed(names) if name in row.cells and row.cells[name].value]
    shown.sort(key=lambda name: (row.cells[name].number < 0, name != row.label))
    has_no_column = row.label in names and row.label not in row.cells
    return [row.label, *shown] if row.label and has_no_column else shown


def _renamed(equations: Equations, called: Mapping[int, str]) -> Renumbered:
    """Columns are sorted by their new names, since the index rules go by position.

    The rows move with their slacks: the solver expects the two in the same order.
    """
    named = [replace(c, name=called.get(j, c.name)) for j, c in enumerate(equations.columns)]
    order = sorted(
        range(len(named)), key=lambda j: (j >= equations.real, equations.names.index(named[j].name))
    )
    slacks = [named[j].source for j in order if named[j].role == "slack"]
    moved = dict(zip(sorted(slacks), slacks, strict=True))
    places = tuple(moved.get(i, i) for i in range(len(equations.rows)))
    for j in called:
        named[j] = replace(named[j], source=places.index(named[j].source))
    rows = (equations.rows[i] for i in places)
    same = {field.name: getattr(equations, field.name) for field in fields(Equations)}
    return replace(
        Renumbered(**same, numbering=equations.names, places=places),
        columns=tuple(named[j] for j in order),
        rows=tuple(Row((*(row.nums[j] for j in order), row.nums[-1]), row.den) for row in rows),
        origins=tuple(equations.origins[i] for i in places),
        basis=tuple(order.index(equations.basis[i]) for i in places),
    )
