"""Has the workers draw a document's figures: once each, where the site and book agree on size."""

from collections.abc import Callable, Sequence
from itertools import chain

from almanac.publish.document import Document
from almanac.publish.figures.drawing import DrawnBatch, Request, draw_batch
from almanac.publish.figures.printed import SizedFigure
from almanac.publish.figures.style import FigureStyle
from almanac.workers import Workers

# The site's figures are drawn for this width, and the browser scales them to its window.
SITE_WIDTH_PT = 486
# A figure of this width is about life size on a phone.
PHONE_WIDTH_PT = 320
# Each batch embeds the fonts anew. The number is fixed so that --jobs does not change the bytes.
FIGURES_IN_A_BATCH = 8

# A PDF, and the number of a page in it.
FigurePage = tuple[bytes, int]


class FigureSchedule:
    """Call `start` with the sizes that the book has settled on, and then fetch the results."""

    def __init__(self, document: Document, workers: Workers, *, has_site: bool) -> None:
        self._workers = workers
        self._style = FigureStyle.read(document.templates)
        self._for_site = [
            figure.at_width(PHONE_WIDTH_PT if document.draws_for_phones(figure) else SITE_WIDTH_PT)
            for figure in chain(document.figures, document.facing_figures)
            if has_site
        ]
        self._batches: list[tuple[list[Request], Callable[[], DrawnBatch]]] = []

    def start(self, for_book: Sequence[SizedFigure] = ()) -> None:
        """Set the workers drawing, in place of any earlier start."""
        self._batches.clear()
        requests = [Request(each, True, each in self._for_site) for each in for_book]
        self._submit(requests, FIGURES_IN_A_BATCH)
        # These go last and singly, so that no worker finishes alone.
        others = [Request(each, False, True) for each in self._for_site if each not in for_book]
        # Maps and the hourglass are the slowest, and stand late in a book.
        self._submit(others[::-1], 1)

    def book_pages(self) -> list[FigurePage]:
        """Return the page that holds each figure of the book, in the order given to `start`."""
        return [
            (batch().pdf, number)
            for requests, batch in self._batches
            for number, request in enumerate(requests)
            if request.for_book
        ]

    def site_svgs(self) -> dict[str, str]:
        """Return the SVG of each figure of the site, by its id."""
        return {name: svg for _, batch in self._batches for name, svg in batch().svgs.items()}

    def _submit(self, requests: list[Request], batch_size: int) -> None:
        for start in range(0, len(requests), batch_size):
            some = requests[start : start + batch_size]
            self._batches.append((some, self._workers.submit(draw_batch, some, self._style)))
