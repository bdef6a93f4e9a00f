"""Finds how a file lays out its events, and gathers them."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from almanac.analysis.audit.events.aligned import LONGEST_LINE, headings_in, read_aligned
from almanac.analysis.audit.events.listing import Contents, Entry
from almanac.analysis.audit.events.moments import find_moment
from almanac.analysis.audit.events.tables import ROLES, TableReader, Wanted, role_of
from almanac.analysis.audit.events.vocabulary import plain_words, read_kind
from almanac.errors import AlmanacError
from almanac.reading import grids, limits
from almanac.reading.cells import Row, quoted, tidy
from almanac.reading.grids import dated
from almanac.reading.userfile import UserFile
from almanac.reading.workbook import is_workbook

# USNO's table of seasons has an apsis and then two equinoxes, or two solstices, on a line.
_TWO_SEASONS = re.compile(r"(.*)\b(Equinox|Solstice)e?s +([A-Z][a-z]+[\d :.]+)([A-Z].*)")
_DAY_FIRST = re.compile(r"\W*(\d\d?)\b(?![:.]\d)")


def read_contents(file: UserFile, wanted: Wanted) -> Contents:
    """Return the events of a file, and its titles. A file with none is refused."""
    _check_columns(wanted)
    reader = TableReader(wanted, Contents(""))
    if found := grids.find_grids(file):
        reader.contents.layout = f"{found.kind}, with months across and days down"
        _read_grids(found, reader)
    elif headed := grids.find_header(file, wanted.is_header):
        cutting, header = headed
        reader.contents.layout = grids.kind_of(file, cutting)
        above = (cells for number, cells in cutting.top() if number < header[0])
        reader.note(filter(None, (tidy(cutting.line(cells)) for cells in above)))
        reader.contents.date_system = getattr(cutting, "date_system", None)
        _require_columns(wanted, header)
        reader.read(header, cutting.below(header))
    elif any(headings_in(line, wanted) for _, line in islice(_lines(file), limits.TOP_ROWS)):
        reader.contents.layout = "aligned text, with a column for each kind of event"
        read_aligned(_lines(file), reader)
    else:
        reader.contents.layout = "a list of events in words"
        _read_lines(_lines(file), reader)
    if not reader.contents.entries:
        raise _no_events(wanted, reader.contents)
    return reader.contents


def _check_columns(wanted: Wanted) -> None:
    for text in wanted.columns:
        theirs, _, ours = text.rpartition("=")
        if not theirs.strip() or not (role_of(ours) or read_kind(ours, "sun")):
            raise AlmanacError(
                f"--column {text!r} must be THEIRS=OURS: a heading of the file, then an event "
                f"such as sunrise or full-moon, or one of {', '.join(ROLES)}."
            )


def _require_columns(wanted: Wanted, header: Row) -> None:
    known = {*map(plain_words, header[1]), *(str(at + 1) for at in range(len(header[1])))}
    for theirs, _, _ in (text.rpartition("=") for text in wanted.columns):
        if plain_words(theirs) not in known:
            raise AlmanacError(f"{wanted.path}, row {header[0]}, has no heading {quoted(theirs)}.")


def _lines(file: UserFile) -> Iterator[tuple[int, str]]:
    if not is_workbook(file):
        yield from grids.numbered_lines(file)
        return
    filled = [sheet for sheet in grids.cuttings(file) if any(cells for _, cells in sheet.top())]
    grids.only_sheet(file, filled)
    for sheet in filled:
        yield from ((row, "  ".join(cells)) for row, cells in sheet.below((0, [""] * 20)))


def _read_grids(found: grids.Grids, reader: TableReader) -> None:
    for grid in found.grids:
        reader.note(grid.titles)
        headings = grid.headings
        if headings == [""]:
            # With one value a day, only the title can say what it is.
            named = (line for line in grid.titles if reader.wanted.kind(line, reader.settle()))
            headings = [next(named, "")]
        rows = ((day.row, [dated(day.month, day.day), *day.values]) for day in grid.days)
        reader.read((grid.heading_row, ["Date", *headings]), rows)
    reader.note(found.notes)


def _read_lines(lines: Iterable[tuple[int, str]], reader: TableReader) -> None:
    """Read a list with a date, a time and an event on each line, in any order."""
    month = ""
    for number, line in lines:
        for text in _one_event_each(tidy(line[:LONGEST_LINE])):
            date, time, words = find_moment(text)
            context = reader.settle() if date or time else reader.context
            if not date and time and (day := _DAY_FIRST.match(words)):
                # The month is printed only when it changes.
                month = month or (dated(context.month, 1) if context.month else "")
                date = re.sub(r"(?<!\d)\d\d?(?!\d)", day[1], month, count=1)
                words = words[day.end() :]
            kind = reader.wanted.kind(words, context)
            has_begun = bool(reader.contents.entries)
            if kind and date:
                reader.add(Entry(number, kind, date, time, context.year))
            elif kind and (time or (has_begun and _has_figures_but_a_year(words))):
                raise AlmanacError(
                    f"{reader.wanted.path}, row {number}: {quoted(text, 60)} has no date that can "
                    "be read. Write it like 2027-03-21 or 21 March 2027."
                )
            elif date and (has_begun or time):
                shown = " ".join(words.replace("|", " ").split()).strip(',;" ')
                reader.contents.left_out.append((number, shown))
            else:
                reader.note([text])
            month = date if any(map(str.isalpha, date)) else month


def _has_figures_but_a_year(words: str) -> bool:
    return any(len(figures) != 4 for figures in re.findall(r"\d+", words))


def _one_event_each(line: str) -> list[str]:
    if found := _TWO_SEASONS.fullmatch(line):
        parts = [found[1], f"{found[2]} {found[3]}", f"{found[2]} {found[4]}"]
        return [part for part in parts if part.strip()]
    return [line] if line else []


def _no_events(wanted: Wanted, contents: Contents) -> AlmanacError:
    message = f"{wanted.path} has no events for the table {wanted.table}."
    words = [*(words for _, words in contents.left_out[:50]), *contents.ignored]
    words += [part for title in contents.titles[:50] for part in re.split(r"[,;|]", title)]
    others = (read_kind(each[: limits.LONGEST_VALUE], "sun") for each in words[:300])
    if any(kind and kind.is_local != (wanted.table == "rise-set") for kind in others):
        other = "phenomena" if wanted.table == "rise-set" else "rise-set"
        return AlmanacError(f"{message} It seems to be for --table {other}.")
    if contents.left_out:
        row, first = contents.left_out[0]
        message += f" In row {row}, {quoted(first)} is not an event that can be audited."
    return AlmanacError(
        f"{message} Give each event a date, a time and a name such as “Full Moon” or “Mars "
        "stationary”; or head a column with its name, such as “Sunrise”, beside one headed “Date”."
    )
