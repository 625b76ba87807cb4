"""The one list of exercise kinds. A kind has a module of its name in each `kinds/` folder."""

from __future__ import annotations

from difflib import get_close_matches
from importlib import import_module
from types import ModuleType

from ..solver.errors import InputError

KINDS = (
    "simplex",
    "read-tableau",
    "fill-tableau",
    "parametric-tableau",
    "find-error",
    "convert",
    "graphical",
    "vertices",
    "optimal-set",
    "dual",
    "slackness",
    "certificate",
    "dual-simplex",
    "revised-simplex",
    "sensitivity",
    "game",
    "model",
    "network",
    "unimodular",
    "manual",
)
DEFAULT_KIND = KINDS[0]


def kind_module(layer: str, kind: str) -> ModuleType:
    """The kind's module in `generator`, `grader` or `templates`, imported on first use."""
    if kind not in KINDS:
        close = get_close_matches(kind.lower(), KINDS, 1)
        hint = f"Did you mean {close[0]!r}?" if close else "`lpexam kinds` lists them."
        raise InputError(f"there is no kind {kind!r}", hint=hint)
    return import_module(f"..{layer}.kinds.{kind.replace('-', '_')}", __package__)
