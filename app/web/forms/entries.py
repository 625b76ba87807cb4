"""What a form holds. The page gets blank entries and sends them back filled; drafts store them."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from ....grader.fields import Widget

Label = Annotated[str, Field(max_length=80)]
Typed = Annotated[str, Field(max_length=200)]
Place = tuple[int, int]


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Row(Model):
    """A None cell is a place that holds nothing. `given` lists the cells that the task fills in."""

    label: Label = ""
    role: Label = ""
    cells: list[Typed | None] = Field(max_length=100)
    given: list[int] = Field(default=[], max_length=100)

    @property
    def is_untouched(self) -> bool:
        if not self.given:
            return not "".join(filter(None, self.cells)).strip()
        return not any(
            (cell or "").strip() for k, cell in enumerate(self.cells) if k not in self.given
        )


class Entry(Model):
    """One field's value: `rows` under `columns` for a vector, grid or tableau, else `text`.

    `round` counts the repetitions of a field that repeats. A tableau has the column `side` of
    right-hand sides; `labels` says how its rows are written, and `pivot` is only a mark on screen.
    """

    key: Annotated[str, Field(pattern=r"^[^\n\r:#\[]{1,40}$")]
    widget: Widget
    round: Annotated[int, Field(ge=0, le=200)] = 0
    text: Annotated[str, Field(max_length=20_000)] = ""
    columns: list[Label] = Field(default=[], max_length=100)
    rows: list[Row] = Field(default=[], max_length=100)
    side: Label = ""
    labels: Literal["names", "indices", "none", "equations"] = "names"
    pivot: Place | None = None

    @property
    def is_empty(self) -> bool:
        return not self.text.strip() and all(row.is_untouched for row in self.rows)


Entries = Annotated[list[Entry], Field(max_length=600)]


class Answers(Model):
    """A whole paper's entries, by the number of the task."""

    format: Literal[1] = 1
    tasks: dict[Annotated[int, Field(ge=1, le=99)], Entries]

    def __reduce__(self) -> tuple[object, ...]:
        """On the way to a worker, JSON is several times faster than a pickle of every row."""
        return Answers.model_validate_json, (self.model_dump_json(),)

    @property
    def is_empty(self) -> bool:
        return all(entry.is_empty for entries in self.tasks.values() for entry in entries)
