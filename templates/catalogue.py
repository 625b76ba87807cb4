"""The wording, in every language. `messages/<topic>.toml` holds the message "topic.name" as

    [name]
    en = "{x} enters, since $z_j - c_j = {cost} < 0$."
    cs = { one = "{count} krok", few = "{count} kroky", many = "{count} kroku", other = "..." }
    pl = "..."

A placeholder takes any `Content` of `blocks.py`. In a sentence a list reads "a, b and c"
(`{names:or}` gives "a, b or c"). Between `$` signs stands the formula language of `maths.py`,
never LaTeX. `**bold**` and `` `typed` `` work too; `{{`, `}}` and `$$` are the plain characters.

A table of plural forms is chosen by the value `count`; a form that is left out falls back on
`other`. Czech: one (1), few (2-4), many (1,5), other (0, 5). Polish: one (1), few (2-4, 22),
many (0, 5, 12), other (1,5). In such a message `{count}` prints as a decimal.

>>> Speaker("cs").text("core.points", count=Fraction(3, 2))
'1,5\\xa0bodu'
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple, cast

from ..solver.errors import InputError
from ..solver.phrases import Phrase
from ..solver.precompiled import library_file, precompiled
from .blocks import Content, Heading, Paragraph, Text, text
from .maths import Maths, as_maths, word
from .maths_language import fill, parse
from .shared_blocks import made_once

LANGUAGES = ("en", "cs", "pl")
MESSAGES = Path(__file__).parent / "messages"

Entry = str | dict[str, str]

_PIECE = re.compile(r"(\{\{|\}\}|\$\$|\$[^$]+\$|\{\w+(?::or)?\}|\*\*.+?\*\*|`[^`]+`)")
_SLOT = re.compile(r"\{\{|\}\}|\{(\w+)(?::or)?\}")
_ONE_LETTER_WORD = re.compile(r"(?<![^\s(„])([aikosuvwzAIKOSUVWZ]) ")


class _Plan(NamedTuple):
    """A message's parts, with the place and the piece of each gap. Without gaps it is `whole`."""

    parts: tuple[Content, ...]
    gaps: tuple[tuple[int, str, str], ...]
    whole: Text | None


@dataclass(frozen=True)
class Speaker:
    """`say = Speaker("cs")`; then `say("topic.name", x=...)` or `say(phrase)` is content."""

    language: str

    def __post_init__(self) -> None:
        if self.language not in LANGUAGES:
            raise InputError(
                f"there is no language {self.language!r}", hint=f"Use {', '.join(LANGUAGES)}."
            )

    def __call__(self, message: str | Phrase, /, **values: object) -> Text:
        if isinstance(message, Phrase):
            values = {**message.values, **values}
            message = message.key
        plan = _plans(message, self.language)
        try:
            if isinstance(plan, dict):
                count = cast(Fraction, values["count"])
                plan = plan.get(_plural(self.language, count)) or plan["other"]
                values["count"] = self.decimal(count)
            return plan.whole or Text(self._fill(plan, values))
        except KeyError as error:
            raise KeyError(f"the message {message} ({self.language}) needs {error}") from None

    def text(self, message: str | Phrase, /, **values: object) -> str:
        """The message as plain text, for JSON, spreadsheets and answer sheets."""
        return self.plain(self(message, **values))

    def plain(self, content: Content) -> str:
        """Any content as plain text."""
        return _plain_writer(self.language)(content)

    def paragraph(
        self,
        message: str | Phrase,
        /,
        *,
        style: Literal["plain", "strong", "note"] = "plain",
        keep_with_next: bool = False,
        **values: object,
    ) -> Paragraph:
        if not values and isinstance(message, str):
            return _fixed_paragraph(message, self.language, style, keep_with_next)[0]
        return Paragraph(self(message, **values), style, keep_with_next)

    def decimal(self, value: int | float | Fraction | Decimal, places: int = 2) -> str:
        """Points and the like, rounded half up and without trailing zeros: 7.5, or 7,5."""
        return _decimal(value, places, self.language)

    def points(self, count: int | float | Fraction | Decimal) -> Text:
        """Such as "1 point", "3 body" or "2,5 punktu"."""
        return self("core.points", count=count)

    def enumeration(self, items: Iterable[Any], conjunction: str = "and") -> Text:
        """The items as "a, b and c", or with "or"."""
        parts = list(text(*items, between=", ").parts)
        if len(parts) > 1:
            parts[-2] = self(f"core.{conjunction}")
        return Text(tuple(parts))

    def _fill(self, plan: _Plan, values: Mapping[str, Any]) -> tuple[Content, ...]:
        parts = list(plan.parts)
        for k, kind, source in plan.gaps:
            if kind == "value":
                value = values[source]
                parts[k] = self(value) if type(value) is Phrase else value
            elif kind == "or":
                parts[k] = self.enumeration(values[source], "or")
            elif kind == "formula":
                parts[k] = fill(source, {key: self._symbol(values[key]) for key in slots(source)})
            else:
                inner = self._fill(_plan(source, self.language), values)
                parts[k] = Text(inner, "strong" if kind == "strong" else "code")
        return tuple(parts)

    def _symbol(self, value: object) -> object:
        """Inside a formula, a nested message keeps its own formulas and sets its words upright."""
        if isinstance(value, Phrase):
            value = self(value)
        if isinstance(value, Text):
            return sum((as_maths(self._symbol(part)) for part in value.parts), Maths(()))
        return word(value) if type(value) is str else value


