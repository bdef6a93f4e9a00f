"""Finds how a file lays out its events, and transcribes them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile

from almanac.errors import AlmanacError
from almanac.reading import aligned, formats, grids, limits
from almanac.reading.aligned.lines import PHRASE, plain_lines
from almanac.reading.cells import Row, is_comment, is_rule, quoted, tidy
from almanac.reading.events.moments import find_moment
from almanac.reading.raw import RawTable
from almanac.reading.userfile import UserFile
from almanac.reading.workbook import is_workbook

Line = tuple[int, str]
LONGEST_LINE = 400
# USNO's table of seasons has an apsis and then two equinoxes, or two solstices, on a line.
_TWO_SEASONS = re.compile(r"(.*)\b(Equinox|Solstice)e?s +([A-Z][a-z]+[\d :.]+)([A-Z].*)")
_DAY_FIRST = re.compile(r"\W*(\d\d?)\b(?![:.]\d)")


def transcribe(file: UserFile, is_event: Callable[[str], bool]) -> RawTable:
    """Return a file's table, with any titles among its rows as notes."""
    # With one value a day, only a grid's title can say what it is.
    raw = grids.read(file, lambda titles: next(filter(is_event, titles), ""))
    if not raw and grids.find_header(file, lambda cells: _is_header(file, cells)):
        return _with_notes(file, formats.recognise(file))
    top = () if is_workbook(file) else islice(plain_lines(file), limits.TOP_ROWS)
    if not raw and any(_heads_kinds(file, text, is_event) for _, text in top):
        raw = aligned.read(file)
    if not raw:
        rows = list(_listed(file, _lines(file), is_event))
        titles = [cells[0] for _, cells in takewhile(lambda row: len(row[1]) == 1, rows)]
        kind, headings = "a list of events in words", ["Date", "Time", "Event"]
        raw = RawTable(file.path, kind, headings, rows[len(titles) :], preamble=titles)
    return _with_notes(file, raw if is_workbook(file) else formats.with_encoding(file, raw))


def _is_header(file: UserFile, cells: Sequence[str]) -> bool:
    return file.headings.score(cells, ())[1] > 1 and not any(map(_has_moment, cells))


def _has_moment(cell: str) -> bool:
    return any(find_moment(cell[: limits.LONGEST_VALUE])[:2])


def _heads_kinds(file: UserFile, line: str, is_event: Callable[[str], bool]) -> bool:
    """Return whether a line of aligned text has the headings of a column for each kind of event."""
    line = line[:LONGEST_LINE]
    # Single words are headings only if the first heads the dates.
    words = line.split() if re.match(r"(?i) *(dat[ae]|day|dia|giorno|yyyy)", line) else []
    return any(
        any(map(is_event, cells)) and not _has_moment(line) and _is_header(file, cells)
        for cells in (PHRASE.findall(line), words)
    )


def _with_notes(file: UserFile, raw: RawTable) -> RawTable:
    """Return the table with each row of mere words, such as a month's name, among its notes."""
    rows, notes = [], list(raw.notes)
    for number, cells in raw.rows:
        filled = [cell for cell in map(tidy, cells) if cell]
        if not filled or is_rule(cells) or filled == list(filter(None, map(tidy, raw.headings))):
            continue
        has_value = len(cells) > 1 and (_has_moment(filled[0]) or re.fullmatch(r"\d\d?", filled[0]))
        if _is_header(file, filled if filled[1:] else PHRASE.findall(cells[0][:LONGEST_LINE])):
            raise grids.another_table(file.path, number)
        if is_comment(cells) or not (filled[1:] or has_value):
            notes.append((number, " ".join(filled)))
        else:
            # A last row without figures after its first cell would pass for a footnote.
            rows.append((number, [*cells, *[""] * (len(raw.headings) - len(cells)), str(number)]))
    return replace(raw, rows=rows, notes=sorted(set(notes)))


def _lines(file: UserFile) -> Iterator[Line]:
    if not is_workbook(file):
        yield from plain_lines(file)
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
