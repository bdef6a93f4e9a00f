"""Finds what a print-on-demand service may refuse in a book, and only its editor can mend."""

from collections.abc import Iterator
from math import hypot
from typing import Any

from pikepdf import Matrix, Name, parse_content_stream

from almanac.publish.book.press import PT_PER_INCH

# Amazon KDP's limits for a paperback in black ink on white paper.
FEWEST_PAGES, MOST_PAGES = 24, 828
WIDEST_INCH, MOST_PAGES_IF_WIDEST = 8.5, 590
LEAST_DPI = 300
MOST_NAMED_PAGES = 6


def objections(pdf: Any) -> Iterator[str]:
    """Yield a sentence or two on each thing that a service may object to in a pikepdf document."""
    count = len(pdf.pages)
    is_widest = pdf.pages[0].MediaBox[2] >= WIDEST_INCH * PT_PER_INCH
    most = MOST_PAGES_IF_WIDEST if is_widest else MOST_PAGES
    if not FEWEST_PAGES <= count <= most:
        advice = "Add to its contents" if count < FEWEST_PAGES else "Divide it, or use other paper"
        yield (
            f"The book has {count} pages, and Amazon KDP binds from {FEWEST_PAGES} to "
            f"{most}. {advice}, or check your own printer's limits."
        )
    transparent: list[int] = []
    seen_pictures = set()
    for folio, page in enumerate(pdf.pages, 1):
        used = list(_used_resources(page.obj, Matrix()))
        if any(_is_transparent(item) for item, _ in used):
            transparent.append(folio)
        for item, matrix in used:
            if item.get("/Subtype") == Name.Image and item.objgen not in seen_pictures:
                seen_pictures.add(item.objgen)
                yield from _coarseness(item, matrix, folio)
    if transparent:
        named = ", ".join(map(str, transparent[:MOST_NAMED_PAGES]))
        more = " and others" if len(transparent) > MOST_NAMED_PAGES else ""
        yield (
            f"Something is partly transparent on page{'s' * (len(transparent) > 1)} {named}{more}, "
            "which a printer may refuse. Use solid colours in your stylesheets, and PNG in place "
            "of an SVG picture that has transparency."
        )


def _used_resources(owner: Any, matrix: Matrix) -> Iterator[tuple[Any, Matrix]]:
    """Yield the pictures and graphics states of a page or a form, with the matrix then in force."""
    saved = []
    for step in parse_content_stream(owner, "q Q cm Do gs"):
        match str(step.operator):
            case "q":
                saved.append(matrix)
            case "Q" if saved:
                matrix = saved.pop()
            case "cm":
                matrix = Matrix(*map(float, step.operands)) @ matrix
            case "gs":
                yield owner.Resources.ExtGState[step.operands[0]], matrix
            case "Do":
                shown = owner.Resources.XObject[step.operands[0]]
                if shown.Subtype == Name.Form:
                    own = Matrix(*map(float, shown.get("/Matrix", Matrix().shorthand)))
                    yield from _used_resources(shown, own @ matrix)
                else:
                    yield shown, matrix


def _is_transparent(state: Any) -> bool:
    opacity = min(state.get("/ca", 1), state.get("/CA", 1))
    is_masked = state.get("/SMask", Name("/None")) != Name("/None")
    return bool(opacity < 1 or is_masked or state.get("/BM", Name.Normal) != Name.Normal)


def _coarseness(image: Any, matrix: Matrix, folio: int) -> Iterator[str]:
    """Yield an objection if a picture, which `matrix` puts on the page, has too few pixels."""
    width_inch = hypot(matrix.a, matrix.b) / PT_PER_INCH
    height_inch = hypot(matrix.c, matrix.d) / PT_PER_INCH
    inch_per_pixel = max(width_inch / int(image.Width), height_inch / int(image.Height))
    if inch_per_pixel and (dpi := round(1 / inch_per_pixel)) < LEAST_DPI:
        yield (
            f"The picture of {image.Width} × {image.Height} pixels on page {folio} prints at "
            f"{dpi} dpi, and printers ask for {LEAST_DPI}. Use one of at least "
            f"{round(width_inch * LEAST_DPI)} × {round(height_inch * LEAST_DPI)} pixels."
        )
