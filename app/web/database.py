"""Opens an exam's SQLite file, and makes or checks its schema."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...solver.errors import InputError
from ..exams.layout import Layout
from .secret_files import web_folder

SCHEMA_VERSION = 1

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS submissions (
    holder TEXT NOT NULL,
    number INTEGER NOT NULL,
    receipt TEXT NOT NULL UNIQUE,
    received REAL NOT NULL,
    origin TEXT NOT NULL,
    digest TEXT NOT NULL,
    size INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (holder, number)
);
CREATE TABLE IF NOT EXISTS drafts (
    holder TEXT NOT NULL,
    paper TEXT NOT NULL,
    revision INTEGER NOT NULL,
    writer TEXT NOT NULL,
    saved REAL NOT NULL,
    answers TEXT NOT NULL,
    PRIMARY KEY (holder, paper)
);
CREATE TABLE IF NOT EXISTS finished (holder TEXT PRIMARY KEY, since REAL NOT NULL);
CREATE TABLE IF NOT EXISTS switches (name TEXT PRIMARY KEY, is_on INTEGER NOT NULL);
PRAGMA user_version = {SCHEMA_VERSION};
COMMIT;
"""
_PATIENCE = 30


def database_file(layout: Layout) -> Path:
    return web_folder(layout) / "web.sqlite"


def connect(path: Path) -> sqlite3.Connection:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not path.exists():
        path.touch(0o600)
    try:
        db = sqlite3.connect(path, _PATIENCE, isolation_level=None, check_same_thread=False)
        version = db.execute("PRAGMA user_version").fetchone()[0]
        if version == 0:
            db.executescript(_SCHEMA)
        if version <= SCHEMA_VERSION:
            db.executescript("PRAGMA journal_mode = WAL; PRAGMA fullfsync = ON;")
            return db
    except sqlite3.DatabaseError as error:
        hint = "Check its permissions, or restore it from a backup."
        raise InputError(f"the database cannot be opened: {error}", str(path), hint=hint) from None
    db.close()
    cause = f"the database has schema {version}, but this version reads {SCHEMA_VERSION}"
    raise InputError(cause, str(path), hint="Upgrade lpexam.")


@contextmanager
def writing(db: sqlite3.Connection, durable: bool = True) -> Iterator[None]:
    """Any commit outlives a killed process. A `durable` one has also been flushed to the disk."""
    db.execute(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
    db.execute("BEGIN IMMEDIATE")
    with db:
        yield
