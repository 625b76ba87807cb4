"""Compares one iteration's numbers with the truth and with what follows from earlier ones."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...solver.linear_algebra import transpose
from ...solver.numbers import Vector
from ...solver.phrases import Name, Phrase, phrase
from .routes import Iteration, Routes, flattened
from .typed_iterations import Cells


@dataclass(frozen=True)
class Track:
    """Her iteration with rounded numbers made exact, and the same as she rounded it."""

    own: Iteration
    typed: Iteration


@dataclass(frozen=True)
class Compared:
    """`slips` are places with no sound explanation, and `due` the values that belong there.

    A `habit` explains all the slips at once. `echoes` counts what only an earlier slip made wrong.
    """

    due: Vector
    slips: tuple[int, ...]
    habit: Phrase | None
    echoes: int
    rounded: tuple[int, ...]


def compare(
    routes: Routes, item: str, cells: Cells, now: Track, before: Track | None, truth: Iteration
) -> Compared:
    """Also enters the item in `now`. What she left out is taken to follow from her numbers."""
    true = truth.values[item]
    own_before, typed_before = (before.own, before.typed) if before else (None, None)
    due = next(routes.ways(item, now.own, own_before), true)
    now.typed.values[item] = now.own.values[item] = tuple(
        right if cell is None else cell.number for cell, right in zip(cells, due, strict=True)
    )
    sound = [true, *routes.ways(item, now.own, own_before)]
    # What was rightly worked out from rounded numbers counts as the exact value.
    drifted = list(routes.ways(item, now.typed, typed_before))
    values, slips = list(due), []
    for k, cell in enumerate(cells):
        if cell is None:
            continue
        exact = next((way[k] for way in sound if cell.matches(way[k])), None)
        if exact is not None:
            values[k] = exact
        elif not any(cell.matches(way[k]) for way in drifted):
            values[k] = cell.number
            slips.append(k)
    habit = _habit(routes, item, cells, now.own, (due, true)) if slips else None
    if habit and item == "pricing":  # She reads her signs the other way, and chooses accordingly.
        values = [
            value if cell is None else -value for value, cell in zip(values, cells, strict=True)
        ]
        now.typed.values[item] = tuple(values)
    now.own.values[item] = tuple(values)
    given = [(k, cell) for k, cell in enumerate(cells) if cell is not None and k not in slips]
    return Compared(
        due,
        tuple(slips),
        habit,
        0 if habit else sum(values[k] != true[k] for k, _ in given),
        () if habit else tuple(k for k, cell in given if cell.number != values[k]),
    )


def agreement(cells: Cells, vector: Vector) -> int:
    return sum(c is not None and c.matches(v) for c, v in zip(cells, vector, strict=True))


def place_of(routes: Routes, item: str, now: Iteration, k: int) -> dict[str, object]:
    """What a message needs to name entry `k`."""
    names, m = routes.view.names, len(now.basis)
    if item == "inverse":
        return {"row": k // m + 1, "column": k % m + 1}
    if item == "multipliers":
        return {"name": Name(f"y{k + 1}")}
    return {"name": Name(names[k if item == "pricing" else now.basis[k]])}


def _habit(
    routes: Routes, item: str, cells: Cells, now: Iteration, rights: Sequence[Vector]
) -> Phrase | None:
    m = len(now.basis)
    for right in rights:
        if item == "inverse":
            name, mistaken = (
                "transposed",
                flattened(transpose([right[i * m : i * m + m] for i in range(m)])),
            )
        elif item in ("multipliers", "pricing"):
            name, mistaken = "other_signs", tuple(-value for value in right)
        else:
            j = -1 if item == "xB" or now.entering is None else now.entering
            name, mistaken = "not_multiplied", routes.view.equations.column(j)
        if agreement(cells, mistaken) == sum(cell is not None for cell in cells):
            return phrase(f"revised_simplex.{name}", what=phrase(f"revised_simplex.ask_{item}"))
    return None
