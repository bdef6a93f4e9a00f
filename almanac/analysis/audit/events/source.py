"""Gathers the events of a file's table, with their dates and times still as text."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace

from almanac.analysis.audit.events.listing import Contents, Entry
from almanac.analysis.audit.events.request import REQUESTS, EventHeadings, Wanted
from almanac.analysis.audit.events.titles import Context, contexts_of
from almanac.analysis.audit.events.vocabulary import bodies_named, read_kind
from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import NO_VALUE, quoted
from almanac.reading.clocks import StatedClock, clock_in
from almanac.reading.events.layouts import transcribe
from almanac.reading.events.moments import YEAR, find_moment
from almanac.reading.grids import dated
from almanac.reading.table import RawTable, UserTable, describe
from almanac.reading.userfile import UserFile


def read_contents(file: UserFile, wanted: Wanted) -> Contents:
    """Return the events of a file. A file with none is refused."""
    headings = EventHeadings(wanted, file.options.columns or ())
    raw = transcribe(replace(file, headings=headings), wanted.is_event)
    if not raw.rows:
        raise _no_events(wanted, raw, [])
    starts, contexts = contexts_of(raw)
    requests, positions = headings.choose(raw, contexts[0])
    if "time" in requests and "date" not in positions:
        raise _no_events(wanted, raw, [])
    table = describe(raw, requests, file.options, positions)
    by_day = "date" in table and any(name not in REQUESTS for name in table.columns)
    contents = Contents(table, by_day)
    for number, row in _rows(table):
        try:
            _add_row(contents, wanted, number, row, contexts[bisect(starts, number)])
        except ValueError as error:
            raise AlmanacError(f"{file.path}, row {number}: {error}.") from None
        if len(contents.entries) > limits.MOST_ROWS:
            raise limits.exceeded(file.path, f"{limits.MOST_ROWS:,} events")
    if not contents.entries:
        raise _no_events(wanted, raw, contents.left_out)
    return contents


def _rows(table: UserTable) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield each row's number and cells. A year, month or date holds until the next."""
    # Under an event's name, dashes may say that the body stays down.
    columns = {
        name: table.texts(name) if name in REQUESTS else column.cells
        for name, column in table.columns.items()
    }
    carried: dict[str, str] = {}
    for index, number in enumerate(table.rows.tolist()):
        row = {name: cells[index] for name, cells in columns.items()}
        carried |= {name: row[name] for name in ("date", "month", "year") if row.get(name)}
        yield number, row | carried


def _add_row(
    contents: Contents, wanted: Wanted, number: int, row: dict[str, str], context: Context
) -> None:
    year = row.get("year", "")
    if year and not re.fullmatch(YEAR, year):
        raise ValueError(f"{quoted(year)} is not a year of four figures that can be audited")
    date, month = row.get("date", ""), row.get("month") or str(context.month or "")
    if date.isdecimal() and len(date) < 3 and month:
        date = dated(int(month), int(date)) if month.isdecimal() else f"{date} {month}"
    table = contents.table
    # The words for each of the row's events, and the column of its time.
    events = [(f"{row.get('body', '')} {name}", name) for name in row if name not in REQUESTS]
    for words, name in events or [(_event_words(wanted, row), "time")]:
        kind = wanted.kind(words, context)
        if not kind or (row.get("body") and not bodies_named(row["body"])):
            contents.left_out.append((number, words))
            continue
        column = table.columns.get(name) or table.columns["date"]
        day, time = _date_and_time(date, row.get(name, ""), column.heading)
        clock = StatedClock(column.time_scale, column.zone)
        if not clock.scale and re.match(r"(?i)jd|julian", column.heading):
            clock = StatedClock("UT")
        beside = row["jd"] if "jd" in row and clock_in(table.heading("jd")).scale == "TT" else ""
        if day or time.lower() not in NO_VALUE or not events:
            its_year = int(year) if year else context.year
            entry = Entry(number, kind, day, time, its_year, clock, beside, column.heading)
            contents.entries.append(entry)


def _event_words(wanted: Wanted, row: dict[str, str]) -> str:
    if row.get("longitude"):
        return f"longitude {row['longitude']}"
    event = row.get("event") or row.get("sign") or "stationary" * (wanted.table == "stations")
    return " ".join(filter(None, (row.get("body"), event, row.get("coordinate"))))


def _date_and_time(date: str, time: str, heading: str) -> tuple[str, str]:
    """Return the two apart. Either cell may hold both, and a heading may give the a.m. or p.m."""
    if len(time) > 4 and (whole := find_moment(time)).date:
        return whole.date, whole.time
    if (whole := find_moment(date)).date and whole.time:
        if time:
            raise ValueError("the date has a time of day too. Keep only one")
        return whole.date, whole.time
    half = re.search(r"(?i)\b[ap]\.?m\b", heading)
    return date, f"{time} {half[0]}" if half and time[-1:].isdecimal() else time


def _no_events(wanted: Wanted, raw: RawTable, left_out: list[tuple[int, str]]) -> AlmanacError:
    message = f"{raw.path} has no events for the table {wanted.table}."
    lines = [*raw.headings, *raw.preamble, *(words for _, words in (*left_out, *raw.notes))]
    words = [part for line in lines[:100] for part in re.split(r"[,;|]", line)]
    others = (read_kind(each[: limits.LONGEST_VALUE], "sun") for each in words[:300])
    if any(kind and kind.is_local != (wanted.table == "rise-set") for kind in others):
        other = "phenomena" if wanted.table == "rise-set" else "rise-set"
        return AlmanacError(f"{message} It seems to be for --table {other}.")
    if left_out:
        row, first = left_out[0]
        message += f" In row {row}, {quoted(first)} is not an event that can be audited."
    return AlmanacError(
        f"{message} Give each event a date, a time and a name such as “Full Moon” or “Mars "
        "stationary”; or head a column with its name, such as “Sunrise”, beside one headed “Date”."
    )
