"""Frozen dataclasses that are cheap to define and to make.

`@dataclass(frozen=True)` compiles six methods for each class, which every command pays for on
import, and its constructor makes a call for each field. One key makes thousands of such objects.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    """As `@dataclass(frozen=True)`, for a class with no base and no `__post_init__`.

    >>> @record
    ... class Place:
    ...     row: int
    ...     column: int = 0
    >>> Place(2), Place(2) == Place(row=2, column=0)
    (Place(row=2, column=0), True)
    """
    cls.__doc__ = cls.__doc__ or cls.__name__  # Or `dataclass` takes milliseconds to write one.
    made: Any = dataclass(cls, init=False, repr=False, eq=False)
    compared = _values([f.name for f in fields(made) if f.compare])
    hashed = _values([f.name for f in fields(made) if (f.compare if f.hash is None else f.hash)])

    def equals(self: object, other: object) -> Any:
        return compared(self) == compared(other) if type(other) is type(self) else NotImplemented

    made.__init__, made.__repr__, made.__eq__ = _constructor(made), _repr, equals
    made.__setattr__ = made.__delattr__ = _refuse
    made.__dataclass_params__.frozen = True  # Or no frozen dataclass could extend it.
    if "__hash__" not in vars(cls):
        made.__hash__ = lambda self: hash(hashed(self))
    return cls


def _constructor(cls: Any) -> Any:
    """It sets all the fields at once, as the instance's dictionary."""
    scope = {"_fill": vars(cls)["__dict__"].__set__, "_MISSING": MISSING}
    parameters, entries = ["self"], []
    for f in fields(cls):
        name = value = f.name
        scope[f"_default_{name}"], scope[f"_make_{name}"] = f.default, f.default_factory
        if f.default_factory is not MISSING:
            value = f"_make_{name}() if {name} is _MISSING else {name}"
        required = f.default is MISSING and f.default_factory is MISSING
        parameters.append(name if required else f"{name}=_default_{name}")
        entries.append(f"{name!r}: {value}")
    exec(f"def __init__({', '.join(parameters)}): _fill(self, {{{', '.join(entries)}}})", scope)
    scope["__init__"].__qualname__ = f"{cls.__qualname__}.__init__"
    return scope["__init__"]


def _values(names: list[str]) -> Callable[[object], tuple[object, ...]]:
    if len(names) > 1:
        return attrgetter(*names)
    return lambda self: (getattr(self, names[0]),) if names else ()


def _repr(self: Any) -> str:
    shown = (f"{f.name}={getattr(self, f.name)!r}" for f in fields(self) if f.repr)
    return f"{type(self).__qualname__}({', '.join(shown)})"


def _refuse(self: object, name: str, value: object = None) -> None:
    raise FrozenInstanceError(f"cannot change the field {name!r}")
