"""The record of the files that a build wrote. A build replaces or removes no others."""

from __future__ import annotations

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import field
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from ...solver.precompiled import precompiled
from ...solver.records import record
from .layout import Layout
from .names import digest
from .transaction import is_inside


class Record(NamedTuple):
    """`content` hashes the file, and `source` all that it was made from."""

    content: str
    size: int
    source: str


@record
class Inventory:
    """`files` go by their paths within the exam's folder.

    `answers` are each paper's cells of the summary, by the hash of all that they were made from.
    """

    engine: str = "auto"
    files: Mapping[str, Record] = field(default_factory=dict)
    answers: Mapping[str, list[str]] = field(default_factory=dict)

    def to_text(self) -> str:
        """JSON with a line for each file."""
        files = {name: record._asdict() for name, record in sorted(self.files.items())}
        data = {"format": 1, "engine": self.engine, "files": files, "answers": self.answers}
        return json.dumps(data, ensure_ascii=False).replace('"}, "', '"},\n"') + "\n"


def read_inventory(layout: Layout) -> Inventory | None:
    """None where it is absent or damaged."""
    try:
        data = json.loads(layout.inventory.read_bytes())
        files = {name: Record(**own) for name, own in data["files"].items() if is_inside(name)}
        answers = {key: list(map(str, cells)) for key, cells in data.get("answers", {}).items()}
        return Inventory(str(data["engine"]), files, answers)
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return None


@record
class Survey:
    """The last build's record, and the names of those of its files that are still as built."""

    inventory: Inventory
    intact: frozenset[str] = frozenset()


def survey(layout: Layout, thorough: bool = False) -> Survey:
    """Unless `thorough`, a file is not read if it has its size and is older than the record."""
    inventory = read_inventory(layout)
    if inventory is None:
        return Survey(Inventory())
    then = layout.inventory.stat()

    def is_intact(path: str, built: Record) -> bool:
        with suppress(OSError):
            now = os.stat(path)
            # A copy that keeps its old time of writing still has a new time of change.
            older = now.st_mtime_ns < then.st_mtime_ns and now.st_ctime_ns < then.st_ctime_ns
            if older and now.st_size == built.size and not thorough:
                return True
        return file_hash(path) == built.content

    files = inventory.files.items()
    return Survey(inventory, frozenset(n for n, r in files if is_intact(f"{layout.root}/{n}", r)))


def content_hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def file_hash(path: Path | str) -> str | None:
    """None where there is no such file."""
    try:
        with open(path, "rb", buffering=0) as file:
            return content_hash(file.readall())
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError):
        return None


@cache
def program_hash() -> str:
    """Changes with lpexam's own code, wording and templates, so that no stale page is kept."""
    files: list[str] = []
    for layer in ("solver", "generator", "grader", "templates", "app"):
        top = import_module(f"...{layer}", __package__).__path__[0]
        for folder, inner, names in os.walk(top):
            inner[:] = sorted(set(inner) - {"__pycache__"})
            files += sorted(f"{folder}/{n}" for n in names if n.endswith((".py", ".toml", ".j2")))
    return precompiled("program", files, lambda: digest(*(Path(f).read_bytes() for f in files)))
