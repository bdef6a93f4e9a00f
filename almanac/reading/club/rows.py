"""A club's events from a table with a row for each."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta, tzinfo

import numpy as np

from almanac.errors import AlmanacError
from almanac.reading import clocks
from almanac.reading.cells import is_comment, quoted
from almanac.reading.club.event import ClubEvent, last_day_of
from almanac.reading.dates import read_clock
from almanac.reading.table import ColumnRequest, RawTable, ReadOptions, UserTable, describe
from almanac.settings.zones import site_zone

REQUESTS = {
    "date": ColumnRequest(("when",), "time", required=True),
    "time": ColumnRequest(
        ("start", "starts", "from", "início", "inizio"), "clock", default="each event lasts all day"
    ),
    "title": ColumnRequest(
        ("event", "subject", "summary", "what", "name", "título", "titolo", "evento"),
        "name",
        required=True,
    ),
    "end": ColumnRequest(("end time", "ends", "until", "to", "finish", "fim", "fine"), "clock"),
    "end_date": ColumnRequest(("last day",)),
    "place": ColumnRequest(("location", "venue", "where", "local", "lugar", "luogo"), "name"),
    "note": ColumnRequest(("notes", "description", "details", "nota", "notas"), "name"),
    # Calendar programs export these two.
    "all_day": ColumnRequest(("all day event",)),
    "private": ColumnRequest(),
}
# Where an event's end may be written.
_END_COLUMNS = "end", "end_date", "time", "date"
_NO = ("", "false", "no", "n", "0", "falso", "não")
_HAS_DATE = re.compile(r"\d{4}|\d+/\d+|\d-\d+-\d")
_RANGE = re.compile(r"(?i)(?<!UT)(?<!UTC)(?<!GMT) ?(?:[-–—]|\bto\b) ?(?=\d)")
_HALF = re.compile(r"(?i)[ap]\.? ?m")
_BARE_HOUR = re.compile(r"([1-9]|1[01])([:.]\d\d)?")
_MIDNIGHT = r"(?i)12:00(:00)? ?am|0?0:00(:00)?"
_AMBIGUOUS = "it is ambiguous. Put am or pm after both times"
_ZONE = re.compile(rf"(?i)(?<=[\dm. ])\(?({clocks.ZONE_WORD})\)?$")


def table_events(raw: RawTable, options: ReadOptions, zone: tzinfo) -> Iterator[ClubEvent]:
    """Yield the public events. Times are on the clocks of `zone`, unless the file names others."""
    table = describe(raw, REQUESTS, options)
    _refuse_undated_foot(table)
    table.require("date", "title")
    blank = [""] * len(table)
    cells = {name: table.texts(name) if name in table else blank for name in REQUESTS}
    rows = [dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)]
    for row in rows:
        if not row["end_date"] and _HAS_DATE.search(row["end"]):
            row["end_date"], row["end"] = row["end"], ""
    firsts, lasts = _dates(table, [row["end_date"] for row in rows])
    for index, row in enumerate(rows):
        if row["private"].lower() in _NO:
            yield _event(table, index, row, firsts[index], lasts[index], zone)
    left_out = ", ".join(map(quoted, table.ignored))
    table.announce(left_out and f"left out {left_out}")


def _refuse_undated_foot(table: UserTable) -> None:
    """Refuse last rows such as `TBC,,Party`, which in other tables would be foot notes."""
    at = table.columns["title"].position
    for number, cells in table.raw.rows:
        title = "".join(cells[at : at + 1]).strip()
        is_event = sum(map(bool, cells)) > 1 and title not in ("", table.heading("title"))
        if number > table.rows[-1] and is_event and not is_comment(cells):
            raise AlmanacError(
                f"{table.path}, row {number}: {quoted(title)} has no date. Give it one, or put "
                "a # and a space before the row."
            )


def _dates(table: UserTable, ends: list[str]) -> tuple[list[datetime], list[datetime | None]]:
    """Return the first and last dates, read together so that day and month have one order."""
    column = table.columns["date"]
    heading = column.heading
    if any(ends):
        heading += " / " + table.heading("end_date" if "end_date" in table else "end")
    both = replace(column, cells=[*column.cells, *ends], heading=heading)
    joined = replace(table, columns={"date": both}, rows=np.tile(table.rows, 2))
    moments = joined.dates("date").tolist()
    return moments[: len(table)], moments[len(table) :]


def _event(
    table: UserTable,
    index: int,
    row: dict[str, str],
    first: datetime,
    last: datetime | None,
    zone: tzinfo,
) -> ClubEvent:
    texts = row["title"], row["place"], row["note"], f"row {table.rows[index]}"
    is_all_day = row["all_day"].lower() not in _NO or re.fullmatch("(?i)all.?day", row["time"])
    start_text, *ends = _RANGE.split(row["time"], 1)
    end_text = ends[0] if ends else row["end"]
    # The column that an error names.
    name = "time" if row["time"] else "date"
    try:
        if ends and row["end"]:
            raise ValueError("the end is given twice. Keep only one")
        if _HALF.search(end_text) and _BARE_HOUR.fullmatch(start_text):
            raise ValueError(_AMBIGUOUS)
        if ends and (named := _ZONE.search(end_text)) and not _ZONE.search(start_text):
            start_text += f" {named[1]}"
        stated = _stated_zone(table, "time" if "time" in table else "date", zone)
        start = None if is_all_day else _moment(first, start_text, stated, zone)
        name = next(
            each for each in _END_COLUMNS if each in table and table.columns[each].cells[index]
        )
        if start and (end_text or (last and last.time() != time())):
            day = last or datetime.combine(first, time())
            end = _moment(day, end_text, start.tzinfo or zone, zone)
        elif is_all_day and last and last > first and re.fullmatch(_MIDNIGHT, end_text):
            # Outlook ends an all-day event at the start of the next day.
            last, end = last - timedelta(1), None
        elif end_text and not is_all_day:
            raise ValueError("the event has an end but no start. Give it a time")
        else:
            end = None
        if start and end and not last and end < start:
            # An end at 9:00 after a start at 19:00 may be meant for the same evening.
            if _BARE_HOUR.fullmatch(end_text) and end + timedelta(hours=12) > start:
                raise ValueError(_AMBIGUOUS)
            end += timedelta(1)
        if (last and last.date() < first.date()) or (start and end and end < start):
            raise ValueError("the event ends before it starts")
        start, end = (each and each.astimezone(zone) for each in (start, end))
    except (ValueError, OverflowError) as error:
        raise table.error(index, name, str(error)) from None
    first_day = (start or first).date()
    last_day = last_day_of(start, end) if start and end else (last or start or first).date()
    return ClubEvent(first_day, max(first_day, last_day), start, end, *texts)


def _stated_zone(table: UserTable, name: str, site: tzinfo) -> tzinfo:
    column = table.columns[name]
    return _zone(clocks.StatedClock(column.time_scale, column.zone), site)


def _zone(clock: clocks.StatedClock, site: tzinfo) -> tzinfo:
    if not clock.scale or clock.zone == clocks.LOCAL:
        return site
    if clock.scale == "TT" or clock.zone in (clocks.SUNDIAL, "LMT"):
        raise ValueError("its times are not those of a clock. Give them in UT or in a zone")
    return site_zone(clock.zone, 0) if clock.zone else UTC


def _moment(day: datetime, text: str, stated: tzinfo, site: tzinfo) -> datetime | None:
    """Return a date at a cell's time of day, or at its own if it has one. Raises ValueError."""
    if not text:
        return day.replace(tzinfo=stated) if day.time() != time() else None
    if day.time() != time():
        raise ValueError("the date has a time of day too. Keep only one")
    if named := _ZONE.search(text):
        text, stated = text[: named.start()], _zone(clocks.clock_in(named[1]), site)
    # As in 19.30 or 7.30 pm. A spreadsheet's 0.75 is a part of a day, and is refused.
    text = re.sub(r"^(?!0\.)(\d\d?)\.(?=\d\d(?!\d))", r"\1:", text.strip())
    moment = (day + timedelta(seconds=round(read_clock(text)))).replace(tzinfo=stated)
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise ValueError("the clocks were changed then. Put the zone after it, as in 01:30 UTC+1")
    return moment
