"""The words of answer sheets. `words/*.toml` lists their spellings, the one to write first."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import product
from pathlib import Path

from ..solver.decoding import fold
from ..solver.precompiled import precompiled

_Words = dict[str, dict[str, list[str]]]

_IGNORED = dict.fromkeys(map(ord, " -_*`.{}$"))


@cache
def _words() -> _Words:
    files = sorted((Path(__file__).parent / "words").iterdir())
    return precompiled("words", [__file__, *files], lambda: _parsed(files))


def _parsed(files: Iterable[Path]) -> _Words:
    """Several files may list one word; its spellings are then pooled."""
    import tomllib

    words: _Words = {}
    for file in files:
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
