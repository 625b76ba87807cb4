"""The server's secrets: random, made on first use, and readable by their owner alone."""

from __future__ import annotations

import re
import secrets
from pathlib import Path

from ...solver.decoding import read_text
from ...solver.errors import InputError
from ..atomic import write_atomically
from ..exams.layout import Layout


def web_folder(layout: Layout) -> Path:
    return layout.private / "web"


def link_secret_file(layout: Layout) -> Path:
    return web_folder(layout) / "link-secret.txt"


def instructor_secret_file(layout: Layout) -> Path:
    return web_folder(layout) / "instructor-secret.txt"


def secret_in(path: Path) -> str:
    """A build and a server that start together must agree on it, hence the lock."""
    if not path.exists():
        from filelock import FileLock

        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with FileLock(path.parent / ".lock"):
            if not path.exists():
                write_atomically(path, secrets.token_hex(20) + "\n", 0o600)
    secret = read_text(path, 10_000).text.strip()
    if not re.fullmatch(r"[!-~]{32,200}", secret):
        hint = "Restore it from a backup, or delete it to have a new one made."
        raise InputError("a secret is one word of at least 32 characters", str(path), hint=hint)
    return secret
