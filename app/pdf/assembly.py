"""Puts a PDF together from the bytes of other PDFs' objects, and takes such a PDF apart again.

Every student's file repeats the same fonts. A PDF library would parse, copy and compare them
object by object for each student, which takes longer than typesetting her pages.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from functools import lru_cache
from itertools import accumulate, pairwise

from ...solver.records import record

# An object as qpdf prints it, with tokens apart and parentheses escaped, and its stream's bytes.
Raw = tuple[bytes, bytes | None]

_HEADER = b"%PDF-1.7\n%\xbf\xf7\xa2\xfe\n"
_TREE = 1
_PAGE = b"<< /Parent %d 0 R" % _TREE
_STREAM, _END_STREAM, _END = b"\nstream\n", b"\nendstream", b"\nendobj\n"
_REFERENCE = re.compile(rb" ([0-9]++) 0 R")
_STRING_OR_REFERENCE = re.compile(rb"\((?:\\.|[^\\)])*+\)|(?<= )([0-9]++) 0 R")
_MEDIA_BOX = re.compile(rb"/MediaBox (\[.*?\]|[0-9]+ 0 R)")
_ROOT, _OUTLINES = re.compile(rb"/Root ([0-9]+)"), re.compile(rb"/Outlines ([0-9]+)")
_BOOKMARK = re.compile(rb"/Dest \[ ([0-9]+) .* /Title <([0-9a-f]+)>")


@record
class Pages:
    """Page dictionaries without their `/Parent`, by object number. `read` gives other objects.

    They go into one assembly only, which notes in `numbers` what it has copied.
    """

    dictionaries: Mapping[int, bytes]
    read: Callable[[int], Raw]
    numbers: dict[int, int] = field(default_factory=dict)


class Assembly:
    """Objects are numbered in order of use, and equal ones are stored once."""

    def __init__(self) -> None:
        self._objects: list[Raw] = []
        self._known: dict[Raw, int] = {}
        self._pages: list[int] = []
        self._reserve()

    def add(self, pages: Pages, duplex: bool = False) -> int:
        """Returns the first page's object number. `duplex` evens the count with a blank page."""
        own = [self._reserve() for _ in pages.dictionaries]
        pages.numbers.update(zip(pages.dictionaries, own, strict=True))
        blank = self._reserve() if duplex and len(own) % 2 else None
        for number, dictionary in zip(own, pages.dictionaries.values(), strict=True):
            self._objects[number - 1] = _PAGE + self._renumbered(dictionary, pages)[2:], None
        if blank:
            [size] = _MEDIA_BOX.findall(self._objects[own[-1] - 1][0])
            text = b" /MediaBox %b /Resources << >> /Type /Page >>" % size
            self._objects[blank - 1] = _PAGE + text, None
            own.append(blank)
        self._pages += own
        return own[0]

    def finish(
        self, title: str = "", language: str = "", bookmarks: Sequence[tuple[str, int]] = ()
    ) -> bytes:
        """`bookmarks` pairs each with the object number of its page."""
        kids = b"".join([b"%d 0 R " % number for number in self._pages])
        tree = b"<< /Count %d /Kids [ %b] /Type /Pages >>" % (len(self._pages), kids)
        self._objects[_TREE - 1] = tree, None
        extras = b"/Lang %b " % _string(language) if language else b""
        extras += b"/Outlines %d 0 R " % self._outline(bookmarks) if bookmarks else b""
        root = self._append((b"<< %b/Pages %d 0 R /Type /Catalog >>" % (extras, _TREE), None))
        info = self._append((b"<< /Title %b >>" % _string(title) if title else b"<< >>", None))
        parts, sizes = [_HEADER], [len(_HEADER)]
        for number, (text, stream) in enumerate(self._objects, 1):
            start = b"%d 0 obj\n%b" % (number, text)
            if stream is None:
                parts += start, _END
                sizes.append(len(start) + len(_END))
            else:
                parts += start, _STREAM, stream, _END_STREAM + _END
                sizes.append(len(start) + len(stream) + len(_STREAM + _END_STREAM + _END))
        *offsets, table = accumulate(sizes)
        parts.append(b"xref\n0 %d\n0000000000 65535 f \n" % (info + 1))
        parts += [b"%010d 00000 n \n" % offset for offset in offsets]
        parts.append(
            b"trailer\n<< /Info %d 0 R /Root %d 0 R /Size %d >>\n" % (info, root, info + 1)
        )
        parts.append(b"startxref\n%d\n%%%%EOF\n" % table)
        return b"".join(parts)

    def _renumbered(self, text: bytes, pages: Pages) -> bytes:
        form, references = _cut(text)
        return form % tuple([pages.numbers.get(k) or self._copy(k, pages) for k in references])

    def _copy(self, old: int, pages: Pages) -> int:
        numbers = pages.numbers  # An object has 0 there while it is being copied.
        if old in numbers:  # It refers to itself, so its number cannot wait.
            numbers[old] = self._reserve()
            return numbers[old]
        numbers[old] = 0
        text, stream = pages.read(old)
        raw = self._renumbered(text, pages) if b" 0 R" in text else text, stream
        if numbers[old]:
            self._objects[numbers[old] - 1] = raw
        elif b"/Rect " in text:  # An annotation belongs to one page.
            numbers[old] = self._append(raw)
        else:
            numbers[old] = self._known.get(raw) or self._known.setdefault(raw, self._append(raw))
        return numbers[old]

    def _outline(self, bookmarks: Sequence[tuple[str, int]]) -> int:
        root, count = len(self._objects) + 1, len(bookmarks)
        first, last = root + 1, root + count
        text = b"<< /Count %d /First %d 0 R /Last %d 0 R /Type /Outlines >>" % (count, first, last)
        self._append((text, None))
        for own, (title, page) in enumerate(bookmarks, first):
            links = b"/Parent %d 0 R" % root
            links += b" /Prev %d 0 R" % (own - 1) if own > first else b""
            links += b" /Next %d 0 R" % (own + 1) if own < last else b""
            text = b"<< /Dest [ %d 0 R /Fit ] %b /Title %b >>" % (page, links, _string(title))
            self._append((text, None))
        return root

    def _append(self, raw: Raw) -> int:
        self._objects.append(raw)
        return len(self._objects)

    def _reserve(self) -> int:
        return self._append((b"null", None))


