"""Any file's bytes as sheet text. The content decides the format, never the name."""

from __future__ import annotations

import re

from ...grader.findings import Unreadable
from ...grader.sheet import FORMAT, MAX_SHEET_BYTES
from ...solver.decoding import decode
from ...solver.errors import InputError
from ...solver.phrases import Phrase, phrase
from .html_text import html_text, is_html
from .ods_cells import MIME_TYPE
from .submission import MAX_FILE_BYTES, Doubt, Reading, Submission
from .workbook_text import copied_text, workbook_text

ZIP_MARK = b"PK\x03\x04"

_PHOTO = re.compile(
    rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|....ftyp|BM....\x00\x00", re.S
)
_OTHER = (b"\xd0\xcf\x11\xe0", b"{\\rtf", b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b")


def foreign_format(head: bytes) -> Phrase | None:
    """Why a file that starts so cannot be marked."""
    if head.lstrip().startswith(b"%PDF"):
        return phrase("submission.pdf")
    if _PHOTO.match(head):
        return phrase("submission.photo")
    return phrase("submission.other_format") if head.startswith(_OTHER) else None


def read_submission(submission: Submission) -> Reading:
    """Never fails: what is wrong with the file becomes the reading's `fault`."""
    name, sender, source = submission.name, submission.sender, submission.source
    try:
        if fault := submission.fault or foreign_format(submission.data[:32]):
            raise Unreadable(fault)
        text, doubts = _text(submission.data)
    except Unreadable as error:
        return Reading(name, "", sender, source, error.reason)
    reading = Reading(name, text, sender, source, None, doubts)
    if not text.strip():
        fault = doubts[0].reason if doubts else phrase("submission.empty")
    elif reading.head.format > FORMAT:
        fault = phrase("submission.newer_format", found=reading.head.format, known=FORMAT)
    return Reading(name, text, sender, source, fault) if fault else reading


def _text(data: bytes) -> tuple[str, tuple[Doubt, ...]]:
    if len(data) > (MAX_FILE_BYTES if data.startswith(ZIP_MARK) else MAX_SHEET_BYTES):
        raise Unreadable(phrase("submission.too_large"))
    if data.startswith(ZIP_MARK):
        is_open_document = b"opendocument" in data[:200] and MIME_TYPE not in data[:200]
        if is_open_document or b"word/document" in data or b"Index/Doc" in data:
            raise Unreadable(phrase("submission.other_format"))
        return workbook_text(data)
    try:
        text = decode(data).text
    except InputError:
        raise Unreadable(phrase("submission.other_format")) from None
    if not is_html(text):
        return copied_text(text) or (text, ())
    try:
        text, has_picture = html_text(text)
    except (AssertionError, ValueError):  # How the parser refuses some broken declarations.
        raise Unreadable(phrase("submission.damaged")) from None
    return text, (Doubt(phrase("submission.embedded_picture")),) * has_picture
