"""Finds how a file lays out its events, and transcribes each table in it."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from almanac.errors import AlmanacError
from almanac.reading import grids, limits
from almanac.reading.cells import Row, quoted, tidy
from almanac.reading.events.aligned import LONGEST_LINE, Line, aligned_tables, headings_in
from almanac.reading.events.moments import find_moment
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile
from almanac.reading.workbook import is_workbook

# USNO's table of seasons has an apsis and then two equinoxes, or two solstices, on a line.
_TWO_SEASONS = re.compile(r"(.*)\b(Equinox|Solstice)e?s +([A-Z][a-z]+[\d :.]+)([A-Z].*)")
_DAY_FIRST = re.compile(r"\W*(\d\d?)\b(?![:.]\d)")


def transcribe(
    file: UserFile, is_header: Callable[..., bool], is_event: Callable[[str], bool]
) -> Iterator[RawTable]:
    """Yield a file's tables. A title or a note among their rows is a row of one cell.

    `is_header(cells, by_kind_only=False)` knows a row of headings, and `is_event` an event's name.
    """
    if found := grids.find_grids(file):
        kind = f"{found.kind}, with months across and days down"
        for grid in found.grids:
            headings = grid.headings
            if headings == [""]:
                # With one value a day, only the title can say what it is.
                headings = [next(filter(is_event, grid.titles), "")]
            rows = [(day.row, [grids.dated(day.month, day.day), *day.values]) for day in grid.days]
            if grid is found.grids[-1]:
                rows += [(rows[-1][0] + 1, [note]) for note in found.notes]
            headings = ["Date", *headings]
            yield RawTable(file.path, kind, headings, rows, grid.heading_row, preamble=grid.titles)
    elif headed := grids.find_header(file, is_header):
        cutting, header = headed
        above = (tidy(cutting.line(cells)) for row, cells in cutting.top() if row < header[0])
        yield RawTable(
            file.path,
            grids.kind_of(file, cutting),
            header[1],
            cutting.below(header),
            header[0],
            preamble=list(filter(None, above)),
            date_system=getattr(cutting, "date_system", None),
        )
    elif any(headings_in(line, is_header) for _, line in islice(_lines(file), limits.TOP_ROWS)):
        yield from aligned_tables(file.path, _lines(file), is_header)
    else:
        listed = _listed(file, _lines(file), is_event)
        yield RawTable(file.path, "a list of events in words", ["Date", "Time", "Event"], listed)


def _lines(file: UserFile) -> Iterator[Line]:
    if not is_workbook(file):
        yield from grids.numbered_lines(file)
        return
    filled = [sheet for sheet in grids.cuttings(file) if any(cells for _, cells in sheet.top())]
    grids.only_sheet(file, filled)
    for sheet in filled:
        yield from ((row, "  ".join(cells)) for row, cells in sheet.below((0, [""] * 20)))


def _listed(
    file: UserFile, lines: Iterable[Line], is_event: Callable[[str], bool]
) -> Iterator[Row]:
    """Yield the date, the time and the other words of each line, which has them in any order."""
    last_date, has_begun = "", False
    for number, line in lines:
        for text in _one_event_each(tidy(line[:LONGEST_LINE])):
            date, time, words = find_moment(text)
            if not date and time and (day := _DAY_FIRST.match(words)):
                # The month is printed only when it changes, or only in a title.
                date = re.sub(r"(?<!\d)\d\d?(?!\d)", day[1], last_date or day[1], count=1)
                words = words[day.end() :]
            is_named = is_event(words)
            has_figures = any(len(figures) != 4 for figures in re.findall(r"\d+", words))
            if date and (is_named or has_begun or time):
                yield number, [date, time, " ".join(words.replace("|", " ").split()).strip(',;" ')]
                has_begun |= is_named
            elif is_named and (time or (has_begun and has_figures)):
                raise AlmanacError(
                    f"{file.path}, row {number}: {quoted(text, 60)} has no date that can be read. "
                    "Write it like 2027-03-21 or 21 March 2027."
                )
            else:
                yield number, [text]
            last_date = date if any(map(str.isalpha, date)) else last_date


def _one_event_each(line: str) -> list[str]:
    if found := _TWO_SEASONS.fullmatch(line):
        parts = [found[1], f"{found[2]} {found[3]}", f"{found[2]} {found[4]}"]
        return [part for part in parts if part.strip()]
    return [line] if line else []
