"""Readers of one cell.

A reader takes a row's `Reading` and the stored value. It uses up the words of its cell, and returns
whether they say that value.
"""

import math
import re
from datetime import date, datetime, timedelta
from functools import lru_cache

from proofreader.words import squash


class Reading:
    """The words of a row, and how far they have been read.

    `above` holds what the rows above have said, for cells left blank to mean "as above".
    `rest` is the text that the last cell has yet to print on a following line.
    """

    def __init__(self, texts, above):
        self.texts, self.above = texts, dict(above)
        self.at, self.rest, self.remarks = 0, "", []

    def peek(self, ahead=0):
        at = self.at + ahead
        return self.texts[at] if at < len(self.texts) else ""

    def take(self, count=1):
        taken = self.texts[self.at : self.at + count]
        self.at += len(taken)
        return taken

    def take_if(self, choices):
        return self.take()[0] if self.peek() in choices else ""


def read_text(reading, text):
    rest = whole = squash(text)
    while rest and reading.peek() and rest.startswith(reading.peek()):
        rest = rest.removeprefix(reading.take()[0])
    if rest == whole:
        reading.take(len(text.split()))
        return not whole
    reading.rest = rest
    return True


def once_reader(name):
    """Return a reader of text that is printed once for its group of rows."""

    def read(reading, text):
        start = reading.at
        # In the group of Mars, the month “Mar” is not the start of a name that wraps.
        is_other_word = text.isalpha() and reading.peek() != text
        if is_other_word and reading.above.get(name) == text:
            return True
        if read_text(reading, text):
            reading.above[name] = text
            return True
        reading.at = start
        return reading.above.get(name) == text

    return read


def date_once_reader(dates):
    """Return the same for a date, given its `DateReader`. Only its month shows that it is there."""

    def read(reading, value):
        if not any(reading.peek(ahead) in dates.wording.date_months for ahead in (0, 1)):
            return reading.above.get((dates.name, "day")) == value
        is_right = dates(reading, value)
        reading.above[dates.name, "day"] = is_right and value
        return is_right

    return read


def number_reader(field, point):
    """Return a reader that allows half a unit of the last place, away from zero if exact."""
    bases, count = field.bases, len(field.bases) + 1
    decimals = rf"(?:{re.escape(point)}(\d{{{field.places}}}))" if field.places else "()"
    pattern = re.compile(r"([+−]?)(\d+)" + r" (\d\d)" * len(bases) + decimals)
    last_base = 10**field.places
    ticks_per_unit = field.scale * math.prod(bases) * last_base
    period = round((field.period or 0) * ticks_per_unit)

    def read(reading, value):
        ticks = ticks_of(" ".join(reading.take(count)))
        if ticks is None:
            return False
        error = ticks - float(value) * ticks_per_unit
        if period:
            error = math.remainder(error, period) if 0 <= ticks < period else math.inf
        is_half_towards_zero = abs(abs(error) - 0.5) < 1e-10 and error * float(value) < 0
        return abs(error) <= 0.5001 and not is_half_towards_zero

    @lru_cache(maxsize=1024)
    def ticks_of(text):
        """Return a cell's value in units of its last place, or None if it is misspelt."""
        if not (match := pattern.fullmatch(text)):
            return None
        sign, first, *parts, fraction = match.groups()
        ticks = int(first)
        for base, part in zip(bases, map(int, parts), strict=True):
            if part >= base:
                return None
            ticks = ticks * base + part
        ticks = ticks * last_base + int(fraction or 0)
        if sign == "−":
            ticks = -ticks
        due_sign = "−" if ticks < 0 else "+" if ticks and field.signed else ""
        return ticks if sign == due_sign else None

    return read


def time_of_day_reader(field, wording):
    def read(reading, value):
        if value in field.labels:
            sign = wording.say(field.labels[value])
            count = 1 if wording.has_12_hours or sign.isalpha() else 2
            return reading.take(count) == [sign] * count
        return _read_clock(reading, value, wording)

    return read


def clock_hours_reader(wording):
    """Return a reader of a 12-hour time with seconds, which is stored as a number of hours."""

    def read(reading, value):
        moment = datetime.min + timedelta(hours=float(value), seconds=0.5)
        return _read_clock(reading, f"{moment:%H:%M:%S}", wording)

    return read


def name_reader(names):
    """Return a reader of a month or a weekday, which is stored as a number from 1."""
    return lambda reading, value: reading.take() == [names[int(value) - 1]]


class DateReader:
    """Reads a day with its month and year, in either order.

    The year may go unsaid in `plain_years`. A list of events gives the month on every row.
    """

    def __init__(self, name, wording, plain_years, *, is_event=False):
        self.name, self.wording, self.plain_years = name, wording, plain_years
        self.is_event = is_event
        self.years = {str(wording.year + step) for step in range(-3, 4)}

    def __call__(self, reading, value):
        day = date.fromisoformat(value)
        return self.read(reading, day.year, day.month, day.day)

    def read(self, reading, year, month, day):
        months = self.wording.date_months
        printed_year = reading.take_if(self.years | {str(year)})
        printed_month = reading.take_if(months)
        printed_day = reading.take()
        if printed_month:
            # Then a month after the day belongs to the next column.
            reading.above[self.name, "month first"] = True
            if not self.wording.language.startswith("en"):
                reading.remarks.append("the month stands before the day")
        if not reading.above.get((self.name, "month first")):
            printed_month = reading.take_if(months)
            if printed_month and not printed_year:
                printed_year = reading.take_if(self.years | {str(year)})
        if printed_month:
            reading.above[self.name] = printed_month
        elif self.is_event:
            reading.remarks.append("an event's date lacks its month")
        elif reading.above.get("starts a group"):
            reading.remarks.append("a group of rows starts without its month")
        return (
            printed_day == [str(day)]
            and reading.above.get(self.name) == months[month - 1]
            and (printed_year == str(year) if printed_year else year in self.plain_years)
        )


def time_reader(field, wording, dates, *, names_zone):
    """Return a reader of a date and time. `names_zone` is for a column that spans two zones."""
    pattern = "%H:%M:%S" if "s" in field.marks else "%H:%M"

    def read(reading, value):
        moment = wording.local(value, field)
        if "w" in field.marks:
            wanted = {wording.short_weekdays[moment.weekday()], str(moment.day)}
            right_day = set(reading.take(2)) == wanted
        else:
            right_day = dates.read(reading, moment.year, moment.month, moment.day)
        right_time = _read_clock(reading, moment.strftime(pattern), wording)
        right_zone = reading.take_if([moment.tzname().replace("-", "−")]) or not names_zone
        return bool(right_day and right_time and right_zone)

    return read


def _read_clock(reading, text, wording):
    """Use up a time, and return whether it is the stored `HH:MM` or `HH:MM:SS`."""
    if wording.has_12_hours:
        return reading.take(2) == wording.time(text).split()
    parts = text.split(":")
    return reading.take() == [text] if ":" in reading.peek() else reading.take(len(parts)) == parts
