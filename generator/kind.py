"""What a kind's generator module provides: `RECIPE`, with its options and its instances."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Self, TypeVar

from pydantic import BaseModel, ConfigDict

from ..solver.errors import InputError
from .registry import kind_module
from .stream import Stream


class Unsatisfiable(InputError):
    """No problem meets the request. The hint names what to relax."""


class Options(BaseModel):
    """A task's settings in the exam file. Each field has a default and a description."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def with_files(self, folder: Path) -> Self:
        """The options with any file that they name, relative to `folder`, read into them."""
        return self

    def deal(self) -> tuple[Self, ...]:
        """The settings to share evenly among the class: one for each entry of a list `outcome`.

        A kind overrides this to settle first whatever must look the same on every paper.
        """
        outcomes = getattr(self, "outcome", None)
        if not isinstance(outcomes, tuple | list):
            return (self,)
        return tuple(self.model_copy(update={"outcome": outcome}) for outcome in outcomes)

    @property
    def shared(self) -> bool:
        """Whether every student gets the same instance, as with the instructor's own problem."""
        return False


class Instance(BaseModel):
    """One student's task, as the manifest stores it: all that paper, key and marking need."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    outcome: str

    def fingerprint(self) -> str:
        """Equal for two instances that a student would see as the same task."""
        return self.model_dump_json()

    def work(self) -> int:
        """The number of nontrivial arithmetic operations in the key; 0 where none is counted."""
        return 0


OptionsT = TypeVar("OptionsT", bound=Options)
InstanceT = TypeVar("InstanceT", bound=Instance)


@dataclass(frozen=True)
class Recipe(Generic[OptionsT, InstanceT]):
    """`generate` gets one of `options.deal()`. It is bounded by steps and raises Unsatisfiable."""

    summary: str
    options: type[OptionsT]
    instance: type[InstanceT]
    outcomes: tuple[str, ...]
    generate: Callable[[OptionsT, Stream], InstanceT]


def recipe(kind: str) -> Recipe[Any, Any]:
    found: Recipe[Any, Any] = kind_module("generator", kind).RECIPE
    return found
