"""Each student's personal link. It comes from a secret of its own, never from the seed."""

from __future__ import annotations

import base64
import hmac
from pathlib import Path

from ...solver.errors import InputError
from ..classroom.csv_text import csv_bytes
from ..exams.manifest import Exam, Student, load_exam
from .secret_files import link_secret_file, secret_in

DEFAULT_PORT = 8000
_TOKEN_BYTES = 15


def holder(student: Student) -> str:
    """What a link and its work belong to. A spare paper keeps both when it is given to someone."""
    return f"spare:{student.spare}" if student.spare else f"id:{student.id}"


def student_tokens(exam: Exam) -> dict[str, str]:
    """By student id. Those who have left the roster have none."""
    secret = secret_in(link_secret_file(exam.layout)).encode()
    digests = {
        student.id: hmac.digest(secret, holder(student).encode(), "sha256")[:_TOKEN_BYTES]
        for student in exam.students
        if student.status != "left"
    }
    # Letters and digits only: mail programs cut a link at a final `-` or `_`.
    return {name: base64.b32encode(digest).decode().lower() for name, digest in digests.items()}


def student_links(exam: Exam, base_url: str | None = None) -> dict[str, str]:
    if base_url is not None and not base_url.lower().startswith(("http://", "https://")):
        raise InputError("the address must start with https:// or http://")
    base = base_url or exam.settings.online.base_url or f"http://127.0.0.1:{DEFAULT_PORT}"
    return {name: f"{base.rstrip('/')}/s/{token}" for name, token in student_tokens(exam).items()}


def links(folder: Path | str, base_url: str | None = None) -> dict[str, str]:
    """Each student's link, by her id."""
    return student_links(load_exam(folder), base_url)


def links_csv(exam: Exam, base_url: str | None = None) -> bytes:
    """For a mail merge."""
    addresses = student_links(exam, base_url)
    rows = [
        [s.id, s.name, s.email, s.group, s.language, s.code, addresses[s.id]]
        for s in exam.students
        if s.id in addresses
    ]
    header = ["id", "name", "email", "group", "language", "paper", "link"]
    return csv_bytes([header, *rows], exam.settings.language)
