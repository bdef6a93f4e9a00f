"""Leads the links of an editor's texts to the edition's own chapters, tables and figures."""

import re
import unicodedata
import warnings
from collections.abc import Iterator
from dataclasses import replace
from html import unescape
from pathlib import PurePosixPath
from urllib.parse import unquote

from markupsafe import Markup

from almanac.errors import AlmanacWarning, unknown
from almanac.publish.document import Block, Document, Listing, PrintedChapter, PrintedText
from almanac.publish.markup import plain

# How a text refers to a place, until the site gives it a page or the book a folio.
PLACE_SCHEME = "place:"
_NAMED_LINK = re.compile(r'<a data-name="([^"]*)">(.*?)</a>', re.DOTALL)
_SUBHEADING = re.compile(r"<h[3-6]>(.*?)</h[3-6]>", re.DOTALL)


def place(chapter_id: str, block_id: str = "") -> str:
    """Return the address of a chapter, or of a block in it."""
    return f"{PLACE_SCHEME}{chapter_id}/{block_id}"


def with_links(document: Document) -> Document:
    """Return the document with a place for each link. One that leads nowhere is plain words."""
    places: dict[str, str] = {}
    for name, address in _names(document):
        places.setdefault(_key(name), address)

    def link(found: re.Match[str]) -> str:
        name = unquote(unescape(found[1]))
        if address := places.get(_key(name)):
            return str(Markup('<a href="{}">{}</a>').format(address, Markup(found[2])))
        cause = unknown("chapter, table, figure or heading", name, places)
        message = f"The link to '#{name}' is printed as plain words. {cause}"
        warnings.warn(message, AlmanacWarning, stacklevel=1)
        return found[2]

    def linked(block: Block) -> Block:
        if not isinstance(block, PrintedText) or not block.text_id:
            return block
        [html] = block.paragraphs
        return replace(block, paragraphs=(Markup(_NAMED_LINK.sub(link, str(html))),))

    parts = (replace(part, blocks=tuple(map(linked, part.blocks))) for part in document.parts)
    return replace(document, parts=tuple(parts))


def _names(document: Document) -> Iterator[tuple[str, str]]:
    """Yield each name with its place. Of two that are alike, the first counts."""
    for part in document.parts:
        for name in (part.id, plain(part.title)):
            yield from ((each, place(part.id)) for each in (name, f"chapter-{name}"))
    for names_of in (_own_names, _titles):
        for part in document.parts:
            for block in part.blocks:
                yield from ((name, _place_of(part, block)) for name in names_of(block))


def _place_of(part: PrintedChapter, block: Block) -> str:
    # A chapter of running text places its own blocks, and may leave some out.
    return place(part.id, "" if part.template else block.id)


def _own_names(block: Block) -> list[str]:
    if isinstance(block, Listing):
        table = PurePosixPath(block.source).stem
        return [block.id, table, f"table-{table}"]
    return [block.id] if isinstance(block, PrintedText) else [block.id, f"figure-{block.id}"]


def _titles(block: Block) -> list[str]:
    html = "".join(block.paragraphs) if isinstance(block, PrintedText) else ""
    return [plain(block.title), *(Markup(each).striptags() for each in _SUBHEADING.findall(html))]


def _key(name: str) -> str:
    """Return a name without its capitals, accents and punctuation, in whatever script."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "-".join(re.findall(r"\w+", re.sub("['’\u0300-\u036f]", "", letters)))
