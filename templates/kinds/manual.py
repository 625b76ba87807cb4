"""The instructor's own question, such as a proof."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...generator.kinds.manual import ManualInstance, ManualOptions, Wording, listed
from ...grader.kind import Setting
from ...solver.errors import InputError
from ..blocks import Block, Heading, Space
from ..catalogue import LANGUAGES, Speaker
from ..kind import Pages
from ..prose import prose


def check(options: ManualOptions, languages: Sequence[str]) -> None:
    """Raises InputError unless every text can be printed, and exists in each of `languages`."""
    for name, wordings in (("text", options.text), ("key", options.key)):
        for wording in listed(wordings):
            texts = wording if isinstance(wording, dict) else dict.fromkeys(LANGUAGES, wording)
            if unknown := [language for language in texts if language not in LANGUAGES]:
                cause = f"{name}: there is no language {unknown[0]!r}"
                raise InputError(cause, hint=f"Use {', '.join(LANGUAGES)}.")
            if absent := [language for language in languages if language not in texts]:
                cause = f"{name} has no version in {absent[0]}, which this exam uses"
                hint = f'Add {absent[0]} = "...", or give one text for all: {name} = "...".'
                raise InputError(cause, hint=hint)
            for source in texts.values():
                prose(source)


def _told(wording: Wording, say: Speaker) -> Iterator[Block]:
    """A page can be asked for later in a language that the build did not need. It then says so."""
    if isinstance(wording, dict):
        language = next((k for k in (say.language, *LANGUAGES) if k in wording), min(wording))
        if language != say.language:
            yield say.paragraph("manual.other_language", style="note", language=language)
        wording = wording[language]
    yield from prose(wording)


def _statement(task: ManualInstance, setting: Setting, say: Speaker) -> list[Block]:
    return list(_told(task.text, say)) if task.text else [say.paragraph("manual.question")]


def _key(task: ManualInstance, setting: Setting, say: Speaker) -> list[Block]:
    solution: list[Block] = [] if task.text else [say.paragraph("manual.proof")]
    solution += _told(task.key, say) if task.key else ()
    heading = [Heading(say("manual.solution"), 2)] if solution else []
    return [*heading, *solution, say.paragraph("manual.by_hand", style="note")]


PAGES = Pages[ManualInstance](
    title="manual.title",
    statement=_statement,
    key=_key,
    summary=lambda task, setting, say: say("manual.by_hand"),
    room=lambda task, *_: (Space(task.space),),
    check=check,
)
