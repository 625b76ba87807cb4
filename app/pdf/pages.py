"""Splitting one run's PDF into documents, and joining documents for printing."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from ...solver.errors import InputError
from ...templates.blocks import Document
from ...templates.render.renderer import PART_MARK
from .assembly import Assembly, Pages, Raw, assembled_pages

if TYPE_CHECKING:
    from pikepdf import Object, Pdf

_DAMAGED = "the PDF is damaged"


def split(pdf: bytes, documents: Sequence[Document | None]) -> list[bytes]:
    """A PDF for each document of a marked run. None stands for a part to leave out."""
    import pikepdf

    try:
        whole = pikepdf.Pdf.open(io.BytesIO(pdf))
    except pikepdf.PdfError:
        raise InputError(_DAMAGED) from None
    with whole:
        pages = [page.obj for page in whole.pages]
        starts = [k for k, page in enumerate(pages) if _take_mark(page)]
        if len(starts) != len(documents):
            raise InputError(
                f"{len(documents)} documents were set, but {len(starts)} start a page of their own",
                hint="Your part.j2 must start a page and print `body`; document.j2 prints `parts`.",
            )
        for page in pages:
            del page["/Parent"]
        numbers = [page.objgen[0] for page in pages]
        every_page = frozenset(numbers)

        @cache
        def read(number: int) -> Raw:
            # A link must not bring another student's page along.
            return (b"null", None) if number in every_page else _raw(whole, number)

        parts = []
        for document, start, end in zip(documents, starts, [*starts[1:], len(pages)], strict=True):
            if document is not None:
                part = Assembly()
                own = {numbers[k]: pages[k].unparse(resolved=True) for k in range(start, end)}
                part.add(Pages(own, read))
                parts.append(part.finish(document.title, document.language))
        return parts


def join(
    pdfs: Iterable[bytes | Path | Pages],
    duplex: bool = False,
    bookmarks: Sequence[str] = (),
    title: str = "",
) -> bytes:
    """One file of what `split` made, with a bookmark for each part and each font only once.

    With `duplex`, blank pages make every part start on an odd page.
    """
    whole, firsts = Assembly(), []
    for pdf in pdfs:
        try:
            data = pdf.read_bytes() if isinstance(pdf, Path) else pdf
            pages = data if isinstance(data, Pages) else assembled_pages(data)
            firsts.append(whole.add(pages, duplex))
        except (ValueError, IndexError):
            raise InputError(_DAMAGED, str(pdf) if isinstance(pdf, Path) else None) from None
    return whole.finish(title, bookmarks=list(zip(bookmarks, firsts, strict=False)))


def _take_mark(page: Object) -> bool:
    if "/Annots" not in page:
        return False
    found = list(page.Annots.as_list())
    others = [a for a in found if "/A" not in a or str(a.A.get("/URI")) != PART_MARK]
    if others:
        page.Annots = others
    else:
        del page["/Annots"]
    return len(others) < len(found)


def _raw(pdf: Pdf, number: int) -> Raw:
    from pikepdf import Array, Object, Stream

    item = pdf.get_object(number, 0)
    if isinstance(item, Stream):
        return item.stream_dict.unparse(resolved=True), item.read_raw_bytes()
    # pikepdf hands numbers over as Python's own.
    text = (
        item.unparse(resolved=True) if isinstance(item, Object) else Array([item]).unparse()[2:-2]
    )
    return text, None
