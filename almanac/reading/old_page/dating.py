"""The date of each row of a page, from its cells, its titles and the year that the user gives."""

import re
from bisect import bisect
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from almanac.errors import AlmanacError
from almanac.reading import limits
from almanac.reading.cells import BadCell, Row, quoted
from almanac.reading.months import MONTH_NAMES
from almanac.reading.old_page import vocabulary as v
from almanac.reading.old_page.days import Date, Day, read_day, weekday_of, whole_dates
from almanac.reading.old_page.title import Title, instant_named
from almanac.reading.raw import RawTable
from almanac.words import rows_named


def needs_dating(calendar: Mapping[str, int], sample: Sequence[Sequence[str]]) -> bool:
    """Return whether some row leaves part of its date to the rows or the title above it."""
    if not calendar:
        return False
    if "hour" in calendar and any(":" not in cells[calendar["hour"]] for cells in sample):
        return True
    try:
        days = [_day_of(cells, calendar) for cells in sample]
    except ValueError:
        days = [read_day(cells[calendar["day"]]) or Day(1, 1, 1) for cells in sample]
    is_timed = "hour" in calendar
    return any(is_timed if day.day is None else not (day.year and day.month) for day in days)


def dated_rows(
    raw: RawTable,
    rows: Iterable[Row],
    calendar: Mapping[str, int],
    title: Title,
    titles: Mapping[int, Title],
    year: int | None,
    *,
    julian: bool,
) -> tuple[dict[int, str], Title, list[str]]:
    """Return each row's date by its number, the title with what the rows add, and remarks.

    `titles` are those between the rows of values, by their own numbers.
    """
    numbers, days, hours = _read_rows(raw, rows, calendar)
    julian = julian or title.old_style
    stated = _stated_above(numbers, titles)
    first_year = _first_year(raw, title, days[0], year)
    stated[0] = Day(first_year, title.month)
    try:
        dates, unannounced = whole_dates(days, stated, julian=julian)
    except BadCell as bad:
        raise AlmanacError(f"{raw.path}, row {numbers[bad.index]}: {bad.cause}.") from None
    month = "the year" if days[0].month else MONTH_NAMES[title.month - 1]
    source = "the title" if title.years else "--year" if days[0].month else "the title and --year"
    remarks = [] if days[0].year else [f"{month} {first_year}, from {source}"]
    if unannounced:
        where = rows_named([numbers[index] for index in unannounced])
        remarks.append(f"the next month is taken to begin where the days start again, in {where}")
    remarks += _check_weekdays(raw, numbers, days, dates, julian)
    texts = [f"{year:04}-{month:02}-{day:02}" for year, month, day in dates]
    if hours:
        if any(instant_named(v.plain(hour)) for hour in hours):
            title = replace(title, astronomical_day=True, kind_of_time=title.kind_of_time or "mean")
            remarks.append("each midnight is taken to follow the noon of its date")
        texts = [f"{text} {_clock(hour)}" for text, hour in zip(texts, hours, strict=True)]
    return dict(zip(numbers, texts, strict=True)), title, remarks


def _read_rows(
    raw: RawTable, rows: Iterable[Row], calendar: Mapping[str, int]
) -> tuple[list[int], list[Day], list[str]]:
    numbers: list[int] = []
    days, hours = [], []
    for number, cells in rows:
        if len(numbers) == limits.MOST_ROWS:
            raise limits.too_many_rows(raw.path)
        try:
            day = _day_of(cells, calendar)
            if day.day is None and "hour" not in calendar:
                raise ValueError("the day of the month is missing. Fill it in or drop the row")
        except ValueError as error:
            raise AlmanacError(f"{raw.path}, row {number}: {error}.") from None
        numbers.append(number)
        days.append(day)
        if "hour" in calendar:
            hours.append(cells[calendar["hour"]])
    return numbers, days, hours


def _day_of(cells: Sequence[str], calendar: Mapping[str, int]) -> Day:
    """Return what a row's own cells say of its date. Raises ValueError."""
    said = {}
    for part, position in calendar.items():
        cell = "" if v.is_ditto(cells[position]) else cells[position]
        if part == "weekday":  # A Sunday often has the name of its feast instead.
            word = v.plain(cell).partition(" ")[0]
            said[part] = Day(weekdays=v.weekdays_named(word)) if word else Day()
        elif part == "month" and cell.isdecimal() and 1 <= int(cell) <= 12:
            said[part] = Day(month=int(cell))
        elif part != "hour":
            day = read_day(cell)
            if day is None or (part != "day" and day.day is not None):
                raise ValueError(f"{quoted(cell)} is not a {part}")
            said[part] = day
    parts = said.values()
    return Day(
        max(part.year for part in parts),
        max(part.month for part in parts),
        said["day"].day,
        frozenset().union(*(part.weekdays for part in parts)),
    )


def _stated_above(numbers: Sequence[int], titles: Mapping[int, Title]) -> dict[int, Day]:
    """Return the month and year that titles give, by the index of the first row below them."""
    stated: dict[int, Day] = {}
    for number, title in titles.items():
        index = bisect(numbers, number)
        earlier = stated.get(index, Day())
        year = title.years[0] if len(title.years) == 1 else 0
        stated[index] = Day(year or earlier.year, title.month or earlier.month)
    return stated


def _first_year(raw: RawTable, title: Title, first: Day, given: int | None) -> int:
    """Return the year of the first row, from the row, the title or the user."""
    years = (first.year,) if first.year else title.years
    if given and years and given not in years:
        raise AlmanacError(
            f"{raw.path} says that it is for {years[0]}, but --year is {given}. Leave out --year."
        )
    if not given and len(years) != 1:
        cause = f"its title names {' and '.join(map(str, years))}" if years else "it has no year"
        raise AlmanacError(
            f"The dates of {raw.path} cannot be completed: {cause}. "
            "Give --year, or put the month and year in a title above the headings."
        )
    return given or years[0]


def _check_weekdays(
    raw: RawTable, numbers: Sequence[int], days: Sequence[Day], dates: Sequence[Date], julian: bool
) -> list[str]:
    """Return a remark on any few weekdays that are wrong. If most are, so are the dates."""
    named = [index for index, day in enumerate(days) if day.weekdays]

    def wrong_in(is_julian: bool) -> list[int]:
        return [
            index
            for index in named
            if dates[index][1:] != (2, 29)
            and weekday_of(*dates[index], julian=is_julian) not in days[index].weekdays
        ]

    wrong = wrong_in(julian)
    if 2 * len(wrong) > len(named):
        year, month, day = dates[wrong[0]]
        weekday = v.WEEKDAYS[weekday_of(year, month, day, julian=julian)].split()[0].title()
        remedy = "Check the year and the month"
        if 2 * len(wrong_in(not julian)) < len(named):
            remedy += f", or give --calendar {'gregorian' if julian else 'julian'}"
        raise AlmanacError(
            f"{raw.path}, row {numbers[wrong[0]]}: the weekdays do not fit the dates, for "
            f"{day} {MONTH_NAMES[month - 1]} {year} was a {weekday}. {remedy}."
        )
    return [f"the weekday is wrong in {rows_named([numbers[at] for at in wrong])}"] if wrong else []


def _clock(hour: str) -> str:
    """Return an hour as a time of day. Noon and midnight are those of the astronomical day."""
    if instant := instant_named(v.plain(hour)):
        return "0:00" if instant.endswith("noon") else "12:00"
    return re.sub(r"^(\d\d?) ?[hʰ]?$", r"\1:00", hour)
