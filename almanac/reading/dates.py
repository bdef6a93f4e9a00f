"""Dates as people spell them, with or without a time of day."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from almanac.reading.cells import BadCell, pattern_of, quoted
from almanac.reading.months import is_weekday, month_number, plain
from almanac.sky.time import DAY_S, UNIX_EPOCH_JD
from almanac.vectors import Array

ORDERS = ("dmy", "mdy")
CALENDARS = ("gregorian", "julian")

_FILLERS = {"st", "nd", "rd", "th", "er", "o", "of", "the", "de", "del", "at", "年", "月", "日"}
_CLOCK = re.compile(
    r"""(?:^|(?<=\d)t|[\s,_]+)(?P<h>\d{1,2})
    (?: (?: :|\ ?h\ ?) (?P<m>\d{1,2}(?:[.,]\d+)?)
        (?: (?: :|\ ?m(?:in)?\ ?) (?P<s>\d{1,2}(?:[.,]\d+)?) \ ?s? | \ ?m(?:in)? )?
      | \ ?h | (?=\ ?[ap]\.?\ ?m) )
    \ ?(?:(?P<half>[ap])\.?\ ?m\.?)?
    \ ?(?:z|ut[c1]?|gmt)?\ ?(?:(?P<sign>[-+])(?P<zone_h>\d{1,2})(?::?(?P<zone_m>\d\d))?)?$""",
    re.VERBOSE,
)
_JULIAN_DATE = re.compile(r"(?:jd ?)?([12][ ,]?\d{3}[ ,]?\d{3})(?:[.,](\d*))?")
_ISO_PATTERN = re.compile(rb"(1111-11-11([T ]11:11(:11(\.1{1,3})?)?Z?)?)?")
_DAY_AND_CLOCK_PATTERN = re.compile(rb"1{1,4}[-/.](11?|[A-Za-z]{3})[-/.]1{1,4} 11?:11(:11)?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:t(\d\d)(\d\d)(\d\d)?z?)?")
_NUMBER = re.compile(r"\d{3,5}([.,]\d+)?")
_DECIMAL_DAY = re.compile(r"(\d{4}[-/ ]+\w+\.?[-/ ]+\d{1,2})[.,](\d+)")
_EXAMPLE = "Write it like 1807-03-21 or 21 March 1807 14:30"


class Written(NamedTuple):
    """If `either`, the month and the day may be the other way round. Year 0 counts from 1970."""

    year: int
    month: int
    day: int
    seconds: float = 0.0
    either: bool = False


def read_dates(cells: Sequence[str], order: str | None, calendar: str) -> Array:
    """Return Gregorian times to the millisecond, and NaT for an empty cell. Raises BadCell."""
    patterns = set(map(pattern_of, cells))
    # The commonest forms are read in bulk. If that fails, a cell is at fault and must be found.
    with suppress(ValueError):
        if calendar != "julian" and all(map(_ISO_PATTERN.fullmatch, patterns)):
            return _read_iso(cells)
        if all(map(_DAY_AND_CLOCK_PATTERN.fullmatch, patterns)):
            return _read_days_and_clocks(cells, order, calendar)
    return _read_singly(cells, order, calendar)


def order_in(heading: str) -> str | None:
    """Return the order of day and month that a heading such as DD/MM/YYYY shows."""
    found = re.search(r"(?i)\b(dd\Wmm|mm\Wdd)\Wyy", heading)
    return found and ("dmy" if found[0][0] in "Dd" else "mdy")


def _read_singly(cells: Sequence[str], order: str | None, calendar: str) -> Array:
    written: dict[int, Written] = {}
    for index, cell in enumerate(cells):
        try:
            if cell:
                written[index] = _written(cell)
        except ValueError as error:
            raise BadCell(index, str(error)) from None
    order = order or _order(written, cells)
    milliseconds = []
    for index, (year, month, day, seconds, either) in written.items():
        if either and order == "mdy":
            month, day = day, month
        try:
            days = _days_from_1970(year, month, day, calendar) if year else 0
        except ValueError as error:
            hint = f", when read as {order}" if either else ""
            raise BadCell(index, f"{error}{hint}") from None
        milliseconds.append(round(1000 * (days * DAY_S + seconds)))
    moments = np.full(len(cells), "NaT", "datetime64[ms]")
    moments[list(written)] = np.array(milliseconds, np.int64).astype(moments.dtype)
    return moments


def _read_iso(cells: Sequence[str]) -> Array:
    """Return the times of cells that are all like 2027-03-21T14:30. Raises ValueError."""
    moments = np.array([cell.removesuffix("Z") for cell in cells], "datetime64[ms]")
    if (moments < np.datetime64("0001-01-01")).any():
        raise ValueError("there is no year 0")
    return moments


def _read_days_and_clocks(cells: Sequence[str], order: str | None, calendar: str) -> Array:
    """Return the times of cells that are all like 21/03/2027 14:30, reading each day only once."""
    index_of_day: dict[str, int] = {}
    indices, seconds = [], []
    for day, clock in map(str.split, cells):
        indices.append(index_of_day.setdefault(day, len(index_of_day)))
        seconds.append(read_clock(clock))
    midnights = _read_singly(list(index_of_day), order, calendar)
    return np.asarray(midnights[indices] + np.array(seconds, int).astype("timedelta64[s]"))


@lru_cache(4096)
def read_clock(cell: str) -> float:
    """Return seconds from midnight, in UT if a zone is given. Raises ValueError with the cause."""
    text = plain(cell)
    if re.fullmatch(r"\d{1,2}( \d{1,2}){1,2}([.,]\d+)?", text):
        text = text.replace(" ", ":")
    if not (found := _CLOCK.match(text)):
        raise ValueError("it is not a time of day. Write it like 14:30 or 14:30:05.2")
    return _seconds(found)


def _written(cell: str) -> Written:
    """Return a cell's date and time as they stand. Raises ValueError with the cause."""
    text = plain(cell)
    if found := _COMPACT.fullmatch(text):
        text = "{}-{}-{} {}:{}:{}".format(*found.groups("0"))
    elif found := _JULIAN_DATE.fullmatch(text):
        days = int(re.sub(r"\D", "", found[1])) - UNIX_EPOCH_JD + float(f"0.{found[2] or 0}")
        return Written(0, 0, 0, days * DAY_S)
    elif _NUMBER.fullmatch(text):
        raise ValueError(f"it is a number that may count years or days. {_EXAMPLE}")
    seconds = 0.0
    if found := _CLOCK.search(text):
        text, seconds = text[: found.start()], _seconds(found)
    elif found := _DECIMAL_DAY.fullmatch(text):
        text, seconds = found[1], DAY_S * float(f"0.{found[2]}")
    year, month, day, either = _day(text)
    return Written(year, month, day, seconds, either)


