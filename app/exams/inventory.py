"""The record of the files that a build wrote. A build replaces or removes no others."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib import import_module
from pathlib import Path

from .layout import Layout
from .names import digest
from .transaction import is_inside


@dataclass(frozen=True)
class Record:
    """`content` hashes the file, and `source` all that it was made from."""

    content: str
    source: str


@dataclass(frozen=True)
class Inventory:
    """`files` go by their paths within the exam's folder."""

    engine: str = "auto"
    files: Mapping[str, Record] = field(default_factory=dict)

    def to_text(self) -> str:
        files = {name: vars(record) for name, record in sorted(self.files.items())}
        data = {"format": 1, "engine": self.engine, "files": files}
        return json.dumps(data, indent=1, ensure_ascii=False) + "\n"


def read_inventory(layout: Layout) -> Inventory | None:
    """None where it is absent or damaged."""
    try:
        data = json.loads(layout.inventory.read_bytes())
        files = {name: Record(**record) for name, record in data["files"].items()}
        return Inventory(str(data["engine"]), {n: r for n, r in files.items() if is_inside(n)})
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return None


@dataclass(frozen=True)
class Survey:
    """The last build's record, and the hashes that its files have now."""

    inventory: Inventory
    hashes: Mapping[str, str | None]


def survey(layout: Layout) -> Survey:
    inventory = read_inventory(layout) or Inventory()
    return Survey(inventory, {name: file_hash(layout.root / name) for name in inventory.files})


def content_hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def file_hash(path: Path) -> str | None:
    """None where there is no such file."""
    try:
        return content_hash(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
        return None


@cache
def program_hash() -> str:
    """Changes with lpexam's own code, wording and templates, so that no stale page is kept."""
    parts: list[bytes] = []
    for layer in ("solver", "generator", "grader", "templates", "app"):
        top = import_module(f"...{layer}", __package__).__path__[0]
        for folder, inner, names in os.walk(top):
            inner[:] = sorted(set(inner) - {"__pycache__"})
            own = sorted(name for name in names if name.endswith((".py", ".toml", ".j2")))
            parts += [Path(folder, name).read_bytes() for name in own]
    return digest(*parts)
