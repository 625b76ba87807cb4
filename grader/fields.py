"""What a task asks for. Text sheets, spreadsheets, papers and web forms are all drawn from this."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from ..solver.numbers import ONE
from ..solver.phrases import Phrase
from ..solver.records import record
from ..solver.view import Grid

Widget = Literal["number", "vector", "choice", "text", "lines", "system", "grid", "tableau"]


@record
class Field:
    """One keyword of an answer sheet. Nothing in a field may give the answer away.

    | widget | holds | `labels` |
    | --- | --- | --- |
    | `number` | one number | |
    | `vector` | numbers on one line | the entries' names |
    | `choice` | one word | the words to choose from |
    | `text` | one line that the kind reads: variable names, a set, an interval | |
    | `lines` | several such lines, or prose | |
    | `system` | a linear program | its variables |
    | `grid` | a matrix with the row labels `rows` | its columns |
    | `tableau` | a tableau or dictionary shaped like `blank` | all variables |

    `key` is made of words from `words/`, and perhaps a name: `value`, `range c1`. `aliases` are
    other keys for it. `share` is how much of `part` it is worth. A field with `repeat` above 1 may
    be given any number of times, and a paper has room for that many; neighbours that repeat form a
    group and alternate. The cells of `blank` are None, except where the task gives them. `spare`
    names entries that a student may append to a vector, such as the slacks. `height` is the number
    of lines on paper, where the widget's usual one will not do. `item` is the letter under which
    the paper asks for it. `cue` is a pattern that tells its answer where no keyword does.
    """

    key: str
    widget: Widget
    prompt: Phrase
    part: str
    share: Fraction = ONE
    labels: tuple[str, ...] = ()
    rows: tuple[str, ...] = ()
    spare: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    repeat: int = 1
    blank: Grid | None = None
    height: int = 0
    item: str = ""
    cue: str = ""

    @property
    def is_block(self) -> bool:
        """Whether its value runs over several lines."""
        return self.widget in ("lines", "system", "grid", "tableau")


def lettered(fields: Sequence[Field], asks: Callable[[str], bool]) -> list[Field]:
    """For a paper that lists the parts which it asks for as (a), (b), and so on."""
    parts = dict.fromkeys(field.part for field in fields if asks(field.part))
    letters = dict(zip(parts, "abcdefghijklmnopqrstuvwxyz", strict=False))
    return [replace(field, item=letters.get(field.part, "")) for field in fields]
