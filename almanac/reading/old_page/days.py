"""Whole dates for a page that gives only the day of the month on each row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from almanac.reading.cells import BadCell
from almanac.reading.months import MONTH_NAMES
from almanac.reading.old_page import vocabulary as v
from almanac.reading.old_page.title import year_named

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


@dataclass
class Calendar:
    """The rows' dates as year, month and day, and the rows at which a month began unannounced."""

    dates: list[tuple[int, int, int]] = field(default_factory=list)
    unannounced: list[int] = field(default_factory=list)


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


def whole_dates(days: Sequence[Day], stated: Mapping[int, Day], *, julian: bool) -> Calendar:
    """Return each row's date. `stated` has the month or year that is named above a row.

    The dates stay in the page's own calendar. Raises BadCell.
    """
    calendar = Calendar()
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
            calendar.unannounced.append(index)
        if not new_year and new_month and month - new_month >= 6:
            new_year = year + 1
        if index == 0 and not row.year and _opens_a_year(days):
            new_year -= 1
        year, month, previous = new_year or year, new_month or month, day
        if not month:
            raise BadCell(index, "no month is named. Put it in a title above the headings")
        try:
            calendar.dates.append(_within_month(year, month, day, julian))
        except ValueError as error:
            raise BadCell(index, str(error)) from None
    return calendar


def weekday_of(year: int, month: int, day: int, *, julian: bool) -> int:
    """Return the day of the week, with Monday as 0."""
    if not julian:
        return date(year, month, day).weekday()
    # The Julian calendar's weekdays repeat in 28 years, and it is 13 days behind in these.
    like_year = 2000 + (year - 2000) % 28
    return (date(like_year, month, day).weekday() + 13) % 7


def _turns(previous: int, days: Sequence[Day], index: int) -> bool:
    """Return whether the days fall back to the start of a month, and are not just misprinted."""
    day = days[index].day
    following = days[index + 1].day if index + 1 < len(days) else None
    if day is None or previous < LATE_DAY or day > EARLY_DAY:
        return False
    return following is None or following <= previous


def _opens_a_year(days: Sequence[Day]) -> bool:
    """Return whether the table of a year begins with one row of the December before it."""
    return len(days) > 2 and days[0].month == 12 and days[1].month == 1


def _within_month(year: int, month: int, day: int, julian: bool) -> tuple[int, int, int]:
    """Return the date itself. A page may open its month on day 0, and run one day past its end."""
    length = _month_length(year, month, julian)
    if day > length + 1:
        raise ValueError(f"{MONTH_NAMES[month - 1]} {year} has no day {day}")
    if day > length:
        return year + month // 12, month % 12 + 1, 1
    if day == 0:
        year, month = (year, month - 1) if month > 1 else (year - 1, 12)
        return year, month, _month_length(year, month, julian)
    return year, month, day


def _month_length(year: int, month: int, julian: bool) -> int:
    if month != 2:
        return 30 if month in (4, 6, 9, 11) else 31
    is_leap = year % 4 == 0 and (julian or year % 100 != 0 or year % 400 == 0)
    return 29 if is_leap else 28
