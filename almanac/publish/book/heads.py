"""The running heads and folios, on the sheets that the pages' content is laid on."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from almanac.publish.book.canvas import Canvas
from almanac.publish.book.geometry import PageGeometry
from almanac.publish.book.typesetting import TypesetPage, Typesetter
from almanac.publish.document import PrintedChapter
from almanac.workers import Workers

# The same for any number of workers, so that the book's bytes are too.
HEADS_IN_A_TASK = 64

# The chapter of each page of the book, or None for a page that has no head.
Chapters = Sequence[PrintedChapter | None]
# Renders book/heads.html with the variables that it is given.
RenderHeads = Callable[..., str]


class Sheet(NamedTuple):
    """A page that is empty but for its margins. `folio` is PDF content, if that is drawn."""

    typeset: TypesetPage
    folio: bytes = b""


def typeset_sheets(
    chapters: Chapters, render: RenderHeads, typesetter: Typesetter, workers: Workers
) -> list[Sheet]:
    """Return sheets that WeasyPrint sets one by one, since a user's styles may do anything."""
    tasks = []
    for start in range(0, len(chapters), HEADS_IN_A_TASK):
        html = render(folio=start + 1, parts=chapters[start : start + HEADS_IN_A_TASK])
        tasks.append(workers.submit(typesetter.pages, html, page_rules=True))
    return [Sheet(page) for task in tasks for page in task()]


def repeated_sheets(
    chapters: Chapters, render: RenderHeads, typesetter: Typesetter, workers: Workers
) -> list[Sheet]:
    """Return the same sheets for the built-in styles, in a small part of the time.

    WeasyPrint sets one right-hand and one left-hand sheet for each chapter, with their folios
    hidden. Each page's own folio is then drawn in that place.
    """
    distinct = list({id(chapter): chapter for chapter in chapters}.values())
    parts = [chapter for chapter in distinct for _ in ("right", "left")]
    # An odd folio as wide as the book's last, so that the head leaves room for any.
    html = render(folio=len(chapters) | 1, parts=parts, hides_folios=True)
    samples = workers.submit(typesetter.pages, html, page_rules=True)()
    right_hand = {id(chapter): 2 * number for number, chapter in enumerate(distinct)}
    sheets = []
    for folio, chapter in enumerate(chapters, 1):
        sample = samples[right_hand[id(chapter)] + (folio + 1) % 2]
        sheets.append(Sheet(sample, _drawn_folio(folio, sample, typesetter.style.page)))
    return sheets


def _drawn_folio(folio: int, sample: TypesetPage, geometry: PageGeometry) -> bytes:
    """Return the folio, against the outer edge of the sample's hidden one if it has one."""
    hidden = sample.hidden_folio
    if not hidden:
        return b""
    canvas = Canvas(text_colour=hidden.colour)
    if folio % 2:
        canvas.write_right(str(folio), hidden.right_pt, hidden.baseline_pt, hidden.size_pt)
    else:
        canvas.write(str(folio), hidden.left_pt, hidden.baseline_pt, hidden.size_pt)
    return canvas.content(0, geometry.height_pt)