def _seconds(clock: re.Match[str]) -> float:
    """Return the seconds from midnight in UT, from what `_CLOCK` found."""
    hours, minutes, seconds, zone_h, zone_m = (
        float((clock[name] or "0").replace(",", "."))
        for name in ("h", "m", "s", "zone_h", "zone_m")
    )
    total_s = 3600 * hours + 60 * minutes + seconds
    latest_s = 13 * 3600 - 1e-9 if clock["half"] else DAY_S
    if max(minutes, zone_m) >= 60 or seconds >= 61 or zone_h > 14 or total_s > latest_s:
        raise ValueError("there is no such time of day")
    if clock["half"]:
        total_s %= DAY_S / 2
    if clock["half"] == "p":
        total_s += DAY_S / 2
    zone_s = 3600 * zone_h + 60 * zone_m
    return total_s + zone_s if clock["sign"] == "-" else total_s - zone_s


@lru_cache(4096)
def _day(text: str) -> tuple[int, int, int, bool]:
    """Return the year, month and day, and whether the last two may be the other way round."""
    numbers = re.findall(r"\d+", text)
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in _FILLERS]
    months = [month for word in words if (month := month_number(word))]
    if len(numbers) == 3 and len(months) == 1 and is_weekday(words[0]):
        months = []  # In "mar. 3/4/1807" it is Tuesday.
    strange = [word for word in words if not month_number(word) and not is_weekday(word)]
    if strange or len(numbers) + bool(months) != 3 or re.search(r"[^\w\s,./'’°-]|^-", text):
        lacks_year = not strange and len(numbers) + bool(months) == 2 and len(max(numbers)) < 3
        raise ValueError(f"it {'has no year' if lacks_year else 'is not a date'}. {_EXAMPLE}")
    year_first = len(numbers[0]) == 4
    year = numbers.pop(0 if year_first else -1)
    if len(year) != 4 or not int(year):
        raise ValueError(f"its year must have four digits, to tell the century. {_EXAMPLE}")
    if months:
        return int(year), months[-1], int(numbers[0]), False
    month, day = map(int, numbers if year_first else reversed(numbers))
    return int(year), month, day, not year_first


def _order(written: dict[int, Written], cells: Sequence[str]) -> str:
    """Return the order of day and month that the column's own dates show."""
    unsettled = {index: each for index, each in written.items() if each.either}
    day_first = next((index for index, each in unsettled.items() if each.day > 12), None)
    month_first = next(
        (index for index, each in unsettled.items() if each.month > 12 >= each.day), None
    )
    if day_first is not None and month_first is not None:
        first, second = sorted((day_first, month_first))
        raise BadCell(
            second,
            f"its day and month are not in the order of {quoted(cells[first])} above. "
            "Write all dates one way",
        )
    if day_first is None and month_first is None:
        doubtful = [index for index, each in unsettled.items() if each.day != each.month]
        if doubtful:
            raise BadCell(
                doubtful[0],
                "it is ambiguous, as no date shows whether the day or the month comes first. "
                "Give --date-order dmy or --date-order mdy",
            )
    return "dmy" if month_first is None else "mdy"


@lru_cache(4096)
def _days_from_1970(year: int, month: int, day: int, calendar: str) -> int:
    """Return the days from 1970 January 1, Gregorian, to a date of either calendar."""
    if not 1 <= month <= 12:
        raise ValueError(f"there is no month {month}")
    # Almanacs open a year on January 0 and close it on December 32.
    beyond = {(1, 0): -1, (12, 32): 1}.get((month, day), 0)
    cycles = lag_days = 0
    if calendar == "julian":
        # It repeats in four years, and runs as ours does from 2000 to 2003, but 13 days behind.
        cycles, lag_days = (year - 2000) // 4, 13
    try:
        days = date(year - 4 * cycles, month, day - beyond).toordinal()
    except (ValueError, OverflowError):
        is_old_leap_day = (month, day, year % 4) == (2, 29, 0)
        hint = ". Old Style dates need --calendar julian" if is_old_leap_day else ""
        raise ValueError(f"that month has no day {day}{hint}") from None
    return days + beyond + 1461 * cycles + lag_days - date(1970, 1, 1).toordinal()