@cache
def topic(name: str) -> dict[str, dict[str, Entry]]:
    """The messages of one file, by name and language."""
    file = MESSAGES / f"{name}.toml"

    def parsed() -> dict[str, dict[str, Entry]]:
        import tomllib

        return tomllib.loads(file.read_text(encoding="utf-8"))

    return precompiled(f"messages-{name}", [file], parsed)


def has_message(key: str) -> bool:
    file, _, name = key.partition(".")
    return (MESSAGES / f"{file}.toml").is_file() and name in topic(file)


@cache
def slots(source: str) -> frozenset[str]:
    """The names of the placeholders in a message."""
    return frozenset(filter(None, _SLOT.findall(source)))


@cache
def pieces(source: str, language: str) -> tuple[tuple[str, str], ...]:
    """A message cut into words, values and formulas. Raises ValueError if it is malformed."""
    found = []
    for k, piece in enumerate(_PIECE.split(source)):
        if k % 2 == 0:
            if set(piece) & set("${}"):
                raise ValueError(f"a $ or a brace is unmatched in {source!r}")
            if language != "en":  # Czech and Polish never end a line with a one-letter word.
                piece = _ONE_LETTER_WORD.sub("\\1\u00a0", piece)
            found.append(("words", piece))
        elif piece in ("{{", "}}", "$$"):
            found.append(("words", piece[0]))
        elif piece[0] == "$":
            parse(piece[1:-1])
            found.append(("formula", piece[1:-1]))
        elif piece[0] == "{":
            found.append(("or", piece[1:-4]) if ":" in piece else ("value", piece[1:-1]))
        else:
            found.append(("code", piece[1:-1]) if piece[0] == "`" else ("strong", piece[2:-2]))
    return tuple(piece for piece in found if piece[1])


@made_once
def fixed_heading(key: str, level: Literal[1, 2, 3], say: Speaker) -> list[Heading]:
    return [Heading(say(key), level)]


@made_once
def _fixed_paragraph(
    key: str, language: str, style: Literal["plain", "strong", "note"], keep_with_next: bool
) -> list[Paragraph]:
    return [Paragraph(Speaker(language)(key), style, keep_with_next)]


@cache
def _plans(key: str, language: str) -> _Plan | dict[str, _Plan]:
    entry = _entry(key, language)
    if isinstance(entry, str):
        return _plan(entry, language)
    return {form: _plan(source, language) for form, source in entry.items()}


@cache
def _plan(source: str, language: str) -> _Plan:
    found = pieces(source, language)
    parts = tuple(piece for _, piece in found)
    gaps = tuple((k, *piece) for k, piece in enumerate(found) if piece[0] != "words")
    plan = _Plan(parts, gaps, None)
    return plan if slots(source) else _Plan(parts, gaps, Text(Speaker(language)._fill(plan, {})))


@cache
def _plain_writer(language: str) -> Callable[[Content], str]:
    from .render.plain import plain_writer  # It imports this module.

    return plain_writer(language)


@cache
def _entry(key: str, language: str) -> Entry:
    if not has_message(key):
        raise KeyError(f"there is no message {key}")
    file, _, name = key.partition(".")
    return topic(file)[name][language]


@lru_cache(maxsize=1024)
def _decimal(value: int | float | Fraction | Decimal, places: int, language: str) -> str:
    scaled = int(abs(Fraction(value)) * 10**places + Fraction(1, 2))
    whole, part = divmod(scaled, 10**places)
    digits = f"{part:0{places}}".rstrip("0")
    mark = _entry("core.decimal_mark", language)
    return f"{'−' if value < 0 and scaled else ''}{whole}{f'{mark}{digits}' if digits else ''}"


@cache
def _plural(language: str, count: int | float | Fraction | Decimal) -> str:
    printed = _decimal(abs(Fraction(count)), 2, "en")
    if language == "en":  # Loading Babel would take a tenth of a short command's time.
        return "one" if printed == "1" else "other"
    return _plural_rule(language)(Decimal(printed))


@cache
def _plural_rule(language: str) -> Callable[[Decimal], str]:
    """Babel loads a whole locale to find the rule, so its few lines are kept."""
    from babel import Locale
    from babel.plural import PluralRule

    def rules() -> dict[str, str]:
        return dict(Locale(language).plural_form.rules)

    return PluralRule(precompiled(f"plurals-{language}", [library_file("babel")], rules))
