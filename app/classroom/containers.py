"""Gathers the submissions in files, folders and ZIP archives. Nothing is unpacked onto the disk."""

from __future__ import annotations

import io
import os
import unicodedata
import zipfile
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import IO

from ...solver.decoding import decode
from ...solver.errors import InputError
from ...solver.phrases import phrase
from .reading import ZIP_MARK, foreign_format
from .submission import MAX_FILE_BYTES, Submission

MAX_FILES = 20_000
MAX_TOTAL_BYTES = 200_000_000
MAX_ARCHIVE_BYTES = 100_000_000
MAX_INNER_FILES = 50
MAX_DEPTH = 2

_CLUTTER = ("__macosx", "thumbs.db", "desktop.ini")
_DOCUMENT_PARTS = {"[Content_Types].xml", "mimetype", "Index/Document.iwa"}
_UTF8_NAMES = 0x800


def collect(paths: Iterable[Path | str], leave_out: Collection[Path] = ()) -> list[Submission]:
    """In the order given, then by name. Inner folders to `leave_out` are passed over."""
    found: list[Submission] = []
    size = 0
    seen: set[Path] = set()
    for given in map(Path, paths):
        if not given.exists():
            hint = "Name answer sheets, folders of them, or Moodle's ZIP."
            raise InputError("there is no such file or folder", str(given), hint=hint)
        for path, name in _files(given, leave_out):
            if path in seen:
                continue
            seen.add(path)
            for submission in _opened(path, _printable(name), given.is_dir()):
                found.append(submission)
                size += len(submission.data)
                if len(found) > MAX_FILES or size > MAX_TOTAL_BYTES:
                    limit = f"{MAX_FILES:,} files and {MAX_TOTAL_BYTES // 10**6} MB of sheets"
                    hint = "Name only the folder or archive that holds the submissions."
                    raise InputError(f"one run takes at most {limit}", str(given), hint=hint)
    return found


def _files(given: Path, leave_out: Collection[Path]) -> Iterator[tuple[Path, str]]:
    root = given.resolve()
    if not root.is_dir():
        if not _is_clutter(given.name):
            yield root, f"{root.parent.name}/{given.name}".lstrip("/")
        return
    closed: list[OSError] = []
    for folder, inner, names in os.walk(root, onerror=closed.append):
        inner[:] = sorted(
            n for n in inner if not _is_clutter(n) and Path(folder, n) not in leave_out
        )
        for path in (Path(folder, name) for name in sorted(names) if not _is_clutter(name)):
            yield path, path.relative_to(root.parent).as_posix()
    for path in (Path(error.filename) for error in closed):
        yield path, path.relative_to(root.parent).as_posix()


def _opened(path: Path, name: str, in_folder: bool) -> Iterator[Submission]:
    source = _printable(str(path))
    try:
        if in_folder and not path.is_file():
            raise OSError  # Reading a pipe or a device could wait for ever.
        with path.open("rb") as stream:
            yield from _contents(stream, name, source, 0)
    except OSError:
        yield Submission(name, b"", source=source, fault=phrase("submission.damaged"))


def _contents(stream: IO[bytes], name: str, source: str, depth: int) -> Iterator[Submission]:
    """Of a photo or a PDF only the start is read."""
    head = stream.read(32)
    fault = foreign_format(head)
    data = b"" if fault else head + stream.read(MAX_FILE_BYTES + 1 - len(head))
    on_disk = depth == 0 and stream.seekable()
    if head.startswith((ZIP_MARK, b"PK\x05\x06")) and (on_disk or len(data) <= MAX_FILE_BYTES):
        try:
            archive = zipfile.ZipFile(stream if on_disk else io.BytesIO(data))
        except Exception:  # A broken directory fails in many ways.
            fault = phrase("submission.damaged")
        else:
            if _DOCUMENT_PARTS.isdisjoint(archive.namelist()):
                yield from _members(archive, name, source, depth + 1)
                return
    if len(data) > MAX_FILE_BYTES:
        fault = fault or phrase("submission.too_large")
    yield Submission(name, b"" if fault else data, source=source, fault=fault)


def _members(archive: zipfile.ZipFile, name: str, source: str, depth: int) -> Iterator[Submission]:
    """An archive that breaks a limit is one faulty submission, so that the rest are marked."""
    entries = [(_entry_name(entry), entry) for entry in archive.infolist()]
    entries = [e for e in entries if e[0] and e[0][-1] != "/" and not _is_clutter(e[0])]
    found: list[Submission] = []
    fault, unpacked = None, 0
    if depth > MAX_DEPTH or not entries:
        fault = phrase("submission.nested" if entries else "submission.empty")
    elif len(entries) > (MAX_FILES if depth == 1 else MAX_INNER_FILES):
        fault = phrase("submission.too_large")
    for inner, entry in [] if fault else sorted(entries, key=lambda pair: pair[0]):
        members = _member(archive, entry, f"{name}/{inner}", source, depth)
        found += members
        unpacked += sum(len(member.data) for member in members)
        if unpacked > (MAX_ARCHIVE_BYTES if depth == 1 else MAX_FILE_BYTES):
            fault = phrase("submission.too_large")
            break
    yield from [Submission(name, b"", source=source, fault=fault)] if fault else found


def _member(
    archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str, source: str, depth: int
) -> list[Submission]:
    try:
        # The other methods unpack a whole block at once, however large.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise NotImplementedError
        with archive.open(entry) as stream:
            if entry.file_size <= MAX_FILE_BYTES:
                return list(_contents(stream, name, source, depth))
            fault = foreign_format(stream.read(32)) or phrase("submission.too_large")
    except Exception:  # A password, a bad checksum, a cut stream: each has its own exception.
        fault = phrase("submission.damaged")
    return [Submission(name, b"", source=source, fault=fault)]


def _entry_name(entry: zipfile.ZipInfo) -> str:
    """Unless they are flagged as UTF-8, names come in whatever the packer's system used."""
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAMES and not name.isascii():
        try:
            name = decode(name.encode("cp437")).text
        except (InputError, UnicodeError):
            name = entry.filename
    return _printable(name.replace("\\", "/"))


def _printable(name: str) -> str:
    return "".join(c if c.isprintable() else "?" for c in unicodedata.normalize("NFC", name))


def _is_clutter(name: str) -> bool:
    parts = [part for part in name.lower().split("/") if part not in (".", "..")]
    return any(part.startswith((".", "~$")) or part in _CLUTTER for part in parts)
