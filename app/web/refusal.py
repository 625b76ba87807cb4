"""A request that is turned down, with the reason in the visitor's language."""

from __future__ import annotations

from ...solver.phrases import Phrase, phrase


class Refusal(Exception):
    """`detail` is an InputError's own text, which exists only in English."""

    def __init__(self, status: int, reason: Phrase, detail: str = "") -> None:
        super().__init__(status, reason, detail)
        self.status = status
        self.reason = reason
        self.detail = detail


def refuse(status: int, name: str, detail: str = "", **values: object) -> Refusal:
    return Refusal(status, phrase(f"web_refusals.{name}", **values), detail)
