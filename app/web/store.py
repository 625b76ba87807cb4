"""Drafts and submissions. A submission is never changed or deleted; the last one counts."""

from __future__ import annotations

import hashlib
import secrets
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from ..classroom.submission import Submission
from ..exams.manifest import Exam, Student
from .database import connect, database_file, writing
from .links import holder

# `draft` is a draft that the instructor has accepted in the student's stead.
Origin = Literal["form", "file", "draft"]

_VERSION = "number, receipt, received, origin, digest, size"


@dataclass(frozen=True)
class Version:
    """One submission without its content. Times are in seconds since the epoch."""

    number: int
    receipt: str
    received: float
    origin: Origin
    digest: str
    size: int


@dataclass(frozen=True)
class Record:
    """What a student has handed in. `finished` tells that she gave up her attempts for the key."""

    versions: tuple[Version, ...] = ()
    finished: bool = False

    def repeated_by(self, data: bytes) -> Version | None:
        return (
            self.versions[-1] if self.versions and self.versions[-1].digest == _hash(data) else None
        )


@dataclass(frozen=True)
class Draft:
    """`answers` is the JSON of `forms.entries.Answers`."""

    revision: int
    saved: float
    answers: str


class Store:
    """For one thread at a time. `who` is a student's `links.holder`."""

    def __init__(self, path: Path) -> None:
        self._db = connect(path)

    def close(self) -> None:
        self._db.close()

    def record(self, who: str) -> Record:
        query = f"SELECT {_VERSION} FROM submissions WHERE holder = ? ORDER BY number"
        versions = tuple(Version(*row) for row in self._db.execute(query, (who,)))
        finished = self._db.execute("SELECT 1 FROM finished WHERE holder = ?", (who,)).fetchone()
        return Record(versions, finished is not None)

    def last_versions(self) -> dict[str, Version]:
        # SQLite takes the other columns from the row that has the maximum.
        query = f"SELECT holder, MAX(number), {_VERSION} FROM submissions GROUP BY holder"
        return {row[0]: Version(*row[2:]) for row in self._db.execute(query)}

    def content(self, who: str, number: int) -> bytes | None:
        query = "SELECT data FROM submissions WHERE holder = ? AND number = ?"
        row = self._db.execute(query, (who, number)).fetchone()
        return None if row is None else bytes(row[0])

    def submit(
        self, who: str, data: bytes, origin: Origin, now: float, admit: Callable[[Record], None]
    ) -> Version:
        """Returns only once the data is on the disk. `admit` raises to turn it down.

        The same content sent again, as after a lost reply, gets the receipt that it had.
        """
        with writing(self._db):
            record = self.record(who)
            if earlier := record.repeated_by(data):
                return earlier
            admit(record)
            receipt = "-".join(secrets.token_hex(2) for _ in range(4)).upper()
            version = Version(
                len(record.versions) + 1, receipt, now, origin, _hash(data), len(data)
            )
            self._db.execute(
                f"INSERT INTO submissions (holder, {_VERSION}, data) VALUES (?,?,?,?,?,?,?,?)",
                (who, *vars(version).values(), data),
            )
        return version

    def finish(self, who: str, now: float) -> None:
        with writing(self._db):
            self._db.execute("INSERT OR IGNORE INTO finished VALUES (?, ?)", (who, now))

    def draft(self, who: str, paper: str) -> Draft | None:
        query = "SELECT revision, saved, answers FROM drafts WHERE holder = ? AND paper = ?"
        row = self._db.execute(query, (who, paper)).fetchone()
        return None if row is None else Draft(*row)

    def draft_times(self) -> dict[tuple[str, str], float]:
        """By holder and paper."""
        rows = self._db.execute("SELECT holder, paper, saved FROM drafts")
        return {(who, paper): saved for who, paper, saved in rows}

    def save_draft(
        self, who: str, paper: str, answers: str, base: int, writer: str, now: float
    ) -> int | None:
        """The new revision. None where another page has saved since revision `base`."""
        with writing(self._db, durable=False):
            query = "SELECT revision, writer FROM drafts WHERE holder = ? AND paper = ?"
            revision, last = self._db.execute(query, (who, paper)).fetchone() or (0, writer)
            if revision != base and last != writer:
                return None
            row = (who, paper, revision + 1, writer, now, answers)
            self._db.execute("INSERT OR REPLACE INTO drafts VALUES (?,?,?,?,?,?)", row)
        return int(revision) + 1

    def is_on(self, switch: str) -> bool:
        """A switch is on until it is turned off."""
        row = self._db.execute("SELECT is_on FROM switches WHERE name = ?", (switch,)).fetchone()
        return row is None or bool(row[0])

    def turn(self, switch: str, on: bool) -> None:
        with writing(self._db):
            self._db.execute("INSERT OR REPLACE INTO switches VALUES (?, ?)", (switch, on))


def stored_submissions(exam: Exam) -> list[Submission]:
    """Each student's last submission. An exam that was never served has none."""
    path = database_file(exam.layout)
    if not path.exists():
        return []
    with closing(Store(path)) as store:
        last = store.last_versions()
        pairs = [(student, last.get(holder(student))) for student in exam.students]
        return [as_submission(store, student, version) for student, version in pairs if version]


def as_submission(store: Store, student: Student, version: Version) -> Submission:
    data = store.content(holder(student), version.number) or b""
    return Submission(f"web/{student.stem}/{version.number}", data, student.id)


def _hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