def assembled_pages(pdf: bytes) -> Pages:
    """The pages of a file that an `Assembly` wrote. Raises ValueError for any other."""
    table = int(pdf[pdf.rindex(b"startxref") :].split()[1])
    if not pdf.startswith(_HEADER + b"%d 0 obj\n<< /Count" % _TREE):
        raise ValueError("this is not an assembled PDF")
    entries = pdf[table : pdf.index(b"trailer", table)].split()
    offsets = [*map(int, entries[3::3]), table]

    def read(number: int) -> Raw:
        start, end = pdf.index(b"\n", offsets[number]) + 1, offsets[number + 1] - len(_END)
        line = pdf.index(b"\n", start)
        stream = pdf[line + len(_STREAM) : end - len(_END_STREAM)] if line < end else None
        return pdf[start:line], stream

    _, kids = _cut(read(_TREE)[0])
    return Pages({kid: b"<<" + read(kid)[0][len(_PAGE) :] for kid in kids}, read)


def assembled_parts(pdf: bytes) -> dict[str, Pages]:
    """The same pages by their bookmarks. The parts share their fonts, which are copied once."""
    whole = assembled_pages(pdf)
    pages = list(whole.dictionaries.items())
    places = {number: k for k, number in enumerate(whole.dictionaries)}
    [root] = _ROOT.findall(pdf[pdf.rindex(b"trailer") :])
    [outline] = _OUTLINES.findall(whole.read(int(root))[0])
    _, (first, last) = _cut(whole.read(int(outline))[0])
    marks = [_BOOKMARK.findall(whole.read(k)[0])[0] for k in range(first, last + 1)]
    titles = [bytes.fromhex(title.decode()).decode("utf-16") for _, title in marks]
    bounds = pairwise([*(places[int(page)] for page, _ in marks), len(pages)])
    return {
        title: replace(whole, dictionaries=dict(pages[start:end]))
        for title, (start, end) in zip(titles, bounds, strict=True)
    }


@lru_cache(maxsize=4096)
def _cut(text: bytes) -> tuple[bytes, tuple[int, ...]]:
    """The text as a format with a place for each reference, and the objects referred to."""
    text = text.replace(b"%", b"%%")
    if b"(" not in text:
        pieces = _REFERENCE.split(text)
        return b" %d 0 R".join(pieces[::2]), tuple(map(int, pieces[1::2]))
    references = []

    def place(match: re.Match[bytes]) -> bytes:
        if match[1] is None:
            return match[0]
        references.append(int(match[1]))
        return b"%d 0 R"

    return _STRING_OR_REFERENCE.sub(place, text), tuple(references)


def _string(text: str) -> bytes:
    return b"<feff%b>" % text.encode("utf-16-be", "replace").hex().encode()
