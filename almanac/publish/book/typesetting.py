"""Runs WeasyPrint, which is shown only the files handed to it: no disk and no network."""

import atexit
import base64
import math
import warnings
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple
from urllib.parse import unquote

from almanac.edition.safe_svg import BITMAP
from almanac.errors import AlmanacError, AlmanacWarning
from almanac.publish.book.canvas import Colour
from almanac.publish.book.geometry import BookStyle
from almanac.publish.book.style import STYLESHEETS

PT_PER_PX = 0.75
BASE_URL = "file:///book/"
TYPES = {
    "css": "text/css; charset=utf-8",
    "svg": "image/svg+xml",
    "png": "image/png",
    "jpg": "image/jpeg",
}


class Box(NamedTuple):
    """A rectangle, in points from the top left corner of the page's text."""

    left_pt: float
    top_pt: float
    right_pt: float
    bottom_pt: float


class Link(NamedTuple):
    address: str
    box: Box


class HiddenFolio(NamedTuple):
    """How a folio would have been set. Places are in points from the paper's top left corner."""

    left_pt: float
    right_pt: float
    baseline_pt: float
    size_pt: float
    colour: Colour


class TypesetPage(NamedTuple):
    """A page of a PDF, with its links and the box of each element that has an id."""

    pdf: bytes
    number: int
    boxes: dict[str, Box]
    links: list[Link]
    hidden_folio: HiddenFolio | None = None


@dataclass(frozen=True)
class Typesetter:
    """Lays out HTML in the book's style. `assets` holds stylesheets, fonts and pictures by path."""

    style: BookStyle
    assets: Mapping[str, bytes]

    def pages(self, html: str, *, page_rules: bool = False) -> list[TypesetPage]:
        """Return the pages. Only with `page_rules` do the stylesheets' @page rules apply."""
        from weasyprint import HTML

        styles = {path: file for path, file in self.assets.items() if path.startswith("assets/")}
        fonts, stylesheets = _stylesheets(tuple(styles.items()))
        if not page_rules:
            stylesheets = list(map(_without_page_rules, stylesheets))
        source = HTML(string=html, base_url=BASE_URL, url_fetcher=_fetcher(self.assets))
        # Whole fonts are small, and binding keeps one copy of each for the whole book.
        document = source.render(font_config=fonts, stylesheets=stylesheets, full_fonts=True)
        pdf = document.write_pdf(full_fonts=True, uncompressed_pdf=True)
        _warn_of_missing_letters(document)
        return [self._page(pdf, number, page) for number, page in enumerate(document.pages)]

    def _page(self, pdf: bytes, number: int, page: Any) -> TypesetPage:
        geometry = self.style.page
        size_pt = page.width * PT_PER_PX, page.height * PT_PER_PX
        if math.dist(size_pt, (geometry.width_pt, geometry.height_pt)) > 1:
            raise AlmanacError(
                "A stylesheet or a template changes the size of the book's pages. "
                "Remove that, and choose the size with --paper."
            )
        boxes = {name: self._box(corners) for name, corners in page.anchors.items()}
        links = [
            Link(address, self._box(corners))
            for kind, address, corners, _ in page.links
            if kind == "external"
        ]
        folio = _hidden_folio(page)
        return TypesetPage(pdf, number, boxes, links, folio)

    def _box(self, corners_px: Sequence[float]) -> Box:
        left_pt, top_pt, right_pt, bottom_pt = (PT_PER_PX * each for each in corners_px)
        x_pt, y_pt = self.style.page.inner_pt, self.style.page.top_pt
        return Box(left_pt - x_pt, top_pt - y_pt, right_pt - x_pt, bottom_pt - y_pt)


def _hidden_folio(page: Any) -> HiddenFolio | None:
    """Return the place of the hidden text in a page's margins, if there is any."""
    # WeasyPrint has no public way to its boxes. The first is the page's body.
    for margin in page._page_box.children[1:]:
        for box in margin.descendants():
            if hasattr(box, "text") and box.style["visibility"] == "hidden":
                return HiddenFolio(
                    PT_PER_PX * box.position_x,
                    PT_PER_PX * (box.position_x + box.width),
                    PT_PER_PX * (box.position_y + box.baseline),
                    PT_PER_PX * box.style["font_size"],
                    box.style["color"].to("srgb").coordinates,
                )
    return None


def _warn_of_missing_letters(document: Any) -> None:
    """Name the letters for which WeasyPrint found no font, since it leaves them blank."""
    codes = {code for font in document.fonts.values() for code in getattr(font, "missing", ())}
    if codes:
        letters = ", ".join(f"{chr(code)} (U+{code:04X})" for code in sorted(codes)[:5])
        warnings.warn(
            f"No font on this computer has {letters}, so the book has a gap there. "
            "Install one that does, such as Noto, and make the book again.",
            AlmanacWarning,
            stacklevel=1,
        )


@lru_cache(maxsize=1)
def _stylesheets(assets: tuple[tuple[str, bytes], ...]) -> tuple[Any, list[Any]]:
    from weasyprint import CSS
    from weasyprint.text.fonts import FontConfiguration

    fonts, fetcher = FontConfiguration(), _fetcher(dict(assets))
    # WeasyPrint removes its copies of the fonts then, while it still can.
    atexit.register(_stylesheets.cache_clear)
    urls = (f"{BASE_URL}assets/{name}" for name in ("fonts.css", *STYLESHEETS))
    return fonts, [CSS(url=url, url_fetcher=fetcher, font_config=fonts) for url in urls]


def _without_page_rules(stylesheet: Any) -> Any:
    stylesheet = copy(stylesheet)
    stylesheet.page_rules = []
    return stylesheet


def _fetcher(files: Mapping[str, bytes]) -> Any:
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: object = None) -> Any:
            if embedded := BITMAP.fullmatch(unquote(url)):
                return URLFetcherResponse(url, base64.b64decode(embedded[1] + "=="))
            path = url.removeprefix(BASE_URL)
            kind = TYPES.get(path.rpartition(".")[2], "application/octet-stream")
            return URLFetcherResponse(url, files[path], {"Content-Type": kind})

    return Fetcher()
