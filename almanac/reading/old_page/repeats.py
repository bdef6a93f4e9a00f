"""Figures that a page leaves out, or marks with a ditto, while they repeat from the row above."""

import re
from collections.abc import Sequence

from almanac.reading.cells import BadCell
from almanac.reading.old_page.vocabulary import DITTO, is_ditto

_LEADING_DITTOS = re.compile(rf"((?:{DITTO}\s*){{1,3}})(\d.*)")
_TRAILING_DITTOS = re.compile(rf"(.*\d\S*)((?:\s+{DITTO}){{1,3}})")
# One of the degrees, minutes and seconds, with its mark, and any decimals after the mark.
_FIELD = re.compile(r"(?:\d+(?:[.,]\d+)?|[.,]\d+)(?:\s*[^\d\s.,]+(?:[.,]\d+)?)?")
_SHAPES = str.maketrans("123456789", "0" * 9)
_ANY_DITTO = re.compile(DITTO)
_SIGNS = "+-−–—"
_NOTHING_ABOVE = "no value above it has the figures that its ditto mark repeats"


def fields_of(cell: str) -> list[str]:
    """Return a cell's degrees, minutes and seconds as they are written, without its sign."""
    return _FIELD.findall(cell)


def fill_dittos(cells: Sequence[str]) -> list[str]:
    """Return the cells with the figures for which their ditto marks stand. Raises BadCell."""
    if not _ANY_DITTO.search("\n".join(cells)):
        return list(cells)
    filled = []
    above = ""
    for index, cell in enumerate(cells):
        try:
            whole = _without_dittos(cell, above)
        except ValueError as error:
            raise BadCell(index, str(error)) from None
        filled.append(whole)
        if whole:
            above = _completed(whole, above)
    return filled


def differ_in_fields(cells: Sequence[str]) -> bool:
    """Return whether some cells have fewer fields than others."""
    # Cells of one shape have as many fields, and a long column has few shapes.
    shapes = {cell.translate(_SHAPES) for cell in cells if cell}
    return len({len(fields_of(shape)) for shape in shapes}) > 1


def fill_omitted(cells: Sequence[str]) -> list[str]:
    """Return the cells, each given the first fields of the one above if it has fewer."""
    filled = []
    above = ""
    for cell in cells:
        if cell:
            above = _completed(cell, above)
        filled.append(cell and above)
    return filled


def _without_dittos(cell: str, above: str) -> str:
    if not cell or (cell[0].isdecimal() and " " not in cell):
        return cell
    fields = fields_of(above)
    if is_ditto(cell):
        if not above:
            raise ValueError(_NOTHING_ABOVE)
        return above
    # After minutes, a detached " is the mark of seconds.
    trailing = _TRAILING_DITTOS.fullmatch(cell)
    leading = _LEADING_DITTOS.fullmatch(cell)
    if leading:
        if len(fields_of(leading[2])) >= len(fields):
            raise ValueError(_NOTHING_ABOVE)
        return _completed(leading[2], above)
    if trailing and len(fields_of(trailing[1])) < len(fields):
        return " ".join([trailing[1], *fields[len(fields_of(trailing[1])) :]])
    return cell


def _completed(cell: str, above: str) -> str:
    """Return the cell with as many fields as the one above, whose sign comes with them."""
    own, full = fields_of(cell), fields_of(above)
    if not 0 < len(own) < len(full):
        return cell
    sign = next((text[0] for text in (cell, above) if text[0] in _SIGNS), "")
    return sign + " ".join([*full[: -len(own)], cell.lstrip(_SIGNS + " ")])
