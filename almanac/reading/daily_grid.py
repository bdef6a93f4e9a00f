"""A grid of one daily quantity, such as the equation of time, as a plain table of dates."""

import re
from collections.abc import Iterator

from almanac.errors import AlmanacError
from almanac.reading.cells import NO_VALUE, Row
from almanac.reading.grids import MonthGrid, dated, find_grids
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile
from almanac.reading.workbook import is_workbook

_YEAR = re.compile(r"(?<![\w.:])(?:1[5-9]|2[0-6])\d\d(?!\w|[.:]\d)")
LONGEST_NAME_WORDS = 4
# The heading by which --column can name a quantity that the title does not.
_UNNAMED = "Value"


def recognise_workbook(file: UserFile) -> RawTable | None:
    """Return what `recognise` does, but look at no text."""
    return recognise(file) if is_workbook(file) else None


def recognise(file: UserFile) -> RawTable | None:
    """Return a row for each date, or None unless the file has months across and days down."""
    found = find_grids(file) if "date" in file.required else None
    if not found:
        return None
    first = found.grids[0]
    headings = _headings(file, first)
    rows: list[Row] = []
    year = None
    for grid in found.grids:
        year = _year(grid) or year
        named = _headings(file, grid)
        if grid.headings != first.headings or named not in (headings, [_UNNAMED]):
            raise AlmanacError(
                f"{file.path}, row {grid.heading_row}, begins a table of something else. "
                "Give each table a file of its own."
            )
        rows += _rows(grid, year)
    notes = [(grid.heading_row, title) for grid in found.grids[1:] for title in grid.titles]
    foot = max(day.row for day in found.grids[-1].days) + 1
    notes += enumerate(found.notes, foot)
    return RawTable(
        file.path,
        f"{found.kind}, with months across and days down",
        ["Date", *headings],
        rows,
        first.heading_row,
        units=["", *[first.unit] * len(headings)] if first.unit else (),
        preamble=first.titles,
        notes=notes,
    )


def _headings(file: UserFile, grid: MonthGrid) -> list[str]:
    """Return the headings under each month, or else the quantity and unit that a title names."""
    if any(grid.headings):
        return grid.headings
    for title in grid.titles:
        # The unit is read apart, and a year is no part of a name.
        words = re.findall(r"[^\s,;:]+", re.sub(r"[(\[].*|\bin .*", "", title[:200]))
        for length in range(LONGEST_NAME_WORDS, 0, -1):
            for start in range(len(words) - length + 1):
                name = " ".join(words[start : start + length])
                required, named = file.headings.score([name], ("date", "time", "body"))
                if named and not required and len(name) > 2:
                    unit = re.search(r"[(\[]([^()\[\]]+)[)\]]|\bin ([a-z]+)\b", title[:200])
                    return [f"{name} ({unit[1] or unit[2]})" if unit else name]
    return [_UNNAMED]


def _year(grid: MonthGrid) -> int | None:
    years = {year for title in grid.titles for year in _YEAR.findall(title)}
    return int(years.pop()) if len(years) == 1 else None


def _rows(grid: MonthGrid, year: int | None) -> Iterator[Row]:
    """Yield the days that have values. Without a year, a date is just a day and a month."""
    for day in grid.days:
        if not NO_VALUE.issuperset(day.values):
            written = f"{year}-{day.month:02}-{day.day:02}" if year else dated(day.month, day.day)
            yield day.row, [written, *day.values]
