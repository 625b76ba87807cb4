"""What the kinds that show a tableau share: its view, and readers for naming its variables."""

from __future__ import annotations

import re
from dataclasses import replace

from ..generator.chosen_tableaus import BasisInstance
from ..solver.phrases import Name, phrase
from ..solver.view import View
from .fields import Field
from .findings import Unreadable
from .kind import Setting
from .scorecard import Scorecard
from .sheet import Entry
from .typed_numbers import excerpt
from .typed_values import names_in
from .vocabulary import recognise


def basis_view(task: BasisInstance, setting: Setting, may_sort: bool = False) -> View:
    """The rows keep the order of the basis, unless nothing that is asked depends on it."""
    notation = replace(setting.notation, sort_rows=may_sort and setting.notation.sort_rows)
    return View(task.equations(notation.naming), notation)


def says_none(entry: Entry) -> bool:
    return bool(re.fullmatch(r"[-/∅]+", entry.text)) or bool(recognise(entry.text, ["no-value"]))


def is_given(card: Scorecard, key: str) -> bool:
    """Whether a field that may stay empty holds more than a dash or the word for none."""
    return not all(map(says_none, card.answer.all(key)))


def one_name_in(entry: Entry, field: Field) -> str:
    names = names_in(entry, field)
    if len(names) != 1:
        known = [Name(name) for name in field.labels]
        raise Unreadable(phrase("sheet.not_variable", text=excerpt(entry.text), names=known))
    return names[0]
