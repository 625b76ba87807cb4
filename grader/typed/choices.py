"""Reads one of several words, alone or in a sentence."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..vocabulary import recognise

_LONGEST_CHOICE = 5
_LETTERS = {"yes": ("y", "a"), "no": ("n",)}


def read_choice(text: str, labels: Sequence[str]) -> str | None:
    """One of the labels: alone, before its reason, or in a sentence without a negation."""
    if choice := recognise(text.strip("!\"'"), labels):
        return choice
    if choice := next((k for k in labels if text.lower() in _LETTERS.get(k, ())), None):
        return choice
    text = text[:200]
    head, *tail = re.split(r"[,;:(]|\s-\s", text, maxsplit=1)
    reason = re.findall(r"\w+", "".join(tail))
    # A reason may deny things. A word or two more, or an "or", takes the answer back.
    is_reason = len(reason) > 2 and not recognise(reason[0], ["or"])
    if is_reason and (choice := recognise(head, labels)):
        return choice
    named, rest = choices_among(re.findall(r"\w+", text), labels)
    if len(named) == 1 and not any(recognise(word, ["negation"]) for word in rest):
        return named.pop()
    if (choice := recognise(head, labels)) and reason:
        named, rest = choices_among(reason, labels)
        if named <= {choice} and not any(recognise(word, ["negation", "or"]) for word in rest):
            return choice
    return None


def choices_among(words: list[str], labels: Sequence[str]) -> tuple[set[str], list[str]]:
    """The labels that runs of words spell, the longest first, and the other words.

    A lone "no" inside a sentence is a negation, and not the answer no.
    """
    named, rest = set(), []
    while words:
        sizes = range(min(_LONGEST_CHOICE, len(words)), 0, -1)
        runs = ((k, recognise("".join(words[:k]), labels)) for k in sizes)
        size, label = next((run for run in runs if run[1]), (1, None))
        if label and (size > 1 or not recognise(words[0], ["negation"])):
            named.add(label)
        else:
            rest.append(words[0])
        words = words[size:]
    return named, rest
