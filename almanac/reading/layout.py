"""Finds the titles, the headings and the units among the first rows of a sheet or a CSV file."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import TypeVar

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import Grid, Row, is_comment, is_rule, tidy
from almanac.reading.raw import LazyRows, RawTable
from almanac.reading.units import is_units_row
from almanac.reading.userfile import UserFile

G = TypeVar("G", bound=Grid)
# How many wanted columns a row names, how many required ones, and how many words it has.
Merit = tuple[int, int, int]


def merit(file: UserFile, cells: Sequence[str]) -> Merit:
    """Return how like the headings a row is. A greater merit is more so."""
    if not file.headings.mapped:
        # None of our names starts with a figure, and a wide table has thousands of numbers to try.
        cells = ["" if cell.lstrip(" +-")[:1].isdecimal() else cell for cell in cells]
    required, named = file.headings.score(cells, file.required)
    words = sum(cell.strip()[:1].isalpha() for cell in cells[: limits.MOST_COLUMNS])
    return named, required, words


def best_headings(file: UserFile, grids: Sequence[G]) -> list[tuple[Merit, G, Row]]:
    """Return the row of each grid that is most like headings, the best of them first."""
    found = []
    for grid in grids:
        rows = [row for row in grid.top() if "".join(row[1]).strip()]
        if rows and file.options.as_typed:
            found.append(_first_full_row(grid, rows))
        elif rows:
            header = max(rows, key=lambda row: merit(file, row[1]))
            found.append((merit(file, header[1]), grid, header))
    if not found:
        raise AlmanacError(
            f"{file.path} is empty. It needs a row of headings, then rows of values."
        )
    return sorted(found, key=lambda each: each[0], reverse=True)


def _first_full_row(grid: G, rows: list[Row]) -> tuple[Merit, G, Row]:
    """Return the headings of a table whose columns may be anything, such as years.

    They are the first row that fills over half the columns. The more rows are cut, the better.
    """
    rows = [row for row in rows if not is_remark(row[1])] or rows
    counts = [sum(bool(cell.strip()) for cell in cells) for _, cells in rows]
    cut = sum(len(cells) > 1 for _, cells in rows)
    # The empty corner of a table with headings down its side counts as filled.
    full = (
        row
        for row, count in zip(rows, counts, strict=True)
        if 2 * (count + (not row[1][0].strip())) > max(counts)
    )
    if 2 * cut <= len(rows):
        return (1, 0, -cut), grid, rows[0]
    return (1, cut, 0), grid, next(full)


def is_remark(cells: Sequence[str]) -> bool:
    """Return whether a row is surely a comment or a rule, in a table that may hold anything."""
    is_alone = not "".join(cells[1:]).strip()
    return is_rule(cells) or (is_comment(cells) and (is_alone or cells[0].startswith("# ")))


def table_below(file: UserFile, grid: Grid, header: Row, kind: str) -> RawTable:
    """Return the table under a row of headings, with the lines above it and its row of units."""
    number, headings = header
    above = list(takewhile(lambda row: row[0] < number, grid.top()))
    preamble = [tidy(grid.line(cells)) for _, cells in above if not is_rule(cells)]
    units = [] if file.options.as_typed else _units_below(grid, number)
    return RawTable(
        file.path,
        kind,
        headings,
        LazyRows(partial(_rows_below, grid, header, units)),
        heading_row=number,
        units=list(map(tidy, units)),
        preamble=preamble,
        above=above[-1][1] if above else (),
    )


def _units_below(grid: Grid, heading_row: int) -> list[str]:
    """Return the cells of the first row under the headings if they are units, or else none."""
    for number, cells in grid.top():
        if number <= heading_row or is_rule(cells):
            continue
        if is_comment(cells):
            if is_units_row([cells[0].lstrip("# "), *cells[1:]]):
                return [cells[0].lstrip("# "), *cells[1:]]
        else:
            return cells if is_units_row(cells) else []
    return []


def _rows_below(grid: Grid, header: Row, units: list[str]) -> Iterator[Row]:
    rows = grid.below(header)
    return (row for row in rows if row[1] != units) if units else rows
