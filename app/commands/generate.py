"""`lpexam generate`."""

from __future__ import annotations

import secrets
import tomllib
from typing import Annotated

from typer import Option

from ...generator.kind import Instance
from ...generator.registry import DEFAULT_KIND, KINDS
from ...solver.errors import InputError
from ...solver.notation import notation_from
from ...solver.problem import Problem
from .. import console
from ..choices import choice, language_from
from ..generating import generate


def run(
    kind: Annotated[str, Option(metavar="K", help="See `lpexam kinds`.")] = DEFAULT_KIND,
    outcome: Annotated[
        str | None, Option(metavar="O", help="Such as optimal; or several, with commas.")
    ] = None,
    rows: Annotated[int | None, Option(metavar="M", help="The number of constraints.")] = None,
    variables: Annotated[int | None, Option(metavar="N", help="The number of variables.")] = None,
    form: Annotated[str | None, Option(metavar="F", help="standard, mixed or equality.")] = None,
    pivots: Annotated[str | None, Option(metavar="K", help="A count, or a range: 2-4.")] = None,
    rule: Annotated[str | None, Option(metavar="R", help="The pivot rule.")] = None,
    start: Annotated[str | None, Option(metavar="S", help="How to find a first basis.")] = None,
    trap: Annotated[str | None, Option(metavar="T", help="A special case to include.")] = None,
    max_denominator: Annotated[
        int | None, Option(metavar="D", help="The largest denominator in any tableau.")
    ] = None,
    max_numerator: Annotated[
        int | None, Option(metavar="N", help="The largest numerator in any tableau.")
    ] = None,
    settings: Annotated[
        list[str] | None, Option("--set", metavar="KEY=VALUE", help="Any option of the kind.")
    ] = None,
    count: Annotated[int, Option(metavar="C", help="How many; no two are alike.")] = 1,
    seed: Annotated[
        str | None, Option(metavar="S", help="Any text. [default: a random one]")
    ] = None,
    notation: Annotated[str, Option(metavar="N", help="The notation to show.")] = "classic",
    lang: Annotated[str, Option(metavar="L", help="en, cs or pl.")] = "en",
    key: Annotated[bool, Option("--key", help="Show each task's worked key too.")] = False,
    json: Annotated[bool, Option("--json", help="Print an array of problems as JSON.")] = False,
) -> None:
    """Make problems with a chosen outcome and hand-sized numbers.

    `lpexam kinds KIND` describes a kind's options and their values.
    """
    kind, language = choice("kind", kind, KINDS), language_from(lang)
    notation_from(notation)
    outcomes = outcome.strip(" ,").split(",") if outcome and "," in outcome else outcome
    flags = {"outcome": outcomes, "rows": rows, "variables": variables, "form": form}
    flags |= {"pivots": pivots, "rule": rule, "start": start, "trap": trap}
    flags |= {"max_denominator": max_denominator, "max_numerator": max_numerator}
    options = {name: value for name, value in flags.items() if value is not None}
    if seed is None:
        seed = secrets.token_hex(4)
        console.note(f"Note: --seed {seed} gives these again.")
    tasks = generate(kind, seed=seed, count=count, **options | dict(map(_setting, settings or ())))
    if json:
        console.show_json([_as_json(task) for task in tasks])
    else:
        _show(kind, tasks, notation, language, key)


def _setting(typed: str) -> tuple[str, object]:
    """The value is read as in an exam file, but a word needs no quotation marks."""
    name, equals, value = (part.strip() for part in typed.partition("="))
    name = name.lower().replace("-", "_")
    if not equals or name in ("seed", "count"):
        raise InputError(
            f"--set {typed!r} is not a kind's KEY=VALUE", hint="Write --set sense=min."
        )
    try:
        return name, tomllib.loads(f"value = {value}")["value"]
    except ValueError:
        return name, value.strip("[]").split(",") if "," in value else value


def _as_json(task: Instance) -> object:
    problem = getattr(task, "problem", None)
    return problem.to_json() if isinstance(problem, Problem) else task.model_dump(mode="json")


def _show(kind: str, tasks: list[Instance], notation: str, language: str, key: bool) -> None:
    from ...grader.kind import Setting
    from ...templates.blocks import Block, Heading
    from ...templates.catalogue import Speaker
    from ...templates.kind import pages

    say, setting, own = Speaker(language), Setting(notation_from(notation)), pages(kind)
    blocks: list[Block] = []
    for number, task in enumerate(tasks, 1):
        blocks += [Heading(say("core.task", number=number)), *own.statement(task, setting, say)]
        blocks += own.key(task, setting, say) if key else ()
    console.show_blocks(blocks, language)
