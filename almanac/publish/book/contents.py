"""The entries of the table of contents and of the bookmarks, from the pages that were made."""

from collections.abc import Sequence
from itertools import groupby
from math import ceil
from typing import NamedTuple

from almanac.publish.book.geometry import PageGeometry
from almanac.publish.book.page import FinishedPage, misfit
from almanac.publish.document import Block, Document, PrintedChapter, Spread
from almanac.publish.figures.printed import PrintedFigure
from almanac.publish.metrics import width

# A guess at how the entries will be set, which only shares them evenly between the columns.
# If it is wrong they flow on to another page.
LEAST_LEADING_PT, MOST_LEADING_PT = 11, 16
TYPE_PT, FOLIO_PT, TITLE_SHARE_OF_PAGE = 9.5, 45, 0.11
NARROWEST_COLUMN_PT = 210


class Entry(NamedTuple):
    title: str
    folio: int
    is_chapter: bool = False


class ContentsPlan(NamedTuple):
    """`pages` holds the entries of each column of each page."""

    pages: list[list[list[Entry]]]
    leading_pt: float


class NumberedPage(NamedTuple):
    """A page with its number. Front matter and blank pages belong to no chapter."""

    folio: int
    content: FinishedPage
    chapter: PrintedChapter | None = None


def unnumbered_entries(document: Document) -> list[Entry]:
    """Return the entries before any page is made, to find how many pages they take."""
    entries = []
    for chapter in document.parts:
        entries.append(Entry(chapter.title, 0, is_chapter=True))
        entries += [Entry(title, 0) for title in _listed(chapter).values()]
    return entries


def numbered_entries(document: Document, pages: Sequence[NumberedPage]) -> list[Entry]:
    entries = []
    for chapter in document.parts:
        own = [page for page in pages if page.chapter is chapter]
        folios = {name: page.folio for page in reversed(own) for name in page.content.begins}
        entries.append(Entry(chapter.title, own[0].folio, is_chapter=True))
        for block, title in _listed(chapter).items():
            if block.id not in folios:
                raise misfit(title, "it is on none of the pages that were made")
            entries.append(Entry(title, folios[block.id]))
    return entries


def plan_contents(entries: list[Entry], page: PageGeometry) -> ContentsPlan:
    """Return the entries shared evenly between as few pages as will hold them."""
    room_pt = (1 - TITLE_SHARE_OF_PAGE) * page.text_height_pt
    is_short = len(entries) * MOST_LEADING_PT < room_pt
    across = 1 if is_short or page.text_width_pt < 2 * NARROWEST_COLUMN_PT else 2
    limit = (page.text_width_pt / across - FOLIO_PT) * 1000 / (TYPE_PT * page.text_scale)
    lines = [2 if entry.is_chapter else ceil(width(entry.title) / limit) for entry in entries]
    count = across * ceil(sum(lines) * LEAST_LEADING_PT / room_pt / across)
    columns: list[list[Entry]] = [[] for _ in range(count)]
    heights, done = [0] * count, 0
    for entry, own in zip(entries, lines, strict=True):
        # A chapter's title goes wherever its first entry will.
        reached = done + own if entry.is_chapter else done
        index = min(count - 1, reached * count // sum(lines))
        columns[index].append(entry)
        heights[index] += own
        done += own
    pages = [columns[start : start + across] for start in range(0, count, across)]
    return ContentsPlan(pages, min(MOST_LEADING_PT, room_pt / max(heights)))


def _listed(chapter: PrintedChapter) -> dict[Block, str]:
    """Return the blocks that have entries. A listing held to a figure goes under the figure's."""
    if chapter.template:
        return {}
    held = {block.before for block in chapter.blocks if isinstance(block, PrintedFigure)}
    titles = {b: b.entry if isinstance(b, Spread) else b.title for b in chapter.blocks}
    listed = [(block, title) for block, title in titles.items() if title and block.id not in held]
    # Neighbours of one title are the parts of one table.
    return dict(next(parts) for _, parts in groupby(listed, lambda each: each[1]))
