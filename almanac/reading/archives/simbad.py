"""SIMBAD's lists of objects as text, with tabs, bars or semicolons between the cells."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from almanac.reading import layout
from almanac.reading.archives.common import as_cell
from almanac.reading.cells import Row, is_rule
from almanac.reading.delimited import Delimited
from almanac.reading.raw import LazyRows, RawTable
from almanac.reading.userfile import UserFile

KIND = "a SIMBAD list"
COORDINATES = re.compile(r"coord\d ?\(")
_DELIMITERS = "\t|;,"


def recognise(file: UserFile) -> RawTable | None:
    """Return the table of a SIMBAD list, or None for another kind of file."""
    if not COORDINATES.search(file.start):
        return None
    for delimiter in _DELIMITERS:
        grid = Delimited(file, delimiter)
        for header in grid.top():
            if len(header[1]) > 1 and any(COORDINATES.match(cell) for cell in header[1]):
                raw = layout.table_below(file, grid, header, KIND)
                # The lines above repeat the query, whose frame need not be that of the columns.
                return replace(raw, rows=LazyRows(partial(_rows, raw)), preamble=())
    return None


def _rows(raw: RawTable) -> Iterator[Row]:
    return ((row, list(map(as_cell, cells))) for row, cells in raw.rows if not is_rule(cells))
