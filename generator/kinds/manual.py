"""The instructor's own question, such as a proof. She gives the points."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from ...solver.errors import InputError
from ...solver.phrases import Phrase, phrase
from ..kind import Instance, Options, Recipe
from ..stream import Stream

MAX_LENGTH = 20_000


def _wording(value: object) -> str | dict[str, str]:
    if isinstance(value, str):
        if not value.strip():
            raise InputError("the text is empty")
        if len(value) > MAX_LENGTH:
            raise InputError(f"a text has at most {MAX_LENGTH:,} characters")
        return value.strip()
    if isinstance(value, dict) and value and all(isinstance(v, str) for v in value.values()):
        texts = {str(key).strip().lower(): str(_wording(text)) for key, text in value.items()}
        if len(texts) < len(value):
            raise InputError("a language is given twice")
        return dict(sorted(texts.items()))
    hint = 'Write "Prove ...", or { en = "Prove ...", cs = "Dokažte ..." }.'
    raise InputError("this must be text, or a table with a text for each language", hint=hint)


def _wordings(value: object) -> object:
    listed = isinstance(value, list | tuple) and value
    return tuple(map(_wording, listed)) if listed else _wording(value)


# One text for every language, or a text by language.
Wording = str | dict[str, str]
Wordings = Annotated[Wording | tuple[Wording, ...], BeforeValidator(_wordings)]


class ManualInstance(Instance):
    """Without a `text`, the question is the built-in one. `space` is in millimetres."""

    text: Wording | None = None
    key: Wording | None = None
    space: int


class ManualOptions(Options):
    text: Wordings | None = Field(
        None,
        description="The question, with formulas between $ signs: one text, or a table with a "
        "text for each language. A list of questions is dealt evenly over the class. By default, "
        "a proof of weak duality.",
    )
    key: Wordings | None = Field(
        None, description="Your solution, for the key: like text, and a list if that is one."
    )
    space: Annotated[int, Field(ge=0, le=200, strict=True)] = Field(
        60, description="The height of the room to write in, in millimetres."
    )

    @model_validator(mode="after")
    def _a_key_for_each_question(self) -> Self:
        questions, keys = len(listed(self.text)), len(listed(self.key))
        if keys and not questions:
            raise InputError("there is a key but no question", hint='Add text = "...".')
        if keys and keys != questions:
            cause = f"text and key differ in length: {questions} and {keys}"
            raise InputError(cause, hint="Give one key for each question, in the same order.")
        return self

    @property
    def shared(self) -> bool:
        return True

    @property
    def notes(self) -> tuple[Phrase, ...]:
        return () if self.text else (phrase("manual.no_text"),)

    def deal(self) -> tuple[Self, ...]:
        questions = listed(self.text) or (None,)
        pairs = zip(questions, listed(self.key) or (None,) * len(questions), strict=True)
        return tuple(self.model_copy(update={"text": text, "key": key}) for text, key in pairs)


def listed(value: Wording | tuple[Wording, ...] | None) -> tuple[Wording, ...]:
    return value if isinstance(value, tuple) else () if value is None else (value,)


def generate(options: ManualOptions, stream: Stream) -> ManualInstance:
    text, key = (next(iter(listed(value)), None) for value in (options.text, options.key))
    return ManualInstance(outcome="question", text=text, key=key, space=options.space)


RECIPE = Recipe(
    "Answer the instructor's own question, such as a proof.",
    ManualOptions,
    ManualInstance,
    (),
    generate,
)
