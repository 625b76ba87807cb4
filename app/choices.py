"""Named choices as people type them: in any letter case, and with a hint when misspelt."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeVar

from ..solver.decoding import fold
from ..solver.errors import InputError

T = TypeVar("T", bound=str)

_LANGUAGE_NAMES = {
    "en": "en eng english anglictina anglicky aj angielski",
    "cs": "cs cz ces cze czech cestina cesky cj czeski",
    "pl": "pl pol polish polstina polsky polski",
}


def choice(what: str, typed: str, known: Iterable[T]) -> T:
    """
    >>> choice("start", "Big_M", ["two-phase", "big-m"])
    'big-m'
    """
    names = tuple(known)
    if typed in names:
        return names[names.index(typed)]
    options = {name.lower(): name for name in names}
    key = "-".join(typed.lower().replace("_", " ").split())
    if key not in options:
        raise InputError(f"there is no {what} {typed!r}", hint=suggestion(key, options.values()))
    return options[key]


def suggestion(word: str, known: Iterable[str], otherwise: str | None = None) -> str:
    from difflib import get_close_matches

    names = {name.lower(): name for name in known}
    if close := get_close_matches(word.lower(), names, 1):
        return f"Did you mean {names[close[0]]!r}?"
    return otherwise or f"Choose from {', '.join(names.values())}."


@lru_cache(maxsize=32)
def language_from(typed: str) -> str:
    """A language's code from its code, locale or name: `CZ`, `cs_CZ`, `čeština`."""
    word = fold(typed).replace("_", "-").partition("-")[0]
    for code, names in _LANGUAGE_NAMES.items():
        if word in names.split():
            return code
    raise InputError(f"there is no language {typed!r}", hint=f"Use {', '.join(_LANGUAGE_NAMES)}.")
