"""A job of a build's processes: problems to make. It needs nothing above the generator."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...generator.distinct import generate_distinct
from ...generator.kind import Options, recipe
from ...generator.stream import Stream
from ...solver.errors import InputError
from ...solver.records import record
from .names import digest


@record
class Order:
    """One problem to make. `task` counts from 0."""

    seed: str
    student: str
    task: int
    kind: str
    share: int
    options: Options


class Drawn(NamedTuple):
    """As the manifest keeps them."""

    fingerprint: str
    work: int
    instance: dict[str, Any]


class _Hashed(set[str]):
    """Fingerprints, looked up by the hashes that the manifest keeps."""

    def __contains__(self, fingerprint: object) -> bool:
        return super().__contains__(_hashed(str(fingerprint)))


def draw_all(orders: Sequence[Order]) -> list[Drawn | InputError]:
    drawn: list[Drawn | InputError] = []
    for order in orders:
        failed = drawn and isinstance(drawn[-1], InputError)
        drawn.append(drawn[-1] if failed else draw(order, set()))
    return drawn


def draw(order: Order, taken: set[str]) -> Drawn | InputError:
    """A problem whose `Drawn.fingerprint` is not `taken`."""
    stream = Stream(order.seed, order.student, order.task + 1)
    try:
        made = generate_distinct(recipe(order.kind), order.options, stream, _Hashed(taken))
    except InputError as error:
        return error
    return Drawn(_hashed(made.fingerprint()), made.work(), made.model_dump(mode="json"))


def _hashed(fingerprint: str) -> str:
    return digest(fingerprint)[:16]
