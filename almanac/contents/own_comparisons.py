"""Compares the cells of an editor's own table, which are kept as typed, with a limit."""

import math
from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from almanac.contents.selection.conditions import COMPARISONS, time_of_day_s
from almanac.errors import AlmanacError
from almanac.reading.numbers import decimal_marks, doubtful_mark, read_number

UNITS = " %°$€£"


def cells_passing(heading: str, sign: str, limit: str, cells: Sequence[str]) -> set[str]:
    """Return the cells that pass a comparison. Refuse one that is not of the limit's kind."""
    marks = decimal_marks(cells)
    # 1,234 is read only if other cells show the decimal mark.
    decimal = "," if marks == {","} else "." if marks == {"."} else ""
    kind, bound = _value(limit, "")
    if not kind:
        raise AlmanacError(
            f"The limit {limit!r} must be like 1234.5, 2027-03-21 or 21:30, to compare {heading!r}."
        )
    passing = set()
    for cell in dict.fromkeys(cells):
        its_kind, value = _value(cell, decimal)
        if its_kind != kind:
            raise AlmanacError(
                f"The column {heading!r} has {cell!r}, which is not plainly a {kind}, "
                f"so it cannot be compared with {limit}."
            )
        if COMPARISONS[sign](value, bound):
            passing.add(cell)
    return passing


def _value(text: str, decimal: str) -> tuple[str, float]:
    """Return what kind of value a text is, if any, and a number that puts such values in order."""
    figures = text.strip(UNITS)
    if decimal or doubtful_mark(figures) != ",":
        with suppress(ValueError):
            return "number", read_number(figures, decimal or ".")
    with suppress(ValueError):
        return "date", date.fromisoformat(text).toordinal()
    seconds = time_of_day_s(text)
    return "" if math.isnan(seconds) else "time", seconds
