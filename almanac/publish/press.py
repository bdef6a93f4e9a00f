"""Prints a document: draws its figures, and lays out its site and its book side by side."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from almanac.errors import AlmanacError
from almanac.publish.book import binding, layout
from almanac.publish.book.plan import Signature, plan_book
from almanac.publish.document import Document
from almanac.publish.figures import svg
from almanac.publish.site import site_files
from almanac.publish.templates import Templates
from almanac.workers import Workers

# Told the stage that is under way, and the share of the whole work that is done.
Progress = Callable[[str, float], None]


class Printed(NamedTuple):
    """`shortfall` says why a book that was asked for is not among the files."""

    files: dict[str, bytes]
    shortfall: AlmanacError | None = None


def warm_up(workers: Workers, formats: Collection[str]) -> None:
    """Have the workers load their libraries while the tables are being computed."""
    if {"html", "pdf"} & set(formats):
        for _ in range(workers.jobs):
            workers.submit(_load_libraries, "pdf" in formats)


def publish(
    document: Document,
    formats: Collection[str],
    workers: Workers,
    progress: Progress,
    *,
    book_exists: bool = False,
) -> Printed:
    if not {"html", "pdf"} & set(formats):
        return Printed({**document.extra_files})
    progress("Setting tables", 0.2)
    templates = Templates(document)
    shortfall = workers.submit(layout.shortfall)() if "pdf" in formats else None
    book = plan_book(document) if "pdf" in formats and not shortfall else None
    heights_pt = book.figure_heights_pt if book else {}
    drawings = {
        plate.id: workers.submit(svg.draw, plate, heights_pt.get(plate.id))
        for plate in document.plates
    }
    assets = templates.assets("book.css")

    def lay_out(signature: Signature) -> Callable[[], bytes]:
        html = templates.render(signature.template, book=book, **signature.context)
        images = {f"{name}.svg": drawings[name]().encode() for name in signature.plates}
        return workers.submit(layout.to_pdf, html, assets, images)

    progress("Drawing figures", 0.3)
    signatures = book.signatures if book else []
    # The slowest go first, so that no worker is left to finish alone.
    order = sorted(signatures, key=lambda each: (not each.running_text, not each.plates))
    laid_out = {signature: lay_out(signature) for signature in order}
    files = {**document.extra_files}
    if "html" in formats:
        figures = {name: drawing() for name, drawing in drawings.items()}
        files |= site_files(document, templates, figures, has_book=bool(book) or book_exists)
    for done, result in enumerate(laid_out.values()):
        progress("Laying out the book", 0.4 + 0.55 * done / len(laid_out))
        result()
    if book:
        pieces = [laid_out[signature]() for signature in signatures]
        files[document.book_file] = binding.bind(document, book, pieces)
    return Printed(files, shortfall)


def _load_libraries(for_book: bool) -> None:
    svg.load()
    if for_book:
        layout.shortfall()
