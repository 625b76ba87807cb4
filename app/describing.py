"""The kinds of task and their options, as data."""

from __future__ import annotations

from typing import Any

from ..generator.kind import recipe
from ..generator.registry import KINDS
from ..grader.kind import marker
from .choices import choice


def kinds(kind: str | None = None) -> list[dict[str, Any]]:
    """Every kind, or the one named.

    >>> kinds("game")[0]["outcomes"]
    ['mixed', 'saddle']
    """
    return [_described(name) for name in ([choice("kind", kind, KINDS)] if kind else KINDS)]


def _described(name: str) -> dict[str, Any]:
    own = recipe(name)
    defaults = own.options.model_construct().model_dump(mode="json", warnings=False)
    options = [
        {"name": key, "default": defaults.get(key), "description": field.description or ""}
        for key, field in own.options.model_fields.items()
    ]
    return {
        "name": name,
        "summary": own.summary,
        "outcomes": list(own.outcomes),
        "parts": list(marker(name).part_names),
        "options": options,
    }
