"""The plan of the whole book: its folios, its contents, and the runs of pages laid out together."""

import itertools
from dataclasses import dataclass
from typing import Any, NamedTuple

from almanac.publish.book.pages import Page, paginate
from almanac.publish.book.paper import PAPERS, Paper
from almanac.publish.document import Document, Part, Plate
from almanac.publish.metrics import wrap

PAGES_IN_A_SIGNATURE = 32
# These agree with templates/book.css. The width is in thousandths of the type size.
CONTENTS_TITLE_PT, CONTENTS_LEADING_PT, CONTENTS_ENTRY_WIDTH = 66, (11.5, 16), 20_500
# The title page and the colophon.
PAGES_BEFORE_CONTENTS = 2


class Entry(NamedTuple):
    title: str
    folio: int
    is_chapter: bool = False


class ContentsPage(NamedTuple):
    columns: list[list[Entry]]
    leading_pt: float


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
    front_pages = PAGES_BEFORE_CONTENTS + len(_contents(_entries(document, chapters, 0), height_pt))
    folio = 1 if document.is_report else front_pages + 1
    entries = _entries(document, chapters, folio)
    front = Signature("book/front.html", {"folio": 1, "contents": _contents(entries, height_pt)})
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
        held = {block.before for block in part.blocks if isinstance(block, Plate)}
        for page in chapters.get(part, ()):
            entries += [Entry(block.title, folio) for block in page.begins if block.id not in held]
            folio += 1
    return entries


def _contents(entries: list[Entry], height_pt: float) -> list[ContentsPage]:
    """One column if the entries fit it, and otherwise two to a page."""
    room_pt, (least_pt, most_pt) = height_pt - CONTENTS_TITLE_PT, CONTENTS_LEADING_PT
    if (lines := len(entries) + sum(entry.is_chapter for entry in entries)) * 14 <= room_pt:
        return [ContentsPage([entries], min(most_pt, room_pt / lines))]
    for count in itertools.count(2, 2):
        lines = sum(map(_lines, entries))
        columns: list[list[Entry]] = [[] for _ in range(count)]
        line = 0
        for entry in entries:
            # A chapter's title goes wherever its first entry will.
            at = line + _lines(entry) * entry.is_chapter
            columns[min(count - 1, at * count // lines)].append(entry)
            line += _lines(entry)
        leading_pt = min(most_pt, room_pt / max(sum(map(_lines, each)) for each in columns))
        if leading_pt >= least_pt:
            break
    return [ContentsPage(columns[at : at + 2], leading_pt) for at in range(0, count, 2)]


def _lines(entry: Entry) -> int:
    return 2 if entry.is_chapter else len(wrap(entry.title, CONTENTS_ENTRY_WIDTH))
