"""Splitting one run's PDF into documents, and joining documents for printing."""

from __future__ import annotations

import hashlib
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

import pikepdf
from pikepdf import Array, Dictionary, Name, Object, Pdf, Stream

from ...solver.errors import InputError
from ...templates.blocks import Document
from ...templates.render.renderer import PART_MARK

_REFERENCE = re.compile(rb"\b([0-9]++) 0 R\b")


def split(pdf: bytes, documents: Sequence[Document | None]) -> list[bytes]:
    """A PDF for each document of a marked run. None stands for a part to leave out."""
    with _open(pdf) as whole:
        pages = list(whole.pages)
        starts = [k for k, page in enumerate(pages) if _take_mark(page)]
        if len(starts) != len(documents):
            raise InputError(
                f"{len(documents)} documents were set, but {len(starts)} start a page of their own",
                hint="Your part.j2 must start a page and print `body`; document.j2 prints `parts`.",
            )
        parts = []
        for document, start, end in zip(documents, starts, [*starts[1:], len(pages)], strict=True):
            if document is not None:
                with Pdf.new() as part:
                    for page in pages[start:end]:
                        part.pages.append(page)
                    part.Root.Lang = document.language
                    parts.append(_saved(part, document.title))
        return parts


def join(
    pdfs: Iterable[bytes | Path],
    duplex: bool = False,
    bookmarks: Sequence[str] = (),
    title: str = "",
) -> bytes:
    """One file, with a bookmark for each part and each font only once.

    With `duplex`, blank pages make every part start on an odd page.
    """
    with Pdf.new() as whole:
        fonts: dict[bytes, Object] = {}
        firsts: list[Object] = []
        kids: list[Object] = []
        for pdf in pdfs:
            with _open(pdf) as part:
                pages = _copied_pages(part, whole, fonts)
            if duplex and len(pages) % 2:
                size = Array([*pages[-1].MediaBox.as_list()])
                blank = Dictionary(Type=Name.Page, MediaBox=size, Resources=Dictionary())
                pages.append(whole.make_indirect(blank))
            firsts.append(pages[0])
            kids += pages
        # The page tree is built at once: appending page by page takes quadratic time.
        tree = whole.make_indirect(Dictionary(Type=Name.Pages, Kids=Array(kids), Count=len(kids)))
        for kid in kids:
            kid.Parent = tree
        whole.Root.Pages = tree
        _bookmark(whole, list(zip(bookmarks, firsts, strict=False)))
        return _saved(whole, title)


def _open(pdf: bytes | Path) -> Pdf:
    try:
        return Pdf.open(io.BytesIO(pdf if isinstance(pdf, bytes) else pdf.read_bytes()))
    except pikepdf.PdfError:
        raise InputError(
            "the PDF is damaged", None if isinstance(pdf, bytes) else str(pdf)
        ) from None


def _take_mark(page: pikepdf.Page) -> bool:
    annotations = page.obj.get("/Annots")
    if annotations is None:
        return False
    found = list(annotations.as_list())
    others = [a for a in found if "/A" not in a or str(a.A.get("/URI")) != PART_MARK]
    if others:
        page.obj.Annots = Array(others)
    else:
        del page.obj["/Annots"]
    return len(others) < len(found)


def _copied_pages(part: Pdf, whole: Pdf, fonts: dict[bytes, Object]) -> list[Object]:
    """The pages as objects of `whole`. A font that `fonts` already has is not copied again."""
    digests: dict[bytes, bytes] = {}
    used = []
    for page in part.pages:
        own = page.resources.get("/Font", Dictionary())
        used.append({name: (_digest(part, font, digests), font) for name, font in own.items()})
    copies = []
    for page, named in zip(part.pages, used, strict=True):
        if named:
            page.resources.Font = Dictionary()
        if "/Parent" in page.obj:
            page.obj.MediaBox = page.mediabox
        copy = whole.copy_foreign(page.obj)
        for digest, font in named.values():
            if digest not in fonts:
                fonts[digest] = whole.copy_foreign(part.make_indirect(font))
        copy.Resources.Font = Dictionary({name: fonts[key] for name, (key, _) in named.items()})
        copies.append(copy)
    return copies


def _digest(pdf: Pdf, item: Object, known: dict[bytes, bytes]) -> bytes:
    """A hash of an object's contents and of all that it refers to, wherever in a file they are."""

    def referred(reference: re.Match[bytes]) -> bytes:
        if reference[0] not in known:
            known[reference[0]] = b""  # Should anything refer back to it.
            target = pdf.get_object(int(reference[1]), 0)
            is_object = isinstance(target, Object)
            known[reference[0]] = contents(target) if is_object else repr(target).encode()
        return known[reference[0]]

    def contents(target: Object) -> bytes:
        is_stream = isinstance(target, Stream)
        written = (target.stream_dict if is_stream else target).unparse(resolved=True)
        data = _REFERENCE.sub(referred, written) + (target.read_raw_bytes() if is_stream else b"")
        return hashlib.sha256(data).digest()

    return _REFERENCE.sub(referred, item.unparse())


def _bookmark(pdf: Pdf, marks: Sequence[tuple[str, Object]]) -> None:
    if marks:
        with pdf.open_outline() as outline:
            for title, page in marks:
                outline.root.append(pikepdf.OutlineItem(title, Array([page, Name.Fit])))


def _saved(pdf: Pdf, title: str) -> bytes:
    if title:
        pdf.docinfo[Name.Title] = title
    stream = io.BytesIO()
    pdf.save(
        stream,
        deterministic_id=True,
        min_version="1.7",
        fix_metadata_version=False,
        stream_decode_level=pikepdf.StreamDecodeLevel.none,
    )
    return stream.getvalue()
