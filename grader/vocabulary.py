"""The words of answer sheets. `words/*.toml` lists their spellings, the one to write first."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from itertools import product

from ..solver.decoding import fold

_IGNORED = dict.fromkeys(map(ord, " -_*`.{}$"))


@cache
def _words() -> dict[str, dict[str, list[str]]]:
    """Several files may list one word; its spellings are then pooled."""
    words: dict[str, dict[str, list[str]]] = {}
    for file in sorted((files(__package__) / "words").iterdir(), key=lambda f: f.name):
        for word, languages in tomllib.loads(file.read_text(encoding="utf-8")).items():
            for language, spellings in languages.items():
                words.setdefault(word, {}).setdefault(language, []).extend(spellings)
    return words


def spell(key: str, language: str) -> str:
    """A keyword as a sheet writes it. `range c1` goes word by word; unlisted words stay."""
    return " ".join(_words().get(word, {}).get(language, [word])[0] for word in key.split())


@lru_cache(maxsize=4096)
def simplify(text: str) -> str:
    """The form in which typed words are looked up."""
    return fold(text).translate(_IGNORED)


@cache
def spellings(key: str) -> frozenset[str]:
    """Every accepted spelling in every language, simplified."""
    options = [
        [word, *(s for listed in _words().get(word, {}).values() for s in listed)]
        for word in key.split()
    ]
    return frozenset(simplify("".join(words)) for words in product(*options))


def recognise(text: str, keys: Iterable[str]) -> str | None:
    """Which of `keys` the text spells."""
    typed = simplify(text)
    return next((key for key in keys if typed in spellings(key)), None)
