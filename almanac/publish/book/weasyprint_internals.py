"""Our only uses of WeasyPrint's undocumented parts: `Page._page_box` and `Font.missing`.

WeasyPrint has no public way to either fact. pyproject.toml bounds its version for that reason, and
tests/test_library_internals.py must pass before the bound is raised.
"""

from typing import Any, NamedTuple

from almanac.publish.book.canvas import Colour

PT_PER_PX = 0.75


class HiddenFolio(NamedTuple):
    """How a folio would have been set. Places are in points from the paper's top left corner."""

    left_pt: float
    right_pt: float
    baseline_pt: float
    size_pt: float
    colour: Colour


def hidden_folio(page: Any) -> HiddenFolio | None:
    """Return the first text with `visibility: hidden` in a WeasyPrint page's margins, if any."""
    _body, *margins = page._page_box.children
    for margin in margins:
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


def missing_code_points(document: Any) -> set[int]:
    """Return the characters that no font had, once a WeasyPrint document is written as PDF."""
    return {code for font in document.fonts.values() for code in font.missing}
