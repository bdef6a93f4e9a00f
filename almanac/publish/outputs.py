"""Prints a document as a site and as a book, which are made side by side."""

import gc
from collections.abc import Callable, Collection, Sequence
from importlib import import_module
from typing import NamedTuple

from almanac.edition.page_index import PAGE_INDEX, encode_index
from almanac.errors import AlmanacError
from almanac.publish.book import loading
from almanac.publish.book.making import BookMaker
from almanac.publish.document import Document
from almanac.publish.drawing.svg import PHONE_WIDTH_PT, SITE_WIDTH_PT, figure_svg
from almanac.publish.notices import NOTICES_FILE, data_notices
from almanac.publish.site.pages import site_files
from almanac.publish.templates import Templates
from almanac.workers import Workers

# Told the stage that is under way, and the share of the whole work that is done.
Progress = Callable[[str, float], None]


class Printed(NamedTuple):
    """`pdf_error` says why a book that was asked for is not among the files."""

    files: dict[str, bytes]
    pdf_error: AlmanacError | None = None


def has_pages(formats: Collection[str]) -> bool:
    """Return whether the formats include the site or the book."""
    return "html" in formats or "pdf" in formats


def warm_up(workers: Workers, formats: Collection[str], *modules: str) -> None:
    """Have each worker load WeasyPrint and these modules, while this process makes the tables."""
    if has_pages(formats):
        for _ in range(workers.jobs):
            workers.submit(_load_libraries, formats, modules)


def _load_libraries(formats: Collection[str], modules: Sequence[str]) -> None:
    if "pdf" in formats:
        loading.pdf_error()
    for name in modules:
        import_module(name)
    # The libraries last as long as the worker, so no search for garbage need look at them.
    gc.freeze()


def publish(
    document: Document,
    formats: Collection[str],
    workers: Workers,
    progress: Progress,
    *,
    keeps_book: Callable[[], bool] = lambda: False,
    check: Callable[[dict[str, bytes]], None] = lambda files: None,
) -> Printed:
    """Return the files of the formats, with any that the document brings along.

    `keeps_book` says whether an earlier book stays, if none is made. `check` may refuse the files
    before the long work on the book, which is empty among them.
    """
    files = dict(document.extra_files)
    if not document.is_report:
        files[NOTICES_FILE] = data_notices().encode()
    if not has_pages(formats):
        return Printed(files)
    progress("Setting tables", 0.2)
    variables = {"document": document, **document.context}
    templates = Templates(document.language, variables, document.templates)
    pdf_error = workers.submit(loading.pdf_error)() if "pdf" in formats else None
    drawings = {}
    if "html" in formats:
        for figure in (*document.figures, *document.facing_figures):
            width_pt = PHONE_WIDTH_PT if document.draws_for_phones(figure) else SITE_WIDTH_PT
            drawings[figure.id] = workers.submit(figure_svg, figure, width_pt)
    book = None
    if "pdf" in formats and not pdf_error:
        book = BookMaker(document, templates, workers)
    if "html" in formats:
        progress("Writing the site", 0.3)
        figures = {name: drawing() for name, drawing in drawings.items()}
        files |= site_files(document, templates, figures, has_book=bool(book) or keeps_book())
    if book:
        check(files | {document.book_file: b""})
        pdf, cells = book.finish(lambda done: progress("Laying out the book", 0.4 + 0.5 * done))
        files[document.book_file] = pdf
        if document.edition:
            files[PAGE_INDEX] = encode_index(document.edition, pdf, cells)
    return Printed(files, pdf_error)
