"""What the kinds that show a tableau share: its view, and readers for answers about it."""

from __future__ import annotations

import re
from dataclasses import replace

from ...generator.constructions.chosen_tableaus import BasisInstance
from ...solver.phrases import Name, phrase
from ...solver.view import View
from ..fields import Field
from ..findings import Unreadable
from ..kind import Setting
from ..sheet import Entry
from ..typed.numbers import excerpt, label_form
from ..typed.values import choice_in, names_in
from ..vocabulary import recognise


def basis_view(task: BasisInstance, setting: Setting, may_sort: bool = False) -> View:
    """The rows keep the order of the basis, unless nothing that is asked depends on it."""
    notation = replace(setting.notation, sort_rows=may_sort and setting.notation.sort_rows)
    return View(task.equations(notation.naming), notation)


def names_mentioned(entry: Entry, field: Field) -> tuple[str, ...]:
    """The variables in a list, or among words: `x2 enters (most negative), x4 leaves`."""
    try:
        return names_in(entry, field)
    except Unreadable:
        words = re.findall(r"[\w{}']+", re.sub(r"(?<=.)\(.*?\)", " ", entry.text))
        forms = {label_form(name): name for name in field.labels}
        found = tuple(forms[form] for form in map(label_form, words) if form in forms)
        if not found or any(recognise(word, ["negation"]) for word in words):
            raise
        return found


def one_name_in(entry: Entry, field: Field) -> str:
    names = set(names_mentioned(entry, field))
    if len(names) != 1:
        known = [Name(name) for name in field.labels]
        raise Unreadable(phrase("sheet.not_variable", text=excerpt(entry.text), names=known))
    return names.pop()


def holds_in(entry: Entry, field: Field) -> bool:
    """Yes or no, also in the words of the question: `it is not degenerate`, `nieoptymalna`."""
    words = re.findall(r"\w+", re.split("[,;:(]", entry.text)[0])
    senses = {_affirms(word, field.key) for word in words if not recognise(word, ["filler"])}
    if senses and None not in senses:
        return all(senses)
    return choice_in(entry, field) == "yes"


def _affirms(word: str, quality: str) -> bool | None:
    if recognise(word, ("yes", quality)):
        return True
    stem = re.sub("(?i)^(?:non|nie|ne)", "", word)
    return False if recognise(word, ["negation"]) or recognise(stem, [quality]) else None
