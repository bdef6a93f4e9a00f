"""Aligns figures that an editor typed, which may each have any number of decimals."""

import re

from almanac.edition.sexagesimal import MINUS
from almanac.publish.markup import literal

# Blanks as wide as a figure and as a point.
FIGURE_SPACE, POINT_SPACE = "\N{FIGURE SPACE}", "\N{NO-BREAK SPACE}"
# Only a comma that surely sets off decimals, since 1,234 may be a whole number.
_DECIMAL_COMMA = re.compile(r",(?!\d{3}(?!\d))\d|(?<!\d)0,\d")


def aligned_figures(cells: list[str]) -> list[str]:
    """Return cells padded so that their units stand in line when they are set flush right."""
    cells = [re.sub(r"^[-–](?=[.,]?\d)", MINUS, literal(cell)) for cell in cells]
    mark = "," if any(map(_DECIMAL_COMMA.search, cells)) else r"\."
    found = (re.search(rf"{mark}\d+(?=\D*$)", cell) for cell in cells)
    tails = [len(each[0]) if each else 0 for each in found]
    full = POINT_SPACE + FIGURE_SPACE * (max(tails) - 1) if any(tails) else ""
    return [cell and cell + full[tail:] for cell, tail in zip(cells, tails, strict=True)]
