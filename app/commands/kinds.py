"""`lpexam kinds`."""

from __future__ import annotations

import textwrap
from json import dumps
from typing import Annotated

from typer import Argument, Option

from .. import console
from ..describing import kinds

_WIDTH = 96


def run(
    kind: Annotated[
        str | None, Argument(metavar="[KIND]", help="Describe this kind's options in full.")
    ] = None,
    json: Annotated[bool, Option("--json", help="Print the kinds as JSON.")] = False,
) -> None:
    """List the kinds of task and their options."""
    described = kinds(kind)
    if json:
        console.show_json(described)
        return
    for own in described:
        console.show(_wrapped(own["summary"], f"{own['name']:<20}"))
        console.show(_wrapped(", ".join(own["outcomes"]), f"  {'outcomes':<18}"))
        if not kind:
            console.show(
                _wrapped(", ".join(o["name"] for o in own["options"]), f"  {'options':<18}")
            )
        else:
            console.show(_wrapped(", ".join(own["parts"]), f"  {'parts':<18}") + "\n")
            for option in own["options"]:
                default = option["default"]
                told = "" if default in (None, [], "") else f" Default: {dumps(default)}."
                console.show(_wrapped(option["description"] + told, f"  {option['name']:<17} "))
        console.show()
    console.show(
        "Every task also takes points, parts, fractions, notation and rubric."
        + ("" if kind else "\n`lpexam kinds KIND` describes a kind's options.")
    )


def _wrapped(text: str, lead: str) -> str:
    return textwrap.fill(
        text or "-", _WIDTH, initial_indent=lead, subsequent_indent=" " * 20, break_on_hyphens=False
    )
