"""Whole dates for a page that gives only the day of the month on each row."""

import re
from calendar import monthrange, weekday
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from almanac.reading.cells import BadCell
from almanac.reading.months import MONTH_NAMES
from almanac.reading.old_page import vocabulary as v
from almanac.reading.old_page.title import year_named

Date = tuple[int, int, int]

# With no month named, the days are taken to turn into the next only between these.
LATE_DAY, EARLY_DAY = 20, 11
_ENDINGS = {"st", "nd", "rd", "th", "d", "er", "o", "de", "feira"}


@dataclass(frozen=True)
class Day:
    """What one row says of its date; 0 is not said. `weekdays` are those that it may mean."""

    year: int = 0
    month: int = 0
    day: int | None = None
    weekdays: frozenset[int] = frozenset()


def read_day(cell: str) -> Day | None:
    """Return what a cell such as `9`, `Thur. 9` or `Jan. 9` says, or None if it is no such cell."""
    cell = re.sub(r"^(\d+)[.,]0+$", r"\1", cell)  # As a spreadsheet may save a whole number.
    if re.search(r"\d[-/.,:]\d|^[-+−]", cell):
        return None
    year = month = 0
    days: list[int] = []
    weekdays: frozenset[int] = frozenset()
    for word in v.plain(cell).split():
        if word.isdecimal() and len(word) <= 2:
            days.append(int(word))
        elif word in _ENDINGS and (days or weekdays):
            continue
        elif year_named(word):
            year = year_named(word)
        elif v.month_named(word) and not month:
            month = v.month_named(word)
        elif v.weekdays_named(word):
            weekdays = v.weekdays_named(word)
        else:
            return None
    return Day(year, month, days[0] if days else None, weekdays) if len(days) <= 1 else None


def whole_dates(
    days: Sequence[Day], stated: Mapping[int, Day], *, julian: bool
) -> tuple[list[Date], list[int]]:
    """Return each row's date, and the indexes of the rows at which a month begins unannounced.

    `stated` has what is named above a row. The dates stay in the page's calendar. Raises BadCell.
    """
    dates, unannounced = [], []
    year = month = 0
    previous = None
    for index, row in enumerate(days):
        above = stated.get(index, Day())
        day = previous if row.day is None else row.day
        new_year, new_month = row.year or above.year, row.month or above.month
        if day is None:
            raise BadCell(index, "the day of the month is missing. Fill it in")
        if not new_month and previous is not None and _turns(previous, days, index):
            new_month = month % 12 + 1
            unannounced.append(index)
        if not new_year and new_month and month - new_month >= 6:
            new_year = year + 1
        if index == 0 and not row.year and [each.month for each in days[:2]] == [12, 1]:
            raise BadCell(index, "its December may be that of the year before. Add its year")
        year, month, previous = new_year or year, new_month or month, day
        if not month:
            raise BadCell(index, "no month is named. Put it in a title above the headings")
        try:
            dates.append(_within_month(year, month, day, julian))
        except ValueError as error:
            raise BadCell(index, str(error)) from None
    return dates, unannounced


def weekday_of(year: int, month: int, day: int, *, julian: bool) -> int:
    """Return the day of the week, with Monday as 0."""
    return (weekday(_like_year(year, julian), month, day) + 13 * julian) % 7


def _like_year(year: int, julian: bool) -> int:
    """Return a Gregorian year with the same months. A Julian year is 13 days behind its like."""
    return 2000 + (year - 2000) % 28 if julian else year


def _turns(previous: int, days: Sequence[Day], index: int) -> bool:
    """Return whether the days fall back to the start of a month, and are not just misprinted."""
    day = days[index].day
    following = days[index + 1].day if index + 1 < len(days) else None
    if day is None or previous < LATE_DAY or day > EARLY_DAY:
        return False
    return following is None or following <= previous


def _within_month(year: int, month: int, day: int, julian: bool) -> Date:
    """Return the date itself. A page may open its month on day 0, and run one day past its end."""
    length = monthrange(_like_year(year, julian), month)[1]
    if day > length + 1:
        raise ValueError(f"{MONTH_NAMES[month - 1]} {year} has no day {day}")
    if day > length:
        return year + month // 12, month % 12 + 1, 1
    if day == 0:
        year, month = (year, month - 1) if month > 1 else (year - 1, 12)
        return year, month, monthrange(_like_year(year, julian), month)[1]
    return year, month, day
