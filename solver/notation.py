"""A course's way of writing tableaus, as independent settings, and the presets that name them."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any, Literal, get_args, get_type_hints

from .equations import Naming
from .errors import InputError

_naming = cache(Naming)


@dataclass(frozen=True)
class Notation:
    """docs/notations.md describes each setting. The defaults are the preset `classic`."""

    layout: Literal["tableau", "dictionary"] = "tableau"
    form: Literal["given", "max", "min"] = "given"
    first_phase: Literal["same", "min"] = "same"
    objective_row: Literal["bottom", "top"] = "bottom"
    row_sign: Literal["z-c", "c-z"] = "z-c"
    corner: Literal["z", "-z"] = "z"
    b_side: Literal["right", "left"] = "right"
    basis_labels: Literal["names", "indices", "none"] = "names"
    columns: Literal["all", "nonbasic"] = "all"
    z_column: bool = False
    cost_rows: bool = False
    both_objectives: bool = False
    sort_rows: bool = False
    objective_name: str = "z"
    slack_name: str = "x"
    artificial_name: str = "x"

    def __hash__(self) -> int:
        """Caches look a notation up for every tableau, and few settings tell the presets apart."""
        return hash((self.layout, self.row_sign, self.objective_row))

    @property
    def naming(self) -> Naming:
        return _naming(self.slack_name, self.artificial_name)

    @property
    def is_dictionary(self) -> bool:
        return self.layout == "dictionary"


_DICTIONARY: dict[str, Any] = {
    "layout": "dictionary",
    "row_sign": "c-z",
    "corner": "z",
    "b_side": "left",
    "basis_labels": "names",
    "columns": "nonbasic",
    "z_column": False,
    "cost_rows": False,
}

PRESETS: dict[str, Notation] = {
    "classic": Notation(),
    "classic-z": Notation(z_column=True),
    "rohn": Notation(form="min", row_sign="c-z", corner="-z", basis_labels="indices"),
    "hlineny": Notation(
        form="max",
        objective_row="top",
        row_sign="c-z",
        corner="-z",
        basis_labels="none",
        both_objectives=True,
    ),
    "cj-zj": Notation(row_sign="c-z", cost_rows=True),
    "row-zero": Notation(objective_row="top", z_column=True),
    "condensed": Notation(columns="nonbasic"),
    "kowalik": Notation(**_DICTIONARY, objective_row="top", first_phase="min", sort_rows=True),
    "chvatal": Notation(**_DICTIONARY),
}
CLASSIC = PRESETS["classic"]


def notation_from(source: str | Mapping[str, object] | Notation) -> Notation:
    """A preset by name, or a table of settings with an optional `preset` to start from."""
    if isinstance(source, Notation):
        return source
    if isinstance(source, str):
        name = source.strip().lower()
        if name not in PRESETS:
            raise InputError(f"there is no notation {source!r}", hint=_suggest(name, [*PRESETS]))
        return PRESETS[name]
    changes: dict[str, Any] = {
        key: _setting(key, v) for key, v in source.items() if key != "preset"
    }
    notation = replace(notation_from(str(source.get("preset", "classic"))), **changes)
    if notation.is_dictionary:
        for key, value in _DICTIONARY.items():
            if changes.get(key, value) != value:
                raise InputError(f"a dictionary cannot have {key} = {changes[key]!r}")
        notation = replace(notation, **_DICTIONARY)
    if notation.basis_labels == "none" and notation.columns == "nonbasic":
        hint = 'Set basis_labels = "names" or columns = "all".'
        raise InputError("without labels or unit columns a tableau hides its basis", hint=hint)
    if notation.slack_name == notation.artificial_name != "x":
        raise InputError("slack_name and artificial_name must differ")
    return notation


def _setting(key: str, value: object) -> object:
    known = [field.name for field in fields(Notation)]
    if key not in known:
        raise InputError(f"a notation has no setting {key!r}", hint=_suggest(key, known))
    kind = get_type_hints(Notation)[key]
    if kind is bool:
        if not isinstance(value, bool):
            raise InputError(f"{key} must be true or false")
    elif kind is str:
        if not isinstance(value, str) or not re.fullmatch("[A-Za-z]", value) or value == "M":
            raise InputError(f"{key} must be one letter other than M")
    elif (value := str(value).lower()) not in get_args(kind):
        raise InputError(f"{key} cannot be {value!r}", hint=_suggest(value, [*get_args(kind)]))
    return value


def _suggest(word: str, known: list[str]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(word, known, 1)
    return f"Did you mean {close[0]!r}?" if close else f"Choose from {', '.join(known)}."
