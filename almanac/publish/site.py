"""The static site: a front page, a page for each chapter, and one for each long table."""

from collections.abc import Mapping

from almanac.publish.document import Block, Document, Listing, Part
from almanac.publish.figures.svg import inline
from almanac.publish.templates import Templates

MOST_ROWS_ON_A_SHARED_PAGE = 130


def site_files(
    document: Document, templates: Templates, figures: Mapping[str, str], *, has_book: bool
) -> dict[str, bytes]:
    def page(template: str, part: Part | None = None, **context: object) -> bytes:
        return templates.render(template, part=part, **shared, **context).encode()

    links = {
        block: f"table-{block.id}.html" if is_long(block) else f"{part.id}.html#{block.id}"
        for part in document.parts
        for block in part.blocks
    }
    shared = {
        "links": links,
        "is_long": is_long,
        "has_book": has_book,
        "figure": lambda plate: inline(figures[plate.id], plate),
    }
    files = templates.assets("site.css")
    if document.is_report:
        return files | {"index.html": page("site/report.html", document.parts[0])}
    files["index.html"] = page("site/index.html")
    files["data.html"] = page("site/data.html")
    for part in document.parts:
        files[f"{part.id}.html"] = page("site/chapter.html", part)
        for block in filter(is_long, part.blocks):
            files[links[block]] = page("site/table.html", part, listing=block)
    return files


def is_long(block: Block) -> bool:
    return isinstance(block, Listing) and sum(map(len, block.grids)) > MOST_ROWS_ON_A_SHARED_PAGE
