"""The plan of the whole book: its folios, its contents, and the runs of pages laid out together."""

from dataclasses import dataclass
from math import ceil
from typing import Any, NamedTuple

from almanac.publish.book.pages import Page, paginate
from almanac.publish.book.paper import PAPERS, Paper
from almanac.publish.document import Document, Part

PAGES_IN_A_SIGNATURE = 32
CONTENTS_LINES_IN_A_COLUMN = 42
# The title page and the colophon.
PAGES_BEFORE_CONTENTS = 2


class Entry(NamedTuple):
    title: str
    folio: int
    is_chapter: bool = False


@dataclass(frozen=True, eq=False)
class Signature:
    """Pages that one worker lays out. Running text takes as many as it needs."""

    template: str
    context: dict[str, Any]
    plates: tuple[str, ...] = ()
    running_text: bool = False


@dataclass(frozen=True)
class Book:
    paper: Paper
    pages: dict[int, Page]
    entries: list[Entry]
    signatures: list[Signature]
    figure_heights_pt: dict[str, float]


def plan_book(document: Document) -> Book:
    paper = PAPERS[document.paper]
    height_pt = paper.text_height_pt
    chapters = {part: paginate(part, height_pt) for part in document.parts if not part.template}
    front_pages = PAGES_BEFORE_CONTENTS + len(_contents(_entries(document, chapters, 0)))
    folio = 1 if document.is_report else front_pages + 1
    entries = _entries(document, chapters, folio)
    front = Signature("book/front.html", {"folio": 1, "contents": _contents(entries)})
    signatures = [] if document.is_report else [front]
    heights_pt: dict[str, float] = {}
    by_folio: dict[int, Page] = {}
    for part in document.parts:
        if part.template:
            context = {"folio": folio, "part": part}
            signatures.append(Signature("book/text.html", context, running_text=True))
        for start in range(0, len(chapters.get(part, ())), PAGES_IN_A_SIGNATURE):
            pages = chapters[part][start : start + PAGES_IN_A_SIGNATURE]
            figures = {
                box.content["plate"].id: box.content["height_pt"]
                for page in pages
                for box in page.boxes
                if box.kind == "figure"
            }
            context = {"folio": folio, "part": part, "pages": pages}
            signatures.append(Signature("book/pages.html", context, tuple(figures)))
            heights_pt |= figures
            by_folio |= dict(enumerate(pages, folio))
            folio += len(pages)
    return Book(paper, by_folio, entries, signatures, heights_pt)


def _entries(document: Document, chapters: dict[Part, list[Page]], folio: int) -> list[Entry]:
    entries = []
    for part in document.parts:
        entries.append(Entry(part.title, folio, is_chapter=True))
        for page in chapters.get(part, ()):
            entries += [Entry(block.title, folio) for block in page.begins]
            folio += 1
    return entries


def _contents(entries: list[Entry]) -> list[list[list[Entry]]]:
    """Pages of columns of entries: one column if they fit it, and otherwise two to a page."""
    lines = len(entries) + sum(entry.is_chapter for entry in entries)
    if lines <= CONTENTS_LINES_IN_A_COLUMN:
        return [[entries]]
    count = 2 * ceil(lines / CONTENTS_LINES_IN_A_COLUMN / 2)
    columns: list[list[Entry]] = [[] for _ in range(count)]
    line = 0
    for entry in entries:
        # A chapter's title goes wherever its first entry will.
        line += 2 * entry.is_chapter
        columns[min(count - 1, line * count // lines)].append(entry)
        line += not entry.is_chapter
    return [columns[at : at + 2] for at in range(0, count, 2)]
