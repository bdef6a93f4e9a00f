"""Turns the dates and times that a file prints into instants."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from almanac.analysis.audit.events.kinds import Kind
from almanac.analysis.audit.events.listing import Blank, Contents, Entry, Listed, Listing
from almanac.analysis.audit.events.zones import TT, zone_of
from almanac.errors import AlmanacError
from almanac.reading.cells import NO_VALUE, BadCell, quoted
from almanac.reading.clocks import clock_in
from almanac.reading.dates import order_in, read_dates
from almanac.reading.events.moments import (
    TimeOfDay,
    date_step_s,
    find_moment,
    has_year,
    read_time,
)
from almanac.reading.grids import month_named
from almanac.reading.headings import unit_named
from almanac.reading.options import ReadOptions
from almanac.reading.serials import spell_out
from almanac.reading.table import UserTable
from almanac.settings import FIRST_YEAR, LAST_YEAR
from almanac.sky.time import DAY_S, julian_date, new_year_jd

# The signs for a body that stays up or down all day. USNO's are as wide as its 0617 or 06:17.
_USNO_STAYS = {"*": "up", "/": "up", "-": "down", "=": "down"}
STAYS = {sign * width: side for sign, side in _USNO_STAYS.items() for width in (4, 5)}
STAYS |= {"□": "up", "//": "up", "■": "down"}
_NO_EVENT = NO_VALUE | {"none", "--:--", "-:-", "no"}
_DECIMAL = re.compile(r"(\d\d?)(?:[.,](\d+))?")
_HOURS = re.compile(r"(?i)decimal|[(\[_ ](?:h|hrs?|hours|horas|ore)[)\]]?$")
# So many different decimals that all lie below .60 can only be minutes.
SURELY_MINUTES = 12
_NO_YEAR = "its year is not given. Give --year, or put the year in the title"


def read_listing(contents: Contents, year: int | None, remarks: list[str]) -> Listing:
    """Return the events with their instants. What had to be assumed is added to `remarks`."""
    path, options = contents.table.path, contents.table.options
    entries = _with_years(path, contents.entries, year, remarks)
    days_jd = _days_jd(contents.table, entries)
    hour_steps_s = _decimal_hours(path, entries, options.units or (), remarks)
    events, blanks, has_halves = [], [], False
    for entry, day_jd in zip(entries, days_jd, strict=True):
        if contents.by_day and (entry.time in STAYS or entry.time.lower() in _NO_EVENT):
            if np.isfinite(day_jd):
                stays = STAYS.get(entry.time, "")
                blanks.append(Blank(entry.row, entry.kind, day_jd + 0.5, stays))
            continue
        try:
            event, has_half = _listed(entry, day_jd, hour_steps_s.get(entry.heading))
        except ValueError as error:
            raise _fault(path, entry, entry.time, str(error)) from None
        events.append(event)
        has_halves |= has_half
    if not events:
        raise AlmanacError(f"{path} has no times to audit: all its cells are blank or signs.")
    return Listing(_without_padding(events), blanks, contents.by_day, has_halves)


def _decimal_hours(
    path: Path, entries: Sequence[Entry], units: Sequence[str], remarks: list[str]
) -> dict[str, float]:
    """Return the headings of the columns in decimal hours, and what their last figure is worth.

    7.75 is a quarter to eight, but 7.45 may be that too, and 0.3229 is a part of a day.
    """
    by_heading = defaultdict(list)
    for entry in entries:
        if (found := _DECIMAL.fullmatch(entry.time)) and found[2]:
            by_heading[entry.heading].append(found)
    every = [found for cells in by_heading.values() for found in cells]
    tenths = [found[2][0] for found in every]
    are_hours = sum(tenth >= "6" for tenth in tenths) > max(1, len(tenths) / 10)
    if wrong := [text for text in units if unit_named(text.rpartition("=")[2]) != "h"]:
        raise AlmanacError(f"--unit {wrong[0]!r} cannot be used: times of events can only be in h.")
    are_hours |= bool(units)
    steps_s = {}
    for heading, cells in by_heading.items():
        places = max(len(found[2]) for found in cells)
        is_stated = bool(_HOURS.search(heading))
        if places > 3 and not is_stated and not any(int(found[1]) for found in cells):
            continue
        is_long = sum(len(found[2]) > 2 for found in cells) > len(cells) / 2
        if is_long or are_hours or "decimal" in heading.lower() or (is_stated and places == 1):
            steps_s[heading] = max(3600 / 10**places, 1)
        elif is_stated and len({found[2] for found in every}) < SURELY_MINUTES:
            raise AlmanacError(
                f"{path}: under {quoted(heading)}, {quoted(cells[0][0])} may be decimal hours, or "
                "hours and minutes. Write times like 7:45, or give --unit COLUMN=h for decimals."
            )
    if steps_s:
        remarks.append("times are decimal hours")
    return steps_s


def _listed(entry: Entry, day_jd: float, hour_step_s: float | None) -> tuple[Listed, bool]:
    """Return an event, and whether its time says a.m. or p.m."""
    beside = None
    if entry.beside_jd_tt:
        try:
            jd_tt = float(entry.beside_jd_tt.replace(",", "."))
        except ValueError:
            jd_tt = np.nan
        if not new_year_jd(FIRST_YEAR) - 1 < jd_tt < new_year_jd(LAST_YEAR + 1) + 1:
            raise ValueError(f"the Julian date beside it, {quoted(entry.beside_jd_tt)}, is wrong")
        beside = Listed(entry.row, entry.kind, jd_tt, date_step_s(entry.beside_jd_tt), TT)
    if not entry.time:
        step_s = date_step_s(entry.date)
        written_jd = day_jd + 0.5 * (step_s == DAY_S and day_jd % 1 == 0.5)
        return Listed(
            entry.row, entry.kind, written_jd, step_s, zone_of(entry.clock), beside
        ), False
    if hour_step_s and _DECIMAL.fullmatch(entry.time):
        if (hours := float(entry.time.replace(",", "."))) > 24:
            raise ValueError("there is no such time of day")
        time = TimeOfDay(3600 * hours, hour_step_s, "", has_half=False)
    else:
        time = read_time(entry.time, bare_is_hour=not entry.kind.is_local)
    written_jd = day_jd + time.seconds / DAY_S
    zone = zone_of(clock_in(time.zone) if time.zone else entry.clock)
    return Listed(entry.row, entry.kind, written_jd, time.step_s, zone, beside), time.has_half


def _without_padding(events: list[Listed]) -> list[Listed]:
    """Return the events as printed to the minute, if a spreadsheet gave them all 00 seconds."""
    to_seconds = [each for each in events if each.step_s <= 1]
    if any(round((each.written_jd % 1) * DAY_S) % 60 for each in to_seconds):
        return events
    return [each._replace(step_s=60) if each.step_s <= 1 else each for each in events]


def _with_years(
    path: Path, entries: Sequence[Entry], given: int | None, remarks: list[str]
) -> list[Entry]:
    """Return the entries with whole dates. A list without years may run on past December."""
    whole, stated = [], set()
    seen: set[Kind] = set()
    last_year, last_month, years_on = None, 0, 0
    for entry in entries:
        # A weekday or a mark beside the date is left out.
        date = find_moment(entry.date).date or entry.date
        if not date:
            raise AlmanacError(f"{path}, row {entry.row}: the event has no date. Fill it in.")
        if not has_year(date):
            if not (year := entry.year or given):
                raise _fault(path, entry, date, _NO_YEAR)
            stated.add(year)
            month = max(map(month_named, date.replace("-", " ").split()))
            if year != last_year:
                years_on, seen = 0, set()
            elif last_month >= 11 and 1 <= month <= 2 and entry.kind in seen:
                years_on, seen = years_on + 1, set()
                remarks.append(f"from row {entry.row} the year is taken to be {year + years_on}")
            seen.add(entry.kind)
            last_year, last_month = year, month
            date = f"{date} {year + years_on}" if "." not in date[-3:-1] else f"{year} {date}"
        whole.append(entry._replace(date=date))
    is_used = given in stated or any(str(given) in entry.date for entry in whole)
    if given and not is_used:
        raise AlmanacError(f"{path} gives its own year, which is not {given}. Leave out --year.")
    return whole


def _days_jd(table: UserTable, entries: Sequence[Entry]) -> list[float]:
    """Return each entry's date. It is NaN for a blank on a day that its month does not have."""
    path, options = table.path, table.options
    heading = table.heading("date") if "date" in table else ""
    order = options.date_order or order_in(heading)
    is_void = [_is_void(each, options) for each in entries]
    cells = ["" if void else each.date for each, void in zip(entries, is_void, strict=True)]
    try:
        moments = read_dates(
            spell_out(cells, heading, table.raw).cells, order, options.calendar or ""
        )
    except BadCell as bad:
        raise _fault(path, entries[bad.index], cells[bad.index], bad.cause) from None
    days_jd = np.where(is_void, np.nan, julian_date(moments))
    outside = (days_jd < new_year_jd(FIRST_YEAR)) | (days_jd >= new_year_jd(LAST_YEAR + 1))
    if outside.any():
        entry = entries[int(outside.argmax())]
        raise _fault(path, entry, entry.date, f"DE440 allows only {FIRST_YEAR} to {LAST_YEAR}")
    return list(days_jd.tolist())


def _is_void(entry: Entry, options: ReadOptions) -> bool:
    """Return whether it is a grid's empty cell for a day such as 30 February."""
    is_empty = entry.kind.is_local and not any(map(str.isdecimal, entry.time))
    if not is_empty or entry.date[:3] not in ("29 ", "30 ", "31 "):
        return False
    try:
        read_dates([entry.date], options.date_order, options.calendar or "")
    except BadCell:
        return True
    return False


def _fault(path: Path, entry: Entry, cell: str, cause: str) -> AlmanacError:
    return AlmanacError(f"{path}, row {entry.row}: {quoted(cell)} cannot be used: {cause}.")
