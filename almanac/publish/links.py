"""Leads the links of an editor's texts, and those under a table's title, to their places."""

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
from almanac.i18n import N_
from almanac.publish.document import Block, Document, Listing, PrintedChapter, PrintedText, Spread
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

    by_table = _places_by_table(document)

    def linked(block: Block) -> Block:
        if isinstance(block, Listing | Spread):
            return replace(block, references=tuple(_references(block, document, by_table)))
        if not isinstance(block, PrintedText) or not block.text_id:
            return block
        [html] = block.paragraphs
        return replace(block, paragraphs=(Markup(_NAMED_LINK.sub(link, str(html))),))

    parts = (replace(part, blocks=tuple(map(linked, part.blocks))) for part in document.parts)
    return replace(document, parts=tuple(parts))


def _tables_of(block: Listing | Spread) -> list[str]:
    paths = block.sources if isinstance(block, Spread) else [block.source]
    return [PurePosixPath(path).stem for path in paths]


def _places_by_table(document: Document) -> dict[str, dict[str, str]]:
    """Return the addresses of the listings that print each table, by their titles."""
    places: dict[str, dict[str, str]] = {}
    for part in document.parts:
        for block in part.blocks:
            if isinstance(block, Listing):
                title, address = block.title, place(part.id, block.id)
            elif isinstance(block, Spread):
                title = document.language.gettext(N_("Daily pages"))
                address = f"{part.id}.html#calendar"
            else:
                continue
            places.setdefault(_tables_of(block)[0], {}).setdefault(title, address)
    return places


def _references(
    block: Listing | Spread, document: Document, by_table: dict[str, dict[str, str]]
) -> Iterator[tuple[str, str]]:
    """Yield those that the chapters' variables name for a table, if the edition prints them."""
    name, context = _tables_of(block)[0], document.context
    if passage := context.get("column_passages", {}).get(name):
        yield document.language.gettext(N_("What each column means")), passage
    for key in ("example_tables", "twin_tables"):
        for other in context.get(key, {}).get(name, ()):
            yield from by_table.get(other, {}).items()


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
        return [block.id, block.table_name, f"table-{block.table_name}"]
    return [block.id] if isinstance(block, PrintedText) else [block.id, f"figure-{block.id}"]


def _titles(block: Block) -> list[str]:
    html = "".join(block.paragraphs) if isinstance(block, PrintedText) else ""
    return [plain(block.title), *(Markup(each).striptags() for each in _SUBHEADING.findall(html))]


def _key(name: str) -> str:
    """Return a name without its capitals, accents and punctuation, in whatever script."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "-".join(re.findall(r"\w+", re.sub("['’\u0300-\u036f]", "", letters)))
