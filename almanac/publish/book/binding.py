"""Joins the signatures into one PDF, with bookmarks and a contents page that can be clicked."""

import io
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from almanac.publish.book.plan import Book
from almanac.publish.document import Document
from almanac.publish.markup import plain
from almanac.version import __version__

# How the contents page refers to a page in another signature.
FOLIO_SCHEME = "folio:"


def bind(document: Document, book: Book, signatures: Sequence[bytes]) -> bytes:
    import pikepdf

    with ExitStack() as stack:
        pdf: Any = stack.enter_context(pikepdf.new())
        for signature in signatures:
            pdf.pages.extend(stack.enter_context(pikepdf.open(io.BytesIO(signature))).pages)
        _share_fonts(pdf)
        for page in pdf.pages:
            for link in page.get("/Annots", ()):
                address = str(link.get("/A", {}).get("/URI", ""))
                if address.startswith(FOLIO_SCHEME):
                    target = pdf.pages[int(address.removeprefix(FOLIO_SCHEME)) - 1]
                    link.Dest = [target.obj, pikepdf.Name.Fit]
                    del link.A
        with pdf.open_outline() as outline:
            for entry in book.entries:
                level = outline.root if entry.is_chapter else outline.root[-1].children
                level.append(pikepdf.OutlineItem(plain(entry.title), entry.folio - 1))
        pdf.docinfo.Title = plain(f"{document.title} {document.subtitle}")
        pdf.docinfo.Creator = f"almanac {__version__}"
        pdf.Root.Lang = document.language.code
        pdf.Root.PageLayout = pikepdf.Name.TwoPageRight
        pdf.Root.ViewerPreferences = {"/DisplayDocTitle": True}
        joined = io.BytesIO()
        pdf.save(
            joined,
            deterministic_id=True,
            min_version="1.7",
            object_stream_mode=pikepdf.ObjectStreamMode.generate,
        )
    return joined.getvalue()


def _share_fonts(pdf: Any) -> None:
    """Every signature embeds the same font files; keep one of each."""
    import pikepdf

    files: dict[bytes, Any] = {}
    for item in pdf.objects:
        if isinstance(item, pikepdf.Dictionary) and "/FontFile2" in item:
            item.FontFile2 = files.setdefault(item.FontFile2.read_raw_bytes(), item.FontFile2)
