"""What can be said of a kind's answers without its task: the keywords, and the words on offer."""

from __future__ import annotations

from collections.abc import Callable

from ..solver.phrases import Phrase
from ..solver.records import record
from .fields import Field
from .sheet import Entry
from .typed.values import choice_in


@record
class Choice:
    """A keyword whose value is one of `labels`, in any task of the kind."""

    key: str
    labels: tuple[str, ...]
    reader: Callable[[Entry, Field], object] = choice_in

    def read(self, entry: Entry) -> object:
        """Raises Unreadable."""
        field = Field(self.key, "choice", Phrase(self.key), "", labels=self.labels)
        return self.reader(entry, field)


@record
class Outline:
    """`keywords` are those that hold no choice. A sheet alone is known by the two together."""

    keywords: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()

    @property
    def keys(self) -> tuple[str, ...]:
        return (*self.keywords, *(choice.key for choice in self.choices))
